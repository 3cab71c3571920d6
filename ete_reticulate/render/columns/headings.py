"""Each strip's name and number of cases."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...model.arrays import FloatArray, floats
from ...model.geometry.columns import ColumnDrawing
from ..appearance import SMALLEST_TEXT
from ..frame import Frame
from ..palette import readable
from ..scene import INK, Text
from ..sizing import Room
from ..text import shortened, text_width, wrapped
from .colors import NEUTRAL
from .strips import OVERHANG, Strips

_SIZE, _SIZE_AROUND_CIRCLE = 8.5, 7.5
_LEADING, _AIR = 1.2, 0.1  # In font sizes.
_LINE_WIDTH = 15.0  # In font sizes.
_LINE_SHARE = 0.4  # Of the most that a tip's name may take.
_MOST_LINES, _WIDTH_STEPS = 3, 12
_SHRINKING = 0.88
_GAP, _COUNT_GAP = 4.0, 0.7  # In points from the strip; in font sizes from name to count.
_PALEST_NAME = 0.56
_COUNT_COLOR = "#555555"


@dataclass(frozen=True)
class Headings:
    names: Sequence[Sequence[str]]
    """Each strip's name, in lines."""
    size: float

    @property
    def thickness(self) -> FloatArray:
        return floats([(len(lines) * _LEADING + _AIR) * self.size for lines in self.names])

    @property
    def width(self) -> float:
        return max(text_width(line, self.size, bold=True) for name in self.names for line in name)


def heading_choices(drawing: ColumnDrawing, room: Room) -> Iterator[Headings]:
    """From the most legible to those that need the thinnest strips."""
    is_tight = room.sized and room.orientation == "circular"
    size = room.text(_SIZE_AROUND_CIRCLE if is_tight else _SIZE)
    while True:
        yield _wrapped(drawing, room, size, _MOST_LINES)
        if size <= SMALLEST_TEXT or room.keeps_font_size:
            break
        size = max(size * _SHRINKING, SMALLEST_TEXT)
    for most_lines in range(_MOST_LINES - 1, 0, -1):
        yield _wrapped(drawing, room, size, most_lines)


def _wrapped(drawing: ColumnDrawing, room: Room, size: float, most_lines: int) -> Headings:
    width = min(_LINE_WIDTH * room.text(_SIZE), _LINE_SHARE * room.longest)
    # Lines grow longer before a word is broken, or a name is cut short.
    widths = np.linspace(width, max(width, 2 * _LINE_SHARE * room.longest), _WIDTH_STEPS).tolist()

    def lines_of(name: str) -> list[str]:
        for line in widths:
            lines = wrapped(name, size, line, bold=True)
            if len(lines) <= most_lines and " ".join(lines) == name:
                return lines
        rest = " ".join(lines[most_lines - 1 :])
        return [*lines[: most_lines - 1], *filter(None, [shortened(rest, size, line, bold=True)])]

    return Headings([lines_of(name) or [""] for name in drawing.columns], size)


