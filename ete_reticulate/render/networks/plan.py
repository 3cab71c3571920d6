"""The sizes of a network's figure: its rows, its tracks and the weight of its lines."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...model.arrays import floats
from ...model.geometry.trees import ReticulateDrawing
from ..appearance import SMALLEST_TEXT, Appearance
from ..branches import BRANCH_LABEL_SIZE, branch_starts, labelled_branches
from ..frame import Frame, size_for
from ..groups import where
from ..names import drawn_names
from ..placement import Box
from ..sizing import NAME_SHARE, Room, room_for
from ..text import LINE_HEIGHT, text_width
from .edge_looks import WIDEST_HEAD
from .spread import Clearance, Spread, edge_clearances, spread, with_clearances
from .timing import MOST_NODES_MOVED, TimePlan, natural_length

_MOST_NAMED_TIPS = 500
_UNNAMED_BREADTH = 700.0
# A row holds a leaf, and a track holds a lane. Both get narrower as there are more of them.
_ROW_BY_TIPS: dict[float, float] = {4: 30, 10: 22, 25: 16, 60: 11, 150: 8}
_TRACK_BY_EDGES: dict[float, float] = {2: 14, 8: 11, 25: 8, 80: 5.5, 300: 4}
_WEIGHT_BY_ROW: dict[float, float] = {0.5: 0.25, 4: 0.55, 8: 0.8, 14: 1}
_WEIGHT_BY_TRACK: dict[float, float] = {0: 0.25, 7.2: 1}
_LEAST_WEIGHT_BY_EDGES: dict[float, float] = {20: 0.6, 100: 0.42, 400: 0.25}
_WEIGHT_BY_LENGTH_PER_EDGE: dict[float, float] = {0.5: 0.25, 2: 0.4, 5: 0.75, 8: 1}
# On a small page, tracks give way to names in these steps, but stay wide enough to be told apart.
_TRACK_SHARES, _NARROWEST_TRACK = (1.0, 0.8, 0.6, 0.45, 0.3, 0.2, 0.14, 0.1, 0.07, 0.05), 0.8
_WIDEST_TRACK = 22.0
# For lines of the usual weight: the room beside a lane, and the least that an arrowhead fits in.
_LANE_CLEARANCE, _HEAD_CLEARANCE = 7.0, 6.2
_LEAST_WIDENING = 0.3  # Nearer to a circle's centre, lanes are left crowded.
_BESIDE_LABEL, _BESIDE_NAME = 7.0, 4.0  # What text needs across time, besides its own size.
# In the size of a label: the narrowest row that is widened, and the shortest straight arrow.
_LEAST_WIDENED_ROW, _LABELLED_ARROW = 0.7, 3.4
_NEIGHBOURS_WITHIN = 6.5  # Lines that are closer than this do not come to run side by side.
_NAME_LINE = 1.05 * LINE_HEIGHT  # The narrowest row for a name, in font sizes.
LEAST_NAMED_ROW = 1.0
_LEAST_SHRUNK = 6.0  # Names shrink to this size before text among the lines has to move away.
_MOST_CLEARED = 20_000_000  # Edges times nodes.


@dataclass(frozen=True)
class NetworkPlan:
    frame: Frame
    across: Spread
    named: bool
    """The tips have their names beside them, where those have room."""
    row: float
    weight: float
    """How thick lines are, where 1 is usual."""
    edge_weight: float
    """Edges are what the figure is about, so a few stay bold among hair-thin branches."""
    name_size: float
    room: Room
    reserved: Sequence[Box] = ()
    """Parts of the page that someone else draws on, such as ETE's faces."""


def plan_network(
    drawing: ReticulateDrawing, appearance: Appearance, room: Room | None = None
) -> NetworkPlan:
    plan, track, timing = _plan_across(drawing, appearance, room or room_for(appearance))
    return _with_frame(plan, timing.frame(plan.frame, track, _bulk(plan, appearance)))


