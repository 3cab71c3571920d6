"""CSV and its kin: find the separator and split the text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import dropwhile, islice
from typing import TextIO

from ...model.errors import InputError
from .grid import Grid

_SAMPLE_CHARACTERS = 200_000
_SAMPLE_ROWS = 200
_DECLARATION = re.compile(r'"?sep=([^\n"])"?[,;\t ]*(?:\n|$)', re.IGNORECASE)


def read_delimited(stream: TextIO, name: str) -> Grid:
    """The stream must be seekable, and at its start."""
    separator = find_separator(stream.read(_SAMPLE_CHARACTERS))
    try:
        stream.seek(0)
        return Grid(name, unit="line", separator=separator).fill(_records(stream, separator))
    except csv.Error:
        stream.seek(0)
        return Grid(name, unit="line", separator=separator).fill(_lines(stream, separator, name))


def first_rows(head: str) -> Grid:
    """The rows in the start of a text, for telling formats apart. Never an error."""
    separator = find_separator(head[:_SAMPLE_CHARACTERS])
    rows = _sample(head[:_SAMPLE_CHARACTERS], separator)
    return Grid("", separator=separator).fill(enumerate(rows))


def find_separator(head: str) -> str:
    if declared := _DECLARATION.match(head):
        return declared[1]
    head = re.sub(r"(?m)^(?:# |##|//).*\n", "", head) or head
    widths = {mark: [len(row) for row in _sample(head, mark)] for mark in "\t;,| "}

    def regular_rows(mark: str) -> int:
        return max(Counter(width for width in widths[mark] if width > 1).values(), default=0)

    def split_rows(mark: str) -> int:
        return sum(width > 1 for width in widths[mark])

    best = max("\t;,", key=lambda mark: split_rows(mark) + regular_rows(mark))
    below_title = list(dropwhile(lambda width: width == 1, widths[best]))
    if split_rows(best) > max(len(below_title) / 2, 1):
        return best
    # Bars and spaces are common inside names, so they are the last resort.
    return max((best, "|", " "), key=regular_rows)


def _sample(head: str, separator: str) -> list[list[str]]:
    rows: list[list[str]] = []
    try:
        rows.extend(islice(filter(any, _reader(io.StringIO(head), separator)), _SAMPLE_ROWS))
    except csv.Error:
        return rows
    return rows


def _reader(lines: Iterable[str], separator: str, strict: bool = False) -> Iterator[list[str]]:
    if separator == " ":
        lines = (line.replace("\t", " ").strip() for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _records(stream: TextIO, separator: str) -> Iterator[tuple[int, list[str]]]:
    """Well-quoted text, in which a cell may run over several lines."""
    read = 0

    def counted_lines() -> Iterator[str]:
        nonlocal read
        for line in stream:
            read += 1
            yield line

    start = 1
    for row in _reader(counted_lines(), separator, strict=True):
        yield start, row
        start = read + 1


def _lines(stream: TextIO, separator: str, name: str) -> Iterator[tuple[int, list[str]]]:
    """Text with stray quotes. Each line is a row, so that no quote swallows the rows below it."""
    for number, line in enumerate(stream, 1):
        try:
            row = next(_reader([line.rstrip("\n") + "\n"], separator), [])
        except csv.Error:
            raise InputError(
                f"{name}, line {number}: A cell has more than {csv.field_size_limit():,} "
                "characters. Remove that column, or check that the file is a table."
            ) from None
        if row and row[-1].endswith("\n"):
            if separator != "\t":
                raise InputError(
                    f'{name}, line {number}: A quote (") is not closed. Close it or remove it.'
                )
            row = line.split("\t")  # Most programs that write tabs give quotes no meaning.
        yield number, row
