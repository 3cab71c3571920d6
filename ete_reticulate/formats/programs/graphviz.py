"""Admixture graphs in Graphviz's DOT language, as qpGraph -d and ADMIXTOOLS 2 write them.

An edge's label is its drift times 1,000, or into an admixed population its share in percent. Any
other directed graph is read too, with each edge from parent to child.
"""

import contextlib
import io
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import product
from typing import Any, TextIO

from ...model.builder import NetworkBuilder
from ...model.errors import InputError
from ...model.network import Network
from ...model.values import to_number
from ..text.entries import NUMBER, Entry, place
from .sampled import build_with_samples

_COMMENTS = r"(?:\s++|(?://|#)[^\n]*+|/\*.*?\*/)*+"
_START = re.compile(
    rf'{_COMMENTS}(?:strict\s++)?(?:di)?graph\b\s*+(?:"[^"]*+"|[\w.]++)?{_COMMENTS}\{{',
    re.IGNORECASE | re.DOTALL,
)
# qpGraph may put a theta after the drift.
_AMOUNT = re.compile(rf"({NUMBER})\s*+(?:(%)|[_:]\d++)?")
_QUOTED = re.compile(r'"((?:[^"\\]|\\.)*+)"', re.DOTALL)
_ADMIXTURE_STYLES = re.compile("dotted|dashed")
_MOST_CHARACTERS = 1_000_000
_SUM_SLACK = 0.021
_DRIFT = (
    "The lengths are the edges' labels, in which qpGraph and ADMIXTOOLS give drift times 1,000."
)

_Attributes = dict[str, str]


@dataclass(frozen=True)
class _Arrow:
    tail: str
    head: str
    label: str
    is_dotted: bool


@dataclass
class _DotGraph:
    arrows: list[_Arrow] = field(default_factory=list)
    labels: dict[str, str] = field(default_factory=dict)
    """Of the nodes that have a statement with a label."""


def looks_like_dot(head: str) -> bool:
    return bool(_START.match(head))


def dot_entries(stream: TextIO, source: str) -> Iterator[Entry]:
    for graph in _parsed(stream.read(), source):
        if graph.get_type().lower() != "digraph":
            raise InputError(
                f"{source}: This Graphviz graph has no direction. Write it as a digraph, with "
                "each edge as parent -> child."
            )
        yield Entry(partial(_network, _flattened(graph), source), _text(graph.get_name()))


def _parsed(text: str, source: str) -> list[Any]:
    if len(text) > _MOST_CHARACTERS:
        raise InputError(
            f"{source}: A Graphviz file may have {_MOST_CHARACTERS:,} characters at most. "
            "List the edges in a table with the columns from and to."
        )
    import pydot

    # pydot prints a fault, and returns nothing.
    with (
        contextlib.redirect_stdout(io.StringIO()) as printed,
        contextlib.suppress(RecursionError, pydot.Error, TypeError, ValueError),
    ):
        if graphs := pydot.graph_from_dot_data(text):
            return list(graphs)
    fault = re.search(r"\(line:(\d+), col:(\d+)\)\s*\Z", printed.getvalue())
    where = place(source, int(fault[1]), int(fault[2])) if fault else source
    raise InputError(
        f"{where}: This is not valid Graphviz DOT. Look for a missing bracket, and put any name "
        'that has a sign such as - or . in "quotes".'
    )


def _flattened(graph: Any) -> _DotGraph:
    """The statements of the graph and its subgraphs, in the order of the file."""
    found = _DotGraph()
    stack: list[tuple[Iterator[Any], _Attributes]] = [(_statements(graph.obj_dict), {})]
    while stack:
        statements, defaults = stack[-1]
        if (statement := next(statements, None)) is None:
            stack.pop()
            continue
        own = {key: _text(value or "") for key, value in statement["attributes"].items()}
        if statement["type"] == "edge":
            found.arrows += _arrows(statement["points"], defaults | own)
        elif statement["type"] != "node":
            stack.append((_statements(statement), dict(defaults)))
        elif statement["name"].lower() == "edge":
            defaults.update(own)
        elif statement["name"].lower() not in ("node", "graph") and "label" in own:
            name = _node_name(statement["name"])
            found.labels[name] = own["label"].replace("\\N", name)
    if graph.get_strict():
        found.arrows = list({(arrow.tail, arrow.head): arrow for arrow in found.arrows}.values())
    return found


