"""For a given child order: the best route for each edge, and its crossings.

This count shares nothing with the solvers' cost terms, so it checks them.
"""

from dataclasses import dataclass

import numpy as np

from ...model.arrays import BoolArray, IntArray
from .skeleton import Skeleton

# Whether the late end travels right, and whether the route is an ear. Earlier ones win ties.
_SNAKES = ((False, False), (True, False))
_ROUTES = {
    "snake": _SNAKES,
    "horizontal": _SNAKES,
    "ear": ((True, True),),
    "mixed": (*_SNAKES, (True, True), (False, True)),
}
_IMPOSSIBLE = 2**40


@dataclass(frozen=True, eq=False)
class Routes:
    late_goes_right: BoolArray
    is_ear: BoolArray
    """Both ends travel the same way. A loop is a right ear."""
    crossings: int

    @property
    def early_goes_right(self) -> BoolArray:
        return np.equal(self.late_goes_right, self.is_ear)


def best_routes(skeleton: Skeleton, style: str) -> Routes:
    options = np.array(_ROUTES[style])
    costs = np.array(
        [(_ear if is_ear else _snake)(skeleton, right) for right, is_ear in _ROUTES[style]]
    )
    chosen = options[costs.argmin(axis=0)] | skeleton.is_loop[:, None]
    return Routes(chosen[:, 0], chosen[:, 1], int(costs.min(axis=0)[~skeleton.is_loop].sum()))


def _ear(skeleton: Skeleton, right: bool) -> IntArray:
    lane = skeleton.tree.stop[skeleton.apex] if right else skeleton.apex
    # A flat edge would run along itself, and as a snake it crosses no more.
    return np.where(skeleton.is_flat, _IMPOSSIBLE, _sideways(skeleton, lane))


def _snake(skeleton: Skeleton, right: bool) -> IntArray:
    stop, side = skeleton.tree.stop, skeleton.late_side
    has_gap = stop[side] < stop[skeleton.apex] if right else side > skeleton.apex + 1
    possible = np.where(skeleton.is_lineal, has_gap, (skeleton.early > side) == right)
    # A lineal edge crosses the apex's bar.
    cost = _sideways(skeleton, stop[side] if right else side) + skeleton.is_lineal
    return np.where(possible, cost, _IMPOSSIBLE)


def _sideways(skeleton: Skeleton, lane: IntArray) -> IntArray:
    """The crossings on the way from both ends to a lane, which lies before that preorder number."""
    ends, lane = np.append(skeleton.early, skeleton.late), np.tile(lane, 2)
    beyond = skeleton.tree.stop[ends]
    starts = np.where(lane <= ends, lane, beyond)
    stops = np.where(lane <= ends, ends, np.maximum(lane, beyond))
    crossed = skeleton.lineages.in_ranges(starts, stops, skeleton.time[ends])
    early, late = np.split(crossed, 2)
    return np.add(early, late)
