"""Labels that have no room beside their line, and so stand off on a thin pointer."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import product

from .placement import Obstacles, box_around
from .scene import Lines, Point, Text
from .text import text_width

_LENGTHS = (4.0, 8.0, 14.0, 22.0, 32.0)
# Never level or upright, so that a pointer is not taken for a branch.
_DIRECTIONS = [(math.cos(k * math.pi / 6), math.sin(k * math.pi / 6)) for k in range(12) if k % 3]
_ALONE_WITHIN, _END_GAP, _WIDTH = 1.5, 0.6, 0.35
_MOST_PLACES = 15


def pointed(
    label: Text,
    places: Sequence[Point],
    obstacles: Obstacles,
    owner: int,
    suits: Callable[[Text], bool] = lambda _: True,
) -> list[Text | Lines]:
    """The pointer and the centred label, which become obstacles. Empty if there is no room.

    A pointer starts at one of the places where the owner's line runs alone, and crosses no label.
    """
    alone = [p for p in places if not obstacles.has_rival(box_around([p], _ALONE_WITHIN), owner)]
    for distance, place, way in product(_LENGTHS, alone[:_MOST_PLACES], _DIRECTIONS):
        end = (place[0] + way[0] * distance, place[1] + way[1] * distance)
        text = pushed(label, end, way, _END_GAP)
        if suits(text) and obstacles.fits(text) and not obstacles.strikes_text(place, end):
            obstacles.place([text])
            obstacles.add_paths([[place, end]], _WIDTH)
            return [Lines([[place, end]], label.color, _WIDTH), text]
    return []


def pushed(text: Text, place: Point, way: Point, gap: float) -> Text:
    """The centred text, moved from the place along the unit vector until it is `gap` clear."""
    sides = text_width(text.text, text.size), text.size
    width, height = reversed(sides) if text.angle else sides
    distance = gap + (abs(way[0]) * width + abs(way[1]) * height) / 2
    return replace(text, at=(place[0] + way[0] * distance, place[1] + way[1] * distance))
