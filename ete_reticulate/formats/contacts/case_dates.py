"""A date for every case, although real line lists have gaps."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

from ...model.arrays import ints
from ...model.calendar import DAY, TimeUnit
from ...model.errors import InputError, counted, listed
from ...model.forest import preorder
from ...model.network import Annotations
from ..calendars.date_columns import (
    DateColumn,
    date_kind,
    date_titles,
    is_never_chosen,
    named_title,
    read_dates,
    unit_in_title,
)
from ..calendars.notes import date_text
from ..text.dates import Span, Spans, is_date_title
from .contacts import Contacts

_ENOUGH = 0.75  # Of the fullest column's dates. With fewer, a column is passed over.
_STRAY_YEARS = 0.75  # A date is a stray if it is this far from the median,
_STRAY_DEVIATIONS = 10  # and this many times as far as half of the dates are.


@dataclass(frozen=True)
class CaseDates:
    spans: Spans
    """As the chosen column gives them."""
    calendar: bool = False
    hints: Sequence[float | None] = ()
    """For a case without a date, what its other dates suggest."""
    notes: tuple[str, ...] = ()
    unit: TimeUnit | None = None
    """Of plain numbers, if the column's title gives it."""

    def is_exact(self, case: int) -> bool:
        span = self.spans[case]
        return span is not None and span.is_exact


def case_dates(
    contacts: Contacts, values: Sequence[Annotations], wanted: str | None, source: str
) -> CaseDates:
    names, titles = contacts.names, date_titles(values)
    if wanted is not None:
        title = named_title(values, wanted, source)
    elif titles:
        # Traced contacts who never fell ill have no row in the line list, and no onset.
        cases = [values[case] for case in contacts.listed] or values
        given = {title: sum(title in known for known in cases) for title in titles}
        title = next(t for t in titles if given[t] >= _ENOUGH * max(given.values()))
    else:
        return CaseDates([None] * len(names), notes=_unused_notes(values))
    column = read_dates(values, title, source)
    others = [other for other in titles if other != title]
    notes = _unreadable_notes(column, names, values, source)
    if others and wanted is None:
        notes += (
            f"The dates are those of {title!r}. Choose another with date= (--date): "
            f"{listed(others)}.",
        )
    elif wanted is None and date_kind(title) == "other":
        notes += (f"The dates are those of {title!r}. Choose another with date= (--date).",)
    notes += _stray_notes(column, names)
    unit = None if column.calendar else unit_in_title(title)
    return CaseDates(column.spans, column.calendar, _hints(column, values, others), notes, unit)


def completed(
    dates: CaseDates, parents: list[int], names: Sequence[str]
) -> tuple[list[float | None], tuple[str, ...]]:
    """Every case's date, or none at all, with notes on what was estimated."""
    spans = dates.spans
    if not any(spans):
        return [None] * len(spans), dates.notes
    when = _estimate(dates, parents)
    notes = dates.notes
    if undated := [name for name, span in zip(names, spans, strict=True) if span is None]:
        notes += (
            f"No date for {counted(len(undated), 'case')} ({listed(undated, 5)}): estimated from "
            "their other dates or their contacts, or else put last. date= (--date) chooses the "
            "column.",
        )
    if vague := [
        name for name, span in zip(names, spans, strict=True) if span and not span.is_exact
    ]:
        notes += (
            f"Only a month or a year for {counted(len(vague), 'case')} ({listed(vague, 5)}): "
            "the day is estimated.",
        )
    early = [names[c] for c, parent in enumerate(parents) if parent >= 0 and when[c] < when[parent]]
    if early:
        notes += (
            f"Dated before their infector: {counted(len(early), 'case')} ({listed(early, 5)}).",
        )
    return [*when], notes


def _unused_notes(values: Sequence[Annotations]) -> tuple[str, ...]:
    examples = {title: value for known in reversed(values) for title, value in known.items()}
    return tuple(
        f"The column {title!r} is not used for dates, as it says little about when a case was "
        "infected. To use it, give date= (--date)."
        if is_never_chosen(title)
        else f"The column {title!r} is not used for dates. It has values such as {value!r}. "
        "To use it, write them as YYYY-MM-DD and give date= (--date)."
        for title, value in examples.items()
        if is_date_title(title)
    )


