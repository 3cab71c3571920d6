"""Dates as people and spreadsheets spell them."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from ...model.calendar import DAY, decimal_year
from ...model.errors import InputError
from ...model.values import title_words, to_number


class Span(NamedTuple):
    """The decimal years between which a date lies. A partial date spans a month or a year."""

    first: float
    last: float

    @property
    def middle(self) -> float:
        return (self.first + self.last) / 2

    @property
    def is_exact(self) -> bool:
        """It is one day or one moment."""
        return self.last - self.first < 2 * DAY


Spans = Sequence[Span | None]
"""A date for each node or case that has one."""


class Day(NamedTuple):
    """A calendar date. The month and the day are 0 where they are not known."""

    year: int
    month: int
    day: int

    def __str__(self) -> str:
        month, day = (f"{part:02}" if part else "XX" for part in self[1:])
        return f"{self.year:04}-{month}-{day}"

    def span(self) -> Span:
        if not self.month:
            return Span(self.year, self.year + 1)
        start = datetime(self.year, self.month, self.day or 1)
        end = start + timedelta(days=1) if self.day else (start + timedelta(days=31)).replace(day=1)
        return Span(decimal_year(start), decimal_year(end))


_MONTH_NAMES = (
    "january januar janvier enero janeiro",
    "february februar février febrero fevereiro",
    "march märz mrz mars marzo março",
    "april avril abril",
    "may mai mayo maio",
    "june juni juin junio junho",
    "july juli juillet julio julho",
    "august août agosto",
    "september septembre septiembre setembro",
    "october oktober octobre octubre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre diciembre dezembro",
)
_MONTHS = {
    name[:size]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for size in (3, 4, len(name))
    if name[:size] != "jui"
}
_CLOCK = re.compile(r"(?:t|,? )\d\d?:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[ap]m)? ?(?:z|utc|[+-][\d:]+)?$")
_PART = r"(\d\d?|[\dx]x|\?\?)"
_YEAR_FIRST = re.compile(
    rf"(\d{{4}})(?:[-/_年]{_PART}(?:[-/_月]{_PART}日?|月)?|\.{_PART}\.{_PART})"
)
_YEAR_LAST = re.compile(rf"{_PART}([-/]|\. ?){_PART}\2(\d{{4}}|\d\d)")
_MONTH_AND_YEAR = re.compile(r"(\d\d?)/(\d{4})")
_PIECES = re.compile(r"\d+|[^\W\d_]+")
_FILLERS = {"st", "nd", "rd", "th", "of", "de", "mon", "tue", "wed", "thu", "fri", "sat", "sun"}
_RANGE = re.compile(r"\[(\d{4}(?:\.\d+)?):(\d{4}(?:\.\d+)?)\]")
_EVENTS = "onset|symptom|sx|rash|inf|exp|diag|sample|coll|test|rep|report|adm|hosp"
# One word of a title. Some programs run words together, as in dateofonset and COLLDT.
_DATE_WORD = re.compile(
    rf"(?:date|onset|datum|fecha).*|.*(?:dates?|datum|dateof.+)|(?:symptoms?|sx|illness|rash)onset"
    rf"|dt(?:{_EVENTS})?|(?:{_EVENTS})dt"
)
_NO_DATE_WORD = re.compile(r".*(?:[^p]i|^man|commo|^se|exu|transu|inun|chor|cau|^up)dates?")
_DONE_ON = re.compile(r"(?:ct|pl|rt)edon$")
_SPREADSHEET_EPOCH = date(1899, 12, 30)
_SERIALS = (20_000, 80_000)  # The years 1954 to 2119.
_YEARS = (1000, 2500)
_REMEMBERED = 20_000  # Every tree of a posterior has the same dates.


def parse_day(text: str, day_first: bool | None = None) -> Day | None:
    """The date that a text spells. None if there is none, or if it depends on `day_first`."""
    readings = _readings(text)
    if day_first is not None and len(readings) == 2:
        return readings[0 if day_first else 1]
    found = {reading for reading in readings if reading}
    return found.pop() if len(found) == 1 else None


@lru_cache(maxsize=_REMEMBERED)
def parse_span(text: str, day_first: bool | None = None) -> Span | None:
    """As `parse_day`, but also a bare or decimal year, or TreeTime's range [2016.2:2016.4]."""
    if day := parse_day(text, day_first):
        return day.span()
    if limits := _RANGE.fullmatch(text):
        return Span(*sorted(map(float, limits.groups())))
    number = to_number(text)
    if number is None or not _YEARS[0] <= number < _YEARS[1]:
        return None
    return Span(number, number + 1) if text.isdigit() else Span(number, number)


