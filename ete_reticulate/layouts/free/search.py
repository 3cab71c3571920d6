"""Share the time between annealing, which finds drawings, and the proof, which raises the bound.

They take turns in rounds that are measured in effort and not by the clock. So the same input gives
the same drawing, with a proof or without, unless the computer is too slow to keep to the plan.
"""

import math
from collections.abc import Callable

from ...solvers.budget import Budget, Effort
from .annealing import annealed
from .arrangement import Arrangement
from .proof import MOST_CLAUSES, Proof

_SWEEPS_AT_A_GLANCE, _FIRST_SWEEPS, _GROWTH, _MOST_SWEEPS = 8, 2, 4, 2048
_SECONDS_AT_A_GLANCE = 2.5
# Within these sizes a proof is likely, and gets most of the time.
_PROVABLE_CLAUSES, _PROVABLE_EDGES_WITH_FREE_TIMES = 300_000, 16
_SHARE_IF_PROVABLE, _SHARE_IF_NOT = 0.75, 0.1


class FreeSearch:
    def __init__(self, start: Arrangement) -> None:
        self._annealed, self.proof, self._other_bound = start, Proof(start.puzzle), 0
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

    def glance(self, effort: Effort, budget: Budget) -> None:
        """A first round, which settles most networks."""
        if self.is_provable:
            seconds = min(_SECONDS_AT_A_GLANCE, effort.left * _SHARE_IF_PROVABLE)
            self.proof.advance(Effort(seconds, effort), budget.share(_SHARE_IF_PROVABLE))
        if not self.is_proven:
            self._anneal(_SWEEPS_AT_A_GLANCE, effort, budget)

    def go_on(self, effort: Effort, budget: Budget, enough: float = math.inf) -> None:
        """Until there is a proof, the bound is `enough`, or the effort is spent."""
        share = _SHARE_IF_PROVABLE if self.is_provable else _SHARE_IF_NOT
        sweeps, last_round = _FIRST_SWEEPS, 0.0

        def is_open() -> bool:
            return not self.is_proven and self.bound < enough and not budget.spent

        if is_open() and enough < math.inf:
            # To rule out one number takes few cores.
            seconds = min(_SECONDS_AT_A_GLANCE, effort.left / 2)
            self.proof.advance(Effort(seconds, effort), budget, enough)
        # The last run is the longest and the best, so the rounds leave it most of the effort.
        while is_open() and 3 * _GROWTH * last_round < effort.left:
            turn = effort.share(1)
            self._anneal(min(sweeps, _MOST_SWEEPS), turn, budget)
            seconds = turn.used * share / (1 - share) * max(1, sweeps / _MOST_SWEEPS)
            self.proof.advance(Effort(seconds, turn), budget, min(enough, self.best.crossings))
            if sweeps >= _MOST_SWEEPS and self.proof.size > MOST_CLAUSES:
                break
            last_round, sweeps = turn.used, sweeps * _GROWTH
        if is_open() and effort.left < math.inf:
            self._anneal(None, effort.share(1 - share) if self.is_provable else effort, budget)

    def raise_bound(self, budget: Budget, bound_in_parts: Callable[[Budget], int]) -> None:
        """With the time that is left. Only a proof can change the drawing now."""
        if not self.is_provable:
            self._other_bound = bound_in_parts(budget.share(0.6))
        if not self.is_proven and self.proof.seconds_to_build < budget.remaining / 2:
            self.proof.advance(Effort(math.inf), budget, self.best.crossings)

    def finish_proof(self, budget: Budget) -> None:
        """Where annealing met the bound first, the solver is still a step from its own answer."""
        if self.is_proven and self.is_provable:
            self.proof.advance(Effort(_SECONDS_AT_A_GLANCE), budget)

    def _anneal(self, sweeps: int | None, effort: Effort, budget: Budget) -> None:
        self._annealed = annealed(self._annealed, sweeps, effort, budget, self.bound)
