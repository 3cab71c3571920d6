"""Draw a network with the fewest crossings."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING, Any

from ..model.errors import InputError
from .common import add_output, add_search, deliver
from .inputs import add_input, read_network
from .terminal import progress

if TYPE_CHECKING:
    from ..api.layout import Layout
    from ..model.network import Network

_NOT_FOR_PLANAR = ("first", "last", "keep", "min_gamma", "min_support")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--style",
        choices=("free", "snake", "ear", "horizontal", "mixed", "planar"),
        default="snake",
        help="how reticulation edges run; free has the fewest crossings of all (default: snake)",
    )
    add_search(parser, free_time=True)
    parser.add_argument(
        "--all",
        action="store_true",
        help="lay out every network of the file: one nwk or nex file, or a numbered figure each",
    )
    add_input(parser, metadata=True)
    group = parser.add_argument_group(
        "order and edges", "A CLADE is a name, or A,B,C for the common ancestor of those."
    )
    group.add_argument("--first", metavar="CLADE", help="put this at the top, or on the left")
    group.add_argument("--last", metavar="CLADE", help="put this at the bottom, or on the right")
    group.add_argument(
        "--keep", metavar="CLADE", action="append", help="keep its leaves' order; can be repeated"
    )
    group.add_argument("--min-gamma", type=float, metavar="X", help="hide edges with less gamma")
    group.add_argument(
        "--min-support", type=float, metavar="X", help="hide edges with less support or posterior"
    )
    group.add_argument(
        "--base",
        choices=("gamma", "tree-based"),
        help="the base tree: each hybrid's major edge (default), or a tree with no ghost tips",
    )
    add_output(parser)


def run(arguments: argparse.Namespace) -> None:
    for option in _NOT_FOR_PLANAR:
        if arguments.style == "planar" and getattr(arguments, option) is not None:
            raise InputError(
                f"--{option.replace('_', '-')} does not go with --style planar. "
                "Leave it out, or use --style free."
            )
    if arguments.all:
        from .batch import run_all

        run_all(arguments, lay_out)
        return
    network = read_network(arguments)
    with progress(None if arguments.style == "planar" else arguments.time_limit):
        layout = lay_out(network, arguments)
    deliver(layout, arguments)


def lay_out(network: Network, arguments: argparse.Namespace) -> Layout:
    if arguments.style == "planar":
        from ..api.planar import layout_planar
        from ..classes.support import with_support_tree

        return layout_planar(
            with_support_tree(network) if arguments.base == "tree-based" else network
        )
    from ..api.networks import layout_network

    return layout_network(
        network,
        style=arguments.style,
        time=arguments.time,
        time_limit=arguments.time_limit,
        first=_clade(network, arguments.first),
        last=_clade(network, arguments.last),
        keep=[_clade(network, text) for text in arguments.keep or ()],
        min_gamma=arguments.min_gamma,
        min_support=arguments.min_support,
        base=arguments.base or "gamma",
    )


def _clade(network: Network, text: str | None) -> Any:
    if text is None or "," not in text or text in network.names:
        return text
    return tuple(name.strip() for name in text.split(","))
