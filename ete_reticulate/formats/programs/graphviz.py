"""Admixture graphs in Graphviz's DOT language, as qpGraph -d and ADMIXTOOLS 2 write them.

An edge's label is its drift times 1,000, or into an admixed population its share in percent. Any
other directed graph is read too, with each edge from parent to child.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import TextIO

from ...model.builder import GAMMA_SLACK, NetworkBuilder
from ...model.errors import listed, warn
from ...model.network import NO_ANNOTATIONS, Network
from ...model.values import to_number
from ..text.dot_language import DotArrow, DotGraph, dot_graphs
from ..text.entries import NUMBER, Entry
from .sampled import build_with_samples

# qpGraph may put a theta after the drift. R writes NA for a value that was not fitted.
_AMOUNT = re.compile(rf"({NUMBER}|NA|NaN)\s*+(?:%|[_:]\d++)?")
_ADMIXTURE_STYLES = re.compile("dotted|dashed")
_QPGRAPH_PAGE = "7.5,10"
_DRIFT = (
    "The lengths are the edges' labels, in which qpGraph and ADMIXTOOLS give drift times 1,000."
)


def dot_entries(stream: TextIO, source: str) -> Iterator[Entry]:
    for graph in dot_graphs(stream.read(), source):
        yield Entry(partial(_network, graph, source), graph.name)


def _network(graph: DotGraph, source: str) -> Network:
    builder = NetworkBuilder(source)
    names = dict.fromkeys(end for arrow in graph.arrows for end in (arrow.tail, arrow.head))
    nodes = {name: builder.add_node(name) for name in names}
    if lone := [name for name in graph.nodes if nodes and name not in nodes]:
        warn(f"{source}: No edge meets these nodes, so they are left out: {listed(lone)}.")
    lengths, gammas = _measures(graph)
    for index, arrow in enumerate(graph.arrows):
        is_text = arrow.label and not _AMOUNT.fullmatch(arrow.label)
        builder.add_edge(
            nodes[arrow.tail],
            nodes[arrow.head],
            length=lengths.get(index),
            gamma=gammas.get(index),
            annotations={"label": arrow.label} if is_text else NO_ANNOTATIONS,
        )
    labels = {nodes[name]: label for name, label in _labels(graph).items() if name in nodes}
    # qpGraph labels the sampled populations alone. A graph from elsewhere may label every node.
    if _is_from_qpgraph(graph) or ((lengths or gammas) and set(builder.tails) - labels.keys()):
        network = build_with_samples(builder, labels.items())
    else:
        builder.names = [labels.get(node, name) for node, name in enumerate(builder.names)]
        network = builder.build()
    in_percent = any(arrow.label.endswith("%") for arrow in graph.arrows)
    if any(lengths.values()) and (in_percent or _is_from_qpgraph(graph)):
        return replace(network, notes=(_DRIFT, *network.notes))
    return network


def _is_from_qpgraph(graph: DotGraph) -> bool:
    """qpGraph always sets this size of page, and it is the default of ADMIXTOOLS 2."""
    return graph.attributes.get("size") == _QPGRAPH_PAGE


def _labels(graph: DotGraph) -> dict[str, str]:
    return {
        name: attributes["label"].replace("\\N", name)
        for name, attributes in graph.nodes.items()
        if attributes.get("label") and attributes.get("shape") != "point"
    }


def _measures(graph: DotGraph) -> tuple[dict[int, float], dict[int, float]]:
    """The lengths and the gammas, each by the index of its arrow."""
    incoming: dict[str, dict[int, DotArrow]] = defaultdict(dict)
    for index, arrow in enumerate(graph.arrows):
        incoming[arrow.head][index] = arrow
    lengths, gammas, blank = dict[int, float](), dict[int, float](), list[int]()
    for arrows in incoming.values():
        numbers = {i: n for i, arrow in arrows.items() if (n := _number(arrow.label)) is not None}
        total = sum(numbers.values())
        in_percent = any(arrow.label.endswith("%") for arrow in arrows.values())
        is_marked = any(_ADMIXTURE_STYLES.search(arrow.style) for arrow in arrows.values())
        if len(arrows) == 1:
            lengths |= {} if in_percent else numbers
            blank += [index for index, arrow in arrows.items() if not arrow.label]
        elif not (in_percent or is_marked or abs(total - 1) <= GAMMA_SLACK):
            lengths |= numbers
        elif total:  # Shares that are all 0 were not fitted.
            scale = 100 if in_percent or total > 1 + GAMMA_SLACK else 1
            gammas |= {index: round(number / scale, 15) for index, number in numbers.items()}
    if lengths and _is_from_qpgraph(graph):
        lengths |= dict.fromkeys(blank, 0.0)  # qpGraph writes no label for a drift of exactly 0.
    return lengths, gammas


def _number(label: str) -> float | None:
    amount = _AMOUNT.fullmatch(label)
    return to_number(amount[1]) if amount else None
