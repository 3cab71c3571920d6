"""Features that a subclass of ETE's tree works out when they are read."""

from dataclasses import replace
from functools import cache, partial
from typing import Any

from ete_reticulate.model.adapter import HostReading
from ete_reticulate.model.computed import WithComputed
from ete_reticulate.model.errors import InputError

from .annotations import is_plain


def with_computed(reading: HostReading, base: type) -> HostReading:
    """The reading with each property that a node's class adds to `base`, not yet evaluated."""
    network = reading.network
    annotations = list(network.annotations)
    for number, origin in enumerate(network.origin.tolist()):
        node = reading.nodes[origin]
        if names := _added_properties(node.__class__, base):
            annotations[number] = WithComputed(annotations[number], names, partial(_value, node))
    return replace(reading, network=replace(network, annotations=tuple(annotations)))


@cache
def _added_properties(kind: type, base: type) -> tuple[str, ...]:
    added = (name for name in dir(kind) if not name.startswith("_") and not hasattr(base, name))
    return tuple(name for name in added if hasattr(type(getattr(kind, name, None)), "__set__"))


def _value(node: Any, name: str) -> Any:
    try:
        value = getattr(node, name)
    except Exception as error:  # This is the user's own code, or ETE's.
        if node.children:  # Many features, such as a species, are meant for tips alone.
            return None
        raise InputError(
            f"ETE cannot compute the feature {name!r} of {node.name or 'an unnamed node'} "
            f"({type(error).__name__}: {error}). Give the node what the feature needs, or use "
            "another trait."
        ) from error
    return value if is_plain(value) else None
