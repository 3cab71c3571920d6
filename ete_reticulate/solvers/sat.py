"""Make as few as possible of some literals true, under clauses. The one place that calls PySAT.

The method is OLL (Morgado, Dodaro and Marques-Silva 2014). It asks for all penalties to be false.
Each refusal names a *core*, of which one must be true: the lower bound rises by one, and from then
on the core is asked to hold at most one more. PySAT's RC2 does the same, but takes an interrupted
call for a refusal, which would make the bound untrue.

Work is counted in propagations and not in seconds, so an answer does not depend on the machine.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..model.arrays import BoolArray, IntArray
from .budget import Budget

TRUE, FALSE = 1, -1
"""Literals whose values are known. Variable v is the literal v, and its negation is -v."""

_CLAUSES_AT_ONCE = 20_000
_WORK_AT_ONCE = 300_000
_WORK_TO_SHRINK = 100_000
_LARGEST_SHRUNK_CORE = 60


class Unfinished(Exception):
    """The time or the allowed work ran out."""


class Clauses:
    """A formula that grows, in a solver that keeps what it has learnt."""

    def __init__(self, budget: Budget) -> None:
        from pysat.solvers import Minisat22

        self.budget = budget
        # Glucose is as quick, but looks at its budget only when it restarts, seconds apart.
        self.solver = Minisat22()
        self.solver.add_clause([TRUE])
        self.variable_count = 1

    def fresh(self, wanted: BoolArray) -> IntArray:
        """A new variable at each wanted place, and 0 elsewhere."""
        literals = np.zeros(wanted.shape, dtype=np.int64)
        count = int(wanted.sum())
        literals[wanted] = self.variable_count + 1 + np.arange(count)
        self.variable_count += count
        return literals

    def add(self, *columns: IntArray | int) -> None:
        """A clause for each row of the columns, except where a row holds a 0."""
        rows = np.stack([column.ravel() for column in np.broadcast_arrays(*columns)], axis=1)
        rows = rows[((rows != 0) & (rows != TRUE)).all(axis=1)]
        add_clause = self.solver.add_clause
        for start in range(0, len(rows), _CLAUSES_AT_ONCE):
            if self.budget.spent:
                raise Unfinished
            for row in rows[start : start + _CLAUSES_AT_ONCE].tolist():
                add_clause(row)

    @property
    def work(self) -> int:
        return int(self.solver.accum_stats()["propagations"])

    def allows(self, assumed: Sequence[int], work: float = math.inf) -> bool | None:
        """Whether all the literals can be true. None if it takes more than `work` to tell."""
        stop = self.work + work
        while (left := stop - self.work) > 0:
            if self.budget.spent:
                raise Unfinished
            # Short calls let the deadline and Ctrl-C through. PySAT must leave signals alone.
            # Each call starts afresh, so it must be long enough to set every variable.
            self.solver.prop_budget(int(max(min(left, _WORK_AT_ONCE), 3 * self.variable_count)))
            answer: bool | None = self.solver.solve_limited(assumed, expect_interrupt=True)
            if answer is not None:
                return answer
        return None

    def values(self) -> BoolArray:
        """The last answer, indexed by literal. Negative ones count from the end."""
        value = np.zeros(self.variable_count + 1, dtype=bool)
        model = np.array(self.solver.get_model())
        value[model[model > 0]] = True
        return np.concatenate([value, ~value[:0:-1]])

    def core(self) -> list[int]:
        """Of the literals that were last refused, some that cannot all be true."""
        return list(self.solver.get_core() or ())


class Minimum:
    """A search for the fewest true penalties, which can be paused."""

    def __init__(self, clauses: Clauses, penalties: IntArray) -> None:
        self._clauses = clauses
        self._asked = dict.fromkeys((-penalties).tolist())
        self._counters: dict[int, tuple[Any, int]] = {}
        """For a literal that says "at most n of a core": the core's counter, and n."""
        self._waiting: list[list[int]] = []
        self.bound = 0
        self.values = np.zeros(0, dtype=bool)
        """The latest answer that meets the clauses."""
        self.is_proven = False

    def advance(self, work: float, enough: float = math.inf) -> None:
        """Go on until there is a new answer, that much work is done, or the bound is `enough`."""
        clauses, stop = self._clauses, self._clauses.work + work
        while self.bound < enough:
            answer = clauses.allows(list(self._asked), stop - clauses.work)
            if answer is None:
                return
            if answer:
                self.values, self.is_proven = clauses.values(), not self._waiting
                # Cores are counted only now, as small ones that share nothing are found quickest.
                while self._waiting:
                    self._relax(self._waiting.pop())
                return
            if not (core := self._shrunk(clauses.core())):
                raise ValueError("The clauses contradict each other.")
            self.bound += 1
            for literal in core:
                del self._asked[literal]
            self._waiting.append(core)

    def prefer(self, wishes: Sequence[int], work_for_each: float, work: float) -> None:
        """Among the proven minima, grant each wish in turn that takes little work to grant."""
        clauses, stop = self._clauses, self._clauses.work + work
        # As clauses, these need not be assumed again in each call. No search can follow.
        for literal in self._asked:
            clauses.solver.add_clause([literal])
        known = len(self.values) // 2
        for wish in wishes:
            is_granted = abs(wish) <= known and self.values[wish]
            if not is_granted and clauses.allows([wish], min(work_for_each, stop - clauses.work)):
                self.values, known, is_granted = clauses.values(), clauses.variable_count, True
            if is_granted:
                clauses.solver.add_clause([wish])

    def _shrunk(self, core: list[int]) -> list[int]:
        """A part of the core that is a core too. Small ones make the proof much shorter."""
        needed: list[int] = []
        while core and 1 < len(needed) + len(core) <= _LARGEST_SHRUNK_CORE:
            literal = core.pop()
            if self._clauses.allows([*needed, *core], _WORK_TO_SHRINK) is False:
                smaller = set(self._clauses.core())
                core = [each for each in core if each in smaller]
            else:
                needed.append(literal)
        return needed + core

    def _relax(self, core: list[int]) -> None:
        from pysat.card import ITotalizer

        for literal in core:
            if literal in self._counters:
                counter, most = self._counters.pop(literal)
                if most + 1 < len(counter.lits):
                    counter.increase(ubound=most + 1, top_id=self._clauses.variable_count)
                    self._ask(counter, most + 1, counter.nof_new)
        if len(core) > 1:
            broken = [-literal for literal in core]
            counter = ITotalizer(broken, ubound=1, top_id=self._clauses.variable_count)
            self._ask(counter, 1, len(counter.cnf.clauses))

    def _ask(self, counter: Any, most: int, new_clauses: int) -> None:
        clauses = self._clauses
        clauses.variable_count = max(clauses.variable_count, counter.top_id)
        for clause in counter.cnf.clauses[len(counter.cnf.clauses) - new_clauses :]:
            clauses.solver.add_clause(clause)
        literal = -counter.rhs[most]
        self._asked[literal] = None
        self._counters[literal] = counter, most
