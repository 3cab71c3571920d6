"""The crossings of snakes and mixed routes, as terms over "a is left of b" and "it goes right".

A sideways segment crosses a sibling subtree on its way exactly if it travels toward that sibling.
Take an edge from the branch of A to the branch of D:

           apex
        +----+----+
        |         |
        X         Y         X is the early side, and Y the late side
      +-+-+     +-+-+
      o---|--+  |   |       the early end
      |   |  +--|-->o       the late end
      A   B     C   D

Each end travels toward the other's side. So the edge makes two terms:

    the early end crosses B   if   "X is left of Y"   equals   "A is left of B"
    the late end crosses C    if   "Y is left of X"   equals   "D is left of C"

As drawn, both are paid. Mirroring X alone saves the first, and mirroring the apex saves both:

>>> import ete_reticulate as er
>>> layout = er.layout_network(er.parse("((A:3,B:3):1,(C:3,D:3):1);"), [("A", "D")])
>>> layout.crossings_before, layout.crossings, layout.leaf_order
(2, 0, ['C', 'D', 'A', 'B'])

In general a term weighs the sibling's width: its lineages at the segment's time. Terms count each
crossing twice, which keeps the products of the mixed style whole. docs/algorithms/networks.md
has the method, and `Skeleton` the names of an edge's parts.
"""

from collections import deque
from functools import partial

import numpy as np

from ...model.arrays import BoolArray, IntArray, floats, spread, sums_by
from ...solvers.budget import Budget
from .decisions import UNITS_A_CROSSING, Decisions, negated
from .skeleton import Skeleton

_TERMS_A_BATCH = 100_000
_MOST_TERMS = 3_000_000


class Terms:
    """Adds edges in batches. Leaving an edge out only lowers the cost, so bounds stay true."""

    def __init__(self, skeleton: Skeleton, *, mixed: bool) -> None:
        self._skeleton, self._mixed = skeleton, mixed
        tree = skeleton.tree
        self.decisions = Decisions(tree, len(skeleton.source))
        # An edge makes up to one term for each sibling on the way from its ends up to its apex.
        siblings_met = tree.path_sums(floats(tree.child_count[tree.parent] - 1))
        effort = siblings_met[skeleton.early] + siblings_met[skeleton.late]
        effort -= 2 * siblings_met[skeleton.apex]
        edges = np.flatnonzero(~skeleton.is_loop)
        batch = np.cumsum(np.maximum(effort[edges], 1)) // _TERMS_A_BATCH
        self._batches = deque(np.split(edges, np.flatnonzero(np.diff(batch)) + 1))

    @property
    def is_complete(self) -> bool:
        return not self._batches

    @property
    def can_grow(self) -> bool:
        return not self.is_complete and len(self.decisions) <= _MOST_TERMS

    def grow(self, budget: Budget) -> None:
        """Add one batch, and as many more as time and memory allow."""
        self._add(self._batches.popleft())
        while self.can_grow and not budget.spent:
            self._add(self._batches.popleft())

    def _add(self, edges: IntArray) -> None:
        group = partial(_EdgeTerms, self.decisions, self._skeleton)
        if self._mixed:
            # An edge whose ends gain nothing by turning away is a snake, which takes fewer terms.
            early, late = group(edges).may_turn_away()
            has_choice = early | late
            group(edges[has_choice]).add_mixed(early[has_choice], late[has_choice])
            edges = edges[~has_choice]
        group(edges).add_snakes()


