"""Cut a stream into lines and into statements that end in ';', holding little of it in memory."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import TextIO

from ...model.errors import InputError
from .brackets import comment_end
from .entries import NUMBER, place

# IQ-TREE appends /47.0 to a label in quotes.
QUOTED_LABEL = r"""(?:'(?:[^']++|'')*+'|"(?:[^"]++|"")*+")(?![^\s:,;()\[#=/])"""

FLAT_COMMENT_TEXT = r"""(?:[^\[\]'"]++|"[^"\[\]]*+")*+"""
"""The inside of a comment whose end is plain to see."""

_CHUNK = 1 << 18
_BLANK = re.compile(r"\s*+")
# A quote opens a label only at the start of a word: O'Hara needs none.
_PLAIN = re.compile(
    rf"""(?:[^\[;'"\n]++|\[{FLAT_COMMENT_TEXT}\]|(?<![^\s(),=\]]){QUOTED_LABEL}|['"])*+"""
)

is_number = re.compile(NUMBER).fullmatch

Boundary = Callable[[str, int], bool]
"""Whether a line break, given by text and position, ends a statement that lacks its ';'."""


@dataclass(frozen=True)
class Statement:
    """A piece of a file that knows where it stands."""

    text: str
    source: str = ""
    line: int = 1
    column: int = 1

    def part(self, start: int, stop: int | None = None) -> "Statement":
        return Statement(self.text[start:stop], self.source, *self._position(start))

    def error(self, offset: int, message: str) -> InputError:
        return InputError(f"{place(self.source, *self._position(offset))}: {message}")

    def _position(self, offset: int) -> tuple[int, int]:
        breaks = self.text.count("\n", 0, offset)
        column = offset - self.text.rfind("\n", 0, offset) if breaks else self.column + offset
        return self.line + breaks, column


class Scanner:
    """A window on a stream. The window always ends at the end of a line."""

    def __init__(self, stream: TextIO, source: str) -> None:
        self._stream, self._source = stream, source
        self._text, self._at = "", 0
        self._line, self._column = 1, 1
        self.comments: list[str] = []
        """Those that the latest `skip_blank` has passed."""

    def skip_blank(self) -> bool:
        """Move to the next word, past space and comments. False at the end of the stream."""
        self.comments = []
        while True:
            self._advance(_end(_BLANK, self._text, self._at))
            if self._at == len(self._text):
                if not self._read_more():
                    return False
            elif self._text[self._at] != "[":
                return True
            elif (stop := comment_end(self._text, self._at)) >= 0:
                self.comments.append(self._take(stop).text)
            elif not self._read_more():
                raise self._take(self._at + 1).error(0, "This '[' is never closed. Add a ']'.")

    def peek(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        return pattern.match(self._text, self._at)

    def ahead(self, pattern: re.Pattern[str]) -> str:
        return self._text[self._at : _end(pattern, self._text, self._at)]

    def skip(self, count: int) -> None:
        self._advance(self._at + count)

    def rest_of_line(self) -> Statement:
        stop = self._text.find("\n", self._at)
        return self._take(len(self._text) if stop < 0 else stop)

    def statement(self, boundary: Boundary) -> Statement:
        """Everything up to and including the next ';' outside quotes and comments."""
        while (stop := self._statement_end(boundary)) < 0 and self._read_more():
            pass
        return self._take(len(self._text) if stop < 0 else stop)

    def _statement_end(self, boundary: Boundary) -> int:
        text, at = self._text, self._at
        while 0 <= (at := _end(_PLAIN, text, at)) < len(text):
            if text[at] == ";":
                return at + 1
            if text[at] == "[":
                if (at := comment_end(text, at)) < 0:
                    break
            elif boundary(text, at):
                return at
            else:
                at += 1
        return -1

    def _read_more(self) -> bool:
        # Doubling keeps the rescans of a long statement linear in all.
        more = self._stream.read(max(_CHUNK, len(self._text) - self._at)) + self._stream.readline()
        self._text, self._at = self._text[self._at :] + more, 0
        return bool(more)

    def _take(self, stop: int) -> Statement:
        taken = Statement(self._text[self._at : stop], self._source, self._line, self._column)
        self._advance(stop)
        return taken

    def _advance(self, stop: int) -> None:
        if breaks := self._text.count("\n", self._at, stop):
            self._line += breaks
            self._column = stop - self._text.rfind("\n", self._at, stop)
        else:
            self._column += stop - self._at
        self._at = stop


def _end(pattern: re.Pattern[str], text: str, start: int) -> int:
    match = pattern.match(text, start)
    return match.end() if match else start
