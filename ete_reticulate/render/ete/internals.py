"""What ETE's renderer is doing at the moment, which it tells a TreeStyle nothing about."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ...model.errors import InputError
from ...model.limits import MAX_PICTURE_PIXELS, MAX_PICTURE_SIDE
from .stack import variables_of
from .startup import start_qt
from .toolkit import Toolkit

_VECTOR_FORMATS = ("SVG", "PDF", "PS", "%%INLINESVG", "%%RETURN")
_INCHES = {"mm": 1 / 25.4, "in": 1.0}


@dataclass(frozen=True)
class Canvas:
    """ETE's picture after it has sized all faces and placed all nodes."""

    kit: Toolkit
    root: Any
    layers: Any
    """The item that holds `bg_layer`, `float_behind_layer`, `tree_layer` and `float_layer`."""
    bounds: Any
    """The QRectF from which ETE goes on to place aligned faces, title, legend and margins."""

    @property
    def items(self) -> dict[Any, Any]:
        return dict(self.layers.n2i)

    def faces(self, node: Any) -> dict[str, Any]:
        """A node's block of faces at each position."""
        blocks: dict[str, Any] = self.layers.n2f[node]
        return blocks

    def after_faces(self, action: Callable[[], None]) -> None:
        """Act once ETE has added floating and aligned faces, and before it reads `bounds` again."""
        set_rect = self.layers.setRect

        def act_first(bounds: Any) -> None:
            vars(self.layers).pop("setRect", None)
            action()
            set_rect(bounds)

        self.layers.setRect = act_first


def current_canvas(kit: Toolkit) -> Canvas:
    variables = variables_of(kit.render.render)
    assert variables is not None
    return Canvas(kit, variables["root_node"], variables["parent"], variables["mainRect"])


def is_called_from_qt(kit: Toolkit) -> bool:
    """In a window's redraw, or in the thread of "%%return", an exception ends the process."""
    return any(map(variables_of, (kit.render._TreeScene.draw, kit.drawer.RenderThread.run)))


def require_display(kit: Toolkit) -> None:
    """A window that nobody can see could never be closed."""
    if not start_qt(kit) and variables_of(kit.drawer.show_tree):
        raise InputError(
            "show() needs a display, and Qt found none that works. Use tree.render('tree.pdf', "
            "tree_style=...), or in a notebook tree.render('%%inline', tree_style=...)."
        )


def require_paintable(canvas: Canvas, style: Any) -> None:
    """Refuse a bitmap that would come out blank."""
    call = variables_of(canvas.kit.drawer.render_tree)
    if call is None or call["imgName"].split(".")[-1].upper() in _VECTOR_FORMATS:
        return
    width, height = _full_size(canvas, style)
    unit = _INCHES[call["units"]] * call["dpi"] if call["units"] in _INCHES else 1.0
    w, h = ((call[side] or 0) * unit for side in "wh")
    if w or h:
        width, height = w or h * width / height, h or w * height / width
    if max(width, height) > MAX_PICTURE_SIDE or width * height > MAX_PICTURE_PIXELS:
        raise InputError(
            f"{call['imgName']} would be {width:,.0f} by {height:,.0f} pixels. The limits are "
            f"{MAX_PICTURE_SIDE:,} a side and {MAX_PICTURE_PIXELS:,} in all. Render to PDF or SVG, "
            "give a smaller h=, or leave out the names with tree_style(labels=False)."
        )


def _full_size(canvas: Canvas, style: Any) -> tuple[float, float]:
    """The width and height once ETE has turned the picture, and added title, legend and margins."""
    width, height = canvas.bounds.width(), canvas.bounds.height()
    if style.mode == "r" and style.rotation % 180 == 90:
        width, height = height, width
    height += sum(canvas.kit.new_block(each, None).h for each in (style.title, style.legend))
    height += style.margin_top + style.margin_bottom
    return width + style.margin_left + style.margin_right, height
