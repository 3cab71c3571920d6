"""The names of a tree's nodes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from ..model.arrays import BoolArray, FloatArray
from ..model.blame import BLAMED_NODE
from ..model.geometry.trees import TreeDrawing
from .appearance import Appearance
from .frame import Frame
from .groups import where
from .names import drawn_names
from .placement import Obstacles, box_around
from .scene import Lines, Point, Text
from .sizing import LONGEST_TEXT, NAME_SHARE, NAME_SIZE
from .text import LINE_HEIGHT, shortened, text_width

_GAP, _GAP_AFTER_RING = 4.5, 7.0
_BETWEEN_STANDING, _BEFORE_LINE = 3.0, 4.0
_LEADER_GAP, _SHORTEST_LEADER, _LEADER_STEP = 2.0, 3.0, 1.5
_OFF_BRANCH = 1.6
# The next leaf must be this many times as far off as a name beside a branch.
_ROWS_FOR_BESIDE = 3.0
_LEADER_LOOK = "#aaaaaa", 0.5, (0.6, 1.6)
_LEAST_SHARE_NAMED = 0.75  # Fewer names would look like a selection that means something.
_MOST_SHARE_MOVED = 0.25
_DETAIL_SIZE, _INNER_DETAIL_SHARE = 3.0, 0.7


def tip_labels(
    drawing: TreeDrawing,
    frame: Frame,
    across: FloatArray,
    size: float,
    obstacles: Obstacles,
    appearance: Appearance | None = None,
    *,
    longest: float = LONGEST_TEXT,
) -> list[Text | Lines]:
    """Each name at its tip. If a line is in the way of any, all line up past the last tip.

    The names and the dotted lines that lead to them become obstacles. A name with no row of its
    own is a detail.
    """
    appearance = appearance or {}
    names = TipNames(drawing, frame, across, size, appearance, longest)
    shown = names.with_room()
    if len(shown) < _LEAST_SHARE_NAMED * len(names.leaves) and not appearance.get("labels"):
        shown = []
    shapes = names.at_tips(shown, obstacles)
    # In these styles edges pass beyond a leaf, and a line from it would cross them.
    if not shapes and drawing.style in ("planar", "free") and names.is_enclosed(shown, obstacles):
        shapes = names.one_by_one(shown, obstacles)
        if drawing.scale != "cladogram" and names.are_ragged(shapes):
            shapes = []
    shapes = shapes or names.lined_up(shown)
    obstacles.add_shapes(shapes)
    hidden = drawing.is_leaf.copy()
    hidden[[shape.subject or 0 for shape in shapes if isinstance(shape, Text)]] = False
    row = frame.breadth / max(len(names.leaves), 1)
    details = detail_names(drawing, frame, across, hidden, min(size, NAME_SHARE * row), appearance)
    return [*shapes, *details]


class TipNames:
    """The ways to set the leaves' names."""

    def __init__(
        self,
        drawing: TreeDrawing,
        frame: Frame,
        across: FloatArray,
        size: float,
        appearance: Appearance,
        longest: float = LONGEST_TEXT,
    ) -> None:
        names, self._frame, self._size = drawn_names(drawing, appearance), frame, size
        self._row: list[float] = across.tolist()
        self._tip: list[float] = frame.along(drawing.time).tolist()
        self.leaves = sorted((v for v in where(drawing.is_leaf) if names[v]), key=across.item)
        self._names = {leaf: shortened(names[leaf], size, longest) for leaf in self.leaves}
        self._italic = bool(appearance.get("italic"))
        ringed = any(notes.get(BLAMED_NODE) for notes in drawing.network.annotations)
        self._gap = _GAP_AFTER_RING if ringed else _GAP * min(size / NAME_SIZE + 0.2, 1.0)
        widest = max((text_width(name, size) for name in self._names.values()), default=0.0)
        is_roomy = (np.diff(across[self.leaves]) > widest + _BETWEEN_STANDING).all()
        self._can_stand = frame.is_upright and bool(is_roomy)

    def reach(self, leaf: int) -> float:
        """How far past its tip the next line may pass."""
        return self._gap + text_width(f"{self._names[leaf]} ", self._size) + _BEFORE_LINE

    def with_room(self) -> list[int]:
        """As many leaves as have a row of their own at the end of time."""
        line = LINE_HEIGHT * self._size / self._frame.widening(self._frame.length + self._gap)
        kept, free_from = [], -math.inf
        for leaf in self.leaves:
            if self._row[leaf] >= free_from:
                kept.append(leaf)
                free_from = self._row[leaf] + line
        return kept

    def at_tips(self, leaves: Sequence[int], obstacles: Obstacles) -> list[Text | Lines]:
        """Empty unless all have room there."""
        for standing in (True, False) if self._can_stand else (False,):
            labels = [self._text(leaf, self._tip[leaf], standing) for leaf in leaves]
            if all(obstacles.fits(_spaced(label)) for label in labels) and self._apart(labels):
                return [*labels]
        return []

    def lined_up(self, leaves: Sequence[int]) -> list[Text | Lines]:
        rows, tips = [self._row[v] for v in leaves], [self._tip[v] for v in leaves]
        labels = [self._text(leaf, self._frame.length, self._can_stand) for leaf in leaves]
        return [*leaders(self._frame, rows, tips), *labels]

    def is_enclosed(self, leaves: Sequence[int], obstacles: Obstacles) -> bool:
        """Whether the way from any leaf to the end of time crosses a line."""
        ways = (self._way(leaf, self._frame.length) for leaf in leaves)
        return not all(_is_clear(point, obstacles) for way in ways for point in way)

    def one_by_one(self, leaves: Sequence[int], obstacles: Obstacles) -> list[Text | Lines]:
        """Each name as near to its tip as it can be. A line to it breaks where an edge passes."""
        taken, labels, ways = Obstacles(), [], []
        for leaf in leaves:
            for start, label in self._spots(leaf):
                # A name that has passed a line keeps a space from it.
                before = self._frame.point(self._row[leaf], start + self._gap - _LEADER_GAP)
                is_clear = start == self._tip[leaf] or _is_clear(before, obstacles)
                is_clear = is_clear and obstacles.fits(_spaced(label))
                if is_clear and taken.place([label], self._half_leading):
                    labels.append(label)
                    ways.append(self._way(leaf, start))
                    break
        pieces = [
            list(points)
            for way in ways
            for clear, points in groupby(way, lambda p: _is_clear(p, obstacles, taken))
            if clear
        ]
        return [*_dotted([[piece[0], piece[-1]] for piece in pieces if len(piece) > 1]), *labels]

    def are_ragged(self, shapes: Sequence[Text | Lines]) -> bool:
        """Whether so many names are away from their tips that one column would read better."""
        at_tips = {self._text(leaf, self._tip[leaf], False).at for leaf in self.leaves}
        moved = [shape.at not in at_tips for shape in shapes if isinstance(shape, Text)]
        return sum(moved) > _MOST_SHARE_MOVED * len(moved)

    def _spots(self, leaf: int) -> Iterator[tuple[float, Text]]:
        """At the tip, beside the end of the branch, and then ever further on."""
        frame, tip = self._frame, self._tip[leaf]
        label = self._text(leaf, tip, False)
        yield tip, label
        if self._can_stand:
            yield tip, self._text(leaf, tip, True)
        aside = (self._size / 2 + _OFF_BRANCH) / frame.widening(tip)
        for side in (-aside, aside):
            # Between two close leaves, a name could be taken for the other one's.
            offsets = ((self._row[other] - self._row[leaf]) / side for other in self.leaves)
            if any(0 < offset < _ROWS_FOR_BESIDE for offset in offsets):
                continue
            at = frame.point(self._row[leaf] + side, tip)
            yield tip, frame.lengthwise(replace(label, at=at, anchor="end", angle=0.0))
        for start in np.arange(tip, frame.length + 2 * self._gap, self._gap).tolist():
            yield start, self._text(leaf, start, False)

    def _way(self, leaf: int, end: float) -> list[Point]:
        steps = np.arange(self._tip[leaf] + 2 * _LEADER_GAP, end + _LEADER_GAP, _LEADER_STEP)
        return [self._frame.point(self._row[leaf], along) for along in steps.tolist()]

    def _text(self, leaf: int, start: float, standing: bool) -> Text:
        at = self._frame.point(self._row[leaf], start + self._gap + standing * self._size / 2)
        text = Text(
            self._names[leaf], at, self._size, subject=leaf, italic=self._italic, noun="name"
        )
        return replace(text, anchor="middle") if standing else self._frame.lengthwise(text)

    @property
    def _half_leading(self) -> float:
        return self._size * (LINE_HEIGHT - 1) / 2

    def _apart(self, labels: Sequence[Text]) -> bool:
        """The rows of a circle come closer toward its centre."""
        taken = Obstacles()
        return not self._frame.is_circular or all(
            taken.place([label], self._half_leading) for label in labels
        )


