"""A network's reticulation edges as the table that `event_table` reads."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ...model.arrays import IntArray
from ...model.edits.branches import Branches, branches_of
from ...model.errors import counted, warn
from ...model.names import NameIndex
from ...model.network import Network
from ...model.times import node_times
from ..tables.table import column_key
from .edge_table import LOOKS
from .event_table import JOINERS, OWN_COLUMNS, read_end

_ALWAYS = ("donor", "recipient", "gamma")


def reticulation_table(network: Network) -> tuple[list[str], list[Sequence[object]]]:
    """The titles and the rows. Added to the tree without its edges, they give the network again.

    An edge from a ghost lineage starts where that lineage leaves the tree.
    """
    branches = branches_of(network)
    # Donors and recipients alternate.
    ends = np.column_stack([network.edge_sources, network.edge_targets]).ravel()
    if lost := int(branches.is_ghost[network.edge_targets].sum()):
        warn(
            network.located(
                f"{counted(lost, 'edge ends', 'edges end')} on a lineage without tips, which "
                "a table cannot place on the tree. To keep the whole network, write a .nwk file."
            )
        )
    names = _end_names(network, branches, ends)
    columns: dict[str, Sequence[object]] = {
        "donor": names[::2],
        "recipient": names[1::2],
        "gamma": [edge.gamma for edge in network.edges],
        "support": [edge.support for edge in network.edges],
        **_places(network, branches, ends),
    }
    for key in dict.fromkeys(key for edge in network.edges for key in edge.annotations):
        values = [edge.annotations.get(key) for edge in network.edges]
        if key == "support" and all(edge.support is None for edge in network.edges):
            columns[key] = values
        elif key != "support":
            # A node's "height" or a TreeMix "weight" must not be read as the event's own.
            is_taken = key not in LOOKS and column_key(str(key)) in OWN_COLUMNS
            columns[f"edge_{key}" if is_taken else str(key)] = values
    titles = [
        title
        for title, values in columns.items()
        if title in _ALWAYS or any(value is not None for value in values)
    ]
    return titles, list(zip(*(columns[title] for title in titles), strict=True))


def _places(network: Network, branches: Branches, ends: IntArray) -> dict[str, Sequence[object]]:
    """The ends' times if the tree has any, and their order where the times leave it open."""
    anchor, branch = branches.anchor[ends].tolist(), branches.branch[ends].tolist()
    times, columns = node_times(network), dict[str, Sequence[object]]()
    when = [0.0] * len(ends)
    if times.scale != "cladogram":
        # Fifteen digits leave out what adding up the lengths has lost.
        when = [float(f"{time:.15g}") for time in times.time[anchor].tolist()]
        columns |= {"time": when[1::2], "donor_time": when[::2]}
    if len(set(zip(branch, when, strict=True))) < len(ends):
        order, seen = [0] * len(ends), Counter[int]()
        # Preorder runs down each branch. At one node, edges arrive before others leave.
        for end in sorted(range(len(ends)), key=lambda end: (anchor[end], end % 2 == 0)):
            seen[branch[end]] += 1
            order[end] = seen[branch[end]]
        columns |= {"donor_order": order[::2], "recipient_order": order[1::2]}
    return columns


def _end_names(network: Network, branches: Branches, ends: IntArray) -> list[str]:
    index = NameIndex(network)
    nodes = branches.branch[ends]
    nodes[1::2] = np.where(branches.is_ghost[ends[1::2]], ends[1::2], nodes[1::2])
    leaves = np.flatnonzero(network.is_leaf)
    named = leaves[[index.find(network.names[leaf]) == [leaf] for leaf in leaves.tolist()]]
    names = {node: _clade_name(network, index, named, node) for node in set(nodes.tolist())}
    return [names[node] for node in nodes.tolist()]


def _clade_name(network: Network, index: NameIndex, named: IntArray, node: int) -> str:
    """Two tips whose common ancestor is the node, as other copies of the tree have those too."""
    start, stop = np.searchsorted(named, [node, network.tree.stop[node]])
    if stop - start > 1:
        pair = (network.names[named[start]], network.names[named[stop - 1]])
        cells = (joiner.join(pair) for joiner in JOINERS)
        if index.node(pair) == node and (
            cell := next((cell for cell in cells if read_end(cell, index) == pair), None)
        ):
            return cell
    return network.describe(node)
