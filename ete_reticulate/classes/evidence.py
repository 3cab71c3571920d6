"""The grounds for one answer about a network."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ..model.blame import BLAMED_EDGE, BLAMED_NODE
from ..model.network import Network


@dataclass(frozen=True)
class Evidence:
    """Why a network is in a class, or is not.

    Nodes and edges are indices into `Classification.nodes` and `Classification.edges`.
    """

    _network: Network = field(repr=False, compare=False)
    holds: bool
    reason: str
    nodes: Sequence[int] = ()
    edges: Sequence[int] = ()
    """With `nodes`, the part that is to blame for a no. For a yes, a support tree or the galls."""
    embedding: Sequence[Sequence[int]] | None = field(default=None, repr=False)
    """For a kind of planarity that holds, the edges around each node, in cyclic order. For the
    three upward kinds, the outgoing edges from left to right and then the incoming edges from
    right to left."""
    leaf_order: Sequence[str] | None = field(default=None, repr=False)
    """For a prepyramid or pyramid, an order in which every cluster is an interval."""

    def marked_network(self) -> Network:
        """The network, marked so that any layout of it highlights `nodes` and `edges`."""
        network = self._network
        annotations, edges = list(network.annotations), list(network.edges)
        for node in self.nodes:
            annotations[node] = {**annotations[node], BLAMED_NODE: True}
        for arc in self.edges:
            if (index := arc + 1 - len(network)) < 0:
                annotations[arc + 1] = {**annotations[arc + 1], BLAMED_EDGE: True}
            else:
                marked = {**edges[index].annotations, BLAMED_EDGE: True}
                edges[index] = replace(edges[index], annotations=marked)
        return replace(network, annotations=tuple(annotations), edges=tuple(edges))

    def to_dict(self) -> dict[str, Any]:
        """The fields as JSON can hold them."""
        return {
            "holds": self.holds,
            "reason": self.reason,
            "nodes": list(self.nodes),
            "edges": list(self.edges),
            "embedding": self.embedding and [list(arcs) for arcs in self.embedding],
            "leaf_order": self.leaf_order and list(self.leaf_order),
        }


def named(network: Network, nodes: Iterable[int], most: int = 6) -> str:
    """Nodes for a message. Only those that are shown are described, as that takes time."""
    names = [name_of(network, node) if i < most else "" for i, node in enumerate(nodes)]
    separator = "; " if any(" and " in name for name in names) else ", "
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return separator.join(names[:most]) + rest


def name_of(network: Network, node: int) -> str:
    return "the root" if node == 0 else network.describe(node)
