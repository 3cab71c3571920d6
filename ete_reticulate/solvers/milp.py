"""Minimize a linear cost over variables from 0 to 1. The one place that calls HiGHS."""

import math
import threading
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..model.arrays import FloatArray, floats
from .budget import Budget

_POLL_SECONDS = 0.02
_GRACE_SECONDS = 0.1
_FEASIBLE = 2  # HiGHS's kSolutionStatusFeasible.
_TOLERANCE, _RELATIVE_TOLERANCE = 1e-5, 1e-9  # How far rounding may have raised a bound.
_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "mip_rel_gap": 0.0,
    # These solve a smaller program, and cannot be interrupted for as long as that takes.
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


@dataclass(frozen=True)
class Solution:
    values: FloatArray | None
    """The best feasible point found, if any."""
    bound: float
    """No feasible point costs less. Minus infinity where nothing was proven."""
    optimal: bool

    def whole_bound(self, known: int) -> int:
        """The bound for a cost that is a whole number, or a known bound if that is higher."""
        if not math.isfinite(self.bound):
            return known
        return max(
            known, math.ceil(self.bound - _TOLERANCE - _RELATIVE_TOLERANCE * abs(self.bound))
        )


_NOTHING = Solution(None, -math.inf, optimal=False)


class Program:
    """Rows can be added between solves. `binary` is one flag for all variables, or one for each."""

    def __init__(self, cost: ArrayLike, *, binary: ArrayLike = True) -> None:
        import highspy

        weights = floats(cost)
        size = len(weights)
        self._binary = np.flatnonzero(np.broadcast_to(binary, size)).astype(np.int32)
        self._is_integer = False
        self._stop = threading.Event()
        self._highs = highspy.Highs()
        for option, value in _OPTIONS.items():
            self._highs.setOptionValue(option, value)
        self._highs.addVars(size, np.zeros(size), np.ones(size))
        self._highs.changeColsCost(size, np.arange(size, dtype=np.int32), weights)
        stop = self._stop

        def interrupt(event: Any) -> None:
            event.interrupt(stop.is_set())

        self._highs.cbSimplexInterrupt += interrupt
        self._highs.cbMipInterrupt += interrupt

    def add_rows(
        self,
        lengths: ArrayLike,
        variables: ArrayLike,
        coefficients: ArrayLike = 1.0,
        *,
        lower: ArrayLike = -math.inf,
        upper: ArrayLike = math.inf,
    ) -> None:
        """Require lower <= sum(coefficient * variable) <= upper in each row.

        Row i takes the next `lengths[i]` entries of `variables` and `coefficients`, and names no
        variable twice. A single number stands for all coefficients, or for all limits.
        """
        if self._stop.is_set():
            return
        counts = np.asarray(lengths, dtype=np.int32)
        entries = np.asarray(variables, dtype=np.int32).ravel()
        status = self._highs.addRows(
            len(counts),
            _repeated(lower, len(counts)),
            _repeated(upper, len(counts)),
            len(entries),
            (np.cumsum(counts) - counts).astype(np.int32),
            entries,
            _repeated(coefficients, len(entries)),
        )
        if status.name == "kError":
            raise ValueError("A row names a variable twice, or one that does not exist.")

    def solve(
        self, budget: Budget, *, start: ArrayLike | None = None, relaxed: bool = False
    ) -> Solution:
        """Search from a feasible `start`, if given. `relaxed` lets every variable be a fraction.

        A program that has had to be interrupted is finished: it finds nothing more.
        """
        if budget.spent or self._stop.is_set():
            return _NOTHING
        self._set_integer(not relaxed and len(self._binary) > 0)
        if start is not None and self._is_integer:
            values = floats(start)
            self._highs.setSolution(len(values), np.arange(len(values), dtype=np.int32), values)
        # The simplex method's clock runs on from earlier solves.
        elapsed = 0.0 if self._is_integer else self._highs.getRunTime()
        self._highs.setOptionValue("time_limit", elapsed + budget.remaining)
        return self._solution() if self._run(budget) else _NOTHING

    def _set_integer(self, integer: bool) -> None:
        if integer != self._is_integer:
            kinds = np.full(len(self._binary), integer, dtype=np.uint8)
            self._highs.changeColsIntegrality(len(kinds), self._binary, kinds)
            self._is_integer = integer

    def _run(self, budget: Budget) -> bool:
        """Whether HiGHS came back in time.

        It runs on a thread of its own, because it hears no Ctrl-C and can overrun its time limit.
        """
        done = threading.Event()

        def work() -> None:
            try:
                self._highs.run()
            finally:
                done.set()

        try:
            threading.Thread(target=work, name="HiGHS").start()
            while not done.wait(_POLL_SECONDS) and not budget.spent:
                pass
            return done.wait(_GRACE_SECONDS)
        finally:
            if not done.is_set():
                self._stop.set()

    def _solution(self) -> Solution:
        info, status = self._highs.getInfo(), self._highs.getModelStatus().name
        optimal = status == "kOptimal"
        feasible = info.primal_solution_status == _FEASIBLE
        values = floats(self._highs.getSolution().col_value) if feasible else None
        if self._is_integer and (optimal or status == "kTimeLimit"):
            return Solution(values, info.mip_dual_bound, optimal)
        return Solution(values, info.objective_function_value if optimal else -math.inf, optimal)


def _repeated(values: ArrayLike, size: int) -> FloatArray:
    return np.broadcast_to(floats(values).ravel(), size).copy()
