"""From a network and its columns to a finished drawing."""

from functools import cache
from typing import Literal

import numpy as np

from ...model.arrays import FloatArray, IntArray, inverse
from ...model.canonical import node_keys
from ...model.collector import collector_paused
from ...model.geometry.columns import ColumnDrawing
from ...model.geometry.trees import Score
from ...solvers.budget import Budget
from ..ties import separate_ties
from .embedding import ColumnTree
from .pieces import cut_into_pieces
from .positions import own_rows, shared_rows, with_unlinked_by_date
from .problem import ColumnProblem
from .search import best_embedding

Variant = Literal["v1", "v2", "v3"]
_MOST_LABELLED = 200
_UNSEEN = 1e-5  # Of the step that parts two tied nodes.


@collector_paused()
def draw_columns(
    posed: ColumnProblem,
    *,
    variant: Variant,
    free_order: bool,
    time_limit: float | None,
    labels: bool | None = None,
) -> tuple[ColumnDrawing, IntArray]:
    """The drawing, and the input's number for each drawn node, or -1.

    Without `free_order`, the columns stay in the order that they have.
    """
    budget, given = Budget(time_limit), posed.tree
    network, tree = given.network, given.network.tree
    keys = cache(lambda: node_keys(given.network))
    donors = np.zeros(len(tree), dtype=np.bool_)
    donors[tree.parent[given.is_recipient]] = True
    time = separate_ties(tree, posed.time, alone=donors, keys=keys)
    time = _with_jumps_in_place(posed, time)
    problem = ColumnTree(tree, time, given.column)
    pieces = cut_into_pieces(tree, time, given.column, keys, fixed=not free_order)
    found = best_embedding(problem, pieces, variant, budget, free_order=free_order)
    best, order = with_unlinked_by_date(problem, found.embedding), found.order

    row = own_rows(problem, best)
    if labels is None:
        labels = int(best.forest.is_tip.sum()) <= _MOST_LABELLED
    drawn = tree.sorted_by(row)
    network = network.permuted(drawn, tree.renumbered(drawn))
    columns = tuple(given.columns[column] for column in order.tolist())
    colors = network.colors.get(given.trait, {})
    drawing = ColumnDrawing(
        style=variant,
        network=network,
        tree=network.tree,
        node=np.arange(len(tree)),
        position=(row if labels else shared_rows(problem, best))[drawn],
        time=time[drawn],
        scale=given.scale,
        score=Score(found.kinds.total, found.kinds_before.total, found.bound),
        trait=given.trait,
        columns=columns,
        column=inverse(order)[given.column[drawn]],
        inferred=given.inferred[drawn],
        probability=given.probability[drawn],
        is_helper=given.is_helper[drawn],
        jump_time=posed.jump_time,
        colors={name: colors[name] for name in columns if name in colors},
        own_rows=labels,
        row=row[drawn],
        kinds=found.kinds,
        kinds_before=found.kinds_before,
        order_bound=found.order_bound,
    )
    return drawing, posed.source[drawn]


def _with_jumps_in_place(posed: ColumnProblem, time: FloatArray) -> FloatArray:
    """A dated jump that only shares its time with unrelated tips steps back too little to see.

    The order of all times stays, and so do the crossings. Another arrow or a split at that time
    would hide it, so there the step stays.
    """
    tree, given, is_moved = posed.tree.network.tree, posed.time, time != posed.time
    timed = np.flatnonzero(posed.tree.is_timed)
    jumps = tree.parent[timed]
    jumps = jumps[is_moved[jumps] & (given[timed] > given[jumps])]
    if posed.tree.scale == "cladogram" or not len(jumps):
        return time
    moments, counts = np.unique(given[is_moved | ~tree.is_tip], return_counts=True)
    jumps = jumps[np.isin(given[jumps], moments[counts == 1])]
    close, time = given[jumps] - (given[jumps] - time[jumps]) * _UNSEEN, time.copy()
    time[jumps] = np.where(close < given[jumps], close, time[jumps])
    return time
