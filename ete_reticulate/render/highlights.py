"""Shade the clades that the option `highlight` names, and label them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle

import numpy as np

from ..model.arrays import FloatArray
from ..model.geometry.columns import ColumnDrawing
from ..model.geometry.trees import TreeDrawing
from .appearance import Appearance
from .branches import stem_starts
from .frame import Frame
from .legend import Key, Legend
from .palette import paler, readable
from .placement import Box, box_corners, text_corners
from .scene import Areas, Lines, Shape, Text, visible_names
from .sizing import NAME_SIZE, Room
from .text import shortened, text_width

# Not the blue of reticulation edges.
_COLORS = ("#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#999933", "#d55e00", "#332288", "#777777")
_BOX_PALENESS, _HALO_PALENESS, _PALE_ALREADY = 0.84, 0.55, 200
_PADDING, _HALO_WIDTH = 4.0, 4.0
_WIDEST_MARGIN = 0.8  # In the size of a name. At the usual size, a shade stays off the axis.
_MARGIN_SHARE = 0.44  # Of the way to the next leaf, so that two shades do not touch.
_LONGEST_LEAD = 12.0  # How much of a clade's stem is shaded.


def highlight_shapes(
    drawing: TreeDrawing,
    frame: Frame,
    across: FloatArray,
    appearance: Appearance,
    room: Room,
    drawn: Sequence[Shape],
    reserved: Sequence[Box] = (),
) -> tuple[list[Shape], list[Shape], list[Legend]]:
    """What goes behind the `drawn` shapes, what goes in front of them, and legends.

    A clade that has its rows to itself gets a box, which reaches past the names to hold its label.
    It also reaches past the `reserved` parts of the page. Any other clade gets a halo along its
    branches, and its label is in the legend.
    """
    if not (clades := appearance.get("highlight")):
        return [], [], []
    chosen, along = appearance.get("colors") or {}, frame.along(drawing.time)
    color = {label: chosen.get(label, own) for label, own in zip(clades, cycle(_COLORS))}
    top = {label: int(np.flatnonzero(drawing.node == node)[0]) for label, node in clades.items()}
    starts = stem_starts(drawing, along)
    corners = [corner for name in visible_names(drawn) for corner in text_corners(name)]
    corners += [corner for box in reserved for corner in box_corners(box)]
    past_names = max([frame.length, *map(frame.reach, corners)])
    ends: dict[str, float] = {}
    behind: list[Shape] = []
    front: list[Shape] = []
    keys = []
    # A clade comes after those within it, as its box has to reach past their labels.
    for label in sorted(clades, key=top.__getitem__, reverse=True):
        node, stop = top[label], int(drawing.tree.stop[top[label]])
        if (sides := _sides(drawing, across, node, stop, room)) is None:
            pale = _pale(color[label], _HALO_PALENESS)
            paths = frame.branches(drawing.tree, across, along)[node:stop]
            behind.append(Lines([paths[0][-2:], *paths[1:]], pale, _HALO_WIDTH))
            keys.append(Key(label, pale, "line", _HALO_WIDTH))
            continue
        end = max([past_names, *(ends[inner] for inner in ends if node <= top[inner] < stop)])
        text, ends[label] = _label(
            label, readable(color[label]), frame, sides, end + _PADDING, room
        )
        start = max((starts[node] + along[node]) / 2, along[node] - _LONGEST_LEAD)
        shade = frame.rectangle(sides, (float(start), ends[label]))
        behind.append(Areas([shade], _pale(color[label], _BOX_PALENESS)))
        front += [text] * bool(label)
    return behind[::-1], front, [Legend("", keys[::-1])]


def _sides(
    drawing: TreeDrawing, across: FloatArray, node: int, stop: int, room: Room
) -> tuple[float, float] | None:
    """Where a clade's box starts and ends across time. None if other tips would lie in it."""
    if isinstance(drawing, ColumnDrawing) and np.ptp(drawing.column[node:stop]):
        return None  # A box would hide the strips that the clade spans.
    low, high = float(across[node:stop].min()), float(across[node:stop].max())
    is_other = drawing.tree.is_tip.copy()
    is_other[node:stop] = False
    others = across[is_other]
    distance = float(np.maximum(low - others, others - high).min(initial=np.inf))
    margin = min(_MARGIN_SHARE * distance, _WIDEST_MARGIN * room.font_size)
    return (low - margin, high + margin) if distance > 0 else None


def _label(
    label: str, color: str, frame: Frame, sides: tuple[float, float], start: float, room: Room
) -> tuple[Text, float]:
    """The label, across time if the clade is broad enough for that, and where its box ends."""
    size, middle = room.text(NAME_SIZE), sum(sides) / 2
    text = Text(label, frame.point(middle, start), size, color, bold=True, noun="clade label")
    width = text_width(label, size, bold=True)
    if not label:
        return text, start
    if width + _PADDING < (sides[1] - sides[0]) * frame.widening(start):
        text = replace(text, at=frame.point(middle, start + size / 2), anchor="middle")
        text = frame.crosswise(text)
        return text, max(map(frame.reach, text_corners(text))) + _PADDING
    text = replace(text, text=shortened(label, size, room.longest / 2, bold=True))
    return frame.lengthwise(text), start + text_width(text.text, size, bold=True) + _PADDING


def _pale(color: str, paleness: float) -> str:
    is_pale = sum(bytes.fromhex(color[1:])) / 3 > _PALE_ALREADY
    return color if is_pale else paler(color, paleness)
