"""The time axis: its line, its labels and its title."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..model.arrays import floats
from ..model.geometry.trees import TimeScale
from .appearance import Appearance
from .frame import ROOT_STUB, Frame
from .placement import Box
from .scene import Lines, Point, Shape, Text
from .text import text_width, wrapped
from .ticks import AT_THE_END, AXIS_SIZE, Tick, ticks
from .ticks import round_values as round_values

_TICK, _GAP, _LABEL_GAP = 3.0, 9.0, 2.0
_FINE_STEPS, _CLOSEST_STROKES = (70, 35, 15), 1.2
_COLOR, _WIDTH = "#444444", 0.6
_RING_COLOR, _RING_WIDTH = "#e2e2e2", 0.4
_TITLE_OVERHANG, _SHORTEST_TITLE_LINE, _TITLE_LEADING = 5.0, 14.0, 1.2  # In font sizes.
_TITLES = {"lengths": "Distance from the root", "dates": "Time", "calendar": "Date"}


def time_axis(
    frame: Frame,
    scale: TimeScale,
    across: tuple[float, float],
    reserved: Sequence[Box] = (),
    appearance: Appearance | None = None,
    size: float = AXIS_SIZE,
    *,
    unit: str | None = None,
    present: float | None = None,
) -> list[Shape]:
    """An axis beside a drawing that covers `across`: below it, on its left, or in a circle's gap.

    It keeps clear of the `reserved` parts of the page. A cladogram has none. `unit` is that of the
    times, and ages count back from `present`, by default the frame's end.
    """
    appearance = appearance or {}
    if scale == "cladogram" or frame.end <= frame.start or appearance.get("axis") == "none":
        return []
    is_age = appearance.get("axis") == "age"
    title = appearance.get("axis_label", _title(scale, unit, is_age)) or ""
    if frame.is_stretched:
        title += " (stretched where crowded)" if title else "Stretched where crowded"
    if is_age:
        frame = _counted_from(frame, frame.end if present is None else present)
        marks = [(t, _negated(label)) for t, label in ticks(frame, "lengths", size)]
    else:
        # An edge may start before the root, but no distance is negative.
        marks = ticks(
            frame, scale, size, 0.0 if scale == "lengths" and frame.end > 0 else -math.inf
        )
    line = max(frame.length + _TITLE_OVERHANG * size, _SHORTEST_TITLE_LINE * size)
    lines = wrapped(title, size, line) if title else []
    if frame.is_circular:
        return _radial_axis(frame, marks, lines, size)
    return _straight_axis(frame, marks, lines, size, across, reserved)


def _title(scale: TimeScale, unit: str | None, is_age: bool) -> str:
    if is_age:
        return (
            f"{'Years' if scale == 'calendar' else (unit or 'time').title()} before the latest tip"
        )
    if unit and scale != "calendar":
        return unit.title() + " from the root" * (scale == "lengths")
    return _TITLES[scale]


def _counted_from(frame: Frame, present: float) -> Frame:
    stretch = frame.stretch and (frame.stretch[0] - present, frame.stretch[1])
    return replace(frame, start=frame.start - present, end=frame.end - present, stretch=stretch)


def _negated(label: str) -> str:
    return label[1:] if label.startswith("−") else f"−{label}" if label.strip("0.") else label


def _strokes(frame: Frame, marks: Sequence[Tick]) -> list[tuple[float, float]]:
    """The place and the length of each tick."""
    strokes = [(at, _TICK) for at in frame.along(floats([time for time, _ in marks])).tolist()]
    if frame.is_stretched:
        # Even steps of time show where it is stretched, as on a logarithmic axis.
        for count in _FINE_STEPS:
            steps = round_values(frame.start, frame.end, (frame.end - frame.start) / count)
            places = frame.along(floats(steps))
            if (np.diff(places) >= _CLOSEST_STROKES).all():
                return strokes + [(at, _TICK / 2) for at in places.tolist()]
    return strokes


def _straight_axis(
    frame: Frame,
    marks: Sequence[Tick],
    title: Sequence[str],
    size: float,
    across: tuple[float, float],
    reserved: Sequence[Box],
) -> list[Shape]:
    below = frame.is_level
    if below:
        line, outward = max([across[1] + _GAP, *(box[3] + _TICK for box in reserved)]), 1
    else:
        line, outward = min([across[0] - _GAP, *(box[0] - _TICK for box in reserved)]), -1

    def point(along: float, aside: float) -> Point:
        return frame.point(line + outward * aside, along)

    strokes = _strokes(frame, marks)
    paths = [[point(at, 0), point(at, length)] for at, length in strokes]
    shapes: list[Shape] = [Lines([[point(0, 0), point(frame.length, 0)], *paths], _COLOR, _WIDTH)]
    aside = _TICK + _LABEL_GAP + (size / 2 if below else 0)
    for (_, label), (at, _) in zip(marks, strokes, strict=False):
        shapes.append(Text(label, point(at, aside), size, _COLOR, "middle" if below else "end"))
    aside += size / 2 if below else max((text_width(t, size) for _, t in marks), default=0.0)
    for index, text in enumerate(title if below else reversed(title)):
        at_title = point(frame.length / 2, aside + size * (1 + index * _TITLE_LEADING))
        shapes.append(frame.lengthwise(Text(text, at_title, size, _COLOR, "middle")))
    return shapes


def _radial_axis(
    frame: Frame, marks: Sequence[Tick], title: Sequence[str], size: float
) -> list[Shape]:
    """A faint ring carries each tick around.

    Near the centre, the gap has no room for labels. That of the first tick goes in the hole.
    """
    heading, gap = frame.axis_angles
    cos, sin = math.cos(heading), math.sin(heading)

    def point(along: float, aside: float) -> Point:
        radius = frame.hole + along
        return radius * cos - aside * sin, radius * sin + aside * cos

    def first_room(text: str, aside: float) -> float:
        """From where on the centred text lies within the gap."""
        return (aside + size / 2 + 1) / math.tan(gap) + text_width(text, size) / 2 - frame.hole

    def label(text: str, along: float, aside: float) -> Text:
        lying = frame.lengthwise(Text(text, point(along, 0), size, _COLOR, "middle"))
        return replace(lying, at=point(along, aside), angle=round(lying.angle, 6))

    strokes, (low, high) = _strokes(frame, marks), frame.span
    rings = [frame.path([(low, at), (high, at)]) for at, _ in strokes[: len(marks)]]
    paths = [[point(at, 0), point(at, length)] for at, length in strokes]
    shapes: list[Shape] = [Lines(rings, _RING_COLOR, _RING_WIDTH)] if rings else []
    shapes.append(Lines([[point(0, 0), point(frame.length, 0)], *paths], _COLOR, _WIDTH))
    aside = _TICK + _LABEL_GAP + size / 2
    for (_, text), (at, _) in zip(marks, strokes, strict=False):
        if at >= first_room(text, aside):
            shapes.append(label(text, at, aside))
        elif at <= AT_THE_END and text_width(text, size) + ROOT_STUB < frame.hole:
            shapes.append(label(text, -_LABEL_GAP - text_width(text, size) / 2, 0))
    asides = [aside + size * (1.5 + index * _TITLE_LEADING) for index in range(len(title))]
    middle = max([frame.length / 2, *map(first_room, title, asides)])
    return shapes + [label(text, middle, at) for text, at in zip(title, asides, strict=True)]
