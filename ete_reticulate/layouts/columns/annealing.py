"""Search the orders of many columns by simulated annealing, which moves one column at a time.

An order is judged as if every pair of children or of pieces could have its cheaper order. Several
runs go side by side, each in a line of every array, as that costs numpy little more than one.
"""

import numpy as np

from ...model.arrays import FloatArray, IntArray, floats, ints
from ...solvers.budget import Budget
from .costs import ColumnCost

_MOST_RUNS, _SWEEPS = 24, 8
_FIRST_HEATS = (2.0, 1.0, 0.5)
"""Where each wave of runs starts, as a multiple of the mean cost of a column."""
_LAST_HEAT = 0.03
_WORK = 30_000_000
"""The entries that all runs together may visit. It stands in for time, so that results repeat."""


def annealed_orders(costs: list[ColumnCost], budget: Budget) -> list[tuple[IntArray, int]]:
    """Orders that no single move improves, with their estimated costs, cheapest first."""
    entries, count = _Entries(costs), len(costs)
    # Descent alone comes first, so that there is a good order however soon time runs out.
    found = _Runs(entries, [np.arange(count)]).descended(budget)
    mean = max(1.0, found[0][1] / count)
    sweep_work = len(entries.row) + count * count
    size = min(_MOST_RUNS, _WORK // (sweep_work * _SWEEPS * len(_FIRST_HEATS)))
    random = np.random.default_rng(0)
    for first_heat in _FIRST_HEATS if size else ():
        # A wave starts from the best quarter of the last one.
        best = found[: max(1, size // 4)]
        runs = _Runs(entries, [best[run % len(best)][0] for run in range(size)])
        for heat in mean * np.geomspace(first_heat, _LAST_HEAT, _SWEEPS):
            for column in random.permutation(count).tolist():
                if budget.spent:
                    return found
                # The cheapest place under Gumbel noise is a draw from the Boltzmann distribution.
                runs.move(column, heat * random.gumbel(size=(size, count)))
        found = sorted(found + runs.descended(budget), key=lambda pair: pair[1])
    return found


class _Entries:
    """The rows of all columns' costs in one list. Each entry has an owner and a partner."""

    def __init__(self, costs: list[ColumnCost]) -> None:
        parts = [part for cost in costs for part in cost.parts]
        before = np.cumsum([0, *(part.row_count for part in parts)])
        row = np.concatenate([part.row + before[i] for i, part in enumerate(parts)])
        coefficient = np.concatenate([part.coefficient for part in parts])
        columns = np.arange(len(costs))
        owner = np.repeat(columns, [sum(len(part.row) for part in cost.parts) for cost in costs])
        # A row with one entry costs the same in every order.
        varies = np.bincount(row)[row] > 1
        self.total = sum(part.total for part in parts) - int(np.abs(coefficient[~varies]).sum())
        self.row = np.cumsum(np.diff(row[varies], prepend=-1) != 0) - 1
        self.row_count = int(self.row.max(initial=-1)) + 1
        self.owner, self.coefficient = owner[varies], floats(coefficient[varies])
        self.partner = np.concatenate([part.partner for part in parts])[varies]
        self.owned_by = [slice(*np.searchsorted(self.owner, [c, c + 1])) for c in columns]
        by_partner = np.argsort(self.partner, kind="stable")
        self.naming = np.split(by_partner, np.searchsorted(self.partner[by_partner], columns[1:]))


class _Runs:
    """For each run, the place of each column, and the sum of each row in that order."""

    def __init__(self, entries: _Entries, orders: list[IntArray]) -> None:
        self._entries, self._place = entries, np.argsort(orders, axis=1)
        self._sums = np.zeros((len(orders), entries.row_count))
        for column in range(self._place.shape[1]):
            self._add_up_own_rows(column)

    def descended(self, budget: Budget) -> list[tuple[IntArray, int]]:
        """Move columns until no run gains. Gives each run's order and cost."""
        last = self._costs() + 1
        while (self._costs() < last).any():
            last = self._costs()
            for column in range(self._place.shape[1]):
                if not budget.spent:
                    self.move(column, 0.0)
        return list(zip(np.argsort(self._place, axis=1), self._costs().tolist(), strict=True))

    def move(self, column: int, noise: FloatArray | float) -> None:
        """In each run, put a column in the place that is cheapest once the noise is taken off."""
        entries, place = self._entries, self._place
        here, count = place[:, [column]], place.shape[1]

        # When the column passes another, its entries in that one's rows change sign.
        naming = entries.naming[column]
        rows, owner_place = entries.row[naming], place[:, entries.owner[naming]]
        side, sums = np.sign(here - owner_place), self._sums[:, rows]
        flipped = sums - 2 * side * entries.coefficient[naming]
        steps = _sums_in_each_line(owner_place, side * (np.abs(flipped) - np.abs(sums)), count)
        steps += self._own_steps(column)

        # The steps up to a place add up to twice its cost, less that of the first place.
        others = steps[np.arange(count) != here].reshape(-1, count - 1)
        cost = np.zeros(place.shape) - noise
        cost[:, 1:] += others.cumsum(axis=1) / 2
        stays = np.take_along_axis(cost, here, axis=1) == cost.min(axis=1, keepdims=True)
        there = np.where(stays, here, cost.argmin(axis=1, keepdims=True))

        # All that it has passed shifts by one toward the place that it left.
        low, high = np.minimum(here, there), np.maximum(here, there)
        self._sums[:, rows] = np.where((low <= owner_place) & (owner_place <= high), flipped, sums)
        place += np.sign(here - there) * ((low <= place) & (place <= high))
        place[:, [column]] = there
        self._add_up_own_rows(column)

    def _costs(self) -> IntArray:
        return (self._entries.total - ints(np.abs(self._sums).sum(axis=1))) // 2

    def _own_steps(self, column: int) -> FloatArray:
        """Twice the change in a column's own cost as it passes each place from left to right.

        A row with the entries 3, -1 and 2, from left to right, sums to 4 with the column leftmost.
        Each partner passed changes sign, which gives -2, 0 and -4. A cost falls as |sum| rises, so
        the steps are 4 - 2, 2 - 0 and 0 - 4.
        """
        entries, own, count = self._entries, self._entries.owned_by[column], self._place.shape[1]
        row, places = entries.row[own] - entries.row[own][:1], self._place[:, entries.partner[own]]
        by_place = np.argsort(row * count + places, axis=1, kind="stable")
        coefficient = entries.coefficient[own][by_place]
        # The running sum goes on through all rows, so what earlier rows gave it is added back.
        leftmost = np.bincount(row, entries.coefficient[own])
        earlier = np.cumsum(leftmost) - leftmost
        after = (leftmost + 2 * earlier)[row] - 2 * coefficient.cumsum(axis=1)
        change = np.abs(after + 2 * coefficient) - np.abs(after)
        return _sums_in_each_line(np.take_along_axis(places, by_place, axis=1), change, count)

    def _add_up_own_rows(self, column: int) -> None:
        entries, own = self._entries, self._entries.owned_by[column]
        if len(row := entries.row[own]):
            sides = np.sign(self._place[:, entries.partner[own]] - self._place[:, [column]])
            self._sums[:, row[0] : row[-1] + 1] = _sums_in_each_line(
                row - row[0], entries.coefficient[own] * sides, row[-1] - row[0] + 1
            )


def _sums_in_each_line(group: IntArray, values: FloatArray, size: int) -> FloatArray:
    """For each line of the values, the sum in each of `size` groups."""
    keys = group + size * np.arange(len(values))[:, None]
    return floats(np.bincount(keys.ravel(), values.ravel(), size * len(values))).reshape(-1, size)
