"""The part of the input that columns show: without hidden branches, and perhaps unlinked cases."""

from dataclasses import dataclass, replace

import numpy as np

from ...model.arrays import BoolArray, IntArray
from ...model.errors import InputError, counted
from ...model.forest import Forest, follow
from ...model.network import Network
from ...model.times import TimeMode, node_times
from .traits import Trait


@dataclass(frozen=True, eq=False)
class Excerpt:
    """The input's tree after nodes were added or left out, with its trait."""

    network: Network
    trait: Trait
    source: IntArray
    """The input's number for each node. -1 for one that was added."""
    keys: frozenset[str]
    """The names of all the input's annotations."""
    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, network: Network, trait: Trait) -> "Excerpt":
        keys = frozenset[str]().union(*network.annotations)
        return cls(network, trait, np.arange(len(network)), keys)

    def edited(
        self, network: Network, source: IntArray, states: list[tuple[str, ...]]
    ) -> "Excerpt":
        """`source` has this excerpt's number for each node of the new network, or -1."""
        trait = replace(self.trait, states=states)
        source = np.append(self.source, -1)[source]
        return replace(self, network=network, trait=trait, source=source)

    def noted(self, note: str) -> "Excerpt":
        return replace(self, notes=(*self.notes, note))


def without_hidden(excerpt: Excerpt, time: TimeMode) -> Excerpt:
    """Honour Auspice's `hidden`, with which one file holds trees that are not related.

    The branch into a hidden node is cut. The node stays only as the root of what is visible
    below it. A hidden root goes too, unless it is all that joins its tips.
    """
    network, tree = excerpt.network, excerpt.network.tree
    if "hidden" not in excerpt.keys or network.inner_cases:
        return excerpt
    is_dated = node_times(network, time).scale in ("calendar", "dates")
    words = ("always", "timetree" if is_dated else "divtree")
    hidden = np.array([str(each.get("hidden")) in words for each in network.annotations])
    if not hidden.any():
        return excerpt
    has_parent = tree.parent >= 0
    joins_trees = hidden & ~has_parent & _is_parent(tree, has_parent & ~tree.is_tip)
    cut = has_parent & (hidden | joins_trees[tree.parent])
    if not cut.any():
        return excerpt
    dropped = hidden & ~tree.is_tip & ~_is_parent(tree, has_parent & ~cut)
    count = counted(int(cut.sum()), "branch", "branches")
    shown = _without(excerpt, dropped, np.where(cut, -1, tree.parent))
    return shown.noted(f"Left out: {count} that the file marks as hidden.")


def without_unlinked(excerpt: Excerpt) -> Excerpt:
    network, tree = excerpt.network, excerpt.network.tree
    unlinked = network.is_leaf & (tree.parent < 0)
    if unlinked.all():
        raise InputError(
            network.located(
                "No case is linked to another, so unlinked=False (--no-unlinked) leaves nothing "
                "to draw. Leave that out, or name the columns of the links with links= (--links)."
            )
        )
    if not unlinked.any():
        return excerpt
    count = counted(int(unlinked.sum()), "case")
    return _without(excerpt, unlinked, tree.parent).noted(f"Left out: {count} with no link.")


def _is_parent(tree: Forest, children: BoolArray) -> BoolArray:
    return np.bincount(tree.parent[children], minlength=len(tree)) > 0


def _without(excerpt: Excerpt, dropped: BoolArray, parent: IntArray) -> Excerpt:
    """The forest of the given parents, none of which is dropped."""
    network, nodes = excerpt.network, np.arange(len(parent))
    stays = ~dropped
    stays[network.edge_sources] = stays[network.edge_targets] = True
    # A subtree that was cut off leaves its place in the preorder, and becomes a tree of its own.
    root = follow(np.where(parent < 0, nodes, parent))
    order = np.lexsort((nodes, root))
    order = order[stays[order]]
    number = np.full(len(parent) + 1, -1)
    number[order] = np.arange(len(order))
    shown = network.permuted(order, Forest(number[parent[order]]))
    return excerpt.edited(shown, order, [excerpt.trait.states[node] for node in order.tolist()])
