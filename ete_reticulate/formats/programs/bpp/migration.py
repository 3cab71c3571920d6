"""Migration between the branches of a species tree.

Flouri and others (2023), "Efficient Bayesian inference under the multispecies coalescent with
migration", PNAS 120, e2310708120.
"""

from collections.abc import Iterable, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from ....model.edits.attach import attach_events
from ....model.errors import listed, warn
from ....model.events import TableEvent
from ....model.names import NameIndex
from ....model.network import Network
from ....model.times import node_times

Population = str | tuple[str, ...]
"""A label, or the species below an ancestor."""


class Migration(NamedTuple):
    """Forward in time, migrants go from the source to the target."""

    source: Population
    target: Population
    place: str
    annotations: Mapping[str, str]


def with_migration(network: Network, migrations: Iterable[Migration]) -> Network:
    """One level edge for each, within the time that its two populations share.

    A rate exists only while BPP's sample of ages lets the two meet. So a model may have rates
    that no one tree can show together.
    """
    names, splits = NameIndex(network), _Splits(network)
    events, left_out = [], []
    for source, target, place, annotations in migrations:
        ends = names.node(source, place), names.node(target, place)
        if splits.let_meet(*ends):
            own = (("flow", "ongoing"), *annotations.items())
            events.append(TableEvent(source, target, place=place, annotations=own))
        else:
            rate = f" ({annotations['label']})" if "label" in annotations else ""
            left_out.append(" to ".join(map(network.describe, ends)) + rate)
    if left_out:
        why = (
            "At these ages the two populations never exist together."
            if splits.is_dated
            else "It needs another order of the splits than the migration listed before it. "
            "List it first to draw it instead."
        )
        warn(network.located(f"Migration is left out from {listed(left_out)}. {why}"))
    return attach_events(network, events, names)


class _Splits:
    """The order in time of a species tree's nodes: as dated, or else as far as it is settled."""

    def __init__(self, network: Network) -> None:
        times = node_times(network)
        self.tree, self.time = network.tree, times.time
        self.is_dated = times.scale != "cladogram"
        self.earlier = {node: {parent} for node, parent in enumerate(self.tree.parent.tolist())}

    def let_meet(self, first: int, second: int) -> bool:
        """Whether each population can begin before the other ends. If so, that is now settled."""
        if max(first, second) < self.tree.stop[min(first, second)]:
            return True  # An ancestor and its descendant: a mistake, which is refused later.
        pairs = [(first, int(self.tree.parent[second])), (second, int(self.tree.parent[first]))]
        if self.is_dated:
            return all(self.time[begins] <= self.time[ends] for ends, begins in pairs)
        earlier = self.earlier | {ends: self.earlier[ends] | {begins} for ends, begins in pairs}
        try:
            TopologicalSorter(earlier).prepare()
        except CycleError:
            return False
        self.earlier = earlier
        return True
