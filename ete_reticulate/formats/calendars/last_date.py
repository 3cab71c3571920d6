"""The calendar that the user sets, with the date of the latest tip."""

from dataclasses import replace
from datetime import date

import numpy as np

from ...model.calendar import DAY, TimeUnit, days_before, decimal_year, has_date
from ...model.errors import InputError, counted, warn
from ...model.network import Network
from ...model.values import is_missing, to_number
from ..text.dates import parse_day, require_day_order
from .clock import depths
from .notes import date_text, noted

_OPTION = "last_date= (--last-date)"
_SHORTEST = 0.1  # Years. A lower tree is more likely in substitutions.


def last_year(value: object) -> float:
    """The user's last date as a decimal year."""
    if isinstance(value, date) and not is_missing(value):
        return decimal_year(value)
    if (number := to_number(value)) is not None and has_date(number):
        return number
    text = str(value).strip()
    require_day_order([text], _OPTION)
    if (day := parse_day(text)) and day.day:
        return day.span().middle
    raise InputError(
        f"{_OPTION} is {value!r}. Give a whole date such as 2021-06-30, or a decimal year such as "
        "2021.49."
    )


def by_last_date(network: Network, last: float) -> Network:
    """A tree whose latest tip has this date. Dates that it has are moved, or else lengths used."""
    is_dated = bool(np.isfinite(network.date).all())
    if is_dated and network.calendar:
        return _moved(network, last)
    time = network.date if is_dated else depths(network)
    if time is None or not np.ptp(time):
        raise InputError(
            network.located(
                f"{_OPTION} needs a tree with one root and a length for every branch. "
                "Leave it out, or give a tree that is scaled to time."
            )
        )
    unit: TimeUnit = network.time_unit or "years"
    before = time[network.is_leaf].max() - time
    dates = days_before(last, before) if unit == "days" else last - before
    note = (
        f"The calendar is from {_OPTION}, with the branch lengths as {unit}. That puts the root at "
        f"{date_text(dates[0])}."
    )
    if network.time_unit is None:
        note += " If they are days, give time_unit='days' (--time-unit days)."
        if before[0] < _SHORTEST:
            warn(
                network.located(
                    f"As years, the branch lengths span only {before[0] / DAY:.3g} days. If they "
                    f"are substitutions, {_OPTION} gives false dates: scale the tree to time "
                    "first. If they are years, say so with time_unit= (--time-unit)."
                )
            )
    return noted(replace(network, date=dates, calendar=True), note)


def dated_cases(network: Network) -> Network:
    """Cases whose times are plain numbers, on the calendar that the user's last date sets."""
    if (last := network.last_date) is None:
        return network
    if network.calendar:
        warn(network.located(f"The cases have dates of their own, so {_OPTION} is not used."))
        return network
    if np.isnan(network.date).any():
        raise InputError(
            network.located(
                f"{_OPTION} needs a time for the cases, such as the day of the outbreak. "
                "Name its column with date= (--date)."
            )
        )
    observed = network.date[~network.doubted("estimated_date")]
    before, unit = observed.max() - network.date, network.time_unit or "days"
    dates = days_before(last, before) if unit == "days" else last - before
    note = (
        f"The calendar is from {_OPTION}, with the cases' times as {unit}. That puts the first "
        f"case at {date_text(dates.min())}. time_unit= (--time-unit) sets the unit."
    )
    return noted(replace(network, date=dates, calendar=True), note)


def _moved(network: Network, last: float) -> Network:
    latest = float(network.date[network.is_leaf].max())
    if np.isclose(latest, last, rtol=0, atol=1e-9):
        return network
    if (days := round(abs(last - latest) / DAY)) > 1:
        warn(
            network.located(
                f"The tree's own dates put its latest tip at {date_text(latest)}. {_OPTION} "
                f"moves every date by {counted(days, 'day')}."
            )
        )
    dates = last - (latest - network.date)
    return noted(
        replace(network, date=dates),
        f"The calendar is from {_OPTION}. That puts the root at {date_text(dates[0])}.",
    )
