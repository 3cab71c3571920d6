"""Where each node's blocks of faces lie: along time, and to the side of the node's own line."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...model.arrays import BoolArray, FloatArray
from ...model.geometry.trees import TreeDrawing
from ..frame import Frame
from ..placement import Box, box_around
from .demands import Demands
from .windows import GAP, Barriers, Windows, widening_for

_CLEARANCE = 0.5
_AIR = 1.5  # Enough for the round corner of an edge.
_STRAIGHT_ON = 1.0
_SHORTEST_PIECE = 8.0

Extent = tuple[FloatArray, FloatArray, FloatArray, FloatArray]
"""For each drawn node a start, an end, and a reach to either side. Nothing, where both are 0."""


@dataclass(frozen=True, eq=False)
class Blocks:
    demands: Demands
    along: FloatArray
    right_start: FloatArray
    lift: FloatArray
    """How far the middle of the "branch-right" faces lies to the side."""
    branch_end: FloatArray
    """Where the "branch-top" and "branch-bottom" faces end."""
    is_lined_up: BoolArray
    """The tips whose faces have moved past the last tip."""
    lack: float
    """How many times more room the worst window needs."""

    @property
    def earliest(self) -> float:
        return float((self.branch_end - self.demands.on_branch).min())

    def extents(self, frame: Frame, row_heights: FloatArray) -> list[Extent]:
        """What lines and other faces have to keep clear of."""
        # The faces of a tip keep their row free to the far end, where they may be lined up.
        # In a circle that row widens, so only the far end of it counts.
        far = np.maximum(self.right_start, frame.length + GAP)
        near = far if frame.is_circular else np.minimum(self.right_start, self.along + GAP)
        right, *others = self._solid()
        # The faces of tips may be the cells of a table. All others get some air.
        aired = [_with_air(right, row_heights == 0), *(_with_air(each, True) for each in others)]
        return [(near, far, row_heights / 2, row_heights / 2), *aired]

    def boxes(self, frame: Frame, across: FloatArray, reach: float) -> Iterator[Box]:
        """The parts of the page that faces cover."""
        (width, height), (cells, cell) = self.demands.floating.T, self.demands.aligned.T
        floating = self.along - width, self.along, height / 2, height / 2
        start = np.full(len(cell), reach if frame.is_circular else frame.length)
        # Beside a straight tree, ETE itself widens the page for the aligned faces.
        aligned = start, start + cells * frame.is_circular, cell / 2, cell / 2
        for extent in (*self._solid(), floating, aligned):
            for row in np.array([across, *extent]).T[extent[2] + extent[3] > 0].tolist():
                yield from _boxes(frame, *row)

    def _solid(self) -> list[Extent]:
        demands, none = self.demands, np.zeros(len(self.along))
        (width, height), radius = demands.right.T, demands.dot / 2
        before, after = height / 2 - self.lift, np.maximum(0.0, height / 2 + self.lift)
        return [
            (self.right_start, self.right_start + width, before, after),
            (self.branch_end - demands.top[:, 0], self.branch_end, demands.top[:, 1], none),
            (self.branch_end - demands.bottom[:, 0], self.branch_end, none, demands.bottom[:, 1]),
            (self.along - radius, self.along + radius, radius, radius),
        ]


def place_blocks(
    drawing: TreeDrawing,
    across: FloatArray,
    frame: Frame,
    demands: Demands,
    windows: Windows,
    barriers: Barriers,
    is_end: BoolArray,
    last_time: FloatArray,
) -> Blocks:
    """`last_time` is a node's own time, or that of the latest tip that is folded into it."""
    ends, (width, height) = frame.along(last_time), demands.right.T
    # The faces to a node's right start after a gap, and after its dot.
    starts = ends + np.maximum(np.where(is_end, GAP, GAP / 2), demands.dot / 2 + _CLEARANCE)
    # If a sideways line would strike the faces of any tip, those of all line up past the last one.
    faced = is_end & (width > 0)
    is_crossed = any(
        frame.along(barriers.passing(across[tip], last_time[tip])[:1]).min(initial=np.inf)
        < starts[tip] + width[tip] + GAP / 2
        for tip in np.flatnonzero(faced).tolist()
    )
    if is_crossed:
        starts[faced] = frame.length + GAP / 2 + (starts - ends)[faced].max()
    # Where a child's branch runs straight on, a node's faces go beside it instead of on it.
    parent = drawing.tree.parent
    straight = (parent >= 0) & (np.abs(across - across[parent]) <= _STRAIGHT_ON)
    goes_on = np.bincount(parent[straight], minlength=len(parent)) > 0
    lift = -(height / 2 + _CLEARANCE) * (goes_on & (height > 0) & ~is_end)
    branch_end = frame.along(windows.end) - windows.back
    along, lack = frame.along(drawing.time), widening_for(frame, windows.needs)
    return Blocks(demands, along, starts, lift, branch_end, faced & is_crossed, lack)


def _with_air(extent: Extent, chosen: BoolArray | bool) -> Extent:
    start, end, before, after = extent
    air = _AIR * (chosen & (before + after > 0))
    return start - air, end + air, before + air * (before > 0), after + air * (after > 0)


def _boxes(
    frame: Frame, across: float, start: float, end: float, before: float, after: float
) -> Iterator[Box]:
    if not frame.is_circular:
        yield box_around([frame.point(across - before, start), frame.point(across + after, end)])
        return
    # A slanted face is cut into pieces, so that their boxes hug it.
    # (x, y) is the unit vector along its spoke, and (-y, x) the one across it.
    x, y = frame.point(across, 1 - frame.hole)
    count = max(1, math.ceil((end - start) / max(before + after, _SHORTEST_PIECE)))
    for piece in range(count):
        radii = (frame.hole + start + (end - start) * (piece + k) / count for k in (0, 1))
        yield box_around(
            [(r * x - side * y, r * y + side * x) for r in radii for side in (-before, after)]
        )
