"""ETE's own items for a node: move its lines, dot and faces to where the figure has them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from .branches import SharedBranches, Stroke
from .demands import dot_size
from .fitting import Fitted
from .internals import Canvas
from .painting import ZOOM, Page, new_pen


def drop_faces(canvas: Canvas, node: Any, *positions: str) -> None:
    blocks = canvas.faces(node)
    for position in positions:
        if blocks[position].column2faces:
            blocks[position].setParentItem(None)
            blocks[position].hide()
            blocks[position] = canvas.kit.new_block({}, node)


def text_items(canvas: Canvas, node: Any) -> Iterator[Any]:
    for position in ("branch-right", "branch-top", "branch-bottom"):
        for item in canvas.faces(node)[position].childItems():
            if isinstance(item, canvas.kit.face_render._TextFaceItem):
                yield item


def show_plain_name(canvas: Canvas, node: Any, name: str) -> None:
    for item in text_items(canvas, node) if has_tagged_name(node, name) else ():
        if item.text() == node.name:
            item.setText(name)


def has_tagged_name(node: Any, name: str) -> bool:
    """ETE keeps a hybrid's tag, and a comment that it cannot read, as part of the name."""
    return str(node.name).startswith((f"{name}#", f"{name}[&"))


def remove(canvas: Canvas, node: Any, item: Any) -> None:
    """ETE goes on to look up every node, so this one stays, empty and outside the picture."""
    drop_faces(canvas, node, "aligned", "float", "float-behind")
    item.setParentItem(None)
    item.setPos(canvas.bounds.width(), 0)
    item.fullRegion.setRect(0, 0, 0, 0)
    item.branch_length = item.center = item.radius = 0.0
    item.mapped_items = []
    _drop_extra_line(item)


