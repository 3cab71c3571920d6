"""From a network and its columns to a finished drawing."""

from functools import cache

import numpy as np

from ...model.arrays import inverse
from ...model.canonical import node_keys
from ...model.collector import collector_paused
from ...model.geometry.columns import ColumnDrawing, transmitted
from ...model.geometry.trees import Score
from ...model.network import Network
from ...model.times import Times
from ...solvers.budget import Budget
from ..ties import separate_ties
from .embedding import ColumnTree
from .pieces import cut_into_pieces
from .positions import own_rows, shared_rows
from .search import best_embedding
from .states import States

VARIANTS = ("v1", "v2", "v3")
_MOST_LABELLED = 200


@collector_paused()
def draw_columns(
    network: Network,
    times: Times,
    states: States,
    *,
    variant: str,
    free_order: bool,
    time_limit: float | None,
    labels: bool | None = None,
) -> ColumnDrawing:
    """Without `free_order`, the columns stay in the order of `states.names`."""
    budget = Budget(time_limit)
    tree, keys = network.tree, cache(lambda: node_keys(network))
    donors = np.zeros(len(tree), dtype=np.bool_)
    donors[tree.parent[transmitted(tree, states.column)]] = True
    time = separate_ties(tree, times.time, alone=donors, keys=keys)
    problem = ColumnTree(tree, time, states.column)
    pieces = cut_into_pieces(tree, time, states.column, keys, fixed=not free_order)
    found = best_embedding(problem, pieces, variant, budget, free_order=free_order)
    best, order = found.embedding, found.order

    row = own_rows(problem, best)
    if labels is None:
        labels = int(best.forest.is_tip.sum()) <= _MOST_LABELLED
    drawn = tree.sorted_by(row)
    network = network.permuted(drawn, tree.renumbered(drawn))
    return ColumnDrawing(
        style=variant,
        network=network,
        tree=network.tree,
        node=np.arange(len(tree)),
        position=(row if labels else shared_rows(problem, best))[drawn],
        time=time[drawn],
        scale=times.scale,
        score=Score(found.kinds.total, found.kinds_before.total, found.bound),
        trait=states.trait,
        columns=tuple(states.names[column] for column in order.tolist()),
        column=inverse(order)[states.column[drawn]],
        inferred=states.inferred[drawn],
        probability=np.full(len(tree), np.nan),
        is_helper=np.zeros(len(tree), dtype=np.bool_),
        jump_time="start",
        colors={},
        own_rows=labels,
        row=row[drawn],
        kinds=found.kinds,
        kinds_before=found.kinds_before,
        order_bound=found.order_bound,
    )
