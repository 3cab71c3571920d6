"""A layout for ETE 4's browser explorer. A face on the root draws all reticulation edges."""

import html
import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from ete4.smartview import draw, graphics
from ete4.smartview.coordinates import Size
from ete4.smartview.faces import Face, LegendFace
from ete4.smartview.layout import Layout

from ...model.errors import InputError
from ...model.geometry.trees import ReticulateDrawing
from ..appearance import Appearance
from ..networks.edge_looks import EdgeLook, edge_looks
from ..networks.routes import route
from ..palette import readable
from ..paths import arrowhead, without_repeats
from ..placement import Obstacles
from ..scene import INK, Point, Text
from ..text import printable
from .explorer_links import Connector, find_links
from .explorer_places import find_spots, row_size
from .stack import variables_of

_Command = list[Any]

_PIXELS = 1.5  # To a figure's point.
_FONT_PIXELS, _LABEL_GAP = 12.0, 4.0
_LETTER_WIDTH = 1 / 1.5  # In font sizes, as the explorer reckons it.
_FIRST_COLUMN = -1000
_PLAIN_BRANCH = EdgeLook("", INK, 0.7)
_CHANGED = "No reticulations are drawn: this is not the tree that was laid out."


def explorer_layout(
    drawing: ReticulateDrawing,
    find: Callable[[Any], Mapping[Any, int]],
    name: str,
    appearance: Appearance,
) -> Any:
    """`find` gives the drawn node for each node of an ETE tree, or raises an InputError."""
    looks, legends = edge_looks(drawing.network, appearance)
    face = _EdgesFace(drawing, looks, find)
    # The explorer pastes a legend's text into its page as it is.
    keys = [
        LegendFace(html.escape(legend.title), "discrete", colors)
        for legend in legends
        if len({key.color for key in legend.keys}) > 1 and appearance.get("legend") is not False
        if (colors := {html.escape(key.label): key.color for key in legend.keys})
    ]

    def draw_node(node: Any, collapsed: tuple[Any, ...]) -> list[Any]:
        call = variables_of(draw.draw)
        return [face] if call and call["tree"] is node and not collapsed else []

    return Layout(name, draw_tree=lambda tree: keys, draw_node=draw_node, cache_size=0)


class _EdgesFace(Face):  # type: ignore[misc]
    """It takes no room. Of all positions, only "right" is drawn on a root of no length."""

    def __init__(
        self,
        drawing: ReticulateDrawing,
        looks: list[EdgeLook],
        find: Callable[[Any], Mapping[Any, int]],
    ) -> None:
        super().__init__("right", _FIRST_COLUMN, anchor=(-1, -1))
        self._drawing, self._looks, self._find = drawing, looks, find

    def draw(self, *_: object) -> tuple[list[_Command], Any]:
        call, column = variables_of(draw.draw), variables_of(draw.get_col_data)
        assert call is not None and column is not None
        drawer = call["drawer_obj"]
        screen = _Screen(drawer.zoom[0], drawer.zoom[1], isinstance(drawer, draw.DrawerCirc))
        commands = list(self._commands(drawer, screen))
        # The explorer is going to move the commands to the face's place.
        back = (-column["x_col"], -column["y_pos"])
        return list(graphics.draw_group(commands, False, back)), Size(0, 0)

    def _commands(self, drawer: Any, screen: "_Screen") -> Iterator[_Command]:
        spots = find_spots(drawer)
        if (drawn := self._drawn(drawer.tree)) is None:
            root = spots[drawer.tree]
            yield screen.text(_CHANGED, (root.across, root.along), "#b00000")
            return
        if not self._looks:
            return
        labels = Obstacles()
        for link in find_links(self._drawing, drawn, spots, row_size(drawer)):
            look = _PLAIN_BRANCH if link.edge is None else self._looks[link.edge]
            yield from _link_commands(link, look, screen, labels)

    def _drawn(self, top: Any) -> Mapping[Any, int] | None:
        """The explorer may be showing a subtree."""
        for root in dict.fromkeys([top.root, top]):
            try:
                return self._find(root)
            except InputError:
                continue
        return None


@dataclass(frozen=True)
class _Screen:
    """Between the explorer's (across, along) and pixels."""

    zoom_along: float
    zoom_across: float
    is_circular: bool

    def scale_across(self, along: float) -> float:
        return max(along * self.zoom_along, 1.0) if self.is_circular else self.zoom_across

    def pixel(self, point: Point) -> Point:
        across, along = point[0], point[1] * self.zoom_along
        if self.is_circular:
            return along * math.cos(across), along * math.sin(across)
        return along, across * self.zoom_across

    def segment(self, start: Point, end: Point, style: Any) -> _Command:
        (low, first), (high, second) = sorted([start, end])
        is_arc = self.is_circular and first == second
        command = graphics.draw_arc if is_arc else graphics.draw_line
        return list(command((first, low), (second, high), style))

    def text(self, text: str, at: Point, color: str) -> _Command:
        """It starts just after the point."""
        along = at[1] + _LABEL_GAP / self.zoom_along
        height = _FONT_PIXELS / self.scale_across(along)
        width = _FONT_PIXELS * _LETTER_WIDTH * len(text) / self.zoom_along
        box = (along, at[0] - height / 2, width, height)
        return list(graphics.draw_text(box, (0, 0), text, _FONT_PIXELS, 0, {"fill": color}))


def _link_commands(
    link: Connector, look: EdgeLook, screen: _Screen, labels: Obstacles
) -> Iterator[_Command]:
    # Near the recipient, these two turn the explorer's units into pixels.
    across, along = screen.scale_across(link.target.along), screen.zoom_along
    ends = [(spot.across * across, spot.along * along) for spot in (link.source, link.target)]
    corners = without_repeats(route(ends[0], link.lane * across, ends[1], _PIXELS * look.arrow))

    def in_units(points: list[Point]) -> list[Point]:
        return [(point[0] / across, point[1] / along) for point in points]

    path = in_units(corners)
    # A style is a plain dict, as the page of ETE 4.4 fails on a list of styles.
    stroke = {"stroke": look.color, "stroke-width": _PIXELS * look.width, "fill": "none"}
    yield from (screen.segment(*pair, stroke) for pair in pairwise(path))
    if link.edge is None or len(path) < 2:
        return
    head = in_units(arrowhead(corners, _PIXELS * look.arrow)[1])
    for start, end in pairwise([*head, head[0]]):
        yield graphics.draw_line(start[::-1], end[::-1], {**stroke, "stroke-linecap": "round"})
    yield graphics.draw_circle(path[0][::-1], _PIXELS * look.dot, {"fill": look.color})
    if look.label:
        yield from _label(printable(look.label), look.color, path, screen, labels)


def _label(
    label: str, color: str, path: list[Point], screen: _Screen, taken: Obstacles
) -> Iterator[_Command]:
    """Beside the edge, where it has room and meets no other label. Zooming in shows more."""
    text = Text(label, (0.0, 0.0), _FONT_PIXELS)
    for start, end in sorted(pairwise(path), key=lambda pair: -abs(pair[0][0] - pair[1][0])):
        if math.dist(screen.pixel(start), screen.pixel(end)) < _FONT_PIXELS:
            continue
        across, along = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        across -= (start[0] == end[0]) * 0.7 * _FONT_PIXELS / screen.scale_across(along)
        if taken.place([replace(text, at=screen.pixel((across, along)))]):
            yield screen.text(label, (across, along), readable(color))
            return
