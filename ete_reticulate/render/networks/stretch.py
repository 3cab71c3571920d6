"""Lengthen time where sideways lines would hide each other.

Times keep their order, so the drawing keeps its crossings.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...model.arrays import FloatArray, distinct, floats
from ...model.geometry.trees import ReticulateDrawing
from ..frame import NUDGE, Frame
from ..groups import equal_groups
from .spread import Spread

_TELLING_OVERLAP, _TRIM = 4.0, 1.0
_PAIRS_AT_ONCE = 16_000  # More would no longer fit the processor's cache.
_RECOVERY = 0.5  # Points of shift that wear off for each point further along.


class Sideways(NamedTuple):
    """Every node's bar, from its first child to its last, and then two segments for each edge."""

    time: FloatArray
    low: FloatArray
    high: FloatArray
    bars: int


def sideways_lines(drawing: ReticulateDrawing, across: Spread) -> Sideways:
    tree, ends = drawing.tree, np.append(drawing.source, drawing.target)
    first_child = np.arange(len(tree)) + ~tree.is_tip
    one = across.nodes[np.append(first_child, ends)]
    other = np.concatenate([across.nodes[tree.last_child], across.lanes, across.lanes])
    time = np.append(drawing.time, drawing.time[ends])
    return Sideways(time, np.minimum(one, other), np.maximum(one, other), len(tree))


def hidden_edges(lines: Sideways, frame: Frame, within: float, *, under_bars: bool = False) -> int:
    """How many edges run along a bar, or else another edge, within that many points."""
    along, count = frame.along(lines.time), (len(lines.time) - lines.bars) // 2
    overlap = min(_TELLING_OVERLAP, within if under_bars else np.inf)
    edge_of = np.concatenate([np.full(lines.bars, -1), np.arange(count), np.arange(count)])
    others = along[: lines.bars] if under_bars else along
    hidden: set[int] = set()
    step = max(_PAIRS_AT_ONCE // len(along), 1)
    for first in range(lines.bars, len(along), step):
        # Pairs of an edge's segment and any line that are close in time.
        own, other = np.nonzero(np.abs(others - along[first : first + step, None]) < within)
        own += first
        # Such a pair hides the edge if it runs side by side for long enough.
        high = np.minimum(lines.high[own], lines.high[other])
        shared = high - np.maximum(lines.low[own], lines.low[other])
        hidden.update(edge_of[own[(shared > overlap) & (edge_of[own] != edge_of[other])]].tolist())
    return len(hidden)


def stretched(lines: Sideways, frame: Frame, gap: float) -> Frame:
    """The frame with an edge's segments `gap` clear of all they pass, and bars half as far."""
    return _pushed(lines, frame, np.array([[gap / 2, gap], [gap, gap]]))


def nudged(lines: Sideways, frame: Frame) -> Frame:
    """The frame with an edge's segments off other lines, as far as a nudge can get them."""
    gaps = np.array([[0.0, NUDGE], [NUDGE, NUDGE]])
    return _pushed(_trimmed(lines), frame, gaps, most=NUDGE, recovery=_RECOVERY)


def cleared(lines: Sideways, frame: Frame, weight: float) -> Frame:
    """The frame with every arrow off every bar, and time as even as that allows.

    Lines are pushed forward, and in a second try backward. Halfway between the two they are still
    clear of each other, and have moved only half as far.
    """
    inner, gap = _trimmed(lines, weight), NUDGE * weight
    # A node without a bar hides nothing, so each gets a place of its own beside the drawing.
    is_point, aside = lines.high == lines.low, lines.high.max() + 1 + np.arange(len(lines.low))
    low, high = np.where(is_point, aside, inner.low), np.where(is_point, aside, inner.high)
    inner = inner._replace(low=low, high=high)
    gaps = np.array([[0.0, gap], [gap, gap / 2]])
    forward = _pushed(inner, frame, gaps, recovery=_RECOVERY)
    mirror = replace(frame, start=-frame.end, end=-frame.start)
    backward = _pushed(inner._replace(time=-inner.time), mirror, gaps, recovery=_RECOVERY)
    assert forward.stretch is not None
    times, early = forward.stretch[0], frame.length - backward.along(-forward.stretch[0])
    places = (forward.stretch[1] + early) / 2
    return replace(frame, length=float(np.ptp(places)), stretch=(times, places - places[0]))


def _trimmed(lines: Sideways, weight: float = 1.0) -> Sideways:
    """Lines that only meet at their ends hide nothing, and so need not move."""
    middle, trim = (lines.low + lines.high) / 2, _TRIM * weight
    low, high = np.minimum(lines.low + trim, middle), np.maximum(lines.high - trim, middle)
    return lines._replace(low=low, high=high)


def _pushed(
    lines: Sideways, frame: Frame, gaps: FloatArray, *, most: float = np.inf, recovery: float = 0.0
) -> Frame:
    """The frame with room between lines that share a place across the page.

    `gaps[a, b]` goes between a line of kind a and one of kind b, where a bar is 0 and an edge's
    segment 1. No place shifts by over `most`. A shift wears off by `recovery` times the way since.
    """
    times, by_time = equal_groups(lines.time)
    sides = distinct(np.append(lines.low, lines.high))
    starts = np.searchsorted(sides, lines.low).tolist()
    stops = np.searchsorted(sides, lines.high, "right").tolist()
    spans = list(map(slice, starts, stops))
    kinds = [0] * lines.bars + [1] * (len(spans) - lines.bars)
    # For each place across the page, where along it a bar last passed, and where an edge did.
    passed = bars, edges = [-math.inf] * len(sides), [-math.inf] * len(sides)
    after_bar, after_edge = gaps.tolist()
    places, before, shift = frame.along(times).tolist(), 0.0, 0.0
    for index, members in enumerate(by_time):
        free = -math.inf  # The first place that is clear of all that these lines pass.
        for line in members:
            kind, span = kinds[line], spans[line]
            free = max(free, max(bars[span]) + after_bar[kind], max(edges[span]) + after_edge[kind])
        even = places[index]
        shift = min(most, max(0.0, shift - recovery * (even - before), free - even))
        places[index], before = even + shift, even
        for line in members:
            passed[kinds[line]][spans[line]] = [places[index]] * (stops[line] - starts[line])
    return replace(frame, length=places[-1], stretch=(times, floats(places)))
