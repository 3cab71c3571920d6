"""A table of reticulations to add to a tree: one row for each event."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ...model.edits.placed_events import PlacedEvent
from ...model.errors import InputError, listed, warn
from ...model.names import NameIndex
from ...model.network import Network
from ...model.values import is_missing, to_number
from ..tables.grid import Grid
from ..tables.headers import find_table, table_under
from ..tables.sources import read_grids
from ..tables.table import Table, column_key, plain_number
from ..text.dates import is_date, numbered_day, parse_span, require_day_order
from .edge_table import LOOKS
from .transfer_table import is_transfer_grid, read_transfers

_OF = ("", "name", "branch", "lineage", "taxon", "taxa", "species", "population", "pop", "clade")
_DONOR = tuple(role + of for role in ("donor", "from", "source", "origin") for of in _OF)
_RECIPIENT = tuple(
    role + of
    for role in (
        "recipient",
        "receiver",
        "acceptor",
        "to",
        "into",
        "target",
        "destination",
        "dest",
        "sink",
    )
    for of in _OF
)
_GAMMA = (
    *("gamma", "γ", "inheritance", "inheritanceprobability", "proportion", "fraction", "phi"),
    *("admixtureproportion", "introgressionprobability", "migrationweight", "weight"),
)
_TIMES = {
    "time": ("time", "date", "recipienttime"),
    "age": ("age", "recipientage", "height", "mya", "agemya", "agema", "yearsago"),
    "donor_time": ("donortime", "donordate"),
    "donor_age": ("donorage",),
}
_ORDERS = {"donor_order": ("donororder",), "recipient_order": ("recipientorder",)}
OWN_COLUMNS = frozenset(
    {"donor", "recipient", "gamma", "support", "direction"}.union(
        *_TIMES.values(), *LOOKS.values(), *_ORDERS.values()
    )
)
"""The header keys that change an event even in a table with donor, recipient and gamma."""

# pypopgen3 saves msprime's mass migrations, which run back in time: the destination is the donor.
_BACKWARD = {"destinationname": "donor", "sourcename": "recipient", "time": "age"}

_TIME_AGO = re.compile(r"^time(?=[\W_]*(?:[mk]y?a|(?:\w+ )*(?:ago|bp))\W*$)", re.IGNORECASE)
_ARROWS = {"->", "-->", "=>", "→"}
_CLADE = re.compile(r"(?:mrca|lca|c)?\s*[(\[{](.*)[)\]}];?", re.IGNORECASE)
JOINERS = (",", ";", "+", "&", "|", " and ", " ")


def read_events(source: Any, network: Network | None = None) -> list[PlacedEvent]:
    """The network tells a name with a comma or a space in it from a list of names."""
    names = None if network is None else NameIndex(network)
    grids = read_grids(source)
    if network is not None and is_transfer_grid(grids[0]):
        return read_transfers(grids[0], network)
    table = _event_table(grids, names)
    donor, recipient, gamma = table.find(_DONOR), table.find(_RECIPIENT), table.find(_GAMMA)
    assert donor is not None
    assert recipient is not None
    timing = {field: table.find(keys) for field, keys in _TIMES.items()}
    looks = {field: table.find(keys) for field, keys in LOOKS.items()}
    orders = {field: table.find(keys) for field, keys in _ORDERS.items()}
    fields: dict[str, Sequence[Any]] = {
        "donor": _ends(table, donor, names),
        "recipient": _ends(table, recipient, names),
        "gamma": table.fractions(gamma),
        **{field: table.numbers(column) for field, column in orders.items()},
        **{field: _times(table, column, network) for field, column in timing.items()},
        **{
            field: [None if is_missing(cell) else cell for cell in table.cells(column)]
            for field, column in looks.items()
        },
    }
    support = "" if (column := table.find(("support",))) is None else table.header[column]
    others = table.traits(skip=(donor, recipient, gamma, *(timing | looks | orders).values()))
    if not others:
        warn(f"{table.name}: The table has a header but no events.")
    return [
        PlacedEvent(
            **{field: values[row] for field, values in fields.items()},
            support=to_number(annotations.get(support)),
            place=table.grid.place(row),
            annotations=tuple(annotations.items()),
        )
        for row, annotations in enumerate(others)
    ]


def _event_table(grids: list[Grid], names: NameIndex | None) -> Table:
    if table := find_table(grids, {"sourcename", "destinationname", "fraction"}.issubset):
        header = tuple(_BACKWARD.get(column_key(title), title) for title in table.header)
        return replace(table, header=header)
    if table := find_table(grids, lambda keys: bool(keys & {*_DONOR} and keys & {*_RECIPIENT})):
        if (column := table.find(("direction",))) is not None and {*table.cells(column)} - _ARROWS:
            warn(
                f"{table.name}: The column {table.header[column]!r} is not read: each edge runs "
                "from donor to recipient. For flow the other way, swap them or add a row."
            )
        return replace(table, header=tuple(map(_as_age, table.header)))
    rows = [[cell for cell in row if cell not in _ARROWS] or row for row in grids[0].rows]
    grid = replace(grids[0], rows=rows)
    if not grid.has_header and _is_event(grid.rows[0], names):
        table = table_under(grid, None)
        if len(table.header) <= 3:
            return replace(table, header=("donor", "recipient", "gamma")[: len(table.header)])
    raise InputError(
        f"{grid.name}: The table needs the columns donor and recipient, but its first row has: "
        f"{listed(filter(None, grid.rows[0]))}. Add or correct the header."
    )


def _as_age(title: str) -> str:
    """A title such as "Time (Mya)" counts back from the present."""
    return "age" if _TIME_AGO.match(title) else title


def _is_event(row: list[str], names: NameIndex | None) -> bool:
    if names is None or len(row) < 2:
        return False
    ends = [read_end(cell, names) for cell in row[:2]]
    return all(names.find(end if isinstance(end, str) else end[0]) for end in ends)


def _ends(table: Table, column: int, names: NameIndex | None) -> list[str | tuple[str, ...]]:
    cells = table.cells(column)
    for row, cell in enumerate(cells):
        if is_missing(cell) and not (names and names.find(cell)):
            raise InputError(
                f"{table.place(row, column)}: There is no name. Give one, or remove the row."
            )
    return [read_end(cell, names) for cell in cells]


def read_end(cell: str, names: NameIndex | None) -> str | tuple[str, ...]:
    """A name, or the names in "C,D", "C + D" or a Newick clade such as "(B,(C,D))"."""

    def known(name: str) -> bool:
        return bool(names and names.find(name))

    for spelling in (cell, plain_number(cell), cell.strip("'\"")):
        if known(spelling):
            return spelling
    clade = _CLADE.fullmatch(cell)
    inside = clade[1] if clade else cell
    splits = [
        tuple(
            name if known(name) else re.sub(r":[\d.eE+-]+(?=\)|$)", "", name).strip("()'\" ")
            for name in map(str.strip, inside.split(joiner))
            if name
        )
        for joiner in JOINERS
    ]
    # If no split is right, the likeliest one lets the error name the member that is unknown.
    likely = [split for split in splits[:3] if len(split) > 1]
    members = next(iter([s for s in splits if s and all(map(known, s))] or likely), (cell,))
    return members if len(members) > 1 else members[0]


def _times(table: Table, column: int | None, network: Network | None) -> list[float | None]:
    """Numbers, or dates as decimal years."""
    if column is None or "age" in (key := column_key(table.header[column])):
        return table.numbers(column)
    cells = table.cells(column)
    if "date" in key or (network is not None and network.calendar):
        cells = [str(numbered_day(cell) or cell) for cell in cells]
    dated = [row for row, cell in enumerate(cells) if to_number(cell) is None and is_date(cell)]
    if not dated:
        return table.numbers(column)
    if network is not None and not network.calendar:
        raise InputError(
            f"{table.place(dated[0], column)}: {cells[dated[0]]!r} is a date, but the tree has "
            "none. Give a distance from the root as time, or from the latest tip as age."
        )
    day_first = require_day_order(cells, f"{table.name}, column {table.header[column]!r}")
    spans = [parse_span(cell, day_first) for cell in cells]
    return [
        span.middle if span else table.number(row, column, cells[row])
        for row, span in enumerate(spans)
    ]
