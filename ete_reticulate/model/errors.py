"""The errors and the warning that input can cause, and the wording that they share."""

import inspect
import warnings
from collections.abc import Collection, Iterable

_PACKAGE = __name__.partition(".")[0]
_GO_BETWEENS = {"contextlib", "functools", "ete3", "ete4"}
"""Modules that call this package on a user's behalf: decorators, and ETE's `render`."""


class InputError(ValueError):
    """The input cannot be used. The message names the place and the way out."""


class RootBelowHybridError(InputError):
    """The outgroup descends from a hybrid, so this network cannot be rooted on it."""


class InputWarning(UserWarning):
    """The input was used, but something in it deserves a look."""


def warn(message: str) -> None:
    """Give an InputWarning that cites the line of the user's own code."""
    frame, packages = inspect.currentframe(), []
    while frame is not None:
        packages.append(str(frame.f_globals.get("__name__")).partition(".")[0])
        frame = frame.f_back
    # The package may be on the stack twice, with a library in between. Leave its outermost call.
    caller = len(packages) - packages[::-1].index(_PACKAGE)
    while caller < len(packages) - 1 and packages[caller] in _GO_BETWEENS:
        caller += 1
    warnings.warn(message, InputWarning, stacklevel=caller + 1)


def located(place: str, message: str) -> str:
    """A message, led by the file or the line that it is about, if that is known."""
    return f"{place}: {message}" if place else message


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence that names the closest known word, with a space after it. Empty if none is."""
    import difflib

    close = difflib.get_close_matches(word, list(known), n=1)
    return f"Did you mean {close[0]}? " if close else ""


def listed(items: Iterable[object], most: int = 8) -> str:
    """A list for a message, cut short if it is long."""
    texts = [str(item) for item in items]
    shown = ", ".join(texts[:most])
    return shown if len(texts) <= most else f"{shown} and {len(texts) - most} more"


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """'1 tip', '2 tips'."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def require_choice(option: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"Unknown {option} {value!r}. Use one of: {', '.join(choices)}.")
