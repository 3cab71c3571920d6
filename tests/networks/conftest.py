import itertools
import warnings

import pytest

import ete_reticulate as er
from ete_reticulate.solvers import budget


@pytest.fixture(autouse=True)
def _odd_lengths_and_gammas_are_expected():
    with warnings.catch_warnings():
        warnings.filterwarnings(
            "ignore", ".*(back in time|not to scale|add up to)", er.InputWarning
        )
        yield


@pytest.fixture
def counted_clock(monkeypatch):
    """Each look at the clock takes a millisecond, so a search stops at the same step every time."""
    ticks = itertools.count()
    clock = type("Clock", (), {"monotonic": staticmethod(lambda: next(ticks) / 1000)})
    monkeypatch.setattr(budget, "time", clock)
    return clock
