"""Rooted forests as arrays. Nothing here recurses: real trees are thousands of nodes deep.

The tree ((A,B),C), with its nodes numbered in preorder:

        +--0--+
      +-1-+   |
      2   3   4
      A   B   C

>>> tree = Forest(ints([-1, 0, 1, 1, 0]))
>>> tree.stop.tolist(), tree.depth.tolist(), tree.last_child.tolist()
([5, 4, 3, 4, 5], [0, 1, 2, 2, 1], [4, 3, 2, 3, 4])

Giving C a lower rank than its sibling makes (C,(A,B)):

>>> order = tree.sorted_by(ints([0, 1, 0, 1, 0]))
>>> order.tolist(), tree.renumbered(order).parent.tolist()
([0, 4, 1, 2, 3], [-1, 0, 0, 2, 2])
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .arrays import BoolArray, FloatArray, IntArray, ints, inverse, spread
from .frozen import cached_array, reduce_to_fields


@dataclass(frozen=True, eq=False)
class Forest:
    """Nodes are numbered in preorder, so a subtree is a range and siblings ascend left to right."""

    parent: IntArray
    """-1 at a root."""

    def __post_init__(self) -> None:
        self.parent.setflags(write=False)

    def __reduce__(self) -> tuple[Any, ...]:
        return reduce_to_fields(self)

    def __len__(self) -> int:
        return len(self.parent)

    @cached_array
    def roots(self) -> IntArray:
        return np.flatnonzero(self.parent < 0)

    @cached_array
    def parent_or_self(self) -> IntArray:
        """Where each node's branch starts. A root's starts at the root."""
        return np.where(self.parent < 0, np.arange(len(self)), self.parent)

    @cached_array
    def child_count(self) -> IntArray:
        return np.bincount(self.parent + 1, minlength=len(self) + 1)[1:]

    @cached_array
    def is_tip(self) -> BoolArray:
        return np.equal(self.child_count, 0)

    @cached_array
    def by_parent(self) -> IntArray:
        """All nodes, with the roots first and then each family from left to right."""
        return np.argsort(self.parent, kind="stable")

    @cached_array
    def family_start(self) -> IntArray:
        """Where each node's children start in `by_parent`."""
        return np.cumsum(self.child_count) - self.child_count + len(self.roots)

    def children(self, node: int) -> IntArray:
        start = self.family_start[node]
        return self.by_parent[start : start + self.child_count[node]]

    def children_of(self, nodes: IntArray) -> tuple[IntArray, IntArray]:
        """The children of many nodes: for each child, an index into `nodes` and the child."""
        owner, place = spread(self.family_start[nodes], self.child_count[nodes])
        return owner, self.by_parent[place]

    @cached_array
    def last_child(self) -> IntArray:
        """A tip is its own last child. The first child of any other node is the next node."""
        last = np.arange(len(self))
        inner = np.flatnonzero(self.child_count)
        last[inner] = self.by_parent[self.family_start[inner] + self.child_count[inner] - 1]
        return last

    @cached_array
    def stop(self) -> IntArray:
        """The subtree of v is range(v, stop[v])."""
        return follow(self.last_child) + 1

    @cached_array
    def depth(self) -> IntArray:
        # Each earlier node is an ancestor, unless its subtree has closed.
        closed = np.cumsum(np.bincount(self.stop, minlength=len(self) + 1))
        return np.arange(len(self)) - closed[:-1]

    def contains(self, ancestor: IntArray, node: IntArray) -> BoolArray:
        return (ancestor <= node) & (node < self.stop[ancestor])

    @cached_array
    def _by_depth(self) -> IntArray:
        return np.sort(self.depth * len(self) + np.arange(len(self)))

    def ancestor_at(self, nodes: IntArray, depth: IntArray) -> IntArray:
        """Each node's ancestor at the given depth, which is at most the node's own."""
        # In preorder, that is the last node of that depth up to the node itself.
        found = np.searchsorted(self._by_depth, depth * len(self) + nodes, side="right") - 1
        return self._by_depth[found] - depth * len(self)

    def common_ancestor(self, first: IntArray, second: IntArray) -> IntArray:
        """The lowest common ancestor of each pair. The two must be in one tree."""
        # A binary search for its depth.
        low, high = np.zeros_like(first), np.minimum(self.depth[first], self.depth[second])
        while (low < high).any():
            middle = (low + high + 1) // 2
            shared = self.contains(self.ancestor_at(first, middle), second)
            low, high = np.where(shared, middle, low), np.where(shared, high, middle - 1)
        return self.ancestor_at(first, low)

    def subtree_sums(self, values: IntArray | BoolArray) -> IntArray:
        """The sum of the values in each node's subtree."""
        before = np.append(0, np.cumsum(values))
        return ints(before[self.stop] - before[:-1])

    def path_sums(self, values: FloatArray) -> FloatArray:
        """The sum of the values from the root down to each node, whatever the child order."""
        sums = [*values.tolist(), 0.0]
        for node, parent in enumerate(self.parent.tolist()):
            sums[node] += sums[parent]
        return np.array(sums[:-1])

    def sorted_by(self, rank: IntArray | FloatArray) -> IntArray:
        """The nodes in the preorder that results when siblings, and roots, ascend by rank."""
        # A node's step from its parent is 1, and the sizes of the siblings that come before it.
        size = self.stop - np.arange(len(self))
        families = np.lexsort((rank, self.parent))
        before = np.cumsum(size[families]) - size[families]
        first = np.append(self.family_start, 0)[self.parent[families]]
        step = np.empty(len(self), dtype=np.int64)
        step[families] = before - before[first] + (self.parent[families] >= 0)
        # Its new number is the sum of the steps from its root. A step counts for a whole subtree,
        # which is a range.
        change = np.append(step, 0)
        np.subtract.at(change, self.stop, step)
        return inverse(np.cumsum(change)[:-1])

    def renumbered(self, order: IntArray) -> "Forest":
        """The forest whose node i is this one's order[i]. The order must be a preorder."""
        return Forest(renumber(self.parent, order))


def follow(pointer: IntArray) -> IntArray:
    """Where each chain of pointers ends. A chain's end points to itself."""
    while not np.array_equal(further := pointer[pointer], pointer):
        pointer = further
    return pointer


def renumber(parent: IntArray, order: IntArray) -> IntArray:
    """The parent array after node order[i] has become node i."""
    return np.append(inverse(order), -1)[parent[order]]


def preorder(parent: IntArray, rank: IntArray) -> IntArray:
    """A preorder of nodes numbered in any way. Nodes that no root reaches are left out."""
    # All families in one list, backward, so that a stack takes each family from the left.
    members = np.lexsort((rank, parent))[::-1].tolist()
    stops = (len(parent) - np.cumsum(np.bincount(parent + 1, minlength=len(parent) + 1))).tolist()
    order, stack = [], members[stops[0] :]
    while stack:
        node = stack.pop()
        order.append(node)
        stack += members[stops[node + 1] : stops[node]]
    return ints(order)
