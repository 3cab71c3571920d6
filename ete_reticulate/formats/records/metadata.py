"""Add what tables and augur's node data say about the nodes of a tree."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...model.calendar import LastDate, TimeUnit
from ...model.errors import InputError, counted, listed, warn
from ...model.names import NameIndex
from ...model.network import Network
from ...model.values import header_key, is_missing, loose_key, natural_key
from ..calendars.tree_dates import with_dates, with_user_settings
from ..contacts.cases import ContactNetwork, case_network
from ..contacts.contact_table import Contacts
from ..contacts.infectors import case_key
from ..tables.grid import Grid
from ..tables.sources import read_grids
from ..tables.table import Table, column_key, plain_number
from .keyed_table import is_key_title, keyed_table

_Finder = Callable[[str], list[int]]
_ACCESSION = re.compile(r"(?<![A-Za-z])(?:EPI_ISL_\d+|[A-Z]{1,6}_?\d{5,})")
_OPTIONAL = re.compile(r"^hCoV-19[/_]|(?<=[A-Z_]\d{6})\.\d$|(?<=[A-Z]\d{5})\.\d$")


def with_metadata(
    network: Network,
    metadata: Any = None,
    *,
    date: str | None = None,
    last_date: LastDate | None = None,
    time_unit: TimeUnit | None = None,
    cases: bool = True,
) -> Network:
    """The network with the values as annotations, and with dates if they give any.

    `metadata` is one source or a list. A later one wins where two give a node the same trait.
    Nodes keep their numbers, unless the network is a contact table: that is built anew.
    Without `cases`, a bare from,to table that was read as a network stays one.
    """
    network = with_user_settings(network, last_date, time_unit)
    sources = [read_grids(source) for source in _as_list(metadata)]
    origin = listed(grids[0].name for grids in sources)
    contacts = network.contacts if isinstance(network, ContactNetwork) else None
    if contacts and (network.inner_cases or (cases and _are_cases(network, contacts, sources))):
        contacts = contacts.copy()
        for grids in sources:
            _add_line_list(contacts, grids)
        return case_network(replace(contacts, source=origin or contacts.source), date, final=True)
    if sources:
        values = [dict(known) for known in network.annotations]
        for grids in sources:
            _add_table(network, values, grids)
        network = replace(network, annotations=tuple(values))
    return with_dates(network, date, origin)


def _as_list(metadata: Any) -> Sequence[Any]:
    if not isinstance(metadata, list | tuple):
        return [] if metadata is None else [metadata]
    is_records = metadata and all(
        isinstance(item, Mapping) and not any(isinstance(v, Mapping | list) for v in item.values())
        for item in metadata
    )
    return [metadata] if is_records else metadata


def _are_cases(network: Network, contacts: Contacts, sources: list[list[Grid]]) -> bool:
    """A line list has rows for infectors too. Metadata for a network is about its tips."""
    if not sources:
        return any(link.values for links in contacts.links for link in links)
    inner = {case_key(network.names[node]) for node in np.flatnonzero(~network.is_leaf).tolist()}
    names = set(map(case_key, network.names))
    for grids in sources:
        if found := keyed_table(grids, lambda cell: case_key(cell) in names):
            table, key = found
            if 2 * len(inner.intersection(map(case_key, table.cells(key)))) >= len(inner):
                return True
    return False


def _add_line_list(contacts: Contacts, grids: list[Grid]) -> None:
    found = keyed_table(grids, lambda cell: case_key(cell) in contacts.numbers)
    if found is None:
        raise _no_match(grids, contacts.names)
    table, key = found
    linked = len(contacts.names)
    cases = [[] if is_missing(cell) else [contacts.case(cell)] for cell in table.cells(key)]
    _merge(table, key, cases, contacts.values)
    described = {case for found_cases in cases for case in found_cases}
    if absent := [
        name for case, name in enumerate(contacts.names[:linked]) if case not in described
    ]:
        warn(
            f"{table.name}: No row for {counted(len(absent), 'case')} of the contacts: "
            f"{listed(absent, 5)}."
        )


def _add_table(network: Network, values: list[dict[str, Any]], grids: list[Grid]) -> None:
    table, key, nodes = _matched_table(network, grids)
    names = table.cells(key)
    for row, found in enumerate(nodes):
        if len(found) > 1:
            raise InputError(
                f"{table.grid.place(row)}: {names[row]!r} is ambiguous, because {len(found)} nodes "
                f"of the tree have that name: {listed(network.names[node] for node in found)}. "
                "Give each its own name."
            )
    _merge(table, key, nodes, values)
    unmatched = {name: None for name, found in zip(names, nodes, strict=True) if name and not found}
    if unmatched:
        warn(
            f"{table.name}: {counted(len(unmatched), 'name matches', 'names match')} no node of "
            f"the tree: {listed(unmatched, 5)}."
        )


def _matched_table(network: Network, grids: list[Grid]) -> tuple[Table, int, list[list[int]]]:
    """The table, its column of names, and each row's nodes."""
    by_name, tips = _name_finder(network), np.flatnonzero(network.is_leaf).tolist()
    found = keyed_table(grids, lambda cell: bool(by_name(cell)))
    if found is None:
        by_part = _part_finder(network, tips)
        found = keyed_table(grids, lambda cell: bool(by_part(cell)))
    if found is None:
        raise _no_match(grids, network.leaf_names)
    table, key = found
    cells = table.cells(key)
    exact = [by_name(cell) for cell in cells]
    taken = {node for nodes in exact for node in nodes}
    by_part = _part_finder(network, [tip for tip in tips if tip not in taken])
    nodes = [found or by_part(cell) for cell, found in zip(cells, exact, strict=True)]
    loose = [row for row, found in enumerate(nodes) if found and not exact[row]]
    if not taken and 2 * len(loose) < min(len(cells), len(tips)):
        raise _no_match(grids, network.leaf_names)
    for row in loose[:1]:
        warn(
            f"{table.name}: In column {table.header[key]!r}, {counted(len(loose), 'name')} spelled "
            f"unlike the tree's matched loosely, such as {cells[row]!r} to "
            f"{network.names[nodes[row][0]]!r}."
        )
    by_number = all(cell.isdigit() for cell, found in zip(cells, nodes, strict=True) if found)
    if by_number and key > 0 and not is_key_title(table.header[key]):
        warn(
            f"{table.name}: The numbers in column {table.header[key]!r} were read as the tree's "
            "names. If that is wrong, add a column called name."
        )
    return table, key, nodes


