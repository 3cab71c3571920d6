"""Find each node's value of a trait: in its annotations, or in a field of its name."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import compress
from unicodedata import normalize

import numpy as np

from ...model.computed import trait_names
from ...model.errors import InputError, listed, warn
from ...model.names import name_key
from ...model.network import Network
from ...model.values import gap_test, header_key, natural_key, to_number, value_text

_FIELD = re.compile(r"field:\s*(-?\d{1,9})")
_SEPARATORS = "|/_-. "
_MOST_SAMPLED = 2000


@dataclass(frozen=True, eq=False)
class Trait:
    name: str
    states: list[tuple[str, ...]]
    """For each node: its value, none, or several that are tied."""


def named_trait(network: Network, by: str, separator: str | None = None) -> Trait:
    """An annotation, or "field:N" for the Nth field of the names, counted from 1."""
    keys = trait_names(network.annotations)
    if by not in keys and (field := _FIELD.fullmatch(by.strip())):
        return _name_field(network, int(field[1]), separator)
    alike = [by] if by in keys else [key for key in keys if header_key(str(key)) == header_key(by)]
    if len(alike) != 1:
        raise InputError(network.located(f"No node has the trait {by!r}. {_offer(network, keys)}"))
    return _checked(network, Trait(str(alike[0]), _annotated_states(network, alike[0])))


def given_trait(network: Network, name: str, values: Sequence[object]) -> Trait:
    """A value for each node, which is taken as it is."""
    is_gap = gap_test(values)
    states: list[tuple[str, ...]] = [() if is_gap(v) else (value_text(v),) for v in values]
    return _checked(network, Trait(name, states))


def _annotated_states(network: Network, key: str) -> list[tuple[str, ...]]:
    """A list holds tied states. So do BEAST's "A+B" and ETE's "A|B", unless a case has that."""
    values = [notes.get(key) for notes in network.annotations]
    is_gap, summarized = gap_test(values), f"{key}.set"

    @cache
    def observed() -> set[str]:
        sampled = (network.is_leaf | network.inner_cases).tolist()
        cases = compress(zip(values, network.annotations, strict=True), sampled)
        return {v for v, notes in cases if isinstance(v, str) and summarized not in notes}

    def states(value: object) -> tuple[str, ...]:
        parts = value if isinstance(value, tuple | list | set | frozenset) else [value]
        if isinstance(value, str) and _may_be_tie(value) and value not in observed():
            if all(map(str.strip, value.split("+"))):
                parts = value.split("+")
            if observed().issuperset(value.split("|")):
                parts = value.split("|")
        return tuple(sorted({value_text(part) for part in parts if not is_gap(part)}))

    cached = cache(states)
    return [cached(v) if v is None or isinstance(v, str) else states(v) for v in values]


def _may_be_tie(value: str) -> bool:
    return ("+" in value or "|" in value) and to_number(value) is None


def _name_field(network: Network, number: int, separator: str | None) -> Trait:
    names = _case_names(network)
    separator = separator or _separator(names)
    most = max((name.count(separator) + 1 for name in names), default=0) if separator else 0
    if not separator or not 0 < abs(number) <= most:
        way_out = _fields_offer(names, separator) or "Give their separator= (--separator)."
        raise InputError(network.located(f"The tip names have no field {number}. {way_out}"))
    index = number - (number > 0)
    values: list[str | None] = [None] * len(network)
    for node in np.flatnonzero(network.is_leaf | network.inner_cases).tolist():
        if len(fields := network.names[node].split(separator)) >= abs(number):
            values[node] = fields[index]
    if len(counts := {name.count(separator) + 1 for name in names}) > 1:
        warn(
            network.located(
                f"The tip names have {min(counts)} to {max(counts)} fields separated by "
                f"{separator!r}, so field {number} may not mean the same in all. separator= "
                "(--separator) sets what splits them."
            )
        )
    return given_trait(network, f"field {number}", values)


def _case_names(network: Network) -> list[str]:
    cases = np.flatnonzero(network.is_leaf | network.inner_cases).tolist()
    return [network.names[node] for node in cases if network.names[node]]


def _separator(names: list[str]) -> str | None:
    """The first of the usual separators that most names have."""
    return next(
        (mark for mark in _SEPARATORS if 2 * sum(mark in name for name in names) > len(names)), None
    )


def _fields_offer(names: list[str], separator: str | None) -> str:
    if not separator or not (split := [name for name in names if separator in name]):
        return ""
    fields = [f"{number}={text}" for number, text in enumerate(min(split).split(separator), 1)]
    return f"For a field of the tip names, give 'field:N': {listed(fields, 12)}."


def _offer(network: Network, keys: list[str]) -> str:
    """The traits that are there, with those first that have few values and so suit columns."""
    sample = network.annotations[:: 1 + len(network) // _MOST_SAMPLED]
    values: dict[str, set[str]] = defaultdict(set)
    for notes in sample:
        for key, value in notes.items():
            values[key].add(value_text(value))
    keys = sorted(keys, key=lambda key: (len(values[key]) < 2, len(values[key]), str(key)))
    names = _case_names(network)
    offers = [
        f"The traits are: {listed(keys, 60)}." if keys else "The tree has no traits.",
        "To add some from a table, give metadata= (--metadata).",
        _fields_offer(names, _separator(names)),
    ]
    return " ".join(filter(None, offers))


def _checked(network: Network, trait: Trait) -> Trait:
    values = {state for states in set(trait.states) for state in states}
    if not values:
        raise InputError(network.located(f"No node has a value for {trait.name}. Choose another."))
    spellings: dict[str, list[str]] = defaultdict(list)
    for value in sorted(values, key=natural_key):
        spellings[normalize("NFKC", name_key(value)).casefold().rstrip(".")].append(repr(value))
    if doubtful := [" and ".join(alike) for alike in spellings.values() if len(alike) > 1]:
        warn(
            network.located(
                f"These values of {trait.name} get separate columns: {listed(doubtful)}. "
                "If they mean the same, spell them alike."
            )
        )
    return trait
