"""The usual figure, with room for ETE's faces. Sizes are in points, and nothing here needs Qt."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ...model.arrays import BoolArray, FloatArray, IntArray
from ...model.errors import warn
from ...model.geometry.trees import TreeDrawing
from ..frame import Frame
from ..placement import box_around
from ..scene import Areas, Point, Scene, Shape
from ..tip_labels import leaders
from .blocks import Blocks, place_blocks
from .circles import Circle
from .demands import Demands
from .folding import row_ends
from .room import Extents, on_whole_pixels, with_taller_rows, with_touching_rows, without_overlaps
from .sheets import Sheet
from .windows import GAP, Barriers, find_windows, stretched_for, widening_for, with_length

_FOLD_HEIGHT, _FOLD_ROW = 14.0, 18.0
_FOLD_LOOK = "#dddddd", "#777777", 0.6  # Fill, outline and its width.
# How long the time axis may grow for the faces' sake: before it is stretched instead, and at all.
_WIDEST, _WIDEST_RADIUS, _WIDEST_TO_SCALE = 900.0, 450.0, 6000.0
_MOST_ROUNDS, _SLACK = 12, 1.02
_LEAST_GROWTH = 1.5  # An axis that is long already may still grow by this factor.
_BESIDE_LANE = 3.5
_BEFORE_CENTRE, _HOLE_PER_FACE = 8.0, 1.5


@dataclass(frozen=True)
class Leeway:
    """What may give way."""

    scale: bool
    """False if the user has set it."""
    evenness: Literal["never", "last", "first"]
    """When crowded times are stretched: never, where widening does not do, or at once."""


@dataclass(frozen=True, eq=False)
class Fitted:
    scene: Scene
    frame: Frame
    across: FloatArray
    along: FloatArray
    blocks: Blocks
    row: float
    reach: float
    """Where the aligned faces start in a circle."""
    extras: list[Shape]
    """Folded clades, and dotted lines to faces that had to move."""


class Fitting:
    def __init__(
        self, drawing: TreeDrawing, sheet: Sheet, demands: Demands, into: IntArray
    ) -> None:
        """`into` is the collapsed node that stands for each node, or the node itself."""
        self._drawing, self._sheet, self._demands = drawing, sheet, demands
        self._count = count = len(drawing.tree)
        # A fold ends a row as a tip does, and reaches to the latest node within it.
        self._last_time = drawing.time.copy()
        np.maximum.at(self._last_time, into, drawing.time)
        self._is_fold: BoolArray = np.bincount(into, minlength=count) > 1
        self._is_end = (into == np.arange(count)) & (drawing.tree.is_tip | self._is_fold)
        heights = np.maximum(demands.right[:, 1], demands.aligned[:, 1])
        self._heights = np.maximum(heights, np.where(self._is_fold, _FOLD_ROW, demands.least_row))
        self._rows = self._with_row_heights()
        self._barriers = self._find_barriers()

    def fit(self, frame: Frame, leeway: Leeway, circle: Circle | None) -> Fitted:
        if circle is None:
            frame, blocks = self._lengthened(frame, leeway)
            every = self._cleared(frame, blocks)[0]
            if self._demands.tiled:
                cells = self._demands.aligned[:, 1]
                every = on_whole_pixels(every, every[: self._count][cells > 0], cells[cells > 0])
            frame = replace(frame, span=(float(every.min()), float(every.max())))
        else:
            frame, blocks, every = self._encircled(frame, leeway, circle)
        if blocks.lack > 1 + 1e-6:
            warn(
                "Drawn to scale, some faces are wider than their branches and lie on other lines. "
                "To stretch the crowded times, give tree_style(to_scale=False)."
            )
        return self._painted(frame, blocks, every)

    def _with_row_heights(self) -> FloatArray:
        sheet, demands, is_end = self._sheet, self._demands, self._is_end
        rows, heights = sheet.across[: self._count][is_end], self._heights[is_end]
        if not demands.tiled:
            return with_taller_rows(sheet.across, rows, heights, demands.margin)
        faced = heights > 0
        guides = sheet.across[self._count :][sheet.is_live]
        tracks = np.append(sheet.across[row_ends(self._drawing)], guides)
        heights = heights[faced] + demands.margin
        return with_touching_rows(sheet.across, rows[faced], heights, tracks, sheet.track)

    def _find_barriers(self) -> Barriers:
        """Bars, the sideways parts of edges, and the ends of rows."""
        drawing, across = self._drawing, self._rows[: self._count]
        parent, ends = drawing.tree.parent, self._is_end
        turns = (parent >= 0) & (across != across[parent])
        bars = drawing.time[parent][turns], across[parent][turns], across[turns]
        stops = drawing.time[ends], across[ends], across[ends]
        parts = zip(bars, stops, self._sheet.sideways(self._rows), strict=True)
        return Barriers.between(*map(np.concatenate, parts))

    def _lengthened(self, frame: Frame, leeway: Leeway) -> tuple[Frame, Blocks]:
        """Widen the scale until every face has its window, or else stretch the crowded times."""
        drawing, demands, across = self._drawing, self._demands, self._rows[: self._count]
        windows = find_windows(drawing, across, self._barriers, frame, demands, self._is_end)
        wanted = frame.length * widening_for(frame, windows.needs)
        widest = max(_WIDEST_RADIUS if frame.is_circular else _WIDEST, _LEAST_GROWTH * frame.length)
        if wanted > frame.length and leeway.scale and leeway.evenness == "never":
            frame = with_length(frame, min(wanted, max(widest, _WIDEST_TO_SCALE)))
        elif wanted > frame.length and leeway.evenness != "never":
            may_widen = leeway.scale and leeway.evenness == "last" and not frame.is_stretched
            if may_widen and wanted <= widest:
                frame = with_length(frame, wanted)
            else:
                frame = stretched_for(frame, drawing.time, windows.needs)
        blocks = place_blocks(
            drawing, across, frame, demands, windows, self._barriers, self._is_end, self._last_time
        )
        return frame, blocks

    def _encircled(
        self, frame: Frame, leeway: Leeway, circle: Circle
    ) -> tuple[Frame, Blocks, FloatArray]:
        """Grow the circle until its arc holds all rows and faces."""
        # The root's faces lie within the hole.
        hole = _HOLE_PER_FACE * float(max(self._demands.top[0, 1], self._demands.bottom[0, 1]))
        span = (float(self._rows.min()), float(self._rows.max()))
        for _ in range(_MOST_ROUNDS):
            bent, blocks = self._lengthened(circle.bent(frame, hole, span), leeway)
            hole = max(hole, _BEFORE_CENTRE - blocks.earliest)
            bent = circle.bent(bent, hole, span)
            every, span = self._cleared(bent, blocks, with_faces=not circle.may_overlap)
            bent = circle.bent(bent, hole, span)
            # How many times too short the rim is. The tree grows for that, or else the hole does.
            if (lack := 1 / bent.widening(bent.length)) <= 1:
                break
            if leeway.scale and frame.end > frame.start:
                growth = lack * _SLACK * max(1.0, bent.length / frame.length) ** 0.5
                frame, hole = with_length(frame, frame.length * growth), hole * lack
            else:
                hole = (bent.hole + bent.length) * lack * _SLACK - bent.length
        return bent, blocks, every

    def _cleared(
        self, frame: Frame, blocks: Blocks, *, with_faces: bool = True
    ) -> tuple[FloatArray, tuple[float, float]]:
        """The places of nodes and guides at which no face touches a line or another face.

        With them comes the range that all of it takes.
        """
        drawing, sheet, every = self._drawing, self._sheet, self._rows
        along, parent = frame.along(drawing.time), drawing.tree.parent
        guide_start, guide_end = map(frame.along, sheet.guide_times())
        # First the lines: each branch from its parent on, and each guide. They have no breadth.
        start = np.append(np.where(parent < 0, along, along[parent]), guide_start)
        beside = np.zeros(len(every))
        if frame.is_circular:  # Lanes draw together towards the centre.
            is_lane = sheet.is_live & sheet.has_lanes
            beside[self._count :] = is_lane * min(_BESIDE_LANE, sheet.track / 2)
        parts = [np.array([every, start, np.append(along, guide_end), beside, beside])]
        # Then the faces. Each part has a column for each thing, with the five fields of Extents.
        for extent in blocks.extents(frame, self._is_end * self._heights) if with_faces else ():
            parts.append(np.array([every[: self._count], *extent])[:, extent[2] + extent[3] > 0])
        things = Extents(*np.hstack(parts))
        if frame.is_circular:
            things = things.at_rim(frame.hole, frame.length)
        places = without_overlaps(things)
        # The lines are the first things, and their faces have moved with them.
        low = min(places.min() - sheet.row / 2, (places - things.before).min())
        high = max(places.max() + sheet.row / 2, (places + things.after).max())
        return places[: len(every)], (float(low), float(high))

    def _painted(self, frame: Frame, blocks: Blocks, every: FloatArray) -> Fitted:
        across, along = every[: self._count], frame.along(self._drawing.time)
        folds, moved, last = self._is_fold, blocks.is_lined_up, frame.along(self._last_time)
        reach = max(frame.length, (blocks.right_start + self._demands.right[:, 0]).max()) + GAP

        triangles = _triangles(frame, across[folds], along[folds], last[folds])
        extras: list[Shape] = [Areas(triangles, *_FOLD_LOOK)] * bool(triangles)
        extras += leaders(frame, across[moved].tolist(), last[moved].tolist())
        reserved = [*blocks.boxes(frame, across, reach), *map(box_around, triangles)]
        scene = self._sheet.scene(frame, every, reserved)
        return Fitted(scene, frame, across, along, blocks, self._sheet.row, reach, extras)


def _triangles(
    frame: Frame, rows: FloatArray, starts: FloatArray, ends: FloatArray
) -> list[list[Point]]:
    triangles = []
    for row, start, end in zip(rows.tolist(), starts.tolist(), ends.tolist(), strict=True):
        half = _FOLD_HEIGHT / 2 / frame.widening(end)
        triangles.append(
            [frame.point(row, start), *frame.path([(row - half, end), (row + half, end)])]
        )
    return triangles
