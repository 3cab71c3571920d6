"""A table whose columns are found by name, and read as numbers or as traits."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...model.errors import InputError, listed, warn
from ...model.values import gap_test, header_key, is_missing, to_number, value_text
from ..text.dates import day_comes_first, is_date, is_date_title, numbered_day, parse_day
from .grid import Grid

_ROUNDING = 1e-9
_COMMA_NUMBER = re.compile(r"[+-]?(?:\d*|\d{1,3}(?:[. ]\d{3})+),\d+(?:[eE][+-]?\d+)?")
_GROUPED_NUMBER = re.compile(r"[+-]?[1-9]\d{0,2}(?:(?:,\d{3})+|(?:[ ']\d{3})+)(?:\.\d+)?")
_ONE_GROUP = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_AS_FLOAT = re.compile(r"-?\d+\.0+|-?\d(?:\.\d+)?[eE][+-]\d\d")
_YEAR = re.compile(r"\d{4}")
_THREE_PAIRS = re.compile(r"\d\d[-/.]\d\d[-/.]\d\d")


@dataclass(frozen=True)
class Table:
    grid: Grid
    """The rows of data alone."""
    header: tuple[str, ...]
    """Distinct and never empty: a column without a name is "column 3"."""

    @property
    def name(self) -> str:
        return self.grid.name

    def find(self, keys: Iterable[str]) -> int | None:
        """The column of the first of these header keys that is present."""
        for key in keys:
            found = [i for i, title in enumerate(self.header) if column_key(title) == key]
            if len(found) > 1:
                raise InputError(
                    f"{self.name}: The columns {listed(self.header[i] for i in found)} have the "
                    "same meaning. Rename or remove one."
                )
            if found:
                return found[0]
        return None

    def cells(self, column: int | None) -> list[str]:
        """As they stand. A column that is absent is empty."""
        if column is None:
            return [""] * len(self.grid.rows)
        return _column(self.grid.rows, column)

    def place(self, row: int, column: int) -> str:
        return f"{self.grid.place(row)}, column {self.header[column]!r}"

    def numbers(self, column: int | None) -> list[float | None]:
        if column is None:
            return [None] * len(self.grid.rows)
        return [self.number(row, column, cell) for row, cell in enumerate(self.cells(column))]

    def fractions(self, column: int | None) -> list[float | None]:
        """Numbers from 0 to 1. A percentage needs its sign, in the cell or in the header."""
        numbers = self.numbers(column)
        if column is None:
            return numbers
        in_percent = re.search("%|percent", self.header[column], re.IGNORECASE)
        for row, (number, cell) in enumerate(zip(numbers, self.cells(column), strict=True)):
            if number is None:
                continue
            if in_percent and not cell.endswith("%"):
                number = round(number / 100, 15)
            if not -_ROUNDING <= number <= 1 + _ROUNDING:
                raise InputError(
                    f"{self.place(row, column)}: {cell} is not from 0 to 1. "
                    "Give a fraction such as 0.3, or a percentage such as 30%."
                )
            numbers[row] = min(max(number, 0.0), 1.0)
        return numbers

    def number(self, row: int, column: int, cell: str) -> float | None:
        if is_missing(cell) or cell.casefold() == "none":
            return None
        text = unicodedata.normalize("NFKC", cell)
        scale = 100 if text.endswith("%") else 1
        text = text.removesuffix("%").strip()
        if _ONE_GROUP.fullmatch(text) and not self._has_decimal_commas:
            raise InputError(
                f"{self.place(row, column)}: {cell!r} is ambiguous, as the comma may mark "
                f"decimals or thousands. Write {text.replace(',', '.')} or {text.replace(',', '')}."
            )
        grouped = _GROUPED_NUMBER.fullmatch(text) and not _ONE_GROUP.fullmatch(text)
        number = to_number(re.sub("[, ']", "", text) if grouped else _with_point(text))
        if number is None:
            raise InputError(
                f"{self.place(row, column)}: {cell!r} is not a number. "
                "Give one, or leave the cell empty."
            )
        return number if scale == 1 else round(number / scale, 15)

    def traits(
        self, skip: Iterable[int | None] = (), rows: Sequence[int] | None = None
    ) -> list[dict[str, str]]:
        """Each row's values, without gaps, and with numbers and dates in one spelling."""
        wanted = self.grid.rows if rows is None else [self.grid.rows[row] for row in rows]
        result: list[dict[str, str]] = [{} for _ in wanted]
        for column in sorted(set(range(len(self.header))).difference(skip)):
            cells, title = _column(wanted, column), self.header[column]
            spelling = self._spelling(title, dict.fromkeys(cells))
            for values, cell in zip(result, cells, strict=True):
                if cell in spelling:
                    values[title] = spelling[cell]
        titles = {header_key(title): title for title in self.header}
        if {"year", "month", "day"} <= titles.keys() and "date" not in titles:
            for values in result:
                parts = (values.get(titles[key], "XX") for key in ("year", "month", "day"))
                if day := parse_day("-".join(parts)):
                    values["date"] = str(day)
        return result

    def _spelling(self, title: str, distinct: dict[str, None]) -> dict[str, str]:
        is_gap = gap_test(distinct)
        values = [cell for cell in distinct if not is_gap(cell)]
        if "NA" in values:
            warn(
                f"{self.name}: In column {title!r}, NA stands among continents and was read as "
                "North America. If it marks a gap, leave those cells empty."
            )
        if named_as_date := is_date_title(title):
            self._doubt_year_last(title, values)
        # "4.1.10" may be a lineage, so without such a title a date must have its whole year.
        if named_as_date or all(_YEAR.search(cell) and is_date(cell) for cell in values):
            return {cell: self._standard_date(cell, named_as_date) for cell in values}
        if all(to_number(self._standard_number(cell)) is not None for cell in values):
            return {cell: self._standard_number(cell) for cell in values}
        return {cell: cell for cell in values}

    def _doubt_year_last(self, title: str, cells: list[str]) -> None:
        """20-03-01 and 20-03-19 are more likely days of one year than one day of two years."""
        short = [cell for cell in cells if _THREE_PAIRS.fullmatch(cell)]
        if len({cell[:2] for cell in short}) < len({cell[-2:] for cell in short}):
            warn(
                f"{self.name}: In column {title!r}, dates such as {short[0]!r} were read with the "
                "year last. If it comes first, write them as YYYY-MM-DD."
            )

    def _standard_date(self, cell: str, named_as_date: bool) -> str:
        day = parse_day(cell) or (parse_day(cell, self._day_first) if is_date(cell) else None)
        if day and self._day_first is None and parse_day(cell, True) != parse_day(cell, False):
            return cell  # The table mixes both orders, which whoever needs the dates must see.
        day = day or (numbered_day(self._standard_number(cell)) if named_as_date else None)
        return str(day) if day and day.day else self._standard_number(cell)

    def _standard_number(self, cell: str) -> str:
        if "," in cell and self._has_decimal_commas:
            cell = _with_point(cell)
        if not cell.isascii() and to_number(cell) is not None:
            cell = unicodedata.normalize("NFKC", cell)
        return plain_number(cell)

    @cached_property
    def _distinct_cells(self) -> list[str]:
        return list({cell: None for row in self.grid.rows for cell in row})

    @cached_property
    def _day_first(self) -> bool | None:
        return day_comes_first(cell for cell in self._distinct_cells if cell[:1].isdigit())

    @cached_property
    def _has_decimal_commas(self) -> bool:
        """Semicolons say so. Otherwise a number such as 0,25 must, in a file without commas."""
        return self.grid.separator == ";" or (
            self.grid.separator != ","
            and any(
                _COMMA_NUMBER.fullmatch(cell) and not _ONE_GROUP.fullmatch(cell)
                for cell in self._distinct_cells
            )
        )


def plain_number(cell: str) -> str:
    """12 for 12.0 and 1.2e+01, as pandas and R write whole numbers. "12e345" may be a name."""
    return value_text(float(cell)) if len(cell) < 25 and _AS_FLOAT.fullmatch(cell) else cell


def column_key(title: str) -> str:
    """A header key without a unit: "Age (Ma)" is "age"."""
    return header_key(re.sub(r"[(\[][^(\[]*$", "", title)) or header_key(title)


def _column(rows: list[list[str]], column: int) -> list[str]:
    return [row[column] if column < len(row) else "" for row in rows]


def _with_point(text: str) -> str:
    if _COMMA_NUMBER.fullmatch(text):
        return text.replace(".", "").replace(" ", "").replace(",", ".")
    return text
