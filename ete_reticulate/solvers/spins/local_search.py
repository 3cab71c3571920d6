"""Good feasible spins for problems that are too wide to solve outright."""

import random
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ...model.arrays import BoolArray, IntArray, ints
from ..budget import Budget
from .couplings import Couplings
from .elimination import eliminate
from .planning import partial_plan
from .problem import Family, Problem

_NEIGHBOURHOOD_WIDTH = 11
_LARGEST_SHAKE = 300
_MOST_TERMS_TO_PLAN = 150_000


class LocalSearch:
    """Keeps the best spins seen. Its steps depend on no clock, except for when they stop."""

    def __init__(self, problem: Problem, feasible: BoolArray) -> None:
        self._problem = problem
        self._rng = random.Random(0)
        self.best = feasible
        self.cost = problem.couplings.cost(self.best)

    def consider(self, feasible: BoolArray) -> None:
        # Equal costs are accepted, to move across plateaus.
        if (cost := self._problem.couplings.cost(feasible)) <= self.cost:
            self.best, self.cost = feasible, cost

    def offer(self, spins: BoolArray, budget: Budget) -> None:
        """Make the spins feasible, improve them, and keep them unless they are worse."""
        if not budget.spent:
            self._descend(self._walk(self._problem.mended(spins, self.best)), budget)

    def improve(self, rounds: float, bound: int, budget: Budget) -> None:
        plannable = len(self._problem.couplings) <= _MOST_TERMS_TO_PLAN
        while rounds > 0 and self.cost > bound and not budget.spent:
            rounds -= 1
            if plannable and (not self._problem.families or self._rng.random() < 0.2):
                self._solve_part(budget)
            else:
                self._shake(budget)

    def _solve_part(self, budget: Budget) -> None:
        """Hold some spins still, and find the best of all the others. A family turns as one."""
        couplings, group = self._problem.couplings, np.arange(len(self.best))
        for family in self._problem.families:
            group[family.spins] = min(family.spins)
        around = couplings.around(self.best, group)
        plan = partial_plan(around, (), _NEIGHBOURHOOD_WIDTH, budget, self._rng)
        if plan is None:
            return
        group[np.isin(group, plan.set_aside)] = 0
        flips = eliminate(
            couplings.around(self.best, group), (), plan.order + plan.set_aside, budget
        )
        if flips is not None:
            self.offer(self.best ^ flips[group], budget)

    def _shake(self, budget: Budget) -> None:
        walk, rng = self._walk(self.best), self._rng
        count = min(_LARGEST_SHAKE, len(self._single) // 3)
        for spin in rng.sample(self._single.tolist(), rng.randint(count // 10, count)):
            walk.flip(spin)
        for family in self._problem.families:
            if rng.random() < 3 / len(self._problem.families):
                order = family.order(walk.spins.tolist())
                for item in rng.sample(order, rng.randint(1, 3)):
                    walk.slide(family, order, item, rng.randrange(family.size))
        self._descend(walk, budget)

    def _descend(self, walk: "_Walk", budget: Budget) -> None:
        before = None
        while walk.change != before and not budget.spent:
            before = walk.change
            for spin in self._single[walk.gains(self._single) > 0].tolist():
                if walk.gains(spin) > 0 and not budget.spent:
                    walk.flip(spin)
            values = walk.spins.tolist()
            for family in self._problem.families:
                walk.sift(family, family.order(values), budget)
        self.consider(self._problem.mended(walk.spins, self.best))

    def _walk(self, spins: BoolArray) -> "_Walk":
        return _Walk(self._neighbours, spins)

    @cached_property
    def _neighbours(self) -> "_Neighbours":
        return _Neighbours(self._problem.couplings)

    @cached_property
    def _single(self) -> IntArray:
        """The spins that can flip alone."""
        bound = [0, *(spin for family in self._problem.families for spin in family.spins)]
        return np.setdiff1d(np.arange(len(self.best)), bound)


class _Neighbours:
    def __init__(self, couplings: Couplings) -> None:
        own = np.concatenate([couplings.first, couplings.second])
        order = np.argsort(own.astype(np.min_scalar_type(couplings.size)), kind="stable")
        self.spin = np.concatenate([couplings.second, couplings.first])[order]
        self.weight = np.tile(couplings.weight, 2)[order]
        self.start = np.append(0, np.cumsum(np.bincount(own, minlength=couplings.size)))


class _Walk:
    """Spins that change one at a time, with what each further flip would cost."""

    def __init__(self, neighbours: _Neighbours, spins: BoolArray) -> None:
        self._near = neighbours
        # A spin's field is the weight of its false neighbours, less that of its true ones.
        self._sign = 1 - 2 * spins.astype(np.int64)
        running = np.append(0, np.cumsum(neighbours.weight * self._sign[neighbours.spin]))
        self._field = np.diff(running[neighbours.start])
        self.change = 0

    @property
    def spins(self) -> BoolArray:
        return self._sign < 0

    def gains(self, spins: int | IntArray) -> IntArray:
        return ints(-self._sign[spins] * self._field[spins])

    def flip(self, spin: int) -> None:
        near, sign = self._near, int(self._sign[spin])
        self.change += sign * int(self._field[spin])
        self._sign[spin] = -sign
        row = slice(near.start[spin], near.start[spin + 1])
        self._field[near.spin[row]] -= 2 * sign * near.weight[row]

    def sift(self, family: Family, order: list[int], budget: Budget) -> None:
        """Move each item of a family to its best place."""
        for item in list(order):
            if budget.spent:
                return
            best = (self.change, 0, order.index(item))
            for goal in (0, family.size - 1):
                for place in self._steps(family, order, item, goal):
                    best = min(best, (self.change, 1, place))
            self.slide(family, order, item, best[2])

    def slide(self, family: Family, order: list[int], item: int, goal: int) -> None:
        for _ in self._steps(family, order, item, goal):
            pass

    def _steps(self, family: Family, order: list[int], item: int, goal: int) -> Iterator[int]:
        """Swap the item with its neighbours, up to the goal or to one that it may not pass."""
        place = order.index(item)
        step = 1 if goal > place else -1
        while place != goal:
            other = order[place + step]
            spin = family.spin.get((item, other) if item < other else (other, item))
            if spin == 0:
                return
            if spin is not None:
                self.flip(spin)
            order[place], order[place + step] = other, item
            place += step
            yield place
