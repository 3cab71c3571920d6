"""Leave out the text that has no room on a page, and say how much that is."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..model.errors import counted
from .appearance import SMALLEST_TEXT
from .placement import Obstacles
from .scene import Shape, Text
from .text import LINE_HEIGHT


def legible(shapes: Sequence[Shape]) -> list[Shape]:
    """The shapes, with any text that is too small or lies on earlier text left to the viewer."""
    taken, result = Obstacles(), []
    for shape in shapes:
        if isinstance(shape, Text) and shape.text and not shape.detail:
            padding = shape.size * (LINE_HEIGHT - 1) / 2 - 1e-6
            if shape.size < SMALLEST_TEXT or not taken.place([shape], padding):
                shape = replace(shape, size=shape.size / 2, detail=True, noun=shape.noun or "label")
        result.append(shape)
    return result


def left_out_notes(shapes: Iterable[Shape]) -> list[str]:
    """The notes that count the text that had no room, or not enough."""
    texts = [shape for shape in shapes if isinstance(shape, Text) and shape.noun]
    hidden = Counter(text.noun for text in texts if text.detail)
    cut = Counter(text.noun for text in texts if not text.detail and text.text.endswith("…"))
    notes = []
    for counts, note in (
        (hidden, "No room for {}. A larger figure shows more, and so does zooming in the HTML."),
        (cut, "The figure shortens {}, for want of room."),
    ):
        if parts := [counted(count, noun) for noun, count in counts.items()]:
            notes.append(
                note.format(" and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]])))
            )
    return notes
