"""What every finished layout can do: go to a file, to matplotlib, or to a host library."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, Unpack

from ..formats.text.output import Destination, output_format, write_files
from ..model.adapter import HostReading
from ..model.errors import require_choice
from ..model.network import Network
from ..render.appearance import Appearance
from ..render.scene import Scene
from .sources import write_order

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes


class Layout(ABC):
    """A finished drawing. The layout functions and `load_layout` make them."""

    _drawing: object

    def __init__(
        self, network: Network, notes: Iterable[str] = (), reading: HostReading | None = None
    ) -> None:
        self._network = network
        self._reading = reading
        self._notes = tuple(dict.fromkeys([*network.notes, *notes]))

    @property
    def network(self) -> Network:
        """The network, with its children in the drawn order and its original lengths."""
        return self._network

    @property
    def notes(self) -> tuple[str, ...]:
        """What was decided for you, such as a cladogram for want of branch lengths."""
        return self._notes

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

    def save(self, path: Destination, **appearance: Unpack[Appearance]) -> None:
        """Write a file, whole or not at all. The suffix picks the format.

        Pictures: svg, pdf, png, html. Layout JSON: json. The reordered network: nwk, nex.
        """
        save_layout(self, [path], appearance)

    def plot(self, ax: Axes | None = None, **appearance: Unpack[Appearance]) -> list[Artist]:
        """Draw on matplotlib axes, or on a new figure. Returns the artists."""
        from ..render.output.mpl import plot_scene

        return plot_scene(self._scene(checked_appearance(appearance)), ax)

    def tree_style(self, base: Any = None, **appearance: Unpack[Appearance]) -> Any:
        """An ETE TreeStyle that draws this layout, on the source tree or on `to_ete()`.

        It starts from the settings of `base`, a TreeStyle of your own, which is not changed.

        >>> import tempfile, ete_reticulate as er
        >>> from ete3 import Tree
        >>> tree = Tree("((A,B),(C,D));")
        >>> style = er.layout_network(tree, [("A", "D", 0.3)]).tree_style()
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     image_map = tree.render(f"{folder}/tree.pdf", tree_style=style)
        """
        from .ete_trees import tree_style

        checked_appearance(appearance)
        return tree_style(self._drawing, self.network, self._reading, self._scene, base, appearance)

    def to_ete(self) -> Any:
        """A new ETE tree: the base tree in the drawn order, with traits as features.

        As with the next two methods, the tree remembers its reticulations if it is laid out again.

        >>> import ete_reticulate as er
        >>> layout = er.layout_network(er.parse("(((A,#H1),B),(C,(D)#H1));"))
        >>> layout.to_ete().get_leaf_names() == layout.leaf_order
        True
        """
        from .ete_trees import new_tree

        return new_tree(self.network)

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

    def positions(self, *, orientation: str = "right") -> dict[Any, tuple[float, float]]:
        """Each node's (x, y), as networkx draws from. Time runs "right" or "down".

        The keys are the nodes of `to_networkx()`, and so those of a source that is a graph.

        >>> import ete_reticulate as er
        >>> er.layout_network(er.parse("(A:2,B:1)root;")).positions()
        {'root': (0.0, -0.5), 'A': (2.0, 0.0), 'B': (1.0, -1.0)}
        """
        from .hosts import positions

        return positions(self._drawing, self.network, self._reading, orientation)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {' '.join([self._summary(), *self._notes])}>"

    def _repr_svg_(self) -> str:
        from ..render.output.svg import to_svg

        return to_svg(self._scene({}))

    @abstractmethod
    def _scene(self, appearance: Appearance) -> Scene: ...

    def _summary(self) -> str:
        """The result in a sentence or two, as the command line prints it."""
        return f"{self._network.summary()}."


def checked_appearance(appearance: Appearance) -> Appearance:
    for option in appearance:
        require_choice("option", option, Appearance.__annotations__)
    return appearance


def summary(layout: Layout) -> str:
    return layout._summary()


def save_layout(layout: Layout, paths: Sequence[Destination], appearance: Appearance) -> None:
    """Write several files, or none of them."""
    write_files(paths, encoded(layout, [output_format(path) for path in paths], appearance))


def encoded(layout: Layout, formats: Sequence[str], appearance: Appearance) -> list[bytes]:
    checked_appearance(appearance)
    contents, scene = [], None
    for format in formats:
        if format in ("json", "nwk", "nex"):
            contents.append(utf8(_as_data(layout, format)))
        else:
            scene = scene or layout._scene(appearance)
            contents.append(_as_picture(scene, format))
    return contents


def utf8(text: str) -> bytes:
    return text.encode("utf-8", "replace")


def _as_data(layout: Layout, format: str) -> str:
    if format == "json":
        from ..formats.layout_json.document import document_text

        return document_text(layout.to_dict())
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
