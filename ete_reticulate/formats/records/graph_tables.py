"""Tables that hold a whole graph: a network's edges, or who infected whom."""

import re
from dataclasses import replace
from typing import Any

from ...model import limits
from ...model.errors import InputError, listed, require_choice, warn
from ...model.network import Network
from ...model.values import header_key, is_missing
from ..contacts.cases import ContactNetwork, case_network
from ..contacts.contact_table import INFECTEE, INFECTOR, ROW_CASE, read_contacts
from ..contacts.infectors import InfectorCells, case_key
from ..contacts.named_links import Links, named_columns
from ..tables.delimited import first_rows
from ..tables.grid import Grid
from ..tables.headers import HEADER_ROWS, find_table, table_under
from ..tables.sources import read_grids
from ..tables.table import Table, column_key
from .edge_table import describes_edges, read_edges

KINDS = ("edges", "contacts")

_PARENT = ("parent", "parentid", "ancestor")
_TAIL = (*INFECTOR, "from", "fromid", *_PARENT, "donor", "donorid", "sourceid", "source", "tail")
_HEAD = (
    *(*INFECTEE, "to", "toid", "child", "childid", "descendant"),
    *("recipient", "recipientid", "targetid", "target", "head"),
)
_NODE = ("node", "nodeid", *ROW_CASE)
_ABOUT_SOURCE = re.compile("infect|source|contract|expos|link|contact|index|donor|from")
_AMOUNT = re.compile("^n[^a]|number|count|contacts|total|da[ty]|time|period|secondary|infectee")
_PROGRAMS = (
    {"at": "time", "sus": "infectee", "inf": "infector"},  # EpiModel's transmission matrix.
    {"v1": "infection_time", "v2": "sampling_time", "v3": "infector"},  # TransPhylo's ttree.
)


def looks_like_graph_table(head: str) -> bool:
    return any(
        names_a_graph({*map(column_key, row)}) for row in first_rows(head).rows[:HEADER_ROWS]
    )


def looks_like_table(head: str) -> bool:
    rows = first_rows(head).rows
    widths = {len(row) for row in rows[1:-1] or rows}
    return len(rows) > 1 and len(widths) == 1 and min(widths) > 1 and "(" not in rows[0][0]


def names_a_graph(keys: set[str]) -> bool:
    """Whether these are the header keys of an edge or a contact table."""
    if keys.intersection(INFECTOR):
        return len(keys) > 1
    # Beside a plain "id", a "source" or a "donor" is more often a trait than another case.
    heads = {*_HEAD, *_NODE} if keys.intersection(_PARENT) else {*_HEAD}
    return bool(keys.intersection(_TAIL) and keys & heads)


def read_graph_table(
    source: Any, name: str = "", kind: str | None = None, *, links: Links | None = None
) -> Network:
    """Without a `kind`, the header decides, and failing that the number of roots."""
    if kind is not None:
        require_choice("kind of table", kind, KINDS)
    grids = read_grids(source, name)
    table, tail, head = _graph_table(grids) if links is None else named_columns(grids, links)
    kind = kind or (None if links is None else "contacts")
    if not table.grid.rows:
        raise InputError(f"{table.name}: The table has a header but no rows. Export it again.")
    if len(table.grid.rows) > limits.MAX_NODES:
        raise InputError(
            f"{table.name}: The table has more than the limit of {limits.MAX_NODES:,} rows. "
            "Keep the part that you want to draw."
        )
    keys = {column_key(table.header[column]) for column in (tail, head)}
    of_cases = bool(keys & {*INFECTOR, *INFECTEE} or (keys & {*ROW_CASE} and not keys & {*_PARENT}))
    if kind == "edges" or (kind is None and not of_cases and describes_edges(table)):
        return read_edges(table, tail, head)
    row_per_case = column_key(table.header[head]) not in _HEAD
    contacts = read_contacts(table, tail, head, row_per_case=row_per_case)
    if kind == "contacts" or of_cases or not contacts.could_be_network():
        return case_network(contacts)
    # Only a line list can show that a bare from,to table with one root is an outbreak.
    return ContactNetwork.of(read_edges(table, tail, head), contacts)


