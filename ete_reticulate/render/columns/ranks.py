"""Short names in two ranks, where the rows are too close for one.

--o ....... a
----o .......... b
-o ........ c
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from ..scene import Shape, Text
from ..text import LINE_HEIGHT, text_width
from ..tip_labels import leaders
from .plan import ColumnPlan

_GAP = 4.5
_LEADER_ROOM = 0.58  # In font sizes: from a name's middle to the leader that passes it.
_WIDEST_RANK = 0.2  # Of the most that a name may take.


def in_two_ranks(
    plan: ColumnPlan, leaves: Sequence[int], names: Sequence[str], size: float, *, italic: bool
) -> list[Shape]:
    """All the leaves' names, past the end of time. Empty if one rank would do, or two would not."""
    frame, across = plan.frame, plan.strips.across
    leaves = sorted((leaf for leaf in leaves if names[leaf]), key=across.item)
    widest = max((text_width(names[leaf], size) for leaf in leaves), default=0.0)
    if frame.is_circular or widest > _WIDEST_RANK * plan.room.longest:
        return []
    ranks = _ranks(across[leaves].tolist(), size)
    if not any(ranks):
        return []
    shapes: list[Shape] = []
    for rank, end in enumerate((frame.length, frame.length + widest + _GAP)):
        own = [leaf for leaf, its in zip(leaves, ranks, strict=True) if its == rank]
        longer = replace(frame, length=end)
        shapes += leaders(longer, across[own].tolist(), plan.along[own].tolist())
        for leaf in own:
            at = frame.point(across.item(leaf), end + _GAP)
            text = Text(names[leaf], at, size, subject=leaf, italic=italic, noun="name")
            shapes.append(frame.lengthwise(text))
    return shapes


def _ranks(rows: Sequence[float], size: float) -> list[int]:
    """0 for each row that has room in the first rank, else 1. Empty if two do not do."""
    ranks, last_in_front, last = [], -math.inf, -math.inf
    for row in rows:
        if row - last < _LEADER_ROOM * size:
            return []
        ranks.append(int(row - last_in_front < LINE_HEIGHT * size))
        last, last_in_front = row, last_in_front if ranks[-1] else row
    return ranks
