"""The room that a figure is given: for its drawing, and for its text."""

import math
from dataclasses import dataclass

from .appearance import SMALLEST_TEXT, Appearance, Orientation
from .frame import SMALLEST_HOLE, SWEEP, orientation_of, size_for
from .scene import POINTS_PER_MM

NAME_SIZE = 9.0
"""The usual size of a tip's name. All other text is in proportion to it."""
NAME_SHARE = 0.82
"""The size of a name, against the distance between rows."""

_NAME_SIZE_BY_SIDE: dict[float, float] = {89: 7, 183: 8, 280: NAME_SIZE}  # Millimetres to points.
LONGEST_TEXT = 600.0
# Of the page's side along time: what names may take before they shrink, and before they are cut.
_NAMES_SHRINK_AT, _NAMES_END_AT = 0.36, 0.6
_HOLE_SHARE = 0.14
_SMALLEST_RADIUS, _RADIUS_PER_LENGTH = 110.0, 0.6


@dataclass(frozen=True)
class Room:
    """A figure is drawn for a room. `page.fit_page` varies the room until the page is filled."""

    orientation: Orientation = "right"
    width: float | None = None
    """The points that the drawing itself takes, without names, axis or legend. None for any."""
    height: float | None = None
    font_size: float = NAME_SIZE
    keeps_font_size: bool = False
    """The user chose it, so names are left out before they are made smaller."""
    longest: float = LONGEST_TEXT
    """The most points that a name or a heading may take."""
    is_nameless: bool = False
    """The tips' names have proved to have no room, so the drawing takes their part of the page."""

    @property
    def is_upright(self) -> bool:
        return self.orientation in ("down", "up")

    @property
    def sized(self) -> bool:
        return self.width is not None or self.height is not None

    @property
    def fixes_breadth(self) -> bool:
        """The drawing has to take just the points across time that `body` gives it."""
        side = self.height if self.orientation in ("right", "left") else self.width
        return side is not None or self.orientation == "circular"

    @property
    def fixes_length(self) -> bool:
        if self.orientation == "circular":
            return self.sized
        return (self.height if self.is_upright else self.width) is not None

    @property
    def zoom(self) -> float:
        """The size of text against the usual."""
        return self.font_size / NAME_SIZE

    def body(self, breadth: float, length: float) -> tuple[float, float]:
        """The points across time and along it, for a drawing that would by itself take these."""
        if self.orientation == "circular":
            sides = [side / 2 for side in (self.width, self.height) if side is not None]
            natural = max(breadth / SWEEP, _RADIUS_PER_LENGTH * length, _SMALLEST_RADIUS)
            radius = min(sides, default=natural)
            return radius * SWEEP, max(radius - max(_HOLE_SHARE * radius, SMALLEST_HOLE), 1.0)
        is_level = self.orientation in ("right", "left")
        across, along = (self.height, self.width) if is_level else (self.width, self.height)
        return across or breadth, along or length

    def text(self, usual: float) -> float:
        """The size for text that usually has that many points."""
        return max(usual * self.zoom, SMALLEST_TEXT)

    def name_size(self, row: float, widest: float = 0.0) -> float:
        """The size of names in rows that far apart. The widest name is `widest` sizes long."""
        if self.keeps_font_size:
            return self.font_size
        size = min(self.font_size, NAME_SHARE * row)
        if self.sized and widest:
            size = min(size, self.longest * _NAMES_SHRINK_AT / _NAMES_END_AT / widest)
        return max(size, SMALLEST_TEXT) if self.sized else size


def page_size(appearance: Appearance) -> tuple[float | None, float | None]:
    """The width and the height that were asked for, in points."""
    width, height = appearance.get("width"), appearance.get("height")
    return width and width * POINTS_PER_MM, height and height * POINTS_PER_MM


def room_for(appearance: Appearance) -> Room:
    """The room with the text sizes that suit the page, and no limit to the drawing."""
    orientation, (width, height) = orientation_of(appearance), page_size(appearance)
    shortest = min(width or math.inf, height or math.inf)
    chosen = appearance.get("font_size")
    size = chosen or size_for(min(shortest / POINTS_PER_MM, 1e9), _NAME_SIZE_BY_SIDE)
    along = {"circular": shortest / 2, "down": height, "up": height}.get(orientation, width)
    longest = min(LONGEST_TEXT * max(1.0, size / NAME_SIZE), _NAMES_END_AT * (along or math.inf))
    return Room(orientation, None, None, size, bool(chosen), longest)
