"""Drawings in which a branch runs sideways at its parent's time, then along the time axis."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from ..arrays import BoolArray, FloatArray, IntArray
from ..forest import Forest
from ..network import Network

NetworkStyle = Literal["snake", "ear", "horizontal", "mixed", "free"]
TimeScale = Literal["cladogram", "lengths", "dates", "calendar"]
"""What drawn times mean: nothing, distance from the root, the input's own times, decimal years."""


@dataclass(frozen=True)
class Score:
    """A drawing's crossings, the input order's, and a number that no drawing can beat."""

    crossings: int
    crossings_before: int
    lower_bound: int

    @property
    def optimal(self) -> bool:
        return self.crossings == self.lower_bound


@dataclass(frozen=True, eq=False)
class TreeDrawing:
    """The drawn nodes are the network's, and helper nodes that a drawing adds."""

    style: str
    network: Network
    """With its children in the drawn order, and its original lengths."""
    tree: Forest
    node: IntArray
    """The network's node for each drawn node. -1 for a helper."""
    position: FloatArray
    """Neighbouring leaves that each have a row are at least 1 apart."""
    time: FloatArray
    scale: TimeScale
    score: Score

    @cached_property
    def names(self) -> list[str]:
        names = (*self.network.names, "")
        return [names[node] for node in self.node.tolist()]

    @cached_property
    def is_leaf(self) -> BoolArray:
        """False for ghost tips."""
        return np.append(self.network.is_leaf, False)[self.node]


@dataclass(frozen=True, eq=False)
class ReticulateDrawing(TreeDrawing):
    """An edge runs sideways from its source to its lane, along it, and sideways to its target.

    The three arrays are parallel to `network.edges`. Sources and targets are drawn nodes.
    """

    source: IntArray
    target: IntArray
    lane: FloatArray
