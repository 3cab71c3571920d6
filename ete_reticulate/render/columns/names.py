"""The names in a column figure. A case that infected others is named wherever there is room."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...model.arrays import BoolArray
from ...model.errors import counted
from ...model.forest import Forest
from ...model.geometry.columns import ColumnDrawing
from ..appearance import SMALLEST_TEXT, Appearance
from ..groups import where
from ..names import shown_names
from ..paths import toward
from ..placement import Obstacles, box_around
from ..scene import Dots, Lines, Point, Shape, Text
from ..sizing import NAME_SHARE
from ..text import shortened, text_width
from ..tip_labels import detail_names, tip_labels
from .marks import dot_radius
from .plan import ColumnPlan
from .ranks import in_two_ranks

_INNER_SIZE, _SMALLER = 7.0, 0.8  # A name that has no room is tried once more, smaller.
_GAP = 1.5  # From a dot to its name.
_LEADER_COLOR, _LEADER_WIDTH = "#666666", 0.35
# Where a name with a leader may start, in font sizes from its case. The nearest places come first.
_FAR_SPOTS = sorted(
    (
        (way * aside / 4, ahead)
        for way in (-1, 1)
        for aside in range(3, 22)
        for ahead in (0.5, 1, 2, 3.5, 5)
    ),
    key=lambda spot: math.hypot(*spot),
)
_MOST_FAILURES = 12  # After so many names found no room, the slow search for far places ends.


def name_shapes(
    plan: ColumnPlan, appearance: Appearance, drawn: Sequence[Shape], obstacles: Obstacles
) -> list[Shape]:
    """The names that have room, and the others as details. What is drawn becomes an obstacle."""
    drawing, frame, across = plan.drawing, plan.frame, plan.strips.across
    shapes: list[Shape] = []
    hidden = ~drawing.is_helper
    size = name_size(plan)
    if plan.named:
        names = shown_names(drawing.network, appearance)
        ends = _cut_at_transmissions(drawing) if drawing.network.inner_cases else drawing
        widest = max((text_width(names[leaf], 1.0) for leaf in where(ends.is_leaf)), default=0.0)
        size = plan.room.name_size(plan.row, widest)
        obstacles.add_shapes(shape for shape in drawn if not isinstance(shape, Dots))
        italic = bool(appearance.get("italic"))
        if ranked := in_two_ranks(plan, where(ends.is_leaf), names, size, italic=italic):
            obstacles.add_shapes(ranked)
        shapes += ranked or tip_labels(
            ends, frame, across, size, obstacles, appearance, longest=plan.room.longest
        )
        obstacles.add_shapes(shape for shape in drawn if isinstance(shape, Dots))
        shapes = _with_infectors(
            plan, names, shapes, min(size, plan.room.text(_INNER_SIZE)), obstacles
        )
        hidden[[s.subject for s in shapes if isinstance(s, Text) and s.subject is not None]] = False
    if plan.folds:
        return shapes
    return [*shapes, *detail_names(drawing, frame, across, hidden, size, appearance)]


def name_size(plan: ColumnPlan) -> float:
    """The size that suits the rows, however small."""
    return min(plan.room.font_size, NAME_SHARE * plan.row)


def name_remarks(plan: ColumnPlan, appearance: Appearance, shapes: Sequence[Shape]) -> list[str]:
    """Own up to the infectors without a name, unless the user asked for no names."""
    lacking = _is_infector(plan.drawing)
    if appearance.get("labels") is False or not lacking.any():
        return []
    texts = (shape for shape in shapes if isinstance(shape, Text) and not shape.detail)
    lacking[[text.subject for text in texts if text.subject is not None]] = False
    names = shown_names(plan.drawing.network, appearance)
    count = sum(bool(names[node]) for node in where(lacking))
    return [f"No room to name {counted(count, 'infector')}."] * bool(count)


def _is_infector(drawing: ColumnDrawing) -> BoolArray:
    return drawing.is_case & ~drawing.tree.is_tip


def _cut_at_transmissions(drawing: ColumnDrawing) -> ColumnDrawing:
    """A case that infected nobody in its own strip ends a row, and is named like a tip."""
    tree = Forest(np.where(drawing.is_recipient, -1, drawing.tree.parent))
    return replace(drawing, network=replace(drawing.network, tree=tree))


def _with_infectors(
    plan: ColumnPlan, names: Sequence[str], tips: list[Shape], size: float, obstacles: Obstacles
) -> list[Shape]:
    """The tips' names, and those of the infectors that they lack. Who infected most goes first."""
    drawing = plan.drawing
    shown = {text.subject for text in tips if isinstance(text, Text) and not text.detail}
    nodes = [node for node in where(_is_infector(drawing)) if names[node] and node not in shown]
    if not nodes:
        return tips
    nodes.sort(key=lambda node: -drawing.tree.child_count[node])
    italic = any(text.italic for text in tips if isinstance(text, Text))
    namer, found = _InfectorNamer(plan, obstacles, tips), dict[int | None, list[Shape]]()
    for tried, node in enumerate(nodes):
        for points in dict.fromkeys((size, min(size, max(_SMALLER * size, SMALLEST_TEXT)))):
            name = shortened(names[node], points, plan.room.longest)
            text = Text(name, (0, 0), points, subject=node, italic=italic, noun="name")
            shapes = namer.beside(node, text)
            if not shapes and tried - len(found) < _MOST_FAILURES:
                shapes = namer.with_leader(node, text)
            if shapes:
                found[node] = shapes
                break
    kept = [shape for shape in tips if not (isinstance(shape, Text) and shape.subject in found)]
    return kept + [shape for shapes in found.values() for shape in shapes]


