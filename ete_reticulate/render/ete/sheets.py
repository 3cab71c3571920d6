"""The figures of networks and of columns, opened up so that their sizes can be changed.

A sheet's `across` holds a place for each drawn node, and then one for each guide: a lane of a
network, or a border of a strip.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...model.arrays import BoolArray, FloatArray
from ...model.geometry.columns import ColumnDrawing
from ...model.geometry.trees import ReticulateDrawing, TreeDrawing
from ..appearance import Appearance
from ..columns.figure import column_figure
from ..columns.plan import plan_columns
from ..frame import Frame
from ..networks.figure import network_scene
from ..networks.plan import plan_network, plan_with_levels
from ..networks.spread import Spread, is_flat
from ..placement import Box
from ..scene import Scene
from ..sizing import room_for

_TRACK = 7.0  # For lines of the usual weight. An arrowhead fits in it.

Segments = tuple[FloatArray, FloatArray, FloatArray]
"""Sideways lines: their times, and the places of their two ends."""


class NetworkSheet:
    has_lanes = True

    def __init__(self, drawing: ReticulateDrawing, appearance: Appearance) -> None:
        self._drawing, self._appearance = drawing, appearance
        self._plan = plan = plan_network(drawing, appearance)
        self.frame, self.row, self.named = plan.frame, plan.row, plan.named
        self.across = np.append(plan.across.nodes, plan.across.lanes)
        self.track = _TRACK * plan.weight
        self.is_live: BoolArray = ~is_flat(drawing)
        """The guides that are drawn. A straight edge has no use for its lane."""

    def guide_times(self) -> tuple[FloatArray, FloatArray]:
        """When each lane starts and ends."""
        drawing = self._drawing
        ends = drawing.time[drawing.source], drawing.time[drawing.target]
        idle = np.where(self.is_live, np.nan, drawing.time.min())
        return np.fmin(idle, np.minimum(*ends)), np.fmin(idle, np.maximum(*ends))

    def sideways(self, across: FloatArray) -> Segments:
        """From each end of an edge to its lane."""
        spread, ends = self._spread(across), np.append(self._drawing.source, self._drawing.target)
        return self._drawing.time[ends], spread.nodes[ends], np.tile(spread.lanes, 2)

    def scene(self, frame: Frame, across: FloatArray, reserved: Sequence[Box]) -> Scene:
        plan = replace(self._plan, frame=frame, across=self._spread(across), reserved=reserved)
        return network_scene(self._drawing, self._appearance, plan)

    def _spread(self, across: FloatArray) -> Spread:
        return Spread(*np.split(across, [len(self._drawing.tree)]))


class ColumnSheet:
    has_lanes = False

    def __init__(self, drawing: ColumnDrawing, appearance: Appearance) -> None:
        self._drawing, self._appearance = drawing, appearance
        self._plan = plan = plan_columns(drawing, appearance)
        self.frame, self.row, self.named = plan.frame, plan.row, plan.named
        self.across = np.append(plan.strips.across, plan.strips.borders)
        self.track = min(_TRACK, plan.row)
        self.is_live: BoolArray = np.ones(len(plan.strips.borders), dtype=bool)

    def guide_times(self) -> tuple[FloatArray, FloatArray]:
        count = len(self.is_live)
        return np.full(count, self.frame.start), np.full(count, self.frame.end)

    def sideways(self, across: FloatArray) -> Segments:
        """None, as transmissions are branches of the tree."""
        return np.zeros(0), np.zeros(0), np.zeros(0)

    def scene(self, frame: Frame, across: FloatArray, reserved: Sequence[Box]) -> Scene:
        nodes, borders = np.split(across, [len(self._drawing.tree)])
        strips = replace(self._plan.strips, across=nodes, borders=borders)
        plan = replace(self._plan, frame=frame, strips=strips, reserved=reserved)
        return column_figure(plan, self._appearance)


Sheet = NetworkSheet | ColumnSheet


def with_levels(drawing: TreeDrawing, appearance: Appearance) -> TreeDrawing:
    """A cladogram with text among its lines gets the figure's places, in points, as its times."""
    if not isinstance(drawing, ReticulateDrawing) or drawing.scale != "cladogram":
        return drawing
    return plan_with_levels(drawing, appearance, room_for(appearance))[0]


def open_sheet(drawing: TreeDrawing, appearance: Appearance) -> Sheet:
    if isinstance(drawing, ColumnDrawing):
        return ColumnSheet(drawing, appearance)
    assert isinstance(drawing, ReticulateDrawing)
    return NetworkSheet(drawing, appearance)
