"""Space-filling pictures of networks."""

from typing import Any, Literal

from ..layouts.dagmap.layout import draw_dagmap
from ..model.geometry.dagmap import Dagmap, DagmapStyle
from ..render.appearance import Appearance
from ..render.scene import Scene
from ..render.traits import find_key
from .sources import open_source
from .timeless_layout import TimelessLayout


class DagmapLayout(TimelessLayout):
    """A network as nested regions, from `layout_dagmap`."""

    _drawing: Dagmap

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
    style: Literal["auto", DagmapStyle] = "auto",
    area: str | None = None,
    metadata: Any = None,
    aspect: float = 4 / 3,
    encoding: str | None = None,
) -> DagmapLayout:
    """Fill a rectangle with the leaves, so that each node lies within the union of its parents.

    The method is that of Tollis and Kakoulis, "Algorithms for Visualizing Phylogenetic Networks",
    Algorithms 2 and 3.

    Parameters
    ----------
    source : Network, path, or a tree or graph of another library
        It is not changed.
    reticulations : list, table or path, optional
        Edges to add, as for `layout_network`.
    style : {"auto", "squarified", "slice-and-dice", "icicle"}, default "auto"
        "squarified" and "slice-and-dice" draw any planar galled network, and a galled tree with
        rectangles only. "icicle" draws any tip-planar network. "auto" is squarified where that
        works, and else an icicle.
    area : str, optional
        A trait that sets the leaves' areas. By default they are equal.
    metadata : table or path, or a list of them, optional
        Traits to add, by node name.
    aspect : float, default 4/3
        The rectangle's width over its height. It does not apply to an icicle.
    encoding : str, optional
        The encoding of the files that are read, such as "cp1250".

    Returns
    -------
    DagmapLayout
        A region for each node.

    Examples
    --------
    >>> import ete_reticulate as er
    >>> layout = er.layout_dagmap(er.parse("((A,(B)#H1),(#H1,C));"), aspect=3)
    >>> [node["polygon"] for node in layout.to_dict()["nodes"] if node["name"] == "A"]
    [[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]]
    """
    opened = open_source(
        source, reticulations, encoding=encoding, metadata=metadata, cases=metadata is not None
    )
    network = opened.network
    trait = None if area is None else find_key(area, network.annotations, "area", network)
    drawing, notes = draw_dagmap(network, style=style, area=trait, aspect=aspect)
    return DagmapLayout(drawing, opened.reading, notes)
