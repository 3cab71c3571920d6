"""Colours and labels on the branches of any drawn tree."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..model.arrays import FloatArray, IntArray
from ..model.forest import follow
from ..model.geometry.trees import ReticulateDrawing, TreeDrawing
from ..model.network import Network
from ..model.values import value_text
from .appearance import Appearance
from .branch_values import branch_texts, branch_values
from .frame import ROOT_STUB, Frame
from .legend import Key, Legend
from .palette import color_scale, parse_color
from .placement import Obstacles
from .pointers import pointed
from .scene import DETAIL_SHARE, Lines, Point, Text
from .text import shortened, text_width

BRANCH_LABEL_SIZE = 7.0

_LABEL_COLOR = "#444444"
_LONGEST_LABEL = 17.0  # In font sizes.
_CLEARANCE, _NODE_CLEARANCE = 1.5, 3.0
_SHARES = (0.5, 0.35, 0.65, 0.2, 0.8)
_MOST_PLACED, _MOST_POINTED = 2000, 150
_HEX = re.compile(r"#[0-9a-fA-F]{6}")
_JAVA_COLOR = re.compile(r"#-\d+")  # Older FigTree writes a colour as a signed integer.


def branch_owners(drawing: TreeDrawing) -> IntArray:
    """For each drawn node, the network's node whose branch it is on. A helper's lies below it."""
    nodes = np.arange(len(drawing.tree))
    return drawing.node[follow(np.where(drawing.node < 0, drawing.tree.last_child, nodes))]


def branch_colors(
    drawing: TreeDrawing, appearance: Appearance
) -> tuple[list[str | None], list[Legend]]:
    """The colour, or None, of the branch into each drawn node."""
    if not (trait := appearance.get("branch_color")):
        return [None] * len(drawing.tree), []
    network, chosen = drawing.network, appearance.get("colors") or {}
    key, values = branch_values(network, trait, "branch_color")
    if not chosen.keys() & map(value_text, values) and (own := _own_colors(key, values)):
        colors, legends = _handed_down(network, own), []
    else:
        nodes = [node for node, value in enumerate(values) if value is not None]
        scale = color_scale(key, [values[node] for node in nodes], mark="line", chosen=chosen)
        colors, legends = dict(zip(nodes, scale.colors, strict=True)), [scale.legend]
        if network.is_leaf[nodes].all():
            colors = _handed_up(network, colors)
    return [colors.get(node) for node in branch_owners(drawing).tolist()], legends


def _own_colors(key: str, values: Sequence[object]) -> dict[int, str]:
    """The values as colours, if they are meant as such. A host called salmon is not."""
    texts = {node: value_text(value) for node, value in enumerate(values) if value is not None}
    distinct = set(texts.values())
    if not re.search("colou?r", key, re.IGNORECASE) and not all(map(_HEX.fullmatch, distinct)):
        return {}
    codes = {
        text: f"#{int(text[1:]) & 0xFFFFFF:06x}"
        if _JAVA_COLOR.fullmatch(text)
        else parse_color(text)
        for text in distinct
    }
    return {node: codes[text] or "" for node, text in texts.items()} if all(codes.values()) else {}


def _handed_down(network: Network, colors: dict[int, str]) -> dict[int, str]:
    """A clade's colour holds for all within it that has none, as in Bio.Phylo and phyloXML."""
    for node, parent in enumerate(network.tree.parent.tolist()):
        if parent in colors:
            colors.setdefault(node, colors[parent])
    return colors


def _handed_up(network: Network, colors: Mapping[int, str]) -> dict[int, str]:
    """Where only tips have values, a branch has the colour that all tips below it share."""
    below: list[set[str | None]] = [set() for _ in range(len(network) + 1)]
    parents, is_leaf = network.tree.parent.tolist(), network.is_leaf.tolist()
    for node in reversed(range(len(network))):
        if is_leaf[node]:
            below[node].add(colors.get(node))
        below[parents[node]] |= below[node]
    shared = {node: own.pop() for node, own in enumerate(below[:-1]) if len(own) == 1}
    return {node: color for node, color in shared.items() if color}


def labelled_branches(drawing: TreeDrawing, appearance: Appearance) -> dict[int, str]:
    """The label of the branch into each drawn node that has one."""
    if not (key := appearance.get("branch_label")):
        return {}
    texts = [*branch_texts(drawing.network, key)[1], ""]
    labels = enumerate(texts[node] for node in drawing.node.tolist())
    moved = junctions(drawing) if isinstance(drawing, ReticulateDrawing) else {}
    return {
        moved.get(drawing.node.item(node), node): shortened(text, 1.0, _LONGEST_LABEL)
        for node, text in labels
        if text
    }


def junctions(drawing: ReticulateDrawing) -> dict[int, int]:
    """For each hybrid, the drawn node where the first edge joins it. Its own branch ends there."""
    ends = zip(drawing.network.edge_targets.tolist(), drawing.target.tolist(), strict=True)
    return dict(sorted(ends, reverse=True))


