"""Arguments and steps that several subcommands share."""

from __future__ import annotations

import argparse
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, cast

from ..model.errors import InputError
from .terminal import show, tell

if TYPE_CHECKING:
    from ..api.layout import Layout
    from ..model.network import Network
    from ..render.appearance import Appearance

_APPEARANCE: dict[str, dict[str, Any]] = {
    "orientation": {"choices": ("right", "down"), "help": "the way that time runs"},
    "labels": {
        "action": argparse.BooleanOptionalAction,
        "help": "name the tips (default: where there is room)",
    },
    "to_scale": {
        "action": argparse.BooleanOptionalAction,
        "help": "keep the time axis even (default: unless edges would hide each other)",
    },
    "edge_label": {
        "metavar": "KEY",
        "type": lambda key: None if key == "none" else key,
        "help": "label reticulation edges by gamma (default), an annotation, or none",
    },
    "edge_color": {"metavar": "KEY", "help": "colour reticulation edges by gamma or an annotation"},
    "edge_width": {"metavar": "KEY", "help": "widen reticulation edges by gamma or an annotation"},
    "node_color": {"metavar": "TRAIT", "help": "colour the nodes by a trait"},
}


def add_input(parser: argparse.ArgumentParser, *, reticulate: bool = True) -> None:
    """FILE, --index and --format; for networks also --outgroup and --reticulations."""
    file = parser.add_argument("file", metavar="FILE", help="the input, or - for standard input")
    file.required = False  # See find_file.
    group = parser.add_argument_group("input")
    group.add_argument(
        "--index",
        type=int,
        metavar="N",
        help="which of the file's networks: 0 is the first, -1 the last (default: first or best)",
    )
    group.add_argument("--format", help="the input's format (default: told from the content)")
    if not reticulate:
        parser.set_defaults(outgroup=None, reticulations=None)
        return
    group.add_argument(
        "--outgroup",
        metavar="TIPS",
        help="root a semi-directed network on this tip, or on the clade of A,B,C",
    )
    group.add_argument(
        "--reticulations",
        metavar="TABLE",
        help="events to add: donor, recipient, and optionally gamma, time or age, label, colour",
    )


def add_output(parser: argparse.ArgumentParser, appearance: Iterable[str] = _APPEARANCE) -> None:
    """-o, and the named appearance options."""
    group = parser.add_argument_group("output")
    group.add_argument(
        "-o",
        "--output",
        nargs="+",
        action="extend",
        default=[],
        metavar="OUT",
        help="files to write; the suffix picks svg, pdf, png, html, json, nwk or nex",
    )
    for option in appearance:
        flag = "--" + option.replace("_", "-")
        group.add_argument(flag, default=argparse.SUPPRESS, **_APPEARANCE[option])


def add_search(parser: argparse.ArgumentParser) -> None:
    """--time and --time-limit."""
    parser.add_argument(
        "--time",
        choices=("auto", "lengths", "cladogram"),
        default="auto",
        help="auto uses dates or lengths if all are there; lengths uses lengths, and fills gaps",
    )
    parser.add_argument(
        "--time-limit",
        type=float,
        default=10,
        metavar="SECONDS",
        help="stop the search then, with the best drawing and a lower bound (default: 10)",
    )


def find_file(arguments: argparse.Namespace) -> None:
    """In `-o a.svg in.nwk`, the list after -o has swallowed FILE."""
    if arguments.file is None:
        if len(arguments.output) < 2:
            command = f"ete-reticulate {arguments.command}"
            raise InputError(f"No input was given. Name it first, as in '{command} FILE ...'.")
        arguments.file = arguments.output.pop()


def appearance_of(arguments: argparse.Namespace) -> Appearance:
    given = {key: value for key, value in vars(arguments).items() if key in _APPEARANCE}
    return cast("Appearance", given)


def read_network(arguments: argparse.Namespace) -> Network:
    """The chosen network, with any listed reticulations. A bad output name is refused first."""
    from ..api.reading import choose_network
    from ..api.sources import open_source
    from ..formats.text.output import output_format

    for path in arguments.output:
        output_format(path)
    chosen = choose_network(
        arguments.file, index=arguments.index, format=arguments.format, outgroup=arguments.outgroup
    )
    arguments.notes = chosen.notes
    return open_source(chosen.network, arguments.reticulations).network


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
