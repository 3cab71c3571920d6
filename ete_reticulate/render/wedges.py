"""A tree's branches and dots as shapes. In a very large tree, dense clades fold into wedges.

A wedge hides nothing but branching: its clade has no node that must be kept, such as the end of a
transmission, and is all of one colour.

    +--+-- a        +--<| a to c     Say that rows are 0.2 points apart, and that e must be kept.
    |  +-+ b        |                The clade of a, b and c spans 2 rows and 0.4 points, so its
    |    + c   ->   |                rows can be told apart from 5 times the size on: it `opens_at`
    +--+-- d        +--+-- d         5, and a fixed picture folds it. The clades that hold e never
       +-- e           +-- e         fold.

Nodes are in preorder, so the clade of node v is the range from v up to `stop[v]`.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..model.arrays import BoolArray, FloatArray, IntArray, floats
from ..model.errors import counted
from ..model.geometry.trees import TreeDrawing
from .appearance import Appearance
from .clades import clade_maxima, descends_from, farthest_nodes
from .frame import ROOT_STUB, Frame
from .groups import where
from .legend import Key
from .palette import paler
from .scene import Areas, Dots, Lines, Point, Shape, Subject, Text
from .wedge_grid import distinct_points, merged_runs, snapped

MOST_UNFOLDED_TIPS = 5_000

_GREY, _OUTLINE = "#666666", 0.3
_PALENESS, _PALENESS_OF_OUTLINE = 0.55, 0.3

# In points: closer rows cannot be told apart, and a broader wedge would hide a tree's form.
_CLOSEST_ROWS, _BROADEST_WEDGE = 1.0, 10.0
_KEY_WEDGE = [(-8.0, 0.0), (8.0, -3.5), (8.0, 3.5)]


class Layer(NamedTuple):
    """The branches into some nodes, or the dots on them, in one look."""

    look: Lines | Dots
    """Without paths or centres."""
    nodes: IntArray
    stems_only: bool = False
    """Leave out the branches' sideways parts."""
    tints: bool = False
    """The colour tells something, so a wedge takes it, and never covers two such colours."""

    @property
    def color(self) -> str:
        if isinstance(self.look, Lines):
            return self.look.color
        return self.look.fill or _GREY


def wedge_look(color: str) -> Areas:
    """Pale, so that an arrow of the same colour shows on it."""
    fill, outline = (paler(color, share) for share in (_PALENESS, _PALENESS_OF_OUTLINE))
    return Areas((), fill, outline, _OUTLINE)


def is_very_large(drawing: TreeDrawing) -> bool:
    return int(drawing.is_leaf.sum()) > MOST_UNFOLDED_TIPS


