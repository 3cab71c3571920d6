"""Add what tables and augur's node data say about the nodes of a tree."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...model.calendar import LastDate, TimeUnit
from ...model.computed import keeping_computed
from ...model.errors import InputError, counted, listed, warn
from ...model.names import NameIndex
from ...model.network import Network
from ...model.values import loose_key
from ..calendars.last_date import dated_cases
from ..calendars.tree_dates import with_dates, with_user_settings
from ..contacts.cases import ContactNetwork, case_network
from ..tables.grid import Grid
from ..tables.sources import read_grids
from ..tables.table import Table, plain_number
from .joining import merge_rows, no_match
from .keyed_table import is_key_title, keyed_table
from .line_lists import are_cases, with_line_lists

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
    if contacts and (network.inner_cases or (cases and are_cases(network, contacts, sources))):
        forest = case_network(with_line_lists(contacts, sources), date, source=origin, final=True)
        forest = replace(forest, time_unit=network.time_unit or forest.time_unit)
        return dated_cases(replace(forest, last_date=network.last_date))
    if sources:
        values = [dict(known) for known in network.annotations]
        for grids in sources:
            _add_table(network, values, grids)
        annotations = tuple(map(keeping_computed, network.annotations, values))
        network = replace(network, annotations=annotations)
    return with_dates(network, date, origin)


def _as_list(metadata: Any) -> Sequence[Any]:
    if not isinstance(metadata, list | tuple):
        return [] if metadata is None else [metadata]
    is_records = metadata and all(
        isinstance(item, Mapping) and not any(isinstance(v, Mapping | list) for v in item.values())
        for item in metadata
    )
    return [metadata] if is_records else metadata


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
    merge_rows(table, key, nodes, values)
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
        raise no_match(grids, network.leaf_names)
    table, key = found
    cells = table.cells(key)
    exact = [by_name(cell) for cell in cells]
    taken = {node for nodes in exact for node in nodes}
    by_part = _part_finder(network, [tip for tip in tips if tip not in taken])
    nodes = [found or by_part(cell) for cell, found in zip(cells, exact, strict=True)]
    loose = [row for row, found in enumerate(nodes) if found and not exact[row]]
    if not taken and 2 * len(loose) < min(len(cells), len(tips)):
        raise no_match(grids, network.leaf_names)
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
