"""A rooted network as the user gave it: a base tree, and the edges outside it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np

from .arrays import BoolArray, FloatArray, IntArray, ints
from .calendar import TimeUnit
from .doubts import Doubt
from .errors import counted, located
from .forest import Forest
from .frozen import EMPTY, all_frozen, cached_array, frozen, reduce_to_fields

Annotations = Mapping[str, Any]
"""From a file: text, or a tuple of values for a {list}. From a host library: any value."""

NO_ANNOTATIONS: Annotations = EMPTY
_Item = TypeVar("_Item")


@dataclass(frozen=True)
class Edge:
    """A reticulation edge: an edge into a hybrid that is not in the base tree.

    Attributes
    ----------
    source, target : int
        The numbers of the donor and of the hybrid.
    gamma, length, support : float or None
        The inheritance probability, the branch length and the support, where the input has them.
    annotations : mapping
        The input's other values for the edge. "label" and "color" set how it looks.
    slot : int
        The edge's place among all that leaves its source.
    """

    source: int
    target: int
    gamma: float | None = None
    length: float | None = None
    support: float | None = None
    annotations: Annotations = field(default_factory=dict)
    slot: int = 0

    def __post_init__(self) -> None:
        object.__setattr__(self, "annotations", frozen(self.annotations))


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """A rooted network, a tree, or a forest of who infected whom.

    `read` and `parse` make one. It cannot be changed. Nodes are numbered in preorder of the base
    tree. The attributes below are public, and the rest may change between releases.

    Attributes
    ----------
    name : str
        The name that the file gives the network, if any.
    leaf_names : list of str
        From left to right.
    hybrids : array of int
        The nodes with more than one parent.
    edges : tuple of Edge
        The reticulation edges.
    notes : tuple of str
        What the reader decided, such as which column gave the dates.
    """

    tree: Forest
    names: tuple[str, ...]
    length: FloatArray
    """Of the base edge into each node, as are `support` and `gamma`. NaN where none is given."""
    support: FloatArray
    gamma: FloatArray
    annotations: tuple[Annotations, ...]
    date: FloatArray
    """A node's own time, where the input has one. Dates come before branch lengths."""
    tags: tuple[str, ...]
    """A hybrid's tag as the input had it, without the '#'. Empty where there was none."""
    origin: IntArray
    """The number that the reader or adapter gave each node. -1 for a node added since."""
    slot: IntArray
    """The place that each base edge had, in the input, among all that leaves its parent."""
    edges: tuple[Edge, ...] = ()
    name: str = ""
    source: str = ""
    """Where the network came from, for messages: a file name and perhaps a line."""
    calendar: bool = False
    """The dates are decimal years."""
    inner_cases: bool = False
    """Every node is a case, as in a who-infected-whom table, and not the tips alone."""
    notes: tuple[str, ...] = ()
    doubts: tuple[tuple[Doubt, ...], ...] = ()
    """For each node, what the reader filled in or chose. Empty if that is nothing at all."""
    time_unit: TimeUnit | None = None
    """The unit of the branch lengths and of dates that are plain numbers, if the user gave it."""
    last_date: float | None = None
    """The decimal year of the latest tip, if the user gave it."""
    colors: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """The input's own colours: for each trait, a colour for each value."""
    is_rooted: bool | None = None
    """What the file says of its top node, as with [&R] or [&U]. None if it says nothing."""

    def __post_init__(self) -> None:
        for array in (self.length, self.support, self.gamma, self.date, self.origin, self.slot):
            array.setflags(write=False)
        object.__setattr__(self, "annotations", all_frozen(self.annotations))
        colors = {trait: frozen(by_value) for trait, by_value in self.colors.items()}
        object.__setattr__(self, "colors", frozen(colors))

    def __reduce__(self) -> tuple[Any, ...]:
        return reduce_to_fields(self)

    def __len__(self) -> int:
        return len(self.names)

    def __repr__(self) -> str:
        return f"<Network of {self.summary()}>"

    def summary(self) -> str:
        tips = counted(int(self.is_leaf.sum()), "tip")
        return f"{tips} and {counted(len(self.hybrids), 'hybrid')}"

    @cached_array
    def edge_sources(self) -> IntArray:
        return ints([edge.source for edge in self.edges])

    @cached_array
    def edge_targets(self) -> IntArray:
        return ints([edge.target for edge in self.edges])

    @cached_array
    def hybrids(self) -> IntArray:
        """The nodes with more than one incoming edge."""
        return ints(sorted({edge.target for edge in self.edges}))

    @cached_array
    def is_leaf(self) -> BoolArray:
        """No edge leaves the node. The other tips of the base tree are ghosts."""
        leaf = self.tree.is_tip.copy()
        leaf[self.edge_sources] = False
        return leaf

    @cached_array
    def root_distance(self) -> FloatArray:
        """The sum of the lengths above each node. NaN below a branch that has none."""
        return self.tree.path_sums(np.where(self.tree.parent < 0, 0.0, self.length))

    @property
    def leaf_names(self) -> list[str]:
        """From left to right."""
        return [self.names[leaf] for leaf in np.flatnonzero(self.is_leaf).tolist()]

    def doubted(self, doubt: Doubt) -> BoolArray:
        """Whether each node has this doubt."""
        if not self.doubts:
            return np.zeros(len(self), dtype=bool)
        return np.array([doubt in each for each in self.doubts])

    def arcs(self) -> tuple[IntArray, IntArray]:
        """Tails and heads of every edge: the base edges by child, then the reticulation edges."""
        child = np.flatnonzero(self.tree.parent >= 0)
        return (
            np.concatenate([self.tree.parent[child], self.edge_sources]),
            np.concatenate([child, self.edge_targets]),
        )

    def describe(self, node: int) -> str:
        """A node in words that a user can find in the input."""
        if self.tags[node]:
            return f"{self.names[node]}#{self.tags[node]}"
        if self.names[node]:
            return self.names[node]
        below = [name for name in self._tip_names(node) if name]
        if not below:
            onward = (self.tags[edge.target] for edge in self.edges if edge.source == node)
            tag = next(filter(None, onward), "")
            return f"the unnamed parent of #{tag}" if tag else "an unnamed node"
        if len(below) == 1:
            return f"the node above {below[0]}"
        return f"the ancestor of {below[0]} and {below[-1]}"

    def _tip_names(self, node: int) -> list[str]:
        tips = node + np.flatnonzero(self.tree.is_tip[node : self.tree.stop[node]])
        return [self.names[tip] for tip in tips.tolist()]

    def located(self, message: str) -> str:
        """A message, led by where the network came from."""
        return located(self.source, message)

    def reordered(self, rank: IntArray | FloatArray) -> "Network":
        """The same network with each node's base children sorted by rank."""
        order = self.tree.sorted_by(rank)
        return self.permuted(order, self.tree.renumbered(order))

    def permuted(self, order: IntArray, tree: Forest) -> "Network":
        """The network on the given base tree, whose node i is this one's order[i].

        The order may leave out nodes that no reticulation edge touches.
        """
        place = np.zeros(len(self), dtype=np.int64)
        place[order] = np.arange(len(order))
        old, new = order.tolist(), place.tolist()

        def pick(items: tuple[_Item, ...]) -> tuple[_Item, ...]:
            return tuple([items[node] for node in old])

        return replace(
            self,
            tree=tree,
            names=pick(self.names),
            length=self.length[order],
            support=self.support[order],
            gamma=self.gamma[order],
            annotations=pick(self.annotations),
            date=self.date[order],
            tags=pick(self.tags),
            doubts=pick(self.doubts) if self.doubts else (),
            origin=self.origin[order],
            slot=self.slot[order],
            edges=tuple(
                replace(edge, source=new[edge.source], target=new[edge.target])
                for edge in self.edges
            ),
        )

    def outgoing(self) -> list[list[int | Edge]]:
        """What leaves each node, left to right: base children, and edges in their slots."""
        result: list[list[int | Edge]] = [[] for _ in self.names]
        for node, parent in enumerate(self.tree.parent.tolist()):
            if parent >= 0:
                result[parent].append(node)
        for edge in sorted(self.edges, key=lambda edge: edge.slot):
            result[edge.source].insert(edge.slot, edge)
        return result
