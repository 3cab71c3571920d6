"""Positions for the nodes and the lanes of an ordered tree."""

import numpy as np

from ...model.arrays import BoolArray, FloatArray, IntArray, floats
from ...model.forest import Forest
from .lanes import assign_tracks
from .routes import Routes
from .skeleton import Skeleton

# In rows: the distance between two neighbouring leaves.
_GHOST_GAP = 0.75
_LANE_GAP = 0.5
_CLEARANCE = 0.3

_Lane = tuple[float, bool]
"""A lineal snake's lane, and whether it lies right of the child that it leads to."""


def place(skeleton: Skeleton, routes: Routes, is_leaf: BoolArray) -> tuple[FloatArray, FloatArray]:
    """Each node's position, and each edge's lane. Gaps between tips widen to hold their lanes."""
    tree, right = skeleton.tree, routes.late_goes_right
    tips = np.flatnonzero(tree.is_tip)

    # 1. Each lane lies in the gap beside a subtree. Gap g lies before tip g. A loop that is not on
    # a tip's branch has a place of its own.
    beside = np.where(routes.is_ear, skeleton.apex, skeleton.late_side)
    gap = np.searchsorted(tips, np.where(right, tree.stop[beside], beside))
    is_inner_loop = skeleton.is_loop & ~tree.is_tip[skeleton.apex]
    gap[is_inner_loop] = len(tips) + 1 + skeleton.apex[is_inner_loop]
    track, tracks = assign_tracks(skeleton, routes, gap, len(tips) + 1 + len(tree))

    # 2. Widen the gaps, and space the tracks evenly in each.
    both_leaves = is_leaf[tips[:-1]] & is_leaf[tips[1:]]
    least = np.concatenate([[0], np.where(both_leaves, 1.0, _GHOST_GAP), [0]])
    width = np.maximum(least, (tracks[: len(tips) + 1] + 1) * _LANE_GAP)
    gap_start = np.cumsum(width) - width - width[0]
    lane = np.zeros(len(gap))
    own, nth = gap[~is_inner_loop], track[~is_inner_loop] + 1
    lane[~is_inner_loop] = gap_start[own] + width[own] * nth / (tracks[own] + 1)

    # 3. Place the nodes from the tips up, with stems clear of the lanes that pass their bars.
    under_bar: dict[int, list[_Lane]] = {}
    for edge in np.flatnonzero(skeleton.is_lineal & ~routes.is_ear).tolist():
        under_bar.setdefault(int(skeleton.apex[edge]), []).append((lane[edge], right[edge]))
    position = _node_positions(tree, gap_start[1:], under_bar)

    # 4. An inner loop fits between its stem and the next thing on the right.
    for edge in np.flatnonzero(is_inner_loop).tolist():
        apex = int(skeleton.apex[edge])
        limits = [
            *(at for at, _ in under_bar.get(apex, ())),
            position[tree.stop[apex] - 1] + _LANE_GAP,
        ]
        room = min(limit for limit in limits if limit > position[apex]) - position[apex]
        step = min(_LANE_GAP, room / (tracks[gap[edge]] + 1))
        lane[edge] = position[apex] + step * (track[edge] + 1)
    middle = (position[skeleton.source] + position[skeleton.target]) / 2
    return position, np.where(skeleton.is_flat, middle, lane)


def _node_positions(
    tree: Forest, tip_positions: FloatArray, under_bar: dict[int, list[_Lane]]
) -> FloatArray:
    """A node lies midway between its outer children, unless a lane passes there."""
    start = np.zeros(len(tree))
    start[tree.is_tip] = tip_positions
    position: list[float] = start.tolist()
    inner: IntArray = np.flatnonzero(tree.child_count)[::-1]
    for node, last in zip(inner.tolist(), tree.last_child[inner].tolist(), strict=True):
        low, high = position[node + 1], position[last]
        position[node] = (low + high) / 2
        if node in under_bar:
            position[node] = _between(under_bar[node], low, high, tree.child_count[node] == 2)
    return floats(position)


def _between(lanes: list[_Lane], low: float, high: float, is_binary: bool) -> float:
    """A place for the apex's stem, clear of the lanes and near the middle of its bar.

    With two children, each lane can lie between the stem and the child that it leads to.
    """
    middle, taken = (low + high) / 2, floats([at for at, _ in lanes])
    if is_binary:
        least = max((at + _LANE_GAP for at, is_right in lanes if is_right), default=low)
        most = min((at - _LANE_GAP for at, is_right in lanes if not is_right), default=high)
        return float(min(max(middle, least), most))
    beside = taken[np.abs(taken - middle).argmin()] + floats([-_LANE_GAP, _LANE_GAP])
    points = (middle, *beside.tolist(), low, high)
    free = [x for x in points if low <= x <= high and np.abs(taken - x).min() >= _CLEARANCE]
    return float(min(free, key=lambda x: abs(x - middle)))
