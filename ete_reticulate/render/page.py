"""Put a drawing on a page with its title and legends. Every kind of figure gets its size here."""

import math
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

from ..model.errors import InputError, listed, warn
from .appearance import Appearance, spellings
from .frame import Frame
from .left_out import left_out_notes, legible
from .legend import LEGEND_SIZE, Legend, legend_shapes
from .paths import ARROW_SPREAD
from .placement import Box, box_around, text_box
from .scene import Areas, Dots, Lines, Scene, Shape, Subject, Text, visible_names
from .sizing import Room, page_size, room_for
from .text import measured_in, wrapped

_MARGIN, _MARGIN_OF_SIZED = 8.0, 3.0  # A journal adds its own white space.
_LEGEND_GAP, _TITLE_GAP = 8.0, 6.0
_NARROWEST_LEGEND = 260.0
_TALLEST_LEGEND = 0.3  # Of a height that was asked for.
_TITLE_SIZE, _TITLE_LEADING = 11.0, 1.25

_FIRST_SHARE = 0.75  # Of the page, for the drawing in the first round.
_GROWING_ROUNDS, _MOST_ROUNDS = 6, 14
_NEAR_ENOUGH = 2.5  # Points of the page that may stay empty.
_SMALLEST_DRAWING = 14.0


class Sketch(NamedTuple):
    """A drawing with its names and axis, but not yet on a page."""

    shapes: Sequence[Shape]
    frame: Frame | None
    """None if time does not run in any direction."""
    subjects: Sequence[Subject] = ()
    legends: Sequence[Legend] = ()
    name: str = ""
    reserved: Sequence[Box] = ()
    """Parts of the page that someone else draws on."""
    notes: Sequence[str] = ()
    values: Collection[str] = ()
    """What the option `colors` may name, besides the legends' keys."""
    tree: Any = None
    """As in a Scene."""


def fit_page(draw: Callable[[Room], Sketch], appearance: Appearance) -> Scene:
    """The figure at the width and height that were asked for, or else at its own size.

    Names, axis and legends do not scale with a drawing, so their share of the page is known only
    once it is drawn. Each round therefore gives the drawing what the round before left empty.
    """
    room, page = room_for(appearance), page_size(appearance)
    with measured_in(appearance.get("font")):
        if page == (None, None):
            return finish(draw(room), appearance, room)
        sides = [side and _FIRST_SHARE * side for side in page]
        best: tuple[float, Sketch, Room] | None = None
        had_names = False
        for round in range(_MOST_ROUNDS):
            room = replace(room, width=sides[0], height=sides[1])
            sketch = draw(room)
            # Names that fit only while they have no room would come and go for ever.
            has_names = bool(visible_names(sketch.shapes))
            if had_names and not has_names:
                room = replace(room, is_nameless=True)
            had_names = has_names
            left, top, right, bottom = _furnished(sketch, appearance, room)[1]
            spare = [
                side - taken - 2 * _MARGIN_OF_SIZED if side else math.inf
                for side, taken in zip(page, (right - left, bottom - top), strict=True)
            ]
            if room.orientation == "circular":  # It grows both ways at once.
                spare = [min(spare)] * 2
                sides = [min(side for side in sides if side)] * 2
            waste = max(each for each in spare if each < math.inf)
            if min(spare) >= 0 and (best is None or waste < best[0]):
                best = waste, sketch, room
            if best and (best[0] < _NEAR_ENOUGH or round >= _GROWING_ROUNDS):
                break
            sides = [s and _next_side(s, more, round) for s, more in zip(sides, spare, strict=True)]
        if best is None:
            raise InputError(
                "The figure's title, axis and names leave no room for the drawing. Give a larger "
                f"{spellings('width')} or {spellings('height')}, or a smaller "
                f"{spellings('font_size')}."
            )
        return finish(best[1], appearance, best[2])


def _next_side(side: float, spare: float, round: int) -> float:
    """Names can come and go with the size, so late rounds only shrink, and ever faster."""
    if round >= _GROWING_ROUNDS:
        spare = min(spare, 0.0) * (round - _GROWING_ROUNDS + 1)
    return max(side + spare - _NEAR_ENOUGH / 3, _SMALLEST_DRAWING)


