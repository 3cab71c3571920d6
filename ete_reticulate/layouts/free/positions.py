"""Positions for an order of tracks: narrow, with each stem as near its bar's middle as can be."""

import math
from itertools import pairwise

import numpy as np

from ...model.arrays import BoolArray, FloatArray, floats
from ..reticulations.skeleton import Skeleton
from .puzzle import last_nodes

_GAP = 0.5
"""In rows, between all but two leaves. Tips and lanes lie on whole multiples of it."""
_PASSES = 3

_Neighbours = list[list[tuple[int, float]]]
"""For each track: the tracks on one side that it must keep clear of, and by how much."""


def spaced(
    skeleton: Skeleton, order: FloatArray, is_leaf: BoolArray
) -> tuple[FloatArray, FloatArray]:
    """Each node's position, and each edge's lane. `order` ranks the chains, and then the lanes."""
    stems = skeleton.chains.tree
    lefts, rights = _neighbours(skeleton, order, is_leaf[last_nodes(skeleton)])
    from_left: list[int] = np.argsort(order).tolist()
    # Packed to the left, the tips have their final places.
    position = [0.0] * len(order)
    for track in from_left:
        position[track] = max((position[other] + gap for other, gap in lefts[track]), default=0.0)

    def move(track: int, goal: float) -> None:
        least = max((position[other] + gap for other, gap in lefts[track]), default=-math.inf)
        most = min((position[other] - gap for other, gap in rights[track]), default=math.inf)
        if track >= len(stems):
            least, most = np.ceil(least / _GAP) * _GAP, np.floor(most / _GAP) * _GAP
            goal = round(goal / _GAP) * _GAP
        position[track] = min(max(goal, least), most)

    forks, last_child = np.flatnonzero(~stems.is_tip)[::-1].tolist(), stems.last_child.tolist()
    middle = position.copy()
    for fork in forks:
        middle[fork] = (middle[fork + 1] + middle[last_child[fork]]) / 2
    # From the right, lanes make all the room they can and stems take what they need of it.
    width = max(position)
    for track in reversed(from_left):
        if track >= len(stems) or last_child[track] != track:
            move(track, width if track >= len(stems) else middle[track])
    sources, targets = (skeleton.chains.of_node[end] for end in (skeleton.source, skeleton.target))
    lanes = [track for track in from_left if track >= len(stems)]
    for _ in range(_PASSES):
        before = position.copy()
        for fork in forks:
            move(fork, (position[fork + 1] + position[last_child[fork]]) / 2)
        for lane in lanes:
            edge = lane - len(stems)
            move(lane, (position[sources[edge]] + position[targets[edge]]) / 2)
        if position == before:
            break
    final = floats(position) - position[int(np.argmax(stems.is_tip))]
    straight = (final[sources] + final[targets]) / 2
    return final[skeleton.chains.of_node], np.where(skeleton.is_flat, straight, final[len(stems) :])


def _neighbours(
    skeleton: Skeleton, order: FloatArray, is_leaf: BoolArray
) -> tuple[_Neighbours, _Neighbours]:
    stems = skeleton.chains.tree
    lefts: _Neighbours = [[] for _ in order]
    rights: _Neighbours = [[] for _ in order]

    def keep_apart(one: int, other: int, gap: float) -> None:
        left, right = (one, other) if order[one] < order[other] else (other, one)
        lefts[right].append((left, gap))
        rights[left].append((right, gap))

    tips, forks = np.flatnonzero(stems.is_tip), np.flatnonzero(~stems.is_tip)
    for left, right in pairwise(tips.tolist()):
        keep_apart(left, right, 1.0 if is_leaf[left] and is_leaf[right] else _GAP)
    for fork, last in zip(forks.tolist(), stems.last_child[forks].tolist(), strict=True):
        keep_apart(fork + 1, fork, 0.0)
        keep_apart(fork, last, 0.0)

    # A lane lies in a gap between two tips, so that no name is ever in line with it.
    lanes = len(stems) + np.flatnonzero(~skeleton.is_flat)
    gap = np.searchsorted(order[tips], order[lanes])
    # It also keeps clear of the lanes and forks that can be in that gap during its time.
    others = np.append(forks, lanes)
    first_gap = np.append(np.searchsorted(tips, forks) + 1, gap)
    last_gap = np.append(np.searchsorted(tips, stems.stop[forks]) - 1, gap)
    foot = skeleton.time[last_nodes(skeleton)]
    top = np.append(foot, -np.inf)[stems.parent]
    begin = np.append(top, skeleton.time[skeleton.early])
    stop = np.append(foot, skeleton.time[skeleton.late])
    other_begin, other_stop = begin[others], stop[others]
    for lane, at in zip(lanes.tolist(), gap.tolist(), strict=True):
        near = (first_gap <= at) & (at <= last_gap) & (others < lane)
        near &= (other_begin <= stop[lane]) & (begin[lane] <= other_stop)
        for other in [*others[near].tolist(), *tips[max(at - 1, 0) : at + 1].tolist()]:
            keep_apart(other, lane, _GAP)
    return lefts, rights
