"""The stretches of time in which no sideways line would strike a face, and how to lengthen them."""

from dataclasses import dataclass, replace

import numpy as np

from ...model.arrays import BoolArray, FloatArray, floats
from ...model.geometry.trees import ReticulateDrawing, TreeDrawing
from ..frame import Frame
from .demands import Demands

GAP = 4.0
"""Between a tip and its faces."""

PAD = 2.5
"""The points between a face and a line that passes its end. An arrowhead fits in."""

_LEVEL = 1e-6
_OPEN_TURN, _LONGEST_PASSED = 9.0, 150.0


@dataclass(frozen=True, eq=False)
class Barriers:
    """The sideways lines in order of time: each runs from `low` to `high`."""

    time: FloatArray
    low: FloatArray
    high: FloatArray

    @classmethod
    def between(cls, time: FloatArray, one: FloatArray, other: FloatArray) -> "Barriers":
        order = np.argsort(time, kind="stable")
        return cls(time[order], np.minimum(one, other)[order], np.maximum(one, other)[order])

    def passing(self, place: float, after: float, before: float = np.inf) -> FloatArray:
        """The times, strictly between two others, at which a line touches a place."""
        part = slice(np.searchsorted(self.time, after, "right"), np.searchsorted(self.time, before))
        touches = (self.low[part] <= place + _LEVEL) & (place - _LEVEL <= self.high[part])
        return self.time[part][touches]


@dataclass(frozen=True, eq=False)
class Windows:
    end: FloatArray
    back: FloatArray
    """A node's faces above and below its branch end `back` points before the time `end`."""
    needs: FloatArray
    """Rows of an earlier time, a later time, and the points that must lie between them."""


def find_windows(
    drawing: TreeDrawing,
    across: FloatArray,
    barriers: Barriers,
    frame: Frame,
    demands: Demands,
    is_end: BoolArray,
) -> Windows:
    """Faces on a branch stay at its end, unless edges leave more room further up."""
    time, parent, width = drawing.time, drawing.tree.parent, demands.on_branch
    is_straight = (parent >= 0) & (np.abs(across - across[parent]) <= _LEVEL)
    back = _set_back(drawing, frame, demands, is_straight)
    end, needs = time.copy(), []
    for node in np.flatnonzero(width).tolist():
        # To ETE a branch runs on through the nodes that it does not have.
        top = node
        while is_straight[top] and not demands.owned[parent[top]]:
            top = parent[top]
        above, is_on_branch = parent[top], time[parent[top]] < time[node]
        while above >= 0 and time[above] >= time[node]:  # A branch of no length borrows room.
            above = parent[above]
        if above < 0:
            continue
        # The lines that cross the branch cut it into windows. The first may also have to hold the
        # faces of the node above.
        crossed = barriers.passing(across[node], time[above], time[node])
        stops = np.array([time[above], *crossed, time[node]])
        wanted = np.full(len(stops) - 1, back[node] + width[node] + PAD)
        if abs(across[above] - across[node]) <= _LEVEL:
            wanted[0] += demands.right[above, 0] + demands.dot[above] / 2
        # The last window if the faces fit it, and else the one that they come nearest to fitting.
        # Faces 20 wide, on a branch from 0 to 40 that is crossed at 30, go before 30.
        share = np.diff(frame.along(stops)) / wanted
        best = int(share.argmax()) if share[-1] < 1 and is_on_branch else len(share) - 1
        end[node] = stops[best + 1]
        needs.append((stops[best], stops[best + 1], wanted[best]))
    needs += _needs_after_nodes(drawing, across, barriers, frame, demands, is_end)
    needs += _open_turns(drawing, (width + demands.right[:, 0] > 0) & ~is_end)
    return Windows(end, back, floats(needs).reshape(-1, 3))


