"""Put each edge's label beside it, clear of every line and every other label."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product

from ..frame import Frame
from ..palette import readable
from ..paths import arrowhead, path_length, runs, walk
from ..placement import Obstacles, box_around, text_corners
from ..pointers import pointed, pushed
from ..scene import DETAIL_SHARE, Lines, Point, Text
from ..text import shortened
from .edge_looks import LABEL_SIZE, EdgeLook

_LONGEST = 120.0
_CLEARANCE = 1.4
_OVERHANG = 3.0  # Past the last tip. The names start further on.
_ELBOW_ROOM = (5.0, 2.5)
_MOST_SPOTS, _SPOT_DISTANCE, _MOST_RUNS = 15, 3.0, 3
_FEWEST_TURNED = 3  # Letters. A turned "0" or "6" is hard to recognise.

_Spot = tuple[Point, Point]
"""A place on an edge, and the unit vector from there to the label."""


def add_edges(
    paths: Sequence[Sequence[Point]], looks: Sequence[EdgeLook], obstacles: Obstacles
) -> None:
    """Make each edge an obstacle that it owns itself, and its head one that nobody owns."""
    for index, (path, look) in enumerate(zip(paths, looks, strict=True)):
        obstacles.add_paths([path], look.width, index)
        obstacles.add_box(box_around(arrowhead(path, look.arrow)[1]))
        obstacles.add_box(box_around(path[:1], look.dot))


def label_edges(
    paths: Sequence[Sequence[Point]],
    looks: Sequence[EdgeLook],
    obstacles: Obstacles,
    first_subject: int = 0,
    size: float = LABEL_SIZE,
    frame: Frame | None = None,
) -> list[Text | Lines]:
    """Labels, and a thin pointer for each that had to move away from its edge.

    The obstacles have the edges from `add_edges`. A label with no room becomes a detail.
    Past the end of the `frame` stand the names, so a label goes there only as a last resort.
    """
    shapes: list[Text | Lines] = []
    tests: list[Callable[[Text], bool]] = [lambda _: True]
    if frame is not None:
        tests.insert(0, partial(_ends_in_time, frame))
    # Short edges have the fewest places to choose from.
    labelled = [index for index, look in enumerate(looks) if look.label]
    for index in sorted(labelled, key=lambda index: path_length(paths[index])):
        path, look = paths[index], looks[index]
        label = detail_label(path, look, size * DETAIL_SHARE, first_subject + index)
        full = replace(label, size=size, anchor="middle", detail=False)
        spots, gap = list(_spots(path)), look.width / 2 + _CLEARANCE
        places = list(dict.fromkeys(place for place, _ in spots))
        for suits in tests:
            placed = _beside(full, spots, gap, obstacles, index, suits)
            if placed := placed or pointed(full, places, obstacles, index, suits):
                break
        shapes += placed or [label]
    return shapes


def detail_label(path: Sequence[Point], look: EdgeLook, size: float, subject: int) -> Text:
    """A label for the viewer alone, in the middle of the edge's longest run."""
    (x, y), _ = walk(run := max(runs(path), key=path_length), path_length(run) / 2)
    text = shortened(look.label, LABEL_SIZE, _LONGEST)
    at, color = (x + size / 2, y - size / 2), readable(look.color)
    return Text(text, at, size, color, subject=subject, detail=True, noun="edge label")


def _beside(
    label: Text,
    spots: Sequence[_Spot],
    gap: float,
    obstacles: Obstacles,
    edge: int,
    suits: Callable[[Text], bool],
) -> list[Text | Lines]:
    """Best is upright, and so far from other edges that it cannot be taken for theirs."""
    turned = replace(label, angle=-90.0)
    for room, text in product(_ELBOW_ROOM, (label, turned)):
        for place, way in spots:
            if text.angle and (abs(way[0]) < abs(way[1]) or len(label.text) < _FEWEST_TURNED):
                continue
            moved = pushed(text, place, way, gap)
            is_clear = not obstacles.has_rival(moved, edge, room) and obstacles.fits(moved)
            if is_clear and suits(moved):
                obstacles.add_text(moved)
                return [moved]
    return []


def _ends_in_time(frame: Frame, label: Text) -> bool:
    return max(map(frame.reach, text_corners(label))) <= frame.length + _OVERHANG


def _spots(path: Sequence[Point]) -> Iterator[_Spot]:
    """Both sides of each run: long runs first, and each from its middle outward."""
    for run in sorted(runs(path), key=lambda run: -path_length(run))[:_MOST_RUNS]:
        if not (length := path_length(run)):
            continue
        count = min(_MOST_SPOTS, 1 + 2 * int(length / _SPOT_DISTANCE / 2))
        for step in sorted(range(count), key=lambda step: abs(step - count // 2)):
            place, (dx, dy) = walk(run, length * (step + 0.5) / count)
            ways = sorted([(dy, -dx), (-dy, dx)], key=lambda way: way[1] - way[0])
            yield from ((place, way) for way in ways)
