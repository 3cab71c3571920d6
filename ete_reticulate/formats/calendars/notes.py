"""The notes that say where a tree's dates are from, or why it has none."""

from collections.abc import Iterable
from dataclasses import replace

from ...model.calendar import has_date, to_date
from ...model.network import Network


class CalendarNote(str):
    """A note that its type marks as outdated once the tree is dated again."""

    __slots__ = ()


def noted(network: Network, note: str) -> Network:
    """The network with this as its one note about dates."""
    return replace(network, notes=(*without_calendar_notes(network.notes), CalendarNote(note)))


def without_calendar_notes(notes: Iterable[str]) -> tuple[str, ...]:
    return tuple(note for note in notes if not isinstance(note, CalendarNote))


def date_text(year: float) -> str:
    return str(to_date(year)) if has_date(year) else f"the year {year:.0f}"
