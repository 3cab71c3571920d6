"""The sizes of a column figure."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...model.arrays import FloatArray
from ...model.geometry.columns import ColumnDrawing
from ..appearance import Appearance
from ..frame import SWEEP, Frame, size_for
from ..placement import Box
from ..scene import Point
from ..sizing import NAME_SHARE, Room, room_for
from ..wedges import is_very_large
from .colors import strip_colors
from .headings import Headings, heading_choices
from .stretch import with_arrows_apart, with_clear_heads, with_outbreak_stretched
from .strips import Strips, StripSizes

# Each gives a size in points for a few counts. Other counts get the sizes between.
_NAMED_ROW_BY_ROWS: dict[float, float] = {10: 18, 30: 14, 70: 10, 150: 8}
_BREADTH_BY_ROWS: dict[float, float] = {100: 520, 400: 660, 2000: 1050}
_LENGTH_BY_NODES: dict[float, float] = {5: 200, 40: 340, 180: 480, 1000: 560, 5000: 900}
_WIDEST_UNNAMED_ROW = 10.0
_CROWDED_TO_ROOMY_ROW = (0.5, 3.0, 12.0)
_LEAST_ROWS_ALONG_TIME = 14  # A short axis is crowded, however far apart the rows are.
_HOLE_SHARE = 0.24
"""Of a circle's radius. Early arrows are arcs, which have no room near the centre."""

_LEAST_ROW_SHARE = 0.85
"""Headings shrink before they leave the rows less than this share of the room they could have."""
_MOST_FOR_HEADINGS = 0.9
"""Of a fixed breadth. Where the smallest headings need more, some are left out."""

_FEWEST_TO_STRETCH = 25


@dataclass(frozen=True, eq=False)
class ColumnPlan:
    drawing: ColumnDrawing
    room: Room
    frame: Frame
    strips: Strips
    headings: Headings
    row: float
    """The distance between neighbouring tips, which all sizes follow."""
    named: bool
    folds: bool
    """Dense clades are drawn as wedges."""
    reserved: Sequence[Box] = ()
    """Parts of the page that something else will fill."""

    @cached_property
    def along(self) -> FloatArray:
        return self.frame.along(self.drawing.time)

    def place(self, node: int) -> Point:
        return self.frame.point(float(self.strips.across[node]), float(self.along[node]))

    def scaled(self, *sizes: float) -> float:
        """A size from those for the most crowded figure, a crowded one, and a roomy one."""
        frame = self.frame
        if frame.is_circular:
            row = self.row * frame.widening(frame.length / 2)
        else:
            row = min(self.row, frame.length / _LEAST_ROWS_ALONG_TIME)
        return float(np.interp(row, _CROWDED_TO_ROOMY_ROW, sizes))


def plan_columns(
    drawing: ColumnDrawing, appearance: Appearance, room: Room | None = None
) -> ColumnPlan:
    room = room or room_for(appearance)
    named = appearance.get("labels")
    named = drawing.own_rows and not room.is_nameless if named is None else named
    drawing = drawing.with_own_rows() if named and not drawing.own_rows else drawing
    rows = float(np.ptp(drawing.position)) + 1
    if named:
        row = size_for(rows, _NAMED_ROW_BY_ROWS) * _row_zoom(room, rows)
    else:
        row = min(_WIDEST_UNNAMED_ROW, size_for(rows, _BREADTH_BY_ROWS) / rows)
    headings = next(heading_choices(drawing, room))
    sizes = StripSizes(drawing, headings.thickness)
    natural = float(sizes.thickness(row).sum())
    breadth, length = room.body(natural, size_for(len(drawing.tree), _LENGTH_BY_NODES))
    if room.orientation == "circular":
        length = min(length, (1 - _HOLE_SHARE) * breadth / SWEEP)
    if breadth != natural:
        headings, sizes = _fitted(drawing, room, breadth)
        row = sizes.row_for(breadth)
    colored = not (appearance.get("node_color") or appearance.get("branch_color"))
    colors = strip_colors(drawing, appearance.get("colors") or {}, colored=colored)
    start, end = float(drawing.time.min()), float(drawing.time.max())
    frame = Frame(room.orientation, start, end, length, span=(0.0, breadth))
    frame = _timed(drawing, frame, appearance.get("to_scale"))
    if room.sized:  # Headings and names share the page's side along time.
        room = replace(room, longest=max(room.longest - headings.width, room.longest / 2))
    strips = sizes.placed(row, colors)
    return ColumnPlan(drawing, room, frame, strips, headings, row, named, is_very_large(drawing))


def _row_zoom(room: Room, rows: float) -> float:
    """How much wider than usual rows must be, for names of the size that the user chose."""
    needed = room.font_size / NAME_SHARE / size_for(rows, _NAMED_ROW_BY_ROWS)
    return max(1.0, needed) if room.keeps_font_size else 1.0


def _fitted(drawing: ColumnDrawing, room: Room, breadth: float) -> tuple[Headings, StripSizes]:
    """The most legible headings that leave the tree its room."""
    bare = StripSizes.within(breadth, drawing, np.zeros(len(drawing.columns)))
    enough = min(_LEAST_ROW_SHARE * bare.row_for(breadth), room.font_size / NAME_SHARE)
    for headings in heading_choices(drawing, room):
        sizes = replace(bare, thinnest=headings.thickness)
        if sizes.row_for(breadth) >= enough:
            return headings, sizes
    share = min(1.0, _MOST_FOR_HEADINGS * breadth / float(sizes.thinnest.sum()))
    return headings, replace(sizes, thinnest=share * sizes.thinnest)


def _timed(drawing: ColumnDrawing, frame: Frame, to_scale: bool | None) -> Frame:
    """By default, time is stretched only where there are many links to tell apart."""
    if to_scale or drawing.scale == "cladogram":
        return frame
    if to_scale is False or drawing.is_recipient.sum() >= _FEWEST_TO_STRETCH:
        frame = with_outbreak_stretched(drawing, frame)
        if drawing.own_rows and drawing.network.inner_cases:
            frame = with_arrows_apart(drawing, frame)
    return with_clear_heads(drawing, frame) if drawing.own_rows else frame
