"""Space-filling pictures of networks."""

from collections.abc import Iterable
from typing import Any

from ..layouts.dagmap.layout import draw_dagmap
from ..model.adapter import HostReading
from ..model.geometry.dagmap import Dagmap
from ..render.appearance import Appearance
from ..render.scene import Scene
from ..render.traits import find_key
from .layout import Layout
from .sources import open_source


class DagmapLayout(Layout):
    """A network as nested regions."""

    _drawing: Dagmap

    def __init__(
        self, drawing: Dagmap, reading: HostReading | None = None, notes: Iterable[str] = ()
    ) -> None:
        super().__init__(drawing.network, notes, reading)
        self._drawing = drawing

    @property
    def style(self) -> str:
        """The style that was drawn: squarified, slice-and-dice or icicle."""
        return self._drawing.style

    def to_dict(self) -> dict[str, Any]:
        from ..formats.layout_json.dagmap import to_document

        return to_document(self._drawing)

    def _scene(self, appearance: Appearance) -> Scene:
        from ..render.dagmap import dagmap_scene

        return dagmap_scene(self._drawing, appearance)

    def _summary(self) -> str:
        return f"{self.network.summary()}, as a DAGmap in the {self.style} style."


def layout_dagmap(
    source: object,
    reticulations: Any = None,
    *,
    style: str = "auto",
    area: str | None = None,
    metadata: Any = None,
    aspect: float = 4 / 3,
) -> DagmapLayout:
    """Fill a rectangle with the leaves, so that each node lies within the union of its parents.

    The styles "squarified" and "slice-and-dice" draw any planar galled network, and a galled tree
    with rectangles only. "icicle" draws any tip-planar network. "auto" is squarified where that
    works, and else an icicle. `area` names a trait that sets the leaves' areas, `metadata` is a
    table of traits, and `aspect` is the rectangle's width over its height.

    Tollis and Kakoulis, "Algorithms for Visualizing Phylogenetic Networks", Algorithms 2 and 3.

    >>> import ete_reticulate as er
    >>> layout = er.layout_dagmap(er.parse("((A,(B)#H1),(#H1,C));"), aspect=3)
    >>> [node["polygon"] for node in layout.to_dict()["nodes"] if node["name"] == "A"]
    [[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]]
    """
    opened = open_source(source, reticulations)
    network = opened.network
    if metadata is not None:
        from ..formats.records.metadata import with_metadata

        network = with_metadata(network, metadata)
    trait = None if area is None else find_key(area, network.annotations, "area", network)
    drawing, notes = draw_dagmap(network, style=style, area=trait, aspect=aspect)
    return DagmapLayout(drawing, opened.reading, notes)
