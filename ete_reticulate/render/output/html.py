"""A scene as one web page that needs no other file and no network."""

import json
from collections.abc import Iterable
from importlib.resources import files
from string import Template

from ..paths import ARROW_SPREAD
from ..scene import Areas, Dots, Lines, Point, Scene, Subject, Text
from ..text import BASELINE, printable, text_width
from .svg import escaped, font_family, to_svg
from .viewer_tree import tree_data

_SCRIPTS = ("viewer_picture.js", "viewer_tree.js", "viewer.js")


def to_html(scene: Scene) -> str:
    data = {
        "box": [*scene.corner, scene.width, scene.height],
        "orientation": scene.orientation,
        "font": font_family(scene),
        "baseline": BASELINE,
        "arrowSpread": ARROW_SPREAD,
        "shapes": _shapes(scene),
        "tree": scene.tree and tree_data(scene.tree, _look),
        "texts": [_text(shape) for shape in scene.shapes if isinstance(shape, Text)],
        "subjects": [_subject(subject) for subject in scene.subjects],
    }
    return Template(_resource("viewer.html")).substitute(
        title=escaped(scene.title or "ete-reticulate"),
        style=_resource("viewer.css"),
        figure=to_svg(scene),
        # With no "<" left, no name can end the script element or open a comment in it.
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        script="\n".join(map(_resource, _SCRIPTS)),
    )


def _resource(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _shapes(scene: Scene) -> list[dict[str, object]]:
    """A very large tree's shapes give way to two places, where the viewer draws the tree itself."""
    shapes = [shape for shape in scene.shapes if not isinstance(shape, Text)]
    if scene.tree is None:
        return list(map(_shape, shapes))
    own = {id(shape) for layer in scene.tree.picture.shapes for shape in layer}
    places = [index for index, shape in enumerate(shapes) if id(shape) in own]
    first, last = places[0], places[-1]
    between = (shape for shape in shapes[first:last] if id(shape) not in own)
    return [
        *map(_shape, shapes[:first]),
        {"kind": "wedges"},
        *map(_shape, between),
        {"kind": "tree"},
        *map(_shape, shapes[last + 1 :]),
    ]


def _shape(shape: Lines | Areas | Dots) -> dict[str, object]:
    if isinstance(shape, Dots):
        parts: Iterable[Iterable[Point]] = zip(shape.centers)
    else:
        parts = shape.paths if isinstance(shape, Lines) else shape.polygons
    subjects = list(map(int, shape.subjects))
    return {**_look(shape), "parts": list(map(_flat, parts)), "subjects": subjects}


def _look(shape: Lines | Areas | Dots) -> dict[str, object]:
    look: dict[str, object]
    if isinstance(shape, Lines):
        look = {"kind": "line", "stroke": shape.color, "dashes": shape.dashes, "arrow": shape.arrow}
    elif isinstance(shape, Areas):
        look = {"kind": "area", "fill": shape.fill, "opacity": shape.opacity}
        look["stroke"] = shape.outline
    else:
        look = {"kind": "dot", "fill": shape.fill, "stroke": shape.outline, "radius": shape.radius}
        look["form"] = _flat(shape.form)
    return {**look, "width": shape.width}


def _text(text: Text) -> dict[str, object]:
    return {
        "text": printable(text.text),
        "at": _flat([text.at]),
        "ems": round(text_width(text.text, 1.0, bold=text.bold), 2),
        "size": round(text.size, 5),
        "color": text.color,
        "anchor": text.anchor,
        "angle": text.angle,
        "bold": text.bold,
        "italic": text.italic,
        "detail": text.detail,
        "subject": None if text.subject is None else int(text.subject),
    }


def _subject(subject: Subject) -> dict[str, object]:
    facts = [[printable(key), printable(value)] for key, value in subject.facts.items()]
    return {"name": printable(subject.name), "facts": facts, "ends": _flat(subject.ends)}


def _flat(points: Iterable[Point]) -> list[float]:
    return [round(float(value), 4) for point in points for value in point]
