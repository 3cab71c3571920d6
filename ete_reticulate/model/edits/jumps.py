"""Put a node on a branch where a lineage changes its value."""

from dataclasses import replace

import numpy as np

from ..arrays import FloatArray, IntArray
from ..network import Network
from .subdivision import subdivide


def with_jump_nodes(
    network: Network, below: IntArray, share: FloatArray
) -> tuple[Network, IntArray]:
    """A node above each entry of `below`, that share of the way down its branch.

    `below` ascends, and so do the shares on one branch. Also returns the old number of each node
    of the result, or -1 for a new one.
    """
    # With depths as times every branch spans 1, so lengths are split by share even if they are 0.
    depth = network.tree.depth.astype(np.float64)
    divided, old, new = subdivide(network, below, depth[below] - 1 + share, depth)
    date = np.empty(len(divided))
    date[old], date[new] = network.date, along_branches(network, network.date, below, share)
    source = np.full(len(divided), -1)
    source[old] = np.arange(len(network))
    return replace(divided, date=date), source


def along_branches(
    network: Network, time: FloatArray, below: IntArray, share: FloatArray
) -> FloatArray:
    """The time that share of the way down each branch. Rounding never takes it past an end."""
    start, end = time[network.tree.parent[below]], time[below]
    between: FloatArray = start * (1 - share) + end * share
    return between.clip(np.minimum(start, end), np.maximum(start, end))
