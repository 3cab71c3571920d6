"""The sizes of a network's figure: its rows, its tracks and the weight of its lines."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...model.geometry.trees import ReticulateDrawing
from ..appearance import SMALLEST_TEXT, Appearance
from ..frame import Frame, size_for
from ..groups import where
from ..names import drawn_names
from ..placement import Box
from ..sizing import NAME_SHARE, Room, room_for
from ..text import LINE_HEIGHT, text_width
from .spread import Spread, spread, with_clear_lanes
from .timing import TimePlan, natural_length

_MOST_NAMED_TIPS = 500
_UNNAMED_BREADTH = 700.0
# A row holds a leaf, and a track holds a lane. Both get narrower as there are more of them.
_ROW_BY_TIPS: dict[float, float] = {4: 30, 10: 22, 25: 16, 60: 11, 150: 8}
_TRACK_BY_EDGES: dict[float, float] = {2: 14, 8: 11, 25: 8, 80: 5.5, 300: 4}
_WEIGHT_BY_ROW: dict[float, float] = {0.5: 0.2, 4: 0.55, 8: 0.8, 14: 1}
_WEIGHT_BY_TRACK: dict[float, float] = {0: 0.2, 7.2: 1}
# On a small page, tracks give way to names in these steps, but stay wide enough to be told apart.
_TRACK_SHARES, _NARROWEST_TRACK = (1.0, 0.8, 0.6, 0.45, 0.3, 0.2), 1.8
_WIDEST_TRACK = 22.0
_LANE_CLEARANCE = 7.0  # For lines of the usual weight. An arrowhead fits in it.
_LEAST_WIDENING = 0.3  # Nearer to a circle's centre, lanes are left crowded.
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
    name_size: float
    room: Room
    reserved: Sequence[Box] = ()
    """Parts of the page that someone else draws on, such as ETE's faces."""


def plan_network(
    drawing: ReticulateDrawing, appearance: Appearance, room: Room | None = None
) -> NetworkPlan:
    plan, track = plan_rows(drawing, appearance, room or room_for(appearance))
    if 0 < len(drawing.lane) * len(drawing.tree) <= _MOST_CLEARED:
        plan = _with_clear_lanes(drawing, plan, min(track, _LANE_CLEARANCE * plan.weight))
    name_size = plan.name_size if plan.named else 0.0
    timing = TimePlan(drawing, appearance, plan.across, plan.room, name_size)
    return replace(plan, frame=timing.frame(plan.frame, track, plan.weight))


def plan_rows(
    drawing: ReticulateDrawing, appearance: Appearance, room: Room
) -> tuple[NetworkPlan, float]:
    """The plan with time still even, and the breadth of a track."""
    tips = int(drawing.is_leaf.sum())
    named = appearance.get("labels")
    named = tips <= _MOST_NAMED_TIPS or room.sized if named is None else named
    row, track = size_for(tips, _ROW_BY_TIPS), size_for(len(drawing.lane), _TRACK_BY_EDGES)
    if named and room.keeps_font_size:
        row = max(row * min(room.zoom, 1.0), room.font_size / NAME_SHARE)
    across = spread(drawing, row, track)
    natural = across.breadth if named else min(across.breadth, _UNNAMED_BREADTH)
    breadth, length = room.body(natural, natural_length(drawing, natural))
    if breadth != across.breadth and across.breadth:
        row, track, across = _fitted(drawing, row, track, breadth, room if named else None)
    weight = min(size_for(row, _WEIGHT_BY_ROW), size_for(track, _WEIGHT_BY_TRACK))
    widest = 0.0
    if named and room.sized and row > 1:
        names = drawn_names(drawing, appearance)
        widest = max(text_width(names[leaf], 1.0) for leaf in where(drawing.is_leaf))
    start, end = float(drawing.time.min()), float(drawing.time.max())
    frame = Frame(room.orientation, start, end, length, span=across.range)
    return NetworkPlan(frame, across, named, row, weight, room.name_size(row, widest), room), track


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
        (least_size * LINE_HEIGHT * 1.05, _NARROWEST_TRACK),
    ):
        for choice in choices:
            if choice[0] >= least_row and least_track <= choice[1] <= _WIDEST_TRACK:
                return choice
    return choices[0]


def _with_clear_lanes(drawing: ReticulateDrawing, plan: NetworkPlan, gap: float) -> NetworkPlan:
    frame = plan.frame
    starts = frame.along(np.minimum(drawing.time[drawing.source], drawing.time[drawing.target]))
    widening = np.maximum([frame.widening(start) for start in starts.tolist()], _LEAST_WIDENING)
    fixed = plan.room.fixes_breadth or not plan.named
    across = with_clear_lanes(drawing, plan.across, gap / widening, fixed=fixed)
    if fixed and plan.named:
        # Names come first: the rows must still hold them.
        before, after = (np.diff(np.sort(a.nodes[drawing.is_leaf])) for a in (plan.across, across))
        line = LINE_HEIGHT * plan.name_size * 1.04
        tight = (after < line) & (before >= line)
        share = float(((before - line)[tight] / (before - after)[tight]).min(initial=1.0))
        across = Spread(
            plan.across.nodes + share * (across.nodes - plan.across.nodes),
            plan.across.lanes + share * (across.lanes - plan.across.lanes),
        )
    return replace(plan, across=across, frame=replace(frame, span=across.range))
