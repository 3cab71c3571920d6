"""Layouts that have no time axis."""

from collections.abc import Iterable

from ..formats.calendars.notes import without_calendar_notes
from ..model.adapter import HostReading
from ..model.geometry.dagmap import Dagmap
from ..model.geometry.planar import PlanarDrawing
from .layout import Layout


class TimelessLayout(Layout):
    """What planar layouts and DAGmaps share. They show no dates, and so say nothing of them."""

    def __init__(
        self,
        drawing: PlanarDrawing | Dagmap,
        reading: HostReading | None = None,
        notes: Iterable[str] = (),
    ) -> None:
        super().__init__(drawing.network, notes, reading)
        self._drawing, self._notes = drawing, without_calendar_notes(self._notes)
