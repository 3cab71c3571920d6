"""Give crowded times more of a column figure's axis."""

from dataclasses import replace

import numpy as np

from ...model.geometry.columns import ColumnDrawing
from ..frame import NUDGE, Frame
from ..groups import grouped

_CROWD, _CROWDED_WITHIN = 0.75, 0.22
"""Time is stretched if so many of the events lie within so much of it."""
_SHOULDER, _QUIET_ROOM = 0.3, 0.4
"""The scale next to the stretch, and the room for all beyond, against those of the stretch."""

_ARROW_GAP = 4.5  # In points. Arrows this far apart clear each other's infectors.
_FEWEST_CROWDED_ARROWS = 10
_MOST_FOR_ARROWS = 0.35  # Of the axis.
_HEAD_CLEARANCE = 3.4  # In points, from an arrow to the bar of its recipient.


def with_outbreak_stretched(drawing: ColumnDrawing, frame: Frame) -> Frame:
    """An outbreak is often a sliver of its tree's time. Give it room, and squeeze the rest."""
    events = np.sort(drawing.time[~drawing.tree.is_tip | drawing.network.inner_cases])
    count, span = int(_CROWD * len(events)), frame.end - frame.start
    if not count:
        return frame
    first = int((events[count:] - events[:-count]).argmin())
    low, high = events[first], events[first + count]
    if not 0 < high - low < _CROWDED_WITHIN * span:
        return frame
    # The change of scale is gradual, and a short end of the axis is not squeezed at all.
    width = high - low
    low = frame.start if low - frame.start < width else low
    high = frame.end if frame.end - high < width else high
    times = np.clip(
        [frame.start, low - 2 * width, low, high, high + 2 * width, frame.end],
        frame.start,
        frame.end,
    )
    steps = np.diff(times)
    quiet = min(_SHOULDER, _QUIET_ROOM * (high - low) / ((steps[0] + steps[-1]) or 1.0))
    places = np.append(0, np.cumsum(steps * [quiet, _SHOULDER, 1, _SHOULDER, quiet]))
    return replace(frame, stretch=(times, places / places[-1] * frame.length))


def with_arrows_apart(drawing: ColumnDrawing, frame: Frame) -> Frame:
    """Widen the gaps between arrows that would run together, as those of one school class do."""
    times = np.unique(drawing.time[drawing.tree.parent[drawing.is_recipient]])
    lacking = np.maximum(_ARROW_GAP - np.diff(frame.along(times)), 0)
    if np.count_nonzero(lacking) < _FEWEST_CROWDED_ARROWS:
        return frame
    lacking *= min(1.0, _MOST_FOR_ARROWS * frame.length / lacking.sum())
    # Each time moves on by all that the gaps before it lack. The whole then shrinks to its length.
    knots = np.union1d(times, frame.stretch[0] if frame.stretch else [frame.start, frame.end])
    places = frame.along(knots) + np.interp(knots, times, np.append(0, np.cumsum(lacking)))
    return replace(frame, stretch=(knots, places / places[-1] * frame.length))


def with_clear_heads(drawing: ColumnDrawing, frame: Frame) -> Frame:
    """Nudge an arrow back, where its recipient forks so soon that the head would lie on the bar.

    All times keep their order, and so the drawing keeps its crossings.
    """
    tree, (times, moment) = drawing.tree, np.unique(drawing.time, return_inverse=True)
    forks = np.flatnonzero(drawing.is_transmission & (tree.child_count > 1))
    arrows, places = moment[tree.parent[forks]], frame.along(times)
    if not (places[moment[forks]] - places[arrows] < _HEAD_CLEARANCE).any():
        return frame
    bars_after = grouped(zip(moment[forks].tolist(), arrows.tolist(), strict=True))
    moved = places.copy()
    # From the last time back. Each pushes the one before it, once half of their gap is used up.
    for at in reversed(range(len(times) - 1)):
        limits = [places[at], moved[at + 1] - (places[at + 1] - places[at]) / 2]
        limits += [moved[bar] - _HEAD_CLEARANCE for bar in bars_after.get(at, ())]
        moved[at] = max(min(limits), places[at] - NUDGE)
    # Where the scale changes between two nodes, it still does.
    knots = np.union1d(times, frame.stretch[0] if frame.stretch else times)
    shift = np.interp(knots, times, moved - places)
    return replace(frame, stretch=(knots, frame.along(knots) + shift))
