"""A one-dimensional DAGmap as an icicle plot: each node's interval is a bar beyond its parents."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...model.geometry.dagmap import Dagmap
from ...solvers.digraphs import successors, topological_order
from ..appearance import SMALLEST_TEXT
from ..frame import Frame
from ..palette import darker, paler
from ..placement import Box, box_around, middle
from ..scene import Lines, Point, Shape, Text
from ..sizing import Room
from ..text import shortened
from .looks import CAPTION_SHADE, HYBRID, WHITE, Looks
from .parts import Paint, fitted

_ROW, _BREADTHS = 14.0, (140.0, 1400.0)
_STEP, _LONGEST = 34.0, 420.0
_LENGTH_PER_BREADTH = 0.6
_LONGEST_LABEL, _LABEL_SHARE = 260.0, 0.85  # The share is of the leaf's breadth.
_CAPTION_SIZE, _SHRUNK_CAPTION = 7.0, 6 / 7  # A caption that has to shrink more is cut short.
_OUTLINE, _MARKED_OUTLINE, _OUTLINES_PER_BAR = 0.8, 0.5, 8
_MARK_TINT = 0.6
# How far an arrow reaches back into the parent, and in shares of that: into the hybrid, the
# arrowhead's length, and the line's width.
_REACH, _REACH_PER_STEP = 6.0, 0.22
_INWARD, _HEAD, _SHAFT = 0.7, 0.8, 1 / 6
_INNER, _LEAF = "#cfcfcf", "#e9e9e9"
_OUTLINE_SHADE, _UNMARKED = 0.25, "#444444"


def icicle_shapes(drawing: Dagmap, looks: Looks, room: Room) -> tuple[list[Shape], list[Point]]:
    """The shapes, and a place for each node."""
    picture = _Icicle(drawing, looks, room)
    places = [middle(picture.bar(node)) for node in range(len(drawing.network))]
    return [*picture.regions(), *picture.arrows(), *picture.texts()], places


class _Icicle:
    def __init__(self, drawing: Dagmap, looks: Looks, room: Room) -> None:
        self.network, self.links, self.looks = drawing.network, drawing.links, looks
        self.frame, self.room = Frame(room.orientation), room
        self.is_leaf: list[bool] = self.network.is_leaf.tolist()
        level, zoom = _levels(drawing), max(room.zoom, 1.0)
        levels = max(level) + 1
        breadth = float(np.clip(_ROW * sum(self.is_leaf), *_BREADTHS))
        length = min(_STEP * levels, max(_LONGEST, _LENGTH_PER_BREADTH * breadth))
        breadth, self.end = room.body(breadth * zoom, length * zoom)
        self.row = breadth / sum(self.is_leaf)
        scale = breadth / drawing.size[0]
        self.span: list[tuple[float, float]] = (drawing.rooms[:, ::2] * scale).tolist()
        self.share: list[tuple[float, float]] = (drawing.shares[:, ::2] * scale).tolist()
        self.step = self.end / levels
        self.reach = min(_REACH_PER_STEP * self.step, _REACH)
        self.start = [rank * self.step for rank in level]

    def bar(self, node: int) -> Box:
        end = self.end if self.is_leaf[node] else self.start[node] + self.step
        return box_around(self.frame.rectangle(self.span[node], (self.start[node], end)))

    def outline(self, node: int) -> list[Point]:
        """The node's bar, with an arm to each hybrid child that lies further out."""
        (low, high), start = self.span[node], self.start[node]
        end = self.end if self.is_leaf[node] else start + self.step
        corners = [(high, end), (high, start), (low, start), (low, end)]
        for link in sorted(self.links.out_of.get(node, ()), key=self.share.__getitem__):
            (first, last), reach = self.share[link], self.start[self.links.hybrid[link]]
            corners += [(first, end), (first, reach), (last, reach), (last, end)]
        return [self.frame.point(*corner) for corner in corners]

    def regions(self) -> list[Shape]:
        paint, marks = Paint(), self.looks.mark
        width = min(_OUTLINE, min(self.row, self.step) / _OUTLINES_PER_BAR)
        tint = {
            color: paler(color, _MARK_TINT)
            for color in (HYBRID, self.looks.major, self.looks.minor)
        }
        for node, is_leaf in enumerate(self.is_leaf):
            mark = marks.get(node)
            fill = tint[mark] if mark else _LEAF if is_leaf else _INNER
            paint.add(
                self.outline(node),
                node,
                layer=0 if mark is None else 2 if mark == HYBRID else 1,
                fill=self.looks.trait_fill.get(node, fill),
                outline=mark or WHITE,
                width=max(width, _MARKED_OUTLINE) if mark else width,
            )
        return [*paint.shapes()]

    def arrows(self) -> Iterator[Lines]:
        """One from each parent into its share of the hybrid."""
        reach = self.reach
        for color in (self.looks.major, self.looks.minor):
            links = [link for link, c in enumerate(self.looks.link_color) if c == color]
            paths = []
            for link in links:
                across, edge = sum(self.share[link]) / 2, self.start[self.links.hybrid[link]]
                paths.append(
                    [self.frame.point(across, edge + way * reach) for way in (-1, _INWARD)]
                )
            subjects = [self.looks.link_subject(link) for link in links]
            dark = darker(color, _OUTLINE_SHADE)
            yield Lines(paths, dark, _SHAFT * reach, subjects=subjects, arrow=_HEAD * reach)

    def texts(self) -> Iterator[Text]:
        for node, is_leaf in enumerate(self.is_leaf):
            wanted = self.looks.labels is not False
            if is_leaf and wanted and self.looks.names[node]:
                yield self._leaf_label(node)
            is_captioned = node in self.looks.mark or (wanted and not is_leaf)
            if is_captioned and (captions := self.looks.captions(node)):
                yield self._caption(node, captions)

    def _leaf_label(self, node: int) -> Text:
        low, high = self.span[node]
        room = self.room
        size = min(room.font_size, _LABEL_SHARE * (high - low))
        longest = min(_LONGEST_LABEL * room.zoom, room.longest * room.font_size / (size or 1.0))
        name = shortened(self.looks.names[node], room.font_size, longest)
        at = self.frame.point((low + high) / 2, self.end + size / 3)
        detail = size < SMALLEST_TEXT and not self.looks.labels
        text = Text(name, at, size, subject=node, detail=detail, noun="name")
        return self.frame.lengthwise(replace(text, italic=self.looks.italic))

    def _caption(self, node: int, captions: list[str]) -> Text:
        """The longest caption that can be read, clear of the arrows at the bar's two ends."""
        start, clear = self.start[node], self.reach
        along = (
            start + clear * _INWARD * (node in self.links.into),
            start + self.step - clear * (node in self.links.out_of),
        )
        box = box_around(self.frame.rectangle(self.span[node], along))
        bold, links = node in self.links.into, self.links.out_of.get(node, [])
        if len(links) == 1 and not bold and (gamma := self.looks.gamma_text(links[0])):
            captions = [*captions[:-1], gamma]  # The arrow already shows the hybrid.
        size = self.room.text(_CAPTION_SIZE)
        texts = [fitted(caption, box, size, node, bold=bold) for caption in captions]
        least = max(_SHRUNK_CAPTION * size, SMALLEST_TEXT)
        text = next((text for text in texts if text.size >= least), texts[-1])
        text = replace(text, noun="caption")
        return replace(text, color=darker(self.looks.mark.get(node, _UNMARKED), CAPTION_SHADE))


def _levels(drawing: Dagmap) -> list[int]:
    """The longest path from a root to each node."""
    size = len(drawing.network)
    tails, heads = (ends.tolist() for ends in drawing.network.arcs())
    below, level = successors(size, tails, heads), [0] * size
    for node in topological_order(size, tails, heads):
        for child in below[node]:
            level[child] = max(level[child], level[node] + 1)
    return level
