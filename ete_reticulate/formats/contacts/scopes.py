"""IDs that start again in each chain or household, as epichains and bpmodels write them."""

import re
from collections import defaultdict
from dataclasses import replace

from ...model.errors import listed, warn
from ...model.values import is_missing
from ..tables.table import Table, column_key, plain_number
from .infectors import case_key, is_nobody
from .link_table import LinkTable

_SIMULATION = re.compile("(?:chain|sim|simulation|replicate|run)(?:id|no|number)?")
_GROUP = re.compile("(?:household|hh|family|cluster|outbreak)(?:id|no|number)?")
_BPMODELS = {"n", "id", "ancestor", "generation"}  # Its n is the chain.
_LISTED_ID = re.compile(r"[^;,\s][^;,]*")


def with_scoped_ids(found: LinkTable) -> LinkTable:
    """Case 2 of chain 5 becomes "5:2", so that it is not taken for case 2 of another chain."""
    table = found.table
    if found.subject == "infector" or not (columns := _scope_columns(found)):
        return found
    scopes = [":".join(map(plain_number, parts)) for parts in _rows_of(table, columns)]
    own = set(zip(scopes, map(case_key, table.cells(found.head)), strict=True))
    has_index_rows = found.subject == "infected"

    def scoped(scope: str, cell: str) -> str:
        if (scope, case_key(cell)) not in own and is_nobody(cell, zero=has_index_rows):
            return cell
        return _LISTED_ID.sub(lambda name: f"{scope}:{plain_number(name[0])}", cell)

    ends = (found.tail, found.head)
    rows = [
        [scoped(scope, cell) if column in ends else cell for column, cell in enumerate(row)]
        for scope, row in zip(scopes, table.grid.rows, strict=True)
    ]
    renamed = Table(replace(table.grid, rows=rows), table.header)
    titles = listed(repr(table.header[column]) for column in columns)
    example = renamed.cells(found.head)[-1]
    warn(
        f"{table.name}: The IDs start again for each value of {titles}, so that is put before "
        f"them, as in {example!r}. If one ID is one person throughout, rename that column."
    )
    advice = f"Give the line list a column id with {titles} before each ID, as in {example!r}."
    return replace(found, table=renamed, numbering=advice)


def _scope_columns(found: LinkTable) -> list[int]:
    table = found.table
    is_bpmodels = set(map(column_key, table.header)) >= _BPMODELS
    keys = {
        column: column_key(title)
        for column, title in enumerate(table.header)
        if column not in (found.tail, found.head)
    }

    def is_full(column: int) -> bool:
        return not any(map(is_missing, set(table.cells(column))))

    runs = [c for c, key in keys.items() if _SIMULATION.fullmatch(key) and is_full(c)]
    runs += [c for c, key in keys.items() if is_bpmodels and key == "n"]
    groups = [c for c, key in keys.items() if _GROUP.fullmatch(key) and is_full(c)]
    ids = list(map(case_key, table.cells(found.head))) if runs or groups else []
    if runs and _shared_rows(ids, _rows_of(table, runs)):
        return runs
    # One person can be in two clusters. So here most IDs must recur, and never within a group.
    for column in groups:
        scopes = _rows_of(table, [column])
        is_key = len(set(zip(scopes, ids, strict=True))) == len(ids)
        if is_key and 2 * _shared_rows(ids, scopes) > len(ids):
            return [column]
    return []


def _rows_of(table: Table, columns: list[int]) -> list[tuple[str, ...]]:
    return list(zip(*map(table.cells, columns), strict=True))


def _shared_rows(ids: list[str], scopes: list[tuple[str, ...]]) -> int:
    """How many rows have an ID that turns up in another scope too."""
    seen = defaultdict(set)
    for name, scope in zip(ids, scopes, strict=True):
        seen[name].add(scope)
    return sum(len(seen[name]) > 1 for name in ids if not is_missing(name))
