"""One value of a table or an annotation, as clean text."""

import re
import unicodedata
from datetime import date, datetime, time

from ...model.values import is_missing, value_text

_INVISIBLE = re.compile(r"\x1b\[[\d;]*m|[\0-\x08\x0e-\x1f\x7f\u200b\ufeff\ud800-\udfff]")


def cell_text(value: object) -> str:
    """Any value as the text that a clean CSV file would hold for it."""
    if not isinstance(value, str):
        if is_missing(value):
            return ""
        if isinstance(value, datetime) and value.time() == time():
            return value.date().isoformat()
        if isinstance(value, date):
            return value.isoformat()
        value = value.decode("utf-8", "replace") if isinstance(value, bytes) else value_text(value)
    if not (value.isascii() and value.isprintable()):
        value = re.sub(r"\s", " ", _INVISIBLE.sub("", unicodedata.normalize("NFC", value)))
    return value.strip()
