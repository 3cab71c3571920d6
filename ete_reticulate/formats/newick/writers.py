"""Write Newick and NEXUS that mean the same to the programs that will open them.

A tree is written for ETE, DendroPy and Bio.Phylo, and a network for PhyloNetworks, PhyloNet and
IcyTree. docs/writing.md gives the reason for each form, and `escapes` reads them back.
"""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...model.arrays import FloatArray
from ...model.network import Annotations, Edge, Network
from ..text.statements import is_number
from .escapes import BASE_EDGE, FULL_NAME, HYBRID_TIP, MARK_KEY, MARK_VALUE, NEXUS_MARK, escaped
from .hybrid_labels import hybrid_tags, is_implied, is_outweighed
from .spelling import decimal, in_quotes, needs_escapes, pairs, quoted

_TREES = "Begin trees;\n"
NEXUS_HEAD = f"#NEXUS\n\n{_TREES}"
NEXUS_FOOT = "End;\n"

_NOT_IN_WORD = re.compile(r"[^\w.]", re.ASCII)


def write_newick(network: Network) -> str:
    """One line, with the tips in the order of the base tree. A forest gets a common root."""
    return _Writer(network, nexus=False).text() + ";\n"


def write_nexus(network: Network) -> str:
    head = NEXUS_HEAD.replace(_TREES, _taxa_block(network) + _TREES)
    return head + nexus_statement(network) + NEXUS_FOOT


def nexus_statement(network: Network, number: int = 1) -> str:
    """One line of a trees block. `number` names a network that has no name."""
    name = _tree_name(network.name or f"network{number}", is_network=bool(network.edges))
    writer = _Writer(network, nexus=True)
    rooting = "[&U]" if network.is_rooted is False else "[&R]"
    return f"tree {name} = {rooting} {f'{NEXUS_MARK} ' * writer.is_marked}{writer.text()};\n"


def _tree_name(name: str, *, is_network: bool) -> str:
    """IcyTree passes over a tree whose name is not one word, so a network's goes in a comment."""
    if not _NOT_IN_WORD.search(name):
        return name
    if not is_network:
        return in_quotes(name)
    return f"{_NOT_IN_WORD.sub('_', name)} [{FULL_NAME} {escaped(name, _NOT_IN_WORD)}]"


def _taxa_block(network: Network) -> str:
    """Without one, NEXUS takes a tip named 2 for the second taxon."""
    names = dict.fromkeys(filter(None, network.leaf_names))
    if network.edges or not any(map(str.isdigit, names)):
        return ""
    labels = " ".join(map(quoted, names))
    return f"Begin taxa;\nDimensions ntax={len(names)};\nTaxlabels {labels};\nEnd;\n\n"


class _Numbers(NamedTuple):
    length: float | None
    support: float | None
    gamma: float | None


