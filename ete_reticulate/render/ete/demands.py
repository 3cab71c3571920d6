"""The room that ETE's faces need, in points."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...model.arrays import BoolArray, FloatArray
from .internals import Canvas
from .painting import ZOOM

_POSITIONS = ("branch-right", "branch-top", "branch-bottom", "aligned", "float", "float-behind")
_DOT_KEYS = ("size", "shape", "fgcolor")
_INK_SHARE = 0.8  # Of a line of text, what its letters take. The rest is leading.
_SMALLEST_NAME = 6


@dataclass(frozen=True, eq=False)
class Demands:
    """A block of faces has a row of width and height for each drawn node."""

    right: FloatArray
    top: FloatArray
    bottom: FloatArray
    aligned: FloatArray
    floating: FloatArray
    dot: FloatArray
    """The diameter of each node's own mark."""
    owned: BoolArray
    """The drawn nodes that ETE has."""
    margin: float
    least_row: float
    tiled: bool
    """The aligned faces are cells, as of a heatmap or an alignment, which should touch."""

    @property
    def on_branch(self) -> FloatArray:
        """The width of the faces above and below each branch."""
        return np.maximum(self.top[:, 0], self.bottom[:, 0])


def measure(canvas: Canvas, style: Any, owner: Mapping[int, Any], count: int) -> Demands:
    """`owner` has the ETE node for each of the `count` drawn nodes that has one."""
    sizes, dot = np.zeros((len(_POSITIONS), count, 2)), np.zeros(count)
    owned, columns = np.zeros(count, dtype=bool), dict[int, float]()
    ends = {v: node for v, node in owner.items() if canvas.kit.main._leaf(node)}
    tiled = any(_has_cells(canvas.faces(node)["aligned"]) for node in ends.values())
    for v, node in owner.items():
        blocks = canvas.faces(node)
        sizes[:, v] = [blocks[position].get_size() for position in _POSITIONS]
        dot[v], owned[v] = dot_size(canvas, node), True
    # `sizes` has pixels, by position and node. Each position becomes an array of points.
    right, top, bottom, aligned, floating, behind = sizes / ZOOM
    aligned[[v for v in owner if v not in ends]] = 0  # ETE does not draw these.
    # A column of aligned faces is as wide as its widest face, in whichever row that is.
    for v, node in ends.items():
        blocks = canvas.faces(node)
        for column, width in blocks["aligned"].c2max_w.items():
            columns[column] = max(columns.get(column, 0.0), width)
        if tiled and _is_one_line(blocks["branch-right"]):
            right[v, 1] *= _INK_SHARE
    aligned[aligned[:, 0] > 0, 0] = sum(columns.values()) / ZOOM  # They form one table.
    # ETE's default of one pixel would pull apart the shared rows of a large tree.
    least_row = style.min_leaf_separation / ZOOM * (style.min_leaf_separation > 1)
    margin = max(0.0, style.branch_vertical_margin / ZOOM)
    floating = np.maximum(floating, behind)
    return Demands(
        right, top, bottom, aligned, floating, dot / ZOOM, owned, margin, least_row, tiled
    )


def shrink_names_to_cells(canvas: Canvas, nodes: Iterable[Any]) -> None:
    """A name that is taller than its row of a heatmap would pull the rows apart."""
    for blocks in map(canvas.faces, nodes):
        names, cells = blocks["branch-right"], blocks["aligned"]
        faces = [face for column in names.column2faces.values() for face in column]
        if len(faces) != 1 or not getattr(faces[0], "may_shrink", False) or not _has_cells(cells):
            continue
        if names.h * _INK_SHARE <= cells.h:
            continue
        while names.h * _INK_SHARE > cells.h and faces[0].fsize > _SMALLEST_NAME:
            faces[0].fsize -= 1
            faces[0]._load_bounding_rect()  # ETE keeps the size that it has measured.
            names.c2max_w, names.r2max_h = {}, {}
            names.update_columns_size()
        for item in names.childItems():
            item.setParentItem(None)
        names.render()


def dot_size(canvas: Canvas, node: Any) -> float:
    """ETE marks every node in blue. A figure shows only the marks that a user has chosen."""
    style, usual = node.img_style, canvas.kit.usual_style
    return 0.0 if all(style[key] == usual[key] for key in _DOT_KEYS) else float(style["size"])


def _has_cells(block: Any) -> bool:
    return any(
        face.type != "text" or face.background.color or face.inner_background.color
        for column in block.column2faces.values()
        for face in column
    )


def _is_one_line(block: Any) -> bool:
    columns = block.column2faces.values()
    if _has_cells(block) or any(len(column) > 1 for column in columns):
        return False
    return not any(
        face.rotation or face.border.width is not None or "\n" in str(face.get_text())
        for column in columns
        for face in column
    )
