"""Lay out one planar gall in a box (Tollis and Kakoulis, Algorithms 2 and 3).

Without its hybrids a gall is a tree. Its pieces, read from left to right, are the rooms of chain
nodes and the two shares of each hybrid, and the pairs of shares nest like brackets. Each piece gets
a box that touches the next one, and the first and last touch the border. A chain node is a run of
pieces, so it is connected and has no hole.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from ...model.geometry.dagmap import Box
from .tiling import slices

# Splits that differ only by rounding are lined up, or each would add a step to the polygons.
_SPLIT_DIGITS = 13


class GallPart(NamedTuple):
    node: int
    link: int = -1
    """The link whose share of the hybrid `node` this is. -1 for the room of a chain node."""


@dataclass(frozen=True)
class GallTree:
    top: int
    below: Mapping[int, Sequence[GallPart]]
    """What follows the top and each chain node within the gall, from left to right."""


def pieces_in_order(gall: GallTree, room_weight: Sequence[float]) -> list[GallPart]:
    """The shares in planar order, and each room where the fewest hybrids must reach round it."""
    walk = list(_walk(gall))
    is_open: set[int] = set()
    best: dict[int, tuple[int, int]] = {}
    for place, (node, link) in enumerate(walk):
        if link >= 0:
            is_open ^= {node}
        elif node != gall.top and room_weight[node]:
            here = (len(is_open), place)
            best[node] = min(best.get(node, here), here)
    rooms = {place for _, place in best.values()}
    return [piece for place, piece in enumerate(walk) if piece.link >= 0 or place in rooms]


def _walk(gall: GallTree) -> Iterator[GallPart]:
    """Go round the tree. A node turns up before, between and after its children."""
    stack = [(gall.top, iter(gall.below[gall.top]))]
    while stack:
        node, rest = stack[-1]
        yield GallPart(node)
        piece = next(rest, None)
        if piece is None:
            stack.pop()
        elif piece.link >= 0:
            yield piece
        else:
            stack.append((piece.node, iter(gall.below[piece.node])))


def tile_gall(
    pieces: Sequence[GallPart], weights: Sequence[float], box: Box, side_by_side: bool | None
) -> list[Box]:
    """A box for each piece. With no direction given, take the one that is nearer to square."""
    left, top, right, bottom = box
    tiles = _unit_tiles(pieces, weights)
    if side_by_side is None:
        # Areas are fixed, so the squarer tiling is the one with the shorter sides.
        excess = sum((tile[2] - tile[0]) - (tile[3] - tile[1]) for tile in tiles)
        side_by_side = excess * ((right - left) - (bottom - top)) <= 0
    if not side_by_side:
        tiles = [(b, a, d, c) for a, b, c, d in tiles]

    def x(share: float) -> float:
        return right if share == 1 else left + share * (right - left)

    def y(share: float) -> float:
        return bottom if share == 1 else top + share * (bottom - top)

    return [(x(a), y(b), x(c), y(d)) for a, b, c, d in tiles]


def _unit_tiles(pieces: Sequence[GallPart], weights: Sequence[float]) -> list[Box]:
    """Brackets stand side by side. A hybrid lies at the foot of what its two shares enclose."""
    last = {piece.node: place for place, piece in enumerate(pieces)}
    before = [0.0, *accumulate(weights)]
    unit = (0.0, 0.0, 1.0, 1.0)
    tiles, rows = [unit] * len(pieces), [(0, len(pieces), unit)]
    while rows:
        start, stop, row = rows.pop()
        spans = []
        while start < stop:
            spans.append((start, last[pieces[start].node]))
            start = spans[-1][1] + 1
        columns = slices(row, [before[b + 1] - before[a] for a, b in spans], True)
        for (first, second), box in zip(spans, columns, strict=True):
            if first == second:
                tiles[first] = box
                continue
            if second > first + 1:
                enclosed = before[second] - before[first + 1]
                above, box = slices(box, [enclosed, weights[first] + weights[second]], False)
                rows.append((first + 1, second, above))
            tiles[first], tiles[second] = _split(box, weights[first], weights[second])
    return tiles


def _split(box: Box, first: float, second: float) -> tuple[Box, Box]:
    left, top, right, bottom = box
    middle = left + (right - left) * first / (first + second)
    if left < (rounded := round(middle, _SPLIT_DIGITS)) < right:
        middle = rounded
    return (left, top, middle, bottom), (middle, top, right, bottom)
