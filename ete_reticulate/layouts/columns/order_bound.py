"""A lower bound on the crossings over all orders of many columns.

A row of a SideCost has entries that are positive or negative, depending on their partners' sides.
Beyond the floor it costs the smaller of those two totals. Share out each entry's size among its
pairs with the other entries, and let a pair pay its share if its signs differ. No entry pays more
than its size, so the sum is at most the row's cost. And whether two signs differ depends only on
whether the column lies between the two partners, which makes it a problem of betweenness.

For the entries 3, 2 and 1 with the last one negative, the row costs 1. The shares 0.6 for (3, 1)
and 0.4 for (2, 1) pay all of that.
"""

import numpy as np

from ...model.arrays import FloatArray, IntArray, floats, spread
from ...solvers.betweenness import Betweenness, betweenness_bound
from ...solvers.budget import Budget
from .costs import ColumnCost, SideCost, sides_of

_MOST_PAIRS = 500_000
"""For each kind of cost, over all columns. Further rows add only their floor."""


def bound_over_orders(costs: list[ColumnCost], guide: IntArray, budget: Budget) -> int:
    """Any order can be the `guide`. The bound is closest to the truth if it is a good one."""
    problem = as_betweenness(costs, guide)
    enough = sum(
        part.at(sides_of(column, guide)) for column, cost in enumerate(costs) for part in cost.parts
    )
    return betweenness_bound(problem, enough, budget)


def as_betweenness(costs: list[ColumnCost], guide: IntArray) -> Betweenness:
    """A cost that is never above that of the rows, and equals it in the guide's order."""
    middles, ends, weights, constant = [], [], [], 0.0
    for column, cost in enumerate(costs):
        sides = sides_of(column, guide)
        for part in cost.parts:
            first, second = _pairs_of_entries(part, _MOST_PAIRS // len(costs))
            share = _shares(part, first, second, sides)
            # Coefficients of one sign differ if the column is between. Others differ unless it is.
            alike = np.sign(part.coefficient[first]) == np.sign(part.coefficient[second])
            constant += part.floor + float(share[~alike].sum())
            weights.append(np.where(alike, share, -share))
            middles.append(np.full(len(share), column))
            ends.append(part.partner[np.array([first, second])])
    middle, weight = np.concatenate(middles), np.concatenate(weights)
    return Betweenness(len(costs), middle, np.hstack(ends), weight, constant)


def _pairs_of_entries(part: SideCost, most: int) -> tuple[IntArray, IntArray]:
    """Each entry with each later one of its row, for as many rows as fit."""
    lengths = np.bincount(part.row)
    fitting = np.cumsum(lengths * (lengths - 1) // 2) <= most
    entries = np.arange(lengths[fitting].sum())
    return spread(entries + 1, np.cumsum(lengths)[part.row[entries]] - entries - 1)


def _shares(part: SideCost, first: IntArray, second: IntArray, sides: IntArray) -> FloatArray:
    """What each pair of entries pays if its signs differ."""
    count = int(second.max(initial=-1)) + 1
    rows, signed = part.row[:count], floats(part.coefficient[:count] * sides[part.partner[:count]])
    size, row = np.abs(signed), rows[first]

    # The pairs that differ in the guide share the row's cost there, in proportion to their sizes.
    larger_total = np.maximum(*(np.bincount(rows, size * (sign * signed > 0)) for sign in (1, -1)))
    differ = signed[first] * signed[second] < 0
    share = differ * size[first] * size[second] / larger_total[row]

    # What is left of the entries on the heavier side is shared among those.
    rest = (size - np.bincount(first, share, count) - np.bincount(second, share, count)).clip(0)
    others = np.bincount(rows, rest)[row] - np.minimum(rest[first], rest[second])
    return floats(share + rest[first] * rest[second] / np.maximum(others, np.finfo(float).tiny))
