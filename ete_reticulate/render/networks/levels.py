"""A cladogram's levels, set again so that each name and label has room just where it needs it.

A cladogram's times mean nothing, and its crossings depend only on the order of the lines that pass
each other. So one part of the drawing can make room for a name without lengthening the rest.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ...model.arrays import FloatArray, distinct
from ...model.geometry.trees import ReticulateDrawing
from ..groups import equal_groups
from .spread import Spread
from .stretch import sideways_lines

# In points, with all the room and with the least: a branch, and the gap between two other lines.
_BRANCH, _GAP = (22.0, 5.5), (11.0, 4.5)
_EASE_OF_TEXT, _FULL_EASE, _BISECTIONS = 2.0, 3.0, 10
_EARLY_SHARE = 0.35  # A node lies this far from its latest place toward its earliest.


class _Step(NamedTuple):
    """Two nodes whose sideways lines follow each other, with nothing in between."""

    before: int
    after: int
    is_branch: bool
    name: float
    label: float


class Levels:
    """`names` and `labels` have the points that a node's text takes after it and before it.

    Lines that come within `margin` of each other across the page keep their order too.
    """

    def __init__(
        self,
        drawing: ReticulateDrawing,
        across: Spread,
        names: Mapping[int, float],
        labels: Mapping[int, float],
        margin: float,
    ) -> None:
        low, high = _reaches(drawing, across)
        low, high = low - margin / 2, high + margin / 2
        sides = distinct(np.concatenate([low, high, across.nodes]))
        first, last, own = (np.searchsorted(sides, x).tolist() for x in (low, high, across.nodes))
        parent, by_time = drawing.tree.parent.tolist(), equal_groups(drawing.time)[1]
        # Sweep through time. Each place across the page remembers the last node to reach it.
        latest = np.full(len(sides), -1)
        self._leader = np.arange(len(parent))
        """Nodes that must stay level, as the two ends of a straight edge, share a leader."""
        self._steps: list[_Step] = []
        for nodes in by_time:
            leader, reach = -1, -1
            for node in sorted(nodes, key=first.__getitem__):
                if first[node] > reach and (leader < 0 or nodes is not by_time[-1]):
                    leader = node
                self._leader[node], reach = leader, max(reach, last[node])
                for before in set(latest[first[node] : last[node] + 1].tolist()) - {-1}:
                    label = labels.get(node, 0.0) * (before == latest[own[node]])
                    name = names.get(before, 0.0)
                    self._steps.append(_Step(before, node, before == parent[node], name, label))
            for node in nodes:
                latest[first[node] : last[node] + 1] = node
        self._longest_name = max((step.name for step in self._steps), default=0.0)
        self._last = int(self._leader[by_time[-1][0]])

    @property
    def least_length(self) -> float:
        """What it takes for all text to have its room."""
        return float(self._placed(_EASE_OF_TEXT).max())

    def places(self, most: float = np.inf) -> FloatArray:
        """Each node's place along time. To end by `most`, gaps give way before text does."""
        tight, roomy = 0.0, _FULL_EASE
        if (places := self._placed(roomy)).max() <= most:
            return places
        for _ in range(_BISECTIONS):
            middle = (tight + roomy) / 2
            fits = self._placed(middle).max() <= most
            tight, roomy = (middle, roomy) if fits else (tight, middle)
        return self._placed(tight)

    def _placed(self, ease: float) -> FloatArray:
        """As `ease` goes from 0 to 1, ever longer names get room. Up to 2 labels do, then gaps."""
        for_names, for_labels, for_gaps = np.clip(ease - np.arange(3), 0, 1).tolist()
        branch, gap = (least + for_gaps * (most - least) for most, least in (_BRANCH, _GAP))
        leader = self._leader.tolist()
        steps = [
            (
                leader[step.before],
                leader[step.after],
                max(
                    branch if step.is_branch else gap,
                    step.name * (step.name <= for_names * self._longest_name),
                    for_labels * step.label,
                ),
            )
            for step in self._steps
        ]
        # The steps are in the order of time, so one pass each way finds the longest paths.
        early = [0.0] * len(leader)
        for before, after, least in steps:
            early[after] = max(early[after], early[before] + least)
        early[self._last] = max(early)
        late = [early[self._last]] * len(leader)
        for before, after, least in reversed(steps):
            late[before] = min(late[before], late[after] - least)
        # Both meet every step, and so does any mean of the two.
        places = _EARLY_SHARE * np.array(early) + (1 - _EARLY_SHARE) * np.array(late)
        return np.asarray(places[self._leader] - places[self._leader].min())


def _reaches(drawing: ReticulateDrawing, across: Spread) -> tuple[FloatArray, FloatArray]:
    """How far each node's bar and edges go to either side."""
    lines, nodes = sideways_lines(drawing, across), np.arange(len(drawing.tree))
    owner = np.concatenate([nodes, drawing.source, drawing.target])
    low, high = across.nodes.copy(), across.nodes.copy()
    np.minimum.at(low, owner, lines.low)
    np.maximum.at(high, owner, lines.high)
    return low, high
