"""A network as regions that fill a rectangle. Each node lies within the union of its parents."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, get_args

import numpy as np

from ..arrays import BoolArray, FloatArray, IntArray
from ..network import Network

DagmapStyle = Literal["squarified", "slice-and-dice", "icicle"]
STYLES: tuple[DagmapStyle, ...] = get_args(DagmapStyle)

Point = tuple[float, float]
Box = tuple[float, float, float, float]
"""Left, top, right, bottom. y runs down."""


@dataclass(frozen=True, eq=False)
class HybridLinks:
    """The edges into hybrids, in the order of `Network.arcs`."""

    parent: IntArray
    hybrid: IntArray
    gamma: FloatArray
    """As the input gave it: NaN for none."""

    @classmethod
    def of(cls, network: Network) -> "HybridLinks":
        tails, heads = network.arcs()
        others = np.array([edge.gamma for edge in network.edges], dtype=np.float64)
        gammas = np.concatenate([network.gamma[network.tree.parent >= 0], others])
        arc = np.flatnonzero(np.bincount(heads, minlength=len(network))[heads] > 1)
        return cls(tails[arc], heads[arc], gammas[arc])

    @cached_property
    def into(self) -> dict[int, list[int]]:
        """Each hybrid's links. The first is its base edge."""
        return _places(self.hybrid)

    @cached_property
    def out_of(self) -> dict[int, list[int]]:
        return _places(self.parent)


@dataclass(frozen=True, eq=False)
class Dagmap:
    """A gall, here, is a block of the network: one cycle, or several that share edges.

    A chain node lies between a gall's top and its hybrids. Its region is its room, its shares of
    hybrids, and its children in the gall. Every other node's region is just its room.
    """

    style: str
    network: Network
    rooms: FloatArray
    """A box for each node. NaN for a chain node from which nothing hangs outside its gall."""
    shares: FloatArray
    """For each of `links`, the box in which the hybrid overlaps that parent."""
    gall: IntArray
    """The gall of each chain node and hybrid, else -1. An icicle has no galls."""
    area_trait: str | None = None

    @cached_property
    def links(self) -> HybridLinks:
        return HybridLinks.of(self.network)

    @cached_property
    def size(self) -> Point:
        width, height = self.rooms[self.network.tree.roots, 2:].max(axis=0).tolist()
        return width, height

    @cached_property
    def on_chain(self) -> BoolArray:
        on_chain = self.gall >= 0
        on_chain[self.network.hybrids] = False
        return on_chain

    def polygons(self) -> list[list[Point]]:
        """Each node's region, clockwise from its top left corner."""
        chains = self.chain_polygons(np.flatnonzero(self.on_chain).tolist())
        return [
            chains.get(node) or box_corners(room) for node, room in enumerate(self.rooms.tolist())
        ]

    def chain_polygons(self, nodes: Sequence[int]) -> dict[int, list[Point]]:
        """The regions of all chain nodes of some galls. The nodes must ascend.

        Where boxes join, their corners cancel in pairs, and the region's own corners are left.
        """
        corners: dict[int, set[Point]] = {node: set() for node in nodes}
        polygons = {}
        for node in reversed(nodes):
            own = corners.pop(node)
            for link in self.links.out_of.get(node, ()):
                # A chain node may be the top of another gall, which lies within its room.
                if self.gall[self.links.hybrid[link]] == self.gall[node]:
                    _toggle(own, self.shares[link].tolist())
            if not np.isnan(self.rooms[node, 0]):
                _toggle(own, self.rooms[node].tolist())
            polygons[node] = _join_corners(own)
            parent = int(self.network.tree.parent[node])
            if self.gall[parent] == self.gall[node]:
                corners[parent] ^= own
        return polygons


def box_corners(box: Sequence[float]) -> list[Point]:
    left, top, right, bottom = box
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def _toggle(corners: set[Point], box: Sequence[float]) -> None:
    for corner in box_corners(box):
        corners ^= {corner}


def _join_corners(corners: Collection[Point]) -> list[Point]:
    """The one rectilinear polygon with these corners: along any line, they pair off in order."""
    by_row = sorted(corners, key=lambda corner: corner[::-1])
    by_column = sorted(corners)
    beside = {corner: by_row[place ^ 1] for place, corner in enumerate(by_row)}
    beyond = {corner: by_column[place ^ 1] for place, corner in enumerate(by_column)}
    polygon = by_row[:2]
    while polygon and (corner := beyond[polygon[-1]]) != polygon[0]:
        polygon += [corner, beside[corner]]
    return polygon


def _places(nodes: IntArray) -> dict[int, list[int]]:
    places = defaultdict(list)
    for place, node in enumerate(nodes.tolist()):
        places[node].append(place)
    return dict(places)
