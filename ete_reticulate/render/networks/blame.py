"""Highlights for the part of a network that shows why it is, or is not, in a class."""

from collections.abc import Sequence

from ...model.blame import BLAMED_EDGE, BLAMED_NODE
from ...model.network import Annotations
from ..legend import Key
from ..scene import Dots, Lines, Point, Shape

BLAME_KEY = Key("Evidence", "#f8d57e", "line", 5.0)
_RING_RADIUS, _RING_LINE = 4.5, ("#9a6700", 0.8)


def blame_shapes(
    paths: Sequence[Sequence[Point]], places: Sequence[Point], annotations: Sequence[Annotations]
) -> list[Shape]:
    """Halos and rings, to draw behind the rest. Empty if nothing is marked.

    Paths and annotations list the branch into each node, and then each reticulation edge. Places
    list the nodes.
    """
    halos = [path for path, notes in zip(paths, annotations, strict=True) if notes.get(BLAMED_EDGE)]
    rings = [at for at, notes in zip(places, annotations, strict=False) if notes.get(BLAMED_NODE)]
    if not halos and not rings:
        return []
    color = BLAME_KEY.color
    return [Lines(halos, color, BLAME_KEY.width), Dots(rings, _RING_RADIUS, color, *_RING_LINE)]
