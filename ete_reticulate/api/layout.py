"""What every finished layout can do: go to a file, to matplotlib, or to a host library."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, Unpack

from ..formats.text.output import Destination, output_format, write_files
from ..model.adapter import HostReading
from ..model.errors import warn
from ..model.network import Network
from ..render.appearance import Appearance, FigureKind, spellings
from ..render.names import check_new_names
from ..render.scene import Scene
from .appearance import checked, lists_options
from .sources import Source, write_order

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes

# By the name of the drawing's class, so that one kind of figure does not load the others.
_KINDS: dict[str, FigureKind] = {
    "ColumnDrawing": "columns",
    "PlanarDrawing": "planar",
    "Dagmap": "dagmap",
}


class Layout(ABC):
    """A finished drawing. The layout functions and `load_layout` make them."""

    _drawing: Any

    def __init__(
        self, network: Network, notes: Iterable[str] = (), reading: HostReading | None = None
    ) -> None:
        self._network = network
        self._reading = reading
        self._notes = tuple(dict.fromkeys([*network.notes, *notes]))
        self._figure_notes: tuple[str, ...] = ()

    @property
    def network(self) -> Network:
        """The network, with its children in the drawn order and its original lengths."""
        return self._network

    @property
    def notes(self) -> tuple[str, ...]:
        """What was decided for you, such as a cladogram for want of branch lengths.

        After `save` or `plot`, the notes also count what had no room in that figure. For a network
        whose style does not count every crossing, they give the picture's total.
        """
        return self._notes + self._figure_notes + self._advice()

    @property
    def leaf_order(self) -> list[str]:
        """The leaves' names, from left to right or from top to bottom."""
        return self._network.leaf_names

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """The Layout JSON."""

    def apply(self) -> Any:
        """Reorder the source tree in place, and return it. Only the order of children changes.

        A Network cannot change, so for one the result is a reordered copy.
        """
        if self._reading is None:
            return self.network
        write_order(self._reading, self.network)
        return self._reading.host

    @lists_options()
    def save(self, path: Destination, **appearance: Unpack[Appearance]) -> None:
        """Write a file, whole or not at all. Afterwards, `notes` counts what had no room.

        Parameters
        ----------
        path : str or path
            The suffix picks the format. Pictures: svg, pdf, png, html. Layout JSON: json. The
            reordered network: nwk, nex. A table of the edges or transmissions: csv, tsv.
        **appearance
        """
        save_layout(self, [path], appearance, "save")

    @lists_options()
    def plot(self, ax: Axes | None = None, **appearance: Unpack[Appearance]) -> list[Artist]:
        """Draw with matplotlib.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            The axes to fill. By default a new figure is made, of the picture's size.
        **appearance

        Returns
        -------
        list of matplotlib Artist
            What was drawn, from back to front.
        """
        from ..render.output.mpl import plot_scene

        return plot_scene(self._figure(self._checked(appearance, "plot")), ax)

    @lists_options(without=("width", "height", "dpi"))
    def tree_style(
        self,
        base: Any = None,
        *,
        version: Literal[3, 4] | None = None,
        **appearance: Unpack[Appearance],
    ) -> Any:
        """An ETE TreeStyle that draws this layout, on the source tree or on `to_ete()`.

        It takes no `width`, `height` or `dpi`, as ETE sets the picture's size:
        `tree.render(..., w=89, units="mm", dpi=300)`.

        Parameters
        ----------
        base : TreeStyle, optional
            A style of your own, whose settings are the start. It is not changed.
        version : {3, 4}, optional
            The ETE to draw with. By default that of `base`, else of the source tree, else 3.
        **appearance

        Returns
        -------
        TreeStyle
            For the tree's `render` or `show`.

        Examples
        --------
        >>> import tempfile, ete_reticulate as er
        >>> from ete3 import Tree
        >>> tree = Tree("((A,B),(C,D));")
        >>> style = er.layout_network(tree, [("A", "D", 0.3)]).tree_style()
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     image_map = tree.render(f"{folder}/tree.pdf", tree_style=style)
        """
        from .ete_trees import tree_style

        appearance = self._checked(appearance, "tree_style")
        laid_out = self._drawing, self.network, self._reading
        return tree_style(*laid_out, self._scene, base, appearance, version)

    def explorer_layout(
        self,
        *,
        name: str = "Reticulations",
        edge_label: str | None = "gamma",
        edge_color: str | None = None,
        edge_width: str | None = None,
        colors: Mapping[Any, str] | None = None,
        legend: bool = True,
    ) -> Any:
        """A layout for ETE 4's browser explorer, which draws a network's reticulation edges.

        The explorer places the nodes itself, so reorder the tree first.

        Parameters
        ----------
        name : str
            What the explorer's menu calls it.
        edge_label : str or None
            What to write on the edges: gamma, an annotation, or nothing.
        edge_color : str, optional
            Colour the edges by gamma or an annotation.
        edge_width : str, optional
            Widen the edges by gamma or an annotation.
        colors : dict, optional
            The colour of each value of `edge_color`.
        legend : bool
            Show what the colours mean.

        Returns
        -------
        ete4.smartview.Layout
            For `tree.explore(layouts=[...])`, on the source tree or on `to_ete(version=4)`.
        """
        from .ete_trees import explorer_layout

        looks = Appearance(edge_label=edge_label, edge_color=edge_color, edge_width=edge_width)
        looks = self._checked({**looks, "colors": colors, "legend": legend}, "explorer_layout")
        return explorer_layout(self._drawing, self.network, self._reading, name, looks)

    def to_ete(self, *, version: Literal[3, 4] | None = None) -> Any:
        """A new ETE tree: the base tree in the drawn order, with traits as features.

        As with the next two methods, the tree remembers its reticulations if it is laid out again.

        Parameters
        ----------
        version : {3, 4}, optional
            The ETE to make it with. By default that of the source tree, else 3.

        Examples
        --------
        >>> import ete_reticulate as er
        >>> layout = er.layout_network(er.parse("(((A,#H1),B),(C,(D)#H1));"))
        >>> layout.to_ete().get_leaf_names() == layout.leaf_order
        True
        """
        from .ete_trees import new_tree

        return new_tree(self.network, self._reading, version)

    def to_dendropy(self) -> Any:
        """A new DendroPy tree: the base tree in the drawn order, with traits as annotations."""
        from .hosts import new_host

        return new_host("dendropy", self.network)

    def to_biopython(self) -> Any:
        """A new Bio.Phylo tree: the base tree in the drawn order, with traits as attributes."""
        from .hosts import new_host

        return new_host("Bio", self.network)

    def to_networkx(self) -> Any:
        """A new directed graph with every edge. Its nodes are the keys of `positions()`."""
        from .hosts import new_graph

        return new_graph(self.network, self._reading)

    def positions(
        self, *, orientation: Literal["right", "down"] = "right"
    ) -> dict[Any, tuple[float, float]]:
        """Each node's (x, y), as networkx draws from.

        Parameters
        ----------
        orientation : {"right", "down"}
            The way that time runs.

        Returns
        -------
        dict
            The keys are the nodes of `to_networkx()`, and so those of a source that is a graph.

        Examples
        --------
        >>> import ete_reticulate as er
        >>> er.layout_network(er.parse("(A:2,B:1)root;")).positions()
        {'root': (0.0, -0.5), 'A': (2.0, 0.0), 'B': (1.0, -1.0)}
        """
        from .hosts import positions

        return positions(self._drawing, self.network, self._reading, orientation)

    def __repr__(self) -> str:
        sentences = [self._summary(), *self._notes, *self._advice()]
        return f"<{type(self).__name__}: {' '.join(sentences)}>"

    def _advice(self) -> tuple[str, ...]:
        """Notes on how another layout could do better."""
        return ()

    def _repr_svg_(self) -> str:
        from ..render.output.svg import to_svg

        return to_svg(self._scene({}))

    @abstractmethod
    def _scene(self, appearance: Appearance) -> Scene: ...

    def _table(self) -> tuple[Sequence[str], Iterable[Sequence[object]]]:
        """The titles and the rows that a .csv or .tsv output holds."""
        from ..formats.records.reticulation_rows import reticulation_table

        return reticulation_table(self.network)

    def _summary(self) -> str:
        """The result in a sentence or two, as the command line prints it."""
        return f"{self._network.summary()}."

    def _figure(self, appearance: Appearance) -> Scene:
        scene = self._scene(appearance)
        self._figure_notes = scene.notes
        return scene

    def _checked(self, appearance: Appearance, call: str) -> Appearance:
        """The options as renderers take them. A clade becomes its node in the drawn network."""
        kind = _KINDS.get(type(self._drawing).__name__, "network")
        appearance = checked(appearance, kind, call)
        if isinstance(new_names := appearance.get("tip_label"), Mapping):
            check_new_names(self._network, new_names)
        wants_axis = appearance.get("axis") == "age" or appearance.get("axis_label")
        if wants_axis and self._drawing.scale == "cladogram":
            warn("This layout is a cladogram, so it has no time axis to label.")
        if clades := appearance.get("highlight"):
            network = self._drawing.network
            names = Source(network, self._reading).names()
            place = network.located(spellings("highlight"))
            appearance["highlight"] = {k: names.node(clade, place) for k, clade in clades.items()}
        return appearance


