"""What the nodes of every host may say: traits, dates, and reticulations that end at them."""

import math
from collections.abc import Collection, Iterator, Mapping
from datetime import date, time, timedelta
from enum import Enum
from numbers import Number
from typing import Any

import numpy as np

from ete_reticulate.model.errors import InputError
from ete_reticulate.model.events import EVENT_NUMBERS, Reticulation, TableEvent, checked_event
from ete_reticulate.model.network import Annotations, Network
from ete_reticulate.model.values import is_missing, to_number

_PREFIX = "reticulation_"
_FROM, _TO, _LIST = "reticulation_from", "reticulation_to", "reticulations"
_TEXTS = ("label", "color")
_EVENT_KEYS = frozenset({_FROM, _TO, _LIST, *(_PREFIX + key for key in EVENT_NUMBERS + _TEXTS)})
_SCALARS = (str, Number, date, time, timedelta, Enum, np.bool_, np.datetime64)
_DEEPEST = 4


def is_plain(value: object, depth: int = _DEEPEST) -> bool:
    """Text, a number, a date, or a collection of those: what a table or a file could hold."""
    if isinstance(value, _SCALARS):
        return True
    if isinstance(value, dict):
        return bool(value) and is_plain([*value, *value.values()], depth)
    if not depth or not isinstance(value, list | tuple | set | frozenset):
        return False
    return all(item is None or is_plain(item, depth - 1) for item in value)


def plain_traits(annotations: Mapping[Any, Any]) -> dict[str, Any]:
    """Without the objects that a library or a script has parked on a node."""
    return {str(key): value for key, value in annotations.items() if is_plain(value)}


def attributes(stored: Mapping[str, Any], own: Collection[str]) -> dict[str, Any]:
    """What a user has set on a node, as in `node.region = "north"`. `own` is the host's."""
    return {
        key: value
        for key, value in stored.items()
        if key not in own and not str(key).startswith("_") and value is not None
    }


def free_name(key: str, taken: Collection[str]) -> str:
    """The key, with an underscore after it if the host has a use for that name."""
    return f"{key}_" if key in taken else key


def take_events(node: object, name: str, annotations: dict[str, Any]) -> list[Reticulation]:
    """Remove the reticulations from a node's annotations, and return them."""
    if _EVENT_KEYS.isdisjoint(annotations):
        return []
    stated = {key: annotations.pop(key) for key in _EVENT_KEYS.intersection(annotations)}
    stated.setdefault(_PREFIX + "gamma", annotations.get("gamma"))
    stated = {key: value for key, value in stated.items() if not _is_blank(value)}
    return list(_events(node, f"node {name!r}" if name else "an unnamed node", stated))


def node_annotations(network: Network) -> list[Annotations]:
    """Each node's annotations for a new host object, with its date if it has one."""
    key = "num_date" if network.calendar else "time"
    return [
        annotations if math.isnan(date) else {**annotations, key: date}
        for annotations, date in zip(network.annotations, network.date.tolist(), strict=True)
    ]


def given(number: float) -> float | None:
    return None if math.isnan(number) else number


def number_or_none(value: object, place: str) -> float | None:
    if value is None or is_missing(value):
        return None
    if (number := to_number(value)) is None:
        raise InputError(f"{place} is {value!r}. Give a finite number, or None.")
    return number


def _events(node: object, where: str, stated: dict[str, Any]) -> Iterator[Reticulation]:
    details: dict[str, Any] = {
        key: number_or_none(stated.get(_PREFIX + key), f"{_PREFIX}{key} of {where}")
        for key in EVENT_NUMBERS
    }
    details |= {key: stated.get(_PREFIX + key) for key in _TEXTS}
    if _FROM in stated:
        yield TableEvent(stated[_FROM], node, **details, place=f"{_FROM} of {where}")
    if _TO in stated:
        yield TableEvent(node, stated[_TO], **details, place=f"{_TO} of {where}")
    items, place = stated.get(_LIST, []), f"{_LIST} of {where}"
    for item in items if isinstance(items, list | tuple) else [items]:
        fields: dict[str, Any] = {**vars(checked_event(item, place)), "place": place}
        yield TableEvent(**fields)


def _is_blank(value: object) -> bool:
    """Unlike `is_missing`, this takes "NA" for a name, and never prints a node's whole subtree."""
    return value is None or (isinstance(value, str | float) and (value != value or value == ""))
