"""ETE's circular mode: how large the hole is, and which arc the drawing takes."""

import math
from dataclasses import dataclass, replace

from ..frame import SMALLEST_HOLE, Frame


@dataclass(frozen=True)
class Circle:
    """A TreeStyle's settings. Angles are degrees clockwise from three o'clock."""

    start: float
    span: float
    opening: float
    """The radius at the root, as a share of the tree's length."""
    may_overlap: bool
    has_axis: bool

    def bent(self, frame: Frame, hole: float, span: tuple[float, float]) -> Frame:
        hole = max(hole, self.opening * frame.length, SMALLEST_HOLE)
        full = replace(frame, orientation="circular", inner_radius=hole, span=span, arc=None)
        most = math.degrees(full.widening(0.0) / hole * max(full.breadth, 1.0))
        if self.has_axis and self.span > most:
            # The axis lies where the arc starts, and the drawing leaves a gap for its labels.
            return replace(full, arc=(self.start + math.degrees(full.gap), most))
        return replace(full, arc=(self.start, self.span))
