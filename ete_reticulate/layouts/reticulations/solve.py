"""From a network to its drawing with the fewest crossings."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...model.arrays import BoolArray, FloatArray, IntArray, inverse
from ...model.collector import collector_paused
from ...model.geometry.trees import ReticulateDrawing, Score
from ...model.network import Network
from ...model.times import Times
from ...solvers.budget import Budget
from .constraints import Constraint, Locks, starting_order
from .ends import make_skeleton
from .orders import Order, best_order
from .positions import place
from .routes import best_routes
from .skeleton import Skeleton


@collector_paused()
def draw_network(
    network: Network, times: Times, style: str, constraints: Sequence[Constraint], budget: Budget
) -> tuple[ReticulateDrawing, IntArray]:
    """The drawing, and for each node of its network that node's number in the given one."""
    given = make_skeleton(network, times, style)
    as_given = best_routes(given, style)
    skeleton, locks = constrained(network, given, constraints)
    routes = as_given if skeleton is given else best_routes(skeleton, style)
    # Finishing a drawing takes about as long as preparing it did.
    budget = budget.less(budget.elapsed)
    start = Order(np.arange(len(skeleton.tree)), skeleton, routes)
    best, bound = best_order(start, style, locks, budget)
    position, lane = place(best.skeleton, best.routes, leaves_of(network, best.skeleton))
    score = Score(best.routes.crossings, as_given.crossings, bound)
    return drawing_of(network, style, times, best.skeleton, position, lane, score)


def leaves_of(network: Network, skeleton: Skeleton) -> BoolArray:
    return np.append(network.is_leaf, False)[skeleton.node]


def constrained(
    network: Network, skeleton: Skeleton, constraints: Sequence[Constraint]
) -> tuple[Skeleton, Locks]:
    """The skeleton in an order that meets the constraints, and the locks that keep them met."""
    drawn = np.flatnonzero(skeleton.node >= 0)
    wishes = [replace(each, node=int(drawn[each.node])) for each in constraints]
    rank, locks = starting_order(skeleton.tree, leaves_of(network, skeleton), wishes)
    return skeleton if (rank == np.arange(len(rank))).all() else skeleton.reordered(rank), locks


def drawing_of(
    network: Network,
    style: str,
    times: Times,
    skeleton: Skeleton,
    position: FloatArray,
    lane: FloatArray,
    score: Score,
) -> tuple[ReticulateDrawing, IntArray]:
    """The drawing, and for each node of its network that node's number in the given one."""
    order = skeleton.node[skeleton.node >= 0]
    drawing = ReticulateDrawing(
        style=style,
        network=network.permuted(order, network.tree.renumbered(order)),
        tree=skeleton.tree,
        node=np.append(inverse(order), -1)[skeleton.node],
        position=position,
        time=skeleton.time,
        scale=times.scale,
        score=score,
        source=skeleton.source,
        target=skeleton.target,
        lane=lane,
    )
    return drawing, order
