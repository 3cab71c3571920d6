"""Coordinates for an embedding: a row for each tip, or subtrees pushed together."""

import numpy as np

from ...model.arrays import BoolArray, FloatArray, IntArray, floats, ints, inverse
from ...model.forest import Forest
from ...model.geometry.columns import STRIP_MARGIN
from .embedding import ColumnTree, Embedding

_SLOTS = 240
_CLEARANCE = 4
"""The time axis is cut into slots. This many stay free after a tip before its row is used again."""

_Outline = tuple[FloatArray, FloatArray]
"""The least and the greatest position of a subtree in each slot, measured from its stem."""


def with_unlinked_by_date(problem: ColumnTree, embedding: Embedding) -> Embedding:
    """Cases with no link come last in their column, by date. They cross nothing anywhere."""
    unlinked, nodes = _is_unlinked(problem), embedding.nodes
    if not unlinked.any():
        return embedding
    column = np.cumsum(np.diff(problem.column[nodes], prepend=-1) != 0)
    order = np.lexsort((np.where(unlinked, problem.time, -np.inf)[nodes], column))
    return Embedding(nodes[order], np.where(unlinked, -1, embedding.above))


def _is_unlinked(problem: ColumnTree) -> BoolArray:
    return problem.tree.is_tip & (problem.tree.parent < 0)


def own_rows(problem: ColumnTree, embedding: Embedding) -> FloatArray:
    """Each node without children in its column gets a row."""
    forest = embedding.forest
    new_column = np.diff(problem.column[embedding.nodes], prepend=-1) != 0
    rows = np.cumsum(forest.is_tip + new_column * (2 * STRIP_MARGIN - 1)) - 2 * STRIP_MARGIN
    position, last = rows.tolist(), forest.last_child.tolist()
    leans = _leans(problem, embedding)
    for node in np.flatnonzero(~forest.is_tip)[::-1].tolist():
        lean = leans[node]
        position[node] = position[node + 1] * (1 - lean) + position[last[node]] * lean
    return floats(position)[inverse(embedding.nodes)]


def shared_rows(problem: ColumnTree, embedding: Embedding) -> FloatArray:
    """Subtrees as close as their outlines allow. What shares a time keeps its order."""
    forest, nodes = embedding.forest, embedding.nodes
    start, span = problem.time.min(), np.ptp(problem.time) or 1.0
    slot = ints((problem.time[nodes] - start) / span * _SLOTS)
    first = ints((problem.top[nodes] - start) / span * _SLOTS)
    first = np.where(forest.parent < 0, first, slot[forest.parent])
    tidy = _Tidy(forest, first, slot, _leans(problem, embedding))
    # A lone case crosses nothing. Left in order of time, lone cases would form a long staircase.
    roots = forest.roots
    lone = _is_unlinked(problem)[nodes[roots]]
    column = np.cumsum(np.diff(problem.column[nodes[roots]], prepend=-1) != 0)
    order = np.lexsort((lone * (1 + slot[roots] % (_CLEARANCE + 1)), column))
    border = -1.0
    for pieces in np.split(roots[order], np.flatnonzero(np.diff(column)) + 1):
        border = tidy.stack(pieces.tolist(), border) + 2 * STRIP_MARGIN - 1
    return forest.path_sums(floats(tidy.shift)).round(6)[inverse(nodes)]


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


class _Tidy:
    """Reingold and Tilford's way to pack subtrees, for branches of any length."""

    def __init__(self, forest: Forest, first: IntArray, slot: IntArray, leans: list[float]) -> None:
        self.shift = [0.0] * len(forest)
        """Each node's position, measured from its parent's."""
        self._first, self._slot = first.tolist(), slot.tolist()
        self._stop, self._leans = forest.stop.tolist(), leans
        self._outlines: dict[int, _Outline] = {}
        self._line = np.zeros(_SLOTS + _CLEARANCE + 1)

    def stack(self, roots: list[int], border: float) -> float:
        """Push each tree up to the border or to those before it. Returns the last position used."""
        skyline = self._line + border
        for root in roots:
            for node in range(self._stop[root] - 1, root - 1, -1):
                if self._stop[node] > node + 1:
                    self._join(node)
            left, right = self._take(root)
            reach = skyline[self._first[root] : self._first[root] + len(left)]
            self.shift[root] = float((reach - left).max()) + 1
            reach[:] = right + self.shift[root]
        return float(skyline.max())

    def _take(self, node: int) -> _Outline:
        line = self._line[: self._slot[node] - self._first[node] + _CLEARANCE + 1]
        return self._outlines.pop(node, (line, line))

    def _join(self, node: int) -> None:
        left, right = self._take(node + 1)
        children, shift = [node + 1], 0.0
        while (child := self._stop[children[-1]]) < self._stop[node]:
            near, far = self._take(child)
            common = min(len(left), len(near))
            self.shift[child] = shift = float((right[:common] - near[:common]).max()) + 1
            left = np.concatenate([left, near[common:] + shift]) if len(near) > common else left
            right = np.concatenate([far + shift, right[common:]])
            children.append(child)
        middle = shift * self._leans[node]
        for child in children:
            self.shift[child] -= middle
        stem = self._line[: self._slot[node] - self._first[node]]
        self._outlines[node] = (
            np.concatenate([stem, left - middle]),
            np.concatenate([stem, right - middle]),
        )
