"""Find the column that holds dates, and read it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

from ...model.calendar import TIME_UNITS, TimeUnit
from ...model.errors import InputError, listed
from ...model.network import Annotations
from ...model.values import header_key, is_missing, title_words, to_number
from ..text.cells import cell_text
from ..text.dates import Span, is_date, is_date_title, parse_span, require_day_order

DateKind = Literal["decimal", "infection", "onset", "sampling", "plain", "report", "other"]

_KINDS: dict[DateKind, re.Pattern[str]] = {  # Those closest to the time of infection come first.
    "decimal": re.compile("^num(eric)?date$"),
    "infection": re.compile("(?<!dis)infect(?!ious)|^t?inf$|^t?inftime"),
    "onset": re.compile("onset|prodrom|symptom"),
    "sampling": re.compile("sampl|collect|specimen"),
    "plain": re.compile("^(date|time|day|t|datum|fecha|decimaldate)$"),
    "report": re.compile("rash|diag|confirm|test|report|notif|hospital|admi"),
    "other": re.compile(""),
}
_UNSUITABLE = re.compile(
    "birth|dob|death|(?<!stu)died|deceased|outcome|discharge|recover|vacc"
    # Another's date, a delay, or a bound.
    "|infector|^ances|(?<!re)source|to(?:on|rep|sam)|q25$|q975$"
)
_RECORD_KEEPING = re.compile(
    "entry|entered|creat|modif|update|edit|delet|export|extracted|upload|download|submi|release"
    "|publi|accessed|added|saved|sync|logged|lastchange|changed|refresh|version"
)
_TIME_TITLE = re.compile(
    "(?:num|numeric|decimal|dates?|dt|times?|days?|weeks?|year|t|of|to|at|inf|infect(?:ion|ed)|onset"
    "|symptoms?|sampl(?:e|ed|ing)|collect(?:ion|ed)|report(?:ed)?|mean|median|q50|mctree)+"
)
_NO_TIME = re.compile(
    "symptoms?|sampled?|infected|reported|mean|median|days(?:inf|of).*"
    "|to|of|t[aot]t|num(?!(?:eric)?date).*|times(?:inf|sampled|rep).*"  # Totals and counts.
)
_SAMPLE = 50


@dataclass(frozen=True)
class DateColumn:
    title: str
    spans: list[Span | None]
    calendar: bool
    """The spans are decimal years, and not plain numbers such as the day of an outbreak."""
    unreadable: list[int]
    """The rows that hold something other than a date."""


def date_titles(values: Sequence[Annotations]) -> list[str]:
    """The columns that seem to hold dates, those closest to the time of infection first."""
    samples: dict[str, list[object]] = {}
    for known in values:
        for title, value in known.items():
            if len(sample := samples.setdefault(title, [])) < _SAMPLE:
                sample.append(value)
    titles = [title for title, sample in samples.items() if _holds_dates(str(title), sample)]
    # Beside true dates, a number such as symptom_days is more likely a duration.
    return sorted(titles, key=lambda title: (_are_counts(title, samples[title]), _rank(title)))


def date_kind(title: str) -> DateKind:
    key = header_key(str(title))
    return next(kind for kind, pattern in _KINDS.items() if pattern.search(key))


def is_never_chosen(title: str) -> bool:
    """Whether the title is that of a date that says little about when a case was infected."""
    key = header_key(str(title))
    return bool(_UNSUITABLE.search(key) or _RECORD_KEEPING.search(key))


def named_title(values: Sequence[Annotations], wanted: str, source: str) -> str:
    titles = list({title: None for known in values for title in known})
    alike = [title for title in titles if header_key(str(title)) == header_key(str(wanted))]
    if wanted in titles or len(alike) == 1:
        return wanted if wanted in titles else alike[0]
    dated = date_titles(values)
    raise InputError(
        f"{source}: No column {wanted!r} has any value. For date= (--date), "
        + (f"choose one of: {listed(dated, 20)}." if dated else "add a column of dates.")
    )


def read_dates(values: Sequence[Annotations], title: str, source: str) -> DateColumn:
    cells = [_cell(known.get(title)) for known in values]
    distinct = [cell for cell in dict.fromkeys(cells) if cell]
    day_first = require_day_order(distinct, f"{source}, column {title!r}")
    spans = {cell: parse_span(cell, day_first) for cell in distinct}
    numbers = {cell: number for cell in distinct if (number := to_number(cell)) is not None}
    calendar = not _are_counts(title, distinct)
    points = {cell: Span(number, number) for cell, number in numbers.items()}
    if not calendar:
        spans = dict(points)
    elif not all(number.is_integer() for number in numbers.values()):
        # Among decimal years, 2016 is the start of that year and not all of it.
        spans |= {cell: point for cell, point in points.items() if spans[cell]}
    found = [spans.get(cell) for cell in cells]
    unreadable = [row for row, cell in enumerate(cells) if cell and found[row] is None]
    return DateColumn(title, found, calendar, unreadable)


def unit_in_title(title: str) -> TimeUnit | None:
    """The unit of a column of plain numbers, such as "onset_day"."""
    words = title_words(str(title))
    return next((unit for unit in TIME_UNITS if unit in words or unit[:-1] in words), None)


def _are_counts(title: str, values: Sequence[object]) -> bool:
    """Whether the values are plain numbers, and neither dates nor years."""
    cells = [_cell(value) for value in values]
    if any(map(is_date, cells)):
        return False
    numbers = [number for cell in cells if (number := to_number(cell)) is not None]
    if re.search("date|year", header_key(str(title))):
        return not all(1000 <= number < 2200 for number in numbers)
    return not all(1800 <= n < 2200 for n in numbers) or all(n.is_integer() for n in numbers)


def _cell(value: object) -> str:
    """Of several values, as when a table repeats a row, the first."""
    value = value[0] if isinstance(value, tuple | list) and value else value
    return "" if is_missing(value) else cell_text(value)


def _holds_dates(title: str, sample: list[object]) -> bool:
    key = header_key(title)
    if is_never_chosen(title) or not isinstance(sample[0], str | int | float | tuple | date):
        return False
    if len(key) < 40 and _TIME_TITLE.fullmatch(key) and not _NO_TIME.fullmatch(key):
        cells = [cell for value in sample if (cell := _cell(value))]
        shortest = 8 if "week" in key else 0  # There "2015-05" is no month.
        hits = [to_number(c) is not None or (len(c) >= shortest and is_date(c)) for c in cells]
        is_flag = set(cells) <= {"0", "1"} and not re.search("da|time|onset", key)
        return not is_flag and 2 * sum(hits) >= len(cells) > 0
    # Under any other title, "2011-12" may be a season and "4.1.10" a lineage.
    cells = [_cell(value) for value in sample if not isinstance(value, tuple)]
    shortest = 6 if is_date_title(title) else 8
    return 2 * sum(len(cell) >= shortest and is_date(cell) for cell in cells) > len(sample)


def _rank(title: str) -> tuple[int, str]:
    return list(_KINDS).index(date_kind(title)), header_key(str(title))
