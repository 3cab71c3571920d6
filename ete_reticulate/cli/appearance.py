"""The flags that say how a figure looks. They come from the table in `render/appearance.py`."""

import argparse
import re
from typing import Any, cast

from ..render.appearance import Appearance, FigureKind, Option, flag, options

# A comma ends a pair only before the next "key=", so a value may hold commas: rgb(0,114,178).
_BETWEEN_PAIRS = re.compile(r",(?=[^,=]*=)")


def add_appearance(parser: argparse.ArgumentParser, kind: FigureKind) -> None:
    group = parser.add_argument_group("figure")
    for name, option in options(kind).items():
        meaning = option.meaning[0].lower() + option.meaning[1:].removesuffix(".")
        group.add_argument(flag(name), default=argparse.SUPPRESS, help=meaning, **_parsing(option))


def appearance_of(arguments: argparse.Namespace) -> Appearance:
    given = {key: value for key, value in vars(arguments).items() if key in options()}
    if given.get("edge_label") == "none":
        given["edge_label"] = None
    return cast("Appearance", given)


def _parsing(option: Option) -> dict[str, Any]:
    match option.form:
        case "switch":
            return {"action": argparse.BooleanOptionalAction}
        case "choice":
            return {"choices": option.choices}
        case "number":
            return {"metavar": option.metavar, "type": float}
        case "names":
            return {"metavar": option.metavar, "type": _trait_or_pairs, "action": _Gather}
        case "colors":
            return {"metavar": option.metavar, "type": _pairs, "action": _Gather}
        case "clades":
            return {"metavar": option.metavar, "type": _clade, "action": _Gather}
    return {"metavar": option.metavar}


class _Gather(argparse.Action):
    """A repeated flag adds to its mapping."""

    def __call__(
        self, parser: object, namespace: argparse.Namespace, values: Any, flag: str | None = None
    ) -> None:
        before = getattr(namespace, self.dest, None)
        if isinstance(before, dict) and isinstance(values, dict):
            if twice := sorted(before.keys() & values.keys()):
                raise argparse.ArgumentError(self, f"{twice[0]!r} is given twice. Give it once")
            values = before | values
        setattr(namespace, self.dest, values)


def _pairs(text: str) -> dict[str, str]:
    pairs = {}
    while text:
        # The key ends at its first "=", but for one that belongs to it, as in ">=65=red".
        found = re.match(r"(.*?[^<>]|)=", text, re.DOTALL)
        if found is None or not found[1].strip():
            raise argparse.ArgumentTypeError(f"{text!r} is no pair. Write it as A=red,B=blue")
        value, *rest = _BETWEEN_PAIRS.split(text[found.end() :], maxsplit=1)
        pairs[found[1].strip()], text = value.strip(), "".join(rest)
    return pairs


def _trait_or_pairs(text: str) -> str | dict[str, str]:
    return _pairs(text) if "=" in text else text


def _clade(text: str) -> dict[str, tuple[str, ...]]:
    label, equals, members = text.rpartition("=")
    names = tuple(name.strip() for name in members.split(",") if name.strip())
    if not equals or not names:
        raise argparse.ArgumentTypeError(
            f"{text!r} names no clade. Give a label and two of its tips, as in Apes=Homo,Pongo"
        )
    return {label.strip(): names}
