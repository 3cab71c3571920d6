"""The lines that ETE 4's explorer lacks, between points on the branches that it does draw."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...model.geometry.trees import ReticulateDrawing
from .explorer_places import Spot

_BEYOND_LAST_ROW = 0.45  # Of a row. The explorer's view ends half a row past the outer tips.


@dataclass(frozen=True)
class Connector:
    source: Spot
    lane: float
    target: Spot
    edge: int | None
    """None for a branch of the base tree that ETE has only as a childless `#H1`."""


def find_links(
    drawing: ReticulateDrawing, drawn: Mapping[Any, int], spots: Mapping[Any, Spot], row: float
) -> Iterator[Connector]:
    """All but those that lie within one collapsed group, or leave the subtree on show."""
    owner = {v: node for node, v in drawn.items()}
    stubs = _stubs(drawing, drawn)
    lanes = _lanes(drawing, owner, spots, row).tolist()
    for edge, (u, v) in enumerate(
        zip(drawing.source.tolist(), drawing.target.tolist(), strict=True)
    ):
        source, target = _spot(drawing, u, owner, spots), _spot(drawing, v, owner, spots)
        lane = lanes[edge]
        if waiting := stubs.get((_owned_below(drawing, u, owner), _owned_below(drawing, v, owner))):
            # ETE has drawn the first part of this edge as a branch, in a row of its own.
            source = spots.get(waiting.pop(0))
            lane = source.across if source else lane
        if source and target and not _in_one_fold(source, target):
            yield Connector(source, lane, target, edge)
    for (parent, hybrid), left in stubs.items():
        if _owned_above(drawing, hybrid, owner) == parent:
            for source in map(spots.get, left):
                target = spots.get(owner[hybrid])
                if source and target and not _in_one_fold(source, target):
                    yield Connector(source, source.across, target, None)


def _in_one_fold(source: Spot, target: Spot) -> bool:
    return source.fold is not None and source.fold is target.fold


def _stubs(
    drawing: ReticulateDrawing, drawn: Mapping[Any, int]
) -> dict[tuple[int, int], list[Any]]:
    """ETE's childless `#H1` nodes, by the drawn nodes of their parent and of their hybrid."""
    tags = (*drawing.network.tags, "")
    hybrids = {tags[drawing.node[v]]: v for v in drawn.values()}
    found: dict[tuple[int, int], list[Any]] = {}
    for node, parent in drawn.items():
        for child in node.children:
            _, mark, tag = (child.name or "").partition("[")[0].rpartition("#")
            if child not in drawn and mark and tag in hybrids:
                found.setdefault((parent, hybrids[tag]), []).append(child)
    return found


def _owned_below(drawing: ReticulateDrawing, node: int, owner: Mapping[int, Any]) -> int:
    while node not in owner and not drawing.tree.is_tip[node]:
        node = int(drawing.tree.last_child[node])
    return node


def _owned_above(drawing: ReticulateDrawing, node: int, owner: Mapping[int, Any]) -> int:
    node = int(drawing.tree.parent[node])
    while node >= 0 and node not in owner:
        node = int(drawing.tree.parent[node])
    return node


def _spot(
    drawing: ReticulateDrawing, node: int, owner: Mapping[int, Any], spots: Mapping[Any, Spot]
) -> Spot | None:
    """A node that ETE lacks lies on ETE's branch, as far along it as in the drawing."""
    below = _owned_below(drawing, node, owner)
    if below not in owner:  # A ghost tip that the drawing has added.
        node = below = _owned_above(drawing, node, owner)
    spot = spots.get(owner.get(below))
    if spot is None or node == below:
        return spot
    start, end = drawing.time[max(0, _owned_above(drawing, node, owner))], drawing.time[below]
    share_to_go = (end - drawing.time[node]) / (end - start) if end > start else 0.0
    return replace(spot, along=spot.along - float(share_to_go) * spot.length)


def _lanes(
    drawing: ReticulateDrawing, owner: Mapping[int, Any], spots: Mapping[Any, Spot], row: float
) -> np.ndarray[Any, Any]:
    """Each lane between the rows of the same two tips as in the drawing."""
    tips = [v for v, node in owner.items() if node.is_leaf and node in spots]
    if not tips:
        return drawing.lane
    tips.sort(key=drawing.position.tolist().__getitem__)
    positions, rows = drawing.position[tips], [spots[owner[tip]].across for tip in tips]
    first = min(positions[0], drawing.lane.min()) - 1e-9
    last = max(positions[-1], drawing.lane.max()) + 1e-9
    margin = _BEYOND_LAST_ROW * row
    return np.interp(
        drawing.lane, [first, *positions, last], [rows[0] - margin, *rows, rows[-1] + margin]
    )
