"""Operations on polylines: arrowheads and round corners."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from .scene import Areas, Dots, Lines, Point, Scene, Shape

ARROW_SPREAD = 0.38
"""Half an arrowhead's width, as a share of its length."""

_CORNER_STEPS = (0.0, 0.2, 0.4, 0.6, 0.8, 1.0)
_COS_OF_BEND = math.cos(math.radians(20))


def toward(start: Point, goal: Point, distance: float) -> Point:
    share = distance / (math.dist(start, goal) or math.inf)
    return start[0] + (goal[0] - start[0]) * share, start[1] + (goal[1] - start[1]) * share


def without_repeats(path: Sequence[Point]) -> list[Point]:
    return [p for i, p in enumerate(path) if not i or math.dist(p, path[i - 1]) > 1e-9]


def path_length(path: Sequence[Point]) -> float:
    return sum(math.dist(*segment) for segment in pairwise(path))


def runs(path: Sequence[Point]) -> list[list[Point]]:
    """The path cut at its corners. An arc is one run."""
    points = without_repeats(path)
    found = [points[:2]]
    for index in range(2, len(points)):
        if _is_smooth(*points[index - 2 : index + 1]):
            found[-1].append(points[index])
        else:
            found.append(points[index - 1 : index + 1])
    return found


def walk(path: Sequence[Point], distance: float) -> tuple[Point, Point]:
    """The place that far along the path, and the unit vector in which the path runs there."""
    for start, end in pairwise(path):
        if 0 < (length := math.dist(start, end)) >= distance:
            heading = (end[0] - start[0]) / length, (end[1] - start[1]) / length
            return toward(start, end, distance), heading
        distance -= length
    return path[-1], (1.0, 0.0)


def rounded(path: Sequence[Point], radius: float, *, keep: float = 0.0) -> list[Point]:
    """The path with its corners rounded off. Its last `keep` points of length stay straight."""
    points = without_repeats(path)
    if len(points) < 3:
        return list(path)
    result = [points[0]]
    for index, corner in enumerate(points[1:-1], 1):
        before, after = points[index - 1], points[index + 1]
        if _is_smooth(before, corner, after):
            result.append(corner)
            continue
        onward = math.dist(corner, after)
        room = max(0.0, onward - keep) if index == len(points) - 2 else onward / 2
        cut = min(radius, math.dist(before, corner) / 2, room)
        result += _curve(toward(corner, before, cut), corner, toward(corner, after, cut))
    return without_repeats([*result, points[-1]])


def arrowhead(path: Sequence[Point], length: float) -> tuple[list[Point], list[Point]]:
    """The path cut back so that it does not blunt the point, and the head as a triangle."""
    points = without_repeats(path)
    if len(points) < 2:
        return list(path), [path[-1]] * 3
    # On an arc, the head covers several short segments.
    while (
        len(points) > 2 and math.dist(points[-2], points[-1]) < length and _is_smooth(*points[-3:])
    ):
        del points[-2]
    before, tip = points[-2:]
    x, y = toward(tip, before, length)
    dx, dy = (tip[1] - y) * ARROW_SPREAD, (x - tip[0]) * ARROW_SPREAD
    end = toward(tip, before, min(0.8 * length, math.dist(tip, before)))
    return [*points[:-1], end], [tip, (x + dx, y + dy), (x - dx, y - dy)]


def plain_shapes(scene: Scene) -> Iterator[Shape]:
    """What a fixed picture shows, with arrowheads as polygons."""
    for shape in scene.shapes:
        if isinstance(shape, Lines) and shape.arrow:
            parts = [arrowhead(path, shape.arrow) for path in shape.paths]
            yield replace(shape, paths=[shaft for shaft, _ in parts], arrow=0.0)
            yield Areas([head for _, head in parts], fill=shape.color)
        elif isinstance(shape, Dots) and shape.form:
            corners = [(u * shape.radius, v * shape.radius) for u, v in shape.form]
            polygons = [[(x + u, y + v) for u, v in corners] for x, y in shape.centers]
            yield Areas(polygons, shape.fill, shape.outline, shape.width)
        elif not getattr(shape, "detail", False):
            yield shape


def _is_smooth(before: Point, corner: Point, after: Point) -> bool:
    """Whether the path only bends there, as an arc does, and has no corner."""
    coming = math.atan2(corner[1] - before[1], corner[0] - before[0])
    going = math.atan2(after[1] - corner[1], after[0] - corner[0])
    return math.cos(going - coming) > _COS_OF_BEND


def _curve(start: Point, control: Point, end: Point) -> Iterator[Point]:
    for t in _CORNER_STEPS:
        a, b, c = (1 - t) ** 2, 2 * t * (1 - t), t**2
        yield a * start[0] + b * control[0] + c * end[0], a * start[1] + b * control[1] + c * end[1]
