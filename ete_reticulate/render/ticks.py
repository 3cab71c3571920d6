"""The round numbers or calendar dates that label a time axis."""

import math
from datetime import date, datetime
from decimal import Decimal
from itertools import product

import numpy as np

from ..model.arrays import floats
from ..model.calendar import decimal_year, has_date, to_date
from ..model.geometry.trees import TimeScale
from .frame import Frame
from .text import text_width

Tick = tuple[float, str]
"""A time and its label."""

AXIS_SIZE = 8.0
# In font sizes: the least and the most distance between ticks, and the gap between their labels.
_CLOSEST, _FARTHEST, _LABEL_GAP = 5.0, 14.0, 1.5
AT_THE_END = 4.0  # Points.
_END_PRECISION, _MOST_HALVINGS = 5e-4, 13
_LONGEST_STEP, _FINE_STEP = 0.25, 1 / 20  # Of all the time that the axis covers.
_STEP_GROWTH, _MOST_TRIED = 1.25, 4
_MOST_PLAIN_DIGITS = 6  # With more zeros or decimals, a label has an exponent.
# Spelled out, as strftime's depend on the locale.
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def ticks(
    frame: Frame, scale: TimeScale, size: float = AXIS_SIZE, earliest: float = -math.inf
) -> list[Tick]:
    """As many round times as have room for their labels. None is before `earliest`."""
    ruler = _Ruler(frame, scale, size, max(frame.start, earliest))
    times = ruler.uneven() if frame.is_stretched else ruler.even()
    return list(zip(times, ruler.labels(times), strict=True))


class _Ruler:
    def __init__(self, frame: Frame, scale: TimeScale, size: float, start: float) -> None:
        self._frame, self._size, self._start = frame, size, start
        self._span = frame.end - frame.start
        self._is_dated = scale == "calendar" and has_date(frame.start) and has_date(frame.end)
        self._is_even = not frame.is_stretched
        self._round_times = _round_dates if self._is_dated else round_values

    def labels(self, times: list[float]) -> list[str]:
        if self._is_dated:
            return _date_labels(times)
        return _number_labels(times, odd_ends=not self._is_even)

    def even(self) -> list[float]:
        step = self._span * min(_CLOSEST * self._size / self._frame.length, _LONGEST_STEP)
        while not self._have_room(times := self._round_times(self._start, self._frame.end, step)):
            step *= _STEP_GROWTH
        return times

    def uneven(self) -> list[float]:
        """Nobody can extend an uneven scale by eye, so both ends get a tick.

        Then the widest gap gets the roundest time that has room in it, again and again.
        """
        times = [self._near_end(self._start, 1), self._near_end(self._frame.end, -1)]
        if times[0] >= times[1] or not self._have_room(times, 0.0):
            return self.even()
        gaps = [(times[0], times[1])]
        while gaps:
            gaps.remove(gap := max(gaps, key=lambda gap: np.ptp(self._frame.along(floats(gap)))))
            found = (self._between(times, gap, step) for step in self._steps())
            if (time := next((time for time in found if time is not None), None)) is not None:
                times = sorted([*times, time])
                gaps += [(gap[0], time), (time, gap[1])]
        return times

    def _steps(self) -> list[float]:
        return [self._span / 2**halvings for halvings in range(_MOST_HALVINGS)]

    def _near_end(self, end: float, inward: int) -> float:
        """The roundest time that lies at an end, to the eye."""
        assert self._frame.stretch is not None
        place = self._frame.along(floats([end])) + inward * AT_THE_END
        near = float(np.interp(place, *self._frame.stretch[::-1])[0])
        # Where the end itself is stretched, it is round enough to three or four digits.
        slack = self._span * _END_PRECISION
        low, high = min(end, near) - slack, max(end, near) + slack
        found = next(filter(None, (self._round_times(low, high, s) for s in self._steps())), [end])
        return min(found, key=lambda time: abs(time - end))

    def _between(self, times: list[float], gap: tuple[float, float], step: float) -> float | None:
        """The time of that roundness that has room, and is nearest to the middle of the gap."""
        places = self._frame.along(floats(gap))
        is_fine = step < _FINE_STEP * self._span
        if is_fine and places[1] - places[0] < _FARTHEST * self._size:
            return None
        inner = [time for time in self._round_times(*gap, step) if gap[0] < time < gap[1]]
        offsets = np.abs(self._frame.along(floats(inner)) - places.mean())
        nearest = [inner[index] for index in np.argsort(offsets, kind="stable")[:_MOST_TRIED]]
        return next((time for time in nearest if self._have_room(sorted([*times, time]))), None)

    def _have_room(self, times: list[float], gap: float = _LABEL_GAP) -> bool:
        size, room = self._size, np.diff(self._frame.along(floats(times)))
        is_upright = self._frame.is_upright
        sizes = floats([size if is_upright else text_width(t, size) for t in self.labels(times)])
        return bool((room > (sizes[1:] + sizes[:-1]) / 2 + gap * size).all())


