"""Coordinates for an embedding: a row for each tip, or subtrees pushed together.

own rows                   shared rows
0  +-- a                   0  +-- a   +-- b     The branch of b starts after that of a has
1  |       +-- b           1  +-------+-- c     ended, so they can have one row.
2  +-------+-- c
"""

import numpy as np

from ...model.arrays import BoolArray, FloatArray, floats, ints, inverse
from ...model.geometry.columns import STRIP_MARGIN
from .embedding import ColumnTree, Embedding
from .packing import Packing

_SLOTS = 240
_CLEARANCE = 4
"""The time axis is cut into slots. This many stay free after a tip before its row is used again."""


def with_unlinked_by_date(problem: ColumnTree, embedding: Embedding) -> Embedding:
    """Cases with no link come last in their column, by date. They cross nothing anywhere."""
    unlinked, nodes = _is_unlinked(problem), embedding.nodes
    if not unlinked.any():
        return embedding
    column = np.cumsum(np.diff(problem.column[nodes], prepend=-1) != 0)
    # Sort by column, then the linked nodes as they were, then the unlinked by date.
    order = np.lexsort((np.where(unlinked, problem.time, -np.inf)[nodes], column))
    return Embedding(nodes[order], np.where(unlinked, -1, embedding.above))


def _is_unlinked(problem: ColumnTree) -> BoolArray:
    return problem.tree.is_tip & (problem.tree.parent < 0)


def own_rows(problem: ColumnTree, embedding: Embedding) -> FloatArray:
    """Each node without children in its column gets a row."""
    forest = embedding.forest
    new_column = np.diff(problem.column[embedding.nodes], prepend=-1) != 0
    # Each tip takes the next row, and a new column starts two margins on.
    rows = np.cumsum(forest.is_tip + new_column * (2 * STRIP_MARGIN - 1)) - 2 * STRIP_MARGIN
    position, last = rows.tolist(), forest.last_child.tolist()
    leans = _leans(problem, embedding)
    # Children first, each inner node goes between its first child and its last.
    for node in np.flatnonzero(~forest.is_tip)[::-1].tolist():
        lean = leans[node]
        position[node] = position[node + 1] * (1 - lean) + position[last[node]] * lean
    return floats(position)[inverse(embedding.nodes)]


def shared_rows(problem: ColumnTree, embedding: Embedding) -> FloatArray:
    """Subtrees as close as their outlines allow. What shares a time keeps its order."""
    forest, nodes = embedding.forest, embedding.nodes
    start, span = problem.time.min(), np.ptp(problem.time) or 1.0
    # A branch holds its row from its parent's slot to its own, and a tip's a little longer.
    slot = ints((problem.time[nodes] - start) / span * _SLOTS)
    first = ints((problem.top[nodes] - start) / span * _SLOTS)
    end = slot + forest.is_tip * (_CLEARANCE + 1)
    packing = Packing(forest, first, end, _leans(problem, embedding))
    # A lone case crosses nothing. Left in order of time, lone cases would form a long staircase.
    # So they are taken in rounds: each round has those whose slots lie a clearance apart.
    roots = forest.roots
    lone = _is_unlinked(problem)[nodes[roots]]
    column = np.cumsum(np.diff(problem.column[nodes[roots]], prepend=-1) != 0)
    order = np.lexsort((lone * (1 + slot[roots] % (_CLEARANCE + 1)), column))
    # Each column's pieces are stacked against the column before.
    border = -1.0
    for pieces in np.split(roots[order], np.flatnonzero(np.diff(column)) + 1):
        border = packing.stack(pieces.tolist(), border) + 2 * STRIP_MARGIN - 1
    return forest.path_sums(packing.shift).round(6)[inverse(nodes)]


def _leans(problem: ColumnTree, embedding: Embedding) -> list[float]:
    """Where each node lies between its first child (0) and its last (1).

    A root is in line with the larger of the two, for no subtree may start between the branches of
    one subtree, not even its own. All other nodes lie midway.
    """
    forest = embedding.forest
    size = np.append(forest.stop - np.arange(len(forest)), 0)
    is_root = problem.tree.parent[embedding.nodes] < 0
    leans: list[float] = np.where(is_root, size[forest.last_child] > size[1:], 0.5).tolist()
    return leans
