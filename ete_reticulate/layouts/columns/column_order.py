"""Choose the order of the columns."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...model.arrays import IntArray
from ...solvers.budget import Budget
from ...solvers.feedback import cheapest_chain
from .annealing import annealed_orders
from .costs import ColumnCost, SideCost
from .order_bound import bound_over_orders
from .plans import OrderPlan, Planner

_ALWAYS_EXACT, _MOST_FOR_SUBSETS = 8, 16
_MOST_TABLE_WORK = 400_000_000
_MOST_ROUNDS = 100  # For more columns than are always exact.


@dataclass(frozen=True)
class OrderSearch:
    plan: OrderPlan
    bound: int
    """Over all orders."""


def search_orders(planner: Planner, *, with_bound: bool = True) -> OrderSearch:
    """The best order found. Of equal ones, the columns' own order wins.

    Without `with_bound`, no work is spent on the bound alone, which may then be 0.
    """
    costs, own = planner.costs, np.arange(len(planner.costs))
    if len(own) < 3:
        plan = planner.plan(own)
        return OrderSearch(plan, plan.bound)
    search = _by_subsets(planner) if _fits_subsets(costs) else _by_annealing(planner, with_bound)
    if sum(planner.relaxed(own)) > search.plan.cost:
        return search
    return OrderSearch(
        min(planner.plan(own), search.plan, key=lambda plan: plan.cost), search.bound
    )


def _fits_subsets(costs: list[ColumnCost]) -> bool:
    work = sum(part.row_count << len(part.partners) for cost in costs for part in cost.parts) // 2
    return len(costs) <= (_MOST_FOR_SUBSETS if work <= _MOST_TABLE_WORK else _ALWAYS_EXACT)


def bound_alone(planner: Planner, guide: IntArray) -> int:
    """A bound over all orders, where `guide` is known to be a good one."""
    if _fits_subsets(planner.costs):
        return search_orders(planner).bound
    return bound_over_orders(planner.costs, guide, planner.budget)


class _Prices:
    """A lower bound on what each column costs with each subset of the columns on its left."""

    def __init__(self, costs: list[ColumnCost], budget: Budget) -> None:
        self.table = np.zeros((1 << len(costs), len(costs)), dtype=np.int64)
        self._subsets = np.arange(len(self.table))
        self._excess: dict[tuple[SideCost, int], int] = {}
        parts = [(column, part) for column, cost in enumerate(costs) for part in cost.parts]
        for column, part in sorted(parts, key=lambda each: each[1].row_count):
            index = np.zeros_like(self._subsets)
            for bit, partner in enumerate(part.partners.tolist()):
                index |= (self._subsets >> partner & 1) << bit
            self.table[:, column] += part.table(budget)[index]

    def learn(self, costs: list[ColumnCost], plan: OrderPlan) -> None:
        """Add each proven excess wherever the column's partners lie alike, or mirrored."""
        left = 0
        for column in plan.order.tolist():
            for part, found in (
                (costs[column].children, plan.children[column]),
                (costs[column].arrangement, plan.arrangements[column]),
            ):
                mask = int((1 << part.partners).sum())
                key = min(left & mask, ~left & mask)
                if (gain := found.lower_bound - self._excess.get((part, key), 0)) > 0:
                    self._excess[part, key] = found.lower_bound
                    seen = self._subsets & mask
                    self.table[(seen == key) | (seen == mask ^ key), column] += gain
            left |= 1 << column


def _by_subsets(planner: Planner) -> OrderSearch:
    """Solve only the order that the bounds make cheapest, raise its bounds, and look again."""
    prices = _Prices(planner.costs, planner.budget.share(0.5))
    order, bound = cheapest_chain(prices.table)
    best, rounds = planner.plan(order), 0
    prices.learn(planner.costs, best)
    while len(order) <= _ALWAYS_EXACT or rounds < _MOST_ROUNDS:
        previous, (order, bound) = order, cheapest_chain(prices.table)
        if bound >= best.cost or planner.budget.spent or np.array_equal(order, previous):
            break
        plan, rounds = planner.plan(order), rounds + 1
        prices.learn(planner.costs, plan)
        best = min(best, plan, key=lambda plan: plan.cost)
    return OrderSearch(best, bound)


def _by_annealing(planner: Planner, with_bound: bool) -> OrderSearch:
    costs, budget = planner.costs, planner.budget
    orders = (
        [(np.arange(len(costs)), 0)] if budget.spent else annealed_orders(costs, budget.share(0.6))
    )
    bound = bound_over_orders(costs, orders[0][0], budget.share(0.4)) if with_bound else 0
    best = planner.plan(orders[0][0])
    # Runs that end at one cost have mostly found one order, or its mirror image.
    for (_, previous), (order, estimate) in pairwise(orders):
        if previous < estimate < best.cost and not budget.spent:
            best = min(best, planner.plan(order), key=lambda plan: plan.cost)
    return OrderSearch(best, bound)
