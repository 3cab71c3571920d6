"""The rows of a who-infected-whom table, as cases and the possible links between them."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from ...model.errors import InputError, listed, warn
from ...model.values import header_key, is_missing
from ..tables.table import Table, column_key, plain_number
from .infectors import InfectorCells, case_key

INFECTOR = (
    *("infector", "infectorid", "infectorcase", "infectorcaseid", "idinfector", "infectors"),
    *("possibleinfectors", "likelyinfector", "probableinfector", "infectedby", "infectedbyid"),
    *("sourcecase", "sourcecaseid", "primarycase", "transmitter", "ances", "infby", "infectedfrom"),
)
INFECTEE = (
    *("infectee", "infecteeid", "infecteecase", "infecteecaseid", "idinfectee", "secondarycase"),
)
ROW_CASE = (
    *("caseid", "id"),
    *(
        who + what
        for who in ("case", "patient", "person", "individual", "subject")
        for what in ("id", "", "number", "no")
    ),
    *("name", "infected", "host", "hostid", "hostsid"),
)
_PROBABILITY = ("probability", "prob", "support", "posterior", "frequency")


@dataclass(frozen=True)
class Link:
    infector: int
    probability: float | None
    values: Mapping[str, str]
    """The row's other cells. They describe the infected case."""


@dataclass
class Contacts:
    source: str
    names: list[str] = field(default_factory=list)
    values: list[dict[str, Any]] = field(default_factory=list)
    """What is known of each case, whoever infected it."""
    links: list[list[Link]] = field(default_factory=list)
    """Each case's possible infectors, in the order of the table."""
    numbers: dict[str, int] = field(default_factory=dict)

    def case(self, cell: str) -> int:
        """The number of a case, which is added if it is new."""
        key = case_key(cell)
        if key not in self.numbers:
            self.numbers[key] = len(self.names)
            self.names.append(plain_number(cell))
            self.values.append({})
            self.links.append([])
        return self.numbers[key]

    def copy(self) -> "Contacts":
        values = [dict(known) for known in self.values]
        return Contacts(self.source, [*self.names], values, [*self.links], {**self.numbers})

    def could_be_network(self) -> bool:
        """There is at most one root, and no column is about the course of an illness."""
        titles = {title: None for links in self.links for link in links for title in link.values}
        clinical = any(re.search("date|onset|infect|exposure", header_key(t)) for t in titles)
        timed_tree = max(map(len, self.links)) < 2 and {"time", "day"} & {*map(column_key, titles)}
        return self.links.count([]) <= 1 and not clinical and not timed_tree


def read_contacts(table: Table, tail: int, head: int, *, row_per_case: bool) -> Contacts:
    """`row_per_case`: the table is a line list with an infector column, not a list of pairs."""
    contacts = Contacts(table.name)
    cases = [None if is_missing(cell) else contacts.case(cell) for cell in table.cells(head)]
    if not (with_row := len(contacts.names)):
        raise InputError(f"{table.name}: Column {table.header[head]!r} names no case. Fill it in.")
    cells = InfectorCells(contacts.names, row_per_case)
    probabilities = _probabilities(table)
    of_infector, of_infectee = _paired_columns(table, tail, head)
    rows = zip(cases, table.cells(tail), table.traits(skip=(tail, head)), strict=True)
    nameless, circular, repeated = [], [], []
    first_rows: dict[tuple[int, str], dict[str, str]] = {}
    for row, (case, cell, values) in enumerate(rows):
        infectors = [contacts.case(name) for name in cells.names(cell)]
        for infector in infectors:
            given = {of_infector[key]: value for key, value in values.items() if key in of_infector}
            contacts.values[infector] = given | contacts.values[infector]
        own = {of_infectee.get(k, k): value for k, value in values.items() if k not in of_infector}
        if case is None:
            nameless.append(str(table.grid.lines[row]))
            continue
        if first_rows.setdefault((case, case_key(cell)), own) != own:
            repeated.append(contacts.names[case])
            continue
        if case in infectors:
            circular.append(contacts.names[case])
        links = [Link(other, probabilities[row], own) for other in infectors if other != case]
        contacts.links[case] += links
        if not links:
            contacts.values[case].update(own)
    # Only a table that gives index cases a row is meant to describe everyone.
    is_complete = row_per_case and not all(contacts.links[:with_row])
    without_row = contacts.names[with_row:] if is_complete else []
    problems: dict[str, Collection[str]] = {
        f"No infected case is named, so nothing is linked, in {table.grid.unit}": nameless,
        "Ignored the links from a case to itself:": circular,
        "Rows with one ID and infector disagree, and the first is used, for:": repeated,
        "These infectors have no row, so each starts a chain:": without_row,
        "These sources are not IDs of cases, and were read as no infector:": cells.places,
        "Some infectors are spelled unlike their rows. Read": cells.respelled,
    }
    for problem, places in problems.items():
        if places:
            warn(f"{table.name}: {problem} {listed(places)}.")
    return contacts


def _probabilities(table: Table) -> list[float | None]:
    try:
        return table.numbers(table.find(_PROBABILITY))
    except InputError:  # Such a column can also be a trait: "frequency: daily".
        return [None] * len(table.grid.rows)


def _paired_columns(table: Table, tail: int, head: int) -> tuple[dict[str, str], dict[str, str]]:
    """Columns such as infector_onset and infectee_onset, each with the trait that both give."""
    sides = []
    for column in (tail, head):
        word = re.escape(re.sub(r"(?<=.)(?:case)?(?:id)?$", "", column_key(table.header[column])))
        marker = re.compile(rf"^(?i:{word})(?:[\W_]+|(?=[A-Z]))|[\W_]+(?i:{word})$")
        sides.append(
            {title: marker.sub("", title) for title in table.header if marker.search(title)}
        )
    shared = set(sides[0].values()) & set(sides[1].values())
    first, second = ({k: trait for k, trait in side.items() if trait in shared} for side in sides)
    return first, second
