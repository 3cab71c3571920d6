"""A scene on matplotlib axes, and through them as PDF or PNG. Import this module late."""

import io
import math
import warnings
from collections.abc import Callable, Sequence
from typing import Literal

import matplotlib.style
import matplotlib.text
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import Collection, EllipseCollection, LineCollection, PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure

from ...model.errors import InputError, require_choice
from ...model.limits import MAX_PICTURE_PIXELS, MAX_PICTURE_SIDE
from ..paths import plain_shapes
from ..scene import Areas, Dots, Lines, Scene, Shape, Text
from ..text import BASELINE, printable
from .fonts import choose_fonts

_POINTS_PER_INCH = 72
_BEST_DPI, _WORST_DPI = 300, 60
_LARGEST_PAGE = 14_400  # Points. Acrobat cuts off a larger PDF page.
_ALIGNMENT: dict[str, Literal["left", "center", "right"]] = {
    "start": "left",
    "middle": "center",
    "end": "right",
}
_NO_DATE = {"pdf": {"CreationDate": None}, "png": {}}


def plot_scene(scene: Scene, ax: Axes | None = None) -> list[Artist]:
    """Fill the axes with the scene. Without axes, make a pyplot figure of the scene's size."""
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.figure(figsize=_page(scene)).add_axes((0, 0, 1, 1))
    shapes = list(plain_shapes(scene))
    texts = (printable(shape.text) for shape in shapes if isinstance(shape, Text))
    families, font_scale = choose_fonts(texts, scene.font)
    artists: list[Artist] = []
    for shape in shapes:
        if isinstance(shape, Text):
            artists.append(ax.add_artist(_text(shape, families)))
        else:
            artists.append(ax.add_collection(_collection(shape, ax), autolim=False))
        artists[-1].set_zorder(2)
    left, top = scene.corner
    ax.set(xlim=(left, left + scene.width), ylim=(top + scene.height, top), aspect="equal")
    ax.set_axis_off()
    ax.add_artist(_Sizer(ax, shapes, artists, font_scale))
    return artists


