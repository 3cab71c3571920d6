"""What `by=` can be: a trait's name, a mapping or a function."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np

from ..layouts.columns.traits import Trait, given_trait, named_trait
from ..model.errors import InputError, counted, listed, warn
from ..model.network import Annotations
from .sources import Source


@dataclass(frozen=True)
class NodeView:
    """What a function given as `by` sees of a node that belongs to no host library."""

    name: str
    is_leaf: bool
    annotations: Annotations


def trait_of(source: Source, by: Any, separator: str | None) -> Trait:
    if isinstance(by, str):
        return named_trait(source.network, by, separator)
    if hasattr(by, "items"):
        # A pandas Series is no Mapping, but has items and a name.
        name = str(getattr(by, "name", None) or "group")
        return given_trait(source.network, name, _mapped_values(source, by.items()))
    if callable(by):
        return given_trait(source.network, "group", _computed_values(source, by))
    raise InputError(f"by= is {by!r}. Give a trait's name, a mapping or a function.")


def _mapped_values(source: Source, items: Iterable[tuple[object, object]]) -> list[object]:
    values: list[object] = [None] * len(source.network)
    index, unmatched = source.names(), []
    for key, value in items:
        nodes = (
            index.find(str(key)) if isinstance(key, str | Integral) else [index.node(key, "by=")]
        )
        unmatched += [] if nodes else [repr(key)]
        for node in nodes:
            values[node] = value
    if unmatched:
        problem = f"{counted(len(unmatched), 'name')} in by= matched no node: {listed(unmatched)}."
        if all(value is None for value in values):
            raise InputError(f"{problem} The tips are named {listed(source.network.leaf_names)}.")
        warn(problem)
    return values


def _computed_values(source: Source, function: Callable[[Any], object]) -> list[object]:
    network, reading = source.network, source.reading
    values: list[object] = [None] * len(network)
    for node in np.flatnonzero(network.origin >= 0).tolist():
        is_leaf = bool(network.is_leaf[node])
        try:
            values[node] = function(
                reading.nodes[network.origin[node]]
                if reading
                else NodeView(network.names[node], is_leaf, network.annotations[node])
            )
        except (AttributeError, LookupError, TypeError) as error:
            # A function written for tips often finds nothing to read on an inner node.
            if is_leaf:
                raise InputError(
                    f"The function in by= failed at {network.describe(node)}: {error!r}. "
                    "Let it return None for a tip that has no value."
                ) from error
    return values
