"""Two-dimensional DAGmaps. With each gall taken as one part, the network is a tree to be tiled."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from ...model.arrays import FloatArray, IntArray, ints
from ...model.forest import Forest
from ...model.geometry.dagmap import Box
from .galls import GallTree, pieces_in_order, tile_gall
from .tiling import slices, squarified

_NO_BOX = (np.nan,) * 4


def tile_network(
    tree: Forest,
    galls: Sequence[GallTree],
    gall_of: IntArray,
    *,
    leaf_area: FloatArray,
    fractions: FloatArray,
    page: Box,
    square: bool,
) -> tuple[FloatArray, FloatArray]:
    """The room of each node and the share of each link, near square or by slice-and-dice."""
    tiler = _Tiler(tree, galls, gall_of, leaf_area, fractions, square)
    tiler.fill(page)
    rooms, shares = (
        np.fromiter(chain.from_iterable(boxes), np.float64).reshape(-1, 4)
        for boxes in (tiler.rooms, tiler.shares)
    )
    return rooms, shares


class _Tiler:
    """The parts are the nodes, then the galls, then one part that holds all roots."""

    def __init__(
        self,
        tree: Forest,
        galls: Sequence[GallTree],
        gall_of: IntArray,
        leaf_area: FloatArray,
        fractions: FloatArray,
        square: bool,
    ) -> None:
        self.galls, self.square, self.node_count = galls, square, len(tree)
        self.fractions: list[float] = fractions.tolist()
        self.rooms: list[Box] = [_NO_BOX] * len(tree)
        self.shares: list[Box] = [_NO_BOX] * len(fractions)
        self.whole = len(tree) + len(galls)
        holder = np.where(tree.parent < 0, self.whole, tree.parent)
        holder = np.where(gall_of < 0, holder, len(tree) + gall_of)
        self.weight = self._weights(holder.tolist(), leaf_area)
        # A gall takes the place of its first node among its top's children.
        first = [min(piece.node for piece in gall.below[gall.top]) for gall in galls]
        holder = np.array([*holder.tolist(), *(gall.top for gall in galls)])
        self.held: list[int] = np.lexsort((ints([*range(len(tree)), *first]), holder)).tolist()
        self.starts: list[int] = [0, *np.cumsum(np.bincount(holder)).tolist()]

    def _weights(self, holder: list[int], leaf_area: FloatArray) -> list[float]:
        """The area of each room and of each gall."""
        weight: list[float] = leaf_area.tolist() + [0.0] * (len(self.galls) + 1)
        for node in reversed(range(self.node_count)):
            part = holder[node]
            weight[part] += weight[node]
            if self.node_count <= part < self.whole:
                weight[self.galls[part - self.node_count].top] += weight[node]
        return weight

    def fill(self, page: Box) -> None:
        stack = [(self.whole, page, True)]
        while stack:
            part, box, side_by_side = stack.pop()
            if part < self.node_count:
                self.rooms[part] = box
            elif part < self.whole:
                rooms = self._fill_gall(self.galls[part - self.node_count], box, side_by_side)
                stack += [(node, room, not side_by_side) for node, room in rooms.items()]
                continue
            held = self.held[self.starts[part] : self.starts[part + 1]]
            if len(held) == 1:
                stack.append((held[0], box, side_by_side))
            elif held:
                weights = [self.weight[item] for item in held]
                boxes = (
                    squarified(box, weights) if self.square else slices(box, weights, side_by_side)
                )
                stack += [(item, b, not side_by_side) for item, b in zip(held, boxes, strict=True)]

    def _fill_gall(self, gall: GallTree, box: Box, side_by_side: bool) -> dict[int, Box]:
        """Place the gall's shares, and return the rooms of its nodes."""
        pieces = pieces_in_order(gall, self.weight)
        weights = [
            self.weight[node] * (self.fractions[link] if link >= 0 else 1) for node, link in pieces
        ]
        tiles = tile_gall(pieces, weights, box, None if self.square else side_by_side)
        rooms: dict[int, Box] = {}
        for (node, link), tile in zip(pieces, tiles, strict=True):
            if link >= 0:
                self.shares[link] = tile
            # A hybrid's second share lies to the right of its first, or below it.
            rooms[node] = rooms.get(node, tile)[:2] + tile[2:]
        return rooms
