"""Put a tree on the calendar, where its annotations, its tip names or the user allow it.

Dates at the tips alone say nothing about a tree of substitutions, and a sample's number can look
like a year. So they are used only if each tip's date matches its distance from the root.
"""

import shlex
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...model.arrays import median
from ...model.calendar import TIME_UNITS, LastDate, TimeUnit
from ...model.errors import InputError, listed, require_choice, warn
from ...model.network import Network
from ..text.dates import Spans
from .clock import ClockFit, best_fit, bounds, depths
from .last_date import by_last_date, dated_cases, last_year
from .name_dates import dates_in_names, sample_stride
from .notes import date_text, noted, without_calendar_notes

_NAMES = "the tip names"
_COARSE = 0.5  # Years. A date that spans more gives only its year.


def with_calendar(
    network: Network, *, last_date: LastDate | None = None, time_unit: TimeUnit | None = None
) -> Network:
    """The network dated anew, with what the user says of its latest tip and of its lengths."""
    if last_date is None and time_unit is None:
        return network
    network = with_user_settings(network, last_date, time_unit)
    if not network.inner_cases:
        return with_dates(network)
    # The times may be in a line list that is yet to come.
    has_times = not network.calendar and np.isfinite(network.date).all()
    return dated_cases(network) if has_times else network


def with_user_settings(
    network: Network, last_date: LastDate | None, time_unit: TimeUnit | None
) -> Network:
    """The network with the two options on record, for whatever dates it next."""
    if time_unit is not None and time_unit != network.time_unit:
        require_choice("time_unit", time_unit, TIME_UNITS)
        network = replace(_without_guess(network), time_unit=time_unit)
    return network if last_date is None else replace(network, last_date=last_year(last_date))


def with_dates(network: Network, column: str | None = None, source: str = "") -> Network:
    """The network with dates, and a note on where they are from. `source` names its metadata."""
    if column is not None:
        network = _by_named_column(network, column, source or network.source or "The tree")
    elif np.isnan(network.date).all():
        network = _by_guess(network, source)
    return network if network.last_date is None else by_last_date(network, network.last_date)


def _without_guess(network: Network) -> Network:
    """Forget the dates that this module gave. Those that the reader gave have no such note."""
    notes = without_calendar_notes(network.notes)
    if len(notes) == len(network.notes) or network.inner_cases:
        return network
    return replace(network, notes=notes, date=np.full(len(network), np.nan), calendar=False)


def _by_guess(network: Network, source: str) -> Network:
    near: list[tuple[ClockFit, str]] = []
    unused: list[str] = []
    for origin, spans, is_worth_a_note in _candidates(network, source):
        fit = best_fit(network, spans)
        if fit and fit.is_clear:
            return _by_fit(network, fit, origin)
        if dated := _by_every_node(network, spans, origin):
            return dated
        near += [(fit, origin)] if fit else []
        unused += [origin] if is_worth_a_note else []
    if near:
        return noted(network, _near_miss(network, *near[0]))
    if unused:
        return noted(network, _unused(network, unused[0]))
    return _with_offer_of_numbers(network, source) if source else network


def _with_offer_of_numbers(network: Network, source: str) -> Network:
    """Plain numbers, such as the day of an outbreak, date a tree only on request."""
    from .date_columns import date_titles, read_dates

    for title in date_titles(network.annotations[:: sample_stride(len(network))]):
        with suppress(InputError):
            dates = read_dates(network.annotations, title, source)
            if not dates.calendar and best_fit(network, dates.spans, calendar=False):
                return noted(
                    network,
                    f"The numbers in {title!r} fit the branch lengths. To use them as times, give "
                    f"date= (--date {shlex.quote(title)}).",
                )
    return network


def _candidates(network: Network, source: str) -> Iterator[tuple[str, Spans, bool]]:
    """Where dates stand, the dates, and whether a user would expect them to be used."""
    has_lengths = depths(network) is not None
    for title, spans in _annotated_dates(network, source or network.source or "The tree"):
        yield repr(title), spans, bool(source) or has_lengths
    for spans in dates_in_names(network):
        first, last = bounds(spans)
        # Many a strain's name ends in a year, whatever its tree is scaled to.
        is_precise = len(first) > 0 and median(last - first) < _COARSE
        yield _NAMES, spans, has_lengths and (is_precise or network.time_unit is not None)


