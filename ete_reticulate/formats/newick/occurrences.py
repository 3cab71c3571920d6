"""A network written as a tree, in which a hybrid occurs once under each of its parents.

Cardona, Rosselló and Valiente (2008), "Extended Newick: it is time for a standard representation
of phylogenetic networks", BMC Bioinformatics 9, 532.
"""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ...model.arrays import ints
from ...model.builder import NetworkBuilder
from ...model.errors import InputError, listed, located, warn
from ...model.network import NO_ANNOTATIONS, Annotations, Network
from .comments import joined, parse_comment

_TAG = re.compile(r"#(#?)([\w.-]++)\Z")
_STANDARD_TAG = re.compile(r"(?:H|LGT|R)-?\d+")
# Hybrid-Lambda writes H1#0.8 at both occurrences, where 0.8 is the first one's gamma.
_GAMMA_AS_TAG = re.compile(r"0?\.[0-9]+")


class Mark(NamedTuple):
    """A label that ends in something like `#H1`. Whether that is a tag depends on the others."""

    name: str
    tag: str
    base: bool
    """Written `##H1`."""
    defines: bool
    """There is a name before the tag, if only an empty one in quotes."""
    quoted: bool
    """The tag itself is inside quotes."""


class Segment(NamedTuple):
    """A stretch of a branch that is in one state."""

    state: str
    length: float


