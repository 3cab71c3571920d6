"""Find the embedding with the fewest crossings, and say how much of that is proven."""

from dataclasses import dataclass, replace

import numpy as np

from ...model.arrays import IntArray
from ...model.geometry.columns import CrossingKinds
from ...solvers.budget import Budget
from .column_order import bound_alone, search_orders
from .costs import ColumnCost, PairCost, sides_of
from .embedding import ColumnTree, Embedding, count_crossings, embed
from .nesting import nest
from .pieces import Pieces
from .plans import OrderPlan, Planner
from .terms import column_costs


@dataclass(frozen=True, eq=False)
class BestEmbedding:
    embedding: Embedding
    order: IntArray
    """The columns from left to right."""
    kinds: CrossingKinds
    kinds_before: CrossingKinds
    bound: int
    order_bound: int
    """For this order of the columns."""


def best_embedding(
    problem: ColumnTree, pieces: Pieces, variant: str, budget: Budget, *, free_order: bool
) -> BestEmbedding:
    plan, costs, any_order_bound = _best_plan(pieces, variant, free_order, budget)
    best = _embed_plan(pieces, plan, costs, keep_siblings=variant != "v3")
    if variant == "v3":
        best = nest(problem, best, budget)
    given = _embed_input(pieces, v1=variant == "v1")
    before, after = (count_crossings(problem, pieces, embedding) for embedding in (given, best))
    order, order_bound = plan.order, after.inter_column + plan.children_bound
    if variant != "v3":
        order_bound += plan.arrangement_bound
    if before.total < after.total:  # Only if the search was cut short.
        order_bound = order_bound if (np.diff(order) > 0).all() else before.inter_column
        best, after, order = given, before, np.arange(len(order))
    bound = order_bound if any_order_bound is None else any_order_bound
    return BestEmbedding(best, order, after, before, bound, max(bound, order_bound))


def _best_plan(
    pieces: Pieces, variant: str, free_order: bool, budget: Budget
) -> tuple[OrderPlan, list[ColumnCost], int | None]:
    """A plan, the costs it was made for, and a bound over all column orders if they were free."""
    if variant == "v3":
        budget = budget.share(0.75)
    costs = column_costs(pieces, budget.share(0.7), v1=variant == "v1", fixed=not free_order)
    planner = Planner(pieces, costs, budget)
    if not free_order:
        return planner.plan(np.arange(len(costs))), costs, None
    search = search_orders(planner, with_bound=variant != "v3")
    if variant != "v3":
        return search.plan, costs, search.bound
    # Nesting may save any crossing between two pieces, so V3's bound can count none of them.
    loose = [replace(cost, arrangement=PairCost()) for cost in costs]
    return search.plan, costs, bound_alone(Planner(pieces, loose, budget), search.plan.order)


def _embed_plan(
    pieces: Pieces, plan: OrderPlan, costs: list[ColumnCost], *, keep_siblings: bool
) -> Embedding:
    rank = np.arange(len(pieces.forest))
    for found in plan.children:
        # The children that had a choice share out their own places. The others stay.
        chosen, family = found.order, pieces.forest.parent[found.order]
        rank[chosen[np.argsort(family, kind="stable")]] = chosen[np.lexsort((chosen, family))]
    arranged = []
    for column in plan.order.tolist():
        found, cost = plan.arrangements[column], costs[column].arrangement
        kept = _with_siblings_as_given(pieces, found.order)
        is_free = cost.complete and cost.excess(kept, sides_of(column, plan.order)) <= found.cost
        arranged.append(kept if keep_siblings and is_free else found.order)
    return embed(pieces, np.concatenate(arranged), rank)


def _with_siblings_as_given(pieces: Pieces, arranged: IntArray) -> IntArray:
    """Let pieces with one donor, and roots, fill their places in the order of the input."""
    donor, first = pieces.donor[arranged], pieces.node[pieces.stem[arranged] + 1]
    result = np.empty_like(arranged)
    result[np.argsort(donor, kind="stable")] = arranged[np.lexsort((first, donor))]
    return result


def _embed_input(pieces: Pieces, *, v1: bool) -> Embedding:
    """Children as given and columns as numbered. Pieces are as given too, unless V1 dictates."""
    order = np.arange(pieces.column_count)
    arranged = []
    for column in order.tolist():
        own = pieces.of_column(column)
        own = own[np.argsort(pieces.node[pieces.stem[own] + 1])]
        arranged.append(pieces.outside_in(own, sides_of(column, order)) if v1 else own)
    return embed(pieces, np.concatenate(arranged), np.arange(len(pieces.forest)))
