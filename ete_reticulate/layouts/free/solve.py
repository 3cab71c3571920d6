"""From a network to its free drawing with the fewest crossings."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...model.arrays import FloatArray, IntArray, floats, inverse
from ...model.collector import collector_paused
from ...model.geometry.trees import ReticulateDrawing, Score
from ...model.network import Network
from ...model.times import Times
from ...solvers.budget import Budget, Effort
from ..crossings import total_crossings
from ..reticulations.constraints import Constraint
from ..reticulations.ends import make_skeleton
from ..reticulations.orders import Order, best_order
from ..reticulations.positions import place
from ..reticulations.routes import best_routes
from ..reticulations.skeleton import Skeleton
from ..reticulations.solve import constrained, drawing_of, leaves_of
from .arrangement import Arrangement, in_order
from .levels import with_levels
from .positions import spaced
from .puzzle import Timing
from .stages import Stages

_MOST_EDGES_TIMES_NODES = 100_000_000
"""Beyond this, even placing the lanes would outlast the search."""
_FINISHING_OVER_PREPARING = 5
"""About how much longer it takes to give a drawing its coordinates than to set the search up."""
_SHARE_PLANNED = 0.7
"""Of the time limit. The rest is for a slower computer, and else for the bound."""

_Placed = tuple[Skeleton, FloatArray, FloatArray]
"""A skeleton in its drawn order, the positions of its nodes, and its lanes."""


@collector_paused()
def draw_free(
    network: Network,
    times: Times,
    leaves_end_early: bool,
    constraints: Sequence[Constraint],
    budget: Budget,
) -> tuple[ReticulateDrawing, IntArray]:
    """The drawing, and for each node of its network that node's number in the given one."""

    def drawn(placed: _Placed) -> tuple[ReticulateDrawing, IntArray]:
        return drawing_of(network, "free", times, *placed, Score(0, 0, 0))

    given = _as_given(make_skeleton(network, times, "mixed"))
    skeleton, locks = constrained(network, given.skeleton, constraints)
    start = given if skeleton is given.skeleton else _as_given(skeleton)
    effort = Effort(_SHARE_PLANNED * budget.limit)
    budget = budget.less(_FINISHING_OVER_PREPARING * budget.elapsed)
    if 0 < len(network.edges) * len(skeleton.tree) <= _MOST_EDGES_TIMES_NODES:
        searched: Timing = "free" if leaves_end_early else "cladogram"
        timing = searched if times.scale == "cladogram" else "fixed"
        found, before, bound = Stages(network, locks, timing, effort, budget).run(given, start)
        drawing, order = drawn(_placed(network, skeleton, found))
    else:
        mixed, bound = best_order(start, "mixed", locks, budget)[0], 0
        drawing, order = drawn(_as_mixed(network, mixed))
        before = total_crossings(drawn(_as_mixed(network, given))[0])
    # Counted from the coordinates, by code that shares nothing with the search.
    crossings = total_crossings(drawing)
    if (order == np.arange(len(order))).all():
        before = crossings
    return replace(drawing, score=Score(crossings, before, bound)), order


def _as_given(skeleton: Skeleton) -> Order:
    return Order(np.arange(len(skeleton.tree)), skeleton, best_routes(skeleton, "mixed"))


def _as_mixed(network: Network, order: Order) -> _Placed:
    return order.skeleton, *place(order.skeleton, order.routes, leaves_of(network, order.skeleton))


def _placed(network: Network, skeleton: Skeleton, found: Arrangement) -> _Placed:
    puzzle, chains = found.puzzle, skeleton.chains
    # A subtree that was cut down to a tip opens out within the place of that tip.
    owner = np.searchsorted(puzzle.chain, np.arange(len(chains.tree)), "right") - 1
    inside = in_order(chains.tree)
    order = found.place[owner] + (inside - inside[puzzle.chain[owner]]) / (2 * len(inside))
    if puzzle.timing != "fixed":
        skeleton = with_levels(skeleton, found)
    skeleton = skeleton.reordered(inverse(np.argsort(order))[chains.of_node])
    tracks = floats(np.append(order[chains.tree.sorted_by(order)], found.place[puzzle.lanes]))
    return skeleton, *spaced(skeleton, tracks, leaves_of(network, skeleton))
