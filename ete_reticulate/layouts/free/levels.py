"""Times for an order of events that was searched: as few levels as keep the same crossings."""

from dataclasses import replace

import numpy as np

from ...model.arrays import BoolArray, FloatArray
from ...model.times import cladogram_times
from ..reticulations.skeleton import Skeleton
from .arrangement import Arrangement
from .puzzle import last_nodes

_ROOM_AFTER_AN_EARLY_LEAF = 2
"""In levels. The name stands there."""


def with_levels(skeleton: Skeleton, found: Arrangement) -> Skeleton:
    """The skeleton with the arrangement's order of events."""
    puzzle, tree = found.puzzle, skeleton.tree
    count, foot = puzzle.edge_count, last_nodes(skeleton)[puzzle.chain]
    # The ends that share a node of the network may have traded places.
    ends = np.append(skeleton.early, skeleton.late)
    ends[np.lexsort((found.moment[: 2 * count], puzzle.stem_of_end))] = np.sort(ends)

    plain = cladogram_times(tree)
    own_height = plain.max() - plain
    levels = _Levels(found, own_height[foot])
    of_event, of_leaf = levels.of_event, levels.of_leaf
    height = np.full(len(tree), np.nan)
    height[ends] = of_event[: 2 * count]
    height[foot[puzzle.forks]] = of_event[puzzle.bottom[puzzle.forks]]
    for leaf in np.flatnonzero(puzzle.is_leaf).tolist():
        below = slice(foot[leaf], tree.stop[foot[leaf]])
        height[below] = of_leaf[leaf] + own_height[below]
    # What is left has one child and no end. It lies between two levels, where nothing passes.
    placed, nodes = np.flatnonzero(~np.isnan(height)), np.arange(len(tree))
    next_placed = placed[np.searchsorted(placed, nodes)]
    height = height[next_placed] + (next_placed - nodes) / (next_placed - nodes + 1)
    return replace(skeleton, time=height.max() - height, source=ends[:count], target=ends[count:])


class _Levels:
    """The height above the last level of each event, and of the leaves of each tip.

    Two events that share no place pass each other, which changes no crossing. So four events in
    a row can need just three levels:

        event, last first     places     skyline of places 0 to 3     height
        an edge               2 to 3     0  0  1  1                   1
        an edge               0 to 1     1  1  1  1                   1
        a bar                 0 to 1     2  2  1  1                   2
        a bar                 1 to 3     2  3  3  3                   3
    """

    def __init__(self, found: Arrangement, subtree_height: FloatArray) -> None:
        puzzle, count = found.puzzle, found.puzzle.edge_count
        self._found, self._subtree_height = found, subtree_height
        low, high = (side.copy() for side in found.spans)
        is_straight = _can_be_straight(found)
        straight = np.flatnonzero(is_straight)
        # A straight edge is drawn by its late end alone.
        stems = np.sort(found.place[puzzle.stem_of_end].reshape(2, -1)[:, straight], axis=0)
        low[count + straight], high[count + straight] = stems
        drawn_by = np.arange(len(low))
        drawn_by[straight] += count
        drawn = np.flatnonzero((low < high) & (drawn_by == np.arange(len(low)))).tolist()
        self._spans = {event: slice(low[event], high[event] + 1) for event in drawn}
        self._leaves_at: dict[int, list[int]] = {}
        for leaf in np.flatnonzero(puzzle.is_leaf).tolist():
            self._leaves_at.setdefault(int(drawn_by[puzzle.bottom[leaf]]), []).append(leaf)

        self.of_event, self.of_leaf = np.zeros(len(low)), np.zeros(len(puzzle.stems))
        self._drop()
        self._lift(set((count + np.flatnonzero(~is_straight)).tolist()))
        self.of_event = self.of_event[drawn_by]

    def _drop(self) -> None:
        """From the last to the first, each event falls onto a skyline."""
        found = self._found
        skyline = np.full(len(found.place), -float(_ROOM_AFTER_AN_EARLY_LEAF))
        for event in np.argsort(-found.moment).tolist():
            for leaf in self._leaves_at.get(event, ()):
                self.of_leaf[leaf] = skyline[found.place[leaf]] + _ROOM_AFTER_AN_EARLY_LEAF
                skyline[found.place[leaf]] = self.of_leaf[leaf] + self._subtree_height[leaf]
            if span := self._spans.get(event):
                self.of_event[event] = skyline[span] = max(skyline[span].max(), 0) + 1

    def _lift(self, late_ends: set[int]) -> None:
        """From the first to the last, these ends rise to a ceiling, which shortens their lanes."""
        found = self._found
        ceiling = np.full(len(found.place), np.inf)
        for event in np.argsort(found.moment).tolist():
            if span := self._spans.get(event):
                if event in late_ends:
                    self.of_event[event] = max(self.of_event[event], ceiling[span].min() - 1)
                ceiling[span] = self.of_event[event]
            for leaf in self._leaves_at.get(event, ()):
                ceiling[found.place[leaf]] = self.of_leaf[leaf] - _ROOM_AFTER_AN_EARLY_LEAF


def _can_be_straight(found: Arrangement) -> BoolArray:
    """The edges with no event in their way between their two ends."""
    puzzle, count, (low, high) = found.puzzle, found.puzzle.edge_count, found.spans
    by_time = np.argsort(found.moment)
    result: BoolArray = np.not_equal(*puzzle.stem_of_end.reshape(2, -1))
    for early in np.flatnonzero(result).tolist():
        ends = [early, early + count]
        between = by_time[found.moment[early] + 1 : found.moment[early + count]]
        result[early] = not (
            (low[between] <= high[ends].max()) & (high[between] >= low[ends].min())
        ).any()
    return result
