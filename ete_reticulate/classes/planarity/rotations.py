"""Embeddings: the order of the arcs around each node."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

Rotations = list[list[int]]
"""The arcs around each node. In a drawing that flows down, this is the outgoing arcs from left to
right and then the incoming arcs from right to left, from any start."""


@dataclass(frozen=True)
class UpwardEmbedding:
    """The arcs that leave and enter each node, from left to right, in a drawing that flows down."""

    outgoing: list[list[int]]
    incoming: list[list[int]]

    def rotations(self) -> Rotations:
        return [out + into[::-1] for out, into in zip(self.outgoing, self.incoming, strict=True)]


def planar_rotations(size: int, tails: Sequence[int], heads: Sequence[int]) -> Rotations | None:
    """An embedding in the plane, whatever the directions. Parallel arcs lie side by side."""
    import networkx as nx

    bundles: dict[tuple[int, int], list[int]] = defaultdict(list)
    for arc, (tail, head) in enumerate(zip(tails, heads, strict=True)):
        bundles[(tail, head) if tail < head else (head, tail)].append(arc)
    # networkx copies a node's neighbours each time its search returns there, so start at a hub.
    degree = Counter(chain.from_iterable(bundles))
    graph = nx.empty_graph([node for node, _ in degree.most_common(1)] + list(range(size)))
    graph.add_edges_from(bundles)
    planar, embedding = nx.check_planarity(graph)
    if not planar:
        return None
    rotations: Rotations = [[] for _ in range(size)]
    for node, around in enumerate(rotations):
        for other in embedding.neighbors_cw_order(node):
            around += bundles[node, other] if node < other else bundles[other, node][::-1]
    return rotations


def unroll(rotations: Rotations, tails: Sequence[int], starts: dict[int, int]) -> UpwardEmbedding:
    """Cut each rotation into its outgoing and its incoming arcs, which must be two runs.

    Where all arcs leave a node or all enter it, `starts` gives the first arc of its rotation.
    """
    embedding = UpwardEmbedding([], [])
    for node, around in enumerate(rotations):
        leaves = [tails[arc] == node for arc in around]
        if node in starts:
            start = around.index(starts[node])
        else:
            start = next((i for i, out in enumerate(leaves) if out and not leaves[i - 1]), 0)
        turned, count = around[start:] + around[:start], sum(leaves)
        embedding.outgoing.append(turned[:count])
        embedding.incoming.append(turned[count:][::-1])
    return embedding
