"""Tell the input from the outputs, and refuse a command that would write over what it reads."""

import argparse
import os
import re
import shlex
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..formats.text.output import output_format
from ..model.errors import InputError

TABLE_FLAGS = ("metadata", "reticulations")
"""The flags that name further files to read."""

_PICTURES = ("svg", "pdf", "png", "html")
_TREES = ("nwk", "nex")
_LAYOUT_JSON = re.compile(rb'"format"\s*:\s*"ete-reticulate-layout"')
_HEAD_BYTES = 4096


class OutputList(argparse.Action):
    """Collects the outputs, and in `output_lists` the words after each -o apart."""

    def __call__(self, _: Any, arguments: argparse.Namespace, words: Any, __: Any = None) -> None:
        arguments.output = [*arguments.output, *words]
        arguments.output_lists = [*getattr(arguments, "output_lists", []), list(words)]


def find_file(arguments: argparse.Namespace) -> None:
    """In `-o a.svg in.nwk`, the list after -o has swallowed FILE.

    In `-o a.svg *.nwk` it has swallowed several, and all but the last would become outputs.
    """
    if arguments.file is not None:
        return
    command, lists = f"ete-reticulate {arguments.command}", getattr(arguments, "output_lists", [[]])
    tables = _words(getattr(arguments, "metadata", None))
    if len(lists[-1]) < 2 or (len(tables) > 1 and not _can_be_read(lists[-1][-1])):
        taken = f"--metadata took {tables[-1]} for a table. " if len(tables) > 1 else ""
        raise InputError(f"No input was given. {taken}Name it first, as in '{command} FILE ...'.")
    arguments.file = arguments.output.pop()
    lists[-1].pop()
    for first, *others in lists:
        for word in others:
            if _holds_data(word) and not _same_name(word, arguments.file):
                raise InputError(
                    f"{word}: This file would be overwritten, as it stands in the list after -o. "
                    "Give one input at a time, and name it first: "
                    f"{command} {shlex.quote(arguments.file)} -o {shlex.quote(first)}. "
                    f"If {word} is meant as an output, add it there."
                )


def protect_inputs(arguments: argparse.Namespace) -> None:
    """Only a Newick or NEXUS input may be an output too, and only under its own name."""
    for output in _files_to_replace(arguments):
        for flag in TABLE_FLAGS:
            for table in _words(getattr(arguments, flag, None)):
                if same_file(output, table):
                    raise _refusal(output, f"the table that --{flag} reads", table)
        is_tree = {_format(output), _format(os.path.realpath(output))} <= {*_TREES, None}
        on_purpose = is_tree and (arguments.file == "-" or _same_name(output, arguments.file))
        if same_file(output, arguments.file) and not on_purpose:
            raise _refusal(output, "the input", arguments.file)


def _refusal(output: str, role: str, name: str) -> InputError:
    other_name = "" if name in (output, "-") else f", {name}"
    return InputError(
        f"{output}: This is {role}{other_name}, and would be overwritten. "
        "Give the output another name."
    )


def _files_to_replace(arguments: argparse.Namespace) -> Iterator[str]:
    for output in arguments.output:
        format = output_format(output)
        if not getattr(arguments, "all", False) or format not in (*_PICTURES, "json"):
            yield output
        if getattr(arguments, "all", False) and format not in _TREES:
            # --all turns fig.svg into fig-0000.svg, fig-0001.svg and so on.
            path = Path(output)
            numbered = re.compile(rf"{re.escape(path.stem)}-\d{{4,}}{re.escape(path.suffix)}")
            yield from (str(p) for p in path.parent.glob("*-*") if numbered.fullmatch(p.name))


def _words(value: str | list[str] | None) -> list[str]:
    return [value] if isinstance(value, str) else value or []


def _format(path: str) -> str | None:
    try:
        return output_format(path)
    except InputError:
        return None


def _can_be_read(word: str) -> bool:
    return word == "-" or os.path.lexists(word)


def _holds_data(word: str) -> bool:
    """It exists, and is not a picture or Layout JSON that an earlier run may have left."""
    try:
        if not Path(word).is_file() or _format(os.path.realpath(word)) in _PICTURES:
            return False
        with Path(word).open("rb") as file:
            head = file.read(_HEAD_BYTES)
    except OSError:
        return os.path.lexists(word)
    return bool(head) and not _LAYOUT_JSON.search(head)


def same_file(output: str, source: str) -> bool:
    """Also through a symbolic link, a hard link, or standard input."""
    try:
        read = os.fstat(sys.stdin.fileno()) if source == "-" else Path(source).stat()
        return os.path.samestat(Path(output).stat(), read)
    except (OSError, ValueError, AttributeError):  # There is no such file, or no standard input.
        return False


def _same_name(one: str, other: str) -> bool:
    """As for a.nwk and ./a.nwk, but not for a link and its target."""
    first, second = Path(one), Path(other)
    return first.name == second.name and same_file(str(first.parent), str(second.parent))
