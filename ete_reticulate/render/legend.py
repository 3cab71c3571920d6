"""What colours and widths stand for, as data and as shapes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from .scene import INK, Areas, Dots, Lines, Point, Shape, Text
from .text import shortened, text_width, wrapped

Mark = Literal["line", "arrow", "dot", "ring", "area", "none"]

LEGEND_SIZE = 8.0
# These lengths go with text of that size.
_LINE_HEIGHT, _WRAPPED_LINE_HEIGHT = 13.0, 10.0
_MARK_GAP, _KEY_GAP = 4.0, 12.0
_MARK_WIDTH = {
    "line": 18.0,
    "arrow": 18.0,
    "dot": 7.0,
    "ring": 7.0,
    "area": 9.0,
    "none": -_MARK_GAP,
}
_DOT_RADIUS, _RING_RADIUS, _RING_LINE, _HEAD_LENGTH = 3.0, 2.6, 0.9, 5.5
_AREA_OUTLINE, _AREA_LINE = "#777777", 0.4
_LONGEST_LABEL = 240.0
_MOST_LINES = 3
_WIDEST_INDENT = 0.3  # Of the legend's width. A wider title gets a line of its own.


class Key(NamedTuple):
    label: str
    color: str = INK
    mark: Mark = "dot"
    width: float = 1.2
    dashes: tuple[float, ...] = ()
    shapes: Sequence[Lines | Areas | Dots] = ()
    """A mark of its own, around (0, 0). It is 9 points high, and as wide as `mark` would be."""


class Legend(NamedTuple):
    title: str
    """May be empty."""
    keys: Sequence[Key]


def legend_shapes(
    legends: Sequence[Legend],
    corner: Point,
    width: float,
    size: float = LEGEND_SIZE,
    height: float = math.inf,
) -> list[Shape]:
    """Each legend on a line of its own, or in aligned columns where one line is too short.

    The keys that would lie beyond `height` have no mark, and their text is a detail.
    """
    zoom = size / LEGEND_SIZE
    shapes: list[Shape] = []
    # The legend is set at its usual size, and then scaled.
    width, height, y = width / zoom, height / zoom, _LINE_HEIGHT / 2
    for legend in legends:
        if not legend.keys:
            continue
        title = shortened(legend.title, LEGEND_SIZE, min(_LONGEST_LABEL, width), bold=True)
        indent = text_width(title, LEGEND_SIZE, bold=True) + _KEY_GAP if title else 0.0
        if title:
            shapes.append(Text(title, (0.0, y), LEGEND_SIZE, bold=True, detail=y > height))
        if indent > _WIDEST_INDENT * width and indent + sum(map(_width, legend.keys)) > width:
            indent, y = 0.0, y + _LINE_HEIGHT
        for row in _rows(legend.keys, width - indent):
            lines = [_lines(key, width - indent) for _, key in row]
            last = y + (max(map(len, lines)) - 1) * _WRAPPED_LINE_HEIGHT
            for (offset, key), texts in zip(row, lines, strict=True):
                if last > height:
                    shapes.append(Text(key.label, (0.0, y), detail=True, noun="legend key"))
                else:
                    shapes += _key_shapes(key, texts, indent + offset, y)
            y = last + _LINE_HEIGHT
    return [_moved(shape, corner, zoom) for shape in shapes]


def _lines(key: Key, width: float) -> list[str]:
    room = width - _MARK_WIDTH[key.mark] - _MARK_GAP
    lines = wrapped(shortened(key.label, LEGEND_SIZE, 2 * _LONGEST_LABEL), LEGEND_SIZE, room)
    lines[_MOST_LINES - 1 :] = [" ".join(lines[_MOST_LINES - 1 :])] * (len(lines) >= _MOST_LINES)
    return [shortened(line, LEGEND_SIZE, room) for line in lines]


def _width(key: Key) -> float:
    return _MARK_WIDTH[key.mark] + _MARK_GAP + text_width(key.label, LEGEND_SIZE) + _KEY_GAP


def _rows(keys: Sequence[Key], width: float) -> Iterator[list[tuple[float, Key]]]:
    widths = list(map(_width, keys))
    columns = len(keys)
    while columns > 1 and sum(max(widths[c::columns]) for c in range(columns)) > width + _KEY_GAP:
        columns -= 1
    column_widths = [max(widths[column::columns]) for column in range(columns)]
    for start in range(0, len(keys), columns):
        row = keys[start : start + columns]
        yield [(sum(column_widths[:column]), key) for column, key in enumerate(row)]


def _key_shapes(key: Key, lines: Sequence[str], left: float, y: float) -> list[Shape]:
    half = _MARK_WIDTH[key.mark] / 2
    own = [] if key.mark == "none" else key.shapes or [_mark(key, half)]
    marks = [_moved(shape, (left + half, y)) for shape in own]
    x = left + 2 * half + _MARK_GAP
    places = ((x, y + index * _WRAPPED_LINE_HEIGHT) for index in range(len(lines)))
    return [*marks, *(Text(line, at, LEGEND_SIZE) for line, at in zip(lines, places, strict=True))]


def _mark(key: Key, half: float) -> Lines | Areas | Dots:
    if key.mark == "area":
        square = [(-half, -half), (half, -half), (half, half), (-half, half)]
        return Areas([square], fill=key.color, outline=_AREA_OUTLINE, width=_AREA_LINE)
    if key.mark == "dot":
        return Dots([(0.0, 0.0)], _DOT_RADIUS, fill=key.color)
    if key.mark == "ring":
        return Dots([(0.0, 0.0)], _RING_RADIUS, fill="#ffffff", outline=key.color, width=_RING_LINE)
    arrow = _HEAD_LENGTH if key.mark == "arrow" else 0.0
    return Lines([[(-half, 0.0), (half, 0.0)]], key.color, key.width, key.dashes, arrow=arrow)


def _moved(shape: Shape, origin: Point, zoom: float = 1.0) -> Shape:
    """Lines keep their width, which may be what the key shows."""

    def moved(points: Sequence[Point]) -> list[Point]:
        return [(origin[0] + x * zoom, origin[1] + y * zoom) for x, y in points]

    match shape:
        case Text():
            return replace(shape, at=moved([shape.at])[0], size=shape.size * zoom)
        case Lines():
            return replace(shape, paths=list(map(moved, shape.paths)), arrow=shape.arrow * zoom)
        case Areas():
            return replace(shape, polygons=list(map(moved, shape.polygons)))
    return replace(shape, centers=moved(shape.centers), radius=shape.radius * zoom)