def _graph_table(grids: list[Grid]) -> tuple[Table, int, int]:
    """The table, and its columns of tails and of heads."""
    table = find_table(grids, names_a_graph) or _program_table(grids)
    if table is None:
        return _line_list(grids) or _unnamed_columns(grids[0])
    tail, head = table.find(_TAIL), table.find(_HEAD)
    assert tail is not None
    if head is None:
        head = _column_of_cases(table, tail)
    return _numbered(table, tail) if head is None else (table, tail, head)


def _program_table(grids: list[Grid]) -> Table | None:
    """A table whose titles mean something only to the program that wrote it."""
    for titles in _PROGRAMS:
        if table := find_table(grids, set(titles).issubset):
            header = tuple(titles.get(column_key(title), title) for title in table.header)
            table = replace(table, header=header)
            # R calls any matrix's columns V1, V2 and V3.
            if "infectee" in header or _are_row_numbers(table.cells(header.index("infector"))):
                return table
    return None


def _are_row_numbers(cells: list[str]) -> bool:
    """Whether each cell cites another row, counted from 1, or is an index case's 0 or gap."""
    cited = ["0" if is_missing(cell) else case_key(cell) for cell in cells]
    rows = [str(row) for row in range(len(cells) + 1)]
    return {"0"} < set(cited) <= set(rows) and all(map(str.__ne__, cited, rows[1:]))


def _line_list(grids: list[Grid]) -> tuple[Table, int, int] | None:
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
    if keys[tail] not in _TAIL:
        warn(
            f"{table.name}: Column {table.header[tail]!r} holds IDs of cases, and was read as who "
            "infected each. If another column says that, call it infector."
        )
    return table, tail, head


def _column_of_cases(table: Table, tail: int) -> int | None:
    """A column with a usual name that holds the infectors, or else one of distinct IDs."""
    infectors = {case_key(cell) for cell in table.cells(tail) if not is_missing(cell)}
    values = {c: {*map(case_key, {*table.cells(c)})} for c in range(len(table.header)) if c != tail}
    held = {column: len(infectors & found) for column, found in values.items()}
    named = [column for column in held if column_key(table.header[column]) in _NODE]
    distinct = [c for c in held if held[c] and len(values[c]) > 0.9 * len(table.grid.rows)]
    best = max(named, key=held.__getitem__, default=None)
    if best is not None and (held[best] or not distinct):
        return best
    return max(distinct, key=held.__getitem__, default=None)


def _numbered(table: Table, tail: int) -> tuple[Table, int, int]:
    """TransPhylo and outbreaker2 know a case by its row."""
    if not _are_row_numbers(table.cells(tail)):
        raise InputError(
            f"{table.name}: No column names the infected cases. Call that column infectee or id."
        )
    warn(
        f"{table.name}: No column names the cases, so they are numbered by row from 1. "
        "If that is wrong, add a column called id."
    )
    rows = [[str(number), *row] for number, row in enumerate(table.grid.rows, 1)]
    return Table(replace(table.grid, rows=rows), ("id", *table.header)), tail + 1, 0


def _unnamed_columns(grid: Grid) -> tuple[Table, int, int]:
    """ADMIXTOOLS 2, epicontacts and igraph take the first two columns, whatever their names."""
    first = grid.rows[0]
    below = {cell for row in grid.rows[1:] for cell in row[:2]}
    has_header = grid.has_header or below.isdisjoint(first[:2])
    table = table_under(grid, 0 if has_header else None)
    if len(table.header) > 1:
        tails, heads = set(table.cells(0)), set(table.cells(1))
        if 2 * len(tails & heads) >= len(tails) > 0 and len(tails) < len(heads):
            warn(
                f"{grid.name}: No columns are named from and to, so the first was read as the "
                "parent and the second as the child. If that is wrong, name them in a header."
            )
            return replace(table, header=("from", "to", *table.header[2:])), 0, 1
    raise InputError(
        f"{grid.name}: This table holds no tree. It needs the columns from and to, or infector "
        f"and id, but its first row has: {listed(filter(None, first))}. If it is metadata or a "
        "line list, give the tree or the contacts first, and this as metadata= (--metadata)."
    )
