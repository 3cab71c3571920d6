"""Find room for labels among lines and other labels."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from .scene import Dots, Lines, Point, Shape, Text
from .text import text_width

Box = tuple[float, float, float, float]
"""Left, top, right, bottom."""

_CELL = 24.0
_LEAST_SLANT, _HAIR = 0.5, 0.2
SHARE_BEFORE_ANCHOR = {"start": 0.0, "middle": 0.5, "end": 1.0}


def box_around(points: Iterable[Point], padding: float = 0.0) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs) - padding, min(ys) - padding, max(xs) + padding, max(ys) + padding


def box_corners(box: Box) -> list[Point]:
    left, top, right, bottom = box
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def text_corners(text: Text, padding: float = 0.0) -> list[Point]:
    """The corners of the text's own rectangle, in order around it."""
    width = text_width(text.text, text.size, bold=text.bold)
    start = -width * SHARE_BEFORE_ANCHOR[text.anchor] - padding
    end, half = start + width + 2 * padding, text.size / 2 + padding
    cos, sin = math.cos(math.radians(text.angle)), math.sin(math.radians(text.angle))
    x, y = text.at
    corners = ((start, -half), (end, -half), (end, half), (start, half))
    return [(x + u * cos - v * sin, y + u * sin + v * cos) for u, v in corners]


def text_box(text: Text, padding: float = 0.0) -> Box:
    return box_around(text_corners(text, padding))


def middle(box: Box) -> Point:
    return (box[0] + box[2]) / 2, (box[1] + box[3]) / 2


def overlap(first: Box, second: Box) -> bool:
    return (
        first[0] < second[2]
        and second[0] < first[2]
        and first[1] < second[3]
        and second[1] < first[3]
    )


class _Patch(NamedTuple):
    """A part of the page."""

    box: Box
    corners: Sequence[Point] | None = None
    """Those of a slanted rectangle, which fills only a part of its box."""
    owner: int | None = None
    is_text: bool = False

    def touches(self, other: "_Patch") -> bool:
        if not overlap(self.box, other.box):
            return False
        if self.corners is None and other.corners is None:
            return True
        own, others = self._corners(), other._corners()
        return not _has_parting_side(own, others) and not _has_parting_side(others, own)

    def _corners(self) -> Sequence[Point]:
        return self.corners or box_corners(self.box)


def _has_parting_side(rectangle: Sequence[Point], other: Sequence[Point]) -> bool:
    """Whether all of the other's corners lie beyond one side of the rectangle."""
    for (x0, y0), (x1, y1) in pairwise(rectangle[:3]):
        dx, dy = x1 - x0, y1 - y0
        reach = [(x - x0) * dx + (y - y0) * dy for x, y in other]
        if max(reach) <= 0 or min(reach) >= dx * dx + dy * dy:
            return True
    return False


def _patch(place: Box | Text, padding: float = 0.0) -> _Patch:
    if not isinstance(place, Text):
        return _Patch(place)
    corners = text_corners(place, padding)
    return _Patch(box_around(corners), corners if place.angle % 90 else None, is_text=True)


class Obstacles:
    """What is on the page so far, in a grid so that a look-up costs little."""

    def __init__(self, boxes: Iterable[Box] = ()) -> None:
        self._cells: dict[tuple[int, int], list[_Patch]] = defaultdict(list)
        for box in boxes:
            self.add_box(box)

    def add_box(self, box: Box, owner: int | None = None) -> None:
        self._add(_Patch(box, None, owner))

    def add_text(self, text: Text, padding: float = 0.5) -> None:
        self._add(_patch(text, padding))

    def add_paths(
        self, paths: Iterable[Sequence[Point]], width: float = 1.0, owner: int | None = None
    ) -> None:
        half = width / 2
        for path in paths:
            for start, end in pairwise(path):
                for patch in _line_patches(start, end, half, owner):
                    self._add(patch)

    def add_shapes(self, shapes: Iterable[Shape]) -> None:
        """Lines, dots and visible text. A label may lie on an area."""
        for shape in shapes:
            if isinstance(shape, Lines):
                self.add_paths(shape.paths, shape.width)
            elif isinstance(shape, Dots):
                for center in shape.centers:
                    self.add_box(box_around([center], shape.radius))
            elif isinstance(shape, Text) and not shape.detail:
                self.add_text(shape, 1.5)

    def is_free(self, box: Box) -> bool:
        return not any(self._touched(_Patch(box)))

    def fits(self, text: Text, padding: float = 0.5) -> bool:
        return not any(self._touched(_patch(text, padding)))

    def strikes_text(self, start: Point, end: Point) -> bool:
        """Whether a line between the two points would run through a text."""
        pieces = _line_patches(start, end, _HAIR, None)
        return any(other.is_text for piece in pieces for other in self._touched(piece))

    def has_rival(self, place: Box | Text, owner: int, padding: float = 0.0) -> bool:
        """Whether the box, or the padded text, touches something of another owner's."""
        patch = _patch(place, padding)
        return any(
            other.owner not in (None, owner) and patch.touches(other)
            for cell in _cells_under(patch.box)
            for other in self._cells.get(cell, ())
        )

    def place(self, candidates: Iterable[Text], padding: float = 0.5) -> Text | None:
        """The first candidate that touches nothing. It becomes an obstacle itself."""
        for text in candidates:
            if not any(self._touched(patch := _patch(text, padding))):
                self._add(patch)
                return text
        return None

    def _add(self, patch: _Patch) -> None:
        cells = self._cells
        for cell in _cells_under(patch.box):
            cells[cell].append(patch)

    def _touched(self, patch: _Patch) -> Iterator[_Patch]:
        left, top, right, bottom = patch.box
        for cell in _cells_under(patch.box):
            for other in self._cells.get(cell, ()):
                # The test of the boxes is spelled out, as most of the time goes here.
                box = other.box
                near = left < box[2] and box[0] < right and top < box[3] and box[1] < bottom
                if near and patch.touches(other):
                    yield other


def _line_patches(start: Point, end: Point, half: float, owner: int | None) -> Iterator[_Patch]:
    """What a segment of that half width covers. A slanted one is cut up, to lie in few cells."""
    (x0, y0), (x1, y1) = start, end
    dx, dy = x1 - x0, y1 - y0
    if (slant := min(abs(dx), abs(dy))) < _LEAST_SLANT:
        left, right = (x0, x1) if x0 < x1 else (x1, x0)
        top, bottom = (y0, y1) if y0 < y1 else (y1, y0)
        yield _Patch((left - half, top - half, right + half, bottom + half), None, owner)
        return
    count, share = 1 + int(slant / _CELL), half / math.hypot(dx, dy)
    u, v = -dy * share, dx * share
    cuts = ((x0 + dx * step / count, y0 + dy * step / count) for step in range(count + 1))
    for (xa, ya), (xb, yb) in pairwise(cuts):
        corners = [(xa + u, ya + v), (xb + u, yb + v), (xb - u, yb - v), (xa - u, ya - v)]
        yield _Patch(box_around(corners), corners, owner)


def _cells_under(box: Box) -> Iterator[tuple[int, int]]:
    left, top, right, bottom = box
    columns = range(int(left // _CELL), int(right // _CELL) + 1)
    return product(columns, range(int(top // _CELL), int(bottom // _CELL) + 1))
