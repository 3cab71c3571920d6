"""Lanes among the branches that Bio.Phylo has drawn.

Bio.Phylo centres each stem on its children, so a lane of the layout may fall on one of them.
"""

from collections.abc import Sequence

import numpy as np

from ..placement import Box
from ..scene import Point
from .phylo_axes import Clades

# All in rows.
_OFFSETS = np.arange(-32, 33) / 8
_TOUCHING, _ROOMY, _MARGIN = 0.1, 0.45, 0.75
# Against one crossing: lying on a line, coming right up to one, and a row's move.
_HIDDEN_COST, _CROWDED_COST, _MOVE_COST = 100.0, 0.9, 0.1


class Lanes:
    """The lines so far. A level one has a height and two x; an upright one the reverse."""

    def __init__(self, clades: Clades, names: Sequence[Box]) -> None:
        parent = np.maximum(clades.tree.parent, 0)
        # A name counts as three lines, so that lanes rather cross a branch.
        through_names = [
            (top + share * (bottom - top), left, right)
            for left, top, right, bottom in names
            for share in (0.25, 0.5, 0.75)
        ]
        self._level = np.vstack(
            [np.column_stack([clades.y, clades.start, clades.x]), *through_names]
        )
        self._upright = np.column_stack([clades.start, clades.y, clades.y[parent]])
        self._limits = clades.y.min() - _MARGIN, clades.y.max() + _MARGIN

    def choose(self, start: Point, wish: float, end: Point, *, stay_if_clear: bool) -> float:
        """The height near `wish` with the fewest crossings that lies on no line. It is taken."""
        (x0, y0), (x1, y1) = start, end
        # The heights to try, as a column, with the nearest to the wish first.
        heights = np.clip(wish + _OFFSETS[np.argsort(np.abs(_OFFSETS))], *self._limits)[:, None]
        # Each pays for being near a level line that it runs beside, and for its move.
        y, left, right = self._level.T
        beside = (np.maximum(left, right) >= min(x0, x1)) & (np.minimum(left, right) <= max(x0, x1))
        distance = np.abs(heights - y[beside]).min(axis=1, initial=_ROOMY)
        cost = _HIDDEN_COST * (distance < _TOUCHING) + _CROWDED_COST * (1 - distance / _ROOMY)
        cost += _MOVE_COST * np.abs(heights[:, 0] - wish)
        # Each pays 1 for a level line between it and an end of the edge...
        for x, own in (start, end):
            passed = y[(left - x) * (right - x) < 0]
            cost += ((passed - own) * (passed - heights) < 0).sum(axis=1)
        # ...and 1 for an upright line that the lane itself crosses.
        _, one, other = self._upright[(self._upright[:, 0] - x0) * (self._upright[:, 0] - x1) < 0].T
        cost += ((one - heights) * (other - heights) <= 0).sum(axis=1)
        stays = stay_if_clear and distance[0] >= _TOUCHING
        height = wish if stays else float(heights[cost.argmin(), 0])
        self._level = np.vstack([self._level, (height, x0, x1)])
        self._upright = np.vstack([self._upright, (x0, y0, height), (x1, y1, height)])
        return height
