"""Whatever a user passes as a source, as a network that remembers where it came from."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..model.adapter import HostReading
from ..model.adapter_registry import adapter_for
from ..model.errors import InputError
from ..model.names import NameIndex
from ..model.network import Network


@dataclass(frozen=True, eq=False)
class Source:
    network: Network
    reading: HostReading | None = None
    """None unless the source is an object of a host library."""

    def names(self) -> NameIndex:
        """Finds nodes by name, and by the host's own node objects."""
        if self.reading is None:
            return NameIndex(self.network)
        nodes, origins = self.reading.nodes, self.network.origin.tolist()
        objects = {nodes[origin]: node for node, origin in enumerate(origins) if origin >= 0}
        objects |= {alias: objects[own] for alias, own in self.reading.aliases if own in objects}
        return NameIndex(self.network, objects)


def open_source(source: object, reticulations: Any = None) -> Source:
    """A Network, a path or a host object, with the listed reticulations and its own attached."""
    if isinstance(source, Network):
        opened = Source(source)
    elif isinstance(source, str | os.PathLike):
        opened = Source(_read(source))
    else:
        from ..formats.calendars.tree_dates import with_dates

        reading = adapter_for(source).read(source)
        opened = Source(with_dates(reading.network), reading)
    own = opened.reading.events if opened.reading else ()
    if events := [*own, *_listed(reticulations, opened.network)]:
        from ..model.edits.attach import attach_events

        return replace(opened, network=attach_events(opened.network, events, opened.names()))
    return opened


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


def _read(path: str | os.PathLike[str]) -> Network:
    from .reading import read

    if isinstance(path, str) and path.lstrip().startswith("(") and not os.path.lexists(path):
        raise InputError("Text is taken as a file name. For Newick text, use er.parse(text).")
    return read(path)


def _listed(reticulations: Any, network: Network) -> Iterable[object]:
    if reticulations is None:
        return ()
    if isinstance(reticulations, list | tuple):
        return reticulations
    from ..formats.records.event_table import read_events
    from ..formats.tables.sources import is_frame
    from ..formats.text.sources import is_text_source

    if is_text_source(reticulations) or is_frame(reticulations):
        return read_events(reticulations, network)
    if isinstance(reticulations, set | frozenset):
        return sorted(reticulations, key=repr)
    return reticulations if isinstance(reticulations, Iterable) else [reticulations]
