"""How many branches pass a given time, in a subtree or any other range of the preorder.

      time 0      +--0--+
      time 1    +-1-+   |
      time 2    2   |   |
      time 3        3   4

The subtree of node 1 has its stem at time 0.5, two lineages at 1.5, and one at 2.5:

>>> lineages = Lineages(Forest(np.array([-1, 0, 1, 1, 0])), time=np.array([0.0, 1, 2, 3, 3]))
>>> lineages.widths(np.array([1, 1, 1]), np.array([0.5, 1.5, 2.5])).tolist()
[1, 2, 1]
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..model.arrays import FloatArray, IntArray, spread, sums_by
from ..model.forest import Forest
from ..solvers.range_sums import sums_below


@dataclass(frozen=True, eq=False)
class Lineages:
    """Node v's branch runs from top[v] to time[v]. It passes t if top[v] < t <= time[v]."""

    tree: Forest
    time: FloatArray

    @cached_property
    def top(self) -> FloatArray:
        return self.time[self.tree.parent_or_self]

    def in_ranges(self, starts: IntArray, stops: IntArray, times: FloatArray) -> IntArray:
        """For each query, the branches of the nodes in range(start, stop) that pass the time."""
        return branches_passing(self.top, self.time, starts, stops, times)

    def widths(self, nodes: IntArray, times: FloatArray) -> IntArray:
        """The lineages of each node's subtree, stem included, that pass the time."""
        width = ((self.top[nodes] < times) & (times <= self.time[nodes])).astype(np.int64)
        deep = np.flatnonzero((times > self.time[nodes]) & ~self.tree.is_tip[nodes])
        nodes = nodes[deep]
        # At its time, a node ends one lineage and starts one for each child.
        gain = self.tree.child_count - 1
        width[deep] = 1 + weight_before(self.time, gain, nodes, self.tree.stop[nodes], times[deep])
        return width


@dataclass(frozen=True, eq=False)
class Segments:
    """Sideways segments, each at one time. They leave the subtrees whose weights add up to 1.

    A segment that starts at a node and stays inside an ancestor's subtree is two entries with one
    time: weight 1 at the node, and weight -1 at the ancestor. Entries ascend by node.
    """

    node: IntArray
    time: FloatArray
    weight: IntArray

    @classmethod
    def between(cls, starts: IntArray, ancestors: IntArray, times: FloatArray) -> "Segments":
        node = np.concatenate([starts, ancestors])
        order = np.argsort(node, kind="stable")
        return cls(node[order], np.tile(times, 2)[order], np.repeat([1, -1], len(starts))[order])

    def leaving(self, tree: Forest) -> IntArray:
        """How many segments leave each node's subtree."""
        return tree.subtree_sums(sums_by(self.node, self.weight, len(tree)))


def sibling_crossings(
    lineages: Lineages, segments: Segments, leaving: IntArray, crossed: IntArray
) -> IntArray:
    """For each pair, the crossings of the segments that leave one subtree with the other subtree.

    A pair costs the smaller of its two sides, so all sibling pairs of a binary tree take
    near-linear time.
    """
    stop = lineages.tree.stop
    # The entries within a subtree are a range, as they ascend by node.
    before = np.append(0, np.cumsum(np.bincount(segments.node, minlength=len(stop))))
    first, last = before[leaving], before[stop[leaving]]
    branches = stop[crossed] - crossed
    by_segment = last - first <= 2 * branches

    # Where the segments are fewer, ask for the other subtree's width at the time of each.
    pair, entry = spread(first, (last - first) * by_segment)
    widths = lineages.widths(crossed[pair], segments.time[entry])
    totals = sums_by(pair, widths * segments.weight[entry], len(leaving))

    # Where the branches are fewer, ask how many of the segments fall within each.
    pair, branch = spread(crossed, branches * ~by_segment)
    bounds = np.concatenate([lineages.time[branch], lineages.top[branch]])
    # Negated, so that a segment at a branch's last moment counts and one at its first does not.
    later = weight_before(
        -segments.time, segments.weight, np.tile(first[pair], 2), np.tile(last[pair], 2), -bounds
    )
    return totals + sums_by(pair, later[len(pair) :] - later[: len(pair)], len(leaving))


def branches_passing(
    top: FloatArray, end: FloatArray, starts: IntArray, stops: IntArray, times: FloatArray
) -> IntArray:
    """For each query, how many of the branches in range(start, stop) pass the time."""
    # Each branch is two items: +1 at its top, and -1 at its end.
    changes, signs = np.column_stack([top, end]).ravel(), np.tile([1, -1], len(top))
    return weight_before(changes, signs, 2 * starts, 2 * stops, times)


def weight_before(
    when: FloatArray, weights: IntArray, starts: IntArray, stops: IntArray, times: FloatArray
) -> IntArray:
    """For each query, the weight of the items in range(start, stop) that are before the time."""
    if not len(times):
        return np.zeros(0, dtype=np.int64)
    # Ranking by the shorter list keeps the number of bits low.
    if len(when) < len(times):
        marks = np.unique(when)
        values, bounds = np.searchsorted(marks, when), np.searchsorted(marks, times)
    else:
        marks, index = np.unique(times, return_inverse=True)
        values, bounds = np.searchsorted(marks, when, side="right"), index + 1
    return sums_below(values, weights, starts, stops, bounds)