def numbered_day(text: str) -> Day | None:
    """A spreadsheet's serial number, or 20160301. Only for a column that is known to hold dates."""
    number = to_number(text)
    if number is not None and _SERIALS[0] <= number < _SERIALS[1]:
        found = _SPREADSHEET_EPOCH + timedelta(days=int(number))
        return Day(found.year, found.month, found.day)
    return _checked(text[:4], text[4:6], text[6:]) if re.fullmatch(r"\d{8}", text) else None


def is_date_title(title: str) -> bool:
    """Whether a whole word of a column's name speaks of a date.

    >>> [is_date_title(t) for t in ("OnsetDt", "collected on", "consolidated_cost", "Stadt")]
    [True, True, False, False]
    """
    words = title_words(title)
    return _DONE_ON.search("".join(words)) is not None or any(
        _DATE_WORD.fullmatch(word) and not _NO_DATE_WORD.fullmatch(word) for word in words
    )


def is_date(text: str) -> bool:
    return any(_readings(text))


def day_comes_first(texts: Iterable[str]) -> bool | None:
    """What dates such as 31/01/2024 show. None if they show nothing, or both orders."""
    shown = {order for text in texts if (order := _order_shown(text)) is not None}
    return shown.pop() if len(shown) == 1 else None


def require_day_order(texts: Iterable[str], place: str) -> bool | None:
    """As `day_comes_first`, but an error if a date then has two meanings."""
    texts = list(dict.fromkeys(texts))
    shown = {order: text for text in texts if (order := _order_shown(text)) is not None}
    if len(shown) == 2:
        raise InputError(
            f"{place}: {shown[True]!r} has the day first, but {shown[False]!r} has the month "
            "first. Write the dates as YYYY-MM-DD."
        )
    for text in () if shown else texts:
        if is_date(text) and not parse_day(text):
            one, other = _readings(text)
            raise InputError(
                f"{place}: The date {text!r} is ambiguous: it is {one} with the day first and "
                f"{other} with the month first. Write the dates as YYYY-MM-DD."
            )
    return next(iter(shown), None)


def _order_shown(text: str) -> bool | None:
    readings = _readings(text)
    return bool(readings[0]) if len(readings) == 2 and readings.count(None) == 1 else None


def _readings(text: str) -> list[Day | None]:
    """One reading, or two where the form leaves it open: day first, then month first."""
    if not 6 <= len(text) <= 48:
        return []
    text = _CLOCK.sub("", text.strip().casefold())
    if found := _YEAR_FIRST.fullmatch(text):
        return [_checked(found[1], found[2] or found[4], found[3] or found[5] or "0")]
    if found := _YEAR_LAST.fullmatch(text):
        one, mark, other, year = found.groups()
        if mark.startswith("."):  # No country writes the month first with dots.
            return [_checked(year, other, one)]
        return [_checked(year, other, one), _checked(year, one, other)]
    if found := _MONTH_AND_YEAR.fullmatch(text):
        return [_checked(found[2], found[1], "0")]
    return [_with_month_name(text)]


def _with_month_name(text: str) -> Day | None:
    pieces = [piece for piece in _PIECES.findall(text) if piece not in _FILLERS]
    months = [str(_MONTHS[piece]) for piece in pieces if piece in _MONTHS]
    numbers = [piece for piece in pieces if piece.isdecimal()]
    if len(months) != 1 or len(numbers) != len(pieces) - 1:
        return None
    if len(numbers) == 2:
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        return _checked(year, months[0], day)
    return _checked(numbers[0], months[0], "0") if list(map(len, numbers)) == [4] else None


def _checked(*parts: str) -> Day | None:
    year, month, day = (int(part) if part.isdecimal() else 0 for part in parts)
    if len(parts[0]) == 2:
        year += 1900 if year >= 50 else 2000
    if not _YEARS[0] <= year < _YEARS[1]:
        return None
    try:
        date(year, month or 1, day or 1)
    except (ValueError, OverflowError):
        return None
    return Day(year, month, day if month else 0)