def to_bytes(scene: Scene, format: str) -> bytes:
    """The scene as "pdf" or "png", whatever the user's matplotlib settings."""
    require_choice("picture format", format, _NO_DATE)
    size = _page(scene)
    dpi = _resolution(scene) * scene.width / _POINTS_PER_INCH / size[0] if format == "png" else 72
    if format == "png" and (scene.sized or scene.dpi):
        # matplotlib rounds down to whole pixels.
        width, height = ((round(side * dpi) + 1e-6) / dpi for side in size)
        size = width, height
    output = io.BytesIO()
    # Journals refuse the Type 3 fonts that matplotlib embeds by default.
    with matplotlib.style.context(["default", {"pdf.fonttype": 42}]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # choose_fonts has said so once.
        figure = Figure(figsize=size)
        plot_scene(scene, figure.add_axes((0, 0, 1, 1)))
        figure.savefig(output, format=format, dpi=dpi, metadata=_NO_DATE[format])
    return output.getvalue()


def _page(scene: Scene) -> tuple[float, float]:
    inches = min(1, _LARGEST_PAGE / max(scene.width, scene.height)) / _POINTS_PER_INCH
    return scene.width * inches, scene.height * inches


def _resolution(scene: Scene) -> float:
    """Dots per inch: print quality, or as many as the limits allow."""
    width, height = scene.width / _POINTS_PER_INCH, scene.height / _POINTS_PER_INCH
    most = min(
        MAX_PICTURE_SIDE / max(width, height), math.sqrt(MAX_PICTURE_PIXELS / width / height)
    )
    if scene.dpi:
        if scene.dpi > most:
            raise InputError(
                f"At {scene.dpi:g} dpi the PNG would be {width * scene.dpi:,.0f} by "
                f"{height * scene.dpi:,.0f} pixels. The limits are {MAX_PICTURE_SIDE:,} a side and "
                f"{MAX_PICTURE_PIXELS:,} in all. Give a dpi= (--dpi) of at most {int(most)}, or "
                "save as SVG or PDF."
            )
        return scene.dpi
    if most < _WORST_DPI:
        raise InputError(
            f"A legible PNG would be {width * _WORST_DPI:,.0f} by {height * _WORST_DPI:,.0f} "
            f"pixels. The limits are {MAX_PICTURE_SIDE:,} a side and {MAX_PICTURE_PIXELS:,} in "
            "all. Save as SVG, PDF or HTML, or leave out the labels: labels=False (--no-labels)."
        )
    return min(_BEST_DPI, int(most))


def _collection(shape: Lines | Areas | Dots, ax: Axes) -> Collection:
    if isinstance(shape, Lines):
        return LineCollection(
            shape.paths,
            colors=shape.color,
            # matplotlib counts dashes in line widths.
            linestyles=[(0, [d / shape.width for d in shape.dashes])] if shape.dashes else "solid",
            capstyle="butt" if shape.dashes else "round",
            joinstyle="round",
            snap=False,
        )
    opacity = shape.opacity if isinstance(shape, Areas) else 1.0
    fill = [to_rgba(shape.fill, opacity)] if shape.fill else "none"
    outline = shape.outline or "none"
    if isinstance(shape, Areas):
        return PolyCollection(
            shape.polygons, facecolors=fill, edgecolors=outline, joinstyle="round", snap=False
        )
    return EllipseCollection(
        2 * shape.radius,
        2 * shape.radius,
        0,
        units="xy",
        offsets=np.reshape(shape.centers, (-1, 2)),
        offset_transform=ax.transData,
        facecolors=fill,
        edgecolors=outline,
    )


def _text(text: Text, families: list[str]) -> matplotlib.text.Text:
    drop, angle = BASELINE * text.size, math.radians(text.angle)
    return matplotlib.text.Text(
        text.at[0] - drop * math.sin(angle),
        text.at[1] + drop * math.cos(angle),
        printable(text.text),
        color=text.color,
        fontfamily=families,
        fontweight="bold" if text.bold else "normal",
        fontstyle="italic" if text.italic else "normal",
        horizontalalignment=_ALIGNMENT[text.anchor],
        verticalalignment="baseline",
        rotation=-text.angle,
        rotation_mode="anchor",
        parse_math=False,
        usetex=False,
    )


class _Sizer(Artist):
    """Keeps letters and lines in proportion when the axes are resized or zoomed.

    It draws nothing, but has its turn first. A size that the user has set is scaled along.
    """

    def __init__(
        self, ax: Axes, shapes: Sequence[Shape], artists: Sequence[Artist], font_scale: float
    ) -> None:
        super().__init__()
        self.set(zorder=-math.inf, in_layout=False)
        self._ax, self._artists, self._font_scale = ax, artists, font_scale
        self._sizes = [s.size if isinstance(s, Text) else s.width for s in shapes]
        self._applied: list[float | None] = [None] * len(shapes)
        ax.apply_aspect()
        self._resize()

    def draw(self, renderer: RendererBase) -> None:
        self._resize()

    def _resize(self) -> None:
        left, right = self._ax.get_xlim()
        scale = self._ax.bbox.width * _POINTS_PER_INCH / self._ax.figure.dpi / abs(right - left)
        scale = round(scale, 9)  # So that 5 points do not become 4.999999999.
        for index, artist in enumerate(self._artists):
            read, write = _size_accessors(artist)
            if applied := self._applied[index]:
                self._sizes[index] *= read() / applied
            is_text = isinstance(artist, matplotlib.text.Text)
            size = self._sizes[index] * scale * (self._font_scale if is_text else 1.0)
            write(max(1.0, size) if is_text else size)  # matplotlib has no smaller letters.
            self._applied[index] = read()


def _size_accessors(artist: Artist) -> tuple[Callable[[], float], Callable[[float], None]]:
    if isinstance(artist, Collection):
        return lambda: float(np.max(artist.get_linewidth())), artist.set_linewidth
    assert isinstance(artist, matplotlib.text.Text)
    return lambda: float(artist.get_fontsize()), artist.set_fontsize
