"""Gather what is alike: shapes that share a look, and lines that share a place."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import TypeVar

import numpy as np

from ..model.arrays import BoolArray, FloatArray, distinct

_Item = TypeVar("_Item")
_Key = TypeVar("_Key", bound=Hashable)


def grouped(pairs: Iterable[tuple[_Item, _Key]]) -> dict[_Key, list[_Item]]:
    """The items of each key. Both stay in the order in which they came."""
    groups = defaultdict(list)
    for item, key in pairs:
        groups[key].append(item)
    return groups


def where(chosen: BoolArray) -> list[int]:
    indices: list[int] = np.flatnonzero(chosen).tolist()
    return indices


def equal_groups(values: FloatArray) -> tuple[FloatArray, list[list[int]]]:
    """The distinct values in rising order, and the indices that hold each."""
    levels, indices = distinct(values), grouped(enumerate(values.tolist()))
    return levels, [indices[value] for value in levels.tolist()]
