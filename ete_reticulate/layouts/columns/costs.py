"""What a column costs, as a function of the side on which each other column lies.

`sides` holds -1 for each column on the left, and 1 for each on the right.

In the example of terms.py, P's transmissions to the east would make 2 crossings with Q, and Q's to
the west 1 with P. The pair is one row, 2 * east - 1 * west, and its total is 3. Its cheaper order
costs (3 - |row|) / 2, and its other order |row| more.

>>> (P, Q), (west, mid, east) = range(2), range(3)
>>> cost = pair_cost(ints([P, Q]), ints([Q, P]), partner=ints([east, west]), weight=ints([2, 1]))
>>> apart, together = (sides_of(mid, ints(o)) for o in ([west, mid, east], [mid, east, west]))
>>> cost.sums(apart).tolist(), cost.at(apart), cost.excess(ints([P, Q]), apart)
([3], 0, 3)
>>> cost.sums(together).tolist(), cost.at(together), cost.excess(ints([P, Q]), together)
([1], 1, 1)
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...model.arrays import IntArray, ints, inverse, sums_by
from ...solvers.budget import Budget
from ...solvers.ordering import Ordering, solve_ordering

_NONE = ints([])
_TABLE_CHUNK, _FREE_WORK = 1 << 20, 100_000
_ROWS_A_SECOND, _FREE_ROWS = 2_000_000, 5_000


@dataclass(frozen=True, eq=False)
class SideCost:
    """Crossings of the form (total - the sum of |row|) / 2, where each row is linear in the sides.

    The three arrays are the rows' entries, in ascending order of row.
    """

    total: int = 0
    row: IntArray = field(default_factory=_NONE.copy)
    partner: IntArray = field(default_factory=_NONE.copy)
    coefficient: IntArray = field(default_factory=_NONE.copy)

    @cached_property
    def partners(self) -> IntArray:
        return np.flatnonzero(np.bincount(self.partner))

    @property
    def row_count(self) -> int:
        return int(self.row[-1]) + 1 if len(self.row) else 0

    @property
    def floor(self) -> int:
        """No choice of sides costs less."""
        return (self.total - int(np.abs(self.coefficient).sum())) // 2

    def sums(self, sides: IntArray) -> IntArray:
        return sums_by(self.row, self.coefficient * sides[self.partner], self.row_count)

    def at(self, sides: IntArray) -> int:
        return (self.total - int(np.abs(self.sums(sides)).sum())) // 2

    def table(self, budget: Budget) -> IntArray:
        """The cost for each subset of `partners` on the left. If time runs out, its floor."""
        count = len(self.partners)
        # A mirror image costs the same, so the last partner can stay on the right.
        subsets = np.arange(1 << max(count - 1, 0))
        # A line of sides for each subset. Rows are multiplied with them a chunk at a time.
        sides = 1.0 - 2 * (subsets[:, None] >> np.arange(count) & 1)
        gain, step = np.zeros(len(subsets)), max(1, _TABLE_CHUNK // len(subsets))
        for start in range(0, self.row_count, step):
            if budget.spent and self.row_count << count > _FREE_WORK:
                return np.full(1 << count, self.floor)
            chunk = slice(*np.searchsorted(self.row, [start, start + step]))
            rows = np.zeros((count, min(step, self.row_count - start)))
            place = np.searchsorted(self.partners, self.partner[chunk]), self.row[chunk] - start
            rows[place] = self.coefficient[chunk]
            gain += np.abs(sides @ rows).sum(axis=1)
        half = (self.total - ints(gain)) // 2
        # The subsets of the second half are the complements of the first, in reverse.
        return np.concatenate([half, half[::-1]])


@dataclass(frozen=True, eq=False)
class PairCost(SideCost):
    """A row for each pair of items: how much more it costs with `low` left of `high` than right.

    `at` lets every pair have its cheaper order. One order for all items may cost an excess.
    """

    low: IntArray = field(default_factory=_NONE.copy)
    high: IntArray = field(default_factory=_NONE.copy)
    complete: bool = True
    """False if there were too many pairs to list."""

    def solve(self, items: IntArray, sides: IntArray, budget: Budget, *, prove: bool) -> Ordering:
        """Reorder the items for the least excess. Their order is kept if it is optimal."""
        if self.row_count > _ROWS_A_SECOND * budget.remaining + _FREE_ROWS:
            return Ordering(items, self.excess(items, sides), 0)
        found = solve_ordering(len(items), *self._charges(items, sides), budget, prove=prove)
        return Ordering(items[found.order], found.cost, found.lower_bound)

    def excess(self, items: IntArray, sides: IntArray) -> int:
        left, right, cost = self._charges(items, sides)
        return int(cost[left < right].sum())

    def _charges(self, items: IntArray, sides: IntArray) -> tuple[IntArray, IntArray, IntArray]:
        """For each pair, the places of its items in their dearer order, and what that adds."""
        sums = self.sums(sides)
        place = np.zeros(items.max(initial=0) + 1, dtype=np.int64)
        place[items] = np.arange(len(items))
        low, high = place[self.low], place[self.high]
        return np.where(sums > 0, low, high), np.where(sums > 0, high, low), np.abs(sums)


@dataclass(frozen=True, eq=False)
class ColumnCost:
    """All the crossings within one column."""

    passing: SideCost
    """Of transmissions between other columns."""
    forced: SideCost
    """Between pieces whose order V1 dictates."""
    children: PairCost
    """Within pieces. The items are nodes of the forest of pieces."""
    arrangement: PairCost
    """Between pieces whose order is free."""

    @property
    def parts(self) -> tuple[SideCost, ...]:
        return self.passing, self.forced, self.children, self.arrangement


def sides_of(column: int, order: IntArray) -> IntArray:
    place = inverse(order)
    return np.where(place < place[column], -1, 1)


def pair_cost(item: IntArray, other: IntArray, partner: IntArray, weight: IntArray) -> PairCost:
    """Segments of `item` that head for `partner` make `weight` crossings if `other` is that way."""
    size = int(max(item.max(initial=0), other.max(initial=0))) + 1
    pair = np.minimum(item, other) * size + np.maximum(item, other)
    pairs, row, partner, coefficient = _rows(pair, partner, np.where(item < other, weight, -weight))
    return PairCost(int(weight.sum()), row, partner, coefficient, pairs // size, pairs % size)


def side_cost(first: IntArray, second: IntArray, weight: IntArray, same: IntArray) -> SideCost:
    """Pay `weight` if two columns lie on the same side, or on opposite sides where `same` is 0."""
    size = int(max(first.max(initial=0), second.max(initial=0))) + 1
    low, high = np.minimum(first, second), np.maximum(first, second)
    # The row weight * (low + high) is 0 on opposite sides, and weight * (low - high) on one side.
    # Otherwise its size is 2 * weight, which takes all of the cost back.
    _, row, partner, coefficient = _rows(
        np.tile((low * size + high) * 2 + same, 2),
        np.concatenate([low, high]),
        np.concatenate([weight, weight * (1 - 2 * same)]),
    )
    return SideCost(2 * int(weight.sum()), row, partner, coefficient)


def _rows(
    label: IntArray, partner: IntArray, coefficient: IntArray
) -> tuple[IntArray, IntArray, IntArray, IntArray]:
    """Add up repeated entries, and drop zeros. Returns each row's label, and the entries."""
    size = int(partner.max(initial=0)) + 1
    keys, entry = np.unique(label * size + partner, return_inverse=True)
    coefficient = sums_by(entry, coefficient, len(keys))
    keys = keys[coefficient != 0]
    opens = np.diff(keys // size, prepend=-1) != 0
    return keys[opens] // size, np.cumsum(opens) - 1, keys % size, coefficient[coefficient != 0]
