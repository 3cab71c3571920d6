"""The way of each reticulation edge on the page."""

from collections.abc import Sequence

import numpy as np

from ...model.geometry.trees import ReticulateDrawing
from ..frame import NUDGE, Frame
from ..paths import rounded
from ..scene import Point
from .edge_looks import EdgeLook
from .spread import Spread
from .stretch import sideways_lines

_CORNER_RADIUS = 3.0
_LEEWAY_SHARE = 0.45  # Of the way to the next line, which may move this way too.
_SQUARE_SHARE = 0.4  # Of its opening. A turn that wide looks better square than wider and slanted.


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
    drawing: ReticulateDrawing,
    frame: Frame,
    across: Spread,
    openings: Sequence[float],
    *,
    slides: bool,
) -> list[list[Point]]:
    """Each edge's corners on the page, from donor to recipient.

    A tight turn is opened by slanting its sides. With `slides`, its ends first move apart on their
    branches, each by a nudge at most, and that is mostly enough.
    """
    places = list(zip(across.nodes.tolist(), frame.along(drawing.time).tolist(), strict=True))
    lines, count, tree = sideways_lines(drawing, across), len(drawing.lane), drawing.tree
    along = frame.along(lines.time)

    def leeway(line: int, way: int) -> float:
        """How far a segment can move without passing anything, and so changing the crossings."""
        beside = (lines.low <= lines.high[line]) & (lines.high >= lines.low[line])
        ahead = (along[beside] - along[line]) * way
        free = _LEEWAY_SHARE * float(ahead[ahead > 0].min(initial=np.inf))
        return min(free, frame.length - float(along[line])) if way > 0 else free  # Names follow.

    def slide(node: int, way: int) -> float:
        """How far an end may slide. Its branch has to run straight on, without a fork."""
        if not slides or tree.child_count[node] != 1:
            return 0.0
        neighbour = node + 1 if way > 0 else int(tree.parent_or_self[node])
        if way > 0 and places[neighbour][0] != places[node][0]:
            return 0.0
        return min(NUDGE, _LEEWAY_SHARE * abs(places[neighbour][1] - places[node][1]))

    paths = []
    edges = zip(drawing.source, across.lanes.tolist(), drawing.target, openings, strict=True)
    for edge, (u, lane, v, opening) in enumerate(edges):
        (here, start), (there, end) = places[u], places[v]
        corners = route(places[u], lane, places[v], opening)
        if corners[1][1] != start or corners[-2][1] != end:
            way = 1 if end >= start else -1
            most = leeway(lines.bars + edge, -way), leeway(lines.bars + count + edge, way)
            # An end has a dot or a head, and so stays further from its neighbours than a corner.
            spare = [max(each - _LEEWAY_SHARE * opening, 0.0) for each in most]
            limits = min(spare[0], slide(u, -way)), min(spare[1], slide(v, way))
            back, on = _shared(opening - abs(end - start), limits)
            start, end = start - way * back, end + way * on
            is_open = slides and abs(end - start) >= _SQUARE_SHARE * opening
            most = (0.0, 0.0) if is_open else (most[0] - back, most[1] - on)
            corners = route((here, start), lane, (there, end), opening, most)
        paths.append(frame.path(corners))
    return paths


def _shared(total: float, limits: tuple[float, float]) -> tuple[float, float]:
    """Two parts of the total, as nearly equal as their limits allow.

    >>> _shared(4.0, (1.0, 3.5)), _shared(4.0, (1.0, 2.0))
    ((1.0, 3.0), (1.0, 2.0))
    """
    first, second = limits
    return min(first, max(total / 2, total - second)), min(second, max(total / 2, total - first))


def smoothed(paths: Sequence[Sequence[Point]], looks: Sequence[EdgeLook]) -> list[list[Point]]:
    """Round corners tell an edge from the tree's square ones, even in black and white."""
    return [
        rounded(path, _CORNER_RADIUS * look.weight, keep=look.arrow)
        for path, look in zip(paths, looks, strict=True)
    ]
