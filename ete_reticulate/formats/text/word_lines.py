"""Files whose lines are words with spaces between them."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ...model.errors import InputError
from .entries import excerpt, place


@dataclass(frozen=True)
class WordLine:
    words: list[str]
    source: str
    number: int

    def error(self, message: str) -> InputError:
        return InputError(f"{place(self.source, self.number)}: {message}")

    def require(self, count: int, form: str) -> None:
        if len(self.words) < count:
            raise self.error(f"{excerpt(' '.join(self.words))} is too short. Expected: {form}.")

    def value(self, word: str, what: str) -> float | None:
        """A number on this line, or None for NA and NaN."""
        try:
            value = math.nan if word == "NA" else float(word.replace(",", "."))
        except ValueError:
            value = math.inf
        if math.isinf(value):
            raise self.error(f"The {what} {excerpt(word)} is not a finite number. Correct it.")
        return None if math.isnan(value) else value


def word_lines(lines: Iterable[str], source: str) -> Iterator[WordLine]:
    """The lines that are neither empty nor # remarks."""
    for number, line in enumerate(lines, 1):
        if (words := line.split()) and not words[0].startswith("#"):
            yield WordLine(words, source, number)
