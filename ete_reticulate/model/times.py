"""When each node is, before ties are separated."""

from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from .arrays import BoolArray, FloatArray, floats, median
from .errors import counted, require_choice
from .forest import Forest
from .geometry.trees import TimeScale
from .network import Network

TimeMode = Literal["auto", "lengths", "cladogram"]
TIME_MODES: tuple[TimeMode, ...] = get_args(TimeMode)
_NOISE = 1e-11  # Of the tree's height: what adding up lengths in floating point can lose.
_DRIFT_NOT_TO_SCALE = (
    "No length for the edges into hybrids, as in an admixture graph: drawn as a cladogram. "
    "time='lengths' (--time lengths) draws the other lengths to scale, and "
    "branch_label='length' (--branch-label length) writes them on the branches."
)


@dataclass(frozen=True, eq=False)
class Times:
    time: FloatArray
    """No node is earlier than its parent. Ties remain."""
    scale: TimeScale
    notes: tuple[str, ...] = ()
    given: FloatArray | None = None
    """The times before any node was moved after its parent."""


def node_times(network: Network, mode: str = "auto") -> Times:
    """For "auto": dates if all are there, else branch lengths, else a cladogram's levels."""
    require_choice("time", mode, TIME_MODES)
    tree = network.tree
    has_parent = tree.parent >= 0
    if mode == "cladogram" or not has_parent.any():
        return Times(cladogram_times(tree), "cladogram")
    length = np.where(has_parent, network.length, 0.0)
    missing, positive = np.isnan(length), length[length > 0]
    is_dated = np.isfinite(network.date).all() and np.ptp(network.date) > 0
    if is_dated and (mode == "auto" or not len(positive)):
        return _in_order(tree, network.date, "calendar" if network.calendar else "dates", ())
    branches = counted(int(has_parent.sum()), "branch", "branches")
    if not len(positive):
        return Times(
            cladogram_times(tree), "cladogram", ("No branch has a length: drawn as a cladogram.",)
        )
    instant = _admixture_edges(network)
    if mode == "auto" and missing.any() and (missing == instant).all():
        return Times(cladogram_times(tree), "cladogram", (_DRIFT_NOT_TO_SCALE,))
    if missing.any() and mode == "auto":
        note = (
            f"No length for {missing.sum():,} of {branches}: drawn as a cladogram. "
            "To use the lengths that are there, give time='lengths' (--time lengths)."
        )
        return Times(cladogram_times(tree), "cladogram", (note,))
    notes: tuple[str, ...] = ()
    length[instant], missing = 0.0, missing & ~instant
    if missing.any():
        lack = f"{missing.sum():,} of {branches}"
        typical = median(positive)
        length[missing] = typical
        notes = (f"No length for {lack}: drawn with the median length, {typical:g}.",)
    return _in_order(tree, _without_noise(tree.path_sums(length)), "lengths", notes)


def _admixture_edges(network: Network) -> BoolArray:
    """The base edges into hybrids, if none into any hybrid has a length: mixing takes no time."""
    into_hybrid = np.zeros(len(network), dtype=bool)
    unmeasured = all(edge.length is None for edge in network.edges)
    into_hybrid[network.hybrids] = unmeasured and np.isnan(network.length[network.hybrids]).all()
    return into_hybrid


def cladogram_times(tree: Forest) -> FloatArray:
    """All tips on the last level, and each other node one level before its earliest child."""
    height = [0] * (len(tree) + 1)
    for node, parent in zip(range(len(tree) - 1, -1, -1), tree.parent[::-1].tolist(), strict=True):
        if height[parent] <= height[node]:
            height[parent] = height[node] + 1
    return height[-1] - 1 - floats(height[:-1])


def never_before_parent(tree: Forest, time: FloatArray) -> FloatArray:
    """Move each node that is earlier than its parent to the parent's time."""
    has_parent = tree.parent >= 0
    if (time[has_parent] >= time[tree.parent[has_parent]]).all():
        return time
    moved = [*time.tolist(), -np.inf]
    for node, parent in enumerate(tree.parent.tolist()):
        if moved[node] < moved[parent]:
            moved[node] = moved[parent]
    return floats(moved[:-1])


def _in_order(tree: Forest, time: FloatArray, scale: TimeScale, notes: tuple[str, ...]) -> Times:
    ordered = never_before_parent(tree, time)
    if early := int((ordered > time).sum()):
        notes += (f"Drawn just after an ancestor that they precede: {counted(early, 'node')}.",)
    return Times(ordered, scale, notes, time)


def _without_noise(time: FloatArray) -> FloatArray:
    """Make times equal that differ only because 0.1 + 0.2 is not 0.3."""
    values, index = np.unique(time, return_inverse=True)
    starts = np.append(True, np.diff(values) > _NOISE * np.ptp(values))
    return floats(values[starts][np.cumsum(starts) - 1][index])
