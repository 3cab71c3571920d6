"""What treemaps and icicles share: polygons batched by look, and labels fitted into boxes."""

from collections import defaultdict
from collections.abc import Sequence

from ..appearance import SMALLEST_TEXT
from ..placement import Box, middle
from ..scene import Areas, Point, Text
from ..text import text_width

_LINE_HEIGHT = 1.15
_SIDE_ROOM = 0.4  # In font sizes.
_WORTH_TURNING = 1.3  # How many times larger a text must get by it.


class Paint:
    """Polygons that are painted layer by layer, with as few shapes as their looks allow."""

    def __init__(self) -> None:
        self._batches: dict[
            tuple[int, str | None, str | None, float], list[tuple[Sequence[Point], int]]
        ] = defaultdict(list)

    def add(
        self,
        polygon: Sequence[Point],
        subject: int,
        *,
        layer: int = 0,
        fill: str | None = None,
        outline: str | None = None,
        width: float = 0.5,
    ) -> None:
        self._batches[layer, fill, outline, width].append((polygon, subject))

    def shapes(self) -> list[Areas]:
        return [
            Areas([p for p, _ in batch], fill, outline, width, subjects=[s for _, s in batch])
            for (_, fill, outline, width), batch in sorted(
                self._batches.items(), key=lambda item: item[0][0]
            )
        ]


def fitted(text: str, box: Box, largest: float, subject: int, *, bold: bool = False) -> Text:
    """The text in the middle of the box, turned if that lets it be much larger."""
    width, height = box[2] - box[0], box[3] - box[1]
    length = text_width(text, 1.0, bold=bold) + _SIDE_ROOM
    level = min(largest, width / length, height / _LINE_HEIGHT)
    upright = min(largest, height / length, width / _LINE_HEIGHT)
    turned = upright > _WORTH_TURNING * level or level < SMALLEST_TEXT <= upright
    size = upright if turned else level
    return Text(
        text,
        middle(box),
        size,
        anchor="middle",
        angle=-90.0 if turned else 0.0,
        bold=bold,
        subject=subject,
        detail=size < SMALLEST_TEXT,
    )