def _unreadable_notes(
    column: DateColumn, names: Sequence[str], values: Sequence[Annotations], source: str
) -> tuple[str, ...]:
    """A word such as "asymptomatic" is a gap. Anything with a digit is a date gone wrong."""
    words = {str(values[case][column.title]): case for case in column.unreadable}
    is_dated = any(column.spans)
    wrong = [
        (names[c], word) for word, c in words.items() if re.search(r"\d", word) or not is_dated
    ]
    for name, word in wrong[:1]:
        others = listed((f"{other} has {text!r}" for other, text in wrong[1:]), 20)
        form = "YYYY-MM-DD" if column.calendar or not is_dated else "a plain number"
        raise InputError(
            f"{source}, column {column.title!r}: Case {name} has {word!r}, which is not a date"
            f"{others and f'; and {others}'}. Write each as {form}, or choose another column "
            "with date= (--date)."
        )
    return (f"In {column.title!r}, these were read as no date: {listed(words)}.",) if words else ()


def _stray_notes(column: DateColumn, names: Sequence[str]) -> tuple[str, ...]:
    """A mistyped year squeezes the whole outbreak into a corner of the figure."""
    dated = [(n, span.middle) for n, span in zip(names, column.spans, strict=True) if span]
    if not column.calendar or not dated:
        return ()
    middle = median(year for _, year in dated)
    far = max(_STRAY_YEARS, _STRAY_DEVIATIONS * median(abs(year - middle) for _, year in dated))
    strays = [f"{name} on {date_text(year)}" for name, year in dated if abs(year - middle) > far]
    # More than a few are a second wave.
    if not 0 < len(strays) <= max(2, len(dated) // 50):
        return ()
    return (f"Far from the other dates in {column.title!r}: {listed(strays, 5)}. Check the year.",)


def _hints(
    column: DateColumn, values: Sequence[Annotations], others: list[str]
) -> list[float | None]:
    """Shift a case's other dates by the median delay, such as that from onset to report."""
    hints: list[float | None] = [None] * len(values)
    for title in () if all(column.spans) else reversed(others):
        try:
            other = read_dates(values, title, "")
        except InputError:
            continue
        pairs = list(zip(column.spans, other.spans, strict=True))
        delays = [theirs.middle - ours.middle for ours, theirs in pairs if ours and theirs]
        if delays and other.calendar == column.calendar:
            delay = median(delays)
            for case, span in enumerate(other.spans):
                if span:
                    hints[case] = span.middle - delay
    return hints


def _estimate(dates: CaseDates, parents: list[int]) -> list[float]:
    """Given dates stay. Partial and missing ones fall between the infector and the infectees."""
    spans = dates.spans
    order = preorder(ints(parents), ints(range(len(parents)))).tolist()
    step = _usual_interval(dates, parents)
    guess = [span.middle if span else hint for span, hint in zip(spans, dates.hints, strict=True)]
    deadline: list[float | None] = [None] * len(parents)  # The earliest date below each case.
    for case in reversed(order):
        if (parent := parents[case]) >= 0:
            own = guess[case] if spans[case] or deadline[case] is None else deadline[case]
            deadline[parent] = min(
                (date for date in (deadline[parent], own) if date is not None), default=None
            )
    last = max(date for date in guess if date is not None)
    when = [0.0] * len(parents)
    for case in order:
        after = when[parents[case]] if parents[case] >= 0 else None
        date = _between(guess[case], after, deadline[case], step, last)
        span = spans[case]
        when[case] = date if span is None else _within(span, date)
    return when


def _usual_interval(dates: CaseDates, parents: list[int]) -> float:
    intervals = [
        end.middle - start.middle
        for end, parent in zip(dates.spans, parents, strict=True)
        if parent >= 0 and end and (start := dates.spans[parent]) and end.middle > start.middle
    ]
    return median(intervals) if intervals else DAY if dates.calendar else 1.0


def _between(
    guess: float | None, after: float | None, before: float | None, step: float, last: float
) -> float:
    """The guess if it lies between the two bounds, and else a usual interval from one of them."""
    if (
        guess is not None
        and (after is None or after <= guess)
        and (before is None or guess <= before)
    ):
        return guess
    if after is not None and before is not None:
        return max(after, (after + before) / 2)
    if after is not None:
        return after + step
    return last if before is None else before - step


def _within(span: Span, date: float) -> float:
    """A full date is its noon. A partial one may be any noon of its month or year."""
    if span.is_exact:
        return span.middle
    return min(max(date, span.first + DAY / 2), span.last - DAY / 2)