def finish(sketch: Sketch, appearance: Appearance, room: Room) -> Scene:
    """The shapes stay where they are, negative coordinates included. The page goes around them."""
    _check_colors(sketch, appearance)
    width, height = page_size(appearance) if room.sized else (None, None)
    furniture, (left, top, right, bottom) = _furnished(sketch, appearance, room)
    margin = _MARGIN_OF_SIZED if room.sized else _MARGIN
    width, height = width or right - left + 2 * margin, height or bottom - top + 2 * margin
    is_constrained = room.sized or room.keeps_font_size or room.orientation == "circular"
    shapes = legible(sketch.shapes) if is_constrained else sketch.shapes
    is_asked_for = is_constrained or appearance.get("branch_label") or appearance.get("highlight")
    notes = left_out_notes([*shapes, *furniture]) if is_asked_for else []
    return Scene(
        width=width,
        height=height,
        shapes=[*shapes, *(shape for shape in furniture if not getattr(shape, "detail", False))],
        subjects=sketch.subjects,
        title=appearance.get("title") or sketch.name,
        corner=((left + right - width) / 2, (top + bottom - height) / 2),
        orientation=sketch.frame.orientation if sketch.frame else None,
        font=appearance.get("font") or "",
        dpi=appearance.get("dpi"),
        sized=room.sized,
        notes=(*sketch.notes, *notes),
        tree=sketch.tree,
    )


def _furnished(sketch: Sketch, appearance: Appearance, room: Room) -> tuple[list[Shape], Box]:
    """The title above the drawing and the legends below it, and the box around all three."""
    drawn = left, top, right, bottom = _union([extent(sketch.shapes), *sketch.reserved])
    width, height = page_size(appearance) if room.sized else (None, None)
    line = max(right - left, _NARROWEST_LEGEND * room.zoom)
    if width:
        line = width - 2 * _MARGIN_OF_SIZED - _NEAR_ENOUGH
    shapes: list[Shape] = []
    if title := appearance.get("title"):
        size = room.text(_TITLE_SIZE)
        lines = [
            each for part in title.splitlines() for each in wrapped(part, size, line, bold=True)
        ]
        first = top - _TITLE_GAP - size / 2 - (len(lines) - 1) * size * _TITLE_LEADING
        for index, text in enumerate(lines):
            shapes.append(
                Text(text, (left, first + index * size * _TITLE_LEADING), size, bold=True)
            )
    if appearance.get("legend") is not False:
        corner, tallest = (left, bottom + _LEGEND_GAP), _TALLEST_LEGEND * (height or math.inf)
        shapes += legend_shapes(sketch.legends, corner, line, room.text(LEGEND_SIZE), tallest)
    return shapes, _union([drawn, *filter(None, map(_box, shapes))])


def _check_colors(sketch: Sketch, appearance: Appearance) -> None:
    """One mapping may serve several figures, so it is an error only if none of it is used."""
    colors = appearance.get("colors") or {}
    keys = (key.label for legend in sketch.legends if legend.title for key in legend.keys)
    values = dict.fromkeys([*sketch.values, *keys, *(appearance.get("highlight") or ())])
    if not (unused := [repr(value) for value in colors if value not in values]):
        return
    problem = f"For {spellings('colors')}, nothing in the figure has the value {listed(unused)}."
    way_out = (
        f"Use one of: {listed(values, 20)}."
        if values
        else f"Say what to colour by, as with {spellings('node_color')}."
    )
    if len(unused) == len(colors):
        raise InputError(f"{problem} {way_out}")
    warn(f"{problem} {way_out}")


def extent(shapes: Iterable[Shape]) -> Box:
    """The box around all that a fixed picture shows."""
    return _union([box for shape in shapes if (box := _box(shape))] or [(0.0, 0.0, 0.0, 0.0)])


def _union(boxes: Iterable[Box]) -> Box:
    return box_around(chain.from_iterable((box[:2], box[2:]) for box in boxes))


def _box(shape: Shape) -> Box | None:
    match shape:
        case Text(detail=False):
            return text_box(shape)
        case Lines() if shape.paths:
            reach = max(shape.width / 2, shape.arrow * ARROW_SPREAD)
            return box_around(chain.from_iterable(shape.paths), reach)
        case Areas() if shape.polygons:
            return box_around(chain.from_iterable(shape.polygons))
        case Dots() if shape.centers:
            return box_around(shape.centers, shape.radius)
    return None
