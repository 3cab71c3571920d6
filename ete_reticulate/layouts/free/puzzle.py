"""A network as two families of straight lines, which only have to be put in order.

    origin       |                  *Tracks* run along time: the stems a, b and c, and the lane l.
    bar       +--a--+               *Events* lie across it: a bar joins the stems of its children,
    early end b-+   |               and an end joins its stem to its lane.
              | l   |
    late end  | +---c               An event crosses a track if each lies strictly between the
    finish    |     |               two lines that the other one joins.

Tracks are numbered stems first, in preorder, and then lanes. Events are numbered early ends first,
then late ends, both like the edges, and then the rest.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise, product
from typing import Literal

import numpy as np

from ...model.arrays import BoolArray, IntArray, ints, inverse
from ...model.forest import Forest
from ..reticulations.constraints import Locks
from ..reticulations.skeleton import Skeleton

Timing = Literal["fixed", "cladogram", "free"]
"""The order of events is given; is searched; is searched, and leaves may end early."""


@dataclass(frozen=True, eq=False)
class Puzzle:
    timing: Timing
    stems: Forest
    """Unless times are fixed, a stem with no end below its bar is a tip: it can branch last."""
    chain: IntArray
    """Each stem's number among the skeleton's chains."""
    is_leaf: BoolArray
    """The tips that are not ghosts."""
    locks: Locks
    stem_of_end: IntArray
    top: IntArray
    bottom: IntArray
    """The events at which each track begins and stops."""
    moment: IntArray
    """Each event's place in an order that is allowed: the only one, if times are fixed."""
    arcs: IntArray
    """Rows of two events, of which the first must come first. Empty if times are fixed."""
    is_held: bool = False
    """All children keep their order."""

    @property
    def edge_count(self) -> int:
        return len(self.stem_of_end) // 2

    @property
    def finish(self) -> int:
        """The event after all others, at which aligned leaves stop."""
        return len(self.moment) - 1

    @cached_property
    def lanes(self) -> IntArray:
        return np.arange(len(self.stems), len(self.top))

    @cached_property
    def forks(self) -> IntArray:
        """The stems that stop at a bar."""
        return np.flatnonzero(self.stems.child_count)

    @cached_property
    def has_end(self) -> BoolArray:
        """For each stem, whether an end lies on it or below it."""
        return holds_any(self.stems, self.stem_of_end)


def holds_any(tree: Forest, nodes: IntArray) -> BoolArray:
    """The subtrees that hold one of the nodes."""
    return tree.subtree_sums(np.bincount(nodes, minlength=len(tree))) > 0


def last_nodes(skeleton: Skeleton) -> IntArray:
    """The node at which each chain stops: a fork or a tip."""
    return np.flatnonzero(skeleton.tree.child_count != 1)


def make_puzzle(
    skeleton: Skeleton, is_leaf: BoolArray, locks: Locks, timing: Timing, edges: IntArray
) -> Puzzle:
    """The puzzle of the chosen edges. `is_leaf` and `locks` are for the skeleton's nodes."""
    chains = skeleton.chains
    ends = np.append(skeleton.early[edges], skeleton.late[edges])
    kept = np.ones(len(chains.tree), dtype=bool)
    if timing != "fixed":
        # A stem is kept if an end lies below its parent's bar.
        above_an_end = chains.tree.parent[chains.of_node[ends]]
        is_needed = holds_any(chains.tree, above_an_end[above_an_end >= 0])
        kept = np.append(is_needed, True)[chains.tree.parent]
    chain, number = np.flatnonzero(kept), np.append(np.cumsum(kept) - 1, -1)
    stems, stem_of_end = Forest(number[chains.tree.parent[chain]]), number[chains.of_node[ends]]
    last_node = last_nodes(skeleton)[chain]
    is_real = stems.is_tip & holds_any(skeleton.tree, np.flatnonzero(is_leaf))[last_node]

    # At first each stem has a foot: its bar or its tip. Those that no track needs are dropped.
    foot = len(ends) + np.arange(len(stems))
    origin, finish = len(ends) + len(stems), len(ends) + len(stems) + 1
    top = np.append(foot, origin)[stems.parent]
    time = np.concatenate([skeleton.time[ends], skeleton.time[last_node], [-np.inf, np.inf]])
    if timing == "fixed":
        bottom, arcs = foot.copy(), list[tuple[int, int]]()
        on_tip = np.flatnonzero(skeleton.tree.is_tip[ends])
        bottom[stem_of_end[on_tip]] = on_tip
    else:
        aligned = is_real & (timing == "cladogram")
        stacks = _stacks(skeleton, ends, stem_of_end, len(stems))
        bottom, arcs = _feet_and_arcs(stems, stacks, top, np.where(aligned, finish, foot), finish)
        arcs += [(early, early + len(edges)) for early in range(len(edges))]
    top = np.append(top, np.arange(len(edges)))
    bottom = np.append(bottom, np.arange(len(edges), len(ends)))
    used = np.unique(np.concatenate([top, bottom, [origin, finish]]))

    inside = kept[chains.of_node[locks.left]]
    left, right = (number[chains.of_node[side[inside]]] for side in (locks.left, locks.right))
    return Puzzle(
        timing=timing,
        stems=stems,
        chain=chain,
        is_leaf=is_real,
        locks=Locks(left, right),
        stem_of_end=stem_of_end,
        top=np.searchsorted(used, top),
        bottom=np.searchsorted(used, bottom),
        # The two ends of a level edge share a time with nothing else, so they stay neighbours.
        moment=inverse(np.argsort(time[used], kind="stable")),
        arcs=np.searchsorted(used, ints(arcs).reshape(-1, 2)),
    )


def _stacks(
    skeleton: Skeleton, ends: IntArray, stem_of_end: IntArray, stem_count: int
) -> list[list[list[int]]]:
    """Each stem's ends from the top down, in groups whose order the network leaves open.

    Such a group is all that arrives at one node of the network, or all that leaves it.
    """
    own = np.flatnonzero(skeleton.node >= 0)
    group = (2 * np.searchsorted(own, ends) + (np.arange(len(ends)) < len(ends) // 2)).tolist()
    stacks: list[list[list[int]]] = [[] for _ in range(stem_count)]
    for _, members in groupby(np.argsort(ends).tolist(), key=group.__getitem__):
        stack = list(members)
        stacks[stem_of_end[stack[0]]].append(stack)
    return stacks


def _feet_and_arcs(
    stems: Forest, stacks: list[list[list[int]]], top: IntArray, foot: IntArray, finish: int
) -> tuple[IntArray, list[tuple[int, int]]]:
    """Where each stem stops, and the order of the events along it."""
    bottom, arcs = foot.copy(), list[tuple[int, int]]()
    for stem, stack in enumerate(stacks):
        groups = [[int(top[stem])], *stack]
        if stems.is_tip[stem] and foot[stem] != finish and len(groups[-1]) == 1:
            # A tip that may end early gains nothing by outliving its last event.
            bottom[stem] = groups[-1][0]
        else:
            groups.append([int(foot[stem])])
        if stems.is_tip[stem] and bottom[stem] != finish:
            groups.append([finish])
        arcs += [arc for above, below in pairwise(groups) for arc in product(above, below)]
    return bottom, arcs
