"""Place undated transfers again, once the weak ones are hidden.

Hundreds of weak transfers push the strong ones to the ends of their branches, as all must fit one
order in time. Without them, most of the strong ones can be level.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays import IntArray
from ..forest import Forest
from ..network import Edge, Network
from .attach import attach_events
from .placed_events import NodeNumber, PlacedEvent


def placed_again(network: Network, edges: Sequence[Edge]) -> tuple[Network, IntArray]:
    """The tree with only these of its edges, all of which must be floating.

    Also gives, for each node, the old node that has the same place on the same branch.
    """
    first, last = _branches(network)
    branch = np.searchsorted(last, np.arange(len(network)))
    length, slot = network.length.copy(), network.slot.copy()
    length[last], slot[last] = np.add.reduceat(network.length, first), network.slot[first]
    tree = Forest(np.append(branch, -1)[network.tree.parent[first]])
    bare = replace(network, edges=(), length=length, slot=slot).permuted(last, tree)
    events = [
        PlacedEvent(
            NodeNumber(int(branch[edge.source])),
            NodeNumber(int(branch[edge.target])),
            annotations=tuple(edge.annotations.items()),
            support=edge.support,
            is_floating=True,
        )
        for edge in edges
    ]
    shown = attach_events(bare, events)
    new_first, new_last = _branches(shown)
    return shown, np.arange(len(shown)) + np.repeat(first - new_first, new_last - new_first + 1)


def _branches(network: Network) -> tuple[IntArray, IntArray]:
    """The first and last node of each branch. In preorder, its edges' ends come before its node."""
    is_end = np.zeros(len(network), dtype=bool)
    is_end[network.edge_sources] = is_end[network.edge_targets] = True
    last = np.flatnonzero(~is_end | (network.tree.parent < 0))
    return np.append(0, last[:-1] + 1), last
