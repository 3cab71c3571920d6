"""Give each end of a reticulation edge a node of its own, and a time to be drawn at."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np

from ...model.arrays import BoolArray, IntArray, floats
from ...model.canonical import node_keys
from ...model.edits.subdivision import with_nodes_above
from ...model.errors import InputError, counted, listed, warn
from ...model.levels import Pair, heights
from ...model.network import Network
from ...model.times import Times, never_before_parent
from ..ties import separate_ties
from .skeleton import Skeleton

# Fractions of the tree's height.
_ROUNDING = 1e-5
_ROUNDING_OF_LEVEL_EDGE = 1e-3
# contacTrees writes this length for an edge that has none.
_TOKEN_LENGTH = 1.001e-5

_Keys = Callable[[], IntArray]


def make_skeleton(network: Network, times: Times, style: str) -> Skeleton:
    _require_one_tree(network)
    keys = cache(lambda: node_keys(network))
    skeleton, owner = _with_own_nodes(network, times, keys)

    @cache
    def drawn_keys() -> IntArray:
        place_in_stack = np.arange(len(owner)) - np.searchsorted(owner, owner)
        return keys()[owner] * len(owner) + place_in_stack

    def pairs(chosen: BoolArray) -> list[Pair]:
        """The ends of the chosen edges, heavy edges first."""
        if not chosen.any():
            return []
        gamma = np.nan_to_num(floats([edge.gamma for edge in network.edges]))
        edges = np.lexsort((drawn_keys()[skeleton.source], -gamma))
        edges = edges[chosen[edges]]
        return list(
            zip(skeleton.source[edges].tolist(), skeleton.target[edges].tolist(), strict=True)
        )

    tree, nudge = skeleton.tree, None
    if times.scale != "cladogram":
        skeleton = _without_rounding(skeleton, network, times)
        _warn_of_backward_edges(network, skeleton)
    elif network.edges:
        child, every = np.flatnonzero(tree.parent >= 0), np.ones(len(network.edges), dtype=bool)
        height, _ = heights(tree.parent[child], child, pairs(every), drawn_keys())
        skeleton, nudge = replace(skeleton, time=floats(height.max() - height)), 0.5
    alone = np.zeros(len(tree), dtype=bool)
    alone[skeleton.source] = alone[skeleton.target] = True
    given = skeleton
    level = pairs(given.is_flat)
    time = separate_ties(tree, given.time, alone=alone, keys=drawn_keys, level=level, nudge=nudge)
    if style == "ear":
        # In a second step, so that the order of all other times is the same in every style.
        time = separate_ties(tree, time, alone=alone, keys=drawn_keys, ordered=level, nudge=nudge)
    skeleton = replace(skeleton, time=time)
    if style == "horizontal":
        _require_flat(network, given, skeleton, is_cladogram=times.scale == "cladogram")
    return skeleton


def _with_own_nodes(network: Network, times: Times, keys: _Keys) -> tuple[Skeleton, IntArray]:
    """Also gives, for each drawn node, the network's node that it is or lies just before."""
    count, size = len(network.edges), len(network)
    at = np.append(network.edge_targets, network.edge_sources)
    order = _stacking_order(network, at, times, keys)
    # A node that has one child, or is a ghost, can itself be the last end of its stack.
    is_last = np.diff(at[order], append=-1) != 0
    can_serve = (network.tree.child_count <= 1) & ~network.is_leaf
    moved = order[~(is_last & can_serve[at[order]])]
    tree, old, new = with_nodes_above(network.tree, at[moved])
    end = old[at]
    end[moved] = new
    node = np.full(len(tree), -1)
    node[old] = np.arange(size)
    owner = np.searchsorted(old, np.arange(len(tree)))
    return Skeleton(tree, times.time[owner], node, end[count:], end[:count]), owner


def _stacking_order(network: Network, at: IntArray, times: Times, keys: _Keys) -> IntArray:
    """Ends by node. On one node, edges arrive before others leave, and early partners go first."""
    if np.bincount(at, minlength=1).max() <= 1:
        return np.argsort(at)
    count = len(network.edges)
    partner, leaves = np.roll(at, count), np.arange(2 * count) >= count
    height, _ = heights(*network.arcs(), (), keys())
    time = times.time[partner] * (times.scale != "cladogram")
    slot = np.tile([edge.slot for edge in network.edges], 2)
    return np.lexsort((slot, keys()[partner], -height[partner], time, leaves, at))


def _without_rounding(skeleton: Skeleton, network: Network, times: Times) -> Skeleton:
    """Make ends simultaneous whose times differ only by rounding."""
    time, height = skeleton.time, float(np.ptp(skeleton.time))
    stated = floats([edge.length for edge in network.edges])
    # A negative length may have moved one end since.
    given = time[skeleton.source], time[skeleton.target]
    if times.given is not None:
        given = times.given[network.edge_sources], times.given[network.edge_targets]
    gap = given[1] - given[0]
    meant_level = np.abs(stated) <= min(_TOKEN_LENGTH, 1e-4 * height)
    confirmed = np.abs(gap - stated) < np.abs(stated) / 2
    slack = np.where(meant_level, _ROUNDING_OF_LEVEL_EDGE, _ROUNDING * ~confirmed) * height
    close = np.abs(gap) <= slack
    source, target = skeleton.source[close], skeleton.target[close]
    # Moving an end can push a descendant that is an end too.
    for _ in range(20):
        if np.array_equal(time[source], time[target]):
            break
        time = time.copy()
        time[source] = time[target] = np.maximum(time[source], time[target])
        time = never_before_parent(skeleton.tree, time)
    return replace(skeleton, time=time)


def _edge_name(network: Network, index: int) -> str:
    edge = network.edges[index]
    return f"from {network.describe(edge.source)} to {network.describe(edge.target)}"


def _require_one_tree(network: Network) -> None:
    roots = network.tree.roots
    ends = (network.edge_sources, network.edge_targets)
    source_tree, target_tree = (np.searchsorted(roots, end, side="right") for end in ends)
    for index in np.flatnonzero(source_tree != target_tree)[:1].tolist():
        raise InputError(
            network.located(
                f"The edge {_edge_name(network, index)} joins two separate trees. "
                "Join them under one root."
            )
        )


def _warn_of_backward_edges(network: Network, skeleton: Skeleton) -> None:
    backward = np.flatnonzero(skeleton.early != skeleton.source).tolist()
    if backward:
        names = listed([_edge_name(network, index) for index in backward], most=2)
        warn(
            network.located(
                f"{counted(len(backward), 'reticulation edge runs', 'reticulation edges run')} "
                f"back in time, as the lengths have it: {names}. "
                "To ignore the lengths, give time='cladogram' (--time cladogram)."
            )
        )


def _require_flat(network: Network, given: Skeleton, drawn: Skeleton, is_cladogram: bool) -> None:
    for index in np.flatnonzero(~drawn.is_flat)[:1].tolist():
        start, end = given.time[[given.source[index], given.target[index]]]
        reason = "the order of the nodes does not let its two ends share a time"
        way_out = "Use style='snake' (--style snake)"
        if not is_cladogram and start != end:
            reason = f"it starts at time {start:.7g} and ends at time {end:.7g}"
            way_out += ", or ignore the lengths with time='cladogram' (--time cladogram)"
        raise InputError(
            network.located(
                f"The edge {_edge_name(network, index)} cannot be horizontal: {reason}. {way_out}."
            )
        )
