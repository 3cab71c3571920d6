"""The marks on the nodes of a column figure, which tell what was observed from what is in doubt."""

import math
from collections.abc import Iterator, Mapping
from typing import Literal

import numpy as np

from ...model.arrays import BoolArray, IntArray, ints
from ...model.geometry.columns import ColumnDrawing
from ..frame import size_for
from ..legend import Key
from ..scene import Dots
from ..wedges import Layer
from .colors import NEUTRAL
from .plan import ColumnPlan

LIKELY = 0.8
"""A value or a link with a lower probability is marked as doubtful."""
KEY_RADIUS = 3.0

_Kind = Literal["observed", "estimated", "moved", "unlikely"]

_WHITE = "#ffffff"
_SQUARE = ((-0.8, -0.8), (0.8, -0.8), (0.8, 0.8), (-0.8, 0.8))
_DIAMOND = ((0.0, -1.1), (1.1, 0.0), (0.0, 1.1), (-1.1, 0.0))
_HALF = tuple((-math.sin(math.pi * step / 8), math.cos(math.pi * step / 8)) for step in range(9))
# These are shares of a dot's radius.
_OUTLINE, _RING, _RING_AROUND_DOT, _DOT_IN_RING = 0.3, 0.7, 1.15, 0.55
_RADII = (0.7, 1.4, 2.7)  # As `ColumnPlan.scaled` takes them.
_SMALLEST_DOUBT_BY_COUNT: dict[float, float] = {100: 1.8, 1000: 1.0}


def dot_radius(plan: ColumnPlan) -> float:
    return plan.scaled(*_RADII)


def is_unlikely(drawing: ColumnDrawing) -> BoolArray:
    return (drawing.probability < LIKELY) & ~drawing.is_helper


def is_doubtful(drawing: ColumnDrawing) -> BoolArray:
    return drawing.date_estimated | drawing.date_moved | is_unlikely(drawing)


def mark_layers(plan: ColumnPlan, fills: Mapping[int, str] | None) -> Iterator[Layer]:
    """A ring marks a node whose column was inferred. Its own mark lies within it, if it has one.

    `fills` has the nodes that `node_color` marks. Without it each case has its strip's colour.
    """
    drawing, radius = plan.drawing, dot_radius(plan)
    colors, color, dotted = _colors(plan, fills)
    dotted = dotted | is_unlikely(drawing)
    for has_dot, share in ((False, _RING), (True, _RING_AROUND_DOT)):
        ring = Dots((), radius * share, _WHITE, NEUTRAL, radius * _OUTLINE)
        yield Layer(ring, np.flatnonzero(drawing.inferred & (dotted == has_dot)))
    smallest_doubt = size_for(int(is_doubtful(drawing).sum()), _SMALLEST_DOUBT_BY_COUNT)
    for kind, chosen in _kinds(drawing).items():
        own = radius if kind == "observed" else max(radius, smallest_doubt)
        for is_ringed, size in ((False, own), (True, radius * _DOT_IN_RING)):
            nodes = np.flatnonzero(chosen & dotted & (drawing.inferred == is_ringed))
            for index in np.unique(color[nodes]).tolist():
                for look in _looks(kind, colors[index], size):
                    yield Layer(look, nodes[color[nodes] == index], tints=kind == "observed")


def mark_keys(drawing: ColumnDrawing) -> list[Key]:
    captions: dict[_Kind, str] = {
        "estimated": "Date estimated",
        "moved": "Date moved, as it is before the " + _forebear(drawing),
        "unlikely": f"Uncertain {drawing.trait} (probability under {LIKELY})",
    }
    kinds = _kinds(drawing)
    keys = [Key("Inferred by parsimony", NEUTRAL, "ring")] * bool(drawing.inferred.any())
    keys += [
        Key(caption, shapes=_looks(kind, NEUTRAL, KEY_RADIUS))
        for kind, caption in captions.items()
        if kinds[kind].any()
    ]
    # In a tree, the tips' dots are all that was not inferred.
    is_needed = keys or not drawing.network.inner_cases
    is_drawn = (kinds["observed"] & drawing.is_case).any()
    observed = "Observed" if drawing.network.inner_cases else "Observed; ancestors are inferred"
    return [Key(observed, NEUTRAL, "dot")] * bool(is_needed and is_drawn) + keys


def _forebear(drawing: ColumnDrawing) -> str:
    return "infector's" if drawing.network.inner_cases else "ancestor's"


def _kinds(drawing: ColumnDrawing) -> dict[_Kind, BoolArray]:
    """Each node is of one kind."""
    estimated, moved = drawing.date_estimated, drawing.date_moved
    return {
        "observed": ~is_doubtful(drawing),
        "estimated": estimated,
        "moved": moved & ~estimated,
        "unlikely": is_unlikely(drawing) & ~moved & ~estimated,
    }


def _colors(
    plan: ColumnPlan, fills: Mapping[int, str] | None
) -> tuple[list[str], IntArray, BoolArray]:
    """Colours, each node's index into them, and the nodes that have a dot."""
    drawing = plan.drawing
    index = {color: at for at, color in enumerate(dict.fromkeys(plan.strips.colors))}
    color = ints([index[each] for each in plan.strips.colors])[drawing.column]
    if fills is None:
        return list(index), color, drawing.is_case
    dotted, nodes = np.zeros(len(color), dtype=np.bool_), ints(list(fills))
    color[nodes] = [index.setdefault(each, len(index)) for each in fills.values()]
    dotted[nodes] = True
    return list(index), color, (dotted | is_doubtful(drawing)) & ~drawing.is_helper


def _looks(kind: _Kind, color: str, radius: float) -> list[Dots]:
    """A hollow mark is a guess. A half-filled one is half sure."""
    at, outline = [(0.0, 0.0)], radius * _OUTLINE
    if kind == "observed":
        return [Dots(at, radius, color)]
    if kind == "unlikely":
        inner = radius - outline / 2
        return [Dots(at, inner, _WHITE, color, outline), Dots(at, inner, color, form=_HALF)]
    form = _SQUARE if kind == "estimated" else _DIAMOND
    return [Dots(at, radius, _WHITE, color, outline, form=form)]
