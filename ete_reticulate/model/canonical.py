"""An order of nodes that does not depend on child order, for breaking ties."""

from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from .arrays import IntArray, inverse
from .names import name_key
from .network import Network

_Hashes = NDArray[np.uint64]


def node_keys(network: Network) -> IntArray:
    """A rank for each node that stays with it when children are reordered.

    Only nodes that nothing tells apart are ranked by their place in the input.
    """
    # Shape and leaf names come first, because every host library keeps those alike.
    names = np.array(
        [crc32(name_key(name).encode("utf-8", "replace")) if name else 0 for name in network.names],
        np.uint64,
    )
    shape = _in_context(network, np.where(network.is_leaf, names, np.uint64(0)))
    order = np.argsort(shape)
    if np.diff(shape[order]).all():
        return inverse(order)
    numbers = [np.nan_to_num(values).view(np.uint64) for values in (network.length, network.date)]
    detail = _in_context(network, _mixed(_mixed(names) + numbers[0]) + numbers[1])
    return inverse(np.lexsort((detail, shape)))


def _in_context(network: Network, hashes: _Hashes) -> _Hashes:
    """Blend into each hash the node's subtree, ancestors and partners. Sums ignore order."""
    tree, zero = network.tree, np.zeros(1, np.uint64)
    sources, targets = network.edge_sources, network.edge_targets
    hashes = _mixed(hashes) + tree.depth.astype(np.uint64)
    for _ in range(3 if network.edges else 1):
        # Across the reticulation edges, told apart by direction.
        own = _mixed(hashes)
        np.add.at(own, sources, _mixed(hashes[targets] + np.uint64(1)))
        np.add.at(own, targets, _mixed(hashes[sources] + np.uint64(2)))
        # Up from the subtree, which is a range.
        before = np.concatenate([zero, np.cumsum(own)])
        below = _mixed(before[tree.stop] - before[:-1])
        # Down from the ancestors: each adds its hash throughout its range.
        change = np.concatenate([below, zero])
        np.subtract.at(change, tree.stop, below)
        hashes = np.cumsum(change)[:-1]
    return hashes


def _mixed(values: _Hashes) -> _Hashes:
    """The SplitMix64 finalizer."""
    values = values + np.uint64(0x9E3779B97F4A7C15)
    values = (values ^ (values >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    values = (values ^ (values >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return values ^ (values >> np.uint64(31))