def plan_with_levels(
    drawing: ReticulateDrawing, appearance: Appearance, room: Room
) -> tuple[ReticulateDrawing, NetworkPlan]:
    """The drawing and its plan. A cladogram with text among its lines gets levels to suit that."""
    has_text = drawing.style == "free" or appearance.get("branch_label")
    if drawing.scale != "cladogram" or not has_text or len(drawing.tree) > MOST_NODES_MOVED:
        return drawing, plan_network(drawing, appearance, room)
    while True:
        plan, _, timing = _plan_across(drawing, appearance, room)
        levels, length = timing.levels(_NEIGHBOURS_WITHIN * plan.weight), plan.frame.length
        may_shrink = room.fixes_length and not room.keeps_font_size
        if not may_shrink or room.font_size <= _LEAST_SHRUNK or levels.least_length <= length:
            break
        room = replace(room, font_size=max(room.font_size - 1, _LEAST_SHRUNK))
    places = levels.places(length if room.fixes_length else np.inf)
    end = float(places.max())
    length = length if room.fixes_length else max(length, end)
    frame = replace(plan.frame, start=0.0, end=end, length=length)
    return replace(drawing, time=places), _with_frame(plan, frame)


def _bulk(plan: NetworkPlan, appearance: Appearance) -> float:
    """The size of the largest arrowhead, where 1 is usual."""
    return plan.edge_weight * (WIDEST_HEAD if appearance.get("edge_width") else 1.0)


def _with_frame(plan: NetworkPlan, frame: Frame) -> NetworkPlan:
    """A circle that needs more time grows outward, and keeps its hole."""
    has_grown = frame.is_circular and frame.length > plan.frame.length
    return replace(plan, frame=replace(frame, inner_radius=plan.frame.hole) if has_grown else frame)


def _plan_across(
    drawing: ReticulateDrawing, appearance: Appearance, room: Room
) -> tuple[NetworkPlan, float, TimePlan]:
    plan, track = plan_rows(drawing, appearance, room)
    if (len(drawing.lane) or len(drawing.tree)) * len(drawing.tree) <= _MOST_CLEARED:
        gap = max(
            min(track, _LANE_CLEARANCE * plan.weight), _HEAD_CLEARANCE * _bulk(plan, appearance)
        )
        wishes = edge_clearances(drawing, plan.across, gap)
        if len(drawing.tree) <= MOST_NODES_MOVED:
            wishes += _text_clearances(drawing, appearance, plan)
        plan = _with_clearances(drawing, plan, wishes)
    name_size = plan.name_size if plan.named else 0.0
    return plan, track, TimePlan(drawing, appearance, plan.across, room, name_size)


def plan_rows(
    drawing: ReticulateDrawing, appearance: Appearance, room: Room
) -> tuple[NetworkPlan, float]:
    """The plan with time still even, and the breadth of a track."""
    tips = int(drawing.is_leaf.sum())
    named = appearance.get("labels")
    if named is None:
        named = (tips <= _MOST_NAMED_TIPS or room.sized) and not room.is_nameless
    row, track = size_for(tips, _ROW_BY_TIPS), size_for(len(drawing.lane), _TRACK_BY_EDGES)
    if named and room.keeps_font_size:
        row = max(row * min(room.zoom, 1.0), room.font_size / NAME_SHARE)
    across = spread(drawing, row, track)
    natural = across.breadth if named else min(across.breadth, _UNNAMED_BREADTH)
    breadth, length = room.body(natural, natural_length(drawing, natural))
    if breadth != across.breadth and across.breadth:
        row, track, across = _fitted(drawing, row, track, breadth, room if named else None)
    weight = min(size_for(row, _WEIGHT_BY_ROW), size_for(track, _WEIGHT_BY_TRACK))
    if room.fixes_length and (edges := len(drawing.lane)):
        weight = min(weight, size_for(length / edges, _WEIGHT_BY_LENGTH_PER_EDGE))
    edge_weight = max(weight, size_for(len(drawing.lane), _LEAST_WEIGHT_BY_EDGES))
    widest = 0.0
    if named and room.sized and row > LEAST_NAMED_ROW:
        names = drawn_names(drawing, appearance)
        widest = max(text_width(names[leaf], 1.0) for leaf in where(drawing.is_leaf))
    start, end = float(drawing.time.min()), float(drawing.time.max())
    frame = Frame(room.orientation, start, end, length, span=across.range)
    name_size = room.name_size(row, widest)
    return NetworkPlan(frame, across, named, row, weight, edge_weight, name_size, room), track


