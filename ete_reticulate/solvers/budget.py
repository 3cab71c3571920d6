"""The time that a search may take, and the work."""

import math
import time
from numbers import Real

from ..model.errors import InputError


class Budget:
    """A deadline that all stages of one search share. None stands for no limit."""

    def __init__(self, seconds: float | None) -> None:
        if seconds is not None and not (isinstance(seconds, Real) and seconds >= 0):
            raise InputError(f"The time limit is {seconds!r}. Give a number of seconds, 0 or more.")
        self.limit = math.inf if seconds is None else float(seconds)
        self._start = time.monotonic()
        self._deadline = self._start + self.limit

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._start

    @property
    def remaining(self) -> float:
        return max(0.0, self._deadline - time.monotonic())

    @property
    def spent(self) -> bool:
        return time.monotonic() >= self._deadline

    def share(self, fraction: float) -> "Budget":
        """A budget for one stage, which leaves time for the others."""
        return Budget(self.remaining * fraction)

    def less(self, seconds: float) -> "Budget":
        """A budget that ends earlier, to leave time for work that cannot be cut short."""
        return Budget(max(0.0, self.remaining - seconds))


class Effort:
    """Work, in the seconds that it is reckoned to take. Unlike the clock, it is alike in each run.

    A search that plans by it gives the same result each time, unless its deadline comes first.
    """

    def __init__(self, seconds: float, whole: "Effort | None" = None) -> None:
        self.allowed, self.used, self._whole = seconds, 0.0, whole

    @property
    def left(self) -> float:
        return max(0.0, self.allowed - self.used)

    def spend(self, seconds: float) -> None:
        self.used += seconds
        if self._whole is not None:
            self._whole.spend(seconds)

    def share(self, fraction: float) -> "Effort":
        """For one stage. What it spends is spent here too."""
        return Effort(self.left * fraction, self)
