"""The evidence for each class, in words and as a part of the network."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Literal

from ..model.errors import counted
from ..model.geometry.planar import PlanarKind
from .clusters import interval_order
from .dag import Dag
from .evidence import Evidence, name_of, named
from .findings import Findings
from .narrowing import narrow
from .planarity.bends import plane_rotations
from .planarity.obstructions import find_obstruction
from .support import rivals

_DRAWABLE = {
    "planar": "It can be drawn with no crossing.",
    "upward": "It can be drawn with no crossing, flowing away from the root.",
    "tip": "It can be drawn with no crossing, with the root and all leaves on the outside.",
    "outer": "It can be drawn with no crossing, with every node on the outside.",
}


def planarity_evidence(found: Findings, kind: PlanarKind) -> Evidence:
    network, planarity = found.network, found.planarity
    if planarity.holds(kind):
        flows = kind != "planar"
        rotations = planarity.embedding(kind).rotations() if flows else plane_rotations(planarity)
        return Evidence(network, True, _DRAWABLE[kind], embedding=rotations)
    if not planarity.holds("planar"):
        kind = "planar"
    blamed = find_obstruction(planarity, kind)
    shape = "K5" if len(blamed.nodes) == 5 else "K3,3" if len(blamed.nodes) == 6 else "K5 or K3,3"
    fault = {
        "planar": f"cross in every drawing, as they hold a {shape}",
        "upward": "cross in every drawing that flows away from the root",
    }.get(kind, f"cross unless they enclose one of: {named(network, blamed.nodes)}")
    reason = f"The cycles through {named(network, blamed.hybrids)} {fault}."
    return Evidence(network, False, reason, blamed.nodes, blamed.arcs)


def _level(found: Findings) -> Evidence:
    if not found.level:
        return Evidence(found.network, True, "It is a tree.")
    block = max(found.dag.blocks, key=lambda block: block.level)
    hybrids = [node for node in block.nodes[1:] if len(found.dag.incoming[node]) > 1]
    reason = (
        f"The block of {named(found.network, hybrids)} has "
        f"{counted(block.level, 'edge')} more than a tree, and no block has more."
    )
    return Evidence(found.network, True, reason, hybrids, sorted(block.arcs))


def _binary(found: Findings) -> Evidence:
    if not (nodes := found.not_binary):
        return Evidence(found.network, True, "Every inner node splits in two, or merges two.")
    dag, first = found.dag, nodes[0]
    reason = (
        f"There are {len(dag.incoming[first]):,} incoming and {len(dag.outgoing[first]):,} "
        f"outgoing edges at {name_of(found.network, first)}."
    )
    others = f" In all, {len(nodes):,} nodes are not binary." if nodes[1:] else ""
    return Evidence(found.network, False, reason + others, nodes)


def _tree_child(found: Findings) -> Evidence:
    if not (nodes := found.omnians):
        return Evidence(found.network, True, "Every inner node has a child that is no hybrid.")
    reason = f"All children are hybrids at {named(found.network, nodes)}."
    return Evidence(found.network, False, reason, nodes, _leaving(found.dag, nodes))


def _normal(found: Findings) -> Evidence:
    if found.omnians:
        return _tree_child(found)
    if found.shortcut is not None:
        return _shortcut(found, found.shortcut)
    return Evidence(found.network, True, "It is tree-child, and no edge is a shortcut.")


def _shortcut(found: Findings, arc: int) -> Evidence:
    dag, network = found.dag, found.network
    tail, head = dag.tails[arc], dag.heads[arc]
    below = dag.reached(tail, (other for other in range(len(dag.tails)) if other != arc))
    way_in = dict(zip(below.nodes[1:], below.arcs, strict=False))
    detour = [way_in[head]]
    while dag.tails[detour[-1]] != tail:
        detour.append(way_in[dag.tails[detour[-1]]])
    reason = (
        f"The edge from {name_of(network, tail)} to {name_of(network, head)} is a shortcut: "
        "another path joins the two."
    )
    return Evidence(network, False, reason, [tail, head], sorted([arc, *detour]))


def _reticulation_visible(found: Findings) -> Evidence:
    if not (nodes := found.invisible):
        return Evidence(found.network, True, "Each hybrid lies on all paths to some leaf.")
    reason = f"No leaf has all its paths from the root through {named(found.network, nodes)}."
    return Evidence(found.network, False, reason, nodes)


def _tree_based(found: Findings) -> Evidence:
    dag, network, support = found.dag, found.network, found.support
    if not support.ghosts:
        tree = sorted(support.promoted.get(node, node - 1) for node in range(1, dag.size))
        return Evidence(network, True, "A spanning tree has no tips but the leaves.", edges=tree)
    nodes, hybrids = rivals(dag, support)
    reason = (
        f"{len(nodes):,} nodes have only {counted(len(hybrids), 'child', 'children')} between them "
        f"({named(network, hybrids)}), so one of them is a ghost tip of every spanning tree."
    )
    return Evidence(network, False, reason, nodes, _leaving(dag, nodes))


def _galled_tree(found: Findings) -> Evidence:
    if found.galls.galled_tree:
        return _galls(found, "No two cycles share a node.")
    return _cycles(found, found.galls.touching, "A node is shared among the cycles of")


def _galled_network(found: Findings) -> Evidence:
    galls = found.galls
    if galls.crowded:
        return _cycles(found, galls.crowded, "More than two edges enter")
    if spoilers := galls.tangled or galls.stacked:
        return _cycles(found, spoilers, "Another hybrid's cycle passes through")
    return _galls(found, "No two cycles share a hybrid.")


def _galls(found: Findings, reason: str) -> Evidence:
    arcs = sorted(arc for block in found.dag.blocks for arc in block.arcs)
    return Evidence(found.network, True, reason, found.galls.hybrids, arcs)


def _cycles(found: Findings, hybrids: list[int], fault: str) -> Evidence:
    blamed = set(hybrids)
    blocks = [block for block in found.dag.blocks if not blamed.isdisjoint(block.nodes)]
    arcs = sorted(arc for block in blocks for arc in block.arcs)
    reason = f"{fault} {named(found.network, hybrids)}."
    return Evidence(found.network, False, reason, hybrids, arcs)


def _regular(found: Findings) -> Evidence:
    dag, network = found.dag, found.network
    if nodes := found.with_one_child:
        reason = f"A node has the same cluster as its only child: {named(network, nodes)}."
        return Evidence(network, False, reason, nodes, _leaving(dag, nodes))
    if found.shortcut is not None:
        return _shortcut(found, found.shortcut)
    if pair := found.false_subset:
        lower, upper = (name_of(network, node) for node in pair)
        reason = f"The cluster of {lower} lies within that of {upper}, which is not its ancestor."
        return Evidence(network, False, reason, list(pair), _leaving(dag, pair[:1]))
    return Evidence(network, True, "It is the Hasse diagram of its clusters.")


def _prepyramid(found: Findings) -> Evidence:
    if not found.regular:
        blamed = _regular(found)
        return replace(blamed, reason=f"It is not regular. {blamed.reason}")
    if not (clusters := found.clashing_clusters):
        reason = "It is regular, and one leaf order makes every cluster an interval."
        return Evidence(found.network, True, reason, leaf_order=found.pyramid_order)
    size = max(clusters.values()).bit_length()
    nodes = narrow(
        list(clusters), lambda nodes: interval_order((clusters[v] for v in nodes), size) is None
    )
    reason = f"No leaf order makes intervals of the clusters of {named(found.network, nodes)}."
    return Evidence(found.network, False, reason, nodes)


def _pyramid(found: Findings) -> Evidence:
    if not found.regular or found.clashing_clusters:
        return _prepyramid(found)
    if found.planarity.holds("tip"):
        reason = "It is a prepyramid, and its clusters are closed under intersection."
        return Evidence(found.network, True, reason, leaf_order=found.pyramid_order)
    blamed = planarity_evidence(found, "tip")
    return replace(blamed, reason=f"It is not tip planar, as every pyramid is. {blamed.reason}")


def _leaving(dag: Dag, nodes: Sequence[int]) -> list[int]:
    return sorted(arc for node in nodes for arc in dag.outgoing[node])


ClassName = Literal[
    "planar", "upward_planar", "tip_planar", "outer_planar", "level", "binary", "tree_child",
    "normal", "reticulation_visible", "tree_based", "galled_tree", "galled_network", "regular",
    "prepyramid", "pyramid",
]  # fmt: skip
EVIDENCE: dict[ClassName, Callable[[Findings], Evidence]] = {
    "planar": partial(planarity_evidence, kind="planar"),
    "upward_planar": partial(planarity_evidence, kind="upward"),
    "tip_planar": partial(planarity_evidence, kind="tip"),
    "outer_planar": partial(planarity_evidence, kind="outer"),
    "level": _level,
    "binary": _binary,
    "tree_child": _tree_child,
    "normal": _normal,
    "reticulation_visible": _reticulation_visible,
    "tree_based": _tree_based,
    "galled_tree": _galled_tree,
    "galled_network": _galled_network,
    "regular": _regular,
    "prepyramid": _prepyramid,
    "pyramid": _pyramid,
}
