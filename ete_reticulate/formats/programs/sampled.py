"""Samples that are ancestors too.

Only tips are named in every kind of picture. So such a sample becomes a tip on a branch of length
zero, which changes no f-statistic and no time.
"""

from collections.abc import Iterable
from dataclasses import replace

from ...model.builder import NetworkBuilder
from ...model.errors import listed
from ...model.network import NO_ANNOTATIONS, Network


def build_with_samples(builder: NetworkBuilder, samples: Iterable[tuple[int, str]]) -> Network:
    """The network in which each of these nodes is, or else carries, a tip of the given name."""
    inner, hung = set(builder.tails), []
    length = 0.0 if any(length is not None for length in builder.lengths) else None
    for node, name in samples:
        if node not in inner:
            builder.names[node] = name
            continue
        if builder.names[node] == name:
            builder.names[node] = ""
        tip = builder.add_node(name, annotations=builder.annotations[node])
        builder.annotations[node] = NO_ANNOTATIONS
        builder.add_edge(node, tip, length=length)
        hung.append(name)
    network = builder.build()
    if not hung:
        return network
    note = f"Sampled at an inner node, and drawn as a tip on a branch of length 0: {listed(hung)}."
    return replace(network, notes=(note,))
