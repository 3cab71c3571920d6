"""Count every crossing that a reader sees, from coordinates alone."""

import numpy as np

from ..model.arrays import FloatArray, IntArray, distinct
from ..model.geometry.trees import ReticulateDrawing
from ..solvers.range_sums import sums_below

_Numbers = IntArray | FloatArray
_Lines = tuple[_Numbers, _Numbers, _Numbers]
"""Parallel lines: where each lies, and where it starts and stops."""


def total_crossings(drawing: ReticulateDrawing) -> int:
    """Edges over branches, and edges over edges."""
    if not len(drawing.lane):
        return 0
    tree, position, time = drawing.tree, drawing.position, drawing.time
    ends, lanes = np.append(drawing.source, drawing.target), np.tile(drawing.lane, 2)
    early, late = np.sort(time[ends].reshape(2, -1), axis=0)
    # A level edge is one line, which its "lane" must not cut in two where it passes a branch.
    level = np.tile(early == late, 2)
    lanes = np.where(level, np.tile(position[drawing.target], 2), lanes)
    low, high = np.minimum(position[ends], lanes), np.maximum(position[ends], lanes)
    lane_lines = drawing.lane, early, late
    branches = position, time[tree.parent_or_self], time
    forks = np.flatnonzero(tree.child_count > 1)
    bars = time[forks], position[forks + 1], position[tree.last_child[forks]]
    segments = time[ends], low, high
    pairs = ((branches, segments), (lane_lines, segments), (lane_lines, bars))
    return sum(count_crossings(*pair) for pair in pairs)


def count_crossings(along: _Lines, across: _Lines) -> int:
    """The pairs of a line along time and a line across it that meet inside both.

    A line from time 2 to 5 counts +1 for all later than 2, and -1 for all from 5 on. What a line
    across passes is then a sum over a range of positions, and over the times before its own:

        position     0          1          2
        life      0 to 9     2 to 5     0 to 3     A line across at time 4, from -1 to 3,
        changes   +1 at 0    +1 at 2    +1 at 0    sums those before 4: 1 + 1 + (1 - 1) = 2.
                  -1 at 9    -1 at 5    -1 at 3
    """
    (position, start, stop), (time, low, high) = along, across
    lasting = np.flatnonzero(start < stop)
    order = lasting[np.argsort(position[lasting])]
    times = distinct(time)
    # For each line in turn, the first of the times that it passes, and the first that it does not.
    opens = np.searchsorted(times, start[order], "right")
    closes = np.searchsorted(times, stop[order], "left")
    # For each line across, the lines that lie strictly within its width.
    first = np.searchsorted(position[order], low, "right")
    last = np.maximum(first, np.searchsorted(position[order], high, "left"))
    changes, signs = np.column_stack([opens, closes]).ravel(), np.tile([1, -1], len(order))
    passed = sums_below(changes, signs, 2 * first, 2 * last, np.searchsorted(times, time) + 1)
    return int(passed.sum())
