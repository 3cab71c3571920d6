"""Draw a tree with one column for each value of a trait."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING, Any

from ..model.errors import InputError
from .common import add_output, add_search, deliver
from .inputs import add_input, read_network, source_options
from .terminal import progress, show

if TYPE_CHECKING:
    from ..api.columns import ColumnLayout
    from ..model.network import Network


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input(parser, reticulate=False, metadata=True)
    group = parser.add_argument_group("columns")
    group.add_argument(
        "--by",
        required=True,
        metavar="TRAIT",
        help="a trait such as region, or field:N for the Nth field of the tip names",
    )
    group.add_argument("--date", metavar="COLUMN", help="the trait that holds dates")
    group.add_argument(
        "--separator",
        metavar="TEXT",
        help="what splits the tip names (default: the first of |/_-.)",
    )
    group.add_argument(
        "--variant",
        type=str.lower,
        choices=("v1", "v2", "v3"),
        default="v2",
        help="v1: nothing is crossed in the column entered; v2 (default): subtrees lie side by "
        "side; v3: they may interleave",
    )
    group.add_argument(
        "--order",
        default="auto",
        metavar="ORDER",
        help="auto (default: fewest crossings), sorted, or the values as A,B,C",
    )
    group.add_argument(
        "--max-columns",
        type=int,
        metavar="N",
        help="merge the rarest values into 'other' to leave N",
    )
    group.add_argument(
        "--min-cases",
        type=int,
        default=0,
        metavar="N",
        help="merge values with fewer than N cases into 'other'",
    )
    group = parser.add_argument_group("transmissions", "-o FILE.csv or FILE.tsv lists them.")
    group.add_argument(
        "--jump-time",
        choices=("start", "middle", "end"),
        default="start",
        help="where on its branch an arrow stands, if the input gives no time (default: start)",
    )
    group.add_argument(
        "--no-unlinked",
        dest="unlinked",
        action="store_false",
        help="leave out the cases that have no link",
    )
    group.add_argument(
        "--all",
        action="store_true",
        help="count in every tree of a posterior, and give each pair's median and 95%% interval",
    )
    group.add_argument(
        "--burnin",
        metavar="N",
        help="with --all, pass over the first N trees, or a share such as 10%%",
    )
    add_search(parser)
    add_output(parser, "columns")


def run(arguments: argparse.Namespace) -> None:
    if arguments.all:
        from .posterior import run_posterior

        run_posterior(arguments, lay_out, problem_options(arguments))
        return
    if arguments.burnin is not None:
        raise InputError("--burnin goes with --all. To draw one tree, give --index.")
    from ..api.column_layout import drawing_of
    from ..api.transmission_reports import commonest_routes

    network = read_network(arguments)
    with progress(arguments.time_limit):
        layout = lay_out(network, arguments)
    deliver(layout, arguments)
    for line in commonest_routes(drawing_of(layout)):
        show(line)


def lay_out(network: Network, arguments: argparse.Namespace) -> ColumnLayout:
    from ..api.columns import layout_columns

    return layout_columns(
        network,
        variant=arguments.variant,
        time_limit=arguments.time_limit,
        labels=getattr(arguments, "labels", None),
        jump_time=arguments.jump_time,
        date=arguments.date,
        **source_options(arguments),
        **problem_options(arguments),
    )


def problem_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """The keywords that `layout_columns` shares with `column_problem`."""
    keys = ("by", "order", "time", "separator", "max_columns", "min_cases", "unlinked")
    return {key: getattr(arguments, key) for key in keys}
