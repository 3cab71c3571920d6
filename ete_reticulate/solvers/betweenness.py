"""A lower bound for weighted betweenness: order items, where it costs to lie between two others.

A variable says that item k lies between i and j. Of three items exactly one is in the middle. And
each k cuts the others into left and right, so of the three pairs among any three others it splits
two or none. Put any fines on breaking that second rule, and let each triple pick its cheapest
middle. No real order pays a fine, so none costs less than that pick.

Good fines are the dual solution of a linear program. They are approached by the primal-dual method
of Chambolle and Pock, and the bound is true however early that stops.

Four items that each pay 1 for every pair that they lie between pay 4 in any order, one a triple:

>>> terms = ints([(k, i, j) for k in range(4) for i, j in combinations({0, 1, 2, 3} - {k}, 2)]).T
>>> betweenness_bound(Betweenness(4, terms[0], terms[1:], np.ones(12), 0.0), 99, Budget(None))
4
"""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ..model.arrays import FloatArray, IntArray, floats, ints
from .budget import Budget

_MOST_ITEMS = 60
"""Memory grows with the fourth power of this."""
_ROUNDS, _STEPS_A_ROUND, _NEW_RULES_A_ROUND = 12, 25, 5_000
_PACE = 0.15
"""How fast a fine grows, as a share of the prices that it has to outweigh."""
_SMALL = 1e-3
_ROUNDING = 1e-9
"""Of the sum of all prices. It is taken off, so that floating point cannot raise the bound."""

# The triangle inequalities of a cut: not all three pairs are split, and never just one.
_SIGNS = np.array([[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]], dtype=np.float64)
_LIMITS = np.array([2, 0, 0, 0], dtype=np.float64)


@dataclass(frozen=True, eq=False)
class Betweenness:
    """The constant, plus weight[t] wherever item middle[t] lies between the two ends[:, t].

    Terms may repeat, and weights may be negative. The three items of a term differ.
    """

    size: int
    middle: IntArray
    ends: IntArray
    weight: FloatArray
    constant: float


def betweenness_bound(problem: Betweenness, enough: int, budget: Budget) -> int:
    """No order costs less, rounded up to a whole number. The work ends on reaching `enough`."""
    triples, price = _prices(problem)
    least = price.min(axis=0)
    paid = problem.constant + float(least.sum())
    paid -= _ROUNDING * (1 + abs(problem.constant) + float(np.abs(price).sum()))
    if math.ceil(paid) >= enough or budget.spent:
        return math.ceil(paid)
    # Each triple has paid for its cheapest middle. The fines show what must come on top.
    fines = _Fines(*_among_heaviest(problem.size, triples, price - least))
    for _ in range(_ROUNDS):
        if math.ceil(paid + fines.bound) < enough and not budget.spent:
            fines.improve()
    return math.ceil(paid + fines.bound)


def _prices(problem: Betweenness) -> tuple[IntArray, FloatArray]:
    """Two arrays of three lines: the triples that have a term, and the price of each as middle."""
    shape = (problem.size,) * 3
    members = np.sort(np.vstack([problem.middle, problem.ends]), axis=0)
    keys, triple = np.unique(np.ravel_multi_index(tuple(members), shape), return_inverse=True)
    line = (problem.ends < problem.middle).sum(axis=0)
    price = floats(np.bincount(line * len(keys) + triple, problem.weight, 3 * len(keys)))
    return np.array(np.unravel_index(keys, shape)), price.reshape(3, -1)


