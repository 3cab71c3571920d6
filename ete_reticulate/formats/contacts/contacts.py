"""Cases and the possible links between them, before one infector is chosen for each."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ..tables.table import plain_number
from .infectors import case_key


@dataclass(frozen=True)
class Link:
    infector: int
    probability: float | None = None
    values: Mapping[str, str] = field(default_factory=dict)
    """The row's other cells. They describe the infected case."""
    is_indirect: bool = False
    """Unsampled cases lie between the two."""


@dataclass
class Contacts:
    """A case is one infection, so a person who was infected twice is two cases with one name."""

    source: str
    titles: tuple[str, str]
    """Of the infector's and the infected's columns."""
    guessed: bool = False
    numbering: str = ""
    """These two are as in `LinkTable`."""
    names: list[str] = field(default_factory=list)
    values: list[dict[str, Any]] = field(default_factory=list)
    """What is known of each case, whoever infected it."""
    links: list[list[Link]] = field(default_factory=list)
    """Each case's possible infectors, in the order of the table."""
    hearsay: dict[int, dict[str, str]] = field(default_factory=dict)
    """What the rows of its infectees say of a case. Its own row counts for more."""
    numbers: dict[str, int] = field(default_factory=dict)
    """By the key of a name, the person's first infection."""
    reinfections: dict[int, list[int]] = field(default_factory=dict)
    """By the first infection, the later ones."""
    listed: frozenset[int] = frozenset()
    """The cases that have a row in a line list that was added."""
    dropped: list[str] = field(default_factory=list)
    """The links that cannot be drawn whatever the dates, each in words."""
    reported: frozenset[str] = frozenset()
    """What the user has been warned of, so that building the forest again repeats nothing."""

    def case(self, cell: str) -> int:
        """The number of a case, which is added if it is new."""
        key = case_key(cell)
        if key not in self.numbers:
            self.numbers[key] = self._add(plain_number(cell))
        return self.numbers[key]

    def reinfect(self, first: int) -> int:
        """Add another infection of a person."""
        self.reinfections.setdefault(first, []).append(self._add(self.names[first]))
        return self.reinfections[first][-1]

    def infections(self, first: int) -> list[int]:
        return [first, *self.reinfections.get(first, ())]

    def infectors(self, case: int) -> list[int]:
        return list(dict.fromkeys(link.infector for link in self.links[case]))

    def copy(self) -> "Contacts":
        """A copy that can take a line list."""
        values = [dict(known) for known in self.values]
        return replace(
            self, names=[*self.names], values=values, links=[*self.links], numbers={**self.numbers}
        )

    def _add(self, name: str) -> int:
        self.names.append(name)
        self.values.append({})
        self.links.append([])
        return len(self.names) - 1


@dataclass
class CaseRow:
    """What one row of the table says of one case."""

    case: int
    infectors: list[int]
    values: dict[str, str]
    infector_values: dict[str, str] = field(default_factory=dict)
    probability: float | None = None
    is_indirect: bool = False
