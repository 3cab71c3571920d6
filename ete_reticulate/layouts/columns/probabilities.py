"""The probability of each node's value, in the forms in which programs write it."""

import math
from collections.abc import Callable, Collection, Sequence
from functools import partial
from itertools import count, takewhile

import numpy as np

from ...model.arrays import FloatArray, IntArray, floats
from ...model.network import Annotations
from ...model.values import header_key, to_number, value_text
from .excerpt import Excerpt

_Reader = Callable[[Annotations, str], object]
"""Finds the probability of a value among a node's annotations."""

_ROUNDING = 0.02  # How far a row of rounded probabilities may be from adding up to 1.


def value_probabilities(excerpt: Excerpt, values: Sequence[str], chosen: IntArray) -> FloatArray:
    """`chosen` has an index into `values` for each node, or -1. NaN where the input is silent."""
    reader = _reader(excerpt.trait.name, values, excerpt.keys)
    if reader is None:
        return np.full(len(chosen), np.nan)
    nodes = zip(excerpt.network.annotations, chosen.tolist(), strict=True)
    found = floats([to_number(reader(own, values[i])) if i >= 0 else None for own, i in nodes])
    return np.where((found >= 0) & (found <= 1 + _ROUNDING), np.minimum(found, 1), np.nan)


def _reader(trait: str, values: Sequence[str], keys: Collection[str]) -> _Reader | None:
    if f"{trait}.set.prob" in keys or f"{trait}.prob" in keys:
        return partial(_beast, trait)
    if f"{trait}_pp" in keys:  # RevBayes
        return lambda own, _: own.get(f"{trait}_pp")
    # PastML's table and MASCOT's trees have a probability under the name of each value.
    spelled = {header_key(str(key)): key for key in sorted(keys, key=str)}
    titles = {value: value if value in keys else spelled.get(header_key(value)) for value in values}
    if len(values) > 1 and all(titles.values()):
        return lambda own, value: own.get(titles[value] or "")
    letters = list(takewhile(keys.__contains__, map(chr, count(ord("A")))))
    return partial(_treetime, letters) if len(letters) >= max(2, len(values)) else None


def _beast(trait: str, own: Annotations, value: str) -> object:
    """The readers of Auspice and augur files give `.prob` too."""
    values, odds = own.get(f"{trait}.set"), own.get(f"{trait}.set.prob")
    if isinstance(values, tuple | list) and isinstance(odds, tuple | list):
        names = (value_text(each).strip('"') for each in values)
        return dict(zip(names, odds, strict=False)).get(value)
    return own.get(f"{trait}.prob")


def _treetime(letters: list[str], own: Annotations, _: str) -> float | None:
    """Its confidence.csv calls the values A, B, C and so on. Its tree has the likeliest."""
    odds = [to_number(own.get(letter)) or 0.0 for letter in letters]
    return max(odds) if math.isclose(sum(odds), 1, abs_tol=_ROUNDING) else None
