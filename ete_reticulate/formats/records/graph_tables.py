"""Tables that hold a whole graph: a network's edges, or who infected whom."""

import re
from typing import Any

from ...model import limits
from ...model.errors import InputError, require_choice, warn
from ...model.network import Network
from ...model.values import Links, header_key
from ..contacts.cases import ContactNetwork, case_network
from ..contacts.contact_table import read_contacts
from ..contacts.contacts import Contacts
from ..contacts.link_choice import choose_infectors
from ..contacts.link_columns import link_columns, tell_guess
from ..contacts.link_table import LinkTable
from ..contacts.named_links import named_columns
from ..contacts.titles import INFECTEE, INFECTOR, PARENT, ROW_CASE, names_a_graph
from ..tables.delimited import first_rows
from ..tables.headers import HEADER_ROWS
from ..tables.sources import read_grids
from ..tables.table import column_key
from .edge_table import describes_edges, read_edges

KINDS = ("edges", "contacts")

_CLINICAL = re.compile("date|onset|infect|exposure")


def looks_like_graph_table(head: str) -> bool:
    return any(
        names_a_graph({*map(column_key, row)}) for row in first_rows(head).rows[:HEADER_ROWS]
    )


def looks_like_table(head: str) -> bool:
    rows = first_rows(head).rows
    widths = {len(row) for row in rows[1:-1] or rows}
    return len(rows) > 1 and len(widths) == 1 and min(widths) > 1 and "(" not in rows[0][0]


def read_graph_table(
    source: Any, name: str = "", kind: str | None = None, *, links: Links | None = None
) -> Network:
    """Without a `kind`, the header decides, and failing that the number of roots."""
    if kind is not None:
        require_choice("kind of table", kind, KINDS)
    grids = read_grids(source, name)
    found = link_columns(grids) if links is None else named_columns(grids, links)
    table = found.table
    if not table.grid.rows:
        raise InputError(f"{table.name}: The table has a header but no rows. Export it again.")
    if len(table.grid.rows) > limits.MAX_NODES:
        raise InputError(
            f"{table.name}: The table has more than the limit of {limits.MAX_NODES:,} rows. "
            "Keep the part that you want to draw."
        )
    if kind is None and (links is not None or _names_cases(found)):
        kind = "contacts"
    if kind == "edges" or (kind is None and describes_edges(table)):
        network = read_edges(table, found.tail, found.head)
    elif kind == "contacts":
        network = case_network(read_contacts(found))
    else:
        network = _edges_or_contacts(found)
    tell_guess(found)
    return network


def _names_cases(found: LinkTable) -> bool:
    keys = found.keys
    if found.guessed and found.subject == "pair":
        return False
    return bool(keys & {*INFECTOR, *INFECTEE} or (keys & {*ROW_CASE} and not keys & {*PARENT}))


def _edges_or_contacts(found: LinkTable) -> Network:
    contacts = read_contacts(found)
    if not _could_be_network(contacts):
        return case_network(contacts)
    try:
        # Only a line list can show that a bare from,to table with one root is an outbreak.
        return ContactNetwork.of(read_edges(found.table, found.tail, found.head), contacts)
    except InputError:
        _, in_cycles = choose_infectors(contacts, [None] * len(contacts.names))
        is_pedigree = found.keys.intersection(PARENT)
        if is_pedigree or not (contacts.dropped or in_cycles or _has_rivals(contacts)):
            raise
    warn(
        f"{contacts.source}: These links do not form a network, so they were read as who infected "
        "whom. If a network is meant, format='edges' (--format edges) shows the fault."
    )
    return case_network(contacts)


def _has_rivals(contacts: Contacts) -> bool:
    return any(len(links) > 1 for links in contacts.links)


def _could_be_network(contacts: Contacts) -> bool:
    """There is at most one root, and no column is about the course of an illness."""
    titles = {title: None for links in contacts.links for link in links for title in link.values}
    is_clinical = any(_CLINICAL.search(header_key(title)) for title in titles)
    is_timed = {"time", "day"} & {*map(column_key, titles)} and not _has_rivals(contacts)
    return contacts.links.count([]) <= 1 and not is_clinical and not is_timed
