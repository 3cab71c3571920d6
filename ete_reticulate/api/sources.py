"""Whatever a user passes as a source, as a network that remembers where it came from."""

import io
import os
from contextlib import nullcontext
from dataclasses import dataclass, replace
from typing import Any, cast

import numpy as np

from ..formats.calendars.tree_dates import with_calendar, with_dates
from ..formats.text.encodings import stated_encoding
from ..formats.text.sources import TextSource, is_frame
from ..model.adapter import HostReading
from ..model.adapter_registry import adapter_for
from ..model.calendar import LastDate, TimeUnit
from ..model.errors import InputError
from ..model.names import NameIndex
from ..model.network import Network
from ..model.values import Links
from .reading import Outgroup, ReadOptions, choose_network, rooted


@dataclass(frozen=True, eq=False)
class Source:
    network: Network
    reading: HostReading | None = None
    """None unless the source is an object of a host library."""
    rerooted: bool = False
    """The source is such an object, but with another root, so there is no reading."""

    def names(self) -> NameIndex:
        """Finds nodes by name, and by the host's own node objects."""
        if self.reading is None:
            return NameIndex(self.network)
        nodes, origins = self.reading.nodes, self.network.origin.tolist()
        objects = {nodes[origin]: node for node, origin in enumerate(origins) if origin >= 0}
        objects |= {alias: objects[own] for alias, own in self.reading.aliases if own in objects}
        return NameIndex(self.network, objects)


def open_source(
    source: object,
    reticulations: Any = None,
    *,
    encoding: str | None = None,
    metadata: Any = None,
    date: str | None = None,
    outgroup: Outgroup | None = None,
    links: Links | None = None,
    last_date: LastDate | None = None,
    time_unit: TimeUnit | None = None,
    cases: bool = False,
) -> Source:
    """A Network, a path, a table or a host object, with all that the options add to it.

    It is rooted, then gets its metadata and calendar, and last its reticulations, whose dates need
    that calendar. With `cases`, a bare from,to table may turn out to be who infected whom.
    """
    with_tables = metadata is not None or reticulations is not None
    options = ReadOptions(
        outgroup=outgroup, encoding=encoding, links=links, with_tables=with_tables
    )
    opened = _opened(source, options)
    network = opened.network
    events: list[object] = [*opened.reading.events] if opened.reading else []
    with stated_encoding(encoding, for_several=True) if with_tables else nullcontext():
        if cases or metadata is not None or date is not None:
            from ..formats.records.metadata import with_metadata

            network = with_metadata(
                network, metadata, date=date, last_date=last_date, time_unit=time_unit, cases=cases
            )
        elif last_date is not None or time_unit is not None:
            network = with_calendar(network, last_date=last_date, time_unit=time_unit)
        if reticulations is not None:
            from .listed_events import listed_events

            events += listed_events(reticulations, network)
    opened = replace(opened, network=network)
    if events:
        from ..model.edits.attach import attach_events

        return replace(opened, network=attach_events(network, events, opened.names()))
    return opened


def _opened(source: Any, options: ReadOptions) -> Source:
    if isinstance(source, str) and source.lstrip().startswith("(") and not os.path.lexists(source):
        raise InputError("Text is taken as a file name. For Newick text, use er.parse(text).")
    if isinstance(source, str | os.PathLike | io.IOBase) or is_frame(source):
        return Source(choose_network(cast(TextSource, source), **options).network)
    if options["links"] is not None:
        raise InputError(
            "links= applies when a table is read. Give the table itself here, "
            "or give links= to er.read."
        )
    if isinstance(source, Network):
        opened = Source(source)
    else:
        reading = adapter_for(source).read(source)
        opened = Source(with_dates(reading.network), reading)
    network = rooted(opened.network, options["outgroup"])
    if network is opened.network:
        return opened
    return Source(network, rerooted=opened.reading is not None)


def write_order(reading: HostReading, network: Network) -> None:
    """Give the host's nodes the child order of a network that was read from it.

    Only children in the base tree trade places. If the host has changed, nothing is written.
    """
    adapter, tree = adapter_for(reading.host), network.tree
    slots, changes = network.slot.tolist(), []
    for node in np.flatnonzero((tree.child_count > 1) & (network.origin >= 0)).tolist():
        origin = network.origin[node]
        before = reading.children[origin]
        now = adapter.children(reading.host, reading.nodes[origin])
        if len(now) != len(before) or set(now) != set(before):
            raise InputError(
                f"The tree has changed at {network.describe(node)} since it was laid out. "
                "Make a new layout."
            )
        wanted, after = [slots[child] for child in tree.children(node).tolist()], list(before)
        for place, slot in zip(sorted(wanted), wanted, strict=True):
            after[place] = before[slot]
        if list(now) != after:
            changes.append((reading.nodes[origin], after))
    for parent, children in changes:
        adapter.set_children(reading.host, parent, children)
