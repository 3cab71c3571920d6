"""Questions about all of a tree's clades at once.

Nodes are in preorder, so the clade of node v is the range from v up to `stop[v]`. The examples are
for ((a,b),c), whose nodes are the root, (a,b), a, b and c.
"""

import numpy as np

from ..model.arrays import BoolArray, FloatArray, IntArray, floats, ints


def clade_maxima(stop: IntArray, values: FloatArray | IntArray) -> FloatArray:
    """The greatest value in each node's clade.

    >>> clade_maxima(ints([5, 4, 3, 4, 5]), ints([0, 1, 7, 2, 9])).tolist()
    [9.0, 7.0, 7.0, 2.0, 9.0]
    """
    # A range of 4 to 7 nodes is covered by its first 4 and its last 4, and so on.
    level = (np.frexp(stop - np.arange(len(stop)))[1] - 1).astype(np.int8)
    most = window = floats(values).copy()
    for power in range(1, int(level.max()) + 1):
        half = 1 << (power - 1)
        window = np.maximum(window[:-half], window[half:])  # Of 2 * half nodes from each on.
        nodes = np.flatnonzero(level == power)
        most[nodes] = np.maximum(window[nodes], window[stop[nodes] - 2 * half])
    return most


def farthest_nodes(stop: IntArray, roots: IntArray, values: FloatArray) -> IntArray:
    """In each of some separate clades, the first node that has the greatest value.

    >>> farthest_nodes(ints([5, 4, 3, 4, 5]), ints([1, 4]), floats([0, 1, 7, 2, 9])).tolist()
    [2, 4]
    """
    sizes = stop[roots] - roots
    # The clades' nodes are laid end to end, and each clade is reduced on its own.
    starts = np.cumsum(sizes) - sizes
    nodes = np.repeat(roots - starts, sizes) + np.arange(sizes.sum())
    most = np.repeat(np.maximum.reduceat(values[nodes], starts), sizes)
    found = nodes[values[nodes] == most]
    return ints(found[np.searchsorted(found, roots)])


def descends_from(stop: IntArray, chosen: BoolArray) -> BoolArray:
    """The nodes that descend from a chosen one.

    >>> descends_from(ints([5, 4, 3, 4, 5]), np.arange(5) == 1).tolist()
    [False, False, True, True, False]
    """
    nodes, size = np.flatnonzero(chosen), len(chosen) + 1
    # Count the chosen clades that have begun before each node, less those that have ended.
    opened = np.bincount(nodes + 1, minlength=size)
    closed = np.bincount(stop[nodes], minlength=size)
    return np.cumsum(opened - closed)[:-1] > 0
