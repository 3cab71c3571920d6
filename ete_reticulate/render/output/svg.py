"""A scene as SVG. Text stays editable text, and the same scene always gives the same bytes."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from ..paths import plain_shapes
from ..scene import POINTS_PER_MM, Areas, Dots, Lines, Point, Scene, Text
from ..text import BASELINE, FONTS, printable

FONT_FAMILY = ", ".join([*(f"'{font}'" if " " in font else font for font in FONTS), "sans-serif"])

_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"})
# libxml2, and so most SVG tools, refuses an attribute of over ten megabytes.
_LINES_PER_ELEMENT = 2000


def to_svg(scene: Scene) -> str:
    left, top, width, height = map(_number, (*scene.corner, scene.width, scene.height))
    wide, high = (
        f"{_number(side / POINTS_PER_MM)}mm" if scene.sized else f"{_number(side)}pt"
        for side in (scene.width, scene.height)
    )
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{wide}" height="{high}" '
        f'viewBox="{left} {top} {width} {height}" font-family="{escaped(font_family(scene))}" '
        'stroke-linejoin="round" xml:space="preserve">'
    ]
    if scene.title:
        parts.append(f"<title>{escaped(scene.title)}</title>")
    parts.append(f'<rect x="{left}" y="{top}" width="{width}" height="{height}" fill="#ffffff"/>')
    for shape in plain_shapes(scene):
        match shape:
            case Lines():
                parts += _lines(shape)
            case Areas():
                parts += _areas(shape)
            case Dots():
                parts += _dots(shape)
            case Text():
                parts.append(_text(shape))
    return "\n".join([*parts, "</svg>", ""])


def font_family(scene: Scene) -> str:
    """The scene's fonts as CSS lists them."""
    if not scene.font:
        return FONT_FAMILY
    if scene.font in ("serif", "sans-serif", "monospace"):
        return scene.font
    name = printable(scene.font).replace("\\", "\\\\").replace("'", "\\'")
    return f"'{name}', {FONT_FAMILY}"


def escaped(text: str) -> str:
    """Text that is literal inside an XML or HTML element or quoted attribute."""
    return printable(text).translate(_ESCAPES)


def _lines(lines: Lines) -> Iterator[str]:
    look = _paint(None, lines.color, lines.width)
    if lines.dashes:
        look += f' stroke-dasharray="{" ".join(map(_number, lines.dashes))}"'
    else:
        look += ' stroke-linecap="round"'
    for start in range(0, len(lines.paths), _LINES_PER_ELEMENT):
        batch = lines.paths[start : start + _LINES_PER_ELEMENT]
        yield f'<path {look} d="{"".join(map(_polyline, batch))}"/>'


def _areas(areas: Areas) -> Iterator[str]:
    opacity = f' fill-opacity="{_number(areas.opacity)}"' if areas.opacity < 1 else ""
    yield f"<g {_paint(areas.fill, areas.outline, areas.width)}{opacity}>"
    yield from (f'<path d="{_polyline(polygon)}Z"/>' for polygon in areas.polygons)
    yield "</g>"


def _dots(dots: Dots) -> Iterator[str]:
    radius = _number(dots.radius)
    yield f"<g {_paint(dots.fill, dots.outline, dots.width)}>"
    for x, y in dots.centers:
        yield f'<circle cx="{_number(x)}" cy="{_number(y)}" r="{radius}"/>'
    yield "</g>"


def _text(text: Text) -> str:
    x, y = text.at
    # An explicit baseline, as drawing programs ignore dominant-baseline.
    look = f'x="{_number(x)}" y="{_number(y + BASELINE * text.size)}"'
    look += f' font-size="{_number(text.size)}" fill="{escaped(text.color)}"'
    if text.anchor != "start":
        look += f' text-anchor="{text.anchor}"'
    if text.bold:
        look += ' font-weight="bold"'
    if text.italic:
        look += ' font-style="italic"'
    if text.angle:
        look += f' transform="rotate({_number(text.angle)} {_number(x)} {_number(y)})"'
    return f"<text {look}>{escaped(text.text)}</text>"


def _paint(fill: str | None, stroke: str | None, width: float) -> str:
    paint = f'fill="{escaped(fill or "none")}"'
    if stroke:
        paint += f' stroke="{escaped(stroke)}" stroke-width="{_number(width)}"'
    return paint


def _polyline(points: Sequence[Point]) -> str:
    return "M" + "L".join([f"{_number(x)} {_number(y)}" for x, y in points])


@lru_cache(maxsize=4096)  # Lines that meet share their coordinates.
def _number(value: float) -> str:
    return f"{value:z.3f}".rstrip("0").rstrip(".")