def _among_heaviest(size: int, triples: IntArray, price: FloatArray) -> tuple[FloatArray, IntArray]:
    """For the items with the highest prices: the price of every variable, and the triangles.

    A triangle is an item and three others, written as its three variables. Those in which fewer
    than two belong to a triple with a price seldom bind, and are left out.
    """
    load = np.bincount(triples.ravel(), np.tile(price.sum(axis=0), 3), size)
    kept = np.sort(np.argsort(-load, kind="stable")[:_MOST_ITEMS])
    every = ints(list(combinations(range(len(kept)), 3))).reshape(-1, 3).T
    a, b, c = every
    # 1. Number the variables: variable[k, i, j] says that k lies between i and j.
    variable = np.zeros((len(kept),) * 3, dtype=np.int64)
    for line, (middle, one, other) in enumerate([(a, b, c), (b, a, c), (c, a, b)]):
        numbers = line * len(a) + np.arange(len(a))
        variable[middle, one, other] = variable[middle, other, one] = numbers

    # 2. Copy the prices of the triples that lie among the kept items.
    inside = np.isin(triples, kept).all(axis=0)
    every_price = np.zeros(every.shape)
    every_price[:, variable[*np.searchsorted(kept, triples[:, inside])]] = price[:, inside]

    # 3. For each item and each three others, take its variables for their three pairs.
    has_price = np.tile(every_price.any(axis=0), 3)
    triangles = []
    for item, between in enumerate(variable):
        own = np.array([between[a, b], between[a, c], between[b, c]])
        triangles.append(own[:, (every != item).all(axis=0) & (has_price[own].sum(axis=0) >= 2)])
    return every_price, np.hstack(triangles)


class _Fines:
    """A fine for each rule of each triangle, and for each triple a blend of its three middles."""

    def __init__(self, price: FloatArray, triangles: IntArray) -> None:
        self.bound = 0.0
        self._price, self._triangles = price, triangles
        # To move a triangle, a fine need not outweigh the dearest of its three triples.
        self._pace = _PACE * np.median(np.tile(price.max(axis=0), 3)[triangles], axis=0)
        self._fine = np.zeros((len(_LIMITS), triangles.shape[1]))
        self._blend = (price == 0) / (price == 0).sum(axis=0)

    def improve(self) -> None:
        """In turn, blends drift to the cheaper middles, and fines rise where rules are broken."""
        rule, triangle = self._rules_in_play()
        variables, signs, limit = self._triangles[:, triangle], _SIGNS.T[:, rule], _LIMITS[rule]
        fine, pace, blend = self._fine[rule, triangle], self._pace[triangle], self._blend
        # These step sizes are the diagonal preconditioning, with which the method converges.
        step = 1 / np.maximum(
            self._by_variable(variables, np.tile(pace, (3, 1))).max(axis=0), _SMALL
        )
        for _ in range(_STEPS_A_ROUND):
            price = self._price + self._by_variable(variables, signs * fine)
            self.bound = max(self.bound, float(price.min(axis=0).sum() - fine @ limit))
            last, blend = blend, _nearest_blend(blend - step * price)
            ahead = (2 * blend - last).ravel()[variables]
            fine = np.maximum(fine + pace / 3 * ((signs * ahead).sum(axis=0) - limit), 0)
        self._fine[rule, triangle], self._blend = fine, blend

    def _rules_in_play(self) -> tuple[IntArray, ...]:
        """The rules that have a fine, and the most broken of the others."""
        excess = _SIGNS @ self._blend.ravel()[self._triangles] - _LIMITS[:, None]
        urgency = (excess * self._pace * (self._fine == 0)).ravel()
        new = np.flatnonzero(urgency > _SMALL * _PACE)
        new = new[np.argsort(-urgency[new], kind="stable")[:_NEW_RULES_A_ROUND]]
        return np.unravel_index(np.append(np.flatnonzero(self._fine), new), self._fine.shape)

    def _by_variable(self, variables: IntArray, values: FloatArray) -> FloatArray:
        sums = np.bincount(variables.ravel(), values.ravel(), self._price.size)
        return floats(sums).reshape(self._price.shape)


def _nearest_blend(values: FloatArray) -> FloatArray:
    """The nearest three numbers that add up to 1, with none below 0.

    All fall by the same amount, which depends on whether one, two or all three stay above 0.
    """
    excess = values.sum(axis=0) - 1
    falls = [values.max(axis=0) - 1, (excess - values.min(axis=0)) / 2, excess / 3]
    return floats(np.maximum(values - np.max(falls, axis=0), 0))
