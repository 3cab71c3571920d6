"""A picture as plain shapes, which every back end draws alike. Units are points; y runs down."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

from ..model.frozen import EMPTY
from .appearance import Orientation as Orientation

Point = tuple[float, float]
Anchor = Literal["start", "middle", "end"]

INK = "#222222"
POINTS_PER_MM = 72 / 25.4
DETAIL_SHARE = 1 / 3
"""The size of a label that had no room, and that only the viewer shows, against the others."""


@dataclass(frozen=True)
class Lines:
    """Polylines that share one look."""

    paths: Sequence[Sequence[Point]]
    color: str = INK
    width: float = 1.0
    dashes: tuple[float, ...] = ()
    subjects: Sequence[int] = ()
    """Empty, or for each path an index into `Scene.subjects`."""
    arrow: float = 0.0
    """The length of an arrowhead whose point is the end of each path."""


@dataclass(frozen=True)
class Areas:
    """Polygons that share one look."""

    polygons: Sequence[Sequence[Point]]
    fill: str | None = None
    outline: str | None = None
    width: float = 0.5
    opacity: float = 1.0
    subjects: Sequence[int] = ()


@dataclass(frozen=True)
class Dots:
    """Circles that share one look."""

    centers: Sequence[Point]
    radius: float = 2.0
    fill: str | None = INK
    outline: str | None = None
    width: float = 0.5
    subjects: Sequence[int] = ()
    form: tuple[Point, ...] = ()
    """A polygon around (0, 0), in radii, to draw in place of the circle."""


@dataclass(frozen=True)
class Text:
    """One line of literal text, centred across its height on `at`."""

    text: str
    at: Point
    size: float = 9.0
    color: str = INK
    anchor: Anchor = "start"
    angle: float = 0.0
    """Degrees clockwise."""
    bold: bool = False
    subject: int | None = None
    detail: bool = False
    """Too small for a fixed picture: only the viewer shows it, once it is zoomed in."""
    italic: bool = False
    noun: str = ""
    """What to call it in the count of what had no room, such as "name". Empty for no count."""


Shape = Lines | Areas | Dots | Text


def visible_names(shapes: Iterable[Shape]) -> list[Text]:
    return [s for s in shapes if isinstance(s, Text) and s.noun == "name" and not s.detail]


class Subject(NamedTuple):
    """Something that the viewer can find by name, describe and light up."""

    name: str
    facts: Mapping[str, str] = EMPTY
    ends: Sequence[Point] = ()
    """Where to mark it: a node's place, or both ends of an edge."""


class LateSubjects(Sequence[Subject]):
    """Subjects that are made once someone looks at them, as only the viewer does."""

    def __init__(self, make: Callable[[], list[Subject]]) -> None:
        self._make = make

    @cached_property
    def _subjects(self) -> list[Subject]:
        return self._make()

    def __len__(self) -> int:
        return len(self._subjects)

    def __getitem__(self, index: Any) -> Any:
        return self._subjects[index]


@dataclass(frozen=True)
class Scene:
    width: float
    height: float
    shapes: Sequence[Shape]
    """From back to front."""
    subjects: Sequence[Subject] = ()
    title: str = ""
    corner: Point = (0.0, 0.0)
    """The top left of the picture."""
    orientation: Orientation | None = None
    """The way that time runs, if it does. The viewer zooms less that way."""
    font: str = ""
    """The family. Empty for the usual one."""
    dpi: float | None = None
    sized: bool = False
    """The user chose the size, so no back end may scale the picture or its text."""
    notes: tuple[str, ...] = ()
    """What had no room."""
    tree: Any = None
    """For the viewer: the whole tree, where the shapes have wedges in place of small clades."""
