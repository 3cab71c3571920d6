"""What a host library must supply to be used as a source."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol

if TYPE_CHECKING:
    from .events import Reticulation
    from .network import Network


@dataclass(frozen=True)
class HostReading:
    """A host object, its network, and how the two correspond."""

    host: Any
    network: Network
    nodes: Sequence[Any]
    """Indexed by `network.origin`. Each is hashable. For a hybrid, the occurrence with children."""
    children: Sequence[Sequence[Any]]
    """Parallel to `nodes`: each one's children as they were read. Indexed by slot."""
    events: Sequence[Reticulation] = ()
    """Reticulations kept in annotations, which have no nodes of their own yet."""
    aliases: Sequence[tuple[Any, Any]] = ()
    """Each is another object that a user may give for a node, and that node."""


class Adapter(Protocol):
    """Registered in the entry-point group `ete_reticulate.adapters`, under the host's module."""

    def read(self, host: Any) -> HostReading:
        """Read without changing anything."""

    def children(self, host: Any, node: Any) -> Sequence[Any]:
        """A node's children as they are now."""

    def set_children(self, host: Any, node: Any, children: Sequence[Any]) -> None:
        """Put a node's children in a new order, and change nothing else."""

    def build(self, network: Network) -> tuple[Any, Sequence[Any]]:
        """A new host object, and its node for each of the network's. `read` gives that back."""
