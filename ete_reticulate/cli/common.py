"""Arguments and steps that several subcommands share."""

from __future__ import annotations

import argparse
from collections.abc import Iterable
from typing import TYPE_CHECKING

from ..formats.text.output import SUFFIXES
from .appearance import add_appearance, appearance_of
from .overwriting import OutputList
from .terminal import show, tell

if TYPE_CHECKING:
    from ..api.layout import Layout
    from ..render.appearance import FigureKind


def add_output(parser: argparse.ArgumentParser, kind: FigureKind = "network") -> None:
    """-o, and the flags for that kind of figure."""
    group = parser.add_argument_group("output")
    group.add_argument(
        "-o",
        "--output",
        nargs="+",
        action=OutputList,
        default=[],
        metavar="OUT",
        help=f"files to write; the suffix picks the format: {', '.join(SUFFIXES)}",
    )
    add_appearance(parser, kind)


def add_search(parser: argparse.ArgumentParser, *, free_time: bool = False) -> None:
    """--time and --time-limit. `free_time` is for a command that has the free style."""
    times: tuple[str, ...] = ("auto", "lengths", "cladogram")
    meanings = (
        "auto uses dates or lengths if all are there; lengths uses lengths, and fills gaps; "
        "cladogram uses neither"
    )
    if free_time:
        times += ("free",)
        meanings += "; free is a cladogram whose leaves may end early (with --style free)"
    parser.add_argument("--time", choices=times, default="auto", help=meanings)
    parser.add_argument(
        "--time-limit",
        type=float,
        default=10,
        metavar="SECONDS",
        help="stop the search then, with the best drawing and a lower bound (default: 10)",
    )


def tell_notes(arguments: argparse.Namespace, notes: Iterable[str] = ()) -> None:
    """Notes wait until the work is done, so that a failure is one message."""
    for note in (*getattr(arguments, "notes", ()), *notes):
        tell(note)


def deliver(layout: Layout, arguments: argparse.Namespace) -> None:
    """Write the files, then print the notes and the result."""
    from ..api.layout import save_layout, summary

    save_layout(layout, arguments.output, appearance_of(arguments))
    tell_notes(arguments, layout.notes)
    show(summary(layout))
    if not arguments.output:
        tell("Nothing was written. For a figure, add -o figure.svg.")
