"""A drawing without coordinates: what is left of what. Its crossings follow from that."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...model.arrays import FloatArray, IntArray, inverse
from ...model.forest import Forest, renumber
from ...model.geometry.columns import CrossingKinds, transmitted
from ..lineages import branches_passing
from .pieces import Pieces


@dataclass(frozen=True, eq=False)
class ColumnTree:
    """The problem: a tree with separated times, and a column for each node."""

    tree: Forest
    time: FloatArray
    column: IntArray

    @cached_property
    def top(self) -> FloatArray:
        return self.time[self.tree.parent_or_self]

    @cached_property
    def recipients(self) -> IntArray:
        return np.flatnonzero(transmitted(self.tree, self.column))


@dataclass(frozen=True, eq=False)
class Embedding:
    """The pieces from left to right, each in preorder. Branches at one time lie in this order."""

    nodes: IntArray
    above: IntArray
    """For each of the tree's nodes, its parent within the column, or -1.

    A piece that V3 has nested is under the node between whose children it lies.
    """

    @cached_property
    def forest(self) -> Forest:
        """Its node i is nodes[i]."""
        return Forest(renumber(self.above, self.nodes))


def embed(pieces: Pieces, arranged: IntArray, child_rank: IntArray) -> Embedding:
    """The pieces in the given order, with the children in each by rank."""
    rank = child_rank.copy()
    rank[pieces.stem] = inverse(arranged)
    nodes = pieces.node[pieces.forest.sorted_by(rank)]
    real = np.flatnonzero(pieces.node >= 0)
    above = np.empty_like(real)
    above[pieces.node[real]] = pieces.node[pieces.forest.parent[real]]
    return Embedding(nodes[nodes >= 0], above)


def count_crossings(problem: ColumnTree, pieces: Pieces, embedding: Embedding) -> CrossingKinds:
    """A transmission crosses the branches between its two ends that are there at its time."""
    recipient, nodes = problem.recipients, embedding.nodes
    donor, place = problem.tree.parent[recipient], inverse(nodes)
    when, rightward = problem.time[donor], place[donor] < place[recipient]
    left, right = np.sort([place[donor], place[recipient]], axis=0)

    # 1. Count in two ranges for each: all between its ends, and the whole columns between them.
    first, stop = _runs(problem.column[nodes])
    starts, stops = np.append(left + 1, stop[left]), np.append(right, first[right])
    total, between = _passing(problem, nodes, starts, stops, np.tile(when, 2)).reshape(2, -1)

    # 2. Count from the donor to the edge of its own piece, with any nested pieces taken out.
    piece = np.empty_like(nodes)
    piece[pieces.node[pieces.node >= 0]] = pieces.piece[pieces.node >= 0]
    nodes = nodes[np.argsort(piece[nodes], kind="stable")]
    (first, stop), at = _runs(piece[nodes]), inverse(nodes)[donor]
    starts, stops = np.where(rightward, at + 1, first[at]), np.where(rightward, stop[at], at)
    within = int(_passing(problem, nodes, starts, stops, when).sum())

    # 3. What is left are crossings with the other pieces of its two columns.
    return CrossingKinds(int(between.sum()), within, int((total - between).sum()) - within)


def _runs(labels: IntArray) -> tuple[IntArray, IntArray]:
    """For each entry, the start and the stop of the run of equal labels that it is in."""
    opens = np.diff(labels, prepend=-1) != 0
    starts, run = np.flatnonzero(opens), np.cumsum(opens) - 1
    return starts[run], np.append(starts[1:], len(labels))[run]


def _passing(
    problem: ColumnTree, nodes: IntArray, starts: IntArray, stops: IntArray, times: FloatArray
) -> IntArray:
    """How many branches in each range of the nodes pass the time."""
    return branches_passing(problem.top[nodes], problem.time[nodes], starts, stops, times)
