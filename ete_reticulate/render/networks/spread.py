"""Where branches and lanes lie across the page.

A drawing's crossings depend only on the order of its positions, so the page is free to widen the
gaps that hold many lanes.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...model.arrays import BoolArray, FloatArray, distinct
from ...model.geometry.trees import ReticulateDrawing

Need = tuple[int, int, float]
"""Two of a rising row of places, by their indices, and the least distance between them."""

_FITTING_ROUNDS = 6


class Spread(NamedTuple):
    """Positions in points, for each drawn node and each lane."""

    nodes: FloatArray
    lanes: FloatArray

    @property
    def range(self) -> tuple[float, float]:
        every = np.concatenate([self.nodes, self.lanes])
        return float(every.min()), float(every.max())

    @property
    def breadth(self) -> float:
        return self.range[1] - self.range[0]

    def scaled(self, factor: float) -> "Spread":
        return Spread(self.nodes * factor, self.lanes * factor)


class Clearance(NamedTuple):
    """So many points to be kept free on one side (-1 or 1) of a place, between two times."""

    place: float
    side: int
    start: float
    end: float
    points: float


def is_flat(drawing: ReticulateDrawing) -> BoolArray:
    """The edges that run straight from donor to recipient, and so need no lane."""
    here, there = drawing.position[drawing.source], drawing.position[drawing.target]
    between = (np.minimum(here, there) <= drawing.lane) & (drawing.lane <= np.maximum(here, there))
    level: BoolArray = drawing.time[drawing.source] == drawing.time[drawing.target]
    return level & between


def spread(drawing: ReticulateDrawing, row: float, track: float) -> Spread:
    """Put leaves at least `row` apart, and all tips and lanes at least `track` apart."""
    source, target, position = drawing.source, drawing.target, drawing.position
    # An edge within one lineage has its lane right beside an inner branch.
    looped = drawing.tree.contains(source, target) | drawing.tree.contains(target, source)
    lanes = drawing.lane[~is_flat(drawing)]
    tips = position[drawing.tree.is_tip]
    tracks = distinct(np.concatenate([tips, lanes, position[target[looped]]]))
    leaves = np.searchsorted(tracks, np.sort(position[drawing.is_leaf]))
    steps = np.full(len(tracks) - 1, track)
    counts = np.diff(leaves)
    steps[leaves[0] : leaves[-1]] = np.maximum(track, row / np.repeat(counts, counts))
    places = np.append(0.0, np.cumsum(steps))
    return Spread(np.interp(position, tracks, places), np.interp(drawing.lane, tracks, places))


def edge_clearances(drawing: ReticulateDrawing, across: Spread, gap: float) -> list[Clearance]:
    """Room on both sides of each lane, and for an arrowhead on the side from which it comes."""
    wishes, time = [], drawing.time
    for edge, flat in enumerate(is_flat(drawing).tolist()):
        source, target, lane = drawing.source[edge], drawing.target[edge], across.lanes[edge]
        coming = int(np.sign((across.nodes[source] if flat else lane) - across.nodes[target]))
        wishes.append(Clearance(across.nodes[target], coming, time[target], time[target], gap))
        first, last = sorted((time[source], time[target]))
        wishes += [] if flat else [Clearance(lane, side, first, last, gap) for side in (-1, 1)]
    return wishes


def with_clearances(
    drawing: ReticulateDrawing, across: Spread, wishes: Sequence[Clearance], *, fixed: bool = False
) -> Spread:
    """The spread with that room. If the breadth is `fixed`, the rest gives way for it."""
    places = distinct(np.append(across.nodes, across.lanes))
    nodes, lanes = np.searchsorted(places, across.nodes), np.searchsorted(places, across.lanes)
    time = drawing.time
    # All that runs along time: each node's stem, and then each lane that is drawn.
    bent = ~is_flat(drawing)
    ends = np.sort([time[drawing.source[bent]], time[drawing.target[bent]]], axis=0)
    born = np.append(time[drawing.tree.parent_or_self], ends[0])
    gone, tracks, needs = np.append(time, ends[1]), np.append(nodes, lanes[bent]), []
    for wish in wishes:
        place = int(np.searchsorted(places, wish.place))
        beyond = (tracks[(born <= wish.end) & (gone >= wish.start)] - place) * wish.side
        if len(beyond := beyond[beyond > 0]):
            low, high = sorted((place, int(place + wish.side * beyond.min())))
            needs.append((low, high, wish.points))
    moved = widened(places, needs)
    for _ in range(_FITTING_ROUNDS * fixed * bool(needs)):
        moved = widened(moved * np.ptp(places) / np.ptp(moved), needs)
    moved *= np.ptp(places) / np.ptp(moved) if fixed and needs else 1.0
    return Spread(moved[nodes], moved[lanes])


def widened(places: FloatArray, needs: Sequence[Need]) -> FloatArray:
    """The places, moved apart until the needs are met. The steps within a need grow alike.

    >>> widened(np.array([0.0, 1, 4, 5]), [(0, 2, 8.0)]).tolist()
    [0.0, 2.0, 8.0, 9.0]
    """
    steps = np.diff(places)
    # A short span goes first, as what it gains also counts for the spans around it.
    for low, high, least in sorted(needs, key=lambda need: need[1] - need[0]):
        if 0 < (distance := steps[low:high].sum()) < least:
            steps[low:high] *= least / distance
    return np.append(places[0], places[0] + np.cumsum(steps))
