"""A scene's shapes as Qt items."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..paths import plain_shapes
from ..placement import SHARE_BEFORE_ANCHOR, middle, text_box
from ..scene import Areas, Dots, Lines, Point, Scene, Shape, Text
from ..text import BASELINE, FONTS, measured_in, printable, text_width
from .toolkit import Toolkit

ZOOM = 1.5
"""ETE's pixels to a scene's point. It makes ETE's 10-point names as large as a scene's."""

_FONT_POINTS = 24  # Letters are scaled down from here, as ETE's SVG needs whole point sizes.


@dataclass(frozen=True)
class Page:
    """A scene on ETE's canvas, on which time runs along x until ETE mirrors or turns it."""

    kit: Toolkit
    scene: Scene
    transform: Any
    """The QTransform from the scene's points to the canvas's pixels."""
    flips: tuple[float, float] = (1.0, 1.0)
    """-1 for each of the scene's axes that ends up reversed on the screen."""

    def pixel(self, point: Point) -> Point:
        x, y = self.transform.map(float(point[0]), float(point[1]))
        return x, y

    def paint(self, shapes: Iterable[Shape], layer: Any) -> None:
        """The shapes go behind all that ETE has in the layer."""
        group = self.kit.widgets.QGraphicsPathItem(layer)
        group.setZValue(-math.inf)
        group.setTransform(self.transform)
        with measured_in(self.scene.font):
            for shape in plain_shapes(replace(self.scene, shapes=list(shapes))):
                item = self._text(shape) if isinstance(shape, Text) else self._outline(shape)
                item.setParentItem(group)

    def _outline(self, shape: Lines | Areas | Dots) -> Any:
        kit = self.kit
        path = kit.gui.QPainterPath()
        path.setFillRule(kit.core.Qt.FillRule.WindingFill)
        if isinstance(shape, Dots):
            for center in shape.centers:
                path.addEllipse(kit.core.QPointF(*center), shape.radius, shape.radius)
        else:
            for points in shape.paths if isinstance(shape, Lines) else shape.polygons:
                path.moveTo(*points[0])
                for point in points[1:]:
                    path.lineTo(*point)
                if isinstance(shape, Areas):
                    path.closeSubpath()
        item = kit.widgets.QGraphicsPathItem(path)
        if isinstance(shape, Lines):
            item.setPen(new_pen(kit, shape.color, shape.width, shape.dashes))
            return item
        item.setPen(new_pen(kit, shape.outline, shape.width))
        if shape.fill:
            color = kit.gui.QColor(shape.fill)
            color.setAlphaF(shape.opacity if isinstance(shape, Areas) else 1.0)
            item.setBrush(kit.gui.QBrush(color))
        return item

    def _text(self, text: Text) -> Any:
        gui = self.kit.gui
        font = gui.QFont(self.scene.font or FONTS[0], _FONT_POINTS)
        font.setBold(text.bold)
        font.setItalic(text.italic)
        font.setHintingPreference(gui.QFont.HintingPreference.PreferNoHinting)
        item = self.kit.widgets.QGraphicsSimpleTextItem(printable(text.text))
        item.setFont(font)
        item.setBrush(gui.QBrush(gui.QColor(text.color)))
        metrics = gui.QFontMetricsF(font)
        width = metrics.horizontalAdvance(item.text())
        scale = text.size / (_FONT_POINTS * metrics.fontDpi() / 72)
        # Where the system has only a wider font, the letters shrink to the room they were given.
        scale = min(scale, text_width(text.text, text.size, bold=text.bold) / (width or 1.0))
        x, y = middle(text_box(text))
        place = gui.QTransform().translate(x, y).scale(*self.flips)
        place.translate(text.at[0] - x, text.at[1] - y).rotate(text.angle)
        place.translate(0, BASELINE * text.size).scale(scale, scale)
        place.translate(-width * SHARE_BEFORE_ANCHOR[text.anchor], -metrics.ascent())
        item.setTransform(place)
        return item


def new_pen(kit: Toolkit, color: str | None, width: float, dashes: Sequence[float] = ()) -> Any:
    qt = kit.core.Qt
    if color is None:
        return kit.gui.QPen(qt.PenStyle.NoPen)
    pen = kit.gui.QPen(kit.gui.QColor(color))
    pen.setWidthF(width)
    pen.setJoinStyle(qt.PenJoinStyle.RoundJoin)
    pen.setCapStyle(qt.PenCapStyle.FlatCap if dashes else qt.PenCapStyle.RoundCap)
    if dashes:
        pen.setDashPattern([dash / width for dash in dashes])  # Qt counts them in line widths.
    return pen
