"""The base tree as it is drawn, and where each reticulation edge sits in it.

An edge has an early end and a late end. Its apex is where their ancestors meet, and the apex's
children that hold them are its early side and its late side. A lineal edge starts above its apex.

          apex                          o early end
      +----+----+                       |
      |         |                      apex
    early      late                 +---+---+
     side      side                 |       |
    +-+-+     +-+-+                 |      late side
    o   |     |   |   early end     |     +-+-+
    |   |     |   o   late end      |     |   o late end
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...model.arrays import BoolArray, FloatArray, IntArray, inverse
from ...model.forest import Forest, follow
from ..lineages import Lineages


@dataclass(frozen=True, eq=False)
class Chains:
    """The tree with each run of single-child nodes, and the node below it, as one node."""

    tree: Forest
    of_node: IntArray
    top: IntArray


@dataclass(frozen=True, eq=False)
class Skeleton:
    """Each end has a node of its own, at a time that only its partner may share."""

    tree: Forest
    time: FloatArray
    node: IntArray
    """The network's node for each drawn node. -1 for a helper."""
    source: IntArray
    target: IntArray

    def reordered(self, rank: IntArray) -> "Skeleton":
        order = self.tree.sorted_by(rank)
        new, tree = inverse(order), self.tree.renumbered(order)
        return Skeleton(
            tree, self.time[order], self.node[order], new[self.source], new[self.target]
        )

    @cached_property
    def lineages(self) -> Lineages:
        return Lineages(self.tree, self.time)

    @cached_property
    def is_flat(self) -> BoolArray:
        return np.equal(self.time[self.source], self.time[self.target])

    @cached_property
    def early(self) -> IntArray:
        return np.where(self.time[self.source] <= self.time[self.target], self.source, self.target)

    @cached_property
    def late(self) -> IntArray:
        return self.source + self.target - self.early

    @cached_property
    def is_lineal(self) -> BoolArray:
        """The early end is an ancestor of the late one."""
        return self.tree.contains(self.early, self.late)

    @cached_property
    def apex(self) -> IntArray:
        """The ends' common ancestor. For a lineal edge, the next node that has not one child."""
        tree = self.tree
        # An only child is the next node in preorder.
        end_of_chain = follow(np.arange(len(tree)) + (tree.child_count == 1))
        return end_of_chain[tree.common_ancestor(self.early, self.late)]

    @cached_property
    def is_loop(self) -> BoolArray:
        """No branching node lies between the ends."""
        return self.late <= self.apex

    @cached_property
    def early_side(self) -> IntArray:
        """The apex's child that holds the early end. The end itself if it is not below the apex."""
        return self._side(self.early)

    @cached_property
    def late_side(self) -> IntArray:
        return self._side(self.late)

    @cached_property
    def chains(self) -> Chains:
        tree, nodes = self.tree, np.arange(len(self.tree))
        is_top = np.append(tree.child_count, 0)[tree.parent] != 1
        chain = np.cumsum(is_top) - 1
        return Chains(Forest(np.append(chain, -1)[tree.parent[is_top]]), chain, nodes[is_top])

    def _side(self, ends: IntArray) -> IntArray:
        depth = self.tree.depth
        return self.tree.ancestor_at(ends, np.minimum(depth[ends], depth[self.apex] + 1))
