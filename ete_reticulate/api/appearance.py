"""Check the options of a figure, and list them for `help()`."""

import textwrap
from collections.abc import Callable, Collection, Mapping
from typing import Any, TypeVar, cast

import numpy as np

from ..model.errors import InputError, did_you_mean
from ..model.values import to_number, value_text
from ..render.appearance import Appearance, FigureKind, Option, ValueForm, options, spellings
from ..render.palette import parse_color

_Method = TypeVar("_Method", bound=Callable[..., Any])

_KIND_NAMES: dict[FigureKind, str] = {
    "network": "a network",
    "planar": "a planar drawing",
    "columns": "columns",
    "dagmap": "a DAGmap",
    "overlay": "an overlay",
}
_TYPE_NAMES: dict[ValueForm, str] = {
    "switch": "bool",
    "number": "float",
    "text": "str",
    "key": "str",
    "names": "str or dict",
    "colors": "dict",
    "clades": "dict",
}


class _WrongValueError(Exception):
    """Its message is the way out."""


def checked(appearance: Mapping[str, Any], kind: FigureKind, call: str = "") -> Appearance:
    """The options that ask for something, in the form that renderers take. `call` is for errors."""
    lead, usable = f"{call}(): " if call else "", options(kind)
    result: dict[str, Any] = {}
    for name, value in appearance.items():
        option = options().get(name)
        choices = f"Use one of: {', '.join(usable)}."
        if option is None:
            hint = did_you_mean(name, usable)
            raise InputError(f"{lead}Unknown option {name!r}. {hint}{choices}")
        if value is None:
            result |= {name: None} if name == "edge_label" else {}
            continue
        try:
            value = _CHECKS[option.form](value, option)
        except _WrongValueError as way_out:
            problem = "Unknown" if option.form == "choice" else "Cannot use"
            said = f"{problem} {name} {_brief(value)}. {way_out}"
            raise InputError(f"{lead}{said}") from None
        if name in usable:
            result[name] = value
        elif kind not in option.idle_in and value != option.default:
            raise InputError(
                f"{lead}{spellings(name)} does not apply to {_KIND_NAMES[kind]}. {choices}"
            )
    if kind == "dagmap" and result.get("orientation") == "circular":
        raise InputError(f"{lead}A DAGmap cannot be circular. Use one of: right, left, down, up.")
    return cast("Appearance", result)


def _brief(value: object) -> str:
    return textwrap.shorten(repr(value), 80, placeholder=" ...")


def _switch(value: Any, option: Option) -> bool:
    if not isinstance(value, int | np.integer | np.bool_) or value not in (0, 1):
        raise _WrongValueError("Use one of: True, False, None.")
    return bool(value)


def _choice(value: Any, option: Option) -> str:
    if not isinstance(value, str) or value not in option.choices:
        raise _WrongValueError(f"Use one of: {', '.join(option.choices)}.")
    return value


def _number(value: Any, option: Option) -> float:
    least, most = option.bounds
    number = None if isinstance(value, str) else to_number(value)
    if number is None or not least <= number <= most:
        raise _WrongValueError(f"Give a number of {option.unit}, from {least:g} to {most:g}.")
    return number


def _text(value: Any, option: Option) -> str:
    if not isinstance(value, str):
        raise _WrongValueError("Give text, or None.")
    return value


def _key(value: Any, option: Option) -> str:
    if value is not False and not isinstance(value, str):
        raise _WrongValueError(f"Give a name as text, or None. {option.meaning}")
    return value or ""


def _pairs(value: Any, example: str) -> list[tuple[Any, Any]]:
    if not hasattr(value, "items"):  # A pandas Series is no Mapping.
        raise _WrongValueError(f"Give a mapping, such as {example}.")
    return list(value.items())


def _names(value: Any, option: Option) -> str | dict[str, str]:
    if isinstance(value, str):
        return value
    pairs = _pairs(value, "{'Hsap': 'Homo sapiens'}, or the name of a trait")
    return {value_text(name): "" if text is None else value_text(text) for name, text in pairs}


def _colors(value: Any, option: Option) -> dict[str, str]:
    colors = {}
    for key, color in _pairs(value, "{'A': 'red', 'B': '#0072b2'}"):
        if not (code := _color_code(color)):
            raise _WrongValueError(
                f"{color!r} is not a colour. Give a CSS name such as 'teal', or a code such as "
                "'#009e73'."
            )
        colors[value_text(key)] = code
    return colors


def _color_code(color: object) -> str | None:
    """From CSS, or from the three shares of red, green and blue that matplotlib's palettes hold."""
    if isinstance(color, tuple | list | np.ndarray) and len(color) in (3, 4):
        shares = [n for part in color[:3] if (n := to_number(part)) is not None and 0 <= n <= 1]
        return "#" + bytes(round(255 * s) for s in shares).hex() if len(shares) == 3 else None
    return parse_color(color) if isinstance(color, str) else None


def _clades(value: Any, option: Option) -> dict[str, Any]:
    return {value_text(label): clade for label, clade in _pairs(value, "{'Apes': ('A', 'B')}")}


_CHECKS: dict[ValueForm, Callable[[Any, Option], Any]] = {
    "switch": _switch,
    "choice": _choice,
    "number": _number,
    "text": _text,
    "key": _key,
    "names": _names,
    "colors": _colors,
    "clades": _clades,
}


def lists_options(
    kind: FigureKind | None = None, *, without: Collection[str] = ()
) -> Callable[[_Method], _Method]:
    """A decorator that puts the options in place of a docstring's line `**appearance`."""

    def decorate(method: _Method) -> _Method:
        lines = []
        for line in (method.__doc__ or "").split("\n"):
            if line.strip() == "**appearance":
                indent = line.removesuffix("**appearance")
                lines += [indent + each for each in _parameter_lines(kind, without)]
            else:
                lines.append(line)
        method.__doc__ = "\n".join(lines)
        return method

    return decorate


def _parameter_lines(kind: FigureKind | None, without: Collection[str]) -> list[str]:
    lines = []
    for name, option in options(kind).items():
        if name in without:
            continue
        choices = "{" + ", ".join(f'"{choice}"' for choice in option.choices) + "}"
        lines += [f"{name} : {_TYPE_NAMES.get(option.form, choices)}, optional"]
        lines += [f"    {option.meaning}"]
        others = [_KIND_NAMES[k] for k in _KIND_NAMES if k not in (*option.kinds, "overlay")]
        if others and kind is None:
            lines += [f"    Not for {' or '.join(others)}."]
    return lines
