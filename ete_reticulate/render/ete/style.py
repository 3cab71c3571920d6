"""The TreeStyle. ETE builds its picture as always, and we step in before it adds the trimmings."""

import copy
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from typing import Any

from ...model.errors import InputError, warn
from .internals import current_canvas, is_called_from_qt, require_display, require_paintable
from .pictures import Drawn, NodePicture, ScenePicture
from .startup import prepare
from .toolkit import Toolkit, toolkit, version_of
from .usual_faces import SWITCHES


def new_style(kit: Toolkit, picture: NodePicture | ScenePicture, base: Any) -> Any:
    prepare(kit)
    return _style_class(kit)(picture, base)


@cache
def _style_class(kit: Toolkit) -> type:
    return type("LayoutStyle", (_Steering, kit.main.TreeStyle), {"_plain": kit.main.TreeStyle})


def _kept_from_renderer(name: str) -> property:
    """A switch for a face that we add ourselves: ETE 4 would add it for good, at every render."""

    def get(style: Any) -> Any:
        caller = sys._getframe(1)
        is_renderer = caller.f_code.co_name == "render" and caller.f_locals.get("img") is style
        return not is_renderer and vars(style).get(name, False)

    return property(get, lambda style, value: vars(style).update({name: value}))


class _Steering:
    """Makes a TreeStyle put ETE's nodes, with their faces and styles, where a layout has them."""

    _plain: Any
    # TreeStyle refuses to set an attribute that it does not have yet.
    _picture: Any = None
    _functions: Any = None
    pack_leaves = False  # ETE 4 asks for it, also of a style that was made for ETE 3.
    show_leaf_name, show_branch_length, show_branch_support = map(_kept_from_renderer, SWITCHES)

    def __init__(self, picture: NodePicture | ScenePicture, base: Any = None) -> None:
        super().__init__()
        self._picture = picture
        if base is not None:
            self._adopt(base)
        self.show_scale = bool(base and base.show_scale and base.scale_length)  # There is an axis.
        picture.set_defaults(self)

    def __setattr__(self, name: str, value: Any) -> None:
        if name == "mode" and isinstance(value, str):
            value = value.lower()
            if value == "c":
                self._picture.require_bendable()
        super().__setattr__(name, value)

    @property
    def layout_fn(self) -> Any:
        return self._functions

    @layout_fn.setter
    def layout_fn(self, layout: Any) -> None:
        plain = self._plain()
        plain.layout_fn = layout
        self._functions = [function for function in plain.layout_fn if function is not None]
        if any(map(_is_default_of_phylotree, self._functions)):  # It names the tips too.
            self.show_leaf_name = False

    @property
    def _layout_handler(self) -> list[Callable[[Any], None]]:
        """ETE asks for this once for each picture."""
        return [_Rendering(self).visit]

    @_layout_handler.setter
    def _layout_handler(self, functions: list[Any]) -> None:
        self._functions = functions

    def _adopt(self, base: Any) -> None:
        if version_of(base) is None or not hasattr(base, "layout_fn"):
            raise InputError(f"base is a {type(base).__name__}. Give ETE's TreeStyle, or None.")
        for name, usual in vars(self._plain()).items():
            if not name.startswith("_"):
                value = getattr(base, name, usual)
                if isinstance(value, dict):  # Faces, by column.
                    value = type(usual)({key: copy.copy(each) for key, each in value.items()})
                setattr(self, name, value)
        self.layout_fn = list(base.layout_fn)


def _is_default_of_phylotree(function: Any) -> bool:
    home = getattr(function, "__module__", "") or ""
    return home.endswith(".treeview.layouts") and function.__name__ == "phylogeny"


class _Rendering:
    """One picture in the making."""

    _kit: Toolkit

    def __init__(self, style: Any) -> None:
        self._style = style
        self._started = False
        self._drawn: Drawn | None = None

    def visit(self, node: Any) -> None:
        if not self._started:
            self._started = True
            self._kit = toolkit(version_of(node) or 3)
            with _sparing_qt(self._kit):
                self._start(node)
        picture = self._style._picture
        if self._drawn is None or picture.takes_faces(node, self._drawn):
            for function in self._style.layout_fn:
                function(node)
        picture.add_usual_faces(self._kit, self._style, node, self._drawn)

    def _start(self, root: Any) -> None:
        kit = self._kit
        require_display(kit)
        if self._style.force_topology:
            warn("force_topology has no effect on a layout. Make it with time='cladogram'.")
        self._drawn = drawn = self._style._picture.find(root)
        self._style._scale = 1.0  # Spares ETE the search for a scale that is not used.
        hook = kit.faces.DynamicItemFace(lambda _: _hook_class(kit)(partial(self._finish, drawn)))
        kit.main.add_face_to_node(hook, root, column=0, position="float")

    def _finish(self, drawn: Drawn) -> None:
        canvas, style = current_canvas(self._kit), self._style
        canvas.after_faces(partial(require_paintable, canvas, style))
        style._picture.draw(canvas, style, drawn)


@cache
def _hook_class(kit: Toolkit) -> type:
    class Hook(kit.widgets.QGraphicsRectItem):  # type: ignore[name-defined,misc]
        """An empty floating face on the root.

        ETE gives it a parent after placing the nodes, and before all that follows from that.
        """

        def __init__(self, action: Callable[[], None]) -> None:
            super().__init__(0, 0, 0, 0)
            self.setPen(kit.gui.QPen(kit.core.Qt.PenStyle.NoPen))
            self._action = action

        def setParentItem(self, parent: Any) -> None:
            super().setParentItem(parent)
            self._action()

    return Hook


@contextmanager
def _sparing_qt(kit: Toolkit) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if not is_called_from_qt(kit):
            raise
        warn(f"{error} ETE draws its plain tree instead.")
