"""The colour of each strip."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...model.geometry.columns import OTHER, UNKNOWN, ColumnDrawing
from ...model.values import natural_key
from ..palette import STRIP_COLORS, readable, unlike
from ..vision import DISTINCT, differences

NEUTRAL = "#777777"
MAIN_SOURCES = 5
"""However many strips there are, this many of those that send most share their colour with none."""
_PALEST_LINE = 0.6


def strip_colors(drawing: ColumnDrawing, chosen: Mapping[str, str], *, colored: bool) -> list[str]:
    """The user's `chosen` colours come first, then the input's own, and then the palette.

    While the palette lasts, a value has the same colour in any order of the strips.
    """
    if not colored:
        return [chosen.get(name, NEUTRAL) for name in drawing.columns]
    given = {UNKNOWN: NEUTRAL, OTHER: NEUTRAL, **drawing.colors, **chosen}
    color = {name: given[name] for name in drawing.columns if name in given}
    taken = [each for each in color.values() if each != NEUTRAL]
    spare = unlike(STRIP_COLORS, taken)
    rest = sorted(set(drawing.columns) - set(color), key=natural_key)
    last = spare[len(rest) - 1 : len(rest)]
    if len(rest) > len(spare) or (taken and last and differences(last, taken).min() < DISTINCT):
        _share_palette(drawing, rest, color)
    else:
        color |= zip(rest, spare, strict=False)
    return [color[name] for name in drawing.columns]


def line_color(color: str) -> str:
    """A strip's colour, darkened if a thin line of it would vanish."""
    return readable(color, _PALEST_LINE)


def _share_palette(drawing: ColumnDrawing, rest: list[str], color: dict[str, str]) -> None:
    """Colour the strips in `rest`, the busiest sources first."""
    columns = drawing.columns
    donors = drawing.column[drawing.tree.parent[drawing.is_transmission]]
    sent = dict(zip(columns, np.bincount(donors, minlength=len(columns)).tolist(), strict=True))
    main = sorted(sorted(columns, key=natural_key), key=lambda name: -sent[name])[:MAIN_SOURCES]

    def clashes(names: Sequence[str]) -> list[int]:
        """For each colour of the palette, how many of these strips look like it."""
        used = [color[name] for name in names if color.get(name, NEUTRAL) != NEUTRAL]
        if not used:
            return [0] * len(STRIP_COLORS)
        counts: list[int] = (differences(STRIP_COLORS, used) < DISTINCT).sum(axis=1).tolist()
        return counts

    for name in sorted(rest, key=lambda name: -sent[name]):
        at = columns.index(name)
        next_door, nearby = (columns[max(at - reach, 0) : at + reach + 1] for reach in (1, 3))
        # In falling order of harm.
        costs = list(zip(*map(clashes, (next_door, main, nearby, columns)), strict=True))
        color[name] = STRIP_COLORS[costs.index(min(costs))]