def _statements(graph: Mapping[str, Any]) -> Iterator[Any]:
    kinds = ("nodes", "edges", "subgraphs")
    every = [statement for kind in kinds for group in graph[kind].values() for statement in group]
    return iter(sorted(every, key=lambda statement: statement["sequence"]))


def _arrows(ends: tuple[Any, Any], attributes: _Attributes) -> Iterator[_Arrow]:
    style = attributes.get("style", "")
    if "invis" in style:  # Such an edge only steers the layout.
        return
    # An end is a name, or a group such as {A B}.
    sides = [[end] if isinstance(end, str) else list(end["nodes"]) for end in ends]
    for tail, head in product(*(sides[::-1] if attributes.get("dir") == "back" else sides)):
        is_dotted = bool(_ADMIXTURE_STYLES.search(style))
        yield _Arrow(_node_name(tail), _node_name(head), attributes.get("label", ""), is_dotted)


def _node_name(text: str) -> str:
    """Without the port, as in A:south."""
    quoted = _QUOTED.match(text)
    return _text(quoted[0] if quoted else text.partition(":")[0])


def _text(value: str) -> str:
    """A name or a label without its quotes, markup and line breaks."""
    if quoted := _QUOTED.fullmatch(value):
        value = re.sub(r"\\[nlr]", " ", quoted[1].replace("\\\n", "")).replace('\\"', '"')
    elif value.startswith("<"):
        from html import unescape

        value = unescape(re.sub(r"<[^<>]*+>", "", value[1:-1]))
    return " ".join(value.split())


def _network(graph: _DotGraph, source: str) -> Network:
    builder = NetworkBuilder(source)
    names = dict.fromkeys(end for arrow in graph.arrows for end in (arrow.tail, arrow.head))
    nodes = {name: builder.add_node(name) for name in names}
    amounts = [_AMOUNT.fullmatch(arrow.label) for arrow in graph.arrows]
    numbers = [amount and to_number(amount[1]) for amount in amounts]
    parents, totals = Counter(arrow.head for arrow in graph.arrows), dict.fromkeys(names, 0.0)
    for arrow, number in zip(graph.arrows, numbers, strict=True):
        totals[arrow.head] += number or 0
    for arrow, amount, number in zip(graph.arrows, amounts, numbers, strict=True):
        ends, total = (nodes[arrow.tail], nodes[arrow.head]), totals[arrow.head]
        if amount is None or number is None:
            builder.add_edge(*ends, annotations={"label": arrow.label} if arrow.label else {})
        elif parents[arrow.head] == 1:
            builder.add_edge(*ends, length=None if amount[2] else number)
        elif amount[2] or arrow.is_dotted or abs(total - 1) <= _SUM_SLACK:
            scale = 100 if amount[2] or total > 1 + _SUM_SLACK else 1
            builder.add_edge(*ends, gamma=round(number / scale, 15))
        else:
            builder.add_edge(*ends, length=number)
    labels = {nodes[name]: label for name, label in graph.labels.items() if label and name in nodes}
    # qpGraph labels the sampled populations alone. A graph from elsewhere may label every node.
    if any(amounts) and not labels.keys() >= set(builder.tails):
        network = build_with_samples(builder, labels.items())
    else:
        builder.names = [labels.get(node, name) for node, name in enumerate(builder.names)]
        network = builder.build()
    is_fitted = any(length for length in builder.lengths) and any(map(_is_share, graph.arrows))
    return replace(network, notes=(_DRIFT, *network.notes)) if is_fitted else network


def _is_share(arrow: _Arrow) -> bool:
    return arrow.is_dotted and arrow.label.endswith("%")
