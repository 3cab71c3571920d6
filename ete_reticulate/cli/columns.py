"""Draw a tree with one column for each value of a trait."""

import argparse

from .common import add_output, add_search, deliver
from .inputs import add_input, read_network
from .terminal import progress


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input(parser, reticulate=False)
    group = parser.add_argument_group("columns")
    group.add_argument(
        "--by",
        required=True,
        metavar="TRAIT",
        help="a trait such as region, or field:N for the Nth field of the tip names",
    )
    group.add_argument(
        "--metadata",
        nargs="+",
        action="extend",
        metavar="FILE",
        help="traits to add: tables, a line list, or augur node-data JSON",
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
    add_search(parser)
    add_output(parser, ("orientation", "labels", "to_scale", "node_color"))


def run(arguments: argparse.Namespace) -> None:
    from ..api.columns import layout_columns

    network = read_network(arguments)
    with progress(arguments.time_limit):
        layout = layout_columns(
            network,
            arguments.by,
            metadata=arguments.metadata,
            variant=arguments.variant,
            order=arguments.order,
            time_limit=arguments.time_limit,
            time=arguments.time,
            date=arguments.date,
            separator=arguments.separator,
            max_columns=arguments.max_columns,
            min_cases=arguments.min_cases,
            labels=getattr(arguments, "labels", None),
        )
    deliver(layout, arguments)
