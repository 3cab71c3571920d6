"""The stages of the search: the input's own order, all orders, and what time is left after."""

from dataclasses import replace
from functools import partial

import numpy as np

from ...model.arrays import IntArray, floats, inverse
from ...model.network import Network
from ...solvers.budget import Budget, Effort
from ..reticulations.constraints import Locks
from ..reticulations.orders import Order, best_order
from ..reticulations.positions import place
from ..reticulations.skeleton import Skeleton
from ..reticulations.solve import leaves_of
from .arrangement import Arrangement, arranged
from .polish import shortened, with_input_order
from .proof import bound_by_groups
from .puzzle import Puzzle, Timing, make_puzzle
from .search import FreeSearch

_SHARE_FOR_MIXED, _SHARE_FOR_POLISH = 0.5, 0.05
_SHARES_FOR_THE_INPUT_ORDER = {True: 0.3, False: 0.1}
"""By whether a proof is likely."""


class Stages:
    def __init__(
        self, network: Network, locks: Locks, timing: Timing, effort: Effort, budget: Budget
    ) -> None:
        self._network, self._locks, self._timing = network, locks, timing
        self._effort, self._budget = effort, budget
        self._edges = np.arange(len(network.edges))

    def run(self, given: Order, start: Order) -> tuple[Arrangement, int, int]:
        """The best arrangement, the fewest crossings found for the given order, and a bound.

        `start` is the given order, changed only to meet the constraints.
        """
        effort, budget, skeleton = self._effort, self._budget, start.skeleton
        mixed, _ = best_order(start, "mixed", self._locks, budget.share(_SHARE_FOR_MIXED))
        held = self._as_it_stands(start)
        before = held if start is given else self._as_it_stands(given)
        if not held.best.crossings:
            return self._polished(held), before.best.crossings, 0

        puzzle = self._puzzle(skeleton, self._edges)
        starts = _start(self._network, skeleton, puzzle, mixed), replace(held.best, puzzle=puzzle)
        search = FreeSearch(min(starts, key=lambda each: each.crossings))
        searching = budget.share(1 - _SHARE_FOR_POLISH)
        if search.is_provable:
            search.glance(effort, searching)
        search.go_on(effort, searching)
        if not search.is_proven:
            # The drawing is finished first, so that it does not depend on the clock.
            found = self._polished(_better(held, search))
            search.raise_bound(
                searching,
                lambda share: bound_by_groups(puzzle, partial(self._puzzle, skeleton), share),
            )
            if not search.is_proven or budget.spent:
                found = min(found, search.best, key=lambda each: each.crossings)
                return found, before.best.crossings, search.bound
        # Among equals the input's order wins, so that a second run changes nothing.
        held.go_on(Effort(max(effort.left, effort.allowed / 2)), searching, search.bound + 1)
        return self._polished(_better(held, search)), before.best.crossings, search.bound

    def _puzzle(self, skeleton: Skeleton, edges: IntArray, locks: Locks | None = None) -> Puzzle:
        is_leaf = leaves_of(self._network, skeleton)
        return make_puzzle(skeleton, is_leaf, locks or self._locks, self._timing, edges)

    def _as_it_stands(self, order: Order) -> FreeSearch:
        """The search for lanes, stems and times, with all children held in their order."""
        no_locks = Locks(self._edges[:0], self._edges[:0])
        puzzle = replace(self._puzzle(order.skeleton, self._edges, no_locks), is_held=True)
        search = FreeSearch(_start(self._network, order.skeleton, puzzle, order))
        share = _SHARES_FOR_THE_INPUT_ORDER[search.is_provable]
        search.glance(self._effort.share(share), self._budget.share(2 * share))
        return search

    def _polished(self, search: FreeSearch) -> Arrangement:
        budget = self._budget
        if budget.spent:
            return search.best
        search.finish_proof(budget.share(0.5))
        if search.proof.is_complete:
            gamma = np.nan_to_num(floats([edge.gamma for edge in self._network.edges]))
            found = search.proof.handsomest(np.argsort(-gamma, kind="stable"), budget.share(0.8))
        else:
            found = with_input_order(search.best, budget.share(0.6))
        return shortened(found, budget)


def _better(first: FreeSearch, second: FreeSearch) -> FreeSearch:
    return min(first, second, key=lambda search: search.best.crossings)


def _start(network: Network, skeleton: Skeleton, puzzle: Puzzle, order: Order) -> Arrangement:
    """The mixed drawing of an order of the skeleton, as an answer to the skeleton's puzzle."""
    position, lane = place(order.skeleton, order.routes, leaves_of(network, order.skeleton))
    position = position[inverse(skeleton.tree.sorted_by(order.rank))]
    return arranged(puzzle, position[skeleton.chains.top[puzzle.chain]], lane, puzzle.moment)
