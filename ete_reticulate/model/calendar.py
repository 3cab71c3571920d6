"""Decimal years, the form in which a Network keeps calendar dates."""

import math
from datetime import MAXYEAR, MINYEAR, date, datetime, timedelta
from typing import Literal, get_args

import numpy as np

from .arrays import FloatArray, floats

TimeUnit = Literal["years", "days"]
TIME_UNITS: tuple[TimeUnit, ...] = get_args(TimeUnit)
LastDate = str | float | date
"""A date as text, as a decimal year, or as an object."""

DAY = 1 / 365.25
"""In years."""

YEARS_IN: dict[TimeUnit, float] = {"years": 1.0, "days": DAY}

_ONE_DAY = timedelta(days=1)
_LONGEST = 1e9  # Days. Far beyond it, numpy's dates overflow.


def days_in(year: int) -> int:
    return date(year, 12, 31).timetuple().tm_yday


def decimal_year(when: date) -> float:
    """A datetime is taken exactly. A date means its noon, as in TreeTime and Nextstrain.

    >>> decimal_year(date(2021, 7, 2)), decimal_year(datetime(2021, 1, 1))
    (2021.5, 2021.0)
    """
    if isinstance(when, datetime):
        days = (when.replace(tzinfo=None) - datetime(when.year, 1, 1)) / _ONE_DAY
    else:
        days = when.timetuple().tm_yday - 0.5
    return when.year + days / days_in(when.year)


def has_date(year: float) -> bool:
    """Whether a decimal year lies in the calendar, so that `to_date` takes it."""
    return MINYEAR <= year < MAXYEAR + 1


def to_date(year: float) -> date:
    """The day in which a decimal year falls.

    >>> to_date(2021.5)
    datetime.date(2021, 7, 2)
    """
    whole = math.floor(year)
    # The margin keeps a midnight that rounding has made a little early in its own day.
    day = int((year - whole) * days_in(whole) + 1e-7)
    return date(whole, 1, 1) + min(day, days_in(whole) - 1) * _ONE_DAY


def days_before(year: float, days: FloatArray) -> FloatArray:
    """The decimal years that lie so many days before a given one, with leap days counted.

    >>> to_date(days_before(decimal_year(date(2020, 3, 1)), floats([1]))[0])
    datetime.date(2020, 2, 29)
    """
    if np.abs(days).max() > _LONGEST:
        return year - days * DAY
    # Count in days from 1970, as numpy does.
    whole = math.floor(year)
    moment = _new_year(floats([whole])) + (year - whole) * days_in(whole) - days
    years = 1970 + np.floor(moment).astype(np.int64).astype("M8[D]").astype("M8[Y]").astype(float)
    start, end = _new_year(years), _new_year(years + 1)
    return floats(years + (moment - start) / (end - start))


def _new_year(years: FloatArray) -> FloatArray:
    """The days from 1970 to the first of January of each year."""
    return floats((years - 1970).astype(np.int64).astype("M8[Y]").astype("M8[D]").astype(float))
