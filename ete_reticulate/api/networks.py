"""Lay out a network as a base tree with ears, snakes or horizontal edges."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Unpack

from ..layouts.reticulations.routes import STYLES
from ..layouts.reticulations.solve import draw_network
from ..model.errors import require_choice
from ..model.geometry.trees import ReticulateDrawing
from ..model.times import node_times
from ..render.appearance import Appearance
from ..render.scene import Scene
from ..solvers.budget import Budget
from .constraints import read_constraints
from .layout import checked_appearance
from .sources import Source, open_source
from .tree_layout import TreeLayout

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes

BASES = ("gamma", "tree-based")


class NetworkLayout(TreeLayout):
    """A base tree in its best order, and a route for each reticulation edge."""

    _drawing: ReticulateDrawing

    def to_dict(self) -> dict[str, Any]:
        from ..formats.layout_json.trees import to_document

        return to_document(self._drawing)

    def overlay(self, ax: Axes, **appearance: Unpack[Appearance]) -> list[Artist]:
        """Add the reticulations to axes on which `Bio.Phylo.draw` has drawn the reordered tree."""
        from ..render.networks.overlay import overlay_reticulations

        return overlay_reticulations(self._drawing, ax, checked_appearance(appearance))

    def _scene(self, appearance: Appearance) -> Scene:
        from ..render.networks.figure import network_scene

        return network_scene(self._drawing, appearance)


def layout_network(
    source: Any,
    reticulations: Any = None,
    style: str = "snake",
    time: str = "auto",
    time_limit: float | None = 10,
    *,
    first: Any = None,
    last: Any = None,
    keep: Any = (),
    min_gamma: float | None = None,
    min_support: float | None = None,
    base: str = "gamma",
) -> NetworkLayout:
    """Find the child order with the fewest crossings of reticulation edges and branches.

    `source` is a Network, a path, or a tree or graph of ETE, DendroPy, Biopython or networkx. It
    is not changed. `reticulations` adds edges: a list of (donor, recipient), (donor, recipient,
    gamma) or Reticulation, or a table. `style` is "snake", "ear", "horizontal" or "mixed". `time`
    is "auto", "lengths" or "cladogram". After `time_limit` seconds the result is the best order
    found, with a lower bound.

    `first` and `last` put a leaf or a clade at one edge of the drawing. `keep` is a list of clades
    whose leaves stay in their order. A clade is a node, its name, or a tuple of names that stands
    for their common ancestor. Edges below `min_gamma` or `min_support` are hidden before solving.
    `base="tree-based"` picks a base tree without ghost tips.

    The styles follow Klawitter and Stumpf, "Drawing tree-based phylogenetic networks with minimum
    number of crossings" (Graph Drawing 2020).

    >>> import ete_reticulate as er
    >>> layout = er.layout_network(er.parse("((A,B),(C,D));"), [("A", "D", 0.3)], first="C")
    >>> layout.leaf_order, layout.crossings_before, layout.crossings, layout.optimal
    (['C', 'D', 'A', 'B'], 2, 0, True)
    """
    require_choice("style", style, STYLES)
    require_choice("base", base, BASES)
    opened = open_source(source, reticulations)
    network, hiding = opened.network, None
    if base == "tree-based":
        from ..classes.support import with_support_tree

        network = with_support_tree(network)
    if min_gamma is not None or min_support is not None:
        from ..model.edits.hiding import hide_weak_edges

        hiding = hide_weak_edges(network, min_gamma, min_support)
        network = hiding.visible
    wishes = read_constraints(Source(network, opened.reading), first, last, keep)
    times = node_times(network, time)
    drawing, order = draw_network(network, times, style, wishes, Budget(time_limit))
    if hiding is None:
        return NetworkLayout(drawing, opened.reading, times.notes)
    notes = times.notes + hiding.notes
    return NetworkLayout(drawing, opened.reading, notes, whole=hiding.whole_in_order(order))
