"""The notes that say where a tree's dates are from, or why it has none."""

from dataclasses import replace

from ...model.calendar import has_date, to_date
from ...model.network import Network


class CalendarNote(str):
    """A note that its type marks as outdated once the tree is dated again."""

    __slots__ = ()


def noted(network: Network, note: str) -> Network:
    """The network with this as its one note about dates."""
    others = (old for old in network.notes if not isinstance(old, CalendarNote))
    return replace(network, notes=(*others, CalendarNote(note)))


def date_text(year: float) -> str:
    return str(to_date(year)) if has_date(year) else f"the year {year:.0f}"