class _EdgeTerms:
    """The terms of some edges. Each array has an entry for each edge, unless an index goes with it.

    Where one edge meets several subtrees, `edge` repeats the edge's index beside each `other`.
    """

    def __init__(self, decisions: Decisions, skeleton: Skeleton, edges: IntArray) -> None:
        self.decisions, self.edges, self.chains = decisions, edges, skeleton.chains
        self.tree, self.time, self.widths = skeleton.tree, skeleton.time, skeleton.lineages.widths
        self.early, self.late = skeleton.early[edges], skeleton.late[edges]
        self.early_side, self.late_side = skeleton.early_side[edges], skeleton.late_side[edges]
        self.apex, self.is_lineal = skeleton.apex[edges], skeleton.is_lineal[edges]

    def add_snakes(self) -> None:
        """A snake's lane lies next to its late side, in a gap between the apex's children."""
        decisions, is_left = self.decisions, self.decisions.is_left

        # 1. The late end travels toward the early side. A lineal edge has no early side: it heads
        # for the apex's other child, or at a polytomy has a decision of its own.
        chooses = self.is_lineal & (self.tree.child_count[self.apex] > 2)
        first_child, last_child = self.apex + 1, self.tree.last_child[self.apex]
        other_child = np.where(self.late_side == first_child, last_child, first_child)
        toward = np.where(self.is_lineal, other_child, self.early_side)
        late_right = decisions.goes_right(self.edges, late=True)
        late_right[~chooses] = is_left(self.late_side[~chooses], toward[~chooses])

        # 2. The two ends travel in opposite directions, each out of its own side.
        self._leave_side(self.late, self.late_side, late_right)
        self._leave_side(self.early, self.early_side, negated(late_right))

        # 3. A lineal edge comes from above the apex, so its lane crosses the apex's bar.
        decisions.pay(UNITS_A_CROSSING * int(self.is_lineal.sum()))

        # 4. At a polytomy there must be a sibling, and so a gap, on the side that it chooses.
        edge, other = self._apex_children(chooses)
        by_edge = np.split(is_left(self.late_side[edge], other), np.flatnonzero(np.diff(edge)) + 1)
        for goes_left, is_left_of_each in zip(negated(late_right[chooses]), by_edge, strict=False):
            decisions.forbid_all_equal(np.append(goes_left, is_left_of_each))

        # 5. The early end also crosses the apex's children that lie between the two sides.
        edge, other, width = self._third_children()
        between = is_left(self.early_side[edge], other), is_left(other, self.late_side[edge])
        decisions.pay_if_equal(UNITS_A_CROSSING * width, *between)

    def may_turn_away(self) -> tuple[BoolArray, BoolArray]:
        """For the early and the late ends: could an ear that leads away from the partner pay off?

        The end saves at most the rest of its own side. The partner must cross all of that side.
        """
        start, stop = self.time[self.early], self.time[self.late]
        late_gain = self.widths(self.late_side, stop) - 1 - self.widths(self.late_side, start)
        early_gain = self.widths(self.early_side, start) - 1 - self.widths(self.early_side, stop)
        # Children in between are then crossed at the late time instead of the early one.
        edge, other, width = self._third_children()
        saved = np.maximum(0, width - self.widths(other, stop[edge]))
        early_gain += sums_by(edge, saved, len(self.edges))
        return (early_gain > 0) | self.is_lineal, (late_gain > 0) | self.is_lineal

    def add_mixed(self, early_may_turn: BoolArray, late_may_turn: BoolArray) -> None:
        """Ends that travel the same way make an ear, and ends that meet make a snake."""
        decisions, is_left, count = self.decisions, self.decisions.is_left, len(self.edges)

        # 1. An end that may turn has a decision of its own. Any other travels toward its partner.
        early_is_left = is_left(self.early_side, self.late_side)
        early_choice = decisions.goes_right(self.edges, late=False)
        late_choice = decisions.goes_right(self.edges, late=True)
        early_right = np.where(early_may_turn, early_choice, early_is_left)
        late_right = np.where(late_may_turn, late_choice, negated(early_is_left))

        # 2. Each end leaves its own side. `at_most` adds up all that an edge can cross.
        at_most = self._leave_side(self.late, self.late_side, late_right)
        at_most += self._leave_side(self.early, self.early_side, early_right)

        # 3. An ear's late end crosses all of the apex's children on its way.
        edge, other = self._apex_children(np.ones(count, dtype=bool))
        edge, other, width = self._alive(edge, other, self.late)
        right_of_late = is_left(self.late_side[edge], other)
        decisions.pay_if_all_equal(width, early_right[edge], late_right[edge], right_of_late)
        at_most += sums_by(edge, width, count)

        # 4. So does its early end. A snake's gets back the price of those beyond the late side.
        edge, other, width = self._third_children()
        right_of_early = is_left(self.early_side[edge], other)
        right_of_late, late_left = is_left(self.late_side[edge], other), negated(late_right[edge])
        decisions.pay_if_equal(UNITS_A_CROSSING * width, early_right[edge], right_of_early)
        decisions.pay_if_all_equal(-width, early_right[edge], late_left, right_of_late)
        decisions.forbid_cycles(self.early_side[edge], other, self.late_side[edge])
        at_most += sums_by(edge, width, count)

        # 5. A lineal snake crosses the apex's bar.
        edge = np.flatnonzero(self.is_lineal)
        one_crossing = np.full(len(edge), UNITS_A_CROSSING)
        decisions.pay_if_equal(one_crossing, early_right[edge], negated(late_right[edge]))

        # 6. If an ear lies beyond the late side, its early end crosses all of that side.
        edge = np.flatnonzero(~self.is_lineal)
        early_right, late_right = early_right[edge], late_right[edge]
        width = self.widths(self.late_side[edge], self.time[self.early[edge]])
        decisions.pay_if_all_equal(width, early_right, late_right, early_is_left[edge])

        # 7. Ends that travel apart reach no common lane. This price makes an ear as cheap.
        early_left = negated(early_right)
        decisions.pay_if_all_equal(at_most[edge], early_left, late_right, early_is_left[edge])

    def _leave_side(self, ends: IntArray, sides: IntArray, goes_right: IntArray) -> IntArray:
        """Add the crossings within each end's own side. Returns the most that each can have."""
        tree, chains = self.tree, self.chains
        # Climb from each end to its side. A step goes by chains, past all nodes with one child.
        end_depth, side_depth = (chains.tree.depth[chains.of_node[at]] for at in (ends, sides))
        edge, depth = spread(side_depth + 1, end_depth - side_depth)
        own = chains.top[chains.tree.ancestor_at(chains.of_node[ends[edge]], depth)]
        # At each step, pair the subtree that holds the end with each of its siblings.
        step, other = tree.children_of(tree.parent[own])
        is_sibling = own[step] != other
        step, other, width = self._alive(step[is_sibling], other[is_sibling], ends[edge])
        # A sibling is crossed if it lies in the direction of travel.
        lies_right = self.decisions.is_left(own[step], other)
        self.decisions.pay_if_equal(UNITS_A_CROSSING * width, goes_right[edge[step]], lies_right)
        return sums_by(edge[step], width, len(ends))

    def _third_children(self) -> tuple[IntArray, IntArray, IntArray]:
        """The apex's children that hold neither end, with their widths at the early end's time."""
        edge, other = self._apex_children(~self.is_lineal)
        is_third = other != self.early_side[edge]
        return self._alive(edge[is_third], other[is_third], self.early)

    def _apex_children(self, chosen: BoolArray) -> tuple[IntArray, IntArray]:
        """For the chosen edges, the apex's children that do not hold the late end."""
        edges = np.flatnonzero(chosen)
        owner, child = self.tree.children_of(self.apex[edges])
        is_other = child != self.late_side[edges[owner]]
        return edges[owner[is_other]], child[is_other]

    def _alive(
        self, index: IntArray, subtrees: IntArray, ends: IntArray
    ) -> tuple[IntArray, IntArray, IntArray]:
        """Keep the subtrees that are alive at the time of ends[index], and add their widths."""
        width = self.widths(subtrees, self.time[ends[index]])
        return index[width > 0], subtrees[width > 0], width[width > 0]
