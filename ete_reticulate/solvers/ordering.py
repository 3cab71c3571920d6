"""The linear ordering problem: put items in a row, where each pair's order has a cost."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..model.arrays import IntArray, ints, inverse, sums_by
from .budget import Budget
from .digraphs import strong_components, topological_order
from .feedback import Arcs, best_by_subsets, improve_by_cycles, improve_by_insertion

_FEW_ITEMS = 5
_MOST_FOR_SUBSETS = 13
_MOST_ARCS_TO_SPLIT, _ARCS_A_SECOND = 2_000_000, 500_000


@dataclass(frozen=True)
class Ordering:
    order: IntArray
    """The items from left to right."""
    cost: int
    lower_bound: int


def solve_ordering(
    size: int,
    left: ArrayLike,
    right: ArrayLike,
    cost: ArrayLike,
    budget: Budget,
    *,
    prove: bool = True,
) -> Ordering:
    """Order the items 0..size-1, paying cost[k] if item left[k] is left of item right[k].

    Pairs may repeat. The result is never worse than 0..size-1, and is that order if it is optimal.
    Without `prove`, large tangles get local search alone.

    Here 1 should precede 0, 2 precede 1, and 0 precede 2. In that ring the cheapest wish goes:

    >>> best = solve_ordering(3, [0, 1, 2], [1, 2, 0], [5, 4, 1], Budget(None))
    >>> best.order.tolist(), best.cost, best.lower_bound
    ([2, 1, 0], 1, 1)
    """
    left, right, cost = ints(left), ints(right), ints(cost)
    if size <= _FEW_ITEMS:
        return _solve_few(size, left, right, cost)
    arcs, unavoidable = _net_arcs(size, left, right, cost)
    order, bound = np.arange(size), 0
    given = arcs.cost(order)
    affordable = min(_MOST_ARCS_TO_SPLIT, (budget.remaining + 0.02) * _ARCS_A_SECOND)
    if given and len(arcs.weight) > affordable:
        order = improve_by_insertion(arcs, order, budget)
    elif given:
        order, bound = _solve_components(arcs, budget, prove)
    found = arcs.cost(order)
    return Ordering(
        order if found < given else np.arange(size), unavoidable + found, unavoidable + bound
    )


def _solve_few(size: int, left: IntArray, right: IntArray, cost: IntArray) -> Ordering:
    """The subset method in plain Python, which at this size is quicker than numpy."""
    pay = [[0] * size for _ in range(size)]
    for first, second, amount in zip(left.tolist(), right.tolist(), cost.tolist(), strict=True):
        pay[first][second] += amount
    best: list[tuple[int, tuple[int, ...]]] = [(0, ())]
    for subset in range(1, 1 << size):
        members = [item for item in range(size) if subset >> item & 1]
        options = []
        for item in members:
            total, rest = best[subset ^ 1 << item]
            row = pay[item]
            for other in rest:
                total += row[other]
            options.append((total, (item, *rest)))
        best.append(min(options))
    total, order = best[-1]
    return Ordering(ints(order), total, total)


def _net_arcs(size: int, left: IntArray, right: IntArray, cost: IntArray) -> tuple[Arcs, int]:
    """An arc for each pair that has a cheaper order, and the cost of all the cheaper orders."""
    low, high = np.minimum(left, right), np.maximum(left, right)
    keys, pair = np.unique(low * size + high, return_inverse=True)
    as_given = sums_by(pair, cost * (left < right), len(keys))
    swapped = sums_by(pair, cost * (left > right), len(keys))
    matters = as_given != swapped
    low, high = keys[matters] // size, keys[matters] % size
    gain = (swapped - as_given)[matters]
    arcs = Arcs(size, np.where(gain > 0, low, high), np.where(gain > 0, high, low), np.abs(gain))
    return arcs, int(np.minimum(as_given, swapped).sum())


def _solve_components(arcs: Arcs, budget: Budget, prove: bool) -> tuple[IntArray, int]:
    """Only arcs on a cycle can be lost, so each strongly connected component is solved alone."""
    parts = _tangles(arcs)
    # Every tangle gets a good order before any takes time for its proof.
    orders = [_first_order(part, budget) for part, _ in parts]
    kept, bound = np.ones(len(arcs.weight), dtype=np.bool_), 0
    for (part, members), (order, exact) in zip(parts, orders, strict=True):
        least = part.cost(order) if exact else int(part.weight.min())
        if prove and not exact:
            order, least = improve_by_cycles(part, order, least, budget)
        if part.cost(order) == part.cost(np.arange(part.size)):
            order = np.arange(part.size)
        kept[members] = ~part.backward(order)
        bound += least
    merged = topological_order(arcs.size, arcs.tail[kept].tolist(), arcs.head[kept].tolist())
    return ints(merged), bound


def _first_order(arcs: Arcs, budget: Budget) -> tuple[IntArray, bool]:
    """An order, and whether it is known to be the best."""
    if arcs.size <= _FEW_ITEMS:
        return _solve_few(arcs.size, arcs.head, arcs.tail, arcs.weight).order, True
    if arcs.size <= _MOST_FOR_SUBSETS and not budget.spent:
        return best_by_subsets(arcs), True
    return improve_by_insertion(arcs, np.arange(arcs.size), budget), False


def _tangles(arcs: Arcs) -> list[tuple[Arcs, IntArray]]:
    """The components that have a cycle, smallest first, and which of the arcs each one holds."""
    component = ints(strong_components(arcs.size, arcs.tail.tolist(), arcs.head.tolist()))
    inside = np.flatnonzero(component[arcs.tail] == component[arcs.head])
    if not len(inside):
        return []
    # Number each vertex within its component, and group the arcs by component.
    grouped = np.argsort(component, kind="stable")
    local = inverse(grouped) - np.searchsorted(component[grouped], component)
    inside = inside[np.argsort(component[arcs.tail[inside]], kind="stable")]
    parts = []
    for members in np.split(inside, np.flatnonzero(np.diff(component[arcs.tail[inside]])) + 1):
        tail, head = local[arcs.tail[members]], local[arcs.head[members]]
        parts.append((Arcs(int(tail.max()) + 1, tail, head, arcs.weight[members]), members))
    return sorted(parts, key=lambda part: len(part[1]))
