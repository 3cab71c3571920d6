"""Lead an arrow around the cases that lie in its way.

An arrow parts around a case as water does around a post: the nearer it would have passed, the
further it is pushed aside. It stays on its own side of the case, and arrows that run side by side
keep their order, so the drawing keeps its crossings.

          .-.           The case c lies 0.3 clearances later than the arrow from D to R.
    D ---' c '---> R    So the arrow is pushed earlier by (1.7 - 0.3) / 1.7 = 0.82, and passes
                        at 1.12. An arrow at 0.9 would be pushed to 1.37.
"""

from itertools import pairwise

import numpy as np

from ...model.arrays import FloatArray, IntArray
from ..frame import Frame
from ..scene import Point

_INFLUENCE = 1.7
"""In clearances. An arrow that passes further from a case is left alone."""
_FLAT, _RAMP = 0.6, 1.1
"""In clearances: how far to each side of a case a detour holds, and how long it takes to return."""
_SHORTEST_RETURN = 1.5
"""In clearances. Between two cases that are closer than that, an arrow stays out."""
_CURVE = np.linspace(0.0, 1.0, 5)


class Detours:
    """Places are (across, along)."""

    def __init__(
        self, frame: Frame, across: FloatArray, along: FloatArray, cases: IntArray
    ) -> None:
        self._frame, self._across, self._along = frame, across, along
        self._cases = cases[np.argsort(along[cases], kind="stable")]
        self._times = along[self._cases]

    def corners(self, donor: int, recipient: int, clearance: float) -> list[Point]:
        """The arrow's course, which keeps `clearance` points from every case where it can."""
        start, end = float(self._across[donor]), float(self._across[recipient])
        time = float(self._along[donor])
        place, offset = self._near(donor, recipient, _INFLUENCE * clearance)
        if not (np.abs(offset) < clearance).any():
            return [(start, time), (end, time)]
        # From here on the unit is one clearance, and the arrow runs from 0 to `length`.
        scale = self._frame.widening(time) / clearance * np.sign(end - start)
        length, place, offset = (end - start) * scale, (place - start) * scale, offset / clearance
        push = (_INFLUENCE - np.abs(offset)) / _INFLUENCE
        # The course is worked out at some stops on each case's two ramps, and near its own ends.
        ramp = _FLAT + _RAMP * _CURVE
        stops = (place[:, np.newaxis] + np.append(-ramp, ramp)).ravel()
        stops = np.unique(np.clip(np.append(stops, [0, _RAMP, length - _RAMP, length]), 0, length))
        # Earlier cases push it later, and later ones earlier.
        later = _swerve(stops, place[offset < 0], push[offset < 0])
        earlier = _swerve(stops, place[offset >= 0], push[offset >= 0])
        # Both ends stay where they are.
        shift = (later - earlier) * np.clip(np.minimum(stops, length - stops) / _RAMP, 0, 1)
        # A stop within a straight stretch is no corner.
        bends = np.ones(len(stops), dtype=np.bool_)
        bends[1:-1] = (shift[1:-1] != shift[:-2]) | (shift[1:-1] != shift[2:])
        across, along = start + stops[bends] / scale, time + shift[bends] * clearance
        return list(zip(across.tolist(), along.tolist(), strict=True))

    def touches(self, donor: int, recipient: int, corners: list[Point], radius: float) -> bool:
        """Whether the course comes within the radius of a case that is neither of its ends."""
        course, time = np.array(corners), corners[0][1]
        reach = radius + float(np.abs(course[:, 1] - time).max())
        place, offset = self._near(donor, recipient, reach)
        stretch = (self._frame.widening(time), 1.0)
        cases = np.column_stack([place, time + offset]) * stretch
        # For each segment, the distance from each case to the segment's nearest point.
        for start, end in pairwise(course * stretch) if len(cases) else ():
            step = end - start
            share = np.clip((cases - start) @ step / (step @ step or 1.0), 0, 1)
            if (np.hypot(*(cases - start - np.outer(share, step)).T) < radius).any():
                return True
        return False

    def _near(self, donor: int, recipient: int, reach: float) -> tuple[FloatArray, FloatArray]:
        """The cases between the arrow's ends: their `across`, and how much later they are."""
        time = self._along[donor]
        first, stop = np.searchsorted(self._times, (time - reach, time + reach))
        cases = self._cases[first:stop]
        low, high = sorted((self._across[donor], self._across[recipient]))
        cases = cases[(low < self._across[cases]) & (self._across[cases] < high)]
        return self._across[cases], self._along[cases] - time


def _swerve(stops: FloatArray, place: FloatArray, push: FloatArray) -> FloatArray:
    """How far the cases on one side push the arrow at each stop."""
    if not len(place):
        return np.zeros(len(stops))
    # A case's push is whole beside it, and fades along a cosine. The strongest push counts.
    beyond = np.clip((np.abs(stops[:, np.newaxis] - place) - _FLAT) / _RAMP, 0, 1)
    swerve: FloatArray = (push * (1 + np.cos(np.pi * beyond)) / 2).max(axis=1)
    # Between cases that are close, the arrow does not weave back.
    order = np.argsort(place)
    place, push = place[order], push[order]
    for index in np.flatnonzero(np.diff(place) < 2 * (_FLAT + _RAMP) + _SHORTEST_RETURN).tolist():
        between = (place[index] < stops) & (stops < place[index + 1])
        swerve[between] = np.maximum(swerve[between], push[index : index + 2].min())
    return swerve
