"""Bio.Phylo trees and clades. Traits are comments, PhyloXML elements and attributes."""

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from Bio.Phylo import BaseTree, Newick, PhyloXML

from ete_reticulate.formats.newick.comments import parse_comment
from ete_reticulate.formats.programs.phyloxml import clade_annotations
from ete_reticulate.model.adapter import HostReading
from ete_reticulate.model.errors import warn
from ete_reticulate.model.network import Network
from ete_reticulate.model.values import to_number

from .annotations import attributes, free_name, number_or_none
from .trees import NodeFacts, TreeAdapter, not_one_tree

_OWN = frozenset(vars(Newick.Clade()))
_OWN_IN_PHYLOXML = _OWN | frozenset(vars(PhyloXML.Clade()))
_TAKEN = _OWN | frozenset(dir(Newick.Clade))
_BETWEEN_COMMENTS = re.compile(r"\]\s*\[(?=&)")
_ROUNDING = 1e-3


class BiopythonAdapter(TreeAdapter):
    def read(self, host: Any) -> HostReading:
        reading = super().read(host)
        if _took_gammas_for_lengths(reading.network):
            warn(
                "The lengths of the edges into each hybrid add up to 1. Bio.Phylo takes the gamma "
                "in ':length::gamma' for the length: read such a file with er.read(path)."
            )
        return reading

    def root(self, host: Any) -> Any:
        if not isinstance(host, BaseTree.Tree | BaseTree.Clade):
            raise not_one_tree(host, "one tree or clade, such as Bio.Phylo.read gives")
        return host.root

    def facts(self, node: Any) -> NodeFacts:
        annotations = _comments(getattr(node, "comment", None) or "")
        length = node.branch_length
        if isinstance(node, PhyloXML.Clade):
            annotations |= clade_annotations(node) | attributes(vars(node), _OWN_IN_PHYLOXML)
            name = node.name or annotations.get("scientific_name")
            support = node.confidences[0].value if node.confidences else None
        else:
            name, support = node.name, node.confidence
            annotations |= attributes(vars(node), _OWN)
            # Bio.Nexus takes an inner node's name for the first number, if a comment follows.
            if name is None and node.clades and _is_word(support):
                name, support = support, None
            elif name is None and node.clades and _is_word(length):
                name, length = length, None
        if node.color is not None:
            annotations.setdefault("color", node.color.to_hex())
        name = "" if name is None else str(name)
        return NodeFacts(
            name,
            number_or_none(length, f"The length of the branch to {name or 'a clade'}"),
            number_or_none(support, f"The confidence of {name or 'a clade'}"),
            annotations,
        )

    def children(self, host: Any, node: Any) -> Sequence[Any]:
        return list(node.clades)

    def set_children(self, host: Any, node: Any, children: Sequence[Any]) -> None:
        node.clades[:] = children

    def new_node(self, facts: NodeFacts) -> Any:
        clade = Newick.Clade(facts.length, facts.name or None, confidence=facts.support)
        for key, value in facts.annotations.items():
            setattr(clade, free_name(str(key), _TAKEN), value)
        return clade

    def new_tree(self, root: Any, name: str, leaves: Sequence[Any]) -> Any:
        return Newick.Tree(root, rooted=True, name=name or None)


def _is_word(value: object) -> bool:
    return isinstance(value, str) and to_number(value) is None


def _comments(text: str) -> dict[str, Any]:
    """The Newick parser drops a comment's brackets. The NEXUS parser keeps them."""
    annotations: dict[str, Any] = {}
    for comment in _BETWEEN_COMMENTS.split(text[1:-1] if text.startswith("[") else text):
        annotations |= parse_comment(comment)
    return annotations


def _took_gammas_for_lengths(network: Network) -> bool:
    """Lengths that add up as gammas do, and that do not fit the times of their ends."""
    if not network.edges or any(e.gamma is not None or e.length is None for e in network.edges):
        return False
    total, time = network.length.copy(), network.tree.path_sums(np.nan_to_num(network.length))
    fit = True
    for edge in network.edges:
        length = edge.length or 0.0
        total[edge.target] += length
        fit &= math.isclose(time[edge.source] + length, time[edge.target], abs_tol=_ROUNDING)
    return not fit and bool(np.allclose(total[network.hybrids], 1, atol=_ROUNDING))
