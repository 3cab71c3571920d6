"""The rows of a who-infected-whom table, as cases and the possible links between them."""

import re
from collections.abc import Collection

from ...model.errors import InputError, counted, listed, warn
from ...model.values import is_missing
from ..tables.table import Table
from .contacts import CaseRow, Contacts, Link
from .infectors import InfectorCells
from .link_table import LINKS, LinkTable
from .reinfections import split_reinfections

_PROBABILITY = (
    *("probability", "prob", "support", "posterior", "posteriorprobability", "posteriorsupport"),
    "frequency",
)


def read_contacts(found: LinkTable) -> Contacts:
    table, row_per_case = found.table, found.subject != "pair"
    contacts = Contacts(table.name, found.titles, found.guessed, found.numbering)
    own = found.tail if found.subject == "infector" else found.head
    cases = [None if is_missing(cell) else contacts.case(cell) for cell in table.cells(own)]
    if not (with_row := len(contacts.names)):
        raise InputError(
            f"{table.name}: Column {table.header[own]!r} names no case. Fill it in, or name "
            f"another with {LINKS}."
        )
    cells = InfectorCells(contacts.names, row_per_case)
    rows = _case_rows(found, contacts, cases, cells)
    # Only a table that gives index cases a row is meant to describe everyone.
    is_complete = found.subject == "infected" and not all(row.infectors for row in rows)
    without_row = contacts.names[with_row:] if is_complete else []
    if found.subject != "infector":
        split_reinfections(contacts, rows, found)
    repeated = _add_links(contacts, rows)
    problems: dict[str, Collection[str]] = {
        "Rows with one ID and infector disagree, and the first is used, for:": repeated,
        "These infectors have no row, so each starts a chain:": without_row,
        "These sources are not IDs of cases, and were read as no infector:": cells.places,
        "Some infectors are spelled unlike their rows. Read": cells.respelled,
    }
    for problem, places in problems.items():
        if places:
            warn(f"{table.name}: {problem} {listed(places)}.")
    return contacts


def _case_rows(
    found: LinkTable, contacts: Contacts, cases: list[int | None], cells: InfectorCells
) -> list[CaseRow]:
    table, is_reversed = found.table, found.subject == "infector"
    citing = table.cells(found.head if is_reversed else found.tail)
    traits = table.traits(skip=(found.tail, found.head))
    probabilities = _probabilities(table)
    generations = _numbers(table, ("generations",))  # As in outbreaker2's summary.
    of_infector, of_infectee = ({}, {}) if is_reversed else _paired_columns(found)
    rows = []
    for row, (case, cell, values) in enumerate(zip(cases, citing, traits, strict=True)):
        others = [contacts.case(name) for name in cells.names(cell)]
        theirs = {of_infector[key]: value for key, value in values.items() if key in of_infector}
        own = {of_infectee.get(k, k): value for k, value in values.items() if k not in of_infector}
        if case is None:
            contacts.dropped.append(f"{table.grid.unit} {table.grid.lines[row]} (no case is named)")
            for other in () if is_reversed else others:
                contacts.hearsay.setdefault(other, theirs)
            continue
        if case in others:
            contacts.dropped.append(f"{contacts.names[case]} to itself")
            others = [other for other in others if other != case]
        if is_reversed:
            rows += [CaseRow(case, [], own), *(CaseRow(other, [case], {}) for other in others)]
        else:
            is_indirect = (generations[row] or 1) > 1
            rows.append(CaseRow(case, others, own, theirs, probabilities[row], is_indirect))
    return rows


def _add_links(contacts: Contacts, rows: list[CaseRow]) -> dict[str, None]:
    """Returns the names of the cases that have rows which disagree."""
    repeated: dict[str, None] = {}
    first_rows: dict[tuple[int, ...], dict[str, str]] = {}
    for row in rows:
        for infector in row.infectors if row.infector_values else ():
            contacts.hearsay[infector] = row.infector_values | contacts.hearsay.get(infector, {})
        if first_rows.setdefault((row.case, *row.infectors), row.values) != row.values:
            repeated[contacts.names[row.case]] = None
        elif row.infectors:
            contacts.links[row.case] += [
                Link(other, row.probability, row.values, row.is_indirect) for other in row.infectors
            ]
        else:
            contacts.values[row.case].update(row.values)
    return repeated


def _numbers(table: Table, keys: tuple[str, ...]) -> list[float | None]:
    """A column with few numbers is a trait, as in "frequency: daily", and gives none."""
    numbers: list[float | None] = [None] * len(table.grid.rows)
    try:
        column = table.find(keys)
    except InputError:  # Two columns have the title.
        return numbers
    if column is None:
        return numbers
    faults = []
    for row, cell in enumerate(table.cells(column)):
        try:
            numbers[row] = table.number(row, column, cell)
        except InputError as error:
            faults.append(error)
    if len(faults) >= len(numbers) - numbers.count(None):
        return [None] * len(numbers)
    if faults:
        warn(f"{faults[0]} Until then it is unused, for {counted(len(faults), 'row')}.")
    return numbers


def _probabilities(table: Table) -> list[float | None]:
    """Percentages become fractions. Counts stay, as they still rank a case's infectors."""
    numbers = _numbers(table, _PROBABILITY)
    given = {number for number in numbers if number is not None}
    if given and 1 < max(given) <= 100 and table.find(_PROBABILITY) != table.find(("frequency",)):
        return [None if number is None else number / 100 for number in numbers]
    return numbers


def _paired_columns(found: LinkTable) -> tuple[dict[str, str], dict[str, str]]:
    """Columns such as infector_onset and infectee_onset, each with the trait that both give."""
    sides = []
    for words in found.side_words():
        word = r"[\W_]*".join(map(re.escape, words))
        marker = re.compile(rf"^(?i:{word})(?:[\W_]+|(?=[A-Z]))|[\W_]+(?i:{word})$")
        sides.append({t: marker.sub("", t) for t in found.table.header if marker.search(t)})
    shared = set(sides[0].values()) & set(sides[1].values())
    first, second = ({k: trait for k, trait in side.items() if trait in shared} for side in sides)
    return first, second
