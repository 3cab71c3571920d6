"""Lay out a network as a base tree and a route for each reticulation edge."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, Unpack, get_args

from ..layouts.crossings import total_crossings
from ..layouts.reticulations.solve import draw_network
from ..model.calendar import LastDate, TimeUnit
from ..model.edge_lengths import check_edge_lengths
from ..model.errors import InputError, counted, require_choice
from ..model.geometry.trees import NetworkStyle, ReticulateDrawing
from ..model.times import TimeMode, node_times
from ..render.appearance import Appearance
from ..render.scene import Scene
from ..solvers.budget import Budget
from .appearance import lists_options
from .constraints import read_constraints
from .layout import Layout, checked_appearance
from .reading import Outgroup
from .sources import Source, open_source
from .tree_layout import TreeLayout

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes

NetworkTime = Literal[TimeMode, "free"]
BaseTree = Literal["gamma", "tree-based"]

_FREE_STYLE = "style='free' (--style free) finds the fewest crossings of every kind."


class NetworkLayout(TreeLayout):
    """A base tree in its best order, and a route for each reticulation edge."""

    _drawing: ReticulateDrawing

    @cached_property
    def total_crossings(self) -> int:
        """Every crossing in the picture: edges over branches, and edges over edges.

        In the free style this is `crossings`. The other styles count only the first kind.
        """
        return total_crossings(self._drawing)

    def to_dict(self) -> dict[str, Any]:
        """The Layout JSON."""
        from ..formats.layout_json.trees import to_document

        return to_document(self._drawing, self.total_crossings)

    @lists_options("overlay")
    def overlay(self, ax: Axes, **appearance: Unpack[Appearance]) -> list[Artist]:
        """Add the reticulations to a picture of the reordered tree by `Bio.Phylo.draw`.

        Parameters
        ----------
        ax : matplotlib Axes
            The axes on which the tree is drawn.
        **appearance

        Returns
        -------
        list of matplotlib Artist
            What was added.
        """
        from ..render.networks.overlay import overlay_reticulations

        return overlay_reticulations(self._drawing, ax, checked_appearance(appearance))

    def _advice(self) -> tuple[str, ...]:
        if self.style == "free" or not self.total_crossings:
            return ()
        total = counted(self.total_crossings, "crossing")
        return (f"The picture has {total} in all. {_FREE_STYLE}",)

    def _scene(self, appearance: Appearance) -> Scene:
        from ..render.networks.figure import network_scene

        return network_scene(self._drawing, appearance)


def notes_among_many(layout: Layout) -> tuple[str, ...]:
    """The notes of one layout in a batch, where a total for each would drown the rest."""
    if not (advice := layout._advice()):
        return layout.notes
    others = tuple(note for note in layout.notes if note not in advice)
    return (*others, f"This style does not count edges that cross each other. {_FREE_STYLE}")


def layout_network(
    source: Any,
    reticulations: Any = None,
    style: NetworkStyle = "snake",
    time: NetworkTime = "auto",
    time_limit: float | None = 10,
    *,
    first: Any = None,
    last: Any = None,
    keep: Any = (),
    min_gamma: float | None = None,
    min_support: float | None = None,
    base: BaseTree = "gamma",
    metadata: Any = None,
    outgroup: Outgroup | None = None,
    last_date: LastDate | None = None,
    time_unit: TimeUnit | None = None,
    encoding: str | None = None,
) -> NetworkLayout:
    """Find the drawing of a network with the fewest crossings. The source is not changed.

    The free style counts every crossing. The other four follow Klawitter and Stumpf, "Drawing
    tree-based phylogenetic networks with minimum number of crossings" (Graph Drawing 2020), and
    count those of reticulation edges with branches.

    A *clade* below is a node, its name, or a tuple of names that stands for their common ancestor.

    Parameters
    ----------
    source : Network, path, or a tree or graph of another library
        ETE, DendroPy, Biopython, networkx and tskit are known.
    reticulations : list, table or path, optional
        Edges to add: each a (donor, recipient), a (donor, recipient, gamma) or a Reticulation.
    style : {"snake", "ear", "horizontal", "mixed", "free"}
        Where an edge runs along the time axis: between the subtrees of its two ends, outside them,
        nowhere, in the better of the first two places, or anywhere.
    time : {"auto", "lengths", "cladogram", "free"}
        "auto" uses dates or branch lengths if all are there. "lengths" fills gaps in the lengths.
        In a cladogram, the free style also searches the order of events. "free" is a cladogram in
        which leaves may end early, and needs the free style.
    time_limit : float or None
        After this many seconds the search returns its best drawing and a lower bound.
    first : clade, optional
        A leaf or clade to put at the top, or on the left.
    last : clade, optional
        A leaf or clade to put at the bottom, or on the right.
    keep : clade or list of clades
        Clades whose leaves stay in their order.
    min_gamma : float, optional
        Hide the edges with less gamma, before solving.
    min_support : float, optional
        Hide the edges with less support or posterior, before solving.
    base : {"gamma", "tree-based"}
        The base tree takes each hybrid's major edge, or is one without ghost tips.
    metadata : path, DataFrame or a list of them, optional
        Traits to add to the nodes, for labels and colours.
    outgroup : str or list of str, optional
        A tip, or the tips of a clade, to root the network on.
    last_date : str, float or datetime.date, optional
        The date of the latest tip, which sets the calendar.
    time_unit : {"years", "days"}, optional
        The unit of the branch lengths.
    encoding : str, optional
        The encoding of the files that are read, such as "cp1250".

    Returns
    -------
    NetworkLayout
        The drawing, with its `crossings`, its `lower_bound`, and whether it is `optimal`.

    Examples
    --------
    >>> import ete_reticulate as er
    >>> layout = er.layout_network(er.parse("((A,B),(C,D));"), [("A", "D", 0.3)], first="C")
    >>> layout.leaf_order, layout.crossings_before, layout.crossings, layout.optimal
    (['C', 'D', 'A', 'B'], 2, 0, True)
    """
    require_choice("style", style, get_args(NetworkStyle))
    require_choice("time", time, get_args(NetworkTime))
    require_choice("base", base, get_args(BaseTree))
    if time == "free" and style != "free":
        raise InputError(
            f"time='free' (--time free) does not go with the {style} style. "
            "Add style='free' (--style free), or give time='cladogram' (--time cladogram)."
        )
    opened = open_source(
        source,
        reticulations,
        metadata=metadata,
        outgroup=outgroup,
        last_date=last_date,
        time_unit=time_unit,
        encoding=encoding,
    )
    network, hiding = opened.network, None
    if base == "tree-based":
        from ..classes.support import with_support_tree

        network = with_support_tree(network)
    if min_gamma is not None or min_support is not None:
        from ..model.edits.hiding import hide_weak_edges

        hiding = hide_weak_edges(network, min_gamma, min_support)
        network = hiding.visible
    wishes = read_constraints(Source(network, opened.reading), first, last, keep)
    times = node_times(network, "cladogram" if time == "free" else time)
    notes = (*times.notes, *check_edge_lengths(network, times))
    if style == "free":
        from ..layouts.free.solve import draw_free

        drawing, order = draw_free(network, times, time == "free", wishes, Budget(time_limit))
    else:
        drawing, order = draw_network(network, times, style, wishes, Budget(time_limit))
    whole = None
    if hiding is not None:
        notes, whole = notes + hiding.notes, hiding.whole_in_order(order)
    return NetworkLayout(drawing, opened.reading, notes, whole=whole, rerooted=opened.rerooted)
