"""Ongoing migration: a pale band over all the time in which genes flow."""

import numpy as np

from ...model.arrays import FloatArray
from ...model.forest import follow
from ...model.geometry.trees import ReticulateDrawing
from ..frame import Frame
from ..legend import Key
from ..scene import Areas, Lines
from .edge_looks import DASHES, EdgeLook

_OPACITY = 0.12
_KEY_CORNER, _KEY_WIDTH, _KEY_ARROW = (9.0, 4.0), 1.2, 5.5


def migration_bands(
    drawing: ReticulateDrawing, frame: Frame, across: FloatArray, looks: list[EdgeLook]
) -> list[Areas]:
    """Each lies between the two populations, for as long as both exist."""
    ongoing = [edge for edge, look in enumerate(looks) if look.is_ongoing]
    if not ongoing:
        return []
    tree, nodes, along = drawing.tree, np.arange(len(drawing.tree)), frame.along(drawing.time)
    # A population runs from one fork to the next, through the ends of any edges.
    is_within = tree.child_count == 1
    born = along[follow(np.where(is_within, tree.parent_or_self, nodes))]
    gone = along[follow(np.where(is_within, tree.last_child, nodes))]
    bands = {}
    for edge in ongoing:
        ends = [drawing.source[edge], drawing.target[edge]]
        sides, start, end = sorted(across[ends].tolist()), born[ends].max(), gone[ends].min()
        if start < end:  # Flow in both directions shares one band.
            corners = frame.rectangle((sides[0], sides[1]), (float(start), float(end)))
            bands[tuple(corners)] = Areas([corners], looks[edge].color, opacity=_OPACITY)
    return list(bands.values())


def migration_key(color: str) -> Key:
    x, y = _KEY_CORNER
    band = Areas([[(-x, -y), (x, -y), (x, y), (-x, y)]], color, opacity=_OPACITY)
    arrow = Lines([[(-x, 0), (x, 0)]], color, _KEY_WIDTH, DASHES, arrow=_KEY_ARROW)
    return Key("Ongoing migration", color, "arrow", shapes=[band, arrow])
