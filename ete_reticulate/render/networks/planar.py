"""The figure of a drawing with no crossing: the network figure, with the drawing's own routes."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...model.arrays import floats
from ...model.geometry.planar import PlanarDrawing
from ...model.geometry.trees import ReticulateDrawing, Score
from ..appearance import Appearance
from ..frame import Frame
from ..page import Sketch, fit_page
from ..scene import Point, Scene
from ..sizing import Room
from ..wedges import is_very_large
from .figure import network_sketch
from .plan import NetworkPlan, plan_rows
from .spread import Spread
from .timing import TimePlan

_LANE_CLEARANCE = 3.0  # A lane may pass half a row from an enclosed leaf's name.
_LEAST_STEP, _MOST_LENGTH = 16.0, 900.0


def planar_scene(drawing: PlanarDrawing, appearance: Appearance) -> Scene:
    view, slants = _as_reticulate(drawing), _slants(drawing)

    def draw(room: Room) -> Sketch:
        plan, unit = _plan(drawing, view, appearance, room)
        paths = _paths(drawing, slants, plan.frame, unit)
        return network_sketch(view, appearance, plan, lambda _: paths, folds=is_very_large(view))

    return fit_page(draw, appearance)


def _plan(
    drawing: PlanarDrawing, view: ReticulateDrawing, appearance: Appearance, room: Room
) -> tuple[NetworkPlan, float]:
    """The plan, and the points that it has for one unit of x. Levels lie at even steps."""
    plan, _ = plan_rows(view, appearance, room)
    unit = plan.across.breadth / (float(np.ptp(np.append(view.position, view.lane))) or 1.0)
    if not room.fixes_breadth:
        encloses_names = plan.named and drawing.kind in ("upward", "planar")
        unit = max(unit, plan.row + _LANE_CLEARANCE * encloses_names)
    across = Spread(view.position, view.lane).scaled(unit)
    name_size = min(plan.name_size, room.name_size(unit))
    turns = [y for route in drawing.reticulation_routes for _, y in route]
    levels = np.unique(np.rint(np.append(drawing.y, turns)))
    even = replace(plan.frame, span=across.range)
    if not room.fixes_length:
        even = replace(
            even, length=max(even.length, min(_LEAST_STEP * (len(levels) - 1), _MOST_LENGTH))
        )
    timing = TimePlan(view, appearance, across, room, name_size * plan.named)

    def with_text(base: Frame) -> Frame:
        places = np.linspace(0, base.length, len(levels))
        return timing.with_room_for_text(replace(base, stretch=(levels, places)))

    frame = timing.fitted(with_text, even)
    return replace(plan, frame=frame, across=across, name_size=name_size), unit


def _paths(
    drawing: PlanarDrawing, slanted: Sequence[tuple[bool, bool]], frame: Frame, unit: float
) -> list[list[Point]]:
    assert frame.stretch is not None
    step = float(np.diff(frame.stretch[1]).min(initial=frame.length))
    paths = []
    for route, slants in zip(drawing.reticulation_routes, slanted, strict=True):
        x, y = floats(route).T
        along = frame.along(np.rint(y))
        for bend, slants_here in zip((1, -2), slants, strict=True):
            along[bend] += slants_here * (y[bend] - np.rint(y[bend])) * step
        paths.append(frame.path(list(zip((x * unit).tolist(), along.tolist(), strict=True))))
    return paths


class _Side:
    """How far the edges at a node reach sideways, on one side of it."""

    def __init__(self) -> None:
        self.nearest_branch = math.inf
        self.farthest_below = 0.0
        self.farthest_above = 0.0

    def add(self, reach: float, is_below: bool, is_branch: bool) -> None:
        if is_branch and reach:
            self.nearest_branch = min(self.nearest_branch, reach)
        if is_below:
            self.farthest_below = max(self.farthest_below, reach)
        else:
            self.farthest_above = max(self.farthest_above, reach)

    def keeps_slant(self, reach: float, is_below: bool) -> bool:
        """A stretch is made square unless it would lie on another. None can slant past a branch."""
        if is_below:
            return 0 < reach < min(self.nearest_branch, self.farthest_below)
        return reach > 0 and (self.farthest_below > 0 or reach < self.farthest_above)


def _slants(drawing: PlanarDrawing) -> list[tuple[bool, bool]]:
    """For each reticulation edge, whether its first and its last stretch keep their slant."""
    tails, heads = (ends.tolist() for ends in drawing.network.arcs())
    sides: dict[tuple[int, bool], _Side] = defaultdict(_Side)
    ends = []
    for arc, (tail, head, route) in enumerate(zip(tails, heads, drawing.routes, strict=True)):
        is_branch = arc < len(drawing.network) - 1
        for node, (x, y), (lane, level) in (
            (tail, route[0], route[1]),
            (head, route[-1], route[-2]),
        ):
            side = sides[node, lane > x]
            side.add(abs(lane - x), level > y, is_branch)
            ends += [] if is_branch else [(side, abs(lane - x), level > y)]
    slants = [side.keeps_slant(reach, is_below) for side, reach, is_below in ends]
    return list(zip(slants[::2], slants[1::2], strict=True))


def _as_reticulate(drawing: PlanarDrawing) -> ReticulateDrawing:
    network = drawing.network
    return ReticulateDrawing(
        style="planar",
        network=network,
        tree=network.tree,
        node=np.arange(len(network)),
        position=drawing.x,
        time=drawing.y,
        scale="cladogram",
        score=Score(0, 0, 0),
        source=network.edge_sources,
        target=network.edge_targets,
        lane=floats([route[1][0] for route in drawing.reticulation_routes]),
    )
