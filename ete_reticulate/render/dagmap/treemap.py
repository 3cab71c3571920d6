"""A two-dimensional DAGmap as nested frames. A hybrid's frame lies across those of its parents."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from ...model.geometry.dagmap import Dagmap, box_corners
from ..palette import darker, paler
from ..placement import Box, Obstacles, box_around, middle, text_box
from ..scene import INK, Point, Shape, Text
from ..sizing import NAME_SIZE, Room
from ..text import text_width
from .looks import CAPTION_SHADE, HYBRID, WHITE, Looks
from .padding import FAINTEST_GAP, Padding
from .parts import Paint, fitted

_CAPTION_SIZE, _CAPTION_INDENT, _HEADER = 6.5, 2.0, 9.0
_CROWDED_NAME_SIZE, _DETAIL_SIZE = 6.0, 2.0
# The page grows slowly with the leaves: about a journal's width for two dozen.
_USUAL_SIDE, _USUAL_LEAVES, _GROWTH = 430.0, 24, 0.18
_SHORTEST_SIDE, _LONGEST_SIDE = 250.0, 1300.0
# Each is the most that it may be, and how many of it fit a leaf's side.
_GAP, _MARKED_GAP = (1.4, 70), (1.4, 25)
_THIN_LINE, _MARKED_LINE = (0.4, 90), (1.1, 26)
_ROOMY_HEADERS, _CROWDED_HEADERS = 4, 7  # How many headers high a frame must be to get one.
_MARK_TINT, _FRAME_TINT, _LEAF_TINT = 0.6, 0.78, 0.86
_SLIVER_STROKE, _HYBRID_STROKE = 0.4, 1.3
_SHORTEST_BADGED = 30.0
_LONGEST_HIDDEN = 100.0  # A badge cannot hide much of a longer hybrid.
_ROOMY_LEAF = 40.0
_FRAME, _FRAME_OUTLINE, _LEAF = "#e6e6e6", "#8c8c8c", "#fcfcfc"

_tint, _shade = cache(paler), cache(darker)


def treemap_shapes(drawing: Dagmap, looks: Looks, room: Room) -> tuple[list[Shape], list[Point]]:
    """The shapes, and a place for each node."""
    picture = _Treemap(drawing, looks, room)
    return [*picture.regions(), *picture.texts()], picture.places()


def _sides(drawing: Dagmap, leaves: int, room: Room) -> tuple[float, float]:
    """The width and the height. If the room sets both, all areas are stretched alike."""
    aspect = drawing.size[0] / drawing.size[1]
    side = _USUAL_SIDE * (leaves / _USUAL_LEAVES) ** _GROWTH
    side = min(max(_SHORTEST_SIDE, side), _LONGEST_SIDE) * max(room.zoom, 1.0)
    width = room.width or (room.height * aspect if room.height else side * math.sqrt(aspect))
    return width, room.height or width / aspect


class _Treemap:
    def __init__(self, drawing: Dagmap, looks: Looks, room: Room) -> None:
        self.links, self.looks, self.network = drawing.links, looks, drawing.network
        self.is_leaf: list[bool] = self.network.is_leaf.tolist()
        leaves = sum(self.is_leaf)
        width, height = _sides(drawing, leaves, room)
        self.leaf_side = math.sqrt(width * height / leaves)
        self.roomy = self.leaf_side > _ROOMY_LEAF * room.zoom
        self.caption_size = room.text(_CAPTION_SIZE)
        is_full_size = self.roomy or room.keeps_font_size
        self.name_size = room.text(NAME_SIZE if is_full_size else _CROWDED_NAME_SIZE)
        header = _HEADER * self.caption_size / _CAPTION_SIZE
        self.padding = Padding(
            drawing,
            (0.0, 0.0, width, height),
            widest_gap=self._measure(*_GAP),
            marked_gap=self._measure(*_MARKED_GAP),
            header=header,
            least_headed=(_ROOMY_HEADERS if self.roomy else _CROWDED_HEADERS) * header,
            wants_header=lambda node, width: bool(self.caption(node, width)),
        )

    def _measure(self, most: float, per_leaf: float) -> float:
        return min(most, self.leaf_side / per_leaf)

    def caption(self, node: int, width: float) -> str:
        """The longest caption that fits a header."""
        is_named = self.roomy and not self.is_leaf[node] and self.looks.labels is not False
        if node not in self.looks.mark and not is_named:
            return ""
        room = width - 2 * _CAPTION_INDENT
        captions = self.looks.captions(node)
        size = self.caption_size
        return next((c for c in captions if text_width(c, size, bold=True) <= room), "")

    def regions(self) -> list[Shape]:
        """Regions take the tint of the nearest hybrid or parent around them."""
        paint, padding, marks = Paint(), self.padding, self.looks.mark
        thin = self._measure(*_THIN_LINE)
        around: dict[int, str | None] = {-1: None}
        # Leaves hide nothing but frames, so they can share a layer, and with it their shapes.
        front = 2 * max(padding.layer) + 2
        for node, parent in enumerate(self.network.tree.parent.tolist()):
            color = around[node] = marks.get(node) or around[parent]
            polygon, layer = padding.outline[node], 2 * padding.layer[node]
            if node in marks and polygon:
                paint.add(polygon, node, layer=layer, fill=_tint(marks[node], _MARK_TINT))
            elif polygon and not self.is_leaf[node] and padding.gap[node] > FAINTEST_GAP:
                fill = _tint(color, _FRAME_TINT) if color else _FRAME
                paint.add(polygon, node, layer=layer, fill=fill, outline=_FRAME_OUTLINE, width=thin)
            if self.is_leaf[node]:
                fill = _tint(color, _LEAF_TINT) if color else _LEAF
                fill = self.looks.trait_fill.get(node, fill)
                polygon = box_corners(padding.content(node))
                paint.add(polygon, node, layer=front, fill=fill, outline=_FRAME_OUTLINE, width=thin)
        self._outline_marked(paint, front + 1)
        return [*paint.shapes()]

    def _outline_marked(self, paint: Paint, front: int) -> None:
        """A parent's outline passes under its hybrids. A crowded gall shows just the shares."""
        padding, width = self.padding, self._measure(*_MARKED_LINE)
        for link, share in padding.shares.items():
            parent = int(self.links.parent[link])
            has_frame = padding.outline[parent] and padding.gap[parent]
            paint.add(
                padding.outline[parent] or box_corners(share),
                self.looks.link_subject(link),
                layer=2 * padding.layer[parent] + 1 if has_frame else front,
                outline=self.looks.link_color[link],
                width=width,
            )
        for hybrid in self.links.into:
            outline = padding.outline[hybrid]
            (left, top), _, (right, bottom), _ = outline
            # A sliver keeps a thin outline, so that it does not hide its neighbours.
            is_sliver = min(right - left, bottom - top) < 2 * width
            stroke = width * (_SLIVER_STROKE if is_sliver else _HYBRID_STROKE)
            paint.add(outline, hybrid, layer=front + 1, outline=HYBRID, width=stroke)

    def texts(self) -> list[Shape]:
        """Where names compete, a small picture prefers its leaves and a large its hybrids."""
        headers = list(self._headers())
        taken = Obstacles(map(text_box, headers))
        if self.roomy:
            return [*headers, *self._leaf_labels(taken), *self._badges(taken)]
        return [*headers, *self._badges(taken), *self._leaf_labels(taken)]

    def _headers(self) -> Iterator[Text]:
        for node, (left, top, right, bottom) in self.padding.headers.items():
            if caption := self.caption(node, right - left):
                color = _shade(self.looks.mark.get(node, INK), CAPTION_SHADE)
                at = (left + _CAPTION_INDENT, (top + bottom) / 2)
                yield Text(caption, at, self.caption_size, color, bold=True, subject=node)

    def _badges(self, taken: Obstacles) -> list[Shape]:
        """Names for the hybrids that have no room for a header, never over a smaller hybrid."""
        paint, texts, smaller = Paint(), [], Obstacles()
        bare = [hybrid for hybrid in self.links.into if hybrid not in self.padding.headers]
        boxes = {hybrid: box_around(self.padding.outline[hybrid]) for hybrid in bare}
        for hybrid in sorted(bare, key=lambda hybrid: _length(boxes[hybrid])):
            name, box = self.looks.name(hybrid), boxes[hybrid]
            badge = Text(
                name, (0, 0), self.caption_size, WHITE, "middle", bold=True, subject=hybrid
            )
            ends = _at_either_end(badge, box) if _length(box) > _SHORTEST_BADGED else []
            placed = taken.place([end for end in ends if smaller.is_free(text_box(end))], 1.2)
            if _length(box) < _LONGEST_HIDDEN:
                smaller.add_box(box)
            if placed:
                paint.add(box_corners(text_box(placed, 1.0)), hybrid, fill=HYBRID)
                texts.append(placed)
            else:
                strip = (*box[:3], box[1] + (box[3] - box[1]) / 4)
                detail = fitted(name, strip, _DETAIL_SIZE, hybrid, bold=True)
                texts.append(replace(detail, color=HYBRID, noun="hybrid label"))
        return [*paint.shapes(), *texts]

    def _leaf_labels(self, taken: Obstacles) -> Iterator[Text]:
        if self.looks.labels is False:
            return
        for node, name in enumerate(self.looks.names):
            if name and self.is_leaf[node]:
                label = fitted(name, self.padding.content(node), self.name_size, node)
                if not label.detail and not taken.place([label], 0):
                    label = fitted(name, self.padding.content(node), _DETAIL_SIZE, node)
                label = replace(label, italic=self.looks.italic, noun="name")
                yield replace(label, detail=False) if self.looks.labels else label

    def places(self) -> list[Point]:
        """The middle of a leaf or hybrid, and the top left corner of any other frame."""
        places: list[Point] = []
        for node, parent in enumerate(self.network.tree.parent.tolist()):
            polygon = self.padding.outline[node]
            if self.is_leaf[node] or node in self.links.into:
                places.append(middle((*polygon[0], *polygon[2])))
            else:
                places.append(polygon[0] if polygon else places[parent])
        return places


def _length(box: Box) -> float:
    return max(box[2] - box[0], box[3] - box[1])


def _at_either_end(badge: Text, box: Box) -> list[Text]:
    """The badge laid along the box, so that it covers little of the parents on both sides."""
    left, top, right, bottom = box
    (x, y), reach = middle(box), text_width(badge.text, badge.size, bold=True) / 2 + 1
    if bottom - top > right - left:
        return [replace(badge, at=(x, end), angle=-90.0) for end in (top + reach, bottom - reach)]
    return [replace(badge, at=(end, y)) for end in (left + reach, right - reach)]