class _InfectorNamer:
    def __init__(self, plan: ColumnPlan, obstacles: Obstacles, tips: Sequence[Shape]) -> None:
        self._plan, self._obstacles, self._radius = plan, obstacles, dot_radius(plan)
        # A leader may cross a line, but no name and no case.
        self._solid = Obstacles(plan.reserved)
        self._solid.add_shapes(shape for shape in tips if isinstance(shape, Text))
        for case in where(plan.drawing.is_case):
            self._solid.add_box(box_around([plan.place(case)], self._radius), case)

    def beside(self, node: int, text: Text) -> list[Shape]:
        """The name right next to its case, where it is not as near to another."""
        reach, beside = self._radius + _GAP, text.size / 2 + _GAP
        for aside in (0.0, -beside, beside):
            for ahead in (reach, -reach):
                spot = self._at(node, text, aside, ahead)
                if not self._solid.has_rival(spot, node, _GAP) and self._claim(spot):
                    return [spot]
        return []

    def with_leader(self, node: int, text: Text) -> list[Shape]:
        """The name further off in its own strip, with a thin line to its case."""
        plan, here = self._plan, self._plan.place(node)
        across, column = float(plan.strips.across[node]), plan.drawing.column[node]
        low, high = plan.strips.borders[column : column + 2].tolist()
        widening = plan.frame.widening(float(plan.along[node]))
        for aside, ahead in _FAR_SPOTS:
            edge = across + (aside + math.copysign(0.5, aside)) * text.size / widening
            for way in (1, -1) if low < edge < high else ():
                spot = self._at(node, text, aside * text.size, way * ahead * text.size)
                leader = [toward(here, spot.at, self._radius), toward(spot.at, here, 1.0)]
                if (
                    self._obstacles.fits(spot)
                    and self._is_clear(leader, node)
                    and self._claim(spot)
                ):
                    self._obstacles.add_paths([leader], _LEADER_WIDTH)
                    self._solid.add_paths([leader], _LEADER_WIDTH)
                    return [Lines([leader], _LEADER_COLOR, _LEADER_WIDTH), spot]
        return []

    def _at(self, node: int, text: Text, aside: float, ahead: float) -> Text:
        """The text so many points from the node. It runs on in the direction of `ahead`."""
        frame, along = self._plan.frame, float(self._plan.along[node])
        across = float(self._plan.strips.across[node]) + aside / frame.widening(along)
        at = frame.point(
            across, max(along + ahead, -frame.hole) if frame.is_circular else along + ahead
        )
        return frame.lengthwise(replace(text, at=at, anchor="start" if ahead > 0 else "end"))

    def _claim(self, text: Text) -> bool:
        if is_free := self._obstacles.place([text]) is not None:
            self._solid.add_text(text)
        return is_free

    def _is_clear(self, leader: Sequence[Point], node: int) -> bool:
        start, end = leader
        steps = np.arange(self._radius / 2, math.dist(start, end), 1.0).tolist()
        return all(self._solid.is_free(box_around([toward(start, end, s)], 0.1)) for s in steps)
