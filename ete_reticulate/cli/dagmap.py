"""Draw a network as nested regions that fill a rectangle."""

import argparse

from .common import add_output, deliver
from .inputs import add_input, read_network
from .terminal import progress


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input(parser)
    parser.add_argument(
        "--style",
        choices=("auto", "squarified", "slice-and-dice", "icicle"),
        default="auto",
        help="auto is squarified for a planar galled network, and else an icicle",
    )
    parser.add_argument("--area", metavar="TRAIT", help="size the tips by a trait (default: equal)")
    parser.add_argument("--metadata", metavar="FILE", help="a table of traits, by node name")
    parser.add_argument(
        "--aspect",
        type=float,
        default=4 / 3,
        metavar="RATIO",
        help="width over height, except for an icicle (default: 1.33)",
    )
    add_output(parser, "dagmap")


def run(arguments: argparse.Namespace) -> None:
    from ..api.dagmaps import layout_dagmap

    network = read_network(arguments)
    with progress():
        layout = layout_dagmap(
            network,
            style=arguments.style,
            area=arguments.area,
            aspect=arguments.aspect,
        )
    deliver(layout, arguments)
