"""Graphviz's DOT language, as plain nodes and arrows. pydot does the parsing."""

import contextlib
import io
import re
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import accumulate, product
from typing import Any

from ...model.errors import InputError
from .entries import place

_COMMENTS = r"(?:\s++|(?://|#)[^\n]*+|/\*.*?\*/)*+"
_START = re.compile(
    rf'{_COMMENTS}(?:strict\s++)?(?:di)?graph\b\s*+(?:"[^"]*+"|[\w.]++)?{_COMMENTS}\{{',
    re.IGNORECASE | re.DOTALL,
)
_QUOTED = re.compile(r'"((?:[^"\\]|\\.)*+)"', re.DOTALL)
# pydot reads about 10,000 characters a second, and each level of braces multiplies its time.
_MOST_CHARACTERS = 1_000_000
_MOST_LEVELS = 5

_Attributes = dict[str, str]


@dataclass(frozen=True)
class DotArrow:
    tail: str
    head: str
    label: str
    style: str


@dataclass
class DotGraph:
    name: str
    arrows: list[DotArrow] = field(default_factory=list)
    nodes: dict[str, _Attributes] = field(default_factory=dict)
    """Those with a statement of their own, and the attributes that it gives."""
    attributes: _Attributes = field(default_factory=dict)


def looks_like_dot(head: str) -> bool:
    return bool(_START.match(head))


def dot_graphs(text: str, source: str) -> Iterator[DotGraph]:
    _require_parsable(text, source)
    text = text.replace("\N{NO-BREAK SPACE}", " ")
    for graph in _parsed(text, source):
        if graph.get_type().lower() != "digraph":
            raise InputError(
                f"{source}: This Graphviz graph has no direction. Write it as a digraph, with "
                "each edge as parent -> child."
            )
        found = DotGraph(_text(graph.get_name()), attributes=_attributes(graph.obj_dict))
        _collect(graph.obj_dict, {}, found)
        if graph.get_strict():
            found.arrows = list({(each.tail, each.head): each for each in found.arrows}.values())
        yield found


def _require_parsable(text: str, source: str) -> None:
    if len(text) <= _MOST_CHARACTERS:
        braces = re.findall("[{}]", _QUOTED.sub("", text))
        if max(accumulate(1 if each == "{" else -1 for each in braces), default=0) <= _MOST_LEVELS:
            return
    raise InputError(
        f"{source}: A Graphviz file may have {_MOST_CHARACTERS:,} characters and {_MOST_LEVELS} "
        "levels of braces at most. List the edges in a table with the columns from and to."
    )


def _parsed(text: str, source: str) -> list[Any]:
    import pydot

    # pydot prints a fault, and returns nothing.
    with (
        contextlib.redirect_stdout(io.StringIO()) as printed,
        contextlib.suppress(RecursionError, pydot.Error, TypeError, ValueError),
        warnings.catch_warnings(),
    ):
        warnings.simplefilter("ignore")  # These are about pydot's use of pyparsing.
        if graphs := pydot.graph_from_dot_data(text):
            return list(graphs)
    fault = re.search(r"\(line:(\d+), col:(\d+)\)\s*\Z", printed.getvalue())
    where = place(source, int(fault[1]), int(fault[2])) if fault else source
    raise InputError(
        f"{where}: This is not valid Graphviz DOT. Look for a missing bracket, and put any name "
        'that has a sign such as - or + in "quotes".'
    )


def _collect(graph: Mapping[str, Any], defaults: _Attributes, found: DotGraph) -> list[str]:
    """Add the statements of a graph or subgraph, in the order of the file. Returns its nodes."""
    kinds = ("nodes", "edges", "subgraphs")
    every = [statement for kind in kinds for group in graph[kind].values() for statement in group]
    names = []
    for statement in sorted(every, key=lambda statement: statement["sequence"]):
        own = _attributes(statement)
        if statement["type"] == "edge":
            # An end is a name, or a group such as {A B}.
            tails, heads = (
                [_node_name(end)] if isinstance(end, str) else _collect(end, defaults, found)
                for end in statement["points"]
            )
            names += tails + heads
            found.arrows += _arrows(tails, heads, defaults | own)
        elif statement["type"] != "node":
            names += _collect(statement, defaults, found)
        elif statement["name"].lower() == "edge":
            defaults = defaults | own
        elif statement["name"].lower() not in ("node", "graph"):
            names.append(_node_name(statement["name"]))
            found.nodes.setdefault(names[-1], {}).update(own)
    return list(dict.fromkeys(names))


def _arrows(tails: list[str], heads: list[str], attributes: _Attributes) -> list[DotArrow]:
    label, style = attributes.get("label", ""), attributes.get("style", "")
    if "invis" in style:  # Such an edge only steers the layout.
        return []
    if attributes.get("dir") == "back":
        tails, heads = heads, tails
    return [DotArrow(tail, head, label, style) for tail, head in product(tails, heads)]


def _attributes(statement: Mapping[str, Any]) -> _Attributes:
    return {_text(key): _text(value or "") for key, value in statement["attributes"].items()}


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

        value = unescape(re.sub(r"<[^<>]*+>", "", re.sub(r"(?i)<br\b", " <br", value[1:-1])))
    return " ".join(value.split())