def _annotated_dates(network: Network, source: str) -> Iterator[tuple[str, Spans]]:
    if not any(network.annotations):
        return
    from .date_columns import date_titles, read_dates  # Late, as a plain tree must open quickly.

    for title in date_titles(network.annotations[:: sample_stride(len(network))]):
        try:
            dates = read_dates(network.annotations, title, source)
        except InputError as error:
            warn(f"{error} Until then these dates are not used.")
        else:
            if dates.calendar:
                yield title, dates.spans


def _by_named_column(network: Network, column: str, source: str) -> Network:
    from .date_columns import named_title, read_dates, unit_in_title

    title = named_title(network.annotations, column, source)
    dates = read_dates(network.annotations, title, source)
    for node in dates.unreadable[:1]:
        raise InputError(
            f"{source}, column {title!r}: {network.describe(node)} has "
            f"{network.annotations[node][title]!r}, which is not a date. Write it as YYYY-MM-DD."
        )
    fit = best_fit(network, dates.spans, calendar=dates.calendar)
    unit = network.time_unit or (None if dates.calendar else unit_in_title(title))
    if all(dates.spans) and not (fit and fit.is_clear and dates.calendar):
        middles = bounds(dates.spans).mean(axis=0)
        dated = replace(network, date=middles, calendar=dates.calendar, time_unit=unit)
        return noted(dated, f"The dates are those of {title!r}. Branch lengths are not used.")
    if fit and fit.is_clear:
        return _by_fit(replace(network, time_unit=unit), fit, repr(title))
    problem = _near_miss(network, fit, repr(title)) if fit else _unused(network, repr(title))
    if network.last_date is None:
        warn(f"{source}: {problem}")
    return network


def _by_fit(network: Network, fit: ClockFit, origin: str) -> Network:
    if fit.unit is None:
        note = (
            f"The times are from {origin}, which fit the branch lengths. That puts the root at "
            f"{fit.date[0]:g}. For a calendar, give last_date= (--last-date)."
        )
    else:
        note = (
            f"The calendar is from the dates in {origin}, which fit the branch lengths as "
            f"{fit.unit}. That puts the root at {date_text(fit.date[0])}. To set it yourself, "
            "give last_date= (--last-date) and time_unit= (--time-unit)."
        )
    if len(fit.misfits):
        note += f" These are drawn by their lengths, not at their dates: {_misfits(network, fit)}."
    return noted(replace(network, date=fit.date, calendar=fit.unit is not None), note)


def _by_every_node(network: Network, spans: Spans, origin: str) -> Network | None:
    """Dates on every node need no branch lengths, if they are finer than years and run forward."""
    if not all(spans):
        return None
    first, last = bounds(spans)
    child = np.flatnonzero(network.tree.parent >= 0)
    backward = last[child] < first[network.tree.parent[child]]
    if median(last - first) > _COARSE or 2 * backward.sum() >= len(child) or not np.ptp(first):
        return None
    return noted(
        replace(network, date=(first + last) / 2, calendar=True),
        f"The calendar is from {origin}, which dates every node. Branch lengths are not used. "
        "To use them, give time='lengths' (--time lengths).",
    )


def _near_miss(network: Network, fit: ClockFit, origin: str) -> str:
    why = "and these do not: " + _misfits(network, fit) if len(fit.misfits) else "perhaps by chance"
    return (
        f"There is no calendar. Of the {fit.dated:,} dates in {origin}, "
        f"{fit.dated - len(fit.misfits):,} fit the branch lengths as {fit.unit}, {why}. To go by "
        f"them, give last_date= (--last-date {date_text(fit.date[network.is_leaf].max())}) and "
        f"time_unit= (--time-unit {fit.unit})."
    )


def _unused(network: Network, origin: str) -> str:
    return (
        f"The dates in {origin} are not used, as they do not fit the branch lengths as "
        f"{network.time_unit or 'years or days'}. If the lengths are times, give last_date= "
        "(--last-date) and time_unit= (--time-unit). If they are substitutions, date the tree "
        "first, as TreeTime does."
    )


def _misfits(network: Network, fit: ClockFit) -> str:
    shown = [network.describe(node) for node in fit.misfits[:5].tolist()]
    return listed(shown + [""] * (len(fit.misfits) - len(shown)), 5)
