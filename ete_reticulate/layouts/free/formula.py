"""A puzzle as clauses, with a penalty for each crossing that could occur.

Only things that can exist at one time are compared. That is enough for an order of them all,
because spans of time that form a ring of four or more always have a chord: where there is no cycle
of three, there is none at all.

A subtree must keep its range of positions, also beside tips that have ended. So a stem stands for
three *marks*: the left edge of its subtree, itself, and the right edge. A lane is compared with
each. For a tip the three are one.

Tables of literals hold 0 where two things are not compared. A clause with a 0 is left out.
"""

from graphlib import TopologicalSorter
from itertools import pairwise

import numpy as np

from ...model.arrays import BoolArray, IntArray, ints, inverse
from ...solvers.sat import FALSE, TRUE, Clauses
from .arrangement import Arrangement
from .overlaps import Overlaps
from .siblings import Siblings

_LEFT_EDGE, _STEM, _RIGHT_EDGE = range(3)


class Formula:
    def __init__(self, overlaps: Overlaps, clauses: Clauses) -> None:
        self.puzzle, self._overlaps, self._clauses = overlaps.puzzle, overlaps, clauses
        self.siblings = Siblings(self.puzzle, overlaps.reaches.sum(axis=0) > 0, clauses)
        self._before, self._after = self._order_events()
        self._left_of_mark = self._place_lanes_in_the_tree()
        self._left_of_lane = self._order_lanes()
        is_optional = self.puzzle.is_leaf & (self.puzzle.timing == "free")
        self.aligned = clauses.fresh(is_optional)
        """For a leaf that may end early: it does not."""
        self.penalties = np.append(self._segment_crossings(), self._bar_crossings())

    def straight_edges(self) -> IntArray:
        """For each edge, a new literal that says that no event comes between its ends."""
        count = self.puzzle.edge_count
        straight = self._clauses.fresh(np.ones(count, dtype=bool))
        self._clauses.add(-straight[:, None], -self._before[:count], -self._after[count:])
        return straight

    def short_edges(self) -> IntArray:
        """New literals that each keep some tips from between the ends of edges, the most first.

        A tip is not between two ends if both are left of it, or neither. So two sibling literals
        should agree, or differ if more edges and tips ask for that.
        """
        puzzle = self.puzzle
        left_of_tip = self.siblings.left_of(puzzle.stem_of_end)[:, puzzle.stems.is_tip]
        one, other = left_of_tip.reshape(2, -1)
        pairs = np.sort(np.abs([one, other]), axis=0)
        matters = (pairs[0] != 0) & (pairs[0] != pairs[1])
        distinct, which = np.unique(pairs[:, matters], axis=1, return_inverse=True)
        votes = ints(np.bincount(which.ravel(), np.sign(one * other)[matters]))
        by_votes = np.argsort(-np.abs(votes), kind="stable")[: np.count_nonzero(votes)]
        one, other = distinct[0, by_votes], distinct[1, by_votes] * np.sign(votes[by_votes])
        agree = self._clauses.fresh(np.ones(len(one), dtype=bool))
        for sign in (1, -1):
            self._clauses.add(-agree, -sign * one, sign * other)
            self._clauses.add(agree, sign * one, sign * other)
        return agree

    def _order_events(self) -> tuple[IntArray, IntArray]:
        """[end, event]: the end is before the event, and it is after it."""
        overlaps, count = self._overlaps, len(self.puzzle.stem_of_end)
        is_open = overlaps.may_precede & overlaps.may_follow
        before = self._clauses.fresh(np.triu(is_open))
        before[:, :count] -= before[:, :count].T
        after = np.where(is_open, -before, np.where(overlaps.may_follow, TRUE, FALSE))
        before = np.where(is_open, before, np.where(overlaps.may_precede, TRUE, FALSE))
        if is_open.any():
            # Bars need no order among themselves: each only falls between two ends.
            first, second = self.puzzle.arcs.T
            self._clauses.add(-before[:, first], before[:, second])
            others = np.where(np.eye(count, before.shape[1], dtype=bool), 0, before)
            self._forbid_cycles(others[:, :count], others[:, count:])
        return before, after

    def _place_lanes_in_the_tree(self) -> IntArray:
        """[mark, lane, stem]: the lane is left of that mark of the stem."""
        stems, clauses, overlaps = self.puzzle.stems, self._clauses, self._overlaps
        stem = clauses.fresh(overlaps.with_stem)
        left, right = (
            np.where(stems.is_tip, stem, clauses.fresh(overlaps.reaches & ~stems.is_tip))
            for _ in range(2)
        )
        forks, child = self.puzzle.forks, np.flatnonzero(stems.parent >= 0)
        # The marks of a stem are in order, and a subtree lies within its parent's.
        clauses.add(-left[:, forks], stem[:, forks])
        clauses.add(-stem[:, forks], right[:, forks])
        clauses.add(-left[:, forks], right[:, forks])
        clauses.add(-left[:, stems.parent[child]], left[:, child])
        clauses.add(-right[:, child], right[:, stems.parent[child]])
        # A lane that is not past the left one of two siblings has not come to the right one.
        one, other, is_left = self.siblings.pairs
        clauses.add(-is_left, -right[:, one], left[:, other])
        clauses.add(is_left, -right[:, other], left[:, one])
        # A stem has a child on either side.
        for degree in np.unique(stems.child_count[forks]).tolist():
            alike = forks[stems.child_count[forks] == degree]
            children = stems.children_of(alike)[1].reshape(-1, degree).T
            for sign in (1, -1):
                clauses.add(-sign * stem[:, alike], *(sign * stem[:, nth] for nth in children))
        return np.stack([left, stem, right])

    def _order_lanes(self) -> IntArray:
        """[lane, lane]: the first is left of the second."""
        left_of = self._clauses.fresh(np.triu(self._overlaps.with_lane))
        left_of -= left_of.T
        marks, forks = self._left_of_mark * self._overlaps.with_stem, self.puzzle.forks
        columns = [marks[_STEM], marks[_LEFT_EDGE][:, forks], marks[_RIGHT_EDGE][:, forks]]
        self._forbid_cycles(left_of, np.hstack(columns))
        return left_of

    def _forbid_cycles(self, among: IntArray, to_others: IntArray) -> None:
        """No cycle i, j, k, where i and j are rows, and k is a later row or one of the others."""
        table = np.hstack([among, to_others])
        for i, row in enumerate(table):
            js = i + 1 + np.flatnonzero(among[i, i + 1 :])
            ks = i + 1 + np.flatnonzero(row[i + 1 :])
            i_j, i_k = row[js, None], row[ks]
            j_k = table[np.ix_(js, ks)] * (js[:, None] < ks)
            self._clauses.add(-i_j, -j_k, i_k)
            self._clauses.add(i_j, j_k, -i_k)

    def _segment_crossings(self) -> IntArray:
        """An end's segment crosses a living track if just one of its stem and its lane is left."""
        puzzle, count = self.puzzle, self.puzzle.edge_count
        stem_of_end, lane_to_stem = puzzle.stem_of_end, self._left_of_mark[_STEM]
        # [end, track]
        stem_is_left = np.hstack([self.siblings.left_of(stem_of_end), -lane_to_stem.T[stem_of_end]])
        lane_is_left = np.tile(np.hstack([lane_to_stem, self._left_of_lane]), (2, 1))
        begun, goes_on = self._after[:, puzzle.top], self._before[:, puzzle.bottom]
        aligned = np.append(self.aligned, np.zeros(count, dtype=np.int64))
        can_meet = (begun != FALSE) & ((goes_on != FALSE) | (aligned != 0))
        end, track = at = np.nonzero(can_meet & (stem_is_left != 0) & (lane_is_left != 0))
        penalty = self._clauses.fresh(np.ones(len(end), dtype=bool))
        for lives in (goes_on[at], aligned[track]):
            for sign in (1, -1):
                sides = sign * stem_is_left[at], -sign * lane_is_left[at]
                self._clauses.add(-begun[at], -lives, *sides, penalty)
        return penalty

    def _bar_crossings(self) -> IntArray:
        """A lane that lives at a bar's time crosses it if it has a child on either side."""
        puzzle, count, stems = self.puzzle, self.puzzle.edge_count, self.puzzle.stems
        bars = puzzle.bottom[puzzle.forks]
        begun, goes_on = self._before[:count, bars], self._after[count:, bars]
        penalty = self._clauses.fresh((begun != FALSE) & (goes_on != FALSE))
        bar, child = stems.children_of(puzzle.forks)
        first = puzzle.forks[bar] + 1
        bar, child, first = (each[child != first] for each in (bar, child, first))
        left_of = self._left_of_mark[_STEM]
        for sign in (1, -1):
            sides = sign * left_of[:, first], -sign * left_of[:, child]
            self._clauses.add(-begun[:, bar], -goes_on[:, bar], *sides, penalty[:, bar])
        return ints(penalty[penalty != 0])

    def arrangement(self, values: BoolArray) -> Arrangement:
        """What an answer of the solver means."""
        puzzle, count = self.puzzle, len(self.puzzle.stem_of_end)
        moment = puzzle.moment
        if puzzle.timing != "fixed":
            # An end is the nth of the ends, and any other event lies between two of them.
            ends_before = values[self._before].sum(axis=0)
            is_end = np.arange(len(moment)) < count
            moment = inverse(np.lexsort((moment, is_end, ends_before)))
        is_aligned = np.append(values[self.aligned], np.zeros(puzzle.edge_count, dtype=bool))
        begin, stop = moment[puzzle.top], moment[np.where(is_aligned, puzzle.finish, puzzle.bottom)]
        lives_with = (begin[puzzle.lanes, None] < stop) & (begin < stop[puzzle.lanes, None])
        return Arrangement(puzzle, self._places(values, lives_with), moment)

    def _places(self, values: BoolArray, lives_with: BoolArray) -> IntArray:
        """Sort the marks and the lanes. `lives_with` is [lane, track]."""
        stems, tracks = self.puzzle.stems, len(self.puzzle.top)
        size, own = len(stems), np.arange(len(stems))
        left, right = (np.where(stems.is_tip, own, own + n) for n in (tracks, tracks + size))
        order: TopologicalSorter[int] = TopologicalSorter(dict.fromkeys(range(tracks), ()))
        for a, b in pairwise(stems.roots.tolist()):
            order.add(int(left[b]), int(right[a]))
        for fork in self.puzzle.forks.tolist():
            children = self.siblings.in_order(fork, values)
            first, last = children[0], children[-1]
            arcs = [(left[fork], left[first]), (right[last], right[fork]), (first, fork)]
            arcs += [(fork, last), *((right[a], left[b]) for a, b in pairwise(children))]
            for before, after in arcs:
                order.add(int(after), int(before))
        tables = [*zip((left, own, right), self._left_of_mark, strict=True)]
        for things, left_of in [*tables, (self.puzzle.lanes, self._left_of_lane)]:
            shared = lives_with[:, size:] if left_of is self._left_of_lane else lives_with[:, :size]
            lane, thing = np.nonzero(shared & (left_of != 0))
            pairs = np.column_stack([size + lane, things[thing]])
            is_left = values[left_of[lane, thing], None]
            for before, after in np.where(is_left, pairs, pairs[:, ::-1]).tolist():
                order.add(after, before)
        found = ints(list(order.static_order()))
        return inverse(found[found < tracks])