def branch_starts(drawing: TreeDrawing) -> IntArray:
    """For each drawn node, where its stem starts: at its parent, or above any helpers there."""
    tree, nodes = drawing.tree, np.arange(len(drawing.tree))
    parent = tree.parent_or_self
    is_on_stem = (drawing.node < 0) & (tree.child_count == 1)
    return follow(np.where(is_on_stem, parent, nodes))[parent]


def stem_starts(drawing: TreeDrawing, along: FloatArray) -> FloatArray:
    """Where those stems start along the page. A root's is its stub."""
    starts: FloatArray = along[branch_starts(drawing)] - ROOT_STUB * (drawing.tree.parent < 0)
    return starts


def branch_label_keys(drawing: TreeDrawing, appearance: Appearance) -> list[Key]:
    """What the labels are, for a legend."""
    if not (key := appearance.get("branch_label")):
        return []
    key = branch_values(drawing.network, key, "branch_label")[0]
    return [Key(f"Branch, with {'γ' if key == 'gamma' else key}", mark="line", width=1.0)]


def branch_labels(
    drawing: TreeDrawing,
    frame: Frame,
    across: FloatArray,
    appearance: Appearance,
    size: float,
    obstacles: Obstacles,
    colors: Mapping[int, str] | None = None,
) -> list[Text | Lines]:
    """Each label beside its branch, or on a pointer, clear of obstacles. Else it is a detail."""
    texts, along = labelled_branches(drawing, appearance), frame.along(drawing.time)
    if not texts:
        return []
    starts = stem_starts(drawing, along)
    stems = {v: _Stem(frame, across.item(v), starts.item(v), along.item(v)) for v in texts}
    first_owner = -len(drawing.tree)  # Apart from the owners that edges have.
    for node in range(len(drawing.tree)) if len(texts) <= _MOST_PLACED else ():
        ends = [frame.point(across.item(node), at.item(node)) for at in (starts, along)]
        obstacles.add_paths([ends], owner=first_owner + node)
    shapes: list[Text | Lines] = []
    waiting = []
    # Short branches have the fewest places to choose from.
    for node in sorted(texts, key=lambda node: stems[node].end - stems[node].start):
        color = (colors or {}).get(node, _LABEL_COLOR)
        label = Text(texts[node], (0, 0), size, color, "middle", subject=node, noun="branch label")
        spots = stems[node].spots(label, is_fork=drawing.tree.child_count[node] > 1)
        # A label that is as near to another branch could be taken for that one's.
        own = (s for s, halo in spots if not obstacles.has_rival(halo, first_owner + node, 0.5))
        if placed := len(texts) <= _MOST_PLACED and obstacles.place(own):
            shapes.append(placed)
        else:
            waiting.append((node, label))
    for node, label in waiting:
        places = [stems[node].place(share) for share in _SHARES]
        moved = len(waiting) <= _MOST_POINTED and pointed(
            label, places, obstacles, first_owner + node
        )
        small = next(stems[node].spots(replace(label, size=size * DETAIL_SHARE), is_fork=False))[0]
        shapes += moved or [replace(small, detail=True)]
    return shapes


class _Stem:
    """The part of a branch that runs along time."""

    def __init__(self, frame: Frame, across: float, start: float, end: float) -> None:
        self.frame, self.across, self.start, self.end = frame, across, start, end

    def place(self, share: float) -> Point:
        return self.frame.point(self.across, self.start + share * (self.end - self.start))

    def spots(self, label: Text, *, is_fork: bool) -> Iterator[tuple[Text, Text]]:
        """Places for the label, best first. Each has a copy that lies a little further off."""
        frame, width = self.frame, text_width(label.text, label.size)
        middles = [self.start + share * (self.end - self.start) for share in _SHARES]
        if frame.is_upright:
            for side in (1, -1):
                yield from (self._beside(label, at, side, width, turned=False) for at in middles)
        # A label that is longer than its branch may stick out at either end.
        middles += [self.end - width / 2 - _CLEARANCE, self.start + width / 2 + _CLEARANCE]
        for side in (-1, 1):
            yield from (self._beside(label, at, side, label.size, turned=True) for at in middles)
        if is_fork:
            at = frame.point(self.across, self.end + _NODE_CLEARANCE)
            within = frame.lengthwise(replace(label, at=at, anchor="start"))
            yield within, within

    def _beside(
        self, label: Text, along: float, side: int, depth: float, *, turned: bool
    ) -> tuple[Text, Text]:
        text = replace(label, at=self.frame.point(self.across, along))
        text = self.frame.lengthwise(text) if turned else text

        def moved(distance: float) -> Text:
            return replace(text, at=self.frame.beside(text.at, side * (depth / 2 + distance)))

        return moved(_CLEARANCE), moved(_CLEARANCE + 1.0)
