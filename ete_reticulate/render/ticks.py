"""The round numbers or calendar dates that label a time axis."""

import math
from collections.abc import Callable
from datetime import date, datetime
from decimal import Decimal
from itertools import pairwise, product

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
_CLOSEST, _FARTHEST, _LABEL_GAP = 5.0, 17.5, 1.5
_AT_THE_END = 4.0  # Points.
_END_PRECISION, _MOST_HALVINGS = 5e-4, 13
_FINER = (2, 5, 10, 20, 50, 100, 200)
# Spelled out, as strftime's depend on the locale.
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def ticks(frame: Frame, scale: TimeScale, size: float = AXIS_SIZE) -> list[Tick]:
    """As many round times as have room for their labels."""
    dated = scale == "calendar" and has_date(frame.start) and has_date(frame.end)
    round_times, labels = (_round_dates, _date_labels) if dated else (round_values, _number_labels)

    def have_room(times: list[float], gap: float = _LABEL_GAP) -> bool:
        room = np.diff(frame.along(floats(times)))
        sizes = floats([size if frame.is_upright else text_width(t, size) for t in labels(times)])
        return bool((room > (sizes[1:] + sizes[:-1]) / 2 + gap * size).all())

    step = (frame.end - frame.start) * min(_CLOSEST * size / frame.length, 0.25)
    # Finer ticks will lengthen every label of a stretched axis.
    wide_gap = _LABEL_GAP + (frame.is_stretched and not frame.is_upright)
    while not have_room(times := round_times(frame.start, frame.end, step), wide_gap):
        step *= 1.25
    if frame.is_stretched:
        for finer in _FINER:
            spans = [(frame.start, frame.end)] if finer <= 5 else _bare_spans(times, frame, size)
            for time in (t for span in spans for t in round_times(*span, step / finer)):
                more = sorted([*times, time])
                if have_room(more, wide_gap if finer == 2 else _LABEL_GAP):
                    times = more
        times = _to_both_ends(times, frame, round_times, have_room)
    return list(zip(times, labels(times), strict=True))


def _bare_spans(times: list[float], frame: Frame, size: float) -> list[tuple[float, float]]:
    """The parts of the axis that are stretched too far for the ticks at `times` to be read."""
    bounds = [frame.start, *times, frame.end]
    is_bare = np.diff(frame.along(floats(bounds))) > _FARTHEST * size
    return [span for span, bare in zip(pairwise(bounds), is_bare, strict=True) if bare]


def _to_both_ends(
    times: list[float],
    frame: Frame,
    round_times: Callable[[float, float, float], list[float]],
    have_room: Callable[[list[float], float], bool],
) -> list[float]:
    """Nobody can extend an uneven scale by eye, so each end gets the roundest time near it."""
    assert frame.stretch is not None
    near = np.interp([_AT_THE_END, frame.length - _AT_THE_END], *frame.stretch[::-1]).tolist()
    span, ends = frame.end - frame.start, []
    for low, high, end in ((frame.start, near[0], frame.start), (near[1], frame.end, frame.end)):
        # Where the end itself is stretched, it is round enough to three or four digits.
        slack = span * _END_PRECISION
        steps = (span / 2**halvings for halvings in range(_MOST_HALVINGS))
        found = next(
            filter(None, (round_times(low - slack, high + slack, s) for s in steps)), [end]
        )
        ends.append(min(found, key=lambda time: abs(time - end)))
    kept = [ends[0]]
    # The two ends decide how long the labels are, so the ticks between them are chosen again.
    for time in times:
        if kept[-1] < time < ends[1] and have_room([*kept, time, ends[1]], _LABEL_GAP / 2):
            kept.append(time)
    return [*kept, ends[1]] if have_room(ends, 0.0) else times


def round_values(low: float, high: float, least_step: float) -> list[float]:
    """The multiples in a range of a step that is 1, 2 or 5 times a power of ten."""
    if not 1e-300 < least_step < 1e300:
        return []
    power = 10.0 ** math.floor(math.log10(least_step))
    step = next(power * k for k in (1, 2, 5, 10) if power * k >= least_step * (1 - 1e-9))
    first, last = math.ceil(low / step - 1e-6), math.floor(high / step + 1e-6)
    return [index * step for index in range(first, last + 1)]


def _number_labels(values: list[float]) -> list[str]:
    """All have the same decimals: the fewest that show each value."""
    largest = max(map(abs, values), default=0.0)
    exact = [Decimal(f"{value:.12g}").normalize() for value in values]
    decimals = max((-int(value.as_tuple().exponent) for value in exact if value), default=0)
    form = f"z{',' * (largest >= 10_000)}.{max(decimals, 0)}f" if -7 < decimals < 7 else ".12g"
    return [format(value, form).replace("-", "−") for value in values]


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
