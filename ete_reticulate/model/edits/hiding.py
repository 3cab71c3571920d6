"""Leave weak reticulation edges out of a drawing, without losing them."""

from dataclasses import dataclass, replace
from numbers import Real

import numpy as np

from ..arrays import BoolArray, IntArray, floats
from ..errors import InputError, counted, warn
from ..forest import Forest
from ..network import Edge, Network
from ..values import SUPPORT_KEYS, to_number
from .floating import placed_again
from .placed_events import FloatingEdge


@dataclass(frozen=True, eq=False)
class Hiding:
    whole: Network
    visible: Network
    kept: IntArray
    """The whole network's number for each visible node."""

    @property
    def notes(self) -> tuple[str, ...]:
        total = len(self.whole.edges)
        hidden = total - len(self.visible.edges)
        return (f"Hidden: {hidden:,} of {counted(total, 'reticulation edge')}.",)

    def whole_in_order(self, order: IntArray) -> Network:
        """The whole network, with the visible nodes in this preorder. The others stay in place."""
        parent, wanted = self.whole.tree.parent, self.kept[order]
        rank = np.arange(len(parent))
        rank[wanted[np.argsort(parent[wanted], kind="stable")]] = self.kept[
            np.argsort(parent[self.kept], kind="stable")
        ]
        return self.whole.reordered(rank)


def hide_weak_edges(network: Network, min_gamma: float | None, min_support: float | None) -> Hiding:
    """Drop the edges below a threshold, and the ghost lineages that led only to them."""
    weak = np.zeros(len(network.edges), dtype=bool)
    for what, least, values in (
        ("gamma", min_gamma, floats([edge.gamma for edge in network.edges])),
        ("support", min_support, floats([_support(edge) for edge in network.edges])),
    ):
        if least is None:
            continue
        if not (isinstance(least, Real) and least >= 0) or (what == "gamma" and least > 1):
            wanted = "a fraction from 0 to 1" if what == "gamma" else "a number, 0 or more"
            raise InputError(f"min_{what} (--min-{what}) is {least!r}. Give {wanted}.")
        if unknown := int(np.isnan(values).sum()):
            lacking = counted(unknown, "reticulation edge")
            warn(network.located(f"No {what} is given for {lacking}, so it cannot hide them."))
        weak |= values < least
    edges = [edge for edge, hidden in zip(network.edges, weak, strict=True) if not hidden]
    if weak.any() and all(isinstance(edge, FloatingEdge) for edge in network.edges):
        return Hiding(network, *placed_again(network, edges))
    alive = _leads_to_leaf(network, edges)
    kept = np.flatnonzero(alive)
    new = np.append(np.cumsum(alive) - 1, -1)
    shown = replace(network, edges=tuple(edge for edge in edges if alive[edge.target]))
    return Hiding(network, shown.permuted(kept, Forest(new[network.tree.parent[kept]])), kept)


def _leads_to_leaf(network: Network, edges: list[Edge]) -> BoolArray:
    above = [[parent] if parent >= 0 else [] for parent in network.tree.parent.tolist()]
    for edge in edges:
        above[edge.target].append(edge.source)
    alive, queue = network.is_leaf.copy(), np.flatnonzero(network.is_leaf).tolist()
    for node in queue:
        for parent in above[node]:
            if not alive[parent]:
                alive[parent] = True
                queue.append(parent)
    return alive


def _support(edge: Edge) -> float | None:
    numbers = (to_number(edge.annotations.get(key)) for key in SUPPORT_KEYS)
    return next((number for number in (edge.support, *numbers) if number is not None), None)
