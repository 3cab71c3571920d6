"""A reticulation as a user states it: from one branch to another."""

import math
from dataclasses import KW_ONLY, dataclass, replace
from numbers import Real
from typing import Any

from .errors import InputError

EVENT_NUMBERS = ("gamma", "time", "age", "donor_time", "donor_age")


@dataclass(frozen=True)
class Reticulation:
    """Gene flow from the branch above `donor` to the branch above `recipient`.

    Parameters
    ----------
    donor, recipient : str, node, or tuple of str
        A name, a node object, or a tuple of names that stands for their common ancestor.
    gamma : float, optional
        The share of the recipient's genome that comes along this edge, from 0 to 1.
    time : float, optional
        When the edge reaches the recipient: a distance from the root, or a date if the tree has
        dates.
    age : float, optional
        The same as a distance back from the latest tip. Give `time` or `age`.
    donor_time, donor_age : float, optional
        When the edge leaves the donor, where that differs.
    label : str, optional
        Text to show on the edge.
    color : str, optional
        The edge's colour, as a name or as "#rrggbb".

    Examples
    --------
    >>> Reticulation(("C", "D"), "E", 0.3, age=1.5, label="plastid").gamma
    0.3
    """

    donor: Any
    recipient: Any
    gamma: float | None = None
    _: KW_ONLY
    time: float | None = None
    age: float | None = None
    donor_time: float | None = None
    donor_age: float | None = None
    label: str | None = None
    color: str | None = None


@dataclass(frozen=True)
class TableEvent(Reticulation):
    """An event from a file, which knows its place there and its other columns."""

    _: KW_ONLY
    place: str = ""
    annotations: tuple[tuple[str, Any], ...] = ()


def checked_event(item: object, place: str) -> Reticulation:
    """A Reticulation whose numbers are finite floats or None."""
    if isinstance(item, tuple | list) and len(item) in (2, 3):
        item = Reticulation(*item)
    if not isinstance(item, Reticulation):
        raise InputError(
            f"{place}: {item!r} is not a reticulation. Give a list of (donor, recipient), "
            "(donor, recipient, gamma) or er.Reticulation."
        )
    numbers: dict[str, Any] = {
        key: _number(getattr(item, key), key, place) for key in EVENT_NUMBERS
    }
    event = replace(item, **numbers)
    if event.gamma is not None and not 0 <= event.gamma <= 1:
        raise InputError(f"{place}: gamma is {event.gamma:g}. Give a fraction from 0 to 1.")
    for end in ("", "donor_"):
        if numbers[f"{end}time"] is not None and numbers[f"{end}age"] is not None:
            raise InputError(f"{place}: Both {end}time and {end}age are given. Give one of them.")
    return event


def _number(value: object, key: str, place: str) -> float | None:
    if value is None:
        return None
    if not isinstance(value, Real) or math.isinf(value):
        raise InputError(f"{place}: {key} is {value!r}. Give a number, or None.")
    return None if math.isnan(value) else float(value)
