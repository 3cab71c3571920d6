"""The literals that say which of two siblings is on the left."""

import numpy as np

from ...model.arrays import BoolArray, IntArray, ints
from ...solvers.sat import TRUE, Clauses
from .puzzle import Puzzle


class Siblings:
    """Only forks with a child that some lane reaches get variables. The rest keep their order.

    A fork with three children has the table below. Clauses forbid the cycle u, w, -v and its
    reverse. Where a constraint keeps a pair in order, TRUE stands in place of its variable.

         0   u   v
        -u   0   w
        -v  -w   0
    """

    def __init__(self, puzzle: Puzzle, is_reached: BoolArray, clauses: Clauses) -> None:
        self._puzzle, stems = puzzle, puzzle.stems
        self._tables: dict[int, IntArray] = {}
        """[i, j]: the fork's child i is left of its child j."""
        locked: dict[int, list[tuple[int, int]]] = {}
        for left, right in zip(puzzle.locks.left, puzzle.locks.right, strict=True):
            locked.setdefault(int(stems.parent[left]), []).append((left, right))
        pairs = [np.zeros((3, 0), dtype=np.int64)]
        for fork in np.unique(stems.parent[is_reached]).tolist():
            children = stems.roots if fork < 0 else stems.children(fork)
            known = self._known(fork, children, locked.get(fork))
            table = clauses.fresh(np.triu(~known, 1)) + TRUE * np.triu(known, 1)
            self._tables[fork] = table - table.T
            i, j = np.nonzero(table)
            pairs.append(np.stack([children[i], children[j], table[i, j]]))
            for middle in range(1, len(children) - 1) if not known.all() else ():
                i_j, j_k = table[:middle, middle, None], table[middle, middle + 1 :]
                i_k = table[:middle, middle + 1 :]
                clauses.add(-i_j, -j_k, i_k)
                clauses.add(i_j, j_k, -i_k)
        self.pairs = np.hstack(pairs)
        """Three rows: a stem, a later sibling, and the literal that they are still in order."""

    def _known(
        self, fork: int, children: IntArray, locks: list[tuple[int, int]] | None
    ) -> BoolArray:
        """[i, j]: child i stays left of the later child j."""
        puzzle = self._puzzle
        known = np.full((len(children), len(children)), fork < 0 or puzzle.is_held)
        if known.all():
            return known
        if locks:
            known[tuple(np.searchsorted(children, ints(locks).T))] = True
        elif len(children) > 2:
            # Two tips with no end, and with no end between their own two times, are alike.
            is_plain = puzzle.stems.is_tip[children] & ~puzzle.has_end[children]
            ends = np.sort(puzzle.moment[: len(puzzle.stem_of_end)])
            stop = np.searchsorted(ends, puzzle.moment[puzzle.bottom[children]])
            known = is_plain & is_plain[:, None] & (stop == stop[:, None])
        return known

    def left_of(self, chosen: IntArray) -> IntArray:
        """[chosen stem, stem]: the first is left of the second. 0 within one lineage."""
        stems = self._puzzle.stems
        rows = np.zeros((len(chosen), len(stems)), dtype=np.int64)
        for fork, table in self._tables.items():
            children = stems.roots if fork < 0 else stems.children(fork)
            start, stop = children[0], stems.stop[children[-1]]
            if len(below := np.flatnonzero((start <= chosen) & (chosen < stop))):
                # A stem takes the row of the child that it is under, spread over the subtrees.
                side = np.searchsorted(children, chosen[below], "right") - 1
                sizes = stems.stop[children] - children
                rows[below, start:stop] += np.repeat(table[side], sizes, axis=1)
        return rows

    def in_order(self, fork: int, values: BoolArray) -> list[int]:
        children = self._puzzle.stems.children(fork)
        if fork in self._tables:
            children = children[np.argsort(values[self._tables[fork]].sum(axis=0))]
        return list(children.tolist())
