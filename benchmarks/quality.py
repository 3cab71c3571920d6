"""Crossings of the input order, the ladderized order and ours, summed over the real files."""

import numpy as np

import ete_reticulate as er

from .harness import table
from .instances import HAS_SHARED, network_text, real_networks


def _ladderized(network):
    """Smaller clades first, as ETE's `ladderize` has it."""
    return network.reordered(network.tree.subtree_sums(network.is_leaf))


def _counts(network):
    snake, mixed = er.layout_network(network), er.layout_network(network, style="mixed")
    ladderized = er.layout_network(_ladderized(network), time_limit=0).crossings_before
    before = (1, len(network.edges), snake.crossings_before, ladderized)
    return (*before, snake.crossings, snake.optimal, mixed.crossings, mixed.optimal)


def _groups():
    if not HAS_SHARED:
        return {"Simulated": [er.parse(network_text(seed, 100, 20)) for seed in range(20)]}
    groups = {}
    for name, network in real_networks():
        if network.edges:
            group = "PhyloSketch's benchmark" if "phylosketch" in name else "All other files"
            groups.setdefault(group, []).append(network)
    return groups


def lines():
    header = ("Networks", "Edges", "Input", "Ladderized", "Snake", "Proven", "Mixed", "Proven")
    sums = {name: np.sum([*map(_counts, each)], axis=0) for name, each in _groups().items()}
    rows = ((name, *(f"{count:,}" for count in counts)) for name, counts in sums.items())
    return table(("", *header), rows)
