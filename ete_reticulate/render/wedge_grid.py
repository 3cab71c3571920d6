"""Merge the lines and dots of a very large tree that no print could tell apart."""

import numpy as np

from ..model.arrays import FloatArray, IntArray, floats, ints

GRID = 0.2
"""In points. It is finer than the thinnest line, and than a dot of a print at 300 dpi."""


def snapped(values: FloatArray) -> FloatArray:
    return floats(_cells(values, GRID) * GRID)


def distinct_points(
    across: FloatArray, along: FloatArray, radius: float
) -> tuple[FloatArray, FloatArray]:
    """The centres of dots, without those that lie almost wholly on another."""
    if not len(across):
        return across, along
    row, step = _cells(across, radius), _cells(along, radius)
    _, chosen = np.unique(row * (np.ptp(step) + 1) + step, return_index=True)
    return snapped(across[chosen]), snapped(along[chosen])


def merged_runs(
    line: FloatArray, one_end: FloatArray, other_end: FloatArray
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Parallel segments on the grid, joined where they touch: each one's line, start and end.

    On one line, 0 to 3, 2 to 5 and 8 to 9 become 0 to 5 and 8 to 9.
    """
    if not len(line):
        return line, one_end, other_end
    track = _cells(line, GRID)
    start = _cells(np.minimum(one_end, other_end), GRID)
    end = _cells(np.maximum(one_end, other_end), GRID)
    # With the lines laid end to end, one running maximum serves them all.
    offset = track * (end.max() - start.min() + 2)
    order = np.argsort(start + offset)
    track, start, offset = track[order], start[order], offset[order]
    reach = np.maximum.accumulate(end[order] + offset)
    opens = np.append(True, start[1:] + offset[1:] > reach[:-1] + 1)
    closes = np.append(opens[1:], True)
    track, start, end = track[opens], start[opens], (reach - offset)[closes]
    has_length = end > start
    return track[has_length] * GRID, start[has_length] * GRID, end[has_length] * GRID


def _cells(values: FloatArray, size: float) -> IntArray:
    return ints(np.rint(values / size))
