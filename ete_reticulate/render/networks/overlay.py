"""Reticulation edges on top of a tree that Bio.Phylo.draw has drawn."""

import math
from collections.abc import Sequence
from dataclasses import replace

import matplotlib.legend
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import ArrowStyle, FancyArrowPatch
from matplotlib.path import Path

from ...model.arrays import floats
from ...model.geometry.trees import ReticulateDrawing
from ..appearance import Appearance
from ..frame import Frame
from ..legend import Legend
from ..output.fonts import choose_fonts
from ..paths import ARROW_SPREAD, without_repeats
from ..placement import Obstacles, box_around
from ..scene import Lines, Point, Text
from ..text import printable
from .edge_labels import add_edges, label_edges
from .edge_looks import EdgeLook, edge_looks
from .overlay_lanes import Lanes
from .phylo_axes import Clades, Match, read_axes
from .routes import route
from .spread import is_flat

_UNSEEN_STEP = 0.5  # Points.


def overlay_reticulations(
    drawing: ReticulateDrawing, ax: Axes, appearance: Appearance
) -> list[Artist]:
    """The arrows in the order of the network's edges, then their labels and legends."""
    clades = read_axes(ax)
    looks, legends = edge_looks(drawing.network, appearance)
    page = _Page(ax)
    paths = _paths(drawing, clades, looks, page)
    artists = [
        ax.add_artist(_arrow(page.to_data(path), look, ax))
        for path, look in zip(paths, looks, strict=True)
    ]
    legends = [] if appearance.get("legend") is False else legends
    add_edges(paths, looks, obstacles := _obstacles(clades, page))
    labels = label_edges(paths, looks, obstacles)
    texts = [look.label for look in looks] + [k.label for each in legends for k in each.keys]
    fonts, font_scale = choose_fonts(map(printable, texts))
    for shape in labels:
        if isinstance(shape, Lines):
            x, y = zip(*page.to_data(shape.paths[0]), strict=True)
            artists.append(ax.add_artist(Line2D(x, y, color=shape.color, linewidth=shape.width)))
        elif not shape.detail:
            artists.append(_label(replace(shape, size=shape.size * font_scale), ax, page, fonts))
    # Bio.Phylo lets long names run past the axes.
    right = max([ax.bbox.x1, *(text.get_window_extent().x1 for text in ax.texts)])
    left = (right - ax.bbox.x0) / ax.bbox.width
    return artists + [
        ax.add_artist(_legend(legend, ax, left, not index, fonts))
        for index, legend in enumerate(legends)
    ]


class _Page:
    """Between data coordinates, and points with y running down as in a scene."""

    def __init__(self, ax: Axes) -> None:
        self._transform, self._texts = ax.transData, list(ax.texts)
        self._per_pixel = np.array([72, -72]) / ax.figure.dpi

    def from_pixels(self, pixels: Sequence[Point]) -> list[Point]:
        return [(x, y) for x, y in (floats(pixels) * self._per_pixel).tolist()]

    def text_corners(self) -> list[list[Point]]:
        return [self.from_pixels(t.get_window_extent().corners().tolist()) for t in self._texts]

    def from_data(self, points: Sequence[Point]) -> list[Point]:
        return self.from_pixels(self._transform.transform(points).tolist())

    def to_data(self, points: Sequence[Point]) -> list[Point]:
        data = self._transform.inverted().transform(floats(points) / self._per_pixel)
        return [(x, y) for x, y in data.tolist()]


def _paths(
    drawing: ReticulateDrawing, clades: Clades, looks: Sequence[EdgeLook], page: _Page
) -> list[list[Point]]:
    """Each edge's corners on the page."""
    match, stubs, flat = Match(drawing, clades), _stubs(drawing, clades), is_flat(drawing)
    paths, lanes = [], Lanes(clades, [box_around(page.to_data(c)) for c in page.text_corners()])
    for edge, look in enumerate(looks):
        end = match.place(int(drawing.target[edge]))
        if edge in stubs:  # Bio.Phylo has drawn the first part of this edge as a branch.
            start = float(clades.x[stubs[edge]]), float(clades.y[stubs[edge]])
            height = start[1] + math.copysign(0.5, end[1] - start[1])
        else:
            start = match.place(int(drawing.source[edge]))
            height = (start[1] + end[1]) / 2 if flat[edge] else match.height(drawing.lane[edge])
        if start[0] != end[0]:
            # The free style's crossings were counted for stems that are not centred.
            height = lanes.choose(start, height, end, stay_if_clear=drawing.style != "free")
        (x0, y0), (_, lane), (x1, y1) = page.from_data([start, (start[0], height), end])
        if flat[edge] and abs(x1 - x0) < _UNSEEN_STEP:
            x0 = x1
        paths.append([(x, y) for y, x in route((y0, x0), lane, (y1, x1), look.arrow)])
    return paths


def _stubs(drawing: ReticulateDrawing, clades: Clades) -> dict[int, int]:
    """The tip such as "#H1" that stands for each edge, where the drawn tree has such tips."""
    network = drawing.network
    waiting: dict[str, list[int]] = {}
    for edge in np.argsort(drawing.position[drawing.source], kind="stable").tolist():
        waiting.setdefault(network.tags[network.edges[edge].target], []).append(edge)
    return {waiting[tag].pop(0): tip for tip, tag in clades.stubs.items() if waiting.get(tag)}


def _obstacles(clades: Clades, page: _Page) -> Obstacles:
    obstacles = Obstacles()
    obstacles.add_paths(
        map(page.from_data, Frame("right").branches(clades.tree, clades.y, clades.x)), 1.5
    )
    for corners in page.text_corners():
        obstacles.add_box(box_around(corners))
    return obstacles


def _arrow(path: Sequence[Point], look: EdgeLook, ax: Axes) -> FancyArrowPatch:
    length = look.arrow - look.width  # The head gets an outline as wide as the line.
    return FancyArrowPatch(
        path=Path(without_repeats(path)),
        arrowstyle=ArrowStyle.CurveFilledB(length, length * ARROW_SPREAD),
        color=look.color,
        linewidth=look.width,
        joinstyle="miter",
        transform=ax.transData,
        zorder=3,
    )


def _label(text: Text, ax: Axes, page: _Page, fonts: list[str]) -> Artist:
    return ax.text(
        *page.to_data([text.at])[0],
        printable(text.text),
        color=text.color,
        fontsize=text.size,
        fontfamily=fonts,
        rotation=-text.angle,
        horizontalalignment="center",
        verticalalignment="center",
        parse_math=False,
        usetex=False,
    )


def _legend(legend: Legend, ax: Axes, left: float, on_top: bool, fonts: list[str]) -> Artist:
    """Outside the axes, where it hides nothing, and apart from any legend of the user's."""
    drawn = matplotlib.legend.Legend(
        ax,
        [Line2D([], [], color=key.color, linewidth=key.width) for key in legend.keys],
        [printable(key.label) for key in legend.keys],
        title=printable(legend.title),
        loc="upper left" if on_top else "lower left",
        bbox_to_anchor=(left, 0, 0, 1),
        frameon=False,
    )
    for text in (drawn.get_title(), *drawn.get_texts()):
        text.set(fontsize="small", fontfamily=fonts, parse_math=False, usetex=False)
    drawn.set_clip_on(False)
    return drawn
