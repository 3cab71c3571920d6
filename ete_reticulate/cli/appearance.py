"""The flags that say how a figure looks."""

from __future__ import annotations

import argparse
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, cast

if TYPE_CHECKING:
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


def add_appearance(parser: argparse.ArgumentParser, options: Iterable[str] | None) -> None:
    group = parser.add_argument_group("figure")
    for option in _APPEARANCE if options is None else options:
        flag = "--" + option.replace("_", "-")
        group.add_argument(flag, default=argparse.SUPPRESS, **_APPEARANCE[option])


def appearance_of(arguments: argparse.Namespace) -> Appearance:
    given = {key: value for key, value in vars(arguments).items() if key in _APPEARANCE}
    return cast("Appearance", given)
