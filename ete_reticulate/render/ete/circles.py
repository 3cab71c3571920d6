"""ETE's circular mode: how large the circle is, which arc the drawing takes, and where it lies."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from ..frame import SMALLEST_HOLE, Frame
from ..scene import Areas, Dots, Lines, Point, Shape, Text

_BEFORE_AXIS = 6.0  # Points at the rim.


@dataclass(frozen=True)
class Circle:
    """A TreeStyle's settings. Angles are degrees clockwise from three o'clock."""

    start: float
    span: float
    opening: float
    """The radius at the root, as a share of the tree's length."""
    may_overlap: bool
    has_gap: bool
    """An axis or headings need a gap, which a full circle has to spare."""

    def bent(self, frame: Frame, hole: float, span: tuple[float, float]) -> Frame:
        """The frame as the figure is drawn in it, with the axis at three o'clock."""
        hole = max(hole, self.opening * frame.length, SMALLEST_HOLE)
        full = replace(frame, orientation="circular", inner_radius=hole, span=span, arc=None)
        if not self.has_gap:
            return replace(full, arc=(0.0, self.span))
        most = math.degrees(full.widening(0.0) / hole * max(full.breadth, 1.0))
        if self.span > most:
            return replace(full, arc=(math.degrees(full.gap), most))
        # The axis follows the drawing, so that its labels lie outside the arc.
        start = 360 - self.span - math.degrees(_BEFORE_AXIS / (hole + frame.length))
        return replace(full, arc=(start, self.span))

    def turn(self, frame: Frame) -> float:
        """How far the figure in a bent frame has to be turned."""
        assert frame.arc is not None
        return self.start if frame.arc[1] < self.span else self.start - frame.arc[0]


def turned_frame(frame: Frame, degrees: float) -> Frame:
    return replace(frame, arc=(frame.arc[0] + degrees, frame.arc[1])) if frame.arc else frame


def turned_shapes(shapes: Iterable[Shape], degrees: float) -> list[Shape]:
    """The shapes turned about the centre. Text is turned over where it would stand on its head."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))

    def moved(points: Iterable[Point]) -> list[Point]:
        return [(x * cos - y * sin, x * sin + y * cos) for x, y in points]

    def turned(shape: Shape) -> Shape:
        match shape:
            case Lines():
                return replace(shape, paths=list(map(moved, shape.paths)))
            case Areas():
                return replace(shape, polygons=list(map(moved, shape.polygons)))
            case Dots():
                return replace(shape, centers=moved(shape.centers))
        return replace(_along(shape, shape.angle + degrees), at=moved([shape.at])[0])

    return list(map(turned, shapes) if degrees % 360 else shapes)


def _along(text: Text, heading: float) -> Text:
    """A circle lays text along the spoke that it is on, so put it on the spoke of that heading."""
    spoke = math.cos(math.radians(heading)), math.sin(math.radians(heading))
    return Frame("circular").lengthwise(replace(text, at=spoke))
