"""Small seeded networks with everything that real ones have and simulations lack."""

import random

import numpy as np

from ete_reticulate.model.builder import NetworkBuilder


def tangle(seed, nodes=10, edges=3, lengths=(None,)):
    """A random acyclic graph: polytomies, ghosts, stacked hybrids and parallel edges all occur."""
    rng, builder = random.Random(seed), NetworkBuilder()
    arcs = [(rng.randrange(node), node) for node in range(1, nodes)]
    arcs += [tuple(sorted(rng.sample(range(nodes), 2))) for _ in range(edges)]
    rng.shuffle(arcs)
    inner = {tail for tail, _ in arcs}
    for node in range(nodes):
        builder.add_node("" if node in inner else f"t{node}")
    for tail, head in arcs:
        builder.preferred.add(builder.add_edge(tail, head, length=rng.choice(lengths)))
    return builder.build()


def shuffled(network, seed):
    return network.reordered(np.random.default_rng(seed).permutation(len(network)))


def clade_of(network, rng):
    """The leaves below a random node, unless they are none or all."""
    while True:
        node = rng.randrange(1, len(network))
        below = range(node, network.tree.stop[node])
        leaves = tuple(network.names[v] for v in below if network.is_leaf[v])
        if 0 < len(leaves) < len(network.leaf_names):
            return leaves


def meets(first, last, kept):
    """A test of whether an order of leaves meets those constraints."""
    return lambda leaves: (
        set(leaves[: len(first)]) == set(first)
        and set(leaves[len(leaves) - len(last) :]) == set(last)
        and tuple(leaf for leaf in leaves if leaf in kept) == kept
    )