def _spaced(label: Text) -> Text:
    """Without a space after it, a line would pass for the name's last letter."""
    return replace(label, text=f"{label.text} ")


def _is_clear(point: Point, *obstacles: Obstacles) -> bool:
    return all(each.is_free(box_around([point], _LEADER_STEP / 2)) for each in obstacles)


def leaders(frame: Frame, rows: Sequence[float], tips: Sequence[float]) -> list[Text | Lines]:
    """Dotted lines from the tips to what is lined up past the last one."""
    return _dotted(
        [
            [frame.point(row, tip + _LEADER_GAP), frame.point(row, frame.length + _LEADER_GAP)]
            for row, tip in zip(rows, tips, strict=True)
            if frame.length - tip > _SHORTEST_LEADER
        ]
    )


def _dotted(paths: Sequence[Sequence[Point]]) -> list[Text | Lines]:
    return [Lines(paths, *_LEADER_LOOK)] if paths else []


def detail_names(
    drawing: TreeDrawing,
    frame: Frame,
    across: FloatArray,
    chosen: BoolArray,
    size: float,
    appearance: Appearance | None = None,
) -> list[Text]:
    """Names that only the viewer shows. A leaf's appears before an inner node's.

    Those of leaves and of cases count as left out, unless the user wants no names.
    """
    appearance = appearance or {}
    rows, along = across.tolist(), frame.along(drawing.time).tolist()
    names, size = drawn_names(drawing, appearance), min(size, _DETAIL_SIZE)
    sizes = np.where(drawing.is_leaf, size, size * _INNER_DETAIL_SHARE).tolist()
    is_tip = (drawing.is_leaf | drawing.network.inner_cases).tolist()
    italic, noun = bool(appearance.get("italic")), "name" * (appearance.get("labels") is not False)
    return [
        frame.lengthwise(
            Text(
                names[node],
                frame.point(rows[node], along[node] + sizes[node] / 2),
                sizes[node],
                subject=node,
                detail=True,
                italic=italic and is_tip[node],
                noun=noun * is_tip[node],
            )
        )
        for node in where(chosen)
        if names[node]
    ]
