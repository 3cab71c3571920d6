"""What a TreeStyle puts on ETE's canvas: a drawing of the tree's own nodes, or a plain scene."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ...model.arrays import BoolArray
from ...model.errors import InputError, warn
from ...model.geometry.trees import ReticulateDrawing, TreeDrawing
from ..appearance import Appearance
from ..frame import Frame
from ..names import shown_names
from ..scene import Areas, Scene
from ..text import measured_in
from . import nodes
from .branches import share_branches
from .circles import Circle
from .demands import Demands, measure, shrink_names_to_cells
from .fitting import Fitting, Leeway
from .folding import folded, folded_into
from .internals import Canvas
from .pages import SETTINGS, close_in_headers, heading, open_page, open_round_page
from .painting import ZOOM
from .sheets import open_sheet, with_levels
from .toolkit import Toolkit
from .usual_faces import add_usual_faces, is_collapsed
from .windows import with_length

Drawn = Mapping[Any, int]
"""The drawn node for each ETE node that has one."""

_AUTOMATIC_WIDTH = 180  # A TreeStyle's own tree_width.
_CROWDED_LENGTH = 600.0
_RADIUS_PER_LENGTH, _SMALLEST_RADIUS = 0.6, 110.0


class ScenePicture:
    """A planar drawing or a DAGmap. It has no branches of ETE's kind, and so takes no faces."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene

    def set_defaults(self, style: Any) -> None:
        style.show_leaf_name = False

    def require_bendable(self) -> None:
        raise InputError(
            "ETE's circular mode needs a layout of layout_network() or layout_columns(). Keep "
            "TreeStyle.mode = 'r', and give tree_style(orientation='circular')."
        )

    def find(self, root: Any) -> Drawn:
        return {}

    def takes_faces(self, node: Any, drawn: Drawn) -> bool:
        return False

    def add_usual_faces(self, kit: Toolkit, style: Any, node: Any, drawn: Drawn | None) -> None:
        """None of ETE's nodes is drawn."""

    def draw(self, canvas: Canvas, style: Any, drawn: Drawn) -> None:
        page = open_page(canvas, style, self._scene, "right")
        for node, item in canvas.items.items():
            nodes.remove(canvas, node, item)
        page.paint(self._scene.shapes, canvas.layers.float_layer)


