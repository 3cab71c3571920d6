"""The strips of a column figure: where each lies on the page, and its shading."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...model.arrays import FloatArray, floats
from ...model.geometry.columns import ColumnDrawing
from ..frame import Frame
from ..palette import paler
from ..scene import Areas, Lines, Shape
from ..vision import DISTINCT, differences
from .colors import NEUTRAL

OVERHANG = 10.0
"""How far the strips reach back before time starts."""
_MARGIN, _SEAM = 3.0, 1.0
_BAR = 2.2  # The width of the bar that shows a strip's colour at full strength.
_CASE_SHARE = 0.9
_PALENESS, _PALER = 0.88, 0.95
_MOST_PADDING = 0.25  # Of a breadth that is fixed.
_HALVINGS = 40


@dataclass(frozen=True, eq=False)
class Strips:
    borders: FloatArray
    """One more than there are columns, in points."""
    across: FloatArray
    """Each node's place."""
    colors: list[str]


@dataclass(frozen=True, eq=False)
class StripSizes:
    """How thick the strips are, for any distance between rows."""

    drawing: ColumnDrawing
    thinnest: FloatArray
    """What each strip needs for its heading."""
    margin: float = _MARGIN
    """The least room between a strip's outer rows and its borders."""

    @classmethod
    def within(cls, breadth: float, drawing: ColumnDrawing, thinnest: FloatArray) -> "StripSizes":
        """The sizes with margins that leave most of a fixed breadth to the rows."""
        return cls(drawing, thinnest, min(_MARGIN, _MOST_PADDING * breadth / len(thinnest) / 2))

    def thickness(self, row: float) -> FloatArray:
        """Where rows are shared, a strip also grows with its cases."""
        drawing, rows = self.drawing, np.ptp(self.drawing.strips, axis=1)
        share = 0.0 if drawing.own_rows else _CASE_SHARE * rows.sum() / sum(drawing.cases)
        inside = np.maximum(rows, share * floats(drawing.cases)) * row
        return floats(np.maximum(inside + 2 * self._padding(row), self.thinnest))

    def row_for(self, breadth: float) -> float:
        """The greatest distance between rows at which the strips fit."""
        low, high = 0.0, breadth
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            low, high = (middle, high) if self.thickness(middle).sum() <= breadth else (low, middle)
        return low

    def placed(self, row: float, colors: list[str]) -> Strips:
        """Rows are at least `row` points apart. They spread out in a strip with room to spare."""
        thickness, padding = self.thickness(row), self._padding(row)
        low, high = floats(self.drawing.strips).T
        borders, column = np.append(0.0, np.cumsum(thickness)), self.drawing.column
        spacing = (thickness - 2 * padding) / (high - low)
        across = (self.drawing.position - low[column]) * spacing[column]
        return Strips(borders, across + borders[column] + padding, colors)

    def _padding(self, row: float) -> float:
        return max(0.0, self.margin - row)


def strip_shapes(strips: Strips, frame: Frame, reach: float) -> list[Shape]:
    """The shading runs on to `reach`. A bar of the full colour lies next to the heading."""
    borders, end = strips.borders.tolist(), reach + _MARGIN
    bar_at = end if frame.is_circular else -OVERHANG + _BAR / 2
    areas: list[Shape] = []
    bars: list[Shape] = []
    for index, (color, paleness) in enumerate(zip(strips.colors, _paleness(strips), strict=True)):
        seam = min(_SEAM, (borders[index + 1] - borders[index]) / 4)
        low, high = borders[index] + seam / 2, borders[index + 1] - seam / 2
        outline = frame.rectangle((low, high), (-OVERHANG, end))
        areas.append(Areas([outline], paler(color, paleness)))
        if color != NEUTRAL:
            cap = min(_BAR, high - low) / 2
            bar = frame.path([(low + cap, bar_at), (high - cap, bar_at)])
            bars.append(Lines([bar], color, 2 * cap))
    return areas + bars


def _paleness(strips: Strips) -> list[float]:
    """Neighbours whose colours look alike, as greys and an input's own may, take turns."""
    shades = [_PALENESS]
    for before, color in pairwise(strips.colors):
        is_alike = differences([before], [color]).item() < DISTINCT
        shades.append(_PALER if is_alike and shades[-1] == _PALENESS else _PALENESS)
    return shades