def round_values(low: float, high: float, least_step: float) -> list[float]:
    """The multiples in a range of a step that is 1, 2 or 5 times a power of ten."""
    if not 1e-300 < least_step < 1e300:
        return []
    power = 10.0 ** math.floor(math.log10(least_step))
    step = next(power * k for k in (1, 2, 5, 10) if power * k >= least_step * (1 - 1e-9))
    first, last = math.ceil(low / step - 1e-6), math.floor(high / step + 1e-6)
    return [index * step for index in range(first, last + 1)]


def _number_labels(values: list[float], *, odd_ends: bool) -> list[str]:
    """All have the fewest decimals that show each value. Odd ends do not lengthen the others."""
    comma = "," * (max(map(abs, values), default=0.0) >= 10_000)
    exact = [Decimal(f"{value:.12g}").normalize() for value in values]
    own = [-int(value.as_tuple().exponent) if value else -math.inf for value in exact]
    shared = max([0, *(own[1:-1] if odd_ends else own)])
    is_plain = not any(values) or abs(max(own)) <= _MOST_PLAIN_DIGITS
    forms = [f"z{comma}.{max(shared, n)}f" if is_plain else ".12g" for n in own]
    return [format(v, form).replace("-", "−") for v, form in zip(values, forms, strict=True)]


def _round_dates(start: float, end: float, least_step: float) -> list[float]:
    if least_step >= 0.5:
        return round_values(start, end, max(least_step, 1.0))
    first, last, least_days = to_date(start), to_date(end), least_step * 365.25
    if least_days > 14:
        gap = next(count for count in (1, 2, 3, 6) if count / 12 >= least_step)
        months = product(range(first.year, last.year + 1), range(1, 13, gap))
        times = [decimal_year(datetime(year, month, 1)) for year, month in months]
    else:
        gap = next(count for count in (1, 2, 7, 14) if count >= least_days)
        # Day 1 was a Monday, so weeks start on Mondays. A day's tick is at noon, as its cases are.
        days = range(first.toordinal(), last.toordinal() + 1)
        times = [decimal_year(date.fromordinal(day)) for day in days if (day - 1) % gap == 0]
    return [time for time in times if start - 1e-9 <= time <= end + 1e-9]


def _date_labels(times: list[float]) -> list[str]:
    """All are years, all are months, or all are days, which state their year where it changes."""
    if all(time == round(time) for time in times):
        return [f"{time:.0f}" for time in times]
    days = [to_date(time) for time in times]
    if all(day.day == 1 for day in days):
        return [f"{_MONTHS[day.month - 1]} {day.year}" for day in days]
    return [
        f"{day.day} {_MONTHS[day.month - 1]}" + f" {day.year}" * (day.year != year_before)
        for day, year_before in zip(days, [None, *(day.year for day in days)], strict=False)
    ]
