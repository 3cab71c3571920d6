"""Share the time between annealing, which finds drawings, and the proof, which raises the bound.

They take turns in rounds whose length is counted in work and not in seconds. So a search that ends
well before its deadline gives the same drawing on every machine.
"""

import math
from collections.abc import Callable

from ...solvers.budget import Budget
from .annealing import annealed
from .arrangement import Arrangement
from .proof import MOST_CLAUSES, Proof

_SWEEPS_AT_A_GLANCE, _FIRST_SWEEPS, _GROWTH, _MOST_SWEEPS = 8, 2, 4, 2048
_FIRST_WORK = 15_000_000
# What the solver does in the time that a sweep spends on one line, or that one clause takes to add.
_WORK_FOR_A_LINE, _WORK_FOR_A_CLAUSE = 400, 15
# Within these sizes a proof is likely, and gets most of the time.
_PROVABLE_CLAUSES, _PROVABLE_EDGES_WITH_FREE_TIMES = 300_000, 16
_SHARE_IF_PROVABLE, _SHARE_IF_NOT = 0.75, 0.15


class FreeSearch:
    def __init__(self, start: Arrangement) -> None:
        self._start, self._annealed, self.proof = start, start, Proof(start.puzzle)
        self._other_bound = 0
        puzzle = start.puzzle
        self.is_provable = self.proof.size <= _PROVABLE_CLAUSES and (
            puzzle.timing == "fixed" or puzzle.edge_count <= _PROVABLE_EDGES_WITH_FREE_TIMES
        )

    @property
    def best(self) -> Arrangement:
        found = self.proof.best
        return found if found and found.crossings <= self._annealed.crossings else self._annealed

    @property
    def bound(self) -> int:
        return max(self.proof.bound, self._other_bound)

    @property
    def is_proven(self) -> bool:
        return self.best.crossings == self.bound

    def glance(self, budget: Budget) -> None:
        """A first round, which settles most networks."""
        if self.is_provable:
            self.proof.advance(_FIRST_WORK, budget.share(_SHARE_IF_PROVABLE))
        if not self.is_proven:
            self._anneal(_SWEEPS_AT_A_GLANCE, budget)

    def go_on(
        self, budget: Budget, bound_in_parts: Callable[[Budget], int], enough: float = math.inf
    ) -> None:
        """Until there is a proof, the bound is `enough`, or the time is up."""
        share = _SHARE_IF_PROVABLE if self.is_provable else _SHARE_IF_NOT
        can_prove, sweeps, seconds = self.proof.size <= MOST_CLAUSES, _FIRST_SWEEPS, 0.0
        lines = len(self._start.place) + 2 * len(self._start.moment)

        def is_open() -> bool:
            return not self.is_proven and self.bound < enough and not budget.spent

        if is_open() and enough < math.inf:
            # To rule out one number takes few cores.
            self.proof.advance(_FIRST_WORK, budget.share(0.5), enough)
        # The last run is the longest and the best, so the rounds leave it most of the time.
        while is_open() and 3 * _GROWTH * seconds < budget.remaining:
            began = budget.elapsed
            self._anneal(min(sweeps, _MOST_SWEEPS), budget)
            work = sweeps * lines * _WORK_FOR_A_LINE * share / (1 - share)
            if self.is_provable or work > self.proof.size * _WORK_FOR_A_CLAUSE:
                self.proof.advance(work, budget, min(enough, self.best.crossings))
            if sweeps >= _MOST_SWEEPS and not can_prove and budget.remaining == math.inf:
                break
            seconds, sweeps = budget.elapsed - began, sweeps * _GROWTH
        if is_open() and not self.is_provable:
            self._other_bound = bound_in_parts(budget.share(share))
        if is_open() and budget.remaining < math.inf:
            self._anneal(None, budget.share(1 - share) if self.is_provable else budget)
        if is_open():
            self.proof.advance(math.inf, budget, min(enough, self.best.crossings))

    def finish_proof(self, budget: Budget) -> None:
        """Where annealing met the bound first, the solver is still a step from its own answer."""
        if self.is_proven and self.is_provable:
            self.proof.advance(_FIRST_WORK, budget)

    def _anneal(self, sweeps: int | None, budget: Budget) -> None:
        self._annealed = annealed(self._annealed, sweeps, budget, self.bound)
