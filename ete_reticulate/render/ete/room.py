"""Move lines apart until the faces on them fit. Their order stays, and so do their crossings."""

from dataclasses import dataclass, replace

import numpy as np

from ...model.arrays import FloatArray, floats
from ..groups import equal_groups
from .painting import ZOOM

_MOST_CELLS = 2000


@dataclass(frozen=True, eq=False)
class Extents:
    """Things that lie along time from `start` to `end`, and reach `before` and `after` sideways."""

    across: FloatArray
    start: FloatArray
    end: FloatArray
    before: FloatArray
    after: FloatArray

    def at_rim(self, hole: float, length: float) -> "Extents":
        """In a circle: the reach at the rim that has the angle of each thing's inner corners."""
        radius, rim = np.maximum(hole + self.start, 1.0), hole + length
        before, after = (rim * np.arctan(side / radius) for side in (self.before, self.after))
        # A face is straight, so its outer corners stick out past the circle that it ends on.
        end = np.hypot(hole + self.end, np.maximum(self.before, self.after)) - hole
        return replace(self, end=end, before=before, after=after)


def with_taller_rows(
    across: FloatArray, rows: FloatArray, heights: FloatArray, margin: float
) -> FloatArray:
    """`across` once each of `rows` has its height. What lies between two rows moves in step.

    >>> with_taller_rows(floats([0, 5, 10, 40]), floats([0, 10, 40]), floats([20] * 3), 0).tolist()
    [0.0, 10.0, 20.0, 50.0]
    """
    old, height = _tallest(rows, heights)
    # Two neighbours need half of each one's height between them. What a gap gains moves all later.
    gaps = np.diff(old)
    added = np.maximum(0.0, (height[:-1] + height[1:]) / 2 - gaps) + margin
    return across + floats(np.interp(across, old, np.append(0.0, np.cumsum(added))))


def with_touching_rows(
    across: FloatArray, rows: FloatArray, heights: FloatArray, tracks: FloatArray, track: float
) -> FloatArray:
    """`across` with no gap between `rows`, but for `tracks` that need to be `track` apart.

    Rows 10 high at 0, 30 and 60, with a track of 8 at 40, go to 0, 10 and 26, and it to 18.
    """
    old, height = _tallest(rows, heights)
    inner = np.union1d(old, tracks[(old[0] < tracks) & (tracks < old[-1])])
    # The number of steps from each row to the next: one more than the tracks between them.
    counts = np.diff(np.searchsorted(inner, old))
    step = np.maximum((height[:-1] + height[1:]) / 2 / counts, track * (counts > 1))
    new = old[0] + np.append(0.0, np.cumsum(np.repeat(step, counts)))
    return _moved(across, inner, new)


def on_whole_pixels(across: FloatArray, rows: FloatArray, heights: FloatArray) -> FloatArray:
    """`across` with the top of each row on a pixel's edge. No gap gets narrower."""
    old, height = _tallest(rows, heights)
    # From one row's top to the next, in pixels, rounded up.
    steps = np.ceil(np.diff((old - height / 2) * ZOOM, prepend=0.0) - 1e-6)
    return _moved(across, old, np.cumsum(steps) / ZOOM + height / 2)


def _tallest(rows: FloatArray, heights: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The distinct places of the rows, and the greatest height at each."""
    places, row = np.unique(rows, return_inverse=True)
    height = np.zeros(len(places))
    np.maximum.at(height, row, heights)
    return places, height


def _moved(across: FloatArray, old: FloatArray, new: FloatArray) -> FloatArray:
    return across + floats(np.interp(across, old, new - old))


def without_overlaps(things: Extents) -> FloatArray:
    """The new `across` of each thing. Things that were level stay level.

    Three things reach 4 to either side. The second is beside the first and moves away from it. The
    third comes later and touches neither, but moves as far, as no gap may get narrower.

    >>> reach = floats([4, 4, 4])
    >>> things = Extents(floats([0, 5, 6]), floats([0, 0, 20]), floats([10, 10, 30]), reach, reach)
    >>> without_overlaps(things).tolist()
    [0.0, 8.0, 9.0]
    """
    if not (things.before.any() or things.after.any()):
        return things.across
    # Time is cut into cells, and each thing covers a range of them.
    low = things.start.min()
    cell = max(1.0, (things.end.max() - low) / _MOST_CELLS)
    first, last = (((ends - low) // cell).astype(int) for ends in (things.start, things.end))
    cells = [slice(a, b + 1) for a, b in zip(first.tolist(), last.tolist(), strict=True)]
    before, after = things.before.tolist(), things.after.tolist()
    levels, members = equal_groups(things.across)
    # For each moment, how far sideways all that has been placed reaches.
    reach = np.full(last.max() + 1, -np.inf)
    places, shift = [], 0.0
    for old, group in zip(levels.tolist(), members, strict=True):
        # A level moves until each of its things clears the reach in its cells, and then adds to it.
        shift = max(shift, *(reach[cells[i]].max() + before[i] - old for i in group))
        places.append(old + shift)
        for i in group:
            np.maximum(reach[cells[i]], old + shift + after[i], out=reach[cells[i]])
    return floats(places)[np.searchsorted(levels, things.across)]
