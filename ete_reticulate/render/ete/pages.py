"""Lay a scene on ETE's canvas, so that it reads well after ETE has turned or mirrored that."""

import math
from typing import Any

from ..appearance import Orientation
from ..scene import Scene
from .internals import Canvas
from .painting import ZOOM, Page

SETTINGS: dict[Orientation, dict[str, Any]] = {
    "right": {"mode": "r", "rotation": 0, "orientation": 0},
    "left": {"mode": "r", "rotation": 0, "orientation": 1},
    "down": {"mode": "r", "rotation": 270, "orientation": 1},
    "up": {"mode": "r", "rotation": 270, "orientation": 0},
    "circular": {"mode": "c"},
}
"""The TreeStyle for each orientation. In each, the first tip is at the top or on the left."""

_HEADINGS: dict[float, Orientation] = {0: "right", 90: "down", 180: "left", 270: "up"}
# From a scene's x and y to the canvas, on which time runs along x. In QTransform's order.
_TO_CANVAS = {
    "right": (1, 0, 0, 1),
    "left": (-1, 0, 0, 1),
    "down": (0, 1, 1, 0),
    "up": (0, 1, -1, 0),
}


def heading(style: Any) -> Orientation:
    """The way that time runs on the screen. At a slant, the way that it ran before the turn."""
    mirror = 180 * (style.orientation == 1)
    return _HEADINGS.get((style.rotation + mirror) % 360, _HEADINGS[mirror])


def open_page(canvas: Canvas, style: Any, scene: Scene, orientation: Orientation) -> Page:
    """Give the canvas the scene's size."""
    new_transform = canvas.kit.gui.QTransform
    place = new_transform(*(ZOOM * entry for entry in _TO_CANVAS[orientation]), 0, 0)
    box = place.mapRect(canvas.kit.core.QRectF(*scene.corner, scene.width, scene.height))
    # Whole pixels, so that cells on whole pixels of the scene have no seams.
    left, top = math.floor(box.left()), math.floor(box.top())
    canvas.bounds.setRect(0, 0, math.ceil(box.right() - left), math.ceil(box.bottom() - top))
    turn = style.rotation if style.rotation % 90 == 0 else 0
    shown = place * new_transform().rotate(turn).scale(-1 if style.orientation == 1 else 1, 1)
    # A scene with no time is turned along with its text, which only has to be unmirrored.
    flips = (
        (shown.m11() / ZOOM, shown.m22() / ZOOM) if shown.m11() else (1 - 2 * style.orientation, 1)
    )
    return Page(canvas.kit, scene, place * new_transform.fromTranslate(-left, -top), flips)


def open_round_page(canvas: Canvas, scene: Scene, radius: float) -> Page:
    """ETE starts the aligned faces at half the canvas's width, so it gets its size after that."""
    canvas.bounds.setRect(-radius * ZOOM, -radius * ZOOM, 2 * radius * ZOOM, 2 * radius * ZOOM)
    box = [ZOOM * side for side in (*scene.corner, scene.width, scene.height)]
    canvas.after_faces(lambda: canvas.bounds.setRect(*box))
    # The circle is turned already, with its text readable.
    canvas.layers.setTransform = lambda _: None
    return Page(canvas.kit, scene, canvas.kit.gui.QTransform.fromScale(ZOOM, ZOOM))


def close_in_headers(canvas: Canvas, style: Any, top: float, bottom: float) -> None:
    """ETE puts the headers of aligned faces past the axis and legend. They belong to the rows."""
    for block in canvas.layers.tree_layer.childItems():
        columns = getattr(block, "column2faces", None)
        if columns is style.aligned_header:
            block.setY(top - block.h)
            canvas.bounds.setTop(min(0.0, block.y()))
        elif columns is style.aligned_foot:
            block.setY(bottom)
            canvas.bounds.setBottom(max(canvas.bounds.bottom() - block.h, bottom + block.h))
