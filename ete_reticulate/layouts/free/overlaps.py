"""What can exist at the same time as each lane, in any order of events that is allowed."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...model.arrays import BoolArray
from .puzzle import Puzzle


@dataclass(frozen=True, eq=False)
class Overlaps:
    puzzle: Puzzle

    @cached_property
    def may_precede(self) -> BoolArray:
        """[end, event]"""
        return ~self._never(forward=False)

    @cached_property
    def may_follow(self) -> BoolArray:
        """[end, event]"""
        return ~self._never(forward=True)

    def _never(self, *, forward: bool) -> BoolArray:
        """[end, event]: the event is the end itself, or must come after it (or before it)."""
        puzzle, count = self.puzzle, len(self.puzzle.stem_of_end)
        moment = puzzle.moment if forward else -puzzle.moment
        if puzzle.timing == "fixed":
            return np.less_equal(moment[:count, None], moment)
        reached = np.eye(len(moment), count, dtype=bool)
        arcs = puzzle.arcs if forward else puzzle.arcs[:, ::-1]
        for tail, head in arcs[np.argsort(moment[arcs[:, 0]])].tolist():
            reached[head] |= reached[tail]
        return reached.T

    @cached_property
    def _with_track(self) -> BoolArray:
        puzzle, count = self.puzzle, self.puzzle.edge_count
        bottom = puzzle.bottom.copy()
        if puzzle.timing == "free":
            bottom[np.flatnonzero(puzzle.is_leaf)] = puzzle.finish
        return self.may_precede[:count, bottom] & self.may_follow[count:, puzzle.top]

    @property
    def with_stem(self) -> BoolArray:
        """[lane, stem]"""
        return self._with_track[:, : len(self.puzzle.stems)]

    @cached_property
    def with_lane(self) -> BoolArray:
        """[lane, other lane]"""
        return self._with_track[:, self.puzzle.lanes] & ~np.eye(self.puzzle.edge_count, dtype=bool)

    @cached_property
    def reaches(self) -> BoolArray:
        """[lane, stem]: the lane can share a time with a stem of the subtree, or starts in it."""
        puzzle, count = self.puzzle, self.puzzle.edge_count
        touched = self.with_stem.copy()
        touched[np.tile(np.arange(count), 2), puzzle.stem_of_end] = True
        before = np.pad(np.cumsum(touched, axis=1), ((0, 0), (1, 0)))
        return np.greater(before[:, puzzle.stems.stop], before[:, :-1])

    @cached_property
    def clause_estimate(self) -> int:
        """About how many clauses the formula has. Most of them forbid a cycle of three."""
        puzzle = self.puzzle
        # Two clauses for each two lanes and a third thing that both can meet: about half of those
        # that one of them meets. For events likewise, where nearly all are shared.
        things = self.with_stem.sum(axis=1) + self.with_lane.sum(axis=1) / 3
        across = (self.with_lane.sum(axis=1) * things).sum() + 10 * self.reaches.sum()
        along = (self.may_precede & self.may_follow).sum() * len(puzzle.stem_of_end) / 2
        reached = puzzle.stems.child_count[self.reaches.any(axis=0)]
        degree = np.append(reached, len(puzzle.stems.roots)).astype(float)
        siblings = degree**3 / 3 * (not puzzle.is_held) + degree**2 * puzzle.edge_count
        return int(across + along + siblings.sum())
