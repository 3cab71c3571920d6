"""The table of transmissions: one row for each branch between two known values.

In this tree, with times below it, the branch from the root to u is the only transmission:

    root (Fen) --+-- u (Tor) --+-- a (Tor)
                 |             +-- b (unknown)
                 +---------------- c (Fen)
    0                2             5

Its row runs from Fen to Tor, between 0 and 2. It leads to 1 case, a, because b is in another strip.
"""

import math
from collections import Counter
from collections.abc import Iterable
from typing import TypedDict

import numpy as np

from .arrays import FloatArray, IntArray
from .forest import follow
from .geometry.columns import ColumnedTree
from .support_labels import true_names

Transmission = TypedDict(
    "Transmission",
    {
        "from": str,
        "to": str,
        "source": str,
        "target": str,
        "earliest": float | None,
        "latest": float | None,
        "cases": int,
        "probability": float | None,
    },
)
FIELDS = tuple(Transmission.__annotations__)

Route = tuple[str, str]
"""The value that a transmission leaves, and the one that it enters."""


def transmissions(tree: ColumnedTree) -> list[Transmission]:
    """A row for each node of `tree.is_transmission`, in the order of the nodes."""
    target = np.flatnonzero(tree.is_transmission)
    source, names = tree.donor[target], true_names(tree.network)
    earliest, latest = _windows(tree, source, target)
    return [
        {
            "from": tree.columns[left],
            "to": tree.columns[entered],
            "source": names[donor],
            "target": names[recipient],
            "earliest": _optional(first),
            "latest": _optional(last),
            "cases": cases,
            "probability": _optional(probability),
        }
        for left, entered, donor, recipient, first, last, cases, probability in zip(
            tree.column[source].tolist(),
            tree.column[target].tolist(),
            source.tolist(),
            target.tolist(),
            earliest.tolist(),
            latest.tolist(),
            _cases_reached(tree)[target].tolist(),
            _probabilities(tree, source, target).tolist(),
            strict=True,
        )
    ]


def in_time_order(rows: Iterable[Transmission]) -> list[Transmission]:
    """An order that does not depend on the layout. Rows without times are last."""

    def key(row: Transmission) -> tuple[object, ...]:
        numbers = (row["earliest"], row["latest"], row["probability"])
        first, last, probability = (math.inf if each is None else each for each in numbers)
        names = row["from"], row["to"], row["source"], row["target"]
        return first, last, names, row["cases"], probability

    return sorted(rows, key=key)


def route_counts(tree: ColumnedTree) -> Counter[Route]:
    """How many transmissions lead from each value to each other."""
    target, width = np.flatnonzero(tree.is_transmission), len(tree.columns)
    # Each pair of columns is one number, from * width + to, so that they can be counted at once.
    codes, counts = np.unique(
        tree.column[tree.donor[target]] * width + tree.column[target], return_counts=True
    )
    routes = ((tree.columns[code // width], tree.columns[code % width]) for code in codes.tolist())
    return Counter(dict(zip(routes, counts.tolist(), strict=True)))


def _windows(
    tree: ColumnedTree, source: IntArray, target: IntArray
) -> tuple[FloatArray, FloatArray]:
    """The times of each branch's ends, or twice that of its jump. A guessed date is no bound."""
    time = np.where(tree.date_estimated, np.nan, tree.given_time)
    start = time[source]
    end = np.where(tree.is_timed[target], start, time[target])
    # A case's symptoms can come before its infector's. A comparison with NaN is false.
    backward = end < start
    return np.where(backward, end, start), np.where(backward, start, end)


def _cases_reached(tree: ColumnedTree) -> IntArray:
    """For each recipient, the cases that descend from it without leaving its column."""
    parent = tree.network.tree.parent
    # Recipients and roots point to themselves, and all others upward. Following the pointers
    # leads each node to the one at which its lineage entered the column.
    entry = follow(np.where(tree.is_recipient | (parent < 0), np.arange(len(parent)), parent))
    return np.bincount(entry[tree.is_case], minlength=len(parent))


def _probabilities(tree: ColumnedTree, source: IntArray, target: IntArray) -> FloatArray:
    """The product of what the input gives for the link and for the values at its two ends."""
    # A row for the sources and one for the targets, with a column for each transmission.
    ends = tree.probability[np.stack([source, target])]
    # A value from parsimony is not certain, so the other end's probability alone would flatter.
    ends[:, (np.isnan(ends) & tree.inferred[np.stack([source, target])]).any(axis=0)] = np.nan
    factors = np.vstack([ends, tree.link_support[target]])
    # A factor that is not given counts as 1, unless none is given.
    return np.where(np.isnan(factors).all(axis=0), np.nan, np.nanprod(factors, axis=0))


def _optional(number: float) -> float | None:
    """Without the last digits, which are noise from adding up branch lengths."""
    return None if math.isnan(number) else float(f"{number:.13g}")
