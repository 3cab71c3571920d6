"""The way of each reticulation edge on the page."""

from collections.abc import Sequence

import numpy as np

from ...model.geometry.trees import ReticulateDrawing
from ..frame import Frame
from ..paths import rounded
from ..scene import Point
from .edge_looks import EdgeLook
from .spread import Spread
from .stretch import sideways_lines

_CORNER_RADIUS = 3.0
_SLANT_SHARE = 0.45  # Of the way to the next line, which may slant this way too.


def route(
    source: Point, lane: float, target: Point, opening: float, most: Point = (np.inf, np.inf)
) -> list[Point]:
    """An edge's corners as (across, along). A turn too tight to see is opened to `opening`.

    For that, the first corner and the second move by no more than `most`.
    """
    (here, start), (there, end) = source, target
    turns_back = (lane - here) * (lane - there) > 0
    if not turns_back and start == end:
        return [source, target]
    shortfall = opening - abs(end - start)
    if not turns_back or shortfall <= 0:
        return [source, (lane, start), (lane, end), target]
    # The shorter side gives way more, as a long slanted line looks like a mistake.
    share = (lane - there) ** 2 / ((lane - here) ** 2 + (lane - there) ** 2)
    back, on = min(shortfall * share, most[0]), min(shortfall * (1 - share), most[1])
    way = 1 if end >= start else -1
    return [source, (lane, start - way * back), (lane, end + way * on), target]


def edge_paths(
    drawing: ReticulateDrawing, frame: Frame, across: Spread, openings: Sequence[float]
) -> list[list[Point]]:
    """Each edge's corners on the page, from donor to recipient."""
    places = list(zip(across.nodes.tolist(), frame.along(drawing.time).tolist(), strict=True))
    lines, count = sideways_lines(drawing, across), len(drawing.lane)
    along = frame.along(lines.time)

    def leeway(line: int, way: int) -> float:
        """How far a segment can slant without passing anything, and so changing the crossings."""
        beside = (lines.low <= lines.high[line]) & (lines.high >= lines.low[line])
        ahead = (along[beside] - along[line]) * way
        free = _SLANT_SHARE * float(ahead[ahead > 0].min(initial=np.inf))
        return min(free, frame.length - float(along[line])) if way > 0 else free  # Names follow.

    paths = []
    edges = zip(drawing.source, across.lanes.tolist(), drawing.target, openings, strict=True)
    for edge, (u, lane, v, opening) in enumerate(edges):
        corners = route(places[u], lane, places[v], opening)
        if corners[1][1] != places[u][1] or corners[-2][1] != places[v][1]:
            way = 1 if places[v][1] >= places[u][1] else -1
            most = leeway(lines.bars + edge, -way), leeway(lines.bars + count + edge, way)
            corners = route(places[u], lane, places[v], opening, most)
        paths.append(frame.path(corners))
    return paths


def smoothed(paths: Sequence[Sequence[Point]], looks: Sequence[EdgeLook]) -> list[list[Point]]:
    """Round corners tell an edge from the tree's square ones, even in black and white."""
    return [
        rounded(path, _CORNER_RADIUS * look.weight, keep=look.arrow)
        for path, look in zip(paths, looks, strict=True)
    ]