def _name_finder(network: Network) -> _Finder:
    index = NameIndex(network)

    def find(cell: str) -> list[int]:
        nodes = index.find(cell)
        if not nodes and (plain := plain_number(cell).strip("'")) != cell:
            nodes = index.find(plain)
        # Inner nodes that share a label carry support values, not names.
        return nodes if len(nodes) < 2 or network.tree.is_tip[nodes[0]] else []

    return find


def _part_finder(network: Network, tips: list[int]) -> _Finder:
    """Finds a tip in any letter case and punctuation, by a field between bars, or by accession."""

    def key(name: str) -> str:
        return loose_key(_OPTIONAL.sub("", name))

    found: dict[str, dict[int, None]] = defaultdict(dict)
    for tip in tips:
        name = network.names[tip]
        for part in (name, *name.split("|"), *_ACCESSION.findall(name)):
            found[key(part)][tip] = None
    unique = {part: list(nodes) for part, nodes in found.items() if part and len(nodes) == 1}
    return lambda cell: unique.get(key(cell), []) if unique else []


def _no_match(grids: list[Grid], names: Iterable[str]) -> InputError:
    grid = grids[0]
    if len(grid.rows) < 2:
        return InputError(f"{grid.name}: The table has no rows below its header. Export it again.")
    return InputError(
        f"{grid.name}: No column holds names from the tree. The tree has names such as "
        f"{listed(map(repr, filter(None, names)), 3) or 'none'}, and {grid.unit} {grid.lines[-1]} "
        f"has {listed(map(repr, grid.rows[-1]), 3)}. Spell the names as the tree does."
    )


def _known_spellings(titles: Sequence[str], values: list[dict[str, Any]]) -> dict[str, str]:
    """So that "Region" in a table and "region" in node data are one trait."""
    own = set(titles)
    present = dict.fromkeys(title for known in values for title in known)
    others = {header_key(str(title)): title for title in present if title not in own}
    return {t: others.get(header_key(t), t) for t in titles if t not in present}


def _merge(table: Table, key: int, nodes: list[list[int]], values: list[dict[str, Any]]) -> None:
    """Rows that repeat a name give tied states, which is how PastML writes them."""
    merged: dict[int, dict[str, Any]] = defaultdict(dict)
    conflicts = []
    rows = [row for row, found in enumerate(nodes) if found]
    for row, traits in zip(rows, table.traits(skip=(key,), rows=rows), strict=True):
        for node in nodes[row]:
            known = merged[node]
            for title, value in traits.items():
                earlier = known.setdefault(title, value)
                states = earlier if isinstance(earlier, tuple) else (earlier,)
                if value not in states:
                    known[title] = tuple(sorted((*states, value), key=natural_key))
                    conflicts.append((row, title))
    spelled = _known_spellings(table.header, values)
    for node, known in merged.items():
        values[node].update({spelled.get(title, title): value for title, value in known.items()})
    if conflicts and column_key(table.header[key]) != "node":
        row, title = conflicts[0]
        repeated = dict.fromkeys(table.grid.rows[row][key] for row, _ in conflicts)
        warn(
            f"{table.grid.place(row)}: {table.grid.rows[row][key]!r} has an earlier row with "
            f"another {title!r}. Both values are kept, as a tie. Keep one row for each of: "
            f"{listed(repeated, 5)}."
        )
