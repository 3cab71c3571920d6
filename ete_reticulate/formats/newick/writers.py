"""Write networks as Rich Newick, or as NEXUS with BEAST's style of annotation."""

import math
import re
from collections.abc import Iterator

import numpy as np

from ...model.network import Annotations, Edge, Network
from .comments import NhxAnnotations

NEXUS_HEAD = "#NEXUS\n\nBegin trees;\n"
NEXUS_FOOT = "End;\n"

_PLAIN_NAME = re.compile(r"""[^\s(),:;\[\]'"#={}\\]*""").fullmatch
_PLAIN_VALUE = re.compile(r"""[^\s(),:;\[\]'"={}&]+""").fullmatch
_NHX_VALUE = re.compile(r"""(?!\s)[^\n:\[\]'"=]*(?<!\s)""").fullmatch
_NEXUS_WORD = re.compile(r"[\w.]+").fullmatch
_PLAIN_TAG = re.compile(r"[\w.-]+").fullmatch


def write_newick(network: Network) -> str:
    """One line, with the tips in the order of the base tree. A forest gets a common root."""
    return "".join(_Writer(network).pieces()) + ";\n"


def write_nexus(network: Network) -> str:
    return NEXUS_HEAD + nexus_statement(network) + NEXUS_FOOT


def nexus_statement(network: Network, number: int = 1) -> str:
    """One line of a trees block. `number` names a network that has no name."""
    name = network.name or f"network{number}"
    name = name if _NEXUS_WORD(name) else _in_quotes(name)
    return f"tree {name} = [&R] {''.join(_Writer(network, one_field=True).pieces())};\n"


class _Writer:
    """With `one_field`, gammas and supports go in comments: most NEXUS readers allow one colon."""

    def __init__(self, network: Network, *, one_field: bool = False) -> None:
        self.network, self.one_field = network, one_field
        self.lengths: list[float] = written_lengths(network)
        self.supports: list[float] = network.support.tolist()
        self.gammas: list[float] = network.gamma.tolist()
        self.tags = hybrid_tags(network)
        self.rivals: dict[int, list[Edge]] = {hybrid: [] for hybrid in self.tags}
        for edge in network.edges:
            self.rivals[edge.target].append(edge)
        self.tied_tips = {
            edge.target
            for edge in network.edges
            if network.is_leaf[edge.target]
            and (edge.gamma is None or not self.gammas[edge.target] > edge.gamma)
        }
        self.outweighed = {hybrid for hybrid in self.tags if self._is_outweighed(hybrid)}
        annotations = [*network.annotations, *(edge.annotations for edge in network.edges)]
        self.nhx = any(isinstance(each, NhxAnnotations) for each in annotations) and all(
            isinstance(text, str) and _NHX_VALUE(text)
            for each in annotations
            for pair in each.items()
            for text in pair
        )

    def pieces(self) -> Iterator[str]:
        outgoing = self.network.outgoing()
        roots: list[int | Edge] = self.network.tree.roots.tolist()
        stack = [roots[0]] if len(roots) == 1 else _bracketed(roots, "")
        while stack:
            item = stack.pop()
            if isinstance(item, str):
                yield item
            elif isinstance(item, Edge):
                yield self._edge(item)
            elif outgoing[item]:
                stack += _bracketed(outgoing[item], self._node(item))
            else:
                yield self._node(item)

    def _node(self, node: int) -> str:
        label = _quoted(self.network.names[node])
        needs_name = node in self.tags or len(self.network) == 1
        if needs_name and not label and self.network.is_leaf[node]:
            label = "''"
        if node in self.tags:
            label += ("##" if node in self.outweighed else "#") + self.tags[node]
        return label + self._details(
            self.network.annotations[node],
            self.lengths[node],
            self.supports[node],
            self.gammas[node],
            is_tagged=node in self.tags,
        )

    def _edge(self, edge: Edge) -> str:
        # Other programs match occurrences by their whole label. The name is left off only where
        # nothing else would tell which occurrence of a tip is in the base tree.
        name = "" if edge.target in self.tied_tips else _quoted(self.network.names[edge.target])
        details = self._details(
            edge.annotations, edge.length, edge.support, edge.gamma, is_tagged=True
        )
        return f"{name}#{self.tags[edge.target]}{details}"

    def _is_outweighed(self, hybrid: int) -> bool:
        """Whether the gammas alone could put another edge in the base tree."""
        own, others = self.gammas[hybrid], [edge.gamma for edge in self.rivals[hybrid]]
        given = [gamma for gamma in [own, *others] if gamma is not None and not math.isnan(gamma)]
        share = (1 - sum(given)) / max(1, len(others) + 1 - len(given))
        own = share if math.isnan(own) else own
        return any((share if gamma is None else gamma) > own for gamma in others)

    def _details(self, annotations: Annotations, *numbers: float | None, is_tagged: bool) -> str:
        length, support, gamma = map(_number, numbers)
        if self.one_field and gamma and is_tagged and "gamma" not in annotations:
            annotations, gamma = {"gamma": gamma, **annotations}, ""
        if self.one_field and length and support and not gamma:
            length, support = f"{length}[{support}]", ""
        fields = f":{length}:{support}:{gamma}".rstrip(":")
        if not annotations:
            return fields
        if self.nhx:
            return f"{fields}[&&NHX{''.join(f':{k}={v}' for k, v in annotations.items())}]"
        pairs = [f"{_value(k)}={_value(v)}" for k, v in annotations.items() if v is not None]
        return f"[&{','.join(pairs)}]{fields}" if pairs else fields


def _bracketed(children: list[int | Edge], label: str) -> list[str | int | Edge]:
    """What to write for a node, last piece first."""
    items: list[str | int | Edge] = [")" + label]
    for child in reversed(children):
        items += (child, ",")
    items[-1] = "("
    return items


def written_lengths(network: Network) -> list[float]:
    """The branch lengths. Dates give them to a network that has none."""
    lengths = network.length
    if np.isnan(lengths).all():
        lengths = network.date - np.append(network.date, np.nan)[network.tree.parent]
    return list(lengths.tolist())


def hybrid_tags(network: Network) -> dict[int, str]:
    """A different tag for each hybrid: its own where it has one."""
    hybrids = network.hybrids.tolist()
    owners = {network.tags[node]: node for node in hybrids if _PLAIN_TAG(network.tags[node])}
    tags = {node: tag for tag, node in owners.items()}
    unused = (f"H{k}" for k in range(1, len(hybrids) + 1) if f"H{k}" not in owners)
    return {node: tags.get(node) or next(unused) for node in hybrids}


def _number(number: float | None) -> str:
    return "" if number is None or math.isnan(number) else repr(float(number))


def _quoted(name: str) -> str:
    return name if _PLAIN_NAME(name) else _in_quotes(name)


def _in_quotes(name: str) -> str:
    return "'" + name.replace("'", "''") + "'"


def _value(value: object) -> str:
    if isinstance(value, set | frozenset):
        value = sorted(value, key=str)
    if isinstance(value, tuple | list):
        return "{" + ",".join(map(_value, value)) + "}"
    text = str(value)
    return text if _PLAIN_VALUE(text) else '"' + text.replace('"', '""') + '"'
