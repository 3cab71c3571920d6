"""Put new single-child nodes on branches."""

from dataclasses import replace

import numpy as np

from ..arrays import FloatArray, IntArray
from ..forest import Forest
from ..network import NO_ANNOTATIONS, Network


def with_nodes_above(tree: Forest, below: IntArray) -> tuple[Forest, IntArray, IntArray]:
    """Insert a node above each entry of `below`, which ascends; repeats stack downward.

    Returns the new forest, and the numbers that the old nodes and the new nodes have in it.

    In (A,B), two nodes above A take the numbers 1 and 2, so A and B become 3 and 4:

    >>> tree, old, new = with_nodes_above(Forest(np.array([-1, 0, 0])), np.array([1, 1]))
    >>> tree.parent.tolist(), old.tolist(), new.tolist()
    ([-1, 0, 1, 2, 0], [0, 3, 4], [1, 2])
    """
    # In preorder a stack comes just before its old node, and shifts all later numbers.
    added = np.bincount(below, minlength=len(tree))
    old = np.arange(len(tree)) + np.cumsum(added)
    # Each node hangs from the one before it, but the top of a stack hangs from the old parent.
    parent = np.arange(len(tree) + len(below)) - 1
    parent[old - added] = np.append(old, -1)[tree.parent]
    return Forest(parent), old, below + np.arange(len(below))


def subdivide(
    network: Network, below: IntArray, when: FloatArray, time: FloatArray | None
) -> tuple[Network, IntArray, IntArray]:
    """Like `with_nodes_above`, for a network. The pieces of a branch share its length.

    `time` holds the old nodes' times and `when` the new ones'. Without `time`, pieces are equal.
    """
    tree, old, new = with_nodes_above(network.tree, below)

    # 1. A piece's owner is the old node on whose branch it lies. Start with equal pieces.
    pieces = np.bincount(below, minlength=len(network)) + 1
    owner = np.repeat(np.arange(len(network)), pieces)
    length, date = network.length[owner] / pieces[owner], np.full(len(tree), np.nan)
    date[old] = network.date

    # 2. With times, a piece has as much of the length as it has of the branch's span.
    if time is not None:
        all_times = time[owner]
        all_times[new] = when
        span = (time - time[network.tree.parent])[owner]
        split = np.flatnonzero((pieces[owner] > 1) & (span > 0))
        share = (all_times - all_times[tree.parent])[split] / span[split]
        length[split] = network.length[owner[split]] * share
        if np.isfinite(network.date).all():
            date[new] = when

    # 3. The old node keeps its name and values, and the top piece takes over its slot. A new node
    # has the index -1, which picks the blank that is added to each list.
    index = np.full(len(tree), -1)
    index[old] = np.arange(len(network))
    slot = np.zeros(len(tree), dtype=np.int64)
    slot[old - pieces + 1] = network.slot
    names, tags = (*network.names, ""), (*network.tags, "")
    annotations, picks = (*network.annotations, NO_ANNOTATIONS), index.tolist()
    doubts = (*network.doubts, ())
    divided = replace(
        network,
        tree=tree,
        names=tuple([names[node] for node in picks]),
        length=length,
        support=np.append(network.support, np.nan)[index],
        gamma=np.append(network.gamma, np.nan)[index],
        annotations=tuple([annotations[node] for node in picks]),
        date=date,
        tags=tuple([tags[node] for node in picks]),
        origin=np.append(network.origin, -1)[index],
        slot=slot,
        doubts=tuple([doubts[node] for node in picks]) if network.doubts else (),
        edges=tuple(
            replace(edge, source=int(old[edge.source]), target=int(old[edge.target]))
            for edge in network.edges
        ),
    )
    return divided, old, new
