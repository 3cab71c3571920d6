"""Whether given dates fit a tree's branch lengths.

Each dated node votes for a date of the root: its own, less its distance from the root. A date is
an interval, and so is a vote. With lengths in years:

    tip   date        distance   vote
    A     2012.0      2.0        2010.0
    B     2013-XX-XX  3.5        2009.5 to 2010.5
    C     2015.0      1.0        2014.0

A and B agree on 2010.0, and C is a misfit.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...model.arrays import BoolArray, FloatArray, IntArray, floats, ints, median
from ...model.calendar import DAY, TIME_UNITS, YEARS_IN, TimeUnit, has_date
from ...model.network import Network
from ..text.dates import Spans

_SLACK = 1.5 * DAY  # Programs disagree on whether a date is its morning, noon or night.
_ROUNDED_SLACK = 0.0051  # TreeTime writes date=2016.45.
_FINEST_DIGITS = 3  # Lengths are rounded too, so plain numbers need agree no better than this.
_AGREEING = 0.9
_CHANCE = 1e-3
_FEWEST = 3


@dataclass(frozen=True, eq=False)
class ClockFit:
    """The date of the root on which most of the dated nodes agree."""

    date: FloatArray
    """Every node's date, by the branch lengths."""
    unit: TimeUnit | None
    """None where the dates are plain numbers in the unit of the lengths."""
    dated: int
    misfits: IntArray
    is_clear: bool
    """The agreement is good enough to date the tree without asking."""


def depths(network: Network) -> FloatArray | None:
    """Each node's distance from the root, if there is one root and every branch has a length."""
    if len(network.tree.roots) > 1 or np.isnan(network.length[1:]).any():
        return None
    return network.root_distance


def bounds(spans: Spans) -> FloatArray:
    """The starts and the ends of the dates that are there."""
    return floats([span for span in spans if span]).reshape(-1, 2).T


def best_fit(network: Network, spans: Spans, *, calendar: bool = True) -> ClockFit | None:
    """The first clear fit, or else the closest. None unless most of the dates agree."""
    fits = []
    for fit in _fits(network, spans, calendar):
        if fit.is_clear:
            return fit
        fits.append(fit)
    return min(fits, key=lambda fit: len(fit.misfits), default=None)


def _fits(network: Network, spans: Spans, calendar: bool) -> Iterator[ClockFit]:
    nodes = ints([node for node, span in enumerate(spans) if span])
    # With a unit or a column of plain numbers, the user has said that the lengths are times.
    # That leaves the root's date open unless some date names a day.
    has_day = any(span.is_exact for span in spans if span)
    is_asserted = has_day and (network.time_unit is not None or not calendar)
    fewest = 1 if is_asserted else max(_FEWEST, network.is_leaf.sum() / 2)
    if len(nodes) < fewest or (depth := depths(network)) is None:
        return
    # Equal lengths are a program's default, and would fit any ladder of numbered samples.
    if not depth.any() or not (is_asserted or np.ptp(network.length[1:])):
        return
    first, last = bounds(spans)
    slack = _calendar_slack(first, last) if calendar else _rounding(first)
    are_years = (last - first > 0.99).all()
    units = ([network.time_unit] if network.time_unit else TIME_UNITS) if calendar else [None]
    for end in (first, last) if are_years else (last,):  # BEAST takes the year 1982 as 1982.0.
        for unit in units:
            elapsed = depth * (YEARS_IN[unit] if unit else 1)
            low, high = first - elapsed[nodes], end - elapsed[nodes]
            agree = _overlapping(low - slack, high + slack)
            if 2 * agree.sum() <= len(agree):
                continue
            # A tree in substitutions has all its tips at about one height. The lengths must
            # leave far fewer misfits than that would.
            level = _overlapping(first - 2 * slack, end + 2 * slack)
            beats_level = 3 * (~agree).sum() < (~level).sum()
            if not (beats_level or (is_asserted and network.time_unit)):
                continue
            date = _root(low[agree], high[agree]) + elapsed
            if calendar and not (has_date(date.min()) and has_date(date.max())):
                continue
            is_clear = is_asserted or (
                agree.mean() >= _AGREEING and not _is_luck(first[agree], end[agree], slack)
            )
            yield ClockFit(date, unit, len(nodes), nodes[~agree], bool(is_clear))


def _calendar_slack(first: FloatArray, last: FloatArray) -> float:
    return _ROUNDED_SLACK if (first == last).all() and _has_digits(first, 2) else _SLACK


def _rounding(numbers: FloatArray) -> float:
    """Half a unit of the last digit that any of the numbers has."""
    digits = next((d for d in range(_FINEST_DIGITS) if _has_digits(numbers, d)), _FINEST_DIGITS)
    return 0.5 / 10.0**digits


def _has_digits(numbers: FloatArray, digits: int) -> bool:
    return np.allclose(numbers, numbers.round(digits), rtol=0, atol=1e-9)


def _is_luck(first: FloatArray, last: FloatArray, slack: float) -> bool:
    """Whether dates that have nothing to do with the lengths could well agree like these."""
    # The narrowest date sets the root. Each other one falls into its window with the chance
    # window / spread.
    windows = np.sort(last - first + 2 * slack)[1:]
    spread = np.ptp(first + last) / 2
    return bool(spread <= windows[0] or np.minimum(windows / spread, 1).prod() > _CHANCE)


def _root(low: FloatArray, high: FloatArray) -> float:
    """The median of the votes that name a day, or else the middle of what all votes share."""
    if (precise := high - low < 2 * DAY).any():
        return median((low + high)[precise]) / 2
    return float(low.max() + high.min()) / 2


def _overlapping(low: FloatArray, high: FloatArray) -> BoolArray:
    """The largest set of the intervals that share a point."""
    # Some interval starts at the best point. At the i-th start, i others have started, and
    # those with an earlier end are over.
    starts, ends = np.sort(low), np.sort(high)
    still_open = np.arange(len(starts)) - np.searchsorted(ends, starts)
    point = starts[still_open.argmax()]
    holds: BoolArray = (low <= point) & (point <= high)
    return holds
