"""Make room around regions, so that the nesting shows. A DAGmap itself has no gaps."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from math import copysign
from typing import NamedTuple

import numpy as np

from ...model.geometry.dagmap import Box, Dagmap, box_corners
from ..placement import box_around
from ..scene import Point
from .gutters import Gutters, sides

FAINTEST_GAP = 0.15

_PATH_SHARE = 0.1  # Of a region's shorter side, for the gaps along its longest path.
_MANY_LEVELS = 30
_LEAST_KEPT = 0.5  # Of its true height, for a frame to get a header.
_MOST_OUTLINED_LINKS = 400  # Beyond this, outlines are long staircases with no room between them.


class _Content(NamedTuple):
    """The box that a node's children fill, in the DAGmap and on the page."""

    true: Box
    shown: Box
    gap: float


class Padding:
    """Where each region lies on the page."""

    def __init__(
        self,
        drawing: Dagmap,
        page: Box,
        *,
        widest_gap: float,
        marked_gap: float,
        header: float,
        least_headed: float,
        wants_header: Callable[[int, float], bool],
    ) -> None:
        """A frame gets a `header` if it is `least_headed` high and a caption fits its width."""
        self._drawing, self._wants_header = drawing, wants_header
        self._widest_gap, self._marked_gap = widest_gap, marked_gap
        self._header, self._least_headed = header, least_headed
        self._rooms: list[Box] = drawing.rooms.tolist()
        self._parent: list[int] = drawing.network.tree.parent.tolist()
        self._height = _heights(self._parent)
        self._content = {-1: _Content((0, 0, *drawing.size), page, 0)}
        self.outline: list[list[Point]] = [[] for _ in self._parent]
        """Empty for the chain nodes of a gall that is too crowded."""
        self.gap = [0.0] * len(self._parent)
        self.layer = [0] * len(self._parent)
        """A region is painted after those of lower layers."""
        self.headers: dict[int, Box] = {}
        self.shares: dict[int, Box] = {}
        members = defaultdict(list)
        for node in np.flatnonzero(drawing.gall >= 0).tolist():
            members[int(drawing.gall[node])].append(node)
        for node, gall in enumerate(drawing.gall.tolist()):
            if gall < 0:
                true, shown, gap = self._content[parent := self._parent[node]]
                self.layer[node] = self.layer[parent] + 1
                self._frame(node, _inset(_mapped(self._rooms[node], true, shown), gap))
            elif node == members[gall][0]:
                self._pad_gall(members[gall])

    def content(self, node: int) -> Box:
        return self._content[node].shown

    def _frame(self, node: int, box: Box) -> None:
        """Place a rectangular node, and set aside the part of it that its children fill."""
        self.outline[node] = box_corners(box)
        links = self._drawing.links
        gap = self.gap[node] = self._gap(node, box, node in links.into or node in links.out_of)
        (left, top, right, bottom), width = _inset(box, gap), box[2] - box[0]
        if self._is_high(node, self._rooms[node], box) and self._wants_header(node, width):
            top = box[1] + self._header
            self.headers[node] = (*box[:3], top)
        self._content[node] = _Content(self._rooms[node], (left, top, right, bottom), gap)

    def _gap(self, node: int, box: Box, marked: bool) -> float:
        """The frames of hybrids and parents must show where plain frames are hairlines."""
        levels = self._height[node] + 1
        gap = min(box[2] - box[0], box[3] - box[1]) * _PATH_SHARE / levels
        if levels > _MANY_LEVELS and gap < FAINTEST_GAP:
            return 0.0  # Down a ladder, gaps that nobody sees would add up.
        return min(self._marked_gap, 2 * gap) if marked else min(self._widest_gap, gap)

    def _is_high(self, node: int, true: Box, shown: Box) -> bool:
        """There is room for a header, and for those that the levels below may want."""
        height, page = shown[3] - shown[1], self._content[-1]
        unpadded = (true[3] - true[1]) * page.shown[3] / page.true[3]
        return height > max(self._least_headed, _LEAST_KEPT * unpadded, self._height[node])

    def _pad_gall(self, members: Sequence[int]) -> None:
        drawing, top = self._drawing, self._parent[members[0]]
        links = [link for node in members for link in drawing.links.into.get(node, ())]
        chain = [node for node in members if drawing.on_chain[node]]
        rooms = {v: self._rooms[v] for v in members if not np.isnan(self._rooms[v][0])}
        true = box_around(corner for room in rooms.values() for corner in box_corners(room))
        shown = _mapped(true, *self._content[top][:2])
        gap, splits = self._gap(top, shown, marked=True), self._splits(links)
        polygons = drawing.chain_polygons(chain) if len(links) <= _MOST_OUTLINED_LINKS else {}
        gutters = Gutters(drawing, polygons, rooms, splits, gap, {}, shown)
        is_high = self._is_high(top, true, shown)
        headed = self._header_sides(polygons, splits, gutters) if is_high else {}
        header = self._header
        if extra := {v: ([*sides(polygons[v])][k], header - gap) for v, k in headed.items()}:
            wider = Gutters(drawing, polygons, rooms, splits, gap, extra, shown)
            headed, gutters = (headed, wider) if wider.scale[1] == 1 else ({}, gutters)
        for node in chain:
            self.layer[node] = self.layer[self._parent[node]] + 1
            self.gap[node] = gap * min(gutters.scale)
            self.outline[node] = gutters.outline(node) if polygons else []
        for node, k in headed.items():
            (x, y), (next_x, _) = self.outline[node][k : k + 2]
            self.headers[node] = box_around([(x, y), (next_x, y + copysign(header, next_x - x))])
        for node in rooms:
            if drawing.on_chain[node]:
                self._content[node] = _Content(rooms[node], gutters.room(node), self.gap[node])
            else:
                self._frame_hybrid(node, gutters.room(node))

    def _splits(self, links: list[int]) -> set[tuple[int, float]]:
        """The lines at which a share begins inside its hybrid, each with its axis."""
        shares, hybrids = self._drawing.shares[links], self._drawing.links.hybrid[links]
        return {
            (axis, share[axis])
            for share, hybrid in zip(shares.tolist(), hybrids.tolist(), strict=True)
            for axis in (0, 1)
            if share[axis] != self._rooms[hybrid][axis]
        }

    def _header_sides(
        self,
        polygons: Mapping[int, Sequence[Point]],
        splits: set[tuple[int, float]],
        gutters: Gutters,
    ) -> dict[int, int]:
        """For each caption that fits, the longest level side that no hybrid hides, a top first."""
        headed = {}
        for node, polygon in polygons.items():
            level = [k for k in range(0, len(polygon), 2) if (1, polygon[k][1]) not in splits]
            shown = gutters.outline(node)
            widths = {k: abs(shown[k + 1][0] - shown[k][0]) for k in level}
            if widths and self._wants_header(node, max(widths.values())):
                headed[node] = max(widths, key=widths.__getitem__)
        return headed

    def _frame_hybrid(self, hybrid: int, box: Box) -> None:
        drawing = self._drawing
        links = drawing.links.into[hybrid]
        self.layer[hybrid] = 1 + max(self.layer[p] for p in drawing.links.parent[links].tolist())
        self._frame(hybrid, box)
        for link in links:
            self.shares[link] = _mapped(drawing.shares[link].tolist(), self._rooms[hybrid], box)


def _heights(parent: Sequence[int]) -> list[int]:
    height = [0] * (len(parent) + 1)
    for node in reversed(range(len(parent))):
        height[parent[node]] = max(height[parent[node]], height[node] + 1)
    return height


def _mapped(box: Sequence[float], true: Box, shown: Box) -> Box:
    """Where a part of `true` lands when `true` is stretched over `shown`."""
    x = (shown[2] - shown[0]) / (true[2] - true[0])
    y = (shown[3] - shown[1]) / (true[3] - true[1])
    return (
        shown[0] + (box[0] - true[0]) * x,
        shown[1] + (box[1] - true[1]) * y,
        shown[0] + (box[2] - true[0]) * x,
        shown[1] + (box[3] - true[1]) * y,
    )


def _inset(box: Box, gap: float) -> Box:
    """A thin box keeps half of its width."""
    x, y = min(gap, (box[2] - box[0]) / 4), min(gap, (box[3] - box[1]) / 4)
    return box[0] + x, box[1] + y, box[2] - x, box[3] - y