def _set_back(
    drawing: TreeDrawing, frame: Frame, demands: Demands, is_straight: BoolArray
) -> FloatArray:
    """How many points before the end of their window the faces on each branch stop."""
    time, parent, width = drawing.time, drawing.tree.parent, demands.on_branch
    back = PAD + demands.dot / 2
    back += _overhang(frame, time, np.maximum(demands.top[:, 1], demands.bottom[:, 1]))
    for node in np.flatnonzero(is_straight & (time == time[parent]))[::-1].tolist():
        # Two nodes in one spot: the parent's faces go before the child's.
        behind_child = back[node] + width[node] + PAD * bool(width[node])
        back[parent[node]] = max(back[parent[node]], behind_child)
    return back


def _needs_after_nodes(
    drawing: TreeDrawing,
    across: FloatArray,
    barriers: Barriers,
    frame: Frame,
    demands: Demands,
    is_end: BoolArray,
) -> list[tuple[float, float, float]]:
    """Room for the "branch-right" faces, between a node and the next line that crosses its row."""
    time, (width, height) = drawing.time, demands.right.T
    nodes = np.flatnonzero((width > 0) & ~is_end).tolist()
    if drawing.style == "free" and drawing.scale == "cladogram":
        # Edges pass beyond a leaf that ends early, and so beyond its name, if that is short.
        nodes += np.flatnonzero(is_end & (width > 0) & (width <= _LONGEST_PASSED)).tolist()
    lead = np.where(is_end, np.maximum(GAP, demands.dot), demands.dot / 2)
    need = lead + width + 2 * PAD + _overhang(frame, time, height)
    return [
        (time[node], at, need[node])
        for node in nodes
        for at in barriers.passing(across[node], time[node])[:1]
    ]


def _open_turns(drawing: TreeDrawing, has_faces: BoolArray) -> list[tuple[float, float, float]]:
    """The figure opens a tight turn by slanting its sides, which would strike the ends' faces."""
    if not isinstance(drawing, ReticulateDrawing):
        return []
    ends = np.array([drawing.source, drawing.target])
    # An edge turns back if its lane lies on the same side of both its ends.
    turns_back = (drawing.lane - drawing.position[ends]).prod(axis=0) > 0
    times = np.sort(drawing.time[ends], axis=0).T[turns_back & has_faces[ends].any(axis=0)]
    return [(first, last, _OPEN_TURN) for first, last in times.tolist() if first < last]


def _overhang(frame: Frame, time: FloatArray, height: FloatArray) -> FloatArray:
    """How far a face on a spoke has to stay back, for its outer corner to lie within a circle."""
    if not frame.is_circular:
        return np.zeros(len(time))
    radius = frame.hole + frame.along(time)
    return floats(radius - np.sqrt(np.maximum(radius**2 - height**2, 0.0)))


def widening_for(frame: Frame, needs: FloatArray) -> float:
    """How many times longer the frame would have to be, evenly."""
    earlier, later, points = needs.T
    room = np.maximum(frame.along(later) - frame.along(earlier), 1e-9)
    return float(np.max(points / room, initial=1.0))


def stretched_for(frame: Frame, times: FloatArray, needs: FloatArray) -> Frame:
    """The frame with what each window lacks put in just before its end.

    With the times 0, 1, 2 at the places 0, 10, 20, a need of 25 from 0 to 1 gives 0, 25, 35.
    """
    times = np.unique(np.append(times, frame.stretch[0] if frame.stretch else []))
    # For each time, the windows that end at it: where they start, and what they need.
    starts: list[list[tuple[int, float]]] = [[] for _ in times]
    for (first, last), points in zip(
        np.searchsorted(times, needs[:, :2]).tolist(), needs[:, 2].tolist(), strict=True
    ):
        starts[last].append((first, points))
    # Each time moves on as far as the one before it did, or further if a window needs that.
    places, shift = frame.along(times).tolist(), 0.0
    for index, windows in enumerate(starts):
        old = places[index]
        places[index] = max([old + shift, *(places[first] + points for first, points in windows)])
        shift = places[index] - old
    return replace(frame, length=frame.length + shift, stretch=(times, floats(places)))


def with_length(frame: Frame, length: float) -> Frame:
    if frame.stretch is None:
        return replace(frame, length=length)
    times, places = frame.stretch
    return replace(frame, length=length, stretch=(times, places * length / (frame.length or 1.0)))
