"""Layouts that choose a child order: they count crossings, and bound them from below."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ..formats.calendars.notes import without_calendar_notes
from ..model.adapter import HostReading
from ..model.errors import InputError, counted
from ..model.geometry.trees import TreeDrawing
from ..model.network import Network
from .layout import Layout


class TreeLayout(Layout):
    """What network and column layouts share: crossings, and a lower bound on them."""

    _drawing: TreeDrawing

    def __init__(
        self,
        drawing: TreeDrawing,
        reading: HostReading | None = None,
        notes: Iterable[str] = (),
        *,
        whole: Network | None = None,
        rerooted: bool = False,
    ) -> None:
        """`whole` has what the drawing hides. `rerooted` says that a host has another root."""
        super().__init__(drawing.network if whole is None else whole, notes, reading)
        self._drawing, self._rerooted = drawing, rerooted
        if drawing.scale in ("lengths", "cladogram") and np.isfinite(drawing.network.date).all():
            self._notes = without_calendar_notes(self._notes)  # The user has set the dates aside.

    @property
    def style(self) -> str:
        """The style of a network layout, or the variant of a column layout."""
        return self._drawing.style

    @property
    def crossings(self) -> int:
        """The crossings that this style counts."""
        return self._drawing.score.crossings

    @property
    def crossings_before(self) -> int:
        """The crossings of the input's own order, drawn in the same style."""
        return self._drawing.score.crossings_before

    @property
    def lower_bound(self) -> int:
        """No drawing in this style has fewer crossings."""
        return self._drawing.score.lower_bound

    @property
    def optimal(self) -> bool:
        """Whether the crossings are proven to be the fewest: they equal the lower bound."""
        return self._drawing.score.optimal

    def apply(self) -> Any:
        """Reorder the source tree in place. Only the order of children changes.

        Returns
        -------
        tree or Network
            The source tree. A Network cannot change, so for one the result is a reordered copy.
        """
        if self._rerooted:
            raise InputError(
                "outgroup= would move the root, and only the order of children can be written "
                "back. Root your tree first, or take a new one from a layout, as with to_ete()."
            )
        return super().apply()

    def _summary(self) -> str:
        proof = (
            "proven optimal"
            if self.optimal
            else f"not proven: the minimum is at least {self.lower_bound:,}"
        )
        result = f"{counted(self.crossings, 'crossing')} ({self.crossings_before:,} before)"
        return f"{self.style.capitalize()} layout of {self._subject()}: {result}, {proof}."

    def _subject(self) -> str:
        return self._drawing.network.summary()
