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
    of_event, of_leaf = _heights(found, own_height[foot])
    height = np.full(len(tree), np.nan)
    height[ends], height[foot[puzzle.forks]] = (
        of_event[: 2 * count],
        of_event[puzzle.bottom[puzzle.forks]],
    )
    for leaf in np.flatnonzero(puzzle.is_leaf).tolist():
        below = slice(foot[leaf], tree.stop[foot[leaf]])
        height[below] = of_leaf[leaf] + own_height[below]
    # What is left has one child and no end. It lies between two levels, where nothing passes.
    placed, nodes = np.flatnonzero(~np.isnan(height)), np.arange(len(tree))
    next_placed = placed[np.searchsorted(placed, nodes)]
    height = height[next_placed] + (next_placed - nodes) / (next_placed - nodes + 1)
    return replace(skeleton, time=height.max() - height, source=ends[:count], target=ends[count:])


def _heights(found: Arrangement, subtree_height: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The height above the last level of each event, and of the leaves of each tip.

    From the last to the first, each event drops onto a skyline. Two that share no place pass
    each other, which changes no crossing.
    """
    puzzle, count = found.puzzle, found.puzzle.edge_count
    low, high = (side.copy() for side in found.spans)
    straight = np.flatnonzero(_can_be_straight(found))
    # A straight edge is drawn by its late end alone.
    stems = np.sort(found.place[puzzle.stem_of_end].reshape(2, -1)[:, straight], axis=0)
    low[count + straight], high[count + straight] = stems
    is_drawn = low < high
    is_drawn[straight] = False
    leaves_at: dict[int, list[int]] = {}
    for leaf in np.flatnonzero(puzzle.is_leaf).tolist():
        leaves_at.setdefault(int(puzzle.bottom[leaf]), []).append(leaf)

    skyline = np.full(len(found.place), -float(_ROOM_AFTER_AN_EARLY_LEAF))
    of_event, of_leaf = np.zeros(len(found.moment)), np.zeros(len(puzzle.stems))
    for event in np.argsort(-found.moment).tolist():
        is_merged = event - count in straight
        for leaf in leaves_at.pop(event, []) + (
            leaves_at.pop(event - count, []) if is_merged else []
        ):
            place = found.place[leaf]
            of_leaf[leaf] = skyline[place] + _ROOM_AFTER_AN_EARLY_LEAF
            skyline[place] = of_leaf[leaf] + subtree_height[leaf]
        if is_drawn[event]:
            span = slice(low[event], high[event] + 1)
            of_event[event] = skyline[span] = max(skyline[span].max(), 0) + 1
    of_event[straight] = of_event[count + straight]
    return of_event, of_leaf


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
