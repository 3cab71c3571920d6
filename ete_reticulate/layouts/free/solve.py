"""From a network to its free drawing with the fewest crossings."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...model.arrays import FloatArray, IntArray, floats, inverse
from ...model.collector import collector_paused
from ...model.geometry.trees import ReticulateDrawing, Score
from ...model.network import Network
from ...model.times import Times
from ...solvers.budget import Budget
from ..crossings import total_crossings
from ..reticulations.constraints import Constraint, Locks
from ..reticulations.ends import make_skeleton
from ..reticulations.orders import Order, best_order
from ..reticulations.positions import place
from ..reticulations.routes import best_routes
from ..reticulations.skeleton import Skeleton
from ..reticulations.solve import constrained, drawing_of, leaves_of
from .arrangement import Arrangement, arranged, in_order
from .levels import with_levels
from .polish import shortened, with_input_order
from .positions import spaced
from .proof import bound_by_groups
from .puzzle import Puzzle, Timing, make_puzzle
from .search import FreeSearch

_MOST_EDGES_TIMES_NODES = 100_000_000
"""Beyond this, even placing the lanes would outlast the search."""
_FINISHING_OVER_PREPARING = 5
"""About how much longer it takes to give a drawing its coordinates than to set the search up."""
_SHARE_FOR_MIXED, _SHARE_FOR_THE_INPUT_ORDER, _SHARE_FOR_POLISH = 0.5, 0.3, 0.05

_Placed = tuple[Skeleton, FloatArray, FloatArray]
"""A skeleton in its drawn order, the positions of its nodes, and its lanes."""


@collector_paused()
def draw_free(
    network: Network,
    times: Times,
    leaves_end_early: bool,
    constraints: Sequence[Constraint],
    budget: Budget,
) -> tuple[ReticulateDrawing, IntArray]:
    """The drawing, and for each node of its network that node's number in the given one."""

    def drawn(placed: _Placed) -> tuple[ReticulateDrawing, IntArray]:
        return drawing_of(network, "free", times, *placed, Score(0, 0, 0))

    given = _as_given(make_skeleton(network, times, "mixed"))
    skeleton, locks = constrained(network, given.skeleton, constraints)
    start = given if skeleton is given.skeleton else _as_given(skeleton)
    budget = budget.less(_FINISHING_OVER_PREPARING * budget.elapsed)
    if 0 < len(network.edges) * len(skeleton.tree) <= _MOST_EDGES_TIMES_NODES:
        searched: Timing = "free" if leaves_end_early else "cladogram"
        timing = searched if times.scale == "cladogram" else "fixed"
        found, before, bound = _solve(network, given, start, locks, timing, budget)
        drawing, order = drawn(_placed(network, skeleton, found))
    else:
        mixed, bound = best_order(start, "mixed", locks, budget)[0], 0
        drawing, order = drawn(_as_mixed(network, mixed))
        before = total_crossings(drawn(_as_mixed(network, given))[0])
    # Counted from the coordinates, by code that shares nothing with the search.
    crossings = total_crossings(drawing)
    if (order == np.arange(len(order))).all():
        before = crossings
    return replace(drawing, score=Score(crossings, before, bound)), order


def _solve(
    network: Network,
    given: Order,
    start: Order,
    locks: Locks,
    timing: Timing,
    budget: Budget,
) -> tuple[Arrangement, int, int]:
    """The best arrangement, the fewest crossings found for the input's order, and a lower bound.

    `start` is the given order, changed only to meet the constraints.
    """
    skeleton = start.skeleton
    every_edge, no_locks = np.arange(len(network.edges)), Locks(locks.left[:0], locks.right[:0])

    def puzzle_of(edges: IntArray) -> Puzzle:
        return make_puzzle(skeleton, leaves_of(network, skeleton), locks, timing, edges)

    def search_as_it_stands(order: Order) -> FreeSearch:
        held = order.skeleton
        puzzle = make_puzzle(held, leaves_of(network, held), no_locks, timing, every_edge)
        search = FreeSearch(_start(network, held, replace(puzzle, is_held=True), order))
        # A proof should not hang on the clock. Without one, the time is better spent elsewhere.
        search.glance(budget.share(_SHARE_FOR_THE_INPUT_ORDER / (1 if search.is_provable else 3)))
        return search

    mixed, _ = best_order(start, "mixed", locks, budget.share(_SHARE_FOR_MIXED))
    best = held = search_as_it_stands(start)
    before = held if start is given else search_as_it_stands(given)
    bound = 0
    if held.best.crossings:
        puzzle, searching = puzzle_of(every_edge), budget.share(1 - _SHARE_FOR_POLISH)
        best = FreeSearch(_start(network, skeleton, puzzle, mixed))
        if best.is_provable:
            best.glance(searching.share(0.9))
        best.go_on(searching, lambda share: bound_by_groups(puzzle, puzzle_of, share))
        bound = best.bound
        # Among equals the input's order wins, so that a second run changes nothing.
        if best.is_proven:
            held.go_on(searching, lambda _: 0, enough=bound + 1)
        if held.best.crossings <= best.best.crossings:
            best = held
    return _polished(network, best, budget), before.best.crossings, bound


def _polished(network: Network, search: FreeSearch, budget: Budget) -> Arrangement:
    if budget.spent:
        return search.best
    search.finish_proof(budget.share(0.5))
    if search.proof.is_complete:
        gamma = np.nan_to_num(floats([edge.gamma for edge in network.edges]))
        found = search.proof.handsomest(np.argsort(-gamma, kind="stable"), budget.share(0.8))
    else:
        found = with_input_order(search.best, budget.share(0.6))
    return shortened(found, budget)


def _as_given(skeleton: Skeleton) -> Order:
    return Order(np.arange(len(skeleton.tree)), skeleton, best_routes(skeleton, "mixed"))


def _as_mixed(network: Network, order: Order) -> _Placed:
    return order.skeleton, *place(order.skeleton, order.routes, leaves_of(network, order.skeleton))


def _start(network: Network, skeleton: Skeleton, puzzle: Puzzle, order: Order) -> Arrangement:
    """The mixed drawing of an order of the skeleton, as an answer to the skeleton's puzzle."""
    _, position, lane = _as_mixed(network, order)
    position = position[inverse(skeleton.tree.sorted_by(order.rank))]
    return arranged(puzzle, position[skeleton.chains.top[puzzle.chain]], lane, puzzle.moment)


def _placed(network: Network, skeleton: Skeleton, found: Arrangement) -> _Placed:
    puzzle, chains = found.puzzle, skeleton.chains
    # A subtree that was cut down to a tip opens out within the place of that tip.
    owner = np.searchsorted(puzzle.chain, np.arange(len(chains.tree)), "right") - 1
    inside = in_order(chains.tree)
    order = found.place[owner] + (inside - inside[puzzle.chain[owner]]) / (2 * len(inside))
    if puzzle.timing != "fixed":
        skeleton = with_levels(skeleton, found)
    skeleton = skeleton.reordered(inverse(np.argsort(order))[chains.of_node])
    tracks = floats(np.append(order[chains.tree.sorted_by(order)], found.place[puzzle.lanes]))
    return skeleton, *spaced(skeleton, tracks, leaves_of(network, skeleton))
