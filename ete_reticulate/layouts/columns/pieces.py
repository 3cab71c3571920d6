"""A tree cut at its transmissions: the edges that lead from one column to another.

What is left are the paper's column subtrees, which are called pieces here.

        column 0   :   column 1
           |       :
        +--o-------:-----+        the transmission, from its donor o
        |          :     |        the stem of the second piece
        A          :   +-+-+
                   :   B   C

>>> tree, time = Forest(np.array([-1, 0, 0, 2, 2])), np.array([0.0, 1, 1, 2, 2])
>>> column = np.array([0, 0, 1, 1, 1])
>>> pieces = cut_into_pieces(tree, time, column, lambda: np.arange(5), fixed=False)
>>> pieces.node.tolist(), pieces.piece.tolist(), pieces.partner.tolist()
([-1, 0, 1, -1, 2, 3, 4], [0, 0, 0, 1, 1, 1, 1], [-1, 0])
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...model.arrays import FloatArray, IntArray, inverse
from ...model.forest import Forest, follow, renumber
from ...model.geometry.columns import transmitted
from ..lineages import Lineages


@dataclass(frozen=True, eq=False)
class Pieces:
    """Each piece is a tree of `forest`, under an added node at the top of its stem.

    Pieces are numbered by column, then by partner, then by time: never by child order.
    """

    forest: Forest
    node: IntArray
    """The tree's node for each node of the forest. -1 for the top of a stem."""
    time: FloatArray
    column: IntArray
    """For each piece, as are the rest."""
    donor: IntArray
    """The node of the forest that the piece's transmission leaves. -1 for a root."""
    partner: IntArray
    """The donor's column, or a column on the same side that stands for it. -1 for a root."""
    donor_partner: IntArray
    """The piece's own column, or one that stands for it, as the donor sees it."""

    @property
    def stem(self) -> IntArray:
        return self.forest.roots

    @cached_property
    def top(self) -> FloatArray:
        return self.time[self.stem]

    @cached_property
    def end(self) -> FloatArray:
        return np.maximum.reduceat(self.time, self.stem)

    @cached_property
    def piece(self) -> IntArray:
        """For each node of the forest."""
        return np.cumsum(self.forest.parent < 0) - 1

    @cached_property
    def lineages(self) -> Lineages:
        return Lineages(self.forest, self.time)

    @cached_property
    def entered(self) -> IntArray:
        """The pieces that have a donor."""
        return np.flatnonzero(self.donor >= 0)

    @property
    def column_count(self) -> int:
        return int(self.column[-1]) + 1

    def of_column(self, column: int) -> IntArray:
        return np.arange(*np.searchsorted(self.column, [column, column + 1]))

    def outside_in(self, pieces: IntArray, sides: IntArray) -> IntArray:
        """The pieces of one column, with each outside all earlier ones, on its donor's side.

        This is the arrangement of V1. Siblings keep their order, and roots come from the left.
        """
        side = np.append(sides, -1)[self.partner[pieces]]
        return pieces[np.lexsort((side * self.top[pieces], side))]


def cut_into_pieces(
    tree: Forest, time: FloatArray, column: IntArray, keys: Callable[[], IntArray], *, fixed: bool
) -> Pieces:
    """`keys` ranks nodes that tie. In a `fixed` order, the outer two columns stand for all."""
    size = len(tree)
    # 1. A root or a recipient opens a piece. Every other node is in its parent's.
    opens = (tree.parent < 0) | transmitted(tree, column)
    first = np.flatnonzero(opens)
    piece = np.searchsorted(first, follow(np.where(opens, np.arange(size), tree.parent)))

    # 2. Rank the pieces by column, by the column that they were entered from, and by time.
    donor = tree.parent[first]
    own, other = column[first], column[donor]
    if fixed:
        last = column.max()
        own, other = np.where(own > other, last, 0), np.where(own > other, 0, last)
    other = np.where(donor < 0, -1, other)
    top, end = time[np.where(donor < 0, first, donor)], time[first]
    np.maximum.at(end, piece, time)
    ranked = _ranked(np.array([end, top, other, column[first]]), lambda: keys()[first])

    # 3. Hang each piece under the top of its stem. The tops are numbered first, and then the
    # tree's nodes. A stable sort by piece keeps each piece in preorder.
    parent = np.append(np.full(len(first), -1), np.where(opens, piece, tree.parent + len(first)))
    rank = inverse(ranked)
    order = np.argsort(np.concatenate([rank, rank[piece]]), kind="stable")
    return Pieces(
        forest=Forest(renumber(parent, order)),
        node=np.maximum(order - len(first), -1),
        time=np.concatenate([top, time])[order],
        column=column[first][ranked],
        donor=np.where(donor < 0, -1, inverse(order)[donor + len(first)])[ranked],
        partner=other[ranked],
        donor_partner=own[ranked],
    )


def _ranked(criteria: FloatArray, keys: Callable[[], IntArray]) -> IntArray:
    """Sort by the last criterion first. The keys are slow to make, so only a tie asks for them."""
    order = np.lexsort(criteria)
    if np.diff(criteria[:, order]).any(axis=0).all():
        return order
    return np.lexsort((keys(), *criteria))
