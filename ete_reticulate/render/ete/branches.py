"""Share a figure's branches between ETE's own lines and lines that we have to paint."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...model.arrays import BoolArray, FloatArray, IntArray
from ...model.geometry.trees import TreeDrawing
from ..frame import ROOT_STUB
from ..scene import Areas, Dots, Lines, Point, Shape
from .fitting import Fitted
from .folding import joined_to_parent, row_ends


class Stroke(NamedTuple):
    color: str
    width: float
    dashes: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class SharedBranches:
    """The arrays have an entry, or a row of two, for each drawn node."""

    stroke: list[Stroke | None]
    """How the figure draws each branch. None where it draws an arrow instead."""
    start: FloatArray
    """Where ETE's line to a node starts. It runs on through nodes that ETE does not have."""
    bar: FloatArray
    """The ends of ETE's line across a node's children."""
    bar_stroke: list[Stroke | None]
    band: FloatArray
    """The rows that a node's background colour covers."""
    grounds: list[Shape]
    """Strips, which lie behind the background colours of nodes."""
    behind: list[Shape]
    in_front: list[Shape]


def share_branches(
    drawing: TreeDrawing, fitted: Fitted, into: IntArray, owned: Collection[int]
) -> SharedBranches:
    """`owned` are the drawn nodes that ETE has. `into` is as for `fit`."""
    tree, across, along = drawing.tree, fitted.across, fitted.along
    is_shown = into == np.arange(len(tree))
    stroke, behind, in_front = _without_branches(fitted, is_shown)
    joined, parents = joined_to_parent(drawing) & is_shown, tree.parent.tolist()
    # A first case starts at its own date.
    stub = ROOT_STUB * (~tree.is_tip & (not drawing.network.inner_cases))
    start = np.where(tree.parent < 0, along - stub, along[tree.parent])
    bar, bar_stroke = np.column_stack([across, across]), stroke[:]
    rest: dict[Stroke | None, list[list[Point]]] = defaultdict(list)
    path = fitted.frame.path
    for node in np.flatnonzero(is_shown).tolist():
        parent = parents[node]
        # The sideways part: in the parent's bar if ETE can draw it so, and otherwise ours.
        if joined[node] and across[node] != across[parent]:
            if parent in owned and _dashes(stroke[parent]) == _dashes(stroke[node]):
                bar[parent] = min(bar[parent, 0], across[node]), max(bar[parent, 1], across[node])
                bar_stroke[parent] = stroke[node]
            else:
                ends = (across[parent], across[node])
                rest[stroke[node]].append(path([(end, along[parent]) for end in ends]))
        # The part along time is ETE's if it has the node, or a child that goes straight on.
        if node in owned:
            continue
        if tree.child_count[node] == 1 and joined[node + 1] and across[node + 1] == across[node]:
            start[node + 1] = start[node]
        else:
            ends = (start[node], along[node])
            rest[stroke[node]].append(path([(across[node], end) for end in ends]))
    grounds: list[Shape] = [shape for shape in behind if isinstance(shape, Areas)]
    behind = [shape for shape in behind if not isinstance(shape, Areas)] + fitted.extras
    behind += [Lines(paths, *each) for each, paths in rest.items() if each is not None]
    bands = _bands(drawing, fitted)
    return SharedBranches(stroke, start, bar, bar_stroke, bands, grounds, behind, in_front)


def _dashes(stroke: Stroke | None) -> tuple[float, ...]:
    return stroke.dashes if stroke else ()


def _without_branches(
    fitted: Fitted, is_shown: BoolArray
) -> tuple[list[Stroke | None], list[Shape], list[Shape]]:
    """Each branch's stroke, the shapes before the first branch, and those after it."""
    stroke: list[Stroke | None] = [None] * len(is_shown)
    behind: list[Shape] = []
    in_front: list[Shape] = []
    side = behind
    for shape in fitted.scene.shapes:
        subjects = shape.subjects if isinstance(shape, Lines | Dots) else ()
        of_nodes = max(subjects, default=len(is_shown)) < len(is_shown)
        if of_nodes and isinstance(shape, Lines):
            side = in_front
            for node in shape.subjects:
                stroke[node] = Stroke(shape.color, shape.width, shape.dashes)
        elif of_nodes and isinstance(shape, Dots):
            side.append(replace(shape, centers=list(_shown_centers(shape, is_shown)), subjects=()))
        else:
            side.append(shape)
    return stroke, behind, in_front


def _shown_centers(dots: Dots, is_shown: BoolArray) -> Iterator[Point]:
    return (at for at, node in zip(dots.centers, dots.subjects, strict=True) if is_shown[node])


def _bands(drawing: TreeDrawing, fitted: Fitted) -> FloatArray:
    """A row reaches halfway to the next, and a clade covers the rows that it has in its column."""
    parent, joined = drawing.tree.parent, joined_to_parent(drawing)
    rows = np.unique(fitted.across[row_ends(drawing)])
    # Rows at 0, 10 and 30 have the edges -5, 5, 20 and 40.
    gaps = np.diff(rows) if len(rows) > 1 else np.array([fitted.row])
    edges = np.concatenate([rows[:1] - gaps[0] / 2, rows[1:] - np.diff(rows) / 2])
    edges = np.append(edges, rows[-1] + gaps[-1] / 2)
    # Each node starts with the row that it lies in. From the tips up, it takes in its children's.
    row = np.searchsorted(edges[1:-1], fitted.across)
    low, high = edges[row].tolist(), edges[row + 1].tolist()
    parents = parent.tolist()
    for node in np.flatnonzero(joined)[::-1].tolist():
        low[parents[node]] = min(low[parents[node]], low[node])
        high[parents[node]] = max(high[parents[node]], high[node])
    return np.column_stack([low, high])
