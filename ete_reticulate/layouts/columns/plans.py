"""The best child orders and arrangements for a given order of the columns."""

from dataclasses import dataclass

import numpy as np

from ...model.arrays import IntArray
from ...solvers.budget import Budget
from ...solvers.ordering import Ordering
from .costs import ColumnCost, PairCost, sides_of
from .pieces import Pieces


@dataclass(frozen=True, eq=False)
class OrderPlan:
    order: IntArray
    """The columns from left to right. The two lists are indexed by column."""
    children: list[Ordering]
    arrangements: list[Ordering]
    cost: int
    passing: int
    """The part of the cost that the order of the columns settles alone."""
    children_bound: int
    arrangement_bound: int

    @property
    def bound(self) -> int:
        return self.passing + self.children_bound + self.arrangement_bound


class Planner:
    """Remembers what it has solved, as many column orders leave a column with the same sides."""

    def __init__(self, pieces: Pieces, costs: list[ColumnCost], budget: Budget) -> None:
        self.costs, self.budget, self._pieces = costs, budget, pieces
        self._known: dict[tuple[PairCost, bytes], Ordering] = {}

    def plan(self, order: IntArray) -> OrderPlan:
        """Every column gets a good answer before any takes time for a proof, smallest first."""
        sides = [sides_of(column, order) for column in range(len(order))]
        by_size = np.argsort([cost.arrangement.row_count for cost in self.costs], kind="stable")
        children, arrangements = {}, {}
        for proving in (False, True):
            for column in by_size.tolist():
                children[column] = self._children(column, sides[column], proving)
                arrangements[column] = self._arrangement(column, sides[column], proving)
        passing, forced, within, between = self.relaxed(order)
        excess = sum(found.cost for found in (*children.values(), *arrangements.values()))
        return OrderPlan(
            order,
            [children[column] for column in range(len(order))],
            [arrangements[column] for column in range(len(order))],
            passing + forced + within + between + excess,
            passing,
            within + sum(found.lower_bound for found in children.values()),
            forced + between + sum(found.lower_bound for found in arrangements.values()),
        )

    def relaxed(self, order: IntArray) -> list[int]:
        """Each part of the costs, over all columns, if every pair could have its cheaper order."""
        totals = [
            [part.at(sides_of(column, order)) for part in cost.parts]
            for column, cost in enumerate(self.costs)
        ]
        return [sum(part) for part in zip(*totals, strict=True)]

    def _children(self, column: int, sides: IntArray, prove: bool) -> Ordering:
        cost = self.costs[column].children
        items = np.union1d(cost.low, cost.high)
        families = items[np.argsort(self._pieces.forest.parent[items], kind="stable")]
        return self._solve(cost, families, sides, sides[cost.partners], prove)

    def _arrangement(self, column: int, sides: IntArray, prove: bool) -> Ordering:
        cost, own = self.costs[column].arrangement, self._pieces.of_column(column)
        start = self._pieces.outside_in(own, sides)
        return self._solve(cost, start, sides, np.append(sides[cost.partners], start), prove)

    def _solve(
        self, cost: PairCost, items: IntArray, sides: IntArray, key: IntArray, prove: bool
    ) -> Ordering:
        known = self._known.get((cost, key.tobytes()))
        if known is not None and (
            not prove or known.cost == known.lower_bound or self.budget.spent
        ):
            return known
        found = cost.solve(items, sides, self.budget, prove=prove)
        if known is not None:
            best = found if found.cost <= known.cost else known
            found = Ordering(best.order, best.cost, max(found.lower_bound, known.lower_bound))
        self._known[cost, key.tobytes()] = found
        return found
