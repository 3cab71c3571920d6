"""networkx directed graphs, with each edge from parent to child."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import networkx as nx
import numpy as np

from ete_reticulate.formats.newick.writers import written_lengths
from ete_reticulate.model.adapter import HostReading
from ete_reticulate.model.arrays import IntArray, ints
from ete_reticulate.model.builder import NetworkBuilder
from ete_reticulate.model.errors import InputError
from ete_reticulate.model.events import Reticulation
from ete_reticulate.model.network import Network

from .annotations import given, node_annotations, number_or_none, plain_traits, take_events

_LENGTH_KEYS = ("length", "branch_length", "weight")


class NetworkxAdapter:
    def read(self, host: Any) -> HostReading:
        if not isinstance(host, nx.DiGraph):
            raise InputError(
                f"Cannot draw a {type(host).__name__}, which has no direction. Give a DiGraph or "
                "MultiDiGraph whose edges lead from parent to child."
                + " Set tree.rooted = True before to_networkx."
                * any(map(_is_clade, _nodes(host)))
            )
        builder, nodes = NetworkBuilder(), list(host)
        number = {node: index for index, node in enumerate(nodes)}
        events: list[Reticulation] = []
        for node, data in host.nodes(data=True):
            annotations = {str(key): value for key, value in data.items()}
            name = _name(node, annotations.pop("name", None))
            tag = str(annotations.pop("hybrid_tag", ""))
            events += take_events(node, name, annotations)
            builder.add_node(name, tag=tag, annotations=plain_traits(annotations))
        for parent, child, data in host.edges(data=True):
            _add_edge(builder, number[parent], number[child], _with_true_length(child, data))
        is_forest = len(set(builder.heads)) == len(builder.heads)
        network = builder.build(name=str(host.name), forest=is_forest)
        families = [self.children(host, node) for node in nodes]
        network = replace(
            network,
            slot=_slots(network, number, families),
            inner_cases=bool(host.graph.get("inner_cases")),
        )
        return HostReading(host, network, nodes, families, events)

    def children(self, host: Any, node: Any) -> Sequence[Any]:
        return list(host.successors(node)) if node in host else []

    def set_children(self, host: Any, node: Any, children: Sequence[Any]) -> None:
        if nx.is_frozen(host):
            raise InputError("A frozen graph or a view cannot be reordered. Use graph.copy().")
        # Removing an edge and adding it again would reorder its child's parents too.
        successors = host._succ[node]
        for child in children:
            successors[child] = successors.pop(child)

    def build(self, network: Network) -> tuple[Any, Sequence[Any]]:
        """A MultiDiGraph only if two edges join the same nodes."""
        tails, heads = network.arcs()
        parallel = len(np.unique(tails * len(network) + heads)) < len(tails)
        graph = nx.MultiDiGraph(name=network.name) if parallel else nx.DiGraph(name=network.name)
        if network.inner_cases:
            graph.graph["inner_cases"] = True
        keys = _keys(network)
        rows = zip(keys, network.names, network.tags, node_annotations(network), strict=True)
        graph.add_nodes_from(
            (key, {**annotations, "name": name} | ({"hybrid_tag": tag} if tag else {}))
            for key, name, tag, annotations in rows
        )
        numbers = [written_lengths(network), network.gamma.tolist(), network.support.tolist()]
        for parent, leaving in enumerate(network.outgoing()):
            for item in leaving:
                if isinstance(item, int):
                    child, data = item, _edge_data(False, *(given(each[item]) for each in numbers))
                else:
                    own = _edge_data(True, item.length, item.gamma, item.support)
                    child, data = item.target, {**item.annotations, **own}
                graph.add_edges_from([(keys[parent], keys[child], data)])
        return graph, keys


def _name(node: object, stated: object) -> str:
    """Bio.Phylo.to_networkx uses clades as nodes. They have names of their own."""
    name = getattr(node, "name", node) if stated is None else stated
    return "" if name is None else str(name)


def _nodes(host: object) -> list[object]:
    return list(host) if isinstance(host, nx.Graph) else []


def _is_clade(node: object) -> bool:
    return hasattr(node, "clades") and hasattr(node, "branch_length")


def _with_true_length(child: Any, data: Mapping[Any, Any]) -> Mapping[Any, Any]:
    """Bio.Phylo.to_networkx writes a weight of 1.0 for a length of 0, and for none."""
    if _is_clade(child) and not child.branch_length and data.get("weight") == 1:
        return {**data, "weight": child.branch_length}
    return data


def _add_edge(builder: NetworkBuilder, parent: int, child: int, data: Mapping[Any, Any]) -> None:
    annotations = {str(key): value for key, value in data.items()}
    ends = f"of the edge from {builder.names[parent]} to {builder.names[child]}"
    length_key = next((key for key in _LENGTH_KEYS if key in annotations), "length")
    length, gamma, support = (
        number_or_none(annotations.pop(key, None), f"The {key} {ends}")
        for key in (length_key, "gamma", "support")
    )
    is_reticulation = annotations.pop("reticulation", None)
    traits = plain_traits(annotations)
    edge = builder.add_edge(
        parent, child, length=length, support=support, gamma=gamma, annotations=traits
    )
    if is_reticulation is not None and not is_reticulation:
        builder.forced.add(edge)
    if not is_reticulation:
        builder.preferred.add(edge)


def _slots(
    network: Network, number: Mapping[Any, int], families: Sequence[Sequence[Any]]
) -> IntArray:
    """Parallel edges share one place among a node's successors."""
    slot = {
        (parent, number[child]): place
        for parent, family in enumerate(families)
        for place, child in enumerate(family)
    }
    above = np.append(network.origin, -1)[network.tree.parent].tolist()
    return ints([slot.get(edge, 0) for edge in zip(above, network.origin.tolist(), strict=True)])


def _keys(network: Network) -> list[Hashable]:
    """A node's name where it has one of its own, and else its number."""
    uses = Counter(network.names)
    return [name if name and uses[name] == 1 else node for node, name in enumerate(network.names)]


def _edge_data(
    reticulation: bool, length: float | None, gamma: float | None, support: float | None
) -> dict[str, Any]:
    data = {"reticulation": reticulation, "length": length, "gamma": gamma, "support": support}
    return {key: value for key, value in data.items() if value is not None}
