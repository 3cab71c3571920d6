"""Reticulations from readers that know more about them than a user would state."""

from dataclasses import KW_ONLY, dataclass

from ..events import TableEvent
from ..network import Edge


class FloatingEdge(Edge):
    """An edge between two branches, of which the input does not say where on them it ends."""


@dataclass(frozen=True)
class NodeNumber:
    """An end that is given by its number in the network, as its name may be shared or absent."""

    node: int


@dataclass(frozen=True)
class PlacedEvent(TableEvent):
    """An event with a support, and with its ends' places among the others on their branches."""

    _: KW_ONLY
    support: float | None = None
    donor_order: float | None = None
    """Lower is nearer the root. It decides where times are absent or equal."""
    recipient_order: float | None = None
    is_floating: bool = False
    """Its ends may be moved along their branches later, to suit the edges that are shown."""
