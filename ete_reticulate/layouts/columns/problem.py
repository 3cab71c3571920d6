"""From the input and a trait to the tree that is drawn: its nodes, columns and times."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...model.arrays import FloatArray, IntArray
from ...model.edits.jumps import along_branches, with_jump_nodes
from ...model.errors import counted, warn
from ...model.geometry.columns import ColumnedTree, JumpTime
from ...model.network import Network
from ...model.times import TimeMode, node_times
from .excerpt import Excerpt, without_hidden, without_unlinked
from .history import with_history
from .states import assign_states, in_order
from .traits import Trait

_SHARE_OF_BRANCH = {"middle": 0.5, "end": 1.0}
_LEVEL_TIPS = 1e-3  # Of the tree's height: tips within this are at one time.


@dataclass(frozen=True, eq=False)
class ColumnProblem:
    tree: ColumnedTree
    time: FloatArray
    """No node is earlier than its parent. Ties remain."""
    source: IntArray
    """The input's number for each node. -1 for one that was added."""
    notes: tuple[str, ...]
    jump_time: JumpTime = "start"


def pose_columns(
    network: Network,
    trait: Trait,
    *,
    time: TimeMode,
    order: str | Sequence[str],
    max_columns: int | None,
    min_cases: int,
    unlinked: bool,
) -> ColumnProblem:
    """That settles the transmissions. For "auto" and "sorted" the columns are in natural order."""
    if network.edges:
        edges = counted(len(network.edges), "reticulation edge")
        warn(network.located(f"Columns show the base tree alone, without its {edges}."))
    excerpt = without_hidden(with_history(Excerpt.of(network, trait)), time)
    if not unlinked:
        excerpt = without_unlinked(excerpt)
    states = assign_states(excerpt, max_columns=max_columns, min_cases=min_cases)
    if order not in ("auto", "sorted"):
        states = in_order(states, order)
    times = node_times(excerpt.network, time)
    tree = ColumnedTree(
        network=excerpt.network,
        scale=times.scale,
        trait=trait.name,
        columns=states.names,
        column=states.column,
        inferred=states.inferred,
        probability=states.probability,
        is_helper=np.zeros(len(states.column), dtype=np.bool_),
    )
    if _root_may_be_arbitrary(tree):
        sign = (
            "The file marks the tree as unrooted"
            if network.is_rooted is False
            else "The top node has three children, as in an unrooted tree from IQ-TREE, RAxML or "
            "FastTree"
        )
        warn(
            network.located(
                f"{sign}, so the root may be arbitrary. The root decides which way the "
                "transmissions run. Set it with outgroup= (--outgroup)."
            )
        )
    notes = (*excerpt.notes, *times.notes, *states.notes, *_inferred_end_notes(tree))
    return ColumnProblem(tree, times.time, excerpt.source, notes)


def with_arrows_at(problem: ColumnProblem, jump_time: JumpTime) -> ColumnProblem:
    """An arrow leaves from a node. So that it leaves later, add one on its branch.

    The solver sees these helpers like any other node, and so its minimum is the picture's.
    """
    tree, network = problem.tree, problem.tree.network
    if jump_time == "start":
        return problem
    below = np.flatnonzero(tree.is_recipient & ~tree.is_timed)
    share = np.full(len(below), _SHARE_OF_BRANCH[jump_time])
    divided, old = with_jump_nodes(network, below, share)
    is_helper = old < 0
    time, column = problem.time[old], tree.column[old]
    time[is_helper] = along_branches(network, problem.time, below, share)
    column[is_helper] = tree.column[network.tree.parent[below]]
    helped = replace(
        tree,
        network=divided,
        column=column,
        inferred=tree.inferred[old] & ~is_helper,
        probability=np.where(is_helper, np.nan, tree.probability[old]),
        is_helper=is_helper,
    )
    source = np.where(is_helper, -1, problem.source[old])
    return ColumnProblem(helped, time, source, problem.notes, jump_time)


def _inferred_end_notes(tree: ColumnedTree) -> list[str]:
    """In a phylogeny every ancestor's value is inferred. Among cases that is worth a word."""
    if not tree.network.inner_cases:
        return []
    count = int((tree.is_transmission & (tree.inferred | tree.inferred[tree.donor])).sum())
    links = counted(count, "transmission starts or ends", "transmissions start or end")
    return [f"{links} at a case whose {tree.trait} was inferred."] if count else []


def _root_may_be_arbitrary(tree: ColumnedTree) -> bool:
    """[&U], or three branches at the top with no value given. And no dates and no clock."""
    network, forest = tree.network, tree.network.tree
    if network.inner_cases or len(forest.roots) > 1 or network.is_rooted:
        return False
    looks_unrooted = forest.child_count[0] == 3 and len(forest) > 4 and tree.inferred[0]
    if not (network.is_rooted is False or looks_unrooted) or not tree.is_transmission.any():
        return False
    depth = network.root_distance[forest.is_tip]
    has_clock = np.ptp(depth) < _LEVEL_TIPS * depth.max()
    return not (has_clock or np.isfinite(network.date).all())