class _Writer:
    """Only a network in Newick has `:length:support:gamma`. Other readers allow one colon."""

    def __init__(self, network: Network, *, nexus: bool) -> None:
        self.network, self.nexus = network, nexus
        self.is_rich = bool(network.edges) and not nexus
        self.nhx = not network.edges and not nexus
        self.lengths = _or_none(np.array(written_lengths(network)))
        self.supports, self.gammas = _or_none(network.support), _or_none(network.gamma)
        self.is_leaf: list[bool] = network.is_leaf.tolist()
        self.has_lengths = any(length is not None for length in self.lengths)
        self.tags = hybrid_tags(network, portable=True)
        self.rivals: dict[int, list[float | None]] = {hybrid: [] for hybrid in self.tags}
        for edge in network.edges:
            self.rivals[edge.target].append(edge.gamma)
        inner_names = set(np.array(network.names, dtype=object)[~network.is_leaf]) - {""}
        self.has_inner_names = bool(inner_names)
        self.is_marked = self._needs_mark()
        self.misleading = self._misleading(inner_names)

    def _needs_mark(self) -> bool:
        network = self.network
        edges = network.edges
        distinct = {
            id(each): each for each in (*network.annotations, *(e.annotations for e in edges))
        }
        if any(needs_escapes(each, nhx=self.nhx) for each in distinct.values() if each):
            return True
        if self.is_rich:
            return False
        gammas = set(np.flatnonzero(~np.isnan(network.gamma)).tolist())
        return (
            not np.isnan(network.support).all()
            or any(edge.support is not None or "gamma" in edge.annotations for edge in edges)
            or any(v not in self.tags or "gamma" in network.annotations[v] for v in gammas)
        )

    def _misleading(self, inner_names: set[str]) -> set[str]:
        """Inner names that need quotes, or they would pass for supports or for BPP's hybrids."""
        numbers = set(filter(is_number, inner_names))
        shared = inner_names.intersection(self.network.leaf_names) - numbers
        times = Counter(self.network.names if shared else ())
        return {name for name in shared if times[name] == 2} | (
            numbers if self.is_marked else set()
        )

    def text(self) -> str:
        return "".join(self._pieces())

    def _pieces(self) -> Iterator[str]:
        outgoing = self.network.outgoing()
        roots: list[int | Edge] = self.network.tree.roots.tolist()
        mark = [f"{MARK_KEY}={MARK_VALUE}"] * (self.is_marked and not self.nexus)
        top = 0 if len(roots) == 1 else -1
        stack = [roots[0]] if len(roots) == 1 else _bracketed(roots, self._comment(mark))
        while stack:
            item = stack.pop()
            if isinstance(item, str):
                yield item
            elif isinstance(item, Edge):
                yield self._edge(item)
            elif outgoing[item]:
                stack += _bracketed(outgoing[item], self._node(item, mark * (item == top)))
            else:
                yield self._node(item, mark * (item == top))

    def _node(self, node: int, mark: list[str]) -> str:
        numbers = _Numbers(self.lengths[node], self.supports[node], self.gammas[node])
        if node in self.tags:
            return self._hybrid(node, numbers)
        label, support = self._name(node), numbers.support
        if len(self.network) == 1:
            label = label or "''"
        # Bio.Phylo's NEXUS reader would take a support with no length after it for the length.
        fits_label = not self.nexus or numbers.length is not None
        if support is not None and fits_label and not (label or self.tags or self.is_leaf[node]):
            label = decimal(support).removesuffix(".0")
            # ETE reads all inner labels as names or all as supports, so it may need the comment.
            if not (self.nhx and self.has_inner_names):
                numbers = numbers._replace(support=None)
        return label + self._details([], self.network.annotations[node], numbers, mark)

    def _hybrid(self, node: int, numbers: _Numbers) -> str:
        label, keys = self._name(node), []
        is_stated = is_outweighed(numbers.gamma, self.rivals[node])
        if self.nexus and numbers.gamma is not None:
            # PhyloNetworks gives a gamma that opens a comment to the childless occurrence.
            if is_implied(numbers.gamma, self.rivals[node]):
                numbers = numbers._replace(gamma=None)
            else:
                is_stated = True
        if is_stated:
            keys.append(f"{BASE_EDGE}=true")
        if self.is_leaf[node]:
            label = "(" + (label or "''") + ":0" * self.has_lengths + ")"
            keys.append(f"{HYBRID_TIP}=true")
        details = self._details(keys, self.network.annotations[node], numbers, [])
        return f"{label}#{self.tags[node]}{details}"

    def _edge(self, edge: Edge) -> str:
        # PhyloNetworks matches occurrences by their whole label.
        name = "" if self.is_leaf[edge.target] else self._name(edge.target)
        numbers = _Numbers(edge.length, edge.support, edge.gamma)
        return f"{name}#{self.tags[edge.target]}{self._details([], edge.annotations, numbers, [])}"

    def _name(self, node: int) -> str:
        name = self.network.names[node]
        return (
            in_quotes(name) if name in self.misleading and not self.is_leaf[node] else quoted(name)
        )

    def _details(
        self, first: list[str], annotations: Annotations, numbers: _Numbers, last: list[str]
    ) -> str:
        """All that follows a label. The comment has the pairs `first` and `last` at its ends."""
        length, support, gamma = ["" if x is None else decimal(x) for x in numbers]
        if not self.is_rich:
            if gamma:
                first = [*first, f"gamma={gamma}"]
            if support and length and self.nexus and not self.tags:
                length += f"[{support}]"  # Bio.Phylo loses an inner name beside any [&...].
            elif support:
                first = [*first, f"support={support}"]
            support = gamma = ""
        fields = f":{length}:{support}:{gamma}".rstrip(":")
        if not (first or annotations or last):
            return fields
        own = pairs(annotations, nhx=self.nhx, marked=self.is_marked)
        comment = self._comment([*first, *own, *last])
        return fields + comment if self.nhx else comment + fields

    def _comment(self, items: list[str]) -> str:
        if not items:
            return ""
        return f"[&&NHX:{':'.join(items)}]" if self.nhx else f"[&{','.join(items)}]"


def _bracketed(children: list[int | Edge], label: str) -> list[str | int | Edge]:
    """What to write for a node, last piece first."""
    items: list[str | int | Edge] = [")" + label]
    for child in reversed(children):
        items += (child, ",")
    items[-1] = "("
    return items


def _or_none(numbers: FloatArray) -> list[float | None]:
    return list(np.where(np.isnan(numbers), np.array(None), numbers).tolist())


def written_lengths(network: Network) -> list[float]:
    """The branch lengths. Dates give them to a network that has none."""
    lengths = network.length
    if np.isnan(lengths).all():
        lengths = network.date - np.append(network.date, np.nan)[network.tree.parent]
    return list(lengths.tolist())
