"""What the adapters for tree libraries share. Nothing here recurses."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ete_reticulate.formats.newick.hybrid_labels import hybrid_tags
from ete_reticulate.formats.newick.occurrences import Mark, Occurrences
from ete_reticulate.formats.newick.writers import written_lengths
from ete_reticulate.model.adapter import HostReading
from ete_reticulate.model.errors import InputError, listed, warn
from ete_reticulate.model.events import Reticulation
from ete_reticulate.model.limits import MAX_NODES
from ete_reticulate.model.network import Edge, Network

from .annotations import given, node_annotations, plain_traits, take_events

# A tree that `build` makes is the base tree. These two attributes hold the rest of the network.
_TAG, _EDGES = "hybrid_tag", "hybrid_edges"


@dataclass
class NodeFacts:
    name: str = ""
    length: float | None = None
    support: float | None = None
    annotations: dict[str, Any] = field(default_factory=dict)


class TreeAdapter(ABC):
    """A subclass says how its host keeps one node."""

    @abstractmethod
    def root(self, host: Any) -> Any:
        """The top node. An object that is not one tree raises an InputError."""

    @abstractmethod
    def facts(self, node: Any) -> NodeFacts: ...

    @abstractmethod
    def children(self, host: Any, node: Any) -> Sequence[Any]: ...

    @abstractmethod
    def set_children(self, host: Any, node: Any, children: Sequence[Any]) -> None: ...

    @abstractmethod
    def new_node(self, facts: NodeFacts) -> Any: ...

    @abstractmethod
    def new_tree(self, root: Any, name: str, leaves: Sequence[Any]) -> Any:
        """`leaves` are the network's, without the ghost tips."""

    def store(self, node: Any) -> dict[str, Any]:
        """Where a node keeps what others attach to it."""
        attached: dict[str, Any] = vars(node)
        return attached

    def read(self, host: Any) -> HostReading:
        tree, links = Occurrences(), _Links()
        nodes: list[Any] = []
        families: list[Sequence[Any]] = []
        events: list[Reticulation] = []
        seen: set[int] = set()
        stack = [(self.root(host), -1)]
        while stack:
            node, parent = stack.pop()
            facts, children = self.facts(node), tuple(self.children(host, node))
            _require_new(node, facts.name, seen)
            events += take_events(node, facts.name, facts.annotations)
            links.take(len(nodes), facts.annotations)
            number = tree.add(
                parent,
                facts.name,
                length=facts.length,
                support=facts.support,
                annotations=plain_traits(facts.annotations),
            )
            nodes.append(node)
            families.append(children)
            stack += [(child, number) for child in reversed(children)]
        links.add_to(tree)
        return HostReading(host, tree.merge(), nodes, families, events)

    def build(self, network: Network) -> tuple[Any, Sequence[Any]]:
        """The base tree. A forest gets a common root."""
        tree, facts = network.tree, _network_facts(network)
        nodes = [self.new_node(each) for each in facts]
        for parent in np.flatnonzero(tree.child_count).tolist():
            self.set_children(None, nodes[parent], [nodes[c] for c in tree.children(parent)])
        tags = hybrid_tags(network)
        for hybrid, tag in tags.items():
            self.store(nodes[hybrid])[_TAG] = tag
        for edge in network.edges:
            links = self.store(nodes[edge.source]).setdefault(_EDGES, [])
            links.append(_link(edge, tags[edge.target]))
        root = nodes[0]
        if len(tree.roots) > 1:
            root = self.new_node(NodeFacts())
            self.set_children(None, root, [nodes[each] for each in tree.roots])
        leaves = [nodes[leaf] for leaf in np.flatnonzero(network.is_leaf)]
        return self.new_tree(root, network.name, leaves), nodes


def not_one_tree(host: object, wanted: str) -> InputError:
    return InputError(f"Cannot draw a {type(host).__name__}. Give {wanted}.")


def _require_new(node: object, name: str, seen: set[int]) -> None:
    if id(node) in seen:
        raise InputError(
            f"The tree holds {name or 'an unnamed node'} twice. For a hybrid, add a second node "
            "and end both names in #H1, or list the edge in reticulations=."
        )
    if len(seen) >= MAX_NODES:
        raise InputError(f"The tree has more than {MAX_NODES:,} nodes. Draw a part of it.")
    seen.add(id(node))


def _network_facts(network: Network) -> list[NodeFacts]:
    lengths = written_lengths(network)
    if len(roots := network.tree.roots) > 1:
        for root in roots.tolist():
            lengths[root] = float(network.date[root] - network.date.min())
    rows = zip(
        network.names, lengths, network.support.tolist(), node_annotations(network), strict=True
    )
    facts = [
        NodeFacts(name, given(length), given(support), dict(annotations))
        for name, length, support, annotations in rows
    ]
    for node in np.flatnonzero(~np.isnan(network.gamma)).tolist():
        facts[node].annotations["gamma"] = float(network.gamma[node])
    return facts


def _link(edge: Edge, tag: str) -> dict[str, Any]:
    numbers = {"gamma": edge.gamma, "length": edge.length, "support": edge.support}
    return {"to": tag, **numbers, "annotations": dict(edge.annotations)}


class _Links:
    """The reticulation edges of a tree that `build` has made."""

    def __init__(self) -> None:
        self._hybrids: dict[str, int] = {}
        self._edges: list[tuple[int, Mapping[str, Any]]] = []

    def take(self, node: int, annotations: dict[str, Any]) -> None:
        if isinstance(annotations.get(_TAG), str):
            self._hybrids[annotations.pop(_TAG)] = node
        links = annotations.get(_EDGES)
        if isinstance(links, list) and all(isinstance(e, dict) and "to" in e for e in links):
            self._edges += [(node, link) for link in annotations.pop(_EDGES)]

    def add_to(self, tree: Occurrences) -> None:
        """Each edge becomes a childless occurrence, after its parent's own children."""
        lost = []
        for source, link in self._edges:
            if (hybrid := self._hybrids.get(tag := link["to"])) is None:
                lost.append(f"#{tag}")
                continue
            annotations = {**link.get("annotations", {})}
            if link.get("gamma") is not None:
                annotations["gamma"] = link["gamma"]
            length, support = link.get("length"), link.get("support")
            stub = tree.add(source, length=length, support=support, annotations=annotations)
            tree.marks[stub] = Mark("", tag, base=False, defines=False, quoted=False)
            tree.marks[hybrid] = Mark(tree.names[hybrid], tag, True, defines=True, quoted=False)
        if lost:
            warn(f"The tree no longer holds {listed(lost)}. The edges that led there are left out.")
