"""Array types, and array operations that several layers need."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

IntArray = NDArray[np.int64]
FloatArray = NDArray[np.float64]
BoolArray = NDArray[np.bool_]
_Scalar = TypeVar("_Scalar", bound=np.generic)


def ints(values: ArrayLike) -> IntArray:
    return np.asarray(values, dtype=np.int64)


def floats(values: ArrayLike | Sequence[float | None]) -> FloatArray:
    """A float array in which None has become NaN."""
    return np.asarray(values, dtype=np.float64)


def median(values: FloatArray) -> float:
    """Of one or more numbers. np.median would import numpy.ma, which slows a small job.

    >>> median(floats([3, 1, 2])), median(floats([4, 1, 2, 9]))
    (2.0, 3.0)
    """
    ordered = np.sort(values)
    return float(ordered[(len(values) - 1) // 2] + ordered[len(values) // 2]) / 2


def distinct(values: NDArray[_Scalar]) -> NDArray[_Scalar]:
    """As np.unique, which without the counts would import numpy.ma too.

    >>> distinct(ints([3, 1, 3])).tolist()
    [1, 3]
    """
    return np.unique(values, return_counts=True)[0]


def inverse(permutation: IntArray) -> IntArray:
    """From the item in each place to the place of each item, or back."""
    result = np.empty_like(permutation)
    result[permutation] = np.arange(len(permutation))
    return result


def spread(starts: IntArray, counts: IntArray) -> tuple[IntArray, IntArray]:
    """Write out ranges: for each member, the index of its range and its value.

    This is how a loop within a loop is written with arrays. For range(10, 12) and range(50, 53):

    >>> [part.tolist() for part in spread(ints([10, 50]), ints([2, 3]))]
    [[0, 0, 1, 1, 1], [10, 11, 50, 51, 52]]
    """
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (starts - (np.cumsum(counts) - counts))[owner]


def sums_by(group: IntArray, values: IntArray, size: int) -> IntArray:
    """The sum of the values in each group.

    >>> sums_by(ints([2, 0, 2]), ints([10, 20, 30]), size=3).tolist()
    [20, 0, 40]
    """
    totals = np.zeros(size, dtype=np.int64)
    np.add.at(totals, group, values)
    return totals
