"""A tree drawn with one strip for each value of a trait."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from ..arrays import BoolArray, FloatArray, IntArray
from ..forest import Forest
from ..network import Network
from ..times import never_before_parent
from .trees import TimeScale, TreeDrawing

OTHER, UNKNOWN = "other", "unknown"
"""The columns for merged rare values, and for nodes with no value."""

STRIP_MARGIN = 1.0
"""How far a strip's shading reaches beyond its nodes. Neighbouring strips touch."""

JumpTime = Literal["start", "middle", "end"]
"""Where on its branch an arrow stands, if the input gives no time for it."""


def transmitted(tree: Forest, column: IntArray) -> BoolArray:
    """The nodes whose branch comes from another column. All such branches count for crossings."""
    # A root's parent is -1, which reads the last node's column. The second term discards that.
    return np.not_equal(column, column[tree.parent]) & (tree.parent >= 0)


class CrossingKinds(NamedTuple):
    """The crossings of transmissions, by what they cross (Klawitter and Zink, section 1)."""

    inter_column: int
    """Branches of the columns that they pass."""
    intra_subtree: int
    """Branches of the column subtree that they leave."""
    intra_column: int
    """Other subtrees in the columns that they leave and enter."""

    @property
    def total(self) -> int:
        """The three kinds together."""
        return sum(self)


@dataclass(frozen=True, eq=False)
class ColumnedTree:
    """A tree whose nodes each have a column. That settles its transmissions, without a layout."""

    network: Network
    scale: TimeScale
    trait: str
    columns: tuple[str, ...]
    """In a drawing, from left to right."""
    column: IntArray
    """An index into `columns` for each node."""
    inferred: BoolArray
    """The nodes whose column the input did not give."""
    probability: FloatArray
    """The probability that the input gives each node's value. NaN where it gives none."""
    is_helper: BoolArray
    """The nodes that only place an arrow along its branch. They are no case and no ancestor."""

    @cached_property
    def is_case(self) -> BoolArray:
        return (self.network.is_leaf | self.network.inner_cases) & ~self.is_helper

    @cached_property
    def cases(self) -> tuple[int, ...]:
        return tuple(np.bincount(self.column[self.is_case], minlength=len(self.columns)).tolist())

    @cached_property
    def is_recipient(self) -> BoolArray:
        """The node's branch comes from another column: it is a transmission or a quiet link."""
        return transmitted(self.network.tree, self.column)

    @cached_property
    def is_transmission(self) -> BoolArray:
        """The node's branch leads from one known value to another."""
        # First for each column, and then by indexing for each node.
        known: BoolArray = np.array([name != UNKNOWN for name in self.columns])[self.column]
        return self.is_recipient & known & known[self.network.tree.parent]

    @cached_property
    def is_quiet_link(self) -> BoolArray:
        """The node's branch leads into or out of "unknown"."""
        return self.is_recipient & ~self.is_transmission

    @cached_property
    def donor(self) -> IntArray:
        """Each node's parent, past any helper. -1 at a root."""
        parent = self.network.tree.parent
        # A branch has at most one helper, so the grandparent is a true node.
        return np.where((parent >= 0) & self.is_helper[parent], parent[parent], parent)

    @cached_property
    def is_timed(self) -> BoolArray:
        """The recipients for which the input says when the jump was: at their parent.

        That parent is a typed node, as in MultiTypeTree: it has a value and one child, and is no
        sample. A named node with one child is what pruning left of a split, and dates nothing.
        """
        tree, names = self.network.tree, self.network.names
        typed: BoolArray = (tree.child_count == 1) & (tree.parent >= 0)
        typed &= ~(self.is_case | self.inferred | self.is_helper)
        for node in np.flatnonzero(typed).tolist():
            # BEAST 2 numbers every node, so a number is no name.
            typed[node] = not names[node] or names[node].isdigit()
        return self.is_recipient & typed[tree.parent]

    @cached_property
    def given_time(self) -> FloatArray:
        """Each node's time as the input has it, before any was moved. NaN where it has none."""
        network = self.network
        if self.scale == "cladogram":
            return np.full(len(network), np.nan)
        if self.scale == "lengths":
            return network.root_distance
        return network.date

    @cached_property
    def date_estimated(self) -> BoolArray:
        """The cases whose date is a guess."""
        network = self.network
        if self.scale == "cladogram" or (self.scale == "lengths" and not network.inner_cases):
            return np.zeros(len(network), dtype=np.bool_)
        if network.doubts or not network.inner_cases:
            return network.doubted("estimated_date")
        # An older Layout JSON has only this trait.
        return np.array(["date_estimated" in each for each in network.annotations])

    @cached_property
    def date_moved(self) -> BoolArray:
        """The cases that are drawn later than their date, as that precedes an ancestor's."""
        if self.scale not in ("calendar", "dates"):
            return np.zeros(len(self.network), dtype=np.bool_)
        date = self.network.date
        return self.is_case & (never_before_parent(self.network.tree, date) > date)

    @cached_property
    def link_support(self) -> FloatArray:
        """For each case of a contact table, the probability of the link into it. Else NaN."""
        network = self.network
        return network.support if network.inner_cases else np.full(len(network), np.nan)

    @cached_property
    def link_chosen(self) -> BoolArray:
        """The cases whose infector is one of several that the table lists as equally likely."""
        return self.network.doubted("chosen_infector")

    @cached_property
    def link_indirect(self) -> BoolArray:
        """The cases with unsampled ones between their infector and them."""
        return self.network.doubted("indirect_link")


@dataclass(frozen=True, eq=False)
class ColumnDrawing(TreeDrawing, ColumnedTree):
    """Drawn node i is the network's node i.

    That network is the input's, with a node added at each jump, and without what is left out.
    """

    jump_time: JumpTime
    """Where the arrows stand that are not `is_timed`."""
    colors: Mapping[str, str]
    """The input's own colours, by the names of columns. Often there are none."""
    own_rows: bool
    """Each tip has a row to itself, so that there is room for labels."""
    row: FloatArray
    """The positions that give each tip its own row, with the same crossings."""
    kinds: CrossingKinds
    kinds_before: CrossingKinds
    order_bound: int
    """No drawing with the columns in this order has fewer crossings."""

    @cached_property
    def strips(self) -> tuple[tuple[float, float], ...]:
        """The first and last position that each column's shading covers."""
        low, high = np.full(len(self.columns), np.inf), np.full(len(self.columns), -np.inf)
        np.minimum.at(low, self.column, self.position - STRIP_MARGIN)
        np.maximum.at(high, self.column, self.position + STRIP_MARGIN)
        return tuple(zip(low.tolist(), high.tolist(), strict=True))

    @property
    def leaf_order(self) -> list[str]:
        order = np.lexsort((self.time, self.position))
        return [self.names[node] for node in order[self.is_leaf[order]].tolist()]

    def with_own_rows(self) -> "ColumnDrawing":
        return replace(self, position=self.row, own_rows=True)
