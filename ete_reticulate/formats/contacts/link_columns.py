"""Find a table's two columns of links, where the user has not named them."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ...model.errors import InputError, warn
from ...model.values import header_key, is_missing
from ..tables.grid import Grid
from ..tables.headers import find_table, table_under, widest_row
from ..tables.table import Table, column_key
from .infectors import InfectorCells, case_key
from .link_offers import no_links
from .link_table import LINKS, LinkTable
from .producers import BY_ROW, are_row_numbers, producer_table, with_habits
from .titles import HEAD, NODE, ROW_CASE, TAIL, names_a_graph

_ABOUT_SOURCE = re.compile("infect|source|contract|expos|link|contact|index|donor|from")
_AMOUNT = re.compile("^n[^a]|number|count|contacts|total|da[ty]|time|period|secondary|infectee")
_DISTINCT = 0.9  # Of the rows. A column of IDs may repeat a few.


def link_columns(grids: Sequence[Grid]) -> LinkTable:
    titled = find_table(grids, names_a_graph)
    table = titled or producer_table(grids)
    found = _by_titles(table) if table else _by_cited_cases(grids) or _first_two(grids[0])
    return with_habits(found, renamed=table is not titled)


def _by_titles(table: Table) -> LinkTable:
    tail = table.find(TAIL)
    assert tail is not None
    if (head := table.find(HEAD)) is not None:
        return LinkTable(table, tail, head)
    if (head := _column_of_cases(table, tail)) is not None:
        return LinkTable(table, tail, head, "infected")
    if not are_row_numbers(table.cells(tail)):
        raise InputError(
            f"{table.name}: No column names the infected cases. Call that column infectee or id, "
            f"or name it with {LINKS}."
        )
    warn(
        f"{table.name}: No column names the cases, so they are numbered by row from 1. "
        f"If that is wrong, add a column called id, or name one with {LINKS}."
    )
    rows = [[str(number), *row] for number, row in enumerate(table.grid.rows, 1)]
    numbered = Table(replace(table.grid, rows=rows), ("id", *table.header))
    return LinkTable(numbered, tail + 1, 0, "infected", numbering=BY_ROW)


def _column_of_cases(table: Table, tail: int) -> int | None:
    """A column with a usual name that holds the infectors, or else one of distinct IDs."""
    infectors = {case_key(cell) for cell in table.cells(tail) if not is_missing(cell)}
    values = {c: {*map(case_key, {*table.cells(c)})} for c in range(len(table.header)) if c != tail}
    held = {column: len(infectors & found) for column, found in values.items()}
    named = [column for column in held if column_key(table.header[column]) in NODE]
    distinct = [c for c in held if held[c] and len(values[c]) > _DISTINCT * len(table.grid.rows)]
    best = max(named, key=held.__getitem__, default=None)
    if best is not None and (held[best] or not distinct):
        return best
    return max(distinct, key=held.__getitem__, default=None)


def _by_cited_cases(grids: Sequence[Grid]) -> LinkTable | None:
    """Cases with a column such as "Source of infection" that turns out to hold their IDs."""
    table = find_table(grids, lambda keys: len(keys) > 1 and not keys.isdisjoint(ROW_CASE))
    if table is None or (head := table.find(ROW_CASE)) is None:
        return None
    cells = InfectorCells(table.cells(head), row_per_case=True)

    def links(column: int) -> int:
        rows = zip(table.cells(column), table.cells(head), strict=True)
        cited = [(name, own) for cell, own in rows for name in cells.names(cell)]
        found = [name for name, own in cited if name != own and cells.case(name)]
        is_flag = {*table.cells(column)} == {"0", "1"}
        return len(found) if 2 * len(found) > len(cited) and not is_flag else 0

    keys = dict(enumerate(map(header_key, table.header)))
    likely = [c for c, key in keys.items() if _ABOUT_SOURCE.search(key) and not _AMOUNT.search(key)]
    tail = max(likely, key=links, default=None)
    if tail is None or not links(tail):
        return None
    return LinkTable(table, tail, head, "infected", guessed=keys[tail] not in TAIL)


def _first_two(grid: Grid) -> LinkTable:
    """ADMIXTOOLS 2, epicontacts and igraph take the first two columns, whatever their names."""
    top = widest_row(grid)
    first = grid.rows[top]
    below = {cell for row in grid.rows[top + 1 :] for cell in row[:2]}
    has_header = grid.has_header or below.isdisjoint(first[:2])
    table = table_under(grid, top if has_header else None)
    tail = int(has_header and _has_row_numbers(table))
    if len(table.header) > tail + 1:
        tails, heads = set(table.cells(tail)), set(table.cells(tail + 1))
        if 2 * len(tails & heads) >= len(tails) > 0 and len(tails) < len(heads):
            return LinkTable(table, tail, tail + 1, guessed=True)
    raise no_links(grid, table, first)


def _has_row_numbers(table: Table) -> bool:
    """Whether the first column is the untitled one that R and pandas write."""
    cells = table.cells(0)
    counts = ([str(row + start) for row in range(len(cells))] for start in (0, 1))
    return table.header[0] == "column 1" and cells in counts


def tell_guess(found: LinkTable) -> None:
    """Warn of guessed columns. This waits until the dates have had their chance to refute them."""
    tail, head = found.titles
    if found.guessed and found.subject == "infected":
        warn(
            f"{found.table.name}: Column {tail!r} holds IDs of cases, and was read as who "
            f"infected each. If that is wrong, name the two columns with {LINKS}."
        )
    elif found.guessed:
        warn(
            f"{found.table.name}: No columns are named from and to, so the first was read as the "
            f"parent and the second as the child ({tail!r} and {head!r}). If that is wrong, name "
            f"them in a header. If they say who infected whom, name them with {LINKS}."
        )
