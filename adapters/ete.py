"""ETE 3 trees. Traits, dates and reticulations are node features."""

from collections.abc import Sequence
from typing import Any

from ete3.coretype.tree import DEFAULT_DIST, DEFAULT_SUPPORT, TreeNode

from ete_reticulate.model.adapter import HostReading

from .annotations import attributes, free_name
from .computed import with_computed
from .trees import NodeFacts, TreeAdapter, not_one_tree

_OWN = frozenset({"name", "dist", "support", "features"})
_TAKEN = _OWN | frozenset(dir(TreeNode()))


class EteAdapter(TreeAdapter):
    def read(self, host: Any) -> HostReading:
        return with_computed(super().read(host), TreeNode)

    def root(self, host: Any) -> Any:
        if not isinstance(host, TreeNode):
            raise not_one_tree(host, "an ete3.Tree")
        return host

    def facts(self, node: Any) -> NodeFacts:
        annotations = attributes(vars(node), _OWN)
        # ETE fills a gap with 1.0. That very object tells it from a 1.0 that the user gave.
        length = None if node.dist is DEFAULT_DIST else node.dist
        support = None if node.support is DEFAULT_SUPPORT else node.support
        return NodeFacts("" if node.name is None else str(node.name), length, support, annotations)

    def children(self, host: Any, node: Any) -> Sequence[Any]:
        return list(node.children)

    def set_children(self, host: Any, node: Any, children: Sequence[Any]) -> None:
        node.children[:] = children
        for child in children:
            if child.up is not node:
                child.up = node

    def new_node(self, facts: NodeFacts) -> Any:
        node = TreeNode(name=facts.name, dist=facts.length, support=facts.support)
        for key, value in facts.annotations.items():
            node.add_feature(free_name(str(key), _TAKEN), value)
        return node

    def new_tree(self, root: Any, name: str, leaves: Sequence[Any]) -> Any:
        if root.dist is DEFAULT_DIST:
            root.dist = 0.0
        return root
