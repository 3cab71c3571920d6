"""tskit's tree sequences, and single trees and tables of them. A node is known by its ID."""

from collections.abc import Hashable, Sequence
from typing import Any, NoReturn

import tskit

from ete_reticulate.formats.programs.tree_sequences import sequence_network
from ete_reticulate.model.adapter import HostReading
from ete_reticulate.model.errors import InputError
from ete_reticulate.model.network import Network


class TskitAdapter:
    def read(self, host: Any) -> HostReading:
        network, ids = sequence_network(_as_sequence(host))
        added = [f"added node {number}" for number in range(len(ids), len(network))]
        nodes: list[Hashable] = [*ids, *added]
        return HostReading(host, network, nodes, [()] * len(nodes))

    def children(self, host: Any, node: Any) -> Sequence[Any]:
        _refuse_order()

    def set_children(self, host: Any, node: Any, children: Sequence[Any]) -> None:
        _refuse_order()

    def build(self, network: Network) -> tuple[Any, Sequence[Any]]:
        raise InputError("A network has no genome to make a tree sequence of. Use to_networkx().")


def _as_sequence(host: Any) -> Any:
    if isinstance(host, tskit.TreeSequence):
        return host
    if isinstance(host, tskit.Tree) and host.index >= 0:
        return host.tree_sequence.keep_intervals([host.interval], simplify=False)
    raise InputError(
        f"Cannot draw this {type(host).__name__}. Give a TreeSequence, as tables.tree_sequence() "
        "makes, or one of its trees."
    )


def _refuse_order() -> NoReturn:
    raise InputError(
        "A tree sequence keeps no order of children, so none can be applied. "
        "The samples' order is in layout.leaf_order."
    )
