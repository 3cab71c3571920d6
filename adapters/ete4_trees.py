"""ETE 4 trees. Traits, dates and reticulations are node properties."""

from collections.abc import Sequence
from typing import Any

from ete4 import Tree

from ete_reticulate.model.adapter import HostReading

from .annotations import attributes, free_name, number_or_none
from .computed import with_computed
from .trees import NodeFacts, TreeAdapter, not_one_tree

_OWN = frozenset({"name", "dist", "support"})


class Ete4Adapter(TreeAdapter):
    def read(self, host: Any) -> HostReading:
        return with_computed(super().read(host), Tree)

    def root(self, host: Any) -> Any:
        if not isinstance(host, Tree):
            raise not_one_tree(host, "an ete4.Tree")
        return host

    def facts(self, node: Any) -> NodeFacts:
        name, props = node.name or "", node.props
        return NodeFacts(
            name,
            number_or_none(props.get("dist"), f"The length of the branch to {name or 'a node'}"),
            number_or_none(props.get("support"), f"The support of {name or 'a node'}"),
            attributes(props, _OWN),
        )

    def store(self, node: Any) -> dict[str, Any]:
        props: dict[str, Any] = node.props
        return props

    def children(self, host: Any, node: Any) -> Sequence[Any]:
        return list(node.children)

    def set_children(self, host: Any, node: Any, children: Sequence[Any]) -> None:
        node.children[:] = children
        for child in children:
            child.up = node

    def new_node(self, facts: NodeFacts) -> Any:
        node = Tree({free_name(str(key), _OWN): value for key, value in facts.annotations.items()})
        node.name, node.dist, node.support = facts.name or None, facts.length, facts.support
        return node

    def new_tree(self, root: Any, name: str, leaves: Sequence[Any]) -> Any:
        return root
