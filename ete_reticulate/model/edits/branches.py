"""The branches of the tree that is left when a network loses its reticulation edges.

That tree has no ghost lineages and no single-child nodes. A branch is known by its lower node.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import BoolArray, IntArray
from ..forest import follow
from ..network import Network


@dataclass(frozen=True, eq=False)
class Branches:
    """For each node of the network."""

    is_ghost: BoolArray
    """No leaf lies below the node in the base tree."""
    anchor: IntArray
    """The node itself, or for a ghost the node at which its lineage leaves the tree."""
    branch: IntArray
    """The branch on which the anchor lies."""


def branches_of(network: Network) -> Branches:
    """In "((A,(#H1)g)x,(B)#H1);" the ghost g has the anchor x, which lies on the branch of A."""
    tree, nodes = network.tree, np.arange(len(network))
    is_ghost = tree.subtree_sums(network.is_leaf) == 0
    anchor = follow(np.where(is_ghost & (tree.parent >= 0), tree.parent, nodes))
    living = np.flatnonzero(~is_ghost & (tree.parent >= 0))
    # A node with one living child points to it, so each chain ends at a fork or a leaf.
    only = living[np.bincount(tree.parent[living], minlength=len(nodes))[tree.parent[living]] == 1]
    down = nodes.copy()
    down[tree.parent[only]] = only
    return Branches(is_ghost, anchor, follow(down)[anchor])
