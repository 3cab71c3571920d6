"""What every Layout JSON has: the header, and the network that was drawn."""

import json
import math
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np

from ...model.arrays import FloatArray, IntArray, floats, ints
from ...model.calendar import TIME_UNITS
from ...model.doubts import DOUBTS, Doubt
from ...model.forest import Forest, preorder
from ...model.network import Annotations, Edge, Network

FORMAT = "ete-reticulate-layout"
VERSION = 1
Document = dict[str, Any]


def header(style: str) -> Document:
    return {"format": FORMAT, "version": VERSION, "style": style}


def document_text(document: Document) -> str:
    return json.dumps(document, allow_nan=False) + "\n"


def network_document(network: Network) -> Document:
    """The value of the key "network": one list for each field, with an entry for each node."""
    optional = {
        "doubts": [list(each) for each in network.doubts],
        "time_unit": network.time_unit,
        "colors": _plain(network.colors),
    }
    return {
        "name": network.name,
        "calendar": network.calendar,
        "inner_cases": network.inner_cases,
        "parent": optional_indices(network.tree.parent),
        "names": list(network.names),
        "tags": list(network.tags),
        "length": _optional(network.length),
        "support": _optional(network.support),
        "gamma": _optional(network.gamma),
        "date": _optional(network.date),
        "annotations": [_plain(each) if each else {} for each in network.annotations],
        "edges": [
            {
                "source": edge.source,
                "target": edge.target,
                "gamma": _plain(edge.gamma),
                "length": _plain(edge.length),
                "support": _plain(edge.support),
                "annotations": _plain(edge.annotations),
                "slot": edge.slot,
            }
            for edge in network.edges
        ],
        **{key: value for key, value in optional.items() if value},
    }


def network_from(stored: Document) -> Network:
    """Damage shows as a KeyError, TypeError or ValueError, here and in the functions below."""
    tree = forest_from(stored["parent"])
    fields = ("names", "tags", "length", "support", "gamma", "date", "annotations")
    for field in fields:
        require(len(stored[field]) == len(tree), f"network.{field} has the wrong length")
    doubts, time_unit = stored.get("doubts", []), stored.get("time_unit")
    require(len(doubts) in (0, len(tree)), "network.doubts has the wrong length")
    require(time_unit in (None, *TIME_UNITS), "network.time_unit is not known")
    edges = stored["edges"]
    sources, targets = (indices([e[end] for e in edges], len(tree)) for end in ("source", "target"))
    return Network(
        tree=tree,
        names=tuple(map(str, stored["names"])),
        length=_numbers(stored["length"]),
        support=_numbers(stored["support"]),
        gamma=_numbers(stored["gamma"]),
        annotations=tuple(map(_annotations, stored["annotations"])),
        date=_numbers(stored["date"]),
        tags=tuple(map(str, stored["tags"])),
        origin=np.arange(len(tree)),
        slot=np.zeros(len(tree), dtype=np.int64),
        edges=tuple(
            Edge(
                source,
                target,
                gamma=_number(edge["gamma"]),
                length=_number(edge["length"]),
                support=_number(edge["support"]),
                annotations=_annotations(edge["annotations"]),
                slot=int(edge["slot"]),
            )
            for edge, source, target in zip(edges, sources.tolist(), targets.tolist(), strict=True)
        ),
        name=str(stored["name"]),
        calendar=bool(stored["calendar"]),
        inner_cases=bool(stored["inner_cases"]),
        doubts=tuple(map(_known_doubts, doubts)),
        time_unit=time_unit,
        colors={
            trait: {value: str(color) for value, color in by_value.items()}
            for trait, by_value in stored.get("colors", {}).items()
        },
    )


def forest_from(parents: list[int | None]) -> Forest:
    parent = indices(parents, len(parents), optional=True)
    nodes = np.arange(len(parent))
    require(len(parent) > 0, "there are no nodes")
    require(np.array_equal(preorder(parent, nodes), nodes), "the nodes are not in preorder")
    return Forest(parent)


def optional_indices(values: IntArray) -> list[int | None]:
    """-1 becomes null."""
    return [None if value < 0 else value for value in values.tolist()]


def indices(values: list[Any], size: int, *, optional: bool = False) -> IntArray:
    """Indices into a list of the given size. If `optional`, null becomes -1."""
    require(
        all(type(v) is int and 0 <= v < size if v is not None else optional for v in values),
        "an index is out of range",
    )
    return ints([-1 if value is None else value for value in values])


def coordinates(values: list[Any]) -> FloatArray:
    array = floats(values)
    require(bool((np.abs(array) < 1e200).all()), "a coordinate is not a number")
    return array


def require(holds: bool, fault: str) -> None:
    if not holds:
        raise ValueError(fault)


def _optional(values: FloatArray) -> list[float | None]:
    return [value if math.isfinite(value) else None for value in values.tolist()]


def _number(value: Any) -> float | None:
    return None if value is None else float(value)


def _numbers(values: list[Any]) -> FloatArray:
    return floats([_number(value) for value in values])


def _plain(value: object) -> Any:
    """A value as JSON can hold it. Any object of a host library becomes its text."""
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, set | frozenset):
        value = sorted(value, key=str)
    return [_plain(item) for item in value] if isinstance(value, tuple | list) else str(value)


def _known_doubts(stored: list[Any]) -> tuple[Doubt, ...]:
    """A later version may know more."""
    return tuple(doubt for doubt in stored if doubt in DOUBTS)


def _annotations(stored: Any) -> Annotations:
    return {key: _frozen(value) for key, value in dict(stored).items()}


def _frozen(value: object) -> object:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value
