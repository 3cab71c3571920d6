"""Galls, galled trees and galled networks, after Algorithm 1 of Tollis and Kakoulis.

The paper climbs from each hybrid's parents until the two chains meet. Loose galls share their
chains, so that can take quadratic time. Here each arc outside the base tree closes one cycle
with it, the cycles at each node are counted by prefix sums, and chains are listed on demand.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..model.arrays import BoolArray, floats, ints
from ..model.forest import Forest
from .dag import Dag


@dataclass(frozen=True)
class Gall:
    """A cycle of two chains that part at `top` and meet again at `hybrid`."""

    hybrid: int
    top: int
    parents: tuple[int, int]
    """The hybrid's parent in the base tree, and its other parent."""
    _tree: Forest = field(repr=False, compare=False)

    @property
    def chains(self) -> tuple[list[int], list[int]]:
        """The nodes strictly between the top and the hybrid, from the top down to each parent."""
        return self._chain(self.parents[0]), self._chain(self.parents[1])

    def _chain(self, node: int) -> list[int]:
        chain = []
        while node != self.top:
            chain.append(node)
            node = int(self._tree.parent[node])
        return chain[::-1]


class Galls:
    """The galls of a Dag whose nodes are in preorder, and the hybrids that spoil them."""

    def __init__(self, dag: Dag) -> None:
        tails, extras = ints([-1, *dag.tails]), slice(dag.size - 1, None)
        self._tree = tree = Forest(tails[: dag.size])
        self._donors, self._targets = tails[1:][extras], ints(dag.heads[extras])
        self._tops = tree.common_ancestor(self._donors, self._targets)
        donated, self._ending, self._beginning = (
            np.bincount(nodes, minlength=dag.size)
            for nodes in (self._donors, self._targets, self._tops)
        )
        # The cycles along the tree arc into a node are those with just one end in its subtree.
        self._along = tree.subtree_sums(donated + self._ending - 2 * self._beginning)

    def _hybrids_where(self, chosen: BoolArray) -> list[int]:
        return list(np.flatnonzero((self._ending > 0) & chosen).tolist())

    @property
    def hybrids(self) -> list[int]:
        return self._hybrids_where(self._ending > 0)

    @cached_property
    def crowded(self) -> list[int]:
        """The hybrids with more than two incoming edges."""
        return self._hybrids_where(self._ending > 1)

    @cached_property
    def tangled(self) -> list[int]:
        """The hybrids that lie on a chain of another hybrid's cycle: no sinks of their blocks."""
        return self._hybrids_where(self._along > self._ending)

    @cached_property
    def stacked(self) -> list[int]:
        """The hybrids at which another cycle begins. They have several children."""
        return self._hybrids_where(self._beginning > 0)

    @property
    def touching(self) -> list[int]:
        """The hybrids whose cycles share a node with another."""
        shared = self._along + self._beginning > 1
        above, tops = self._tree.path_sums(floats(shared)), self._tops
        on_cycle = above[self._donors] + above[self._targets] - 2 * above[tops] + shared[tops]
        return list(np.unique(self._targets[on_cycle > 0]).tolist())

    @property
    def galled_network(self) -> bool:
        return not (self.crowded or self.tangled or self.stacked)

    @property
    def galled_tree(self) -> bool:
        return bool((self._along + self._beginning <= 1).all())

    @cached_property
    def galls(self) -> list[Gall]:
        """One for each hybrid, in preorder. Empty if any hybrid is crowded or tangled."""
        if self.crowded or self.tangled:
            return []
        rows = np.stack([self._targets, self._tops, self._tree.parent[self._targets], self._donors])
        return [
            Gall(hybrid, top, (parent, donor), self._tree)
            for hybrid, top, parent, donor in zip(
                *rows[:, np.argsort(rows[0])].tolist(), strict=True
            )
        ]
