"""Write rows as CSV or TSV that a spreadsheet opens without running any of it."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from ...model.values import value_text
from .entries import NUMBER

SEPARATORS = {"csv": ",", "tsv": "\t"}

# Text that already looks guarded gets one more apostrophe, so that the guard can be undone.
_FORMULA = re.compile(rf"'*+(?!{NUMBER}\Z)(?:\s*+[=+\-@＝＋－＠]|[\t\r\n])")


def table_text(header: Sequence[str], rows: Iterable[Sequence[object]], format: str) -> str:
    """The table as "csv" or "tsv". None and NaN are empty, and numbers keep every digit.

    >>> print(table_text(["name", "time"], [["=A1", -0.5], ["B, C", None]], "csv"), end="")
    name,time
    '=A1,-0.5
    "B, C",
    """
    text = io.StringIO()
    writer = csv.writer(text, delimiter=SEPARATORS[format], lineterminator="\n")
    writer.writerow(map(_cell, header))
    writer.writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def unguarded(cell: str) -> str:
    """A cell without the apostrophe that `table_text` puts before what looks like a formula."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _cell(value: object) -> str:
    if value is None or (isinstance(value, float) and value != value):
        return ""
    # A spreadsheet would end the row at a bare carriage return, which csv does not quote.
    text = re.sub(r"\r\n?", "\n", value) if isinstance(value, str) else value_text(value)
    return f"'{text}" if _FORMULA.match(text) else text