@dataclass
class Occurrences:
    """Parallel lists of nodes as written. Siblings come from left to right.

    In the merged network, `origin` is the number of a node's occurrence: for a hybrid, the one
    with the children. `slot` is an occurrence's place among its siblings.
    """

    source: str = ""
    parents: list[int] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    lengths: list[float | None] = field(default_factory=list)
    annotations: list[Annotations] = field(default_factory=list)
    supports: dict[int, float] = field(default_factory=dict)
    gammas: dict[int, float] = field(default_factory=dict)
    marks: dict[int, Mark] = field(default_factory=dict)
    maps: dict[int, list[Segment]] = field(default_factory=dict)
    """The states along a branch, in the order written."""
    thetas: dict[int, str] = field(default_factory=dict)
    """What BPP writes after a space and a '#'."""
    quoted: set[int] = field(default_factory=set)
    """The nodes whose names were in quotes."""
    notes: tuple[str, ...] = ()

    def add(
        self,
        parent: int,
        label: str = "",
        *,
        length: float | None = None,
        support: float | None = None,
        annotations: Annotations = NO_ANNOTATIONS,
    ) -> int:
        """Add a host library's node. Its label may hold a tag and raw `[&...]` comments."""
        node = len(self.parents)
        while label.endswith("]") and (start := label.rfind("[&")) >= 0:
            annotations = joined(parse_comment(label[start + 1 : -1]), annotations)
            label = label[:start]
        self.parents.append(parent)
        self.names.append(label)
        self.lengths.append(length)
        self.annotations.append(annotations)
        if support is not None:
            self.supports[node] = support
        if "#" in label:
            self.set_label(node, label)
        return node

    def set_label(self, node: int, label: str, quoted: int = -1) -> None:
        """Name a node and look for a tag. `quoted` counts the leading characters in quotes."""
        self.names[node] = label
        if quoted >= 0:
            self.quoted.add(node)
        # In 'a#'#H1 the first # belongs to the name.
        match = _TAG.search(label, max(quoted, 0)) or _TAG.search(label)
        if match:
            inside = match.start() < quoted
            name = label[: match.start()]
            name = name if quoted == len(name) else name.rstrip()
            defines = bool(name) or quoted == 0
            self.marks[node] = Mark(name, match[2], bool(match[1]), defines, inside)

    def merge(self, name: str = "") -> Network:
        """Make one node of each hybrid's occurrences."""
        if repeated := self._repeated():
            rest = [node for node in range(len(self.parents)) if node not in repeated]
            network = self.only(rest).merge(name)
            return replace(network, origin=ints(rest)[network.origin])
        parents = ints(self.parents)
        builder = NetworkBuilder(
            self.source,
            lengths=self.lengths,
            supports=self.supports,
            gammas=dict(self.gammas),
        )
        names, tags, annotations = self.names[:], [""] * len(parents), self.annotations[:]
        stands_for = np.arange(len(parents))
        inner = set(self.parents) if self.marks else set()
        for main, group in self._hybrids(inner):
            stands_for[group] = main
            names[main] = max((self.marks[node].name for node in [main, *group]), key=bool)
            if _GAMMA_AS_TAG.fullmatch(self.marks[main].tag):
                builder.gammas.setdefault(group[0], float(self.marks[main].tag))
            else:
                tags[main] = self.marks[main].tag
            builder.preferred.add(main)
            for node in group:
                self._describe_edge(builder, node)
            # The node's traits stand where it is defined, even if that is not on its base edge.
            stands_out = main in inner or sum(self.marks[node].defines for node in group) == 1
            own = builder.edge_annotations.get(main) if stands_out else None
            annotations[main] = own or NO_ANNOTATIONS
        is_kept = stands_for == np.arange(len(parents))
        number, kept = np.append(np.cumsum(is_kept) - 1, -1), np.flatnonzero(is_kept)
        nodes = kept.tolist()
        builder.names = [names[node] for node in nodes]
        builder.tags = [tags[node] for node in nodes]
        builder.annotations = [annotations[node] for node in nodes]
        builder.dates = [None] * len(nodes)
        builder.tails, builder.heads = number[parents].tolist(), number[stands_for].tolist()
        network = builder.build(name=name)
        return replace(network, origin=kept[network.origin], notes=self.notes)

    def _repeated(self) -> set[int]:
        """The nodes below an occurrence that has just what an earlier one has below it."""
        carriers = self.marks.keys() & self.parents if self.marks else set()
        if len({self.marks[node].tag for node in carriers}) == len(carriers):
            return set()
        content, seen = self._contents(), set()
        copies, repeated = set(), set()
        for node, parent in enumerate(self.parents):
            if parent in copies or parent in repeated:
                repeated.add(node)
            elif node in carriers:
                if (key := (self.marks[node].tag, content[node])) in seen:
                    copies.add(node)
                seen.add(key)
        return repeated

    def _contents(self) -> list[int]:
        """Equal numbers for nodes with the same names and lengths below them, in any order."""
        numbers: dict[object, int] = {}
        below: list[list[int]] = [[] for _ in range(len(self.parents) + 1)]
        content = [0] * len(self.parents)
        for node in reversed(range(len(self.parents))):
            content[node] = numbers.setdefault(tuple(sorted(below[node])), len(numbers))
            # A hybrid further down may be spelt out in one copy alone.
            is_hybrid = node in self.marks and _STANDARD_TAG.fullmatch(self.marks[node].tag)
            key = (self.names[node], self.lengths[node], None if is_hybrid else content[node])
            below[self.parents[node]].append(numbers.setdefault(key, len(numbers)))
        return content

    def only(self, nodes: list[int]) -> "Occurrences":
        """The same with just these nodes, numbered anew."""
        new = {old: number for number, old in enumerate(nodes)}
        return Occurrences(
            self.source,
            [new.get(self.parents[node], -1) for node in nodes],
            [self.names[node] for node in nodes],
            [self.lengths[node] for node in nodes],
            [self.annotations[node] for node in nodes],
            {new[node]: value for node, value in self.supports.items() if node in new},
            {new[node]: value for node, value in self.gammas.items() if node in new},
            {new[node]: mark for node, mark in self.marks.items() if node in new},
            notes=self.notes,
        )

    def _describe_edge(self, builder: NetworkBuilder, node: int) -> None:
        """What is written at an occurrence of a hybrid belongs to the edge into it."""
        if self.marks[node].base:
            builder.forced.add(node)
        annotations = self.annotations[node]
        gamma = annotations.get("gamma")
        if gamma is not None and node not in builder.gammas:
            try:
                builder.gammas[node] = float(gamma)
            except (TypeError, ValueError):
                raise self._error(
                    f"An edge into #{self.marks[node].tag} has gamma={gamma}. "
                    "Give a fraction from 0 to 1."
                ) from None
            annotations = {key: value for key, value in annotations.items() if key != "gamma"}
        if annotations:
            builder.edge_annotations[node] = annotations

    def _hybrids(self, inner: set[int]) -> list[tuple[int, list[int]]]:
        """Each hybrid's defining occurrence, and all its occurrences."""
        groups: dict[tuple[str, str], list[int]] = defaultdict(list)
        for node, mark in sorted(self.marks.items()):
            groups[mark.tag, mark.name if _GAMMA_AS_TAG.fullmatch(mark.tag) else ""].append(node)
        hybrids, unpaired = [], []
        for (tag, _), group in groups.items():
            members = self._true_occurrences(tag, group, inner)
            if members:
                hybrids.append((self._definition(tag, members, inner), members))
            elif _STANDARD_TAG.fullmatch(tag):
                unpaired += [self.names[node] for node in group if not self.marks[node].quoted]
        if unpaired:
            warn(
                located(
                    self.source,
                    f"{listed(unpaired)}: a hybrid needs a second occurrence with the same tag and "
                    "name. The tag was read as part of an ordinary name.",
                )
            )
        return hybrids

    def _true_occurrences(self, tag: str, group: list[int], inner: set[int]) -> list[int]:
        """Leave out labels that only look tagged: lanes such as 6925_1#49, and PAML's #1."""
        marks, standard = self.marks, bool(_STANDARD_TAG.fullmatch(tag))
        if all(marks[node].quoted for node in group):
            # Some libraries quote a whole label, tag and all.
            paired = standard and len(group) > 1 and len(inner.intersection(group)) == 1
            return group if paired else []
        group = [node for node in group if not marks[node].quoted]
        carriers = [node for node in group if node in inner]
        if carriers and not standard:
            own = ("", marks[carriers[0]].name)
            group = [node for node in group if node in inner or marks[node].name in own]
        if any(node not in inner and not marks[node].defines for node in group):
            return group
        one_name = len({marks[node].name for node in group}) == 1
        paired = (standard and bool(carriers)) or (one_name and len(carriers) < 2)
        return group if paired and len(group) > 1 else []

    def _definition(self, tag: str, group: list[int], inner: set[int]) -> int:
        carriers = [node for node in group if node in inner]
        if len(carriers) > 1:
            raise self._error(
                f"The hybrid #{tag} is given children {len(carriers)} times, and they differ. "
                "Write them at one occurrence only, or give different hybrids different tags."
            )
        named = [node for node in group if self.marks[node].defines]
        if not carriers and not named:
            raise self._error(
                f"The hybrid #{tag} is never defined. Give one occurrence its children, as in "
                f"(A)#{tag}. If #{tag} is a tip's name, put it in single quotes."
            )
        names = list(dict.fromkeys(self.marks[node].name for node in named))
        if len(names) > 1:
            raise self._error(
                f"The hybrid #{tag} has several names: {listed(names)}. Give its occurrences one "
                "name, or give different hybrids different tags."
            )
        return (carriers or named)[0]

    def _error(self, message: str) -> InputError:
        return InputError(located(self.source, message))
