"""Add the reticulations that a user lists to a tree, each end as a new node on its branch."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import BoolArray, FloatArray, IntArray, floats, ints
from ..canonical import node_keys
from ..errors import InputError, warn
from ..events import Reticulation, TableEvent, checked_event
from ..levels import CycleError, heights
from ..names import NameIndex
from ..network import NO_ANNOTATIONS, Annotations, Edge, Network
from ..times import node_times
from .event_times import event_times, moved_apart, pieces_at, stated_times
from .placed_events import FloatingEdge, NodeNumber, PlacedEvent
from .subdivision import subdivide


@dataclass(frozen=True, eq=False)
class _Ends:
    """Event i has its donor's end at index 2i, and its recipient's at 2i + 1."""

    events: list[Reticulation]
    places: list[str]
    branch: IntArray
    order: FloatArray
    """The stated place of each end on its branch, or NaN."""


def attach_events(
    network: Network, events: Iterable[object], names: NameIndex | None = None
) -> Network:
    """The network with one more edge for each event. Its base tree stays the base tree."""
    ends = _resolved(network, events, names or NameIndex(network))
    if not ends.events:
        return network
    times = node_times(network)
    if times.scale != "cladogram":
        return _to_scale(network, ends, times.time)
    for event, place in zip(ends.events, ends.places, strict=True):
        if {event.time, event.age, event.donor_time, event.donor_age} != {None}:
            warn(f"{place}: Times of events are ignored, as not every branch has a length.")
            break
    return _with_edges(network, ends, -floats(_end_heights(network, ends)), None)


def _to_scale(network: Network, ends: _Ends, time: FloatArray) -> Network:
    """Ends without a stated time lie where they look best, unless that makes a cycle."""
    stated = stated_times(ends.events, time)
    ends = replace(ends, branch=pieces_at(network, time, stated, ends.branch))
    when = event_times(network, time, stated, ends.places, ends.branch)
    with suppress(InputError):
        return _with_edges(network, ends, when, time)

    def apart(chosen: BoolArray) -> Network:
        # On a branch without length, only the order can part the ends.
        outermost = np.tile([-np.inf, np.inf], len(ends.events))
        order = np.where(chosen, outermost, np.nan_to_num(ends.order))
        moved = moved_apart(network, time, when, ends.branch, chosen)
        return _with_edges(network, replace(ends, order=order), moved, time)

    # Each cycle has an edge that runs back in time. Mostly it is enough to move those.
    with suppress(InputError):
        return apart(np.isnan(stated) & np.repeat(when[::2] > when[1::2], 2))
    return apart(np.isnan(stated))


def _resolved(network: Network, items: Iterable[object], names: NameIndex) -> _Ends:
    events, places, branch, order = [], [], [], list[float | None]()
    for number, item in enumerate(items, 1):
        place = item.place if isinstance(item, TableEvent) else f"Reticulation {number}"
        event = checked_event(item, place)
        donor, recipient = (
            end.node if isinstance(end, NodeNumber) else names.node(end, place)
            for end in (event.donor, event.recipient)
        )
        orders = [getattr(event, key, None) for key in ("donor_order", "recipient_order")]
        # An edge from a branch to itself is more often a slip, unless its start is given.
        is_meant = {event.donor_time, event.donor_age, orders[0]} != {None} or isinstance(
            event.donor, NodeNumber
        )
        if donor == recipient and (not is_meant or network.tree.parent[donor] < 0):
            raise InputError(
                f"{place}: {network.describe(donor)} is both donor and recipient. "
                "Name two different branches."
            )
        if recipient < donor < network.tree.stop[recipient]:
            raise InputError(
                f"{place}: The donor, {network.describe(donor)}, descends from the recipient, "
                f"{network.describe(recipient)}, which would become its own ancestor. "
                "Swap them, or name another branch."
            )
        if network.tree.parent[recipient] < 0:
            raise InputError(f"{place}: The recipient is a root. Name a branch below it.")
        events.append(event)
        places.append(place)
        branch += [donor, recipient]
        order += orders
    return _Ends(events, places, ints(branch), floats(order))


def _end_heights(network: Network, ends: _Ends) -> IntArray:
    """An order of the ends on each branch in which as many events as possible can be level."""
    size, parent = len(network), network.tree.parent[ends.branch]
    end = size + np.arange(len(ends.branch))
    tails, heads = network.arcs()
    # Each end lies below its branch's upper node, and above its lower node.
    tails = np.concatenate([tails, parent[parent >= 0], end])
    heads = np.concatenate([heads, end[parent >= 0], ends.branch])
    # An end with a stated order also lies above the next such end on its branch.
    stated = np.flatnonzero(~np.isnan(ends.order))
    stated = stated[np.lexsort((ends.order[stated], ends.branch[stated]))]
    has_next = np.diff(ends.branch[stated]) == 0
    try:
        height, _ = heights(
            np.append(tails, end[stated[:-1][has_next]]),
            np.append(heads, end[stated[1:][has_next]]),
            list(zip(end[::2].tolist(), end[1::2].tolist(), strict=True)),
            np.append(node_keys(network), end),
        )
    except CycleError as cycle:
        raise _cycle_error(ends, [node - size for node in cycle.nodes]) from None
    return height[size:]


def _with_edges(
    network: Network, ends: _Ends, when: FloatArray, time: FloatArray | None
) -> Network:
    # A root has no branch to divide. The drawing moves such an end in front of it.
    on_branch = np.flatnonzero(network.tree.parent[ends.branch] >= 0)
    order = on_branch[np.lexsort([key[on_branch] for key in (ends.order, when, ends.branch)])]
    divided, old, new = subdivide(network, ends.branch[order], when[order], time)
    node = old[ends.branch]
    node[order] = new
    gamma, edges = divided.gamma.copy(), list(divided.edges)
    leaving = divided.tree.child_count + np.bincount(divided.edge_sources, minlength=len(divided))
    for index, event in enumerate(ends.events):
        source, target = node[2 * index : 2 * index + 2].tolist()
        length = None if time is None else float(when[2 * index + 1] - when[2 * index])
        slot, notes = int(leaving[source]), _annotations(event)
        support = event.support if isinstance(event, PlacedEvent) else None
        kind = FloatingEdge if isinstance(event, PlacedEvent) and event.is_floating else Edge
        edges.append(kind(source, target, event.gamma, length, support, notes, slot))
        leaving[source] += 1
        if event.gamma is not None:
            gamma[target] = round(1 - event.gamma, 15)
    result = replace(divided, gamma=gamma, edges=tuple(edges))
    _check_acyclic(result, ends, node)
    return result


def _check_acyclic(network: Network, ends: _Ends, node: IntArray) -> None:
    try:
        heights(*network.arcs(), (), np.arange(len(network)))
    except CycleError as cycle:
        raise _cycle_error(ends, np.flatnonzero(np.isin(node, cycle.nodes)).tolist()) from None


def _cycle_error(ends: _Ends, members: list[int]) -> InputError:
    places = [ends.places[event] for event in sorted({end // 2 for end in members if end >= 0})]
    others = f", together with {' and '.join(places[:-1])}," if places[:-1] else ""
    return InputError(
        f"{places[-1]}: This edge{others} makes a node its own ancestor. "
        "Remove or reverse an edge, or give the events times."
    )


def _annotations(event: Reticulation) -> Annotations:
    notes = dict(event.annotations) if isinstance(event, TableEvent) else {}
    looks = {"label": event.label, "color": event.color}
    return notes | {key: text for key, text in looks.items() if text is not None} or NO_ANNOTATIONS
