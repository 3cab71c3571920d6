"""How time runs along a network's figure: evenly if it can, and stretched where it must."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...model.geometry.trees import ReticulateDrawing
from ..appearance import Appearance
from ..branches import BRANCH_LABEL_SIZE, branch_starts, labelled_branches
from ..frame import Frame, size_for
from ..sizing import Room
from ..text import text_width
from ..tip_labels import TipNames
from .levels import Levels
from .spread import Spread, widened
from .stretch import Sideways, cleared, hidden_edges, nudged, sideways_lines, stretched

_LENGTH_BY_NODES: dict[float, float] = {5: 160, 40: 340, 200: 420, 1500: 600}
_LENGTH_PER_BREADTH, _CROWDED_LENGTH_PER_BREADTH, _MOST_LENGTH_PER_BREADTH = 0.4, 0.55, 1.5
_PAGE_LENGTH, _LONGEST = 400.0, 1000.0
_LONGEST_LEVEL = 32.0
_EVEN_SHARE = 0.6  # Of its length, what an axis keeps for even time before it is stretched.
_WIDEST_GAP = 11.0
# Between sideways lines: closer ones look like one, and an arrowhead lies on its neighbour.
_TOUCHING, _NEAR = 3.0, 4.5
_TANGLE_SHARE = 1 / 3  # Of the edges. If so many are hidden, all crowded times are stretched.
MOST_NODES_MOVED = 2000
_LABEL_MARGIN = 8.0
_LEAST_EVEN_SHARE, _BISECTIONS = 0.15, 4


def natural_length(drawing: ReticulateDrawing, breadth: float) -> float:
    length = size_for(len(drawing.tree), _LENGTH_BY_NODES)
    length = max(length, min(_LENGTH_PER_BREADTH * breadth, _LONGEST))
    if drawing.scale == "cladogram":
        return min(length, _LONGEST_LEVEL * max(float(np.ptp(drawing.time)), 2))
    return length


class TimePlan:
    """`name_size` is 0 if the tips are not named."""

    def __init__(
        self,
        drawing: ReticulateDrawing,
        appearance: Appearance,
        across: Spread,
        room: Room,
        name_size: float,
    ) -> None:
        self._drawing, self._appearance, self._across = drawing, appearance, across
        self._room, self._name_size = room, name_size

    def frame(self, even: Frame, track: float, weight: float) -> Frame:
        """The frame to draw in. It is as long as the even one if the room says so."""
        drawing, to_scale = self._drawing, self._appearance.get("to_scale")
        if to_scale or (to_scale is None and len(drawing.tree) > MOST_NODES_MOVED):
            return even
        if drawing.scale == "cladogram":
            return self._roomy(even, 1.0, track)
        if to_scale is not None:
            return self._roomy(even, _EVEN_SHARE, min(track, _WIDEST_GAP))
        if not hidden_edges(self._lines, even, _NEAR * max(weight, 1.0)):
            return even
        # An uneven axis is a last resort, and readers of dates expect an even one.
        breadth, longer = self._across.breadth, even
        if not self._room.fixes_length:
            crowded = min(_CROWDED_LENGTH_PER_BREADTH * breadth, _LONGEST)
            longer = replace(even, length=max(even.length, crowded, _PAGE_LENGTH))
        if not (hidden := hidden_edges(self._lines, longer, _TOUCHING * max(weight, 1.0))):
            return longer
        is_tangle = drawing.scale == "lengths" and hidden >= _TANGLE_SHARE * len(drawing.lane)
        # In the free style, lines on top of each other would hide what it counts.
        if hidden > 1 and (is_tangle or drawing.style == "free"):
            roomy = self._roomy(even, _EVEN_SHARE, min(track, _WIDEST_GAP))
            if roomy.length <= max(_LONGEST, _MOST_LENGTH_PER_BREADTH * breadth):
                return roomy
        frame = self.fitted(lambda base: nudged(self._lines, base), longer)
        if hidden_edges(self._lines, frame, _TOUCHING * weight, under_bars=True):
            return self.fitted(lambda base: cleared(self._lines, base, weight), longer)
        return frame

    def levels(self, margin: float) -> Levels:
        reach = {leaf: self._names.reach(leaf) for leaf in self._names.leaves if self._name_size}
        return Levels(self._drawing, self._across, reach, self._label_lengths, margin)

    def fitted(self, make: Callable[[Frame], Frame], even: Frame) -> Frame:
        """What `make` makes of the even frame, or of a shorter one if the result must not grow."""
        frame = make(even)
        if not self._room.fixes_length or frame.stretch is None:
            return frame
        if frame.length > (1 + _LEAST_EVEN_SHARE / 2) * even.length:
            short, long = _LEAST_EVEN_SHARE * even.length, even.length
            for _ in range(_BISECTIONS):
                frame = make(replace(even, length=(base := (short + long) / 2)))
                short, long = (short, base) if frame.length > even.length else (base, long)
        assert frame.stretch is not None
        times, places = frame.stretch
        factor = even.length / (frame.length or 1.0)
        return replace(even, stretch=(times, places * factor))

    def with_room_for_text(self, frame: Frame) -> Frame:
        """The uneven frame with branches as long as their labels, and edges beyond the names."""
        assert frame.stretch is not None
        times, places = frame.stretch
        needs = [
            (int(np.searchsorted(times, start)), int(np.searchsorted(times, end)), points)
            for start, end, points in self._text_needs
        ]
        places = widened(places, needs)
        return replace(frame, length=float(places[-1]), stretch=(times, places))

    def _roomy(self, even: Frame, share: float, gap: float) -> Frame:
        """`share` of the even length, and a `gap` between all sideways lines."""

        def make(base: Frame) -> Frame:
            if self._room.fixes_length:  # The gaps give way too, but less than the rest.
                narrower = min(gap, _WIDEST_GAP) * math.sqrt(base.length / even.length)
                return self.with_room_for_text(stretched(self._lines, base, narrower))
            shorter = replace(base, length=share * base.length)
            return self.with_room_for_text(stretched(self._lines, shorter, gap))

        return self.fitted(make, even)

    @cached_property
    def _lines(self) -> Sideways:
        return sideways_lines(self._drawing, self._across)

    @cached_property
    def _names(self) -> TipNames:
        frame, size, longest = Frame(self._room.orientation), self._name_size, self._room.longest
        return TipNames(self._drawing, frame, self._across.nodes, size, self._appearance, longest)

    @cached_property
    def _label_lengths(self) -> dict[int, float]:
        """The points that the label of each branch takes along it."""
        size, is_upright = self._room.text(BRANCH_LABEL_SIZE), self._room.is_upright
        return {
            node: (size if is_upright else text_width(text, size)) + _LABEL_MARGIN
            for node, text in labelled_branches(self._drawing, self._appearance).items()
        }

    @cached_property
    def _text_needs(self) -> list[tuple[float, float, float]]:
        """Two times, and the points that some text needs between them."""
        drawing, time = self._drawing, self._drawing.time
        starts = time[branch_starts(drawing)]
        needs = [(starts[v], time[v], points) for v, points in self._label_lengths.items()]
        if not self._name_size or drawing.style != "planar":
            return needs
        lines, across, names = self._lines, self._across.nodes, self._names
        for leaf in names.leaves:
            half = self._name_size / 2
            beside = (lines.low < across[leaf] + half) & (lines.high > across[leaf] - half)
            if len(later := lines.time[beside & (lines.time > time[leaf])]):
                needs.append((time[leaf], later.min(), names.reach(leaf)))
        return needs