@dataclass(frozen=True)
class Mover:
    """Within a node's item x runs along its branch, and the branch lies at y = `item.center`."""

    canvas: Canvas
    fitted: Fitted
    branches: SharedBranches
    page: Page

    def place(self, node: Any, item: Any, drawn: int) -> None:
        fitted, blocks = self.fitted, self.canvas.faces(node)
        item.setParentItem(self.canvas.layers.tree_layer)
        origin = (self._on_spoke if fitted.frame.is_circular else self._in_row)(node, item, drawn)
        places = (self.branches.start, fitted.along, fitted.blocks.right_start)
        start, x, right_x = ((at[drawn] - origin) * ZOOM for at in places)
        end, y = (fitted.blocks.branch_end[drawn] - origin) * ZOOM, item.center
        item.branch_length = x

        right, above, below = (blocks[f"branch-{side}"] for side in ("right", "top", "bottom"))
        half_line = node.img_style["hz_line_width"] / 2
        right.setPos(right_x, y + fitted.blocks.lift[drawn] * ZOOM - right.h / 2)
        above.setPos(end - above.w, y - half_line - above.h)
        below.setPos(end - below.w, y + half_line)
        item.nodeRegion.setRect(0, 0, right_x + right.w, item.fullRegion.height())

        line = next(each for each in item.static_items if hasattr(each, "node"))
        line.setLine(start, y, x, y)
        line.setPen(self._pen(line.pen(), node, "hz", self.branches.stroke[drawn]))
        if bar := getattr(item, "vt_line", None):
            self._span_children(bar, item, drawn)
            bar.setPen(self._pen(bar.pen(), node, "vt", self.branches.bar_stroke[drawn]))
        if dot := item.mapped_items[0]:
            dot.setPos(x - node.img_style["size"] / 2, y - node.img_style["size"] / 2)
            dot.setVisible(dot_size(self.canvas, node) > 0)
        _drop_extra_line(item)

    def finish(self, node: Any, item: Any, drawn: int) -> None:
        """In a circle, once ETE has added the floating and the aligned faces."""
        blocks = self.canvas.faces(node)
        for block in (blocks["float"], blocks["float-behind"]):
            block.setTransform(
                item.transform().translate(item.branch_length - block.w, -block.h / 2)
            )
        if 90 < self._angle(self.fitted.across[drawn]) % 360 < 270:
            for block in blocks.values():
                block.rotate(180)

    def _in_row(self, node: Any, item: Any, drawn: int) -> float:
        """As in ETE, the item starts where the branch does, at the top of the node's clade."""
        (band_top, band_bottom), start = self.branches.band[drawn], self.branches.start[drawn]
        left, top = self.page.pixel(self.fitted.frame.point(band_top, start))
        item.setPos(left, top)
        item.center = (self.fitted.across[drawn] - band_top) * ZOOM
        item.fullRegion.setRect(
            0, 0, self.canvas.bounds.width() - left, (band_bottom - band_top) * ZOOM
        )
        if node is self.canvas.root:  # ETE has placed these already.
            block, x = self.canvas.faces(node)["float"], (self.fitted.along[drawn] - start) * ZOOM
            block.setPos(left + x - block.w, top + item.center - block.h / 2)
        return float(start)

    def _on_spoke(self, node: Any, item: Any, drawn: int) -> float:
        """The item starts at the centre. Told so, ETE puts aligned faces in the right place."""
        frame, start = self.fitted.frame, self.branches.start[drawn]
        item.content.resetTransform()
        item.setTransform(
            self.canvas.kit.gui.QTransform().rotate(self._angle(self.fitted.across[drawn]))
        )
        item.center = item.radius = 0.0
        item.rotation, item.angle_span = 0.0, 180.0  # So it turns no face over, and moves none out.
        height, length = self.fitted.row * ZOOM, (self.fitted.reach - start) * ZOOM
        item.fullRegion.setRect((frame.hole + start) * ZOOM, -height / 2, length, height)
        return -frame.hole

    def _angle(self, across: float) -> float:
        x, y = self.fitted.frame.point(across, 0.0)
        return math.degrees(math.atan2(y, x))

    def _span_children(self, bar: Any, item: Any, drawn: int) -> None:
        frame, across = self.fitted.frame, self.fitted.across[drawn]
        low, high = (self.branches.bar[drawn] - across).tolist()
        x, y = item.branch_length, item.center
        bar.setVisible(low < high)
        if not frame.is_circular:
            bar.setLine(x, y + low * ZOOM, x, y + high * ZOOM)
            return
        turn = -math.degrees(frame.widening(0.0) / frame.hole)  # Qt's angles run anticlockwise.
        path, circle = self.canvas.kit.gui.QPainterPath(), (-x, -x, 2 * x, 2 * x)
        path.arcMoveTo(*circle, low * turn)
        path.arcTo(*circle, low * turn, (high - low) * turn)
        bar.setPath(path)

    def _pen(self, own: Any, node: Any, line: str, stroke: Stroke | None) -> Any:
        """The figure's stroke, except for what the node's style says."""
        kit = self.canvas.kit
        keys = (f"{line}_line_{part}" for part in ("color", "width", "type"))
        has_color, has_width, has_type = (node.img_style[k] != kit.usual_style[k] for k in keys)
        if stroke is None:
            return own if has_color or has_width or has_type else new_pen(kit, None, 0.0)
        color = own.color().name() if has_color else stroke.color
        width = own.widthF() if has_width else stroke.width * ZOOM
        pen = new_pen(kit, color, width, [dash * ZOOM for dash in stroke.dashes])
        if has_type:
            pen.setStyle(own.style())
            pen.setCapStyle(kit.core.Qt.PenCapStyle.FlatCap)
        return pen


def _drop_extra_line(item: Any) -> None:
    """ETE lengthens a branch to fit its faces. We lengthen time, for all branches alike."""
    if line := getattr(item, "extra_branch_line", None):
        line.setLine(0, 0, 0, 0)
        line.hide()
