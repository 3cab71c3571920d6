"""The flags that name the input, and reading it."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ..api.reading import ReadOptions
    from ..formats.text.entries import Entry
    from ..model.network import Network


def add_input(
    parser: argparse.ArgumentParser, *, reticulate: bool = True, metadata: bool = False
) -> None:
    """FILE and the flags for reading it; on request also --reticulations and --metadata."""
    file = parser.add_argument("file", metavar="FILE", help="the input, or - for standard input")
    file.required = False  # See find_file.
    parser.set_defaults(reticulate=reticulate, reticulations=None, metadata=None)
    group = parser.add_argument_group("input")
    group.add_argument(
        "--index",
        type=int,
        metavar="N",
        help="which of the file's networks: 0 is the first, -1 the last (default: first or best)",
    )
    group.add_argument("--format", help="the input's format (default: told from the content)")
    group.add_argument(
        "--encoding",
        metavar="NAME",
        help="the text's encoding, such as cp1250 or shift_jis (default: UTF-8, or a guess)",
    )
    group.add_argument(
        "--outgroup", metavar="TIPS", help="put the root above this tip, or the clade of A,B,C"
    )
    group.add_argument(
        "--links",
        metavar="A,B",
        help="the titles of the infector's and the infected's columns in a table of contacts",
    )
    group.add_argument(
        "--last-date", metavar="DATE", help="the date of the latest tip, which sets the calendar"
    )
    group.add_argument(
        "--time-unit", choices=("years", "days"), help="the unit of the branch lengths"
    )
    if reticulate:
        group.add_argument(
            "--reticulations",
            metavar="TABLE",
            help="events to add: donor, recipient, and perhaps gamma, time or age, label, colour",
        )
    if metadata:
        group.add_argument(
            "--metadata",
            nargs="+",
            action="extend",
            metavar="FILE",
            help="traits to add: tables, a line list, or augur node-data JSON",
        )


def read_network(arguments: argparse.Namespace) -> Network:
    """The chosen network, completed. A bad output name is refused first."""
    from ..api.reading import choose_network
    from ..formats.text.output import output_format

    for path in arguments.output:
        output_format(path)
    chosen = choose_network(arguments.file, index=arguments.index, **_read_options(arguments))
    arguments.notes = chosen.notes
    return completed(chosen.network, arguments)


def input_entries(arguments: argparse.Namespace) -> Iterator[Entry]:
    """Every network of the input, for --all. Each is to be loaded, and then `completed`."""
    from ..api.reading import read_entries

    return read_entries(arguments.file, **_read_options(arguments))


def completed(network: Network, arguments: argparse.Namespace) -> Network:
    """The network with the metadata, calendar and reticulations that the flags give."""
    from ..api.sources import open_source

    if not arguments.reticulate:
        # A line list changes who infected whom, so layout_columns takes `source_options` itself.
        return network
    return open_source(network, arguments.reticulations, **source_options(arguments)).network


def source_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """The keywords of `open_source` that apply once the file is read."""
    keys = ("encoding", "metadata", "last_date", "time_unit")
    return {key: getattr(arguments, key) for key in keys}


def _read_options(arguments: argparse.Namespace) -> ReadOptions:
    return {
        "format": arguments.format,
        "outgroup": arguments.outgroup,
        "encoding": arguments.encoding,
        "links": arguments.links,
        "with_tables": bool(arguments.metadata or arguments.reticulations),
    }
