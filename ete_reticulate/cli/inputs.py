"""The flags that name the input, and reading it."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..model.network import Network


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
