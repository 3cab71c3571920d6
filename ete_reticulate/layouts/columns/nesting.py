"""V3: move pieces into the gaps of others wherever that saves crossings (section 5).

A piece, with all that is nested in it, is a range of its column's nodes. Slide that range from the
column's left edge to its right. Each node that it passes changes the crossings by a known step, so
the running sum of the steps prices every gap at once. With the steps 0, -2, 1 and 3, the five gaps
cost 0, 0, -2, -1 and 2. The piece goes to the third, if that is open.
"""

import numpy as np

from ...model.arrays import BoolArray, IntArray, ints, inverse, sums_by
from ...solvers.budget import Budget
from .embedding import ColumnTree, Embedding


def nest(problem: ColumnTree, embedding: Embedding, budget: Budget) -> Embedding:
    """Visit the pieces from the top down, until a round moves none. Every move saves crossings."""
    place, above = inverse(embedding.nodes), embedding.above.copy()
    cuts = np.flatnonzero(np.diff(problem.column[embedding.nodes])) + 1
    columns = [_Column(problem, nodes, place, above) for nodes in np.split(embedding.nodes, cuts)]
    moving = columns
    while moving:
        moving = [column for column in moving if column.improve(budget)]
    return Embedding(np.concatenate([column.nodes for column in columns]), above)


class _Column:
    """One column's nodes in order. It shares `place` and `above`, and updates its own nodes'."""

    def __init__(
        self, problem: ColumnTree, nodes: IntArray, place: IntArray, above: IntArray
    ) -> None:
        self.nodes = nodes
        self._problem, self._place, self._above = problem, place, above
        self._offset = int(place[nodes[0]])
        roots = nodes[above[nodes] < 0]
        self._roots = roots[np.argsort(problem.top[roots], kind="stable")].tolist()
        # Each transmission has a segment in the column that it leaves and in the one it enters.
        ends = np.array([problem.recipients, problem.tree.parent[problem.recipients]])
        when = np.tile(problem.top[problem.recipients], 2)
        near, far = ends.ravel(), ends[::-1].ravel()
        own = np.flatnonzero(problem.column[near] == problem.column[nodes[0]])
        own = own[np.argsort(when[own], kind="stable")]
        self._end, self._when = near[own], when[own]
        self._side = np.sign(place[far[own]] - place[near[own]])

    def improve(self, budget: Budget) -> bool:
        return sum(not budget.spent and self._move(root) for root in self._roots) > 0

    def _move(self, root: int) -> bool:
        """Put a piece, with all that is nested in it, in its best gap. Gap i is before node i."""
        nodes, start = self.nodes, self._place[root] - self._offset
        # 1. Its range ends at the first later node that does not hang below it.
        above = self._above[nodes]
        under_root = (above >= 0) & (self._place[above] >= self._place[root])
        stop = start + 1 + int(np.append(under_root[start + 1 :], False).argmin())
        block, rest = nodes[start:stop], np.delete(nodes, slice(start, stop))

        # 2. Of the open gaps that are better than its own, take the cheapest, and then the nearest.
        cost = np.append(0, np.cumsum(np.delete(self._steps(start, stop), slice(start, stop))))
        gaps = np.flatnonzero(self._is_open(rest, self._problem.top[root]) & (cost < cost[start]))
        if not len(gaps):
            return False
        gap = gaps[np.lexsort((np.abs(gaps - start), cost[gaps]))[0]]

        # 3. It becomes a sibling of the node that follows that gap.
        self._above[root] = self._above[rest[gap]] if gap < len(rest) else -1
        self.nodes = np.concatenate([rest[:gap], block, rest[gap:]])
        self._place[self.nodes] = self._offset + np.arange(len(nodes))
        return True

    def _is_open(self, nodes: IntArray, time: float) -> BoolArray:
        """The gaps beside whole pieces, and between children that have parted before the time."""
        above = self._above[nodes]
        parted = (above != np.roll(nodes, 1)) & (self._problem.time[above] < time)
        return np.append((above < 0) | parted, True)

    def _steps(self, start: int, stop: int) -> IntArray:
        """How the crossings change as the nodes from start to stop pass each node, rightward."""
        top, time = self._problem.top[self.nodes], self._problem.time[self.nodes]
        at = self._place[self._end] - self._offset
        own = (start <= at) & (at < stop)
        # Once the range is right of a node, that node's segments to the right cross it, and those
        # to the left no longer do.
        begun = np.searchsorted(np.sort(top[start:stop]), self._when)
        width = begun - np.searchsorted(np.sort(time[start:stop]), self._when)
        steps = sums_by(at, width * self._side, len(top))
        # Likewise, the range's own segments to the left now cross the node's branch.
        when, leftward = self._when[own], np.append(0, np.cumsum(-self._side[own]))
        ended = leftward[np.searchsorted(when, time, side="right")]
        return ints(steps + ended - leftward[np.searchsorted(when, top, side="right")])
