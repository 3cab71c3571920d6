"""Where ETE 4's explorer has put each node, at the zoom and with the folds of this moment."""

import copy
from dataclasses import dataclass
from typing import Any

from ete4.smartview.draw import dist


@dataclass
class Spot:
    """In the explorer's own units. In a circle, `along` is a radius and `across` an angle."""

    across: float
    along: float
    length: float
    """Of the branch that leads here."""
    fold: Any = None
    """The first node of the collapsed group that holds this one."""


def find_spots(drawer: Any) -> dict[Any, Spot]:
    """A spot for every node, also for those that are collapsed or out of view."""
    spots = _unfolded(drawer)
    for nodes, across, is_fold in _as_drawn(drawer):
        if not is_fold:
            spots[nodes[0]].across = across
            continue
        # A skeleton sketches each branch in its usual place. An outline is a plain triangle.
        is_outline = drawer.tree_style.get("collapsed-shape") == "outline"
        for inner in (each for node in nodes for each in node.traverse()):
            spots[inner].fold = nodes[0]
            spots[inner].across = across if is_outline else spots[inner].across
    return spots


def row_size(drawer: Any) -> float:
    return float(getattr(drawer, "dy2da", 1.0))


def _unfolded(drawer: Any) -> dict[Any, Spot]:
    """Each tip has a row, and an inner node lies midway between its first and last child."""
    spots: dict[Any, Spot] = {}
    rows = 0
    for node in drawer.tree.traverse("preorder"):
        start = drawer.xmin if node is drawer.tree else spots[node.up].along
        across = drawer.ymin + (rows + 0.5) * row_size(drawer)
        spots[node] = Spot(across, start + dist(node), dist(node))
        rows += node.is_leaf
    for node in reversed(spots):
        if node.children:
            first, last = spots[node.children[0]], spots[node.children[-1]]
            spots[node].across = (first.across + last.across) / 2
    return spots


def _as_drawn(drawer: Any) -> list[tuple[list[Any], float, bool]]:
    """Let a copy of the drawer run without faces, and note each node or group that it shows."""
    found = []
    probe = copy.copy(drawer)

    def note(nodes: list[Any], box: Any, branch: float) -> tuple[dict[str, Any], list[Any]]:
        is_fold = bool(probe.collapsed) and (len(nodes) > 1 or not nodes[0].is_leaf)
        found.append((list(nodes), box.y + branch, is_fold))
        return {}, []

    probe.draw_nodes = note
    for _ in probe.draw():
        pass
    return found
