"""The author's wishes about the order of the leaves, as pairs of siblings that may not swap."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import Literal

import numpy as np

from ...model.arrays import BoolArray, IntArray, ints, inverse
from ...model.errors import InputError
from ...model.forest import Forest

_MOST_FOR_ALL_PAIRS = 100


@dataclass(frozen=True)
class Constraint:
    kind: Literal["first", "last", "keep"]
    node: int
    words: str
    """How the user said it."""


@dataclass(frozen=True, eq=False)
class Locks:
    """Each node in `left` stays left of its sibling in `right`, as it is now."""

    left: IntArray
    right: IntArray

    def at(self, tree: Forest) -> BoolArray:
        """The nodes that have locked children."""
        return np.bincount(tree.parent[self.left], minlength=len(tree)) > 0


def starting_order(
    tree: Forest, is_leaf: BoolArray, constraints: Sequence[Constraint]
) -> tuple[IntArray, Locks]:
    """Ranks that meet the constraints, and the locks that keep them met in the reordered tree.

    A subtree of ghosts holds no leaf, so it stays free.
    """
    holds_leaf = tree.subtree_sums(is_leaf) > 0
    rank, pairs = np.arange(len(tree)), list[tuple[int, int]]()
    kept = [constraint for constraint in constraints if constraint.kind == "keep"]
    is_kept = np.zeros(len(tree), dtype=bool)
    for constraint in kept:
        is_kept[constraint.node : tree.stop[constraint.node]] = True
    for parent in np.flatnonzero(is_kept & (tree.child_count > 1)).tolist():
        family = _family(tree, holds_leaf, parent)
        pairs += combinations(family, 2) if len(family) <= _MOST_FOR_ALL_PAIRS else pairwise(family)
    for child, constraint in _pins(tree, holds_leaf, constraints).items():
        parent, is_first = int(tree.parent[child]), constraint.kind == "first"
        family = _family(tree, holds_leaf, parent)
        if child != family[0 if is_first else -1]:
            for other in kept:
                if other.node <= parent < tree.stop[other.node]:
                    raise _conflict(constraint, other)
            rank[child] = -1 if is_first else len(tree)
        pairs += [(child, c) if is_first else (c, child) for c in family if c != child]
    left, right = inverse(tree.sorted_by(rank))[ints(sorted(set(pairs))).reshape(-1, 2).T]
    return rank, Locks(left, right)


def _family(tree: Forest, holds_leaf: BoolArray, parent: int) -> list[int]:
    children = tree.children(parent)
    return list(children[holds_leaf[children]].tolist())


def _pins(
    tree: Forest, holds_leaf: BoolArray, constraints: Sequence[Constraint]
) -> dict[int, Constraint]:
    """The nodes that must be the first or the last of their siblings."""
    pins: dict[int, Constraint] = {}
    for constraint in constraints:
        if constraint.kind == "keep":
            continue
        if len(tree.roots) > 1 or not holds_leaf[constraint.node]:
            fault = "the input has several trees" if len(tree.roots) > 1 else "it holds no leaf"
            raise InputError(f"Cannot meet {constraint.words}: {fault}. Leave this constraint out.")
        node = constraint.node
        while (parent := int(tree.parent[node])) >= 0:
            rivals = len(_family(tree, holds_leaf, parent)) > 1
            if rivals and pins.setdefault(node, constraint) is not constraint:
                raise _conflict(pins[node], constraint)
            node = parent
    return pins


def _conflict(one: Constraint, other: Constraint) -> InputError:
    return InputError(
        f"The constraints {one.words} and {other.words} conflict: no order of the base tree's "
        "children meets both. Leave one of them out."
    )