def _fitted(
    drawing: ReticulateDrawing, row: float, track: float, breadth: float, names: Room | None
) -> tuple[float, float, Spread]:
    """A row, a track and the spread that fill the breadth. `names` is their room, if any."""
    choices = []
    for share in _TRACK_SHARES if names and len(drawing.lane) else _TRACK_SHARES[:1]:
        across = spread(drawing, row, track * share)
        factor = breadth / across.breadth
        choices.append((row * factor, track * share * factor, across.scaled(factor)))
    if names is None:
        return choices[0]
    least_size = names.font_size if names.keeps_font_size else SMALLEST_TEXT
    for least_row, least_track in (
        (names.font_size / NAME_SHARE, track / 2),
        (least_size * _NAME_LINE, _NARROWEST_TRACK),
    ):
        for choice in choices:
            if choice[0] >= least_row and least_track <= choice[1] <= _WIDEST_TRACK:
                return choice
    return choices[0]


def _text_clearances(
    drawing: ReticulateDrawing, appearance: Appearance, plan: NetworkPlan
) -> list[Clearance]:
    """Room for the labels of stems and short arrows, and for a name that lines pass."""
    time, across, room = drawing.time.tolist(), plan.across.nodes.tolist(), plan.room
    size, starts = room.text(BRANCH_LABEL_SIZE), drawing.time[branch_starts(drawing)].tolist()
    wishes = []
    # In rows that are far too narrow, room for a few labels would only distort the rest.
    if not room.fixes_breadth or plan.row >= _LEAST_WIDENED_ROW * size:
        for node, text in labelled_branches(drawing, appearance).items():
            side, depth = (1, text_width(text, size)) if room.is_upright else (-1, size)
            points = depth + _BESIDE_LABEL
            # What only meets the stem at one end, as its children do, is not beside it.
            start, end = (
                math.nextafter(starts[node], math.inf),
                math.nextafter(time[node], -math.inf),
            )
            wishes.append(Clearance(across[node], side, start, end, points))
    if drawing.style == "free" and not room.fixes_breadth and not room.is_upright:
        ends = zip(drawing.source.tolist(), drawing.target.tolist(), strict=True)
        for (u, v), edge in zip(ends, drawing.network.edges, strict=True):
            points, way = _LABELLED_ARROW * size, across[u] - across[v]
            if edge.gamma is not None and time[u] == time[v] and abs(way) < points:
                wishes.append(Clearance(across[v], int(np.sign(way)), time[v], time[v], points))
    if plan.named and drawing.style == "free" and drawing.scale == "cladogram":
        points, end = plan.name_size / 2 + _BESIDE_NAME, max(time)
        for leaf in where(drawing.is_leaf & (drawing.time < end)):
            wishes += [Clearance(across[leaf], side, time[leaf], end, points) for side in (-1, 1)]
    return wishes


def _with_clearances(
    drawing: ReticulateDrawing, plan: NetworkPlan, wishes: Sequence[Clearance]
) -> NetworkPlan:
    if not wishes:
        return plan
    frame = plan.frame
    starts = frame.along(floats([wish.start for wish in wishes])).tolist()
    wishes = [
        wish._replace(points=wish.points / max(frame.widening(start), _LEAST_WIDENING))
        for wish, start in zip(wishes, starts, strict=True)
    ]
    fixed = plan.room.fixes_breadth or not plan.named
    across = with_clearances(drawing, plan.across, wishes, fixed=fixed)
    if fixed and plan.named:
        # Names come first: the rows must still hold them.
        before, after = (np.diff(np.sort(a.nodes[drawing.is_leaf])) for a in (plan.across, across))
        line = _NAME_LINE * plan.name_size
        tight = (after < np.minimum(before, line)) & (before >= LINE_HEIGHT * plan.name_size)
        share = float(
            (np.maximum(before - line, 0)[tight] / (before - after)[tight]).min(initial=1.0)
        )
        across = Spread(
            plan.across.nodes + share * (across.nodes - plan.across.nodes),
            plan.across.lanes + share * (across.lanes - plan.across.lanes),
        )
    return replace(plan, across=across, frame=replace(frame, span=across.range))
