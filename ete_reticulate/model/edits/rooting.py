"""Move the root of a tree or a semi-directed network.

In a semi-directed network only the edges into hybrids have a direction. The root may lie on any
edge that is not below a hybrid: Solís-Lemus and Ané (2016), PLoS Genetics 12, e1005896.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import BoolArray, IntArray
from ..builder import NetworkBuilder
from ..errors import InputError, RootBelowHybridError, listed
from ..names import NameIndex
from ..network import NO_ANNOTATIONS, Annotations, Edge, Network
from ..support_labels import SUPPORT_LABEL

# What MrBayes, BEAST, RevBayes, FigTree, NHX, ASTRAL and IQ-TREE say of a branch, not of its node.
_BRANCH_KEY = re.compile(
    r"(?i)(?:prob|posterior|support|bootstrap|confidence|length|brlen|rate)(?:[_(+].*)?"
    r"|b|bs|ufboot|sh-?alrt|abayes|tbe|(?:pp|localpp)[123]?|[qf][123]|qc|en|[gs](?:cf|df[12p]|n)(?:_n)?"
)


@dataclass(frozen=True)
class _Arc:
    head: int
    length: float
    support: float = math.nan
    gamma: float = math.nan
    annotations: Annotations | None = None
    """None for an edge of the base tree."""


@dataclass
class _Nodes:
    """Files keep a branch's support in the name or the annotations of the node below it."""

    names: list[str]
    annotations: list[Annotations]

    def take_branch(self, network: Network, old: int, new: int) -> None:
        """Give `new` what `old` said of its branch, in place of what `new` said of its own."""
        label, moved = _branch_facts(network, old)
        if SUPPORT_LABEL.fullmatch(network.names[new]):
            self.names[new] = label
        kept = {k: v for k, v in network.annotations[new].items() if not _is_of_branch(k, v)}
        self.annotations[new] = {**kept, **moved} or NO_ANNOTATIONS


def _branch_facts(network: Network, node: int) -> tuple[str, Annotations]:
    name = network.names[node]
    is_support = not network.is_leaf[node] and SUPPORT_LABEL.fullmatch(name)
    facts = {k: v for k, v in network.annotations[node].items() if _is_of_branch(k, v)}
    return name if is_support else "", facts


def _is_of_branch(key: str, value: object) -> bool:
    # FigTree saves a support that was a node's name as `label`.
    return bool(
        SUPPORT_LABEL.fullmatch(str(value)) if key == "label" else _BRANCH_KEY.fullmatch(str(key))
    )


def rooted_on(network: Network, outgroup: str | Sequence[str]) -> Network:
    """Put the root midway along the edge that parts the outgroup from all other tips."""
    if len(network.tree.roots) > 1 or network.inner_cases:
        raise InputError(network.located("Cases have no root to move. Leave out the outgroup."))
    tips = _tips(network, outgroup)
    below_hybrid = _below_hybrids(network)
    parting = _parting_edges(network, tips)
    # An edge into a hybrid may hold the root, unless the outgroup is what the hybrid leads to.
    allowed = [
        node
        for node in parting
        if not below_hybrid[node if _is_above(network, node, tips) else network.tree.parent[node]]
    ]
    if not allowed:
        raise _forbidden(network, parting[0], tips, below_hybrid)
    # An edge that was listed as leaving the outgroup's branch must still leave that branch.
    while allowed[1:] and allowed[1] == _listed_start_above(network, allowed[0]):
        allowed.pop(0)
    arcs = _arcs(network)
    top = 0
    while len(arcs[top]) == 1:
        top = arcs[top][0].head
    if len(arcs[top]) == 2 and (network.tree.parent[allowed] == top).any():
        return replace(network, is_rooted=True) if network.is_rooted is False else network
    return _moved(network, arcs, top, allowed[0], first=_is_above(network, allowed[0], tips))


def _tips(network: Network, outgroup: str | Sequence[str]) -> IntArray:
    names = NameIndex(network)
    if isinstance(outgroup, str):
        outgroup = [outgroup] if names.find(outgroup) else outgroup.split(",")
    if not isinstance(outgroup, tuple | list | set | frozenset) or not outgroup:
        raise InputError(f"The outgroup must be a name or a list of names, not {outgroup!r}.")
    chosen = np.zeros(len(network), dtype=bool)
    for name in sorted(outgroup, key=str):
        node = names.node(name, network.located("the outgroup"))
        chosen[node : network.tree.stop[node]] = True
    tips = np.flatnonzero(chosen & network.is_leaf)
    if not 0 < len(tips) < network.is_leaf.sum():
        raise InputError(network.located("The outgroup must hold some of the tips, but not all."))
    return tips


def _listed_start_above(network: Network, node: int) -> int | None:
    """The node's parent, if that was added as the start of a listed edge, such as a transfer."""
    parent = int(network.tree.parent[node])
    return parent if network.origin[parent] < 0 and parent in network.edge_sources else None


def _is_above(network: Network, node: int, tips: IntArray) -> bool:
    return bool(node <= tips[0] < network.tree.stop[node])


def _below_hybrids(network: Network) -> BoolArray:
    """The hybrids and all their descendants."""
    change = np.bincount(network.hybrids, minlength=len(network) + 1)
    change -= np.bincount(network.tree.stop[network.hybrids], minlength=len(network) + 1)
    return np.cumsum(change)[:-1] > 0


