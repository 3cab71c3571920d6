"""The best child order once each segment's direction is known, as it always is for ears.

Each node is then a problem of its own: what does it cost to put this child left of that one?

Say that a node has the children X and Y. Two segments leave X to the right, at times when Y has 1
and 3 lineages, and one leaves Y to the right when X has 2. Then X on the left costs 4, and Y on the
left costs 2. These are the two counters of Klawitter and Stumpf's algorithm for ears.
"""

import numpy as np

from ...model.arrays import BoolArray, IntArray, inverse, sums_by
from ...model.forest import Forest
from ...solvers.budget import Budget
from ..lineages import Segments, sibling_crossings
from .constraints import Locks
from .routes import Routes
from .skeleton import Skeleton

_ALWAYS_SOLVED = 8
_MOST_PAIRS = 4_000_000


def order_for_routes(
    skeleton: Skeleton, routes: Routes, locks: Locks, budget: Budget
) -> tuple[IntArray, int]:
    """A rank for each node among its siblings. The apex of a snake stays as it is.

    Also gives a number of crossings that no order avoids with these routes.
    """
    tree = skeleton.tree
    is_free = tree.child_count > 1
    is_free[skeleton.apex[~routes.is_ear]] = False

    # 1. Count the segments that leave each subtree to either side.
    goes_right = np.append(routes.early_goes_right, routes.late_goes_right)
    rightward, leftward = _segments(skeleton, goes_right), _segments(skeleton, ~goes_right)
    to_right, to_left = rightward.leaving(tree), leftward.leaving(tree)

    # 2. Where the pairs are too many, sort the children by which way their segments go.
    too_large = _too_large(tree, to_right + to_left > 0)
    is_sorted = np.append(is_free & too_large & ~locks.at(tree), False)[tree.parent]
    rank = np.arange(len(tree)) + len(tree) * (to_right - to_left) * is_sorted
    is_solved = np.append(is_free & ~too_large, False)[tree.parent]

    # 3. Price each pair: `left` before `right` costs the crossings of the segments that leave
    # `left` to the right, and of those that leave `right` to the left.
    own, other = _with_siblings(tree, is_solved & (to_right > 0))
    back, passed = _with_siblings(tree, is_solved & (to_left > 0))
    cost = np.append(
        sibling_crossings(skeleton.lineages, rightward, own, other),
        sibling_crossings(skeleton.lineages, leftward, back, passed),
    )
    # Breaking a lock costs more than all crossings together.
    cost = np.append(cost, np.full(len(locks.left), int(cost.sum()) + 1))
    left = np.concatenate([own, passed, locks.right])
    right = np.concatenate([other, back, locks.left])

    # 4. Give each family its cheapest order.
    is_binary = tree.child_count[tree.parent[left]] == 2
    bound = _order_pairs(tree, rank, left[is_binary], cost[is_binary])
    wide = ~is_binary & (cost > 0) & is_solved[left]
    return rank, bound + _order_polytomies(tree, rank, left[wide], right[wide], cost[wide], budget)


def _segments(skeleton: Skeleton, chosen: BoolArray) -> Segments:
    """From the chosen ends, early ones first, out to their apex. An end above it leaves nothing."""
    ends, apex = np.append(skeleton.early, skeleton.late), np.tile(skeleton.apex, 2)
    chosen = chosen & (ends > apex)
    return Segments.between(ends[chosen], apex[chosen], skeleton.time[ends[chosen]])


def _with_siblings(tree: Forest, chosen: BoolArray) -> tuple[IntArray, IntArray]:
    nodes = np.flatnonzero(chosen)
    index, sibling = tree.children_of(tree.parent[nodes])
    is_other = nodes[index] != sibling
    return nodes[index[is_other]], sibling[is_other]


def _too_large(tree: Forest, is_left_by_segment: BoolArray) -> BoolArray:
    """The largest polytomies, if their pairs of children would not fit in memory."""
    pairs = np.bincount(tree.parent[is_left_by_segment], minlength=len(tree)) * tree.child_count
    pairs[tree.child_count <= _ALWAYS_SOLVED] = 0
    order = np.argsort(pairs, kind="stable")
    return (np.cumsum(pairs[order]) > _MOST_PAIRS)[inverse(order)]


def _order_pairs(tree: Forest, rank: IntArray, left: IntArray, cost: IntArray) -> int:
    """Compare the two counters at each node with two children."""
    if_left = sums_by(left, cost, len(tree))
    first = np.flatnonzero(tree.child_count == 2) + 1
    second = tree.stop[first]
    swap = if_left[second] < if_left[first]
    rank[first[swap]], rank[second[swap]] = second[swap], first[swap]
    return int(np.minimum(if_left[first], if_left[second]).sum())


def _order_polytomies(
    tree: Forest, rank: IntArray, left: IntArray, right: IntArray, cost: IntArray, budget: Budget
) -> int:
    from ...solvers.ordering import solve_ordering

    place = inverse(tree.by_parent) - tree.family_start[tree.parent]
    order = np.argsort(tree.parent[left], kind="stable")
    parents, starts, counts = np.unique(
        tree.parent[left[order]], return_index=True, return_counts=True
    )
    bound = 0
    # Small families go first, so that a hard one takes time from none of them.
    for index in np.argsort(counts, kind="stable").tolist():
        if budget.spent:
            break
        children = tree.children(parents[index])
        pairs = order[starts[index] : starts[index] + counts[index]]
        best = solve_ordering(
            len(children), place[left[pairs]], place[right[pairs]], cost[pairs], budget
        )
        rank[children[best.order]] = children
        bound += best.lower_bound
    return bound