def heading_texts(
    drawing: ColumnDrawing, headings: Headings, strips: Strips, frame: Frame, reach: float
) -> list[Text]:
    """They stand before the strips, or around a circle that ends at `reach`."""
    size = headings.size
    blocks = []
    for lines, count, color in zip(headings.names, _counts(drawing), strips.colors, strict=True):
        ink = INK if color == NEUTRAL else readable(color, _PALEST_NAME)
        name = [Text(line, (0, 0), size, ink, bold=True) for line in lines]
        name[0] = replace(name[0], noun="strip name")
        blocks.append([*name, Text(count, (0, 0), size, _COUNT_COLOR)])
    middles, thickness = (strips.borders[:-1] + strips.borders[1:]) / 2, np.diff(strips.borders)
    placed = list(zip(blocks, middles.tolist(), strict=True))
    texts: list[Text] = []
    if frame.is_circular:
        rim = reach + 2 * _GAP
        for (block, middle), breadth in zip(placed, thickness.tolist(), strict=True):
            texts += _at_rim(block, frame, middle, rim, breadth * frame.widening(rim))
        return texts
    start = -OVERHANG - _GAP
    title = Text(shortened(drawing.trait, size, 2 * _LINE_WIDTH * size), (0, 0), size, _COUNT_COLOR)
    widths = floats(list(map(_width, blocks)))
    if frame.is_upright and (np.diff(middles) > (widths[:-1] + widths[1:]) / 2 + size).all():
        for block, middle in placed:
            texts += _crosswise(block, frame, middle, start)
        beyond = start - max(map(len, blocks)) * _LEADING * size - _GAP
        return texts + _crosswise([title], frame, float(strips.borders[-1]) / 2, beyond)
    # A count goes below its name if every strip has a line to spare, and else beside it.
    if (thickness > (floats(list(map(len, blocks))) + 1) * _LEADING * size).all():
        for block, middle in placed:
            texts += _lengthwise(block, frame, middle, start)
        return texts + _lengthwise([title], frame, -size, start)
    name_at = start - _width([block[-1] for block in blocks]) - _COUNT_GAP * size
    for block, middle in placed:
        texts += _lengthwise(block[:-1], frame, middle, name_at)
        texts += _lengthwise(block[-1:], frame, middle, start)
    return texts + _lengthwise([title], frame, -size, name_at)


def _counts(drawing: ColumnDrawing) -> list[str]:
    """A case whose column was inferred is counted apart."""
    inferred = np.bincount(
        drawing.column[drawing.is_case & drawing.inferred], minlength=len(drawing.columns)
    )
    return [
        f"n = {cases - extra:,}" + (f" + {extra:,} inferred" if extra else "")
        for cases, extra in zip(drawing.cases, inferred.tolist(), strict=True)
    ]


def _width(lines: Sequence[Text]) -> float:
    return max(text_width(line.text, line.size, bold=line.bold) for line in lines)


def _at_rim(
    block: Sequence[Text], frame: Frame, across: float, along: float, arc: float
) -> list[Text]:
    """Along a sector's `arc` if that is long enough, and else away from the centre."""
    if _width(block) + block[0].size < arc:
        return _crosswise(block, frame, across, along)
    if len(block) * _LEADING * block[0].size < arc:
        return _lengthwise(block, frame, across, along)
    beyond = along + _width(block[:-1]) + _COUNT_GAP * block[0].size
    name = _lengthwise(block[:-1], frame, across, along)
    return name + _lengthwise(block[-1:], frame, across, beyond)


def _lengthwise(lines: Sequence[Text], frame: Frame, across: float, along: float) -> list[Text]:
    """Lines that lie along time, and lead away from the strips."""
    first = replace(lines[0], at=frame.point(across, along), anchor="end" if along < 0 else "start")
    return _stacked(lines, frame.lengthwise(first))


def _crosswise(lines: Sequence[Text], frame: Frame, across: float, along: float) -> list[Text]:
    """Lines that lie across time, and pile up away from the strips."""
    along += math.copysign(len(lines) * _LEADING * lines[0].size / 2, along)
    first = replace(lines[0], at=frame.point(across, along), anchor="middle")
    return _stacked(lines, frame.crosswise(first))


def _stacked(lines: Sequence[Text], model: Text) -> list[Text]:
    """The lines one below another, turned like the model and centred on it."""
    (x, y), turn = model.at, math.radians(model.angle)
    drops = (np.arange(len(lines)) - (len(lines) - 1) / 2) * _LEADING * model.size
    places = [(x - drop * math.sin(turn), y + drop * math.cos(turn)) for drop in drops.tolist()]
    return [
        replace(line, at=at, anchor=model.anchor, angle=model.angle)
        for line, at in zip(lines, places, strict=True)
    ]
