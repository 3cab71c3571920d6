"""DendroPy trees. Traits are the annotations of a node, its edge and its taxon."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import dendropy

from ete_reticulate.formats.newick.comments import parse_comment, unquoted
from ete_reticulate.model.adapter import HostReading

from .annotations import attributes, number_or_none
from .trees import NodeFacts, TreeAdapter, not_one_tree

# DendroPy works out the last two, and means a height above the tips by "age".
_OWN = frozenset({"taxon", "comments", "age", "root_distance"})


class DendroPyAdapter(TreeAdapter):
    def read(self, host: Any) -> HostReading:
        """A node's edge stands for it too, and so does a taxon that no other node has."""
        reading = super().read(host)
        uses = Counter(node.taxon for node in reading.nodes if node.taxon is not None)
        aliases = [(node.edge, node) for node in reading.nodes]
        aliases += [(node.taxon, node) for node in reading.nodes if uses[node.taxon] == 1]
        return replace(reading, aliases=aliases)

    def root(self, host: Any) -> Any:
        root = host.seed_node if isinstance(host, dendropy.Tree) else host
        if not isinstance(root, dendropy.Node):
            raise not_one_tree(host, "one dendropy.Tree, such as trees[0]")
        return root

    def facts(self, node: Any) -> NodeFacts:
        annotations: dict[str, Any] = {}
        for owner in (node.taxon, node.edge, node):
            if owner is None:
                continue
            for comment in owner.comments:
                annotations |= parse_comment(str(comment))
            if owner.has_annotations:  # Asking for them would add an empty set.
                annotations |= {item.name: _plain(item.value) for item in owner.annotations}
        annotations |= attributes(vars(node), _OWN)
        label = node.taxon.label if node.taxon is not None else None
        label = node.label if label is None else label
        name = "" if label is None else str(label)
        length = number_or_none(node.edge.length, f"The length of the branch to {name or 'a node'}")
        return NodeFacts(name, length, None, annotations)

    def children(self, host: Any, node: Any) -> Sequence[Any]:
        return list(node.child_nodes())

    def set_children(self, host: Any, node: Any, children: Sequence[Any]) -> None:
        node.set_child_nodes(children)

    def new_node(self, facts: NodeFacts) -> Any:
        node = dendropy.Node(label=facts.name or None, edge_length=facts.length)
        for key, value in facts.annotations.items():
            node.annotations.add_new(key, list(value) if isinstance(value, tuple) else value)
        if facts.support is not None:
            node.annotations.add_new("support", facts.support)
        return node

    def new_tree(self, root: Any, name: str, leaves: Sequence[Any]) -> Any:
        taxa = dendropy.TaxonNamespace()
        for leaf in leaves:
            if leaf.label:
                leaf.taxon, leaf.label = taxa.new_taxon(leaf.label), None
        return dendropy.Tree(
            seed_node=root, taxon_namespace=taxa, label=name or None, is_rooted=True
        )


def _plain(value: object) -> object:
    """A value as our own reader gives it."""
    if isinstance(value, list) and all(isinstance(item, str) for item in value):
        return tuple(unquoted(item) for item in value)
    return unquoted(value) if isinstance(value, str) else value
