"""Collapsed nodes. A folded clade shrinks to one row, and edges still reach it at their times."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ...model.arrays import BoolArray, FloatArray, IntArray, floats
from ...model.forest import follow
from ...model.geometry.columns import ColumnDrawing
from ...model.geometry.trees import ReticulateDrawing, TreeDrawing


def joined_to_parent(drawing: TreeDrawing) -> BoolArray:
    """The nodes on an ordinary branch: all but roots, and recipients in another column."""
    joined: BoolArray = drawing.tree.parent >= 0
    return joined & ~drawing.is_recipient if isinstance(drawing, ColumnDrawing) else joined


def row_ends(drawing: TreeDrawing) -> IntArray:
    """The nodes at which a row ends, as no ordinary branch leads on."""
    parents = drawing.tree.parent
    return np.setdiff1d(np.arange(len(parents)), parents[joined_to_parent(drawing)])


def folded_into(drawing: TreeDrawing, collapsed: Iterable[int]) -> IntArray:
    """The collapsed node that stands for each node, or the node itself.

    A fold ends at the edge of its column, so that every transmission stays in sight.
    """
    tree, nodes = drawing.tree, np.arange(len(drawing.tree))
    folding = np.zeros(len(tree), dtype=bool)
    folding[list(collapsed)] = True
    if not folding.any():
        return nodes
    # Parents come first, so one pass finds all below a collapsed node. They then lead up to it.
    inside = np.zeros(len(tree), dtype=bool)
    for node in np.flatnonzero(joined_to_parent(drawing)).tolist():
        inside[node] = folding[tree.parent[node]] or inside[tree.parent[node]]
    return follow(np.where(inside, tree.parent, nodes))


def folded(drawing: TreeDrawing, into: IntArray) -> TreeDrawing:
    """The drawing with each folded node in line with the node that stands for it."""
    if (into == np.arange(len(into))).all():
        return drawing
    if isinstance(drawing, ColumnDrawing):
        rows = _without_spare_rows(drawing, into)[into]
        return replace(drawing, position=rows, row=rows, own_rows=True)
    assert isinstance(drawing, ReticulateDrawing)
    shown = into[drawing.source] != into[drawing.target]
    edges = tuple(edge for edge, keep in zip(drawing.network.edges, shown, strict=True) if keep)
    # Without its edges, a ghost tip would pass for a leaf.
    network = replace(drawing.network, edges=edges)
    vars(network)["is_leaf"] = drawing.network.is_leaf
    return replace(
        drawing,
        network=network,
        position=drawing.position[into],
        source=drawing.source[shown],
        target=drawing.target[shown],
        lane=drawing.lane[shown],
    )


def _without_spare_rows(drawing: ColumnDrawing, into: IntArray) -> FloatArray:
    """Close up each row of a fold that directly follows another row of the same fold.

    If the rows 1, 2 and 3 of five are one fold, the rows 0, 1, 2, 3, 4 become 0, 1, 1, 1, 2.
    """
    rows = drawing.row
    owners = row_ends(drawing)
    owners = owners[np.argsort(rows[owners], kind="stable")]
    # The gaps within a fold are spare, and each row moves back by all those before it.
    spare = np.diff(rows[owners]) * (into[owners[1:]] == into[owners[:-1]])
    return rows - floats(np.interp(rows, rows[owners], np.append(0.0, np.cumsum(spare))))
