"""Rows of cleaned cells, before anything is known about a header."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from ...model import limits
from ...model.errors import InputError
from ..text.cells import cell_text
from ..text.table_text import unguarded

_DECORATION = re.compile(r":?-{3,}:?|={3,}|```\w*")


@dataclass
class Grid:
    """Rows may differ in length. Empty rows are left out."""

    name: str
    rows: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    """Where the user finds each row."""
    unit: str = "row"
    separator: str = ""
    """Empty unless the source is delimited text."""
    has_header: bool = False
    """The first row is known to be the header."""

    def fill(self, rows: Iterable[tuple[int, Sequence[object]]]) -> "Grid":
        cleaned = _Cleaned(is_text=bool(self.separator))
        width = 0
        for line, values in rows:
            row = [cleaned[v] if isinstance(v, str) else cell_text(v) for v in values]
            if all(map(_DECORATION.fullmatch, filter(None, row))):
                continue
            self.rows.append(row)
            self.lines.append(line)
            width = max(width, len(row))
            if len(self.rows) * width > limits.MAX_TABLE_CELLS:
                raise InputError(
                    f"{self.name}: The table has more than the limit of "
                    f"{limits.MAX_TABLE_CELLS:,} cells. Keep only the rows and columns you need."
                )
        return self

    def place(self, row: int) -> str:
        return f"{self.name}, {self.unit} {self.lines[row]}"


class _Cleaned(dict[str, str]):
    """Tables repeat their values, so each is cleaned and stored once."""

    def __init__(self, is_text: bool) -> None:
        self._is_text = is_text

    def __missing__(self, text: str) -> str:
        self[text] = cleaned = cell_text(unguarded(text) if self._is_text else text)
        return cleaned


def filled(row: Sequence[str]) -> int:
    return len(row) - row.count("")
