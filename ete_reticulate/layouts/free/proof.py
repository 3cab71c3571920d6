"""Lower bounds, and arrangements that meet them."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property

import numpy as np

from ...model.arrays import IntArray
from ...solvers.budget import Budget, Effort
from ...solvers.sat import Clauses, Minimum, Unfinished
from .arrangement import Arrangement
from .formula import Formula
from .overlaps import Overlaps
from .puzzle import Puzzle

MOST_CLAUSES = 2_000_000
_MOST_TABLE_CELLS = 2_000_000
_MOST_CLAUSES_FOR_A_GROUP = 100_000
_EDGES_IN_A_GROUP = {"fixed": 40, "cladogram": 8, "free": 12}
_SECONDS_FOR_A_GROUP, _SECONDS_FOR_A_CLAUSE = 0.5, 2e-6
_WORK_A_SECOND = 6_000_000  # In propagations, like the next two.
_WORK_FOR_A_WISH, _WORK_FOR_ALL_WISHES = 100_000, 8_000_000


class Proof:
    """The exact search of one puzzle. Its formula is built when it is first needed."""

    def __init__(self, puzzle: Puzzle) -> None:
        self._overlaps = Overlaps(puzzle)
        self._state: tuple[Clauses, Formula, Minimum] | None = None
        self._is_broken_off = False
        self.best: Arrangement | None = None

    @cached_property
    def size(self) -> float:
        """About how many clauses it takes."""
        puzzle = self._overlaps.puzzle
        cells = len(puzzle.stem_of_end) * len(puzzle.top)
        return self._overlaps.clause_estimate if cells <= _MOST_TABLE_CELLS else math.inf

    @property
    def bound(self) -> int:
        return self._state[2].bound if self._state else 0

    @property
    def is_complete(self) -> bool:
        return self._state is not None and self._state[2].is_proven

    @property
    def seconds_to_build(self) -> float:
        return 0.0 if self._state else self.size * _SECONDS_FOR_A_CLAUSE

    def advance(self, effort: Effort, budget: Budget, enough: float = math.inf) -> None:
        """Go on until the effort or the time is spent, or the bound is `enough`."""
        is_affordable = self.size <= MOST_CLAUSES and self.seconds_to_build < effort.left
        if not is_affordable or self._is_broken_off or budget.spent:
            return
        effort.spend(self.seconds_to_build)
        try:
            self._state = self._state or self._built(budget)
        except Unfinished:
            self._is_broken_off = True
            return
        clauses, formula, minimum = self._state
        clauses.budget, began, known = budget, clauses.work, minimum.values
        stop = began + effort.left * _WORK_A_SECOND
        with suppress(Unfinished):
            while not minimum.is_proven and clauses.work < stop and minimum.bound < enough:
                minimum.advance(stop - clauses.work, enough)
        effort.spend((clauses.work - began) / _WORK_A_SECOND)
        # Which answer the deadline falls after is chance, so it is passed over.
        if minimum.is_proven or (minimum.values is not known and not budget.spent):
            found = formula.arrangement(minimum.values)
            if self.best is None or found.crossings <= self.best.crossings:
                self.best = found

    def _built(self, budget: Budget) -> tuple[Clauses, Formula, Minimum]:
        clauses = Clauses(budget)
        formula = Formula(self._overlaps, clauses)
        return clauses, formula, Minimum(clauses, formula.penalties)

    def handsomest(self, edges_by_weight: IntArray, budget: Budget) -> Arrangement:
        """Of the proven minima: leaves in line, straight edges, short ones, the input's order."""
        assert self._state is not None
        clauses, formula, minimum = self._state
        clauses.budget = budget
        with suppress(Unfinished):
            wishes = [formula.aligned[formula.aligned != 0]]
            if formula.puzzle.timing != "fixed":
                wishes.append(formula.straight_edges()[edges_by_weight])
            wishes += [formula.short_edges(), formula.siblings.pairs[2]]
            minimum.prefer(np.concatenate(wishes).tolist(), _WORK_FOR_A_WISH, _WORK_FOR_ALL_WISHES)
        return formula.arrangement(minimum.values)


def bound_by_groups(whole: Puzzle, puzzle_of: Callable[[IntArray], Puzzle], budget: Budget) -> int:
    """The sum of the bounds for groups of edges, each drawn alone. No crossing counts twice."""
    # Edges that start at about one time are the likeliest to cross each other.
    edges = np.argsort(whole.moment[: whole.edge_count])
    size, bound = _EDGES_IN_A_GROUP[whole.timing], 0
    while len(edges) and size and not budget.spent:
        proof = Proof(puzzle_of(np.sort(edges[:size])))
        if proof.size > (_MOST_CLAUSES_FOR_A_GROUP if size > 1 else MOST_CLAUSES):
            size //= 2
            continue
        proof.advance(Effort(proof.seconds_to_build + _SECONDS_FOR_A_GROUP), budget)
        edges, bound = edges[size:], bound + proof.bound
    return bound
