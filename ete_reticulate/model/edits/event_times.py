"""Where on their branches the ends of listed reticulations lie.

Every array here has one entry for each end. Donors and recipients alternate.

If the donor's branch runs from time 0 to 4 and the recipient's from 2 to 8, an event with no time
lies in the middle of their overlap. If the recipient's starts at 6, each end has its own middle:

>>> _unstated(top=floats([0, 2, 0, 6]), bottom=floats([4, 8, 4, 8])).tolist()
[3.0, 3.0, 2.0, 7.0]
"""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..arrays import BoolArray, FloatArray, IntArray, floats
from ..errors import InputError
from ..events import Reticulation
from ..network import Network

_ROUNDING = 1e-4  # Of the tree's height: how far a stated time may miss its branch.


def stated_times(events: Sequence[Reticulation], time: FloatArray) -> FloatArray:
    """An end without a time of its own has its partner's. NaN where neither has one."""
    latest = float(time.max())
    pairs = floats(
        [
            latest - age if age is not None else when
            for event in events
            for when, age in ((event.donor_time, event.donor_age), (event.time, event.age))
        ]
    ).reshape(-1, 2)
    return np.where(np.isnan(pairs), pairs[:, ::-1], pairs).ravel()


def pieces_at(network: Network, time: FloatArray, stated: FloatArray, branch: IntArray) -> IntArray:
    """Single-child nodes cut a branch into pieces. Move each end up to the piece of its time."""
    parent, slack = network.tree.parent, _ROUNDING * float(np.ptp(time))
    # Index -1, which is above a root, gives False.
    can_pass = np.append((network.tree.child_count == 1) & (parent >= 0), False)
    while (early := can_pass[parent[branch]] & (stated < time[parent[branch]] - slack)).any():
        branch = np.where(early, parent[branch], branch)
    return branch


def event_times(
    network: Network, time: FloatArray, stated: FloatArray, places: Sequence[str], branch: IntArray
) -> FloatArray:
    """The time of each end, which lies on its branch."""
    top, bottom = _spans(network, time, branch)
    latest, slack = float(time.max()), _ROUNDING * float(np.ptp(time))
    for end in np.flatnonzero((stated < top - slack) | (stated > bottom + slack))[:1].tolist():
        role, other = ("recipient", "time or age") if end % 2 else ("donor", "donor_time")
        raise InputError(
            f"{places[end // 2]}: The event is at time {stated[end]:g} "
            f"(age {latest - stated[end]:g}), but the {role}'s branch, to "
            f"{network.describe(int(branch[end]))}, runs from time {top[end]:g} to "
            f"{bottom[end]:g} (age {latest - top[end]:g} to {latest - bottom[end]:g}). "
            f"Give a {other} in that range, or name another branch."
        )
    return np.where(np.isnan(stated), _unstated(top, bottom), np.clip(stated, top, bottom))


def moved_apart(
    network: Network, time: FloatArray, when: FloatArray, branch: IntArray, chosen: BoolArray
) -> FloatArray:
    """Put the chosen donors before all other ends on their branches, and the recipients after.

    What arrives on a branch after all has left it cannot flow on, so this opens cycles.
    """
    top, bottom = _spans(network, time, branch)
    # The first and the last end on each branch. A moved end goes halfway from there to the node.
    first, last = np.full(len(network), np.inf), np.full(len(network), -np.inf)
    np.minimum.at(first, branch, when)
    np.maximum.at(last, branch, when)
    is_donor = np.arange(len(branch)) % 2 == 0
    outer = np.where(is_donor, top + first[branch], bottom + last[branch]) / 2
    return np.where(chosen, outer, when)


def _spans(network: Network, time: FloatArray, branch: IntArray) -> tuple[FloatArray, FloatArray]:
    """When each branch starts and stops. A root's has no length."""
    return time[network.tree.parent_or_self[branch]], time[branch]


def _unstated(top: FloatArray, bottom: FloatArray) -> FloatArray:
    """Level where the two branches overlap, and otherwise their middles."""
    start, stop = top.reshape(-1, 2).max(axis=1), bottom.reshape(-1, 2).min(axis=1)
    overlaps = list(zip(start.tolist(), stop.tolist(), strict=True))
    total, seen, shares = Counter(overlaps), Counter[tuple[float, float]](), []
    # Events that have the same room share it evenly, in the order given.
    for overlap in overlaps:
        seen[overlap] += 1
        shares.append(seen[overlap] / (total[overlap] + 1))
    level = np.repeat(start + (stop - start) * floats(shares), 2)
    return np.where(np.repeat(start < stop, 2), level, (top + bottom) / 2)
