"""The whole search: eliminate if memory and time allow, and else improve and bound."""

import math
import random

from ...model.arrays import BoolArray
from ..budget import Budget
from .couplings import Clause
from .elimination import eliminate, mini_bucket_bound
from .local_search import LocalSearch
from .planning import exact_plan, partial_plan
from .problem import Problem

MAX_WIDTH = 26
_MOST_WORK = 2**30  # Half a byte of each table entry is kept for decoding.
_ENTRIES_A_SECOND = 1.5e8
_MOST_TERMS_FOR_PROGRAM = 4_000
_MOST_TERMS_FOR_BUCKETS = 300_000


class Search:
    """Call `eliminate`, and then `go_on`. At any time `best` is feasible and `bound` is true.

    Bounds come from relaxations. A clause joins them once an answer has broken it.
    """

    def __init__(self, problem: Problem, feasible: BoolArray) -> None:
        self.problem = problem
        self.local = LocalSearch(problem, feasible)
        self.bound = problem.rounded_up(max(0, problem.couplings.floor))
        triangles = (clause for family in problem.families for clause in family.triangles())
        self.clauses = [*problem.hints, *triangles]

    @property
    def best(self) -> BoolArray:
        return self.local.best

    @property
    def is_proven(self) -> bool:
        return self.local.cost <= self.bound

    def consider(self, feasible: BoolArray) -> None:
        self.local.consider(feasible)

    def go_on(self, budget: Budget) -> None:
        """Improve the spins and the bound, until they meet or time is up."""
        if self._is_open(budget):
            self.local.offer(self.best, budget)
            self.local.improve(12, self.bound, budget.share(0.3))
        if len(self.problem.couplings) <= _MOST_TERMS_FOR_BUCKETS:
            self._bound_by_mini_buckets(budget.share(0.4))
        if self._is_open(budget) and len(self.problem.couplings) <= _MOST_TERMS_FOR_PROGRAM:
            self._branch(budget.share(0.8))
        self.local.improve(math.inf, self.bound, budget)

    def eliminate(self, budget: Budget) -> None:
        """Solve outright, if the tables fit in memory and in the time."""
        couplings, share = self.problem.couplings, 0.7
        while self._is_open(budget):
            plan = exact_plan(couplings, self.clauses, MAX_WIDTH, budget.share(0.5))
            affordable = min(_MOST_WORK, share * budget.remaining * _ENTRIES_A_SECOND)
            if plan is None or plan.work > affordable:
                return
            spins = eliminate(couplings, self.clauses, plan.order, budget.share(0.9))
            if spins is None:
                return
            self._raise_bound(couplings.cost(spins))
            if not self._learn(spins, budget):
                return
            # More rounds may follow, so each must be cheap.
            share = 0.03

    def _bound_by_mini_buckets(self, budget: Budget) -> None:
        couplings = self.problem.couplings
        for width in (4, 10, 14, 17, 20):
            if not self._is_open(budget):
                return
            if plan := partial_plan(couplings, self.clauses, width, budget, random.Random(0)):
                order = plan.order + plan.set_aside[::-1]
                self._raise_bound(mini_bucket_bound(couplings, self.clauses, order, width, budget))

    def _branch(self, budget: Budget) -> None:
        from .program import SpinProgram

        program, fresh = SpinProgram(self.problem.couplings), self.clauses
        while self._is_open(budget):
            program.require(fresh)
            spins, bound = program.solve(self.local.best, budget)
            self._raise_bound(bound)
            if spins is None or not (fresh := self._learn(spins, budget)):
                return

    def _learn(self, spins: BoolArray, budget: Budget) -> list[Clause]:
        """Use a relaxation's answer. Returns the clauses that it breaks."""
        if broken := self.problem.broken(spins):
            self.clauses = [*self.clauses, *broken]
            self.local.offer(spins, budget)
        else:
            self.consider(spins)
        return broken

    def _is_open(self, budget: Budget) -> bool:
        return not self.is_proven and not budget.spent

    def _raise_bound(self, bound: int) -> None:
        self.bound = max(self.bound, self.problem.rounded_up(bound))
