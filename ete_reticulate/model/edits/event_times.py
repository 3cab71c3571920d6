"""Where on their branches the ends of listed reticulations lie."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..arrays import FloatArray, IntArray, floats
from ..errors import InputError
from ..events import Reticulation
from ..network import Network

_ROUNDING = 1e-4  # Of the tree's height: how far a stated time may miss its branch.


def event_times(
    network: Network,
    time: FloatArray,
    events: Sequence[Reticulation],
    places: Sequence[str],
    branch: IntArray,
) -> FloatArray:
    """The time of each end. As in `branch`, donors and recipients alternate."""
    parent = network.tree.parent[branch]
    top, bottom = np.where(parent >= 0, time[parent], time[branch]), time[branch]
    latest = float(time.max())
    pairs = floats(
        [
            latest - age if age is not None else when
            for event in events
            for when, age in ((event.donor_time, event.donor_age), (event.time, event.age))
        ]
    ).reshape(-1, 2)
    stated = np.where(np.isnan(pairs), pairs[:, ::-1], pairs).ravel()
    slack = _ROUNDING * float(np.ptp(time))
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
