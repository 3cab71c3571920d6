"""Users' text made safe to draw, and its size without asking a font."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

FONTS = ("Arial", "Helvetica", "Liberation Sans", "Arimo", "Nimbus Sans")
"""These share their letter widths, so one table measures them all."""

BASELINE = 0.35
"""How far the baseline lies below the middle of a line, in font sizes."""

LINE_HEIGHT = 1.12
"""From the top of an accent to the foot of a g, in font sizes. Closer lines touch."""

_LETTERS_BY_WIDTH = {
    0.23: "'ijl",
    0.28: " !,./:;I[\\]ft|",
    0.34: "()-`r{}",
    0.39: '"*',
    0.5: "Jcksvxyzγ^",
    0.56: "#$0123456789?L_abdeghnopqu–",
    0.61: "+<=>~FTZ−×",
    0.67: "&ABEKPSVXY",
    0.73: "CDHNRUw",
    0.78: "GOQ",
    0.84: "Mm",
    1.02: "%W@…—ЖШЩЮЫФжшщюыфÆŒæœ",
}
_WIDTHS = {letter: width for width, letters in _LETTERS_BY_WIDTH.items() for letter in letters}
_BOLD = 1.1
# What XML forbids, what would break a line, and what would turn the text around it.
_UNPRINTABLE = re.compile(
    r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def printable(text: str) -> str:
    """The text with each control character spelled out as its Python escape."""
    return _UNPRINTABLE.sub(lambda match: repr(match[0])[1:-1], text)


def text_width(text: str, size: float, *, bold: bool = False) -> float:
    """The width in points. It errs on the wide side."""
    return sum(map(_MEASURE.get(), text)) * size * (_BOLD if bold else 1.0)


def shortened(text: str, size: float, width: float, *, bold: bool = False) -> str:
    """The text, or as much of its start as fits with an ellipsis. Empty if no letter fits."""
    if text_width(text, size, bold=bold) <= width:
        return text
    kept, room = 0, width - text_width("…", size, bold=bold)
    while (room := room - text_width(text[kept], size, bold=bold)) >= 0:
        kept += 1
    return text[:kept] + "…" if kept else ""


def wrapped(text: str, size: float, width: float, *, bold: bool = False) -> list[str]:
    """The text in lines that fit, broken at spaces, or else within a word."""
    lines, line = [], ""
    for word in text.split(" "):
        if line and text_width(f"{line} {word}", size, bold=bold) <= width:
            line += f" {word}"
            continue
        lines += [line] * bool(line)
        line = ""
        for letter in word:
            if line and text_width(line + letter, size, bold=bold) > width:
                lines.append(line)
                line = ""
            line += letter
    return [*lines, line]


def number_text(value: float, digits: int = 3) -> str:
    """A number for a label: that many significant digits, and all before the point."""
    return f"{value:.0f}" if 10 ** (digits - 1) <= abs(value) < 1e9 else f"{value:.{digits}g}"


def gamma_text(gamma: float) -> str:
    """Two decimals, or more where those would show a rare event as 0."""
    return f"{gamma:.2f}" if gamma >= 0.01 else f"{gamma:.1g}"


def percent_text(share: float) -> str:
    """Whole numbers, but a rare event is not shown as 0%, nor its complement as 100%."""
    rest = 100 * min(share, 1 - share)
    decimals = 0 if rest >= 1 or rest < 1e-4 else -math.floor(math.log10(rest))
    return f"{100 * share:z.{decimals}f}%"


@cache
def _letter_width(letter: str) -> float:
    if (shown := printable(letter)) != letter:
        return text_width(shown, 1.0)
    if unicodedata.east_asian_width(letter) in "WF":
        return 1.25 if unicodedata.category(letter) == "So" else 1.0
    if unicodedata.category(letter) in ("Mn", "Cf"):
        return 0.0
    unaccented = unicodedata.normalize("NFD", letter)[0]
    return _WIDTHS.get(unaccented, 0.64 if letter.islower() else 0.8)


_MEASURE: ContextVar[Callable[[str], float]] = ContextVar("letter width", default=_letter_width)


@contextmanager
def measured_in(font: str | None) -> Iterator[None]:
    """Within the block, widths are those of another font than the usual ones."""
    measure: Callable[[str], float] = _letter_width
    if font and font.casefold() not in map(str.casefold, FONTS):
        from .output.fonts import letter_widths

        measure = letter_widths(font, _letter_width)
    token = _MEASURE.set(measure)
    try:
        yield
    finally:
        _MEASURE.reset(token)
