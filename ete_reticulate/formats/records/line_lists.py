"""Add a line list, which has a row for each case, to a table of who infected whom."""

from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from ...model.errors import counted, listed, warn
from ...model.network import Network
from ...model.values import is_missing, loose_key
from ..calendars.date_columns import date_titles
from ..contacts.contacts import Contacts
from ..contacts.infectors import case_key
from ..contacts.titles import PARENT, ROW_CASE
from ..tables.grid import Grid
from ..tables.table import Table, column_key
from .joining import merge_rows, no_match
from .keyed_table import is_key_title, keyed_table

_UNTITLED = "column "


def are_cases(network: Network, contacts: Contacts, sources: list[list[Grid]]) -> bool:
    """Whether a table of edges with one root turns out to say who infected whom.

    A line list has rows for infectors too. So has the labeling of a clone tree, but that has no
    header, or else does not speak of cases or of their dates.
    """
    if not sources:
        return any(link.values for links in contacts.links for link in links)
    inner = {case_key(network.names[node]) for node in np.flatnonzero(~network.is_leaf).tolist()}
    names = set(map(case_key, network.names))
    alike = {_alike(name): name for name in sorted(names)}

    def meant(cell: str) -> str | None:
        return case_key(cell) if case_key(cell) in names else alike.get(_alike(cell))

    is_pedigree = contacts.guessed or column_key(contacts.titles[0]) in PARENT
    for grids in sources:
        if found := keyed_table(grids, lambda cell: meant(cell) is not None, quiet=True):
            table, key = found
            has_header = not all(title.startswith(_UNTITLED) for title in table.header)
            has_inner = 2 * len(inner.intersection(map(meant, table.cells(key)))) >= len(inner)
            if has_header and has_inner and (not is_pedigree or _speaks_of_cases(table, key)):
                return True
    return False


def with_line_lists(contacts: Contacts, sources: list[list[Grid]]) -> Contacts:
    """The contacts with the lists' traits, and with the cases that have no contact."""
    if not sources:
        return contacts
    linked, contacts = len(contacts.names), contacts.copy()
    described = contacts.listed.union(*[_add_line_list(contacts, grids) for grids in sources])
    if absent := [name for c, name in enumerate(contacts.names[:linked]) if c not in described]:
        warn(
            f"{listed(grids[0].name for grids in sources)}: No row for "
            f"{counted(len(absent), 'case')} of the contacts: {listed(absent, 5)}."
        )
    return replace(contacts, listed=described)


def _speaks_of_cases(table: Table, key: int) -> bool:
    title = column_key(table.header[key])
    cells = [dict(zip(table.header, row, strict=False)) for row in table.grid.rows]
    return (title in ROW_CASE and title != "name") or bool(date_titles(cells))


def _add_line_list(contacts: Contacts, grids: list[Grid]) -> set[int]:
    """Returns the cases that it describes."""
    found = keyed_table(grids, lambda cell: case_key(cell) in contacts.numbers)
    if found is None:
        alike = set(map(_alike, contacts.names))
        found = keyed_table(grids, lambda cell: _alike(cell) in alike)
    if found is not None:
        _match_other_spellings(contacts, *found)
    if found is None or _matches_by_chance(contacts, *found):
        raise no_match(grids, contacts.names, contacts.numbering)
    table, key = found
    people = [None if is_missing(cell) else contacts.case(cell) for cell in table.cells(key)]
    rows, seen = Counter(people), Counter[int]()
    cases: list[list[int]] = []
    shared: list[int] = []
    for person in people:
        infections = [] if person is None else contacts.infections(person)
        if person is not None and rows[person] == len(infections):  # A row for each infection.
            infections = [infections[seen[person]]]
            seen[person] += 1
        cases.append(infections)
        shared += infections[1:]
    before = {case: dict(contacts.values[case]) for case in shared}
    merge_rows(table, key, cases, contacts.values)
    # One row for a person who was infected twice dates the first infection alone.
    for case, own in before.items():
        values = contacts.values[case]
        for title in date_titles([values]):
            del values[title]
            values.update({title: own[title]} if title in own else {})
    return {case for infections in cases for case in infections}


def _alike(name: str) -> str:
    """One key for "a-1" and "A1", and for "007" and the 7 that a spreadsheet makes of it."""
    key = loose_key(case_key(name))
    return (key.lstrip("0") or "0") if key.isdigit() else key or name


def _match_other_spellings(contacts: Contacts, table: Table, key: int) -> None:
    """Pair a row that names no case with a case that has no row, if only spelling parts them."""
    rows = {case_key(cell) for cell in table.cells(key) if not is_missing(cell)}
    if not (rowless := [name for name in contacts.numbers if name not in rows]):
        return
    cases, unmatched = defaultdict(list), defaultdict(list)
    for name in rowless:
        cases[_alike(name)].append(contacts.numbers[name])
    for name in sorted(rows.difference(contacts.numbers)):
        unmatched[_alike(name)].append(name)
    pairs = {
        names[0]: cases[alike][0]
        for alike, names in unmatched.items()
        if len(names) == len(set(cases[alike])) == 1
    }
    contacts.numbers.update(pairs)
    if pairs:
        read = listed((f"{name} as {contacts.names[case]}" for name, case in pairs.items()), 5)
        warn(f"{table.name}: Some IDs are spelled unlike those of the contacts. Read {read}.")


def _matches_by_chance(contacts: Contacts, table: Table, key: int) -> bool:
    """Numbered cases match any column of small numbers, such as age. If in doubt, warn."""
    title, cells = table.header[key], table.cells(key)
    matched = [cell for cell in cells if case_key(cell) in contacts.numbers]
    if is_key_title(title) or not all(map(str.isdigit, matched)):
        return False
    is_odd = 2 * len(matched) < len(cells) or len(set(matched)) < len(matched)
    if contacts.numbering and is_odd:
        return True
    if contacts.numbering or key > 0:
        advice = contacts.numbering or "If that is wrong, call the column of IDs id."
        warn(f"{table.name}: The numbers in column {title!r} were read as the cases' IDs. {advice}")
    return False