@dataclass(frozen=True, eq=False)
class TreePicture:
    drawing: TreeDrawing
    frame: Frame
    across: FloatArray
    layers: Sequence[Layer]
    """From back to front."""
    keep: BoolArray
    """The nodes that no wedge may hold."""
    stubbed: BoolArray
    """The roots that have a short branch of their own."""
    folds: bool
    """Whether to fold clades and merge lines. That is for a drawing that `is_very_large`."""

    @cached_property
    def along(self) -> FloatArray:
        return self.frame.along(self.drawing.time)

    @cached_property
    def wedges(self) -> IntArray:
        """The roots of the clades that a fixed picture folds."""
        if not self.folds:
            return np.zeros(0, dtype=np.int64)
        is_dense = self.opens_at > 1
        return np.flatnonzero(is_dense & ~descends_from(self.drawing.tree.stop, is_dense))

    @cached_property
    def shapes(self) -> list[list[Shape]]:
        """The wedges, and then the shapes of each layer.

        Subject i is drawn node i. A tree that folds has no subjects in its shapes, as lines that
        coincide are merged.
        """
        if not self.folds:
            return [
                [],
                *([self._whole(layer)] if len(layer.nodes) else [] for layer in self.layers),
            ]
        is_wedge = np.zeros(len(self.across), dtype=np.bool_)
        is_wedge[self.wedges] = True
        hidden = descends_from(self.drawing.tree.stop, is_wedge)
        thinned = (self._thinned(layer, hidden, is_wedge) for layer in self.layers)
        return [list(self._wedge_shapes()), *thinned]

    def keys(self, without: str) -> list[Key]:
        """For the legend. `without` names what no wedge holds, such as "transmission"."""
        caption = f"Clade too dense to draw, with no {without} in it"
        wedge = replace(wedge_look(_GREY), polygons=[_KEY_WEDGE])
        return [Key(caption, mark="line", shapes=[wedge])] * bool(len(self.wedges))

    def notes(self, labels: Iterable[Shape]) -> list[str]:
        """A picture that folds has no details to count, so this counts what it leaves out."""
        if not self.folds:
            return []
        drawing = self.drawing
        texts = (shape for shape in labels if isinstance(shape, Text) and not shape.detail)
        named = {text.subject for text in texts if text.noun == "name"}
        tips = where(drawing.is_leaf | drawing.network.inner_cases)
        lacking = sum(bool(drawing.names[tip]) and tip not in named for tip in tips)
        parts = [f"{counted(len(self.wedges), 'wedge')} for dense clades"] * bool(len(self.wedges))
        parts += [f"no room for {counted(lacking, 'name')}"] * bool(lacking)
        return [f"The figure has {', and '.join(parts)}. Zooming in the HTML shows them."] * any(
            parts
        )

    @cached_property
    def tint(self) -> tuple[list[str], IntArray]:
        """Colours, and each clade's index into them. It is -1 for a clade of several colours."""
        colors = {_GREY: 0}
        own = np.zeros(len(self.across), dtype=np.int64)
        for layer in self.layers:
            if layer.tints:
                own[layer.nodes] = colors.setdefault(layer.color, len(colors))
        # A clade has one colour if its highest index is its lowest. 0, for no colour, is left out.
        highest = self._most(own)
        lowest = -self._most(-np.where(own > 0, own, len(colors)))
        return list(colors), np.where(lowest < highest, -1, highest).astype(np.int64)

    @cached_property
    def opens_at(self) -> FloatArray:
        """The magnification from which each clade is drawn in full. 0 if it always is."""
        tree, position = self.drawing.tree, self.drawing.position
        # A clade may fold if the count of kept nodes does not rise within its range.
        kept_before = np.append(0, np.cumsum(self.keep))
        may_fold = (kept_before[tree.stop] == kept_before[:-1]) & (self.tint[1] >= 0)
        # Its extent, in rows and in points.
        rows = self._most(position) + self._most(-position)
        breadth = self._most(self.across) + self._most(-self.across)
        if self.frame.is_circular:
            breadth *= (self.frame.hole + self._most(self.along)) * self.radians_per_point
        may_fold &= breadth > 0
        # It opens once its rows are far enough apart, or once it would be too broad.
        most = np.minimum(_CLOSEST_ROWS * rows, _BROADEST_WEDGE)
        return floats(np.divide(most, breadth, out=np.zeros_like(most), where=may_fold))

    @property
    def radians_per_point(self) -> float:
        """In a circle, the angle that one point of `across` takes."""
        return self.frame.widening(0.0) / self.frame.hole

    def _most(self, values: FloatArray | IntArray) -> FloatArray:
        return clade_maxima(self.drawing.tree.stop, values)

    @cached_property
    def branches(self) -> list[list[Point]]:
        """The path into each node, folded or not."""
        roots = np.flatnonzero(self.stubbed).tolist()
        return self.frame.branches(self.drawing.tree, self.across, self.along, roots)

    def _whole(self, layer: Layer) -> Shape:
        nodes = layer.nodes.tolist()
        if isinstance(layer.look, Dots):
            centers = self.frame.points(self.across[layer.nodes], self.along[layer.nodes])
            return replace(layer.look, centers=centers, subjects=nodes)
        first = -2 if layer.stems_only else 0
        paths = [self.branches[node][first:] for node in nodes]
        return replace(layer.look, paths=paths, subjects=nodes)

    def _thinned(self, layer: Layer, hidden: BoolArray, is_wedge: BoolArray) -> list[Shape]:
        frame, across, along = self.frame, self.across, self.along
        nodes = layer.nodes[~hidden[layer.nodes]]
        if isinstance(layer.look, Dots):
            nodes = nodes[~is_wedge[nodes]]
            centers = frame.points(*distinct_points(across[nodes], along[nodes], layer.look.radius))
            return [replace(layer.look, centers=centers)] if centers else []
        above = self.drawing.tree.parent[nodes]
        above = np.where(above < 0, nodes, above)
        start = along[above] - ROOT_STUB * self.stubbed[nodes]
        paths = self._stems(across[nodes], start, along[nodes])
        if not layer.stems_only:
            bars = (each.tolist() for each in merged_runs(start, across[above], across[nodes]))
            paths += [
                frame.path([(low, at), (high, at)]) for at, low, high in zip(*bars, strict=True)
            ]
        return [replace(layer.look, paths=paths)] if paths else []

    def _wedge_shapes(self) -> Iterator[Areas | Lines]:
        """Each reaches from its root to its first, its latest and its last node."""
        if not len(roots := self.wedges):
            return
        across, along, (colors, tint) = self.across, self.along, self.tint
        stop, ways = self.drawing.tree.stop, (-across, along, across)
        first, latest, last = (farthest_nodes(stop, roots, way) for way in ways)
        corners = np.column_stack([roots, first, latest, last])
        # Of a million tips, most wedges are no broader than their outline.
        is_line = across[last] - across[first] < _OUTLINE
        for index in np.unique(tint[roots]).tolist():
            is_own, look = tint[roots] == index, wedge_look(colors[index])
            if len(thin := corners[is_own & is_line]):
                stems = self._stems(across[thin[:, 0]], along[thin[:, 0]], along[thin[:, 2]])
                yield Lines(stems, look.outline or _GREY, 2 * look.width)
            if len(broad := corners[is_own & ~is_line]):
                outlines = snapped(np.stack([across[broad], along[broad]], axis=-1)).tolist()
                paths = [self.frame.path([*dict.fromkeys(map(tuple, each))]) for each in outlines]
                yield replace(look, polygons=paths)

    def _stems(
        self, rows: FloatArray, starts: FloatArray, ends: FloatArray
    ) -> list[Sequence[Point]]:
        """Lines along time, joined where they touch."""
        rows, starts, ends = merged_runs(rows, starts, ends)
        return [*zip(self.frame.points(rows, starts), self.frame.points(rows, ends), strict=True)]


class WholeTree(NamedTuple):
    """What the viewer draws in place of a very large tree's shapes.

    The scene's own subjects then leave out the nodes, but keep their numbers: its first subject
    has the number that follows the last node's.
    """

    picture: TreePicture
    subjects: Callable[[], Sequence[Subject]]
    """One for each drawn node. Only the viewer needs them, so they are made late."""
    appearance: Appearance
    label_size: float
    """That of a tip's name, which shows once it is magnified enough."""
