"""Gene transfers on a species tree: one edge for each pair of donor and recipient."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from ...model.edits.attach import attach_events
from ...model.edits.placed_events import NodeNumber, PlacedEvent
from ...model.errors import counted, listed, warn
from ...model.levels import heights
from ...model.network import Network

Pair = tuple[int, int]
"""The donor's and the recipient's branch, each as the node below it."""


@dataclass
class Transfers:
    """The transfers of some gene trees, counted as a reader finds them."""

    gene_trees: int = 0
    counts: Counter[Pair] = field(default_factory=Counter)
    without_donor: int = 0
    without_recipient: int = 0
    times: dict[Pair, tuple[float, float]] = field(default_factory=dict)
    """When each end is, where the program says."""

    def add(self, donor: int | None, recipient: int | None) -> None:
        if donor is None:
            self.without_donor += 1
        elif not recipient:  # The root, node 0, has no branch for an edge to end on.
            self.without_recipient += 1
        else:
            self.counts[donor, recipient] += 1


def with_transfers(species: Network, found: Transfers, *, are_samples: bool) -> Network:
    """`are_samples`: the gene trees are samples of one family, so the counts become frequencies."""
    measure, divisor = ("frequency", found.gene_trees) if are_samples else ("count", 1)
    amounts = {pair: count / divisor for pair, count in found.counts.items()}
    network = attach_events(species, transfer_events(species, amounts, measure, found.times))
    total = found.counts.total() + found.without_donor + found.without_recipient
    note = f"Found {counted(total, 'transfer')} in {counted(found.gene_trees, 'gene tree')}."
    if amounts:
        note += (
            f" Each edge is one pair of donor and recipient, with its {measure} as support: try "
            "edge_width='support' (--edge-width support) or min_support= (--min-support)."
        )
    notes = [note]
    for count, lack in (
        (found.without_donor, "no donor in the tree"),
        (found.without_recipient, "no recipient below the tree's root"),
    ):
        if count:
            notes.append(f"Not drawn: {counted(count, 'transfer has', 'transfers have')} {lack}.")
    return replace(network, notes=(*network.notes, *notes))


def transfer_events(
    species: Network,
    amounts: Mapping[Pair, float],
    measure: str,
    times: Mapping[Pair, tuple[float, float]] | None = None,
) -> list[PlacedEvent]:
    """An event for each pair, whose support and annotation `measure` are the pair's amount."""
    starts, events, moved = _possible_starts(species, amounts), [], []
    for (donor, recipient), amount in amounts.items():
        start = starts[donor, recipient]
        giver, taker = species.describe(donor), species.describe(recipient)
        left, arrived = (times or {}).get((start, recipient), (None, None))
        value = int(amount) if measure == "count" else amount
        if start != donor:
            moved.append(f"{giver} to {taker}")
        events.append(
            PlacedEvent(
                NodeNumber(start),
                NodeNumber(recipient),
                time=arrived,
                donor_time=left,
                label=None if start == donor else f"from {giver}",
                place=species.located(f"the transfer from {giver} to {taker}"),
                annotations=(
                    (measure, str(value)),
                    ("donor_species", giver),
                    ("recipient_species", taker),
                ),
                support=amount,
                is_floating=not times,
            )
        )
    if moved:
        warn(
            species.located(
                "No order in time fits all the transfers, as undated models allow. So "
                f"{counted(len(moved), 'edge starts', 'edges start')} at an ancestor of the donor, "
                f"and {'is' if len(moved) == 1 else 'are'} labelled with the donor's name: "
                f"{listed(moved, 3)}."
            )
        )
    return events


def _possible_starts(species: Network, amounts: Mapping[Pair, float]) -> dict[Pair, int]:
    """For each pair the donor, or else its nearest ancestor that makes no cycle.

    A transfer leaves its branch after the node above the donor, and arrives before the recipient.
    That is impossible if the recipient already leads to that node. Frequent pairs choose first.
    """
    parent, later = species.tree.parent.tolist(), _later_nodes(species)
    starts = {}
    for pair in sorted(amounts, key=lambda pair: -amounts[pair]):
        start, recipient = pair
        while parent[start] >= 0 and later[recipient] >> parent[start] & 1:
            start = parent[start]
        starts[pair], above = start, parent[start]
        if above >= 0 and not later[above] >> recipient & 1:
            later = [bits | later[recipient] if bits >> above & 1 else bits for bits in later]
    return starts


def _later_nodes(network: Network) -> list[int]:
    """For each node, the bits of itself and of all that it leads to."""
    tails, heads = network.arcs()
    height, _ = heights(tails, heads, (), np.arange(len(network)))
    later = [1 << node for node in range(len(network))]
    upward = np.argsort(height[tails])
    for tail, head in zip(tails[upward].tolist(), heads[upward].tolist(), strict=True):
        later[tail] |= later[head]
    return later
