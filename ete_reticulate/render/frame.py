"""From a drawing's positions and times to the page, in any orientation."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from ..model.arrays import FloatArray, floats
from ..model.forest import Forest
from .appearance import Appearance
from .scene import Anchor, Orientation, Point, Text

ROOT_STUB = 6.0
NUDGE = 3.5
"""How many points a line may move along an even axis, to get off another line."""
SWEEP = math.radians(335)
"""About how much of a circle a drawing fills. The rest holds the axis."""
SMALLEST_HOLE = 12.0

_OPPOSITE: dict[Anchor, Anchor] = {"start": "end", "middle": "middle", "end": "start"}
# At the rim, in points: the room below a circle's axis for its labels, and that above it.
_BELOW_AXIS, _ABOVE_AXIS = 60.0, 9.0
_WIDEST_GAP = math.radians(35)
_ARC_ERROR = 0.04  # How many points the chords of an arc may stray from it.


def orientation_of(appearance: Appearance, default: Orientation = "right") -> Orientation:
    return appearance.get("orientation", default)


def size_for(count: float, sizes: dict[float, float]) -> float:
    """The size for a count, from the sizes for a few others."""
    return float(np.interp(count, list(sizes), list(sizes.values())))


@dataclass(frozen=True)
class Frame:
    """On the page, `along` is the way that time runs and `across` is sideways. Both are points.

    In a circle, time runs out from the centre at (0, 0), and `across` runs clockwise. The axis
    lies at three o'clock, in a gap between the two ends of `span`.
    """

    orientation: Orientation
    start: float = 0.0
    end: float = 1.0
    length: float = 1.0
    """The times from `start` to `end` take this many points."""
    stretch: tuple[FloatArray, FloatArray] | None = None
    """Times and their places, where time does not run evenly."""
    span: tuple[float, float] = (0.0, 1.0)
    """The least and the most `across` of the drawing. A circle's rim is at least that long."""
    arc: tuple[float, float] | None = None
    """Where a circle's drawing starts and how far it goes, in degrees clockwise from the axis."""
    inner_radius: float | None = None

    @property
    def is_level(self) -> bool:
        """Time runs along the lines of text."""
        return self.orientation in ("right", "left")

    @property
    def is_upright(self) -> bool:
        return self.orientation in ("down", "up")

    @property
    def is_circular(self) -> bool:
        return self.orientation == "circular"

    @property
    def breadth(self) -> float:
        return self.span[1] - self.span[0]

    @cached_property
    def hole(self) -> float:
        """A circle's radius where time starts."""
        if self.inner_radius is not None:
            return self.inner_radius
        return max(self.breadth / SWEEP - self.length, SMALLEST_HOLE)

    @cached_property
    def gap(self) -> float:
        """The angle from a circle's axis to the start of the drawing."""
        if self.arc:
            return math.radians(self.arc[0])
        return min(_BELOW_AXIS / (self.hole + self.length), _WIDEST_GAP)

    @cached_property
    def _turn(self) -> float:
        """The angle that one point of `across` takes."""
        sweep = math.tau - self.gap * (1 + _ABOVE_AXIS / _BELOW_AXIS)
        return (math.radians(self.arc[1]) if self.arc else sweep) / max(self.breadth, 1.0)

    @property
    def axis_angles(self) -> tuple[float, float]:
        """The heading of a circle's axis, and the free angle from there to the drawing."""
        if not self.arc:
            return 0.0, self.gap
        free = math.radians(360 - self.arc[1]) * _BELOW_AXIS / (_BELOW_AXIS + _ABOVE_AXIS)
        free = min(max(free, 1e-3), _WIDEST_GAP)
        return self.gap - free, free

    def reach(self, point: Point) -> float:
        """The `along` of a place on the page."""
        if self.is_circular:
            return math.hypot(*point) - self.hole
        along = point[0] if self.is_level else point[1]
        return -along if self.orientation in ("left", "up") else along

    def widening(self, along: float) -> float:
        """How many points of the page one point of `across` takes there."""
        return (self.hole + along) * self._turn if self.is_circular else 1.0

    @property
    def is_stretched(self) -> bool:
        """Whether time runs unevenly by more than a nudge, so that the axis has to say so."""
        if self.stretch is None:
            return False
        times, places = self.stretch
        return bool(np.abs(places - replace(self, stretch=None).along(times)).max() > NUDGE + 1e-6)

    def along(self, times: FloatArray) -> FloatArray:
        if self.stretch is not None:
            return floats(np.interp(times, *self.stretch))
        return (times - self.start) / ((self.end - self.start) or 1.0) * self.length

    def point(self, across: float, along: float) -> Point:
        match self.orientation:
            case "right":
                return along, across
            case "left":
                return -along, across
            case "down":
                return across, along
            case "up":
                return across, -along
        angle, radius = self.gap + (across - self.span[0]) * self._turn, self.hole + along
        return radius * math.cos(angle), radius * math.sin(angle)

    def beside(self, point: Point, distance: float) -> Point:
        """The place that many points further across, in a straight line even in a circle."""
        x, y = point
        if self.is_circular:
            share = distance / (math.hypot(x, y) or 1.0)
            return x - y * share, y + x * share
        return (x, y + distance) if self.is_level else (x + distance, y)

    def points(self, across: FloatArray, along: FloatArray) -> list[Point]:
        if self.is_circular:
            return list(map(self.point, across.tolist(), along.tolist()))
        along = -along if self.orientation in ("left", "up") else along
        x, y = (along, across) if self.is_level else (across, along)
        return list(zip(x.tolist(), y.tolist(), strict=True))

    def path(self, corners: Sequence[Point]) -> list[Point]:
        """The line through corners given as (across, along). In a circle it bends with the rim."""
        if not self.is_circular:
            return [self.point(*corner) for corner in corners]
        points = [self.point(*corners[0])]
        for (here, start), (there, end) in pairwise(corners):
            # A chord over the angle a, at the radius r, strays from its arc by about r a² / 8.
            widest = math.sqrt(8 * _ARC_ERROR / max(self.hole + max(start, end), 1.0))
            steps = max(1, math.ceil(abs(there - here) * self._turn / widest))
            shares = (step / steps for step in range(1, steps + 1))
            points += [
                self.point(here + (there - here) * s, start + (end - start) * s) for s in shares
            ]
        return points

    def rectangle(self, across: tuple[float, float], along: tuple[float, float]) -> list[Point]:
        """In a circle it is a sector."""
        return self.path([(across[i], along[j]) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))])

    def branches(
        self, tree: Forest, across: FloatArray, along: FloatArray, stubbed: Iterable[int] = ()
    ) -> list[list[Point]]:
        """For each node the path from its parent: sideways, then along in its last segment.

        A root's has no length, unless it is among the `stubbed`.
        """
        above = tree.parent_or_self
        # A circle bends the paths once they are whole, so it gets them as (across, along).
        flat = replace(self, orientation="down") if self.is_circular else self
        places, corners = flat.points(across, along), flat.points(across, along[above])
        paths = [
            [places[parent], corner, place]
            for parent, corner, place in zip(above.tolist(), corners, places, strict=True)
        ]
        for root in stubbed:
            paths[root] = [flat.point(across[root], along[root] - ROOT_STUB), places[root]]
        return list(map(self.path, paths)) if self.is_circular else paths

    def lengthwise(self, text: Text) -> Text:
        """The text turned to lie along time. Anchored at its start, it runs away from the root."""
        return _readable(text, self._heading(text.at))

    def crosswise(self, text: Text) -> Text:
        """The text turned to lie across time. Anchored at its start, it runs as `across` does."""
        if self.is_circular:
            return _readable(text, self._heading(text.at) + 90)
        return _readable(text, 90.0 if self.is_level else 0.0)

    def _heading(self, at: Point) -> float:
        """The way that time runs at a place on the page, in degrees clockwise from the right."""
        if self.is_circular:
            return math.degrees(math.atan2(at[1], at[0]))
        return {"right": 0.0, "down": 90.0, "left": 180.0, "up": -90.0}[self.orientation]


def _readable(text: Text, heading: float) -> Text:
    """The text along a heading, turned over where it would stand on its head."""
    angle = (heading + 90) % 360 - 90
    if angle >= 90:
        return replace(text, angle=angle - 180, anchor=_OPPOSITE[text.anchor])
    return text if angle == text.angle else replace(text, angle=angle)
