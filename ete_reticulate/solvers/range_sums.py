"""Many range queries at once, on a wavelet matrix that is built level by level and never kept."""

import numpy as np

from ..model.arrays import IntArray

_ITEMS_A_QUERY = 4
"""With more items than this for each query, it pays to merge them first."""


def sums_below(
    values: IntArray, weights: IntArray, starts: IntArray, stops: IntArray, bounds: IntArray
) -> IntArray:
    """For each query, the sum of weights[i] with start <= i < stop and values[i] < bound.

    Values and bounds are small and not negative. The time is (items + queries) * log(bound).

    Of the first three items, those with a value below 2 weigh 20 + 30:

    >>> values, weights = np.array([3, 0, 1, 1]), np.array([10, 20, 30, 40])
    >>> sums_below(values, weights, np.array([0]), np.array([3]), np.array([2])).tolist()
    [50]

    The bits are read from the highest. Each query's range holds the items that agree with its bound
    in all bits so far.
    """
    totals = np.zeros(len(bounds), dtype=np.int64)
    if not len(bounds):
        return totals
    largest = int(bounds.max())
    values = np.minimum(values, largest)
    if _ITEMS_A_QUERY * len(bounds) < len(values):
        values, weights, starts, stops = _merged(values, weights, starts, stops)
    zeros_before = np.zeros(len(values) + 1, dtype=np.int64)
    weight_before = np.zeros(len(values) + 1, dtype=np.int64)
    for bit in reversed(range(largest.bit_length())):
        is_zero = (values & (1 << bit)) == 0
        np.cumsum(is_zero, out=zeros_before[1:])
        np.cumsum(weights * is_zero, out=weight_before[1:])
        # Where the bound has a one, all that has a zero is below it.
        passed = (bounds & (1 << bit)) != 0
        totals += (weight_before[stops] - weight_before[starts]) * passed
        # Sort the zeros before the ones. Each range follows the items that have its bound's bit.
        ones_before = np.arange(len(values) + 1) - zeros_before + zeros_before[-1]
        moved, side = np.concatenate([zeros_before, ones_before]), passed * (len(values) + 1)
        starts, stops = moved[starts + side], moved[stops + side]
        order = np.concatenate([np.flatnonzero(is_zero), np.flatnonzero(~is_zero)])
        values, weights = values[order], weights[order]
    return totals


def _merged(
    values: IntArray, weights: IntArray, starts: IntArray, stops: IntArray
) -> tuple[IntArray, IntArray, IntArray, IntArray]:
    """The same queries on fewer items: neighbours of one value join, unless a range ends there.

    In a large tree most branches begin and end between two queries' times, and so cancel out.
    """
    opens = np.ones(len(values) + 1, dtype=bool)
    opens[1:-1] = values[1:] != values[:-1]
    opens[starts] = opens[stops] = True
    first = np.flatnonzero(opens[:-1])
    weights = np.add.reduceat(weights, first)
    first, weights = first[weights != 0], weights[weights != 0]
    return values[first], weights, np.searchsorted(first, starts), np.searchsorted(first, stops)
