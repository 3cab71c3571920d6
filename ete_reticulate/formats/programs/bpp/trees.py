"""The trees inside BPP's files, and the migration between their branches.

Flouri and others (2023), "Efficient Bayesian inference under the multispecies coalescent with
migration", PNAS 120, e2310708120.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from ....model.edits.attach import attach_events
from ....model.events import TableEvent
from ....model.network import Network
from ...newick.occurrences import Occurrences
from ...newick.parser import read_occurrences
from ...text.statements import Statement

# Up to the ';', or else to the end of the line.
_TREE = re.compile(r"\((?:[^;=\[]++|\[[^\]]*+\])*+;|\([^\n]*+")
_TIGHT_HASH = re.compile(r"(?<!\s)#")

Population = str | tuple[str, ...]
"""A label, or the species below an ancestor."""


class Migration(NamedTuple):
    """Forward in time, migrants go from the source to the target."""

    source: Population
    target: Population
    place: str
    annotations: Mapping[str, str]


def tree_at(file: Statement, start: int) -> Occurrences:
    """The tree whose first bracket is at `start`. In BPP's files, '#' is never part of a name."""
    match = _TREE.match(file.text, start)
    assert match is not None
    statement = file.part(*match.span())
    return read_occurrences(replace(statement, text=_TIGHT_HASH.sub(" #", statement.text)))


def with_migration(network: Network, migrations: Iterable[Migration]) -> Network:
    """One level edge for each, within the time that its two populations share."""
    events = [
        TableEvent(source, target, place=place, annotations=(("flow", "ongoing"), *more.items()))
        for source, target, place, more in migrations
    ]
    return attach_events(network, events)
