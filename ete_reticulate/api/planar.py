"""Drawings with no crossing."""

from typing import Any

import numpy as np

from ..model.geometry.planar import PlanarDrawing, PlanarKind
from ..render.appearance import Appearance
from ..render.scene import Scene
from .sources import open_source
from .timeless_layout import TimelessLayout

_KINDS = {
    "outer": "outer planar: every node is on the outside",
    "tip": "tip planar: the root and all leaves are on the outside",
    "upward": "upward planar: every edge flows away from the root, but some leaves are enclosed",
    "planar": "planar, but some edges have to turn back toward the root",
}


class PlanarLayout(TimelessLayout):
    """A drawing in which no two edges cross, from `layout_planar`.

    So `crossings`, `total_crossings` and `lower_bound` are 0, and `optimal` is True.
    """

    style = "planar"
    crossings = 0
    total_crossings = 0
    lower_bound = 0
    optimal = True

    _drawing: PlanarDrawing

    @property
    def kind(self) -> PlanarKind:
        """The strongest kind that the network allows: "outer", "tip", "upward" or "planar"."""
        return self._drawing.kind

    def to_dict(self) -> dict[str, Any]:
        from ..formats.layout_json.planar import to_document

        return to_document(self._drawing)

    def _scene(self, appearance: Appearance) -> Scene:
        from ..render.networks.planar import planar_scene

        return planar_scene(self._drawing, appearance)

    def _summary(self) -> str:
        return f"{self.network.summary()}. No crossings. The drawing is {_KINDS[self.kind]}."


def layout_planar(
    source: object, reticulations: Any = None, *, encoding: str | None = None
) -> PlanarLayout:
    """Draw a planar network with no crossing, in the strongest kind of drawing that it allows.

    The kinds are those of Moulton and Wu, "Planar Phylogenetic Networks". Outer, tip and upward
    drawings flow away from the root, and the first two line up the leaves. The drawing is a
    cladogram. A network that is not planar raises an InputError that names the hybrids to blame.

    Parameters
    ----------
    source : Network, path, or a tree or graph of another library
        It is not changed.
    reticulations : list, table or path, optional
        Edges to add, as for `layout_network`.
    encoding : str, optional
        The encoding of the files that are read, such as "cp1250".

    Returns
    -------
    PlanarLayout
        Its `kind` says which kind of drawing it is.

    Examples
    --------
    >>> import ete_reticulate as er
    >>> layout = er.layout_planar(er.parse("(((A,#H1),B),(C,(D)#H1));"))
    >>> layout.kind, layout.leaf_order
    ('outer', ['B', 'A', 'D', 'C'])
    """
    from ..layouts.planar.layout import draw_planar

    opened = open_source(source, reticulations, encoding=encoding)
    network = opened.network
    timed = not (np.isnan(network.length).all() and np.isnan(network.date).all())
    notes = ["A planar drawing is a cladogram: branch lengths and dates are not shown."] * timed
    return PlanarLayout(draw_planar(network), opened.reading, notes)
