"""Separate equal times for drawing, in a way that does not depend on child order."""

from collections.abc import Callable, Sequence

import numpy as np

from ..model.arrays import BoolArray, FloatArray, IntArray, floats, ints
from ..model.forest import Forest
from ..model.levels import Pair, heights

VISIBLE_NUDGE = 0.015
"""Of the tree's height."""


def separate_ties(
    tree: Forest,
    time: FloatArray,
    *,
    alone: BoolArray,
    keys: Callable[[], IntArray],
    level: Sequence[Pair] = (),
    ordered: Sequence[Pair] = (),
    nudge: float | None = None,
) -> FloatArray:
    """Drawn times: each child strictly after its parent, and distinct times still in order.

    No node may be earlier than its parent. A node marked `alone` gets a time that no other node
    has. A tied pair in `level` keeps one time if the tree allows it, earlier pairs first; if not,
    and for a tied pair in `ordered`, the first node comes first. `keys` gives ranks that break
    the remaining ties, and is called only if there are any.

    Ties spread backward, so tips keep their times. A step is `nudge` long where there is room.

    Here node 1 has the time of its two children, so it steps back:

    >>> tree, time = Forest(ints([-1, 0, 1, 1])), floats([0, 1, 1, 1])
    >>> alone = np.zeros(4, dtype=bool)
    >>> separate_ties(tree, time, alone=alone, keys=lambda: np.arange(4), nudge=0.25).tolist()
    [0.0, 0.75, 1.0, 1.0]
    """
    # 1. Find the nodes that are involved in a tie. A moment is a time's rank.
    values, moment, count = np.unique(time, return_inverse=True, return_counts=True)
    child = np.flatnonzero(tree.parent >= 0)
    extra = ints(ordered).reshape(-1, 2)
    tails, heads = np.append(tree.parent[child], extra[:, 0]), np.append(child, extra[:, 1])
    tied = time[tails] == time[heads]
    involved = alone & (count[moment] > 1)
    involved[tails[tied]] = involved[heads[tied]] = True
    nodes = np.flatnonzero(involved)
    if not len(nodes):
        return time

    # 2. Within each moment, stack them so that each is above all that has to come after it.
    local = np.cumsum(involved) - 1
    key = keys()[nodes]
    pairs = [(int(local[u]), int(local[v])) for u, v in level if time[u] == time[v]]
    height, is_level = heights(local[tails[tied]], local[heads[tied]], pairs, key)
    together = ints(pairs).reshape(-1, 2)[is_level]
    key[together[:, 0]] = key[together[:, 1]]

    # 3. Turn the heights into steps back, and the steps into times. The nodes that need nothing
    # keep the true time, so the others must leave it to them.
    crowded = np.bincount(moment[~involved], minlength=len(values)) > 0
    steps = np.zeros(len(time), dtype=np.int64)
    steps[nodes] = _steps_back(moment[nodes], height, np.where(alone[nodes], key + 1, 0), crowded)
    if nudge is None:
        nudge = VISIBLE_NUDGE * (float(np.ptp(values)) or 1.0)
    return _stepped_back(values, moment, steps, nudge)


def _steps_back(moment: IntArray, height: IntArray, own: IntArray, crowded: BoolArray) -> IntArray:
    """Within each moment, number the distinct (height, own) from the last one backward."""
    order = np.lexsort((own, height, moment))
    moment, height, own = moment[order], height[order], own[order]
    opens_moment = np.append(True, np.diff(moment) != 0)
    opens_step = np.append(True, (np.diff(height) != 0) | (np.diff(own) != 0))
    number = np.cumsum(opens_moment | opens_step)
    first = np.flatnonzero(opens_moment)[np.cumsum(opens_moment) - 1]
    steps = np.empty_like(order)
    steps[order] = number - number[first] + (crowded[moment] & (own[first] > 0))
    return steps


def _stepped_back(
    values: FloatArray, moment: IntArray, steps: IntArray, nudge: float
) -> FloatArray:
    """Each moment gets a slot for each of its steps, in the room since the moment before it."""
    most = np.zeros(len(values), dtype=np.int64)
    np.maximum.at(most, moment, steps)
    room = np.append(4 * nudge, np.diff(values))
    step = np.minimum(nudge, room / (most + 1))
    owner = np.repeat(np.arange(len(values)), most + 1)
    last = np.cumsum(most + 1) - 1
    slots = values[owner] - step[owner] * (last[owner] - np.arange(len(owner)))
    if (np.diff(slots) <= 0).any():
        slots = _strictly_rising(slots)
    return floats(slots[last[moment] - steps])


def _strictly_rising(slots: FloatArray) -> FloatArray:
    """Where the room is too small for floating point, push earlier times back."""
    result = slots.tolist()
    for index in range(len(result) - 2, -1, -1):
        result[index] = min(result[index], float(np.nextafter(result[index + 1], -np.inf)))
    return floats(result)