class NodePicture:
    """A network or columns."""

    def __init__(
        self, drawing: TreeDrawing, appearance: Appearance, find: Callable[[Any], Drawn]
    ) -> None:
        straight: Appearance = {**appearance, "orientation": "right"}
        self._drawing, self._appearance = with_levels(drawing, straight), appearance
        self._is_levelled, self.find = self._drawing is not drawing, find
        self._labels = (*shown_names(drawing.network, appearance), "")
        # A bad option should fail where it is given, and not later within ETE.
        sheet = open_sheet(drawing, straight)
        sheet.scene(sheet.frame, sheet.across, ())
        self._is_named = sheet.named
        if self._keeps_time_even and sheet.frame.is_stretched:
            warn(
                "Drawn to scale, some reticulation edges lie on top of other lines. To stretch "
                "the crowded times, as save() does, give tree_style(to_scale=False)."
            )

    @property
    def _keeps_time_even(self) -> bool:
        """ETE's users read a network's lengths off the picture, so only faces may stretch it.

        The free style is the exception: lines on top of each other would hide what it counts.
        """
        is_network = isinstance(self._drawing, ReticulateDrawing) and self._drawing.style != "free"
        is_measured = is_network and self._drawing.scale != "cladogram"
        return is_measured and self._appearance.get("to_scale") is None

    def set_defaults(self, style: Any) -> None:
        asked = self._appearance.get("labels")
        style.show_leaf_name = (style.show_leaf_name and self._is_named) or bool(asked)
        if orientation := self._appearance.get("orientation"):
            for name, value in SETTINGS[orientation].items():
                setattr(style, name, value)

    def require_bendable(self) -> None:
        """It is."""

    def takes_faces(self, node: Any, drawn: Drawn) -> bool:
        """Not the childless occurrence of a hybrid, nor a ghost tip: neither is a real leaf."""
        return node in drawn and bool(node.children or self._drawing.is_leaf[drawn[node]])

    def add_usual_faces(self, kit: Toolkit, style: Any, node: Any, drawn: Drawn | None) -> None:
        """`drawn` is None where ETE draws its plain tree."""
        name = str(node.name or "")
        if drawn is not None:
            if not self.takes_faces(node, drawn):
                return
            laid_out = self._drawing.names[drawn[node]]
            label = self._labels[self._drawing.node[drawn[node]]]
            if name == laid_out or nodes.has_tagged_name(node, laid_out):  # Not renamed since.
                name = label
        add_usual_faces(kit, style, node, name, self._appearance)

    def draw(self, canvas: Canvas, style: Any, drawn: Drawn) -> None:
        items = canvas.items
        present = {drawn[node]: node for node in items if node in drawn}
        into = folded_into(self._drawing, [v for v, node in present.items() if is_collapsed(node)])
        owner = {v: node for v, node in present.items() if into[v] == v}
        for v, node in owner.items():
            nodes.show_plain_name(canvas, node, self._drawing.names[v])
            if not self.takes_faces(node, drawn):
                nodes.drop_faces(canvas, node, "branch-right", "aligned")
        shrink_names_to_cells(canvas, owner.values())
        demands = measure(canvas, style, owner, len(into))
        unnamed = self._left_to_ete(canvas, style, owner, demands) | (into != np.arange(len(into)))
        drawing = folded(_without_names(self._drawing, unnamed), into)
        options, circle = self._options(style, demands), self._circle(style)
        if _labels_with_names(options) and not any(drawing.network.names):
            del options["branch_label"]  # ETE's faces have taken them all.
        with measured_in(options.get("font")):
            sheet = open_sheet(drawing, options)
            frame, leeway = self._frame(sheet.frame, style)
            fitted = Fitting(drawing, sheet, demands, into).fit(frame, leeway, circle)
        frame, branches = fitted.frame, share_branches(drawing, fitted, into, owner.keys())

        style._scale = ZOOM * frame.length / ((frame.end - frame.start) or 1.0)
        if circle:
            page = open_round_page(canvas, fitted.scene, frame.hole + fitted.reach)
        else:
            page = open_page(canvas, style, fitted.scene, frame.orientation)
        mover = nodes.Mover(canvas, fitted, branches, page)
        for v, node in owner.items():
            mover.place(node, items.pop(node), v)
        for node, item in items.items():
            nodes.remove(canvas, node, item)
        grounds = [*branches.grounds, *(_sectors(mover, owner) if circle else ())]
        page.paint(grounds, canvas.layers.bg_layer)
        page.paint(branches.behind, canvas.layers.tree_layer)
        page.paint(branches.in_front, canvas.layers.float_layer)
        if circle:  # ETE's own sectors follow the order of its children. They go nowhere.
            canvas.layers.bg_layer = canvas.kit.widgets.QGraphicsPathItem()
        canvas.after_faces(lambda: _finish(mover, style, owner))

    def _left_to_ete(
        self, canvas: Canvas, style: Any, owner: Mapping[int, Any], demands: Demands
    ) -> BoolArray:
        """The nodes that the figure must not name: tips, and those whose faces name them."""
        is_leaf = self._drawing.is_leaf
        if not style.show_leaf_name and not (demands.right + demands.aligned)[is_leaf].any():
            return is_leaf | (not _labels_with_names(self._appearance))
        left = is_leaf & demands.owned
        for v, node in owner.items():
            texts = (item.text() for item in nodes.text_items(canvas, node))
            is_renamed = not str(node.name or "").startswith(self._drawing.names[v])
            left[v] |= is_collapsed(node) or is_renamed or self._drawing.names[v] in texts
        return left

    def _options(self, style: Any, demands: Demands) -> Appearance:
        """The appearance as the TreeStyle's settings and the faces have changed it since."""
        options = self._appearance.copy()
        options["orientation"] = "right" if style.mode == "c" else heading(style)
        options.pop("tip_label", None)  # ETE's faces show it.
        if (demands.right + demands.aligned)[self._drawing.is_leaf].any():
            options["labels"] = True
        return options

    def _circle(self, style: Any) -> Circle | None:
        if style.mode != "c":
            return None
        if not 0 < style.arc_span <= 360:
            raise InputError(f"arc_span is {style.arc_span}. Give more than 0, and at most 360.")
        has_axis = self._drawing.scale != "cladogram" and self._appearance.get("axis") != "none"
        return Circle(
            start=style.arc_start + style.rotation,
            span=style.arc_span,
            opening=style.root_opening_factor or 0.0,
            may_overlap=style.allow_face_overlap,
            has_axis=has_axis,
        )

    def _frame(self, frame: Frame, style: Any) -> tuple[Frame, Leeway]:
        """The figure's frame as the TreeStyle's scale changes it, and what may change after."""
        to_scale, is_cladogram = (
            self._appearance.get("to_scale"),
            self._drawing.scale == "cladogram",
        )
        if self._is_levelled:
            frame = replace(frame, stretch=None, length=frame.end - frame.start)
        if frame.stretch is not None and (style.scale or style.show_scale or self._keeps_time_even):
            even = max(frame.length, _CROWDED_LENGTH * frame.is_stretched)
            frame = replace(frame, stretch=None, length=even)
        length: float | None = None
        if style.scale and frame.end > frame.start:
            length = style.scale * (frame.end - frame.start) / ZOOM
        elif style.tree_width != _AUTOMATIC_WIDTH and style.mode == "r":
            length = style.tree_width / ZOOM
        if length:
            frame = with_length(frame, length)
        elif style.mode == "c":
            frame = with_length(frame, max(_RADIUS_PER_LENGTH * frame.length, _SMALLEST_RADIUS))
        if not is_cladogram and (to_scale or style.show_scale):
            return frame, Leeway(length is None, "never")
        return frame, Leeway(length is None, "first" if is_cladogram else "last")


