"""The names, lengths and supports that a TreeStyle's switches ask for, as ETE would set them."""

from functools import cache
from typing import Any

from ..appearance import Appearance
from ..sizing import NAME_SIZE
from .toolkit import Toolkit

SWITCHES = ("show_leaf_name", "show_branch_length", "show_branch_support")

_NAME_POINTS, _NUMBER_POINTS = 10, 8


def is_collapsed(node: Any) -> bool:
    return bool(node.children) and not node.img_style["draw_descendants"]


def add_usual_faces(
    kit: Toolkit, style: Any, node: Any, name: str | None, appearance: Appearance
) -> None:
    """`name` is what to show if the node ends a row."""
    is_end, font = not node.children or is_collapsed(node), appearance.get("font") or "Arial"
    zoom = (appearance.get("font_size") or NAME_SIZE) / NAME_SIZE

    def add(text: str, position: str, attribute: str, points: int, color: str) -> None:
        # An earlier render by ETE 4 alone has left its own face on the node.
        fixed = kit.fixed_faces(node, position) if kit.version == 4 else ()
        if any(getattr(each, "attr", None) == attribute and each.fsize == points for each in fixed):
            return
        kind = _name_face(kit) if attribute == "name" else kit.faces.TextFace
        face = kind(text, ftype=font, fsize=max(1, round(points * zoom)), fgcolor=color)
        if attribute == "name":
            face.is_italic = bool(appearance.get("italic"))
            face.may_shrink = not appearance.get("font_size")
        kit.main.add_face_to_node(face, node, 0, position=position)

    if style.show_branch_length and node.dist is not None:
        add(f"{node.dist:.3g}", "branch-top", "dist", _NUMBER_POINTS, "black")
    if style.show_branch_support and not is_end and node.support is not None:
        add(f"{node.support:.3g}", "branch-bottom", "support", _NUMBER_POINTS, "darkred")
    if style.show_leaf_name and is_end and name:
        add(name, "branch-right", "name", _NAME_POINTS, "black")


@cache
def _name_face(kit: Toolkit) -> type:
    class NameFace(kit.faces.TextFace):  # type: ignore[name-defined,misc]
        is_italic = False  # ETE 4.4 fails on `fstyle="italic"`.
        may_shrink = False

        def _get_font(self) -> Any:
            font = super()._get_font()
            font.setItalic(self.is_italic)
            return font

    return NameFace
