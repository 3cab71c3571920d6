"""Feedback arc sets: order a digraph's vertices so that the least weight points backward."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..model.arrays import BoolArray, FloatArray, IntArray, ints, inverse
from .budget import Budget
from .cycles import short_cycles
from .digraphs import strong_components, topological_order
from .milp import Program

_MOST_VERTICES = 4_000
_MOST_CYCLES = 200_000
_TOLL = 0.00025


@dataclass(frozen=True, eq=False)
class Arcs:
    """An arc's weight is paid if its head is left of its tail. No pair has two arcs."""

    size: int
    tail: IntArray
    head: IntArray
    weight: IntArray

    def backward(self, order: IntArray) -> BoolArray:
        place = inverse(order)
        return place[self.head] < place[self.tail]

    def cost(self, order: IntArray) -> int:
        return int(self.weight[self.backward(order)].sum())

    @cached_property
    def neighbours(self) -> list[tuple[IntArray, IntArray]]:
        """For each vertex: its neighbours, and what it pays to pass each from left to right."""
        own = np.concatenate([self.tail, self.head])
        grouped = np.argsort(own, kind="stable")
        cuts = np.cumsum(np.bincount(own, minlength=self.size))[:-1]
        others = np.split(np.concatenate([self.head, self.tail])[grouped], cuts)
        prices = np.split(np.concatenate([self.weight, -self.weight])[grouped], cuts)
        return list(zip(others, prices, strict=True))


def best_by_subsets(arcs: Arcs) -> IntArray:
    """An optimal order, from the best order of each subset. Takes size * 2**size steps."""
    size = arcs.size
    weight = np.zeros((size, size), dtype=np.int64)
    weight[arcs.head, arcs.tail] = arcs.weight
    # What each vertex pays to follow a subset.
    price = np.zeros((1, size), dtype=np.int64)
    for row in weight:
        price = np.concatenate([price, price + row])
    return cheapest_chain(price)[0]


def cheapest_chain(price: IntArray) -> tuple[IntArray, int]:
    """The cheapest order and its cost, if item i pays price[s, i] to follow just the subset s.

    A subset is a number with a bit for each member. Here item 0 pays 5 to be first and 1 to follow
    item 1, which pays 2 to be first and nothing to follow item 0:

    >>> order, cost = cheapest_chain(ints([[5, 2], [0, 0], [1, 0], [0, 0]]))
    >>> order.tolist(), cost
    ([1, 0], 3)
    """
    count, size = price.shape
    bits, items = 1 << np.arange(size), np.arange(size)
    best, last = np.zeros(count, dtype=np.int64), np.zeros(count, dtype=np.int64)
    members = np.bitwise_count(np.arange(count))
    for length in range(1, size + 1):
        # A subset's best order ends with some member, after the best order of the rest.
        subsets = np.flatnonzero(members == length)
        rest = subsets[:, None] ^ bits
        totals = best[rest] + price[rest, items]
        totals[rest > subsets[:, None]] = np.iinfo(np.int64).max  # The item is no member.
        # Of equal orders, end with the highest item.
        last[subsets] = size - 1 - totals[:, ::-1].argmin(axis=1)
        best[subsets] = totals.min(axis=1)
    order, subset = [], count - 1
    while subset:
        order.append(int(last[subset]))
        subset ^= 1 << order[-1]
    return ints(order[::-1]), int(best[-1])


def improve_by_insertion(arcs: Arcs, order: IntArray, budget: Budget) -> IntArray:
    """Move one vertex at a time to its best place, until no move helps."""
    order, place, moved = order.copy(), inverse(order), not budget.spent
    while moved:
        moved = False
        for vertex, (others, prices) in enumerate(arcs.neighbours):
            if budget.spent:
                return order
            here, there = int(place[vertex]), _best_place(place[vertex], place[others], prices)
            if there != here:
                low, high = min(here, there), max(here, there) + 1
                order[low:high] = np.roll(order[low:high], 1 if there < here else -1)
                place[order[low:high]] = np.arange(low, high)
                moved = True
    return order


def _best_place(here: int, places: IntArray, prices: IntArray) -> int:
    """Where a vertex pays least. Its cost changes only as it passes a neighbour."""
    ascending = places.argsort()
    places = places[ascending]
    totals = np.concatenate([[0], prices[ascending].cumsum()])
    now, best = places.searchsorted(here), totals.argmin()
    if totals[best] == totals[now]:
        return int(here)
    return int(places[best if best < now else best - 1])


def improve_by_cycles(
    arcs: Arcs, order: IntArray, bound: int, budget: Budget
) -> tuple[IntArray, int]:
    """Prove the order optimal or find a better one. Returns the order and a lower bound.

    A variable says that an arc is lost, and each cycle must lose one. Cycles are added as they are
    violated: first to the linear relaxation, and then, if a gap is left, to the integer program.
    """
    if budget.spent or arcs.size > _MOST_VERTICES:
        return order, bound
    program, lost = Program(arcs.weight), np.zeros(len(arcs.weight))
    relaxed, rows = True, 0
    uses = np.ones(len(lost))
    while bound < arcs.cost(order) and rows < _MOST_CYCLES and not budget.spent:
        # Cycles through heavy and little-used arcs raise the bound with the fewest rows.
        toll = _TOLL * np.minimum(uses / arcs.weight, 4)
        cycles = short_cycles(arcs.tail, arcs.head, lost + toll, arcs.backward(order), budget)
        if len(cycles):
            program.add_rows((cycles >= 0).sum(axis=1), cycles[cycles >= 0], lower=1)
            rows += len(cycles)
            uses += np.bincount(cycles[cycles >= 0], minlength=len(lost))
        elif relaxed:
            relaxed = False
        else:
            break
        solution = program.solve(budget, start=arcs.backward(order), relaxed=relaxed)
        bound = solution.whole_bound(bound)
        if solution.values is None:
            break
        lost = solution.values.clip(0, 1)
        if bound < arcs.cost(order):
            rounded = improve_by_insertion(arcs, _rounded(arcs, lost, order), budget)
            order = min(order, rounded, key=arcs.cost)
    return order, bound


def _rounded(arcs: Arcs, lost: FloatArray, order: IntArray) -> IntArray:
    """An order that keeps the arcs which are mostly kept. On their cycles, `order` decides."""
    place = inverse(order)
    tail, head = place[arcs.tail[lost < 0.5]], place[arcs.head[lost < 0.5]]
    component = ints(strong_components(arcs.size, tail.tolist(), head.tolist()))
    kept = (tail < head) | (component[tail] != component[head])
    return order[topological_order(arcs.size, tail[kept].tolist(), head[kept].tolist())]
