"""Order the lanes in each gap so that reticulation edges cross each other as little as possible.

For any two lanes that overlap in time, the order here is as good as the other: ears lie next to
their subtree, short ones inside, and of two snakes that run the same way the later one lies
nearer to where they come from.
"""

from bisect import bisect_left, bisect_right

import numpy as np

from ...model.arrays import IntArray
from .routes import Routes
from .skeleton import Skeleton


def assign_tracks(
    skeleton: Skeleton, routes: Routes, gap: IntArray, gap_count: int
) -> tuple[IntArray, IntArray]:
    """Each lane's track, from the left of its gap, and the number of tracks in each gap.

    Lanes that do not overlap in time can share a track.
    """
    start, stop = skeleton.time[skeleton.early], skeleton.time[skeleton.late]
    right = routes.late_goes_right
    # Lineal snakes start on the apex's stem, which gets a track between those that go either way.
    has_stem = np.zeros(gap_count, dtype=bool)
    has_stem[gap[skeleton.is_lineal & ~routes.is_ear]] = True

    # 1. Lanes pile up against the gap's left or right wall: ears first, shortest first, and then
    # the snakes of either direction by their times.
    from_right = ~right & (routes.is_ear | has_stem[gap])
    wall = 2 * gap + from_right
    kind = np.where(routes.is_ear, 0, 1 + right)
    by_time = np.where(right | from_right, 1, -1) * (start + stop)
    order = np.lexsort((np.where(routes.is_ear, stop - start, by_time), kind, wall))
    order = order[~skeleton.is_flat[order]]

    # 2. Drop each onto its pile, where it rests on the lanes that it overlaps in time.
    depth, skylines = np.zeros(len(gap), dtype=np.int64), dict[int, _Skyline]()
    spans = zip(wall[order].tolist(), start[order].tolist(), stop[order].tolist(), strict=True)
    depth[order] = [skylines.setdefault(at, _Skyline()).drop(a, b) for at, a, b in spans]

    # 3. A gap is as wide as its two piles and any stem between them.
    deepest = np.zeros(2 * gap_count, dtype=np.int64)
    np.maximum.at(deepest, wall, depth)
    tracks = deepest[::2] + deepest[1::2] + has_stem
    return np.where(from_right, tracks[gap] - depth, depth - 1), tracks


class _Skyline:
    """How many tracks are taken at each time: heights[i] holds up to times[i]."""

    def __init__(self) -> None:
        self._times: list[float] = []
        self._heights = [0]

    def drop(self, start: float, stop: float) -> int:
        """Lay an interval on top of all that it overlaps. Returns its height, from 1."""
        first, last = bisect_right(self._times, start), bisect_left(self._times, stop)
        covered = self._heights[first : last + 1]
        height = max(covered) + 1
        self._times[first:last] = start, stop
        self._heights[first : last + 1] = covered[0], height, covered[-1]
        return height