def _parting_edges(network: Network, tips: IntArray) -> list[int]:
    """The nodes whose base edges part the tips from the rest, nearest to those tips first."""
    nodes, stop = np.arange(len(network)), network.tree.stop
    leaves = np.flatnonzero(network.is_leaf)
    total = np.searchsorted(leaves, stop) - np.searchsorted(leaves, nodes)
    inside = np.searchsorted(tips, stop) - np.searchsorted(tips, nodes)
    same = np.flatnonzero((inside == len(tips)) & (total == len(tips)))
    opposite = np.flatnonzero((inside == 0) & (total == len(leaves) - len(tips)))
    parting: list[int] = [*same[::-1].tolist(), *opposite.tolist()]
    if not parting:
        raise InputError(
            network.located(
                f"No edge parts {_names(network, tips)} from the other tips, so they cannot be "
                "the outgroup together. Name one tip, or all the tips of a clade."
            )
        )
    # The root's place above a hybrid would not make what lies below the hybrid an outgroup.
    return parting[:1] if len(same) and _below_hybrids(network)[same[-1]] else parting


def _forbidden(network: Network, node: int, tips: IntArray, below: BoolArray) -> InputError:
    hybrid = max(h for h in network.hybrids.tolist() if h <= node < network.tree.stop[h])
    free = np.flatnonzero(network.is_leaf & ~below)
    others = f"an outgroup among {_names(network, free)}" if len(free) else "another network"
    return RootBelowHybridError(
        network.located(
            f"The network cannot be rooted on {_names(network, tips)}. That root would lie below "
            f"the hybrid {network.describe(hybrid)}, and gene flow into a hybrid cannot be "
            f"reversed. Choose {others}."
        )
    )


def _names(network: Network, nodes: IntArray) -> str:
    return listed(network.describe(node) for node in nodes.tolist())


def _arcs(network: Network) -> list[list[_Arc]]:
    def arc(item: int | Edge) -> _Arc:
        if isinstance(item, Edge):
            numbers = [
                math.nan if x is None else x for x in (item.length, item.support, item.gamma)
            ]
            return _Arc(item.target, numbers[0], numbers[1], numbers[2], item.annotations)
        return _Arc(
            item, *(x[item].item() for x in (network.length, network.support, network.gamma))
        )

    return [[arc(item) for item in items] for items in network.outgoing()]


def _moved(network: Network, arcs: list[list[_Arc]], top: int, node: int, first: bool) -> Network:
    """Reverse the path from `top` to a new root above `node`. A stem above `top` is dropped."""
    nodes, root = _Nodes([*network.names, ""], [*network.annotations, NO_ANNOTATIONS]), len(network)
    upper = int(network.tree.parent[node])
    cut = _take(arcs[upper], node)
    halves = [replace(cut, length=cut.length / 2), _Arc(upper, cut.length / 2, cut.support)]
    arcs.append(halves if first else halves[::-1])
    path = [root, upper]
    while path[-1] != top:
        lower, upper = upper, int(network.tree.parent[upper])
        arcs[lower].append(replace(_take(arcs[upper], lower), head=upper, gamma=math.nan))
        path.append(upper)
    # The edge that was above each `old` node has turned round, and is now above the `new` one.
    for old, new in zip([node, *path[1:-1]], path[1:], strict=True):
        nodes.take_branch(network, old, new)
    dropped = set(range(top))
    if len(arcs[top]) == 1:
        into, out = _take(arcs[path[-2]], top), arcs[top][0]
        # The two edges at the old root part the same tips, and either may carry the support.
        is_inner = out.annotations is None and not network.is_leaf[out.head]
        if is_inner and _branch_facts(network, out.head) == ("", {}):
            nodes.take_branch(network, path[-2], out.head)
        support = into.support if is_inner and math.isnan(out.support) else out.support
        arcs[path[-2]].append(replace(out, length=into.length + out.length, support=support))
        dropped.add(top)
    return _rebuilt(network, nodes, arcs, dropped)


def _take(arcs: list[_Arc], head: int) -> _Arc:
    return arcs.pop([arc.head == head and arc.annotations is None for arc in arcs].index(True))


def _rebuilt(network: Network, nodes: _Nodes, arcs: list[list[_Arc]], dropped: set[int]) -> Network:
    builder = NetworkBuilder(network.source, is_rebuild=True)
    tags, names, annotations = [*network.tags, ""], nodes.names, nodes.annotations
    number = {
        node: builder.add_node(names[node], tag=tags[node], annotations=annotations[node])
        for node in range(len(names))
        if node not in dropped
    }
    for node, tail in number.items():
        for arc in arcs[node]:
            edge = builder.add_edge(
                tail,
                number[arc.head],
                length=arc.length,
                support=None if math.isnan(arc.support) else arc.support,
                gamma=None if math.isnan(arc.gamma) else arc.gamma,
                annotations=arc.annotations or NO_ANNOTATIONS,
            )
            if arc.annotations is None:
                builder.forced.add(edge)
    rooted = builder.build(name=network.name)
    origin = np.append(network.origin, -1)[list(number)][rooted.origin]
    # Dates do not survive a new root, so what was noted about them is void.
    notes = network.notes if np.isnan(network.date).all() else ()
    return replace(rooted, origin=origin, notes=notes, is_rooted=True)