def _labels_with_names(appearance: Appearance) -> bool:
    return (appearance.get("branch_label") or "").strip().casefold() == "name"


def _without_names(drawing: TreeDrawing, chosen: BoolArray) -> TreeDrawing:
    """So that the figure names only the nodes that ETE does not."""
    names = list(drawing.network.names)
    for node in drawing.node[chosen & (drawing.node >= 0)].tolist():
        names[node] = ""
    return replace(drawing, network=replace(drawing.network, names=tuple(names)))


def _sectors(mover: nodes.Mover, owner: Mapping[int, Any]) -> list[Areas]:
    """The background colours of nodes in a circle, each clade's on top of its parent's."""
    fitted, branches = mover.fitted, mover.branches
    rim = fitted.reach + float(fitted.blocks.demands.aligned[:, 0].max())
    sectors = []
    for v, node in sorted(owner.items(), key=lambda pair: pair[0]):
        if (color := node.img_style["bgcolor"]).upper() != "#FFFFFF":
            low, high = np.clip(branches.band[v], *fitted.frame.span).tolist()
            outline = fitted.frame.rectangle((low, high), (branches.start[v], rim))
            sectors.append(Areas([outline], color, color))
    return sectors


def _finish(mover: nodes.Mover, style: Any, owner: Mapping[int, Any]) -> None:
    items, fitted = mover.canvas.items, mover.fitted
    if fitted.frame.is_circular:
        for v, node in owner.items():
            mover.finish(node, items[node], v)
    elif (cells := fitted.blocks.demands.aligned[:, 1]).any():
        sides = (
            (fitted.across - cells / 2)[cells > 0].min(),
            (fitted.across + cells / 2)[cells > 0].max(),
        )
        top, bottom = (mover.page.pixel(fitted.frame.point(side, 0.0))[1] for side in sides)
        close_in_headers(mover.canvas, style, top, bottom)