def checked_appearance(appearance: Appearance) -> Appearance:
    """The options of `overlay`."""
    return checked(appearance, "overlay", "overlay")


def summary(layout: Layout) -> str:
    return layout._summary()


def save_layout(
    layout: Layout, paths: Sequence[Destination], appearance: Appearance, call: str = ""
) -> None:
    """Write several files, or none of them."""
    write_files(paths, encoded(layout, [output_format(path) for path in paths], appearance, call))


def encoded(
    layout: Layout, formats: Sequence[str], appearance: Appearance, call: str = ""
) -> list[bytes]:
    appearance = layout._checked(appearance, call)
    contents, scene = [], None
    for format in formats:
        if format in ("svg", "html", "pdf", "png"):
            scene = scene or layout._figure(appearance)
            contents.append(_as_picture(scene, format))
        else:
            contents.append(utf8(_as_data(layout, format)))
    return contents


def utf8(text: str) -> bytes:
    return text.encode("utf-8", "replace")


def _as_data(layout: Layout, format: str) -> str:
    if format == "json":
        from ..formats.layout_json.document import document_text

        return document_text(layout.to_dict())
    if format in ("csv", "tsv"):
        from ..formats.text.table_text import table_text

        return table_text(*layout._table(), format)
    from ..formats.newick.writers import write_newick, write_nexus

    return (write_newick if format == "nwk" else write_nexus)(layout.network)


def _as_picture(scene: Scene, format: str) -> bytes:
    if format == "svg":
        from ..render.output.svg import to_svg

        return utf8(to_svg(scene))
    if format == "html":
        from ..render.output.html import to_html

        return utf8(to_html(scene))
    from ..render.output.mpl import to_bytes

    return to_bytes(scene, format)
