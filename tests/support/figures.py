"""What a network's figure really shows, measured with a geometry library."""

import math

import shapely
from shapely import LineString, MultiLineString, Point, Polygon, STRtree, box

from ete_reticulate.render.frame import Frame
from ete_reticulate.render.page import Sketch, finish
from ete_reticulate.render.paths import arrowhead
from ete_reticulate.render.placement import text_corners
from ete_reticulate.render.scene import Lines, Text
from ete_reticulate.render.sizing import Room


def figure(layout, **appearance):
    """The scene that `save` would write."""
    return layout._figure(layout._checked(appearance, "save"))


def compose(shapes, *, subjects=(), legends=(), title="", orientation=None):
    """A scene of these shapes, at their own size."""
    sketch = Sketch(shapes, orientation and Frame(orientation), subjects, legends, title)
    return finish(sketch, {}, Room())


def texts(scene):
    return [shape for shape in scene.shapes if isinstance(shape, Text) and not shape.detail]


def words(scene):
    return [text.text for text in texts(scene)]


def strokes(scene, *, arrows):
    """(path, look) for the reticulation edges, or for the branches."""
    lines = [shape for shape in scene.shapes if isinstance(shape, Lines) and shape.subjects]
    return [(path, shape) for shape in lines if bool(shape.arrow) == arrows for path in shape.paths]


def paths(scene, *, arrows):
    return [path for path, _ in strokes(scene, arrows=arrows)]


def struck_texts(scene):
    """The texts that a line runs through. The faint rings of a circle's axis lie behind text."""
    inked = (s for s in scene.shapes if isinstance(s, Lines) and s.color != "#e2e2e2")
    lines = STRtree([LineString(path) for shape in inked for path in shape.paths])
    return [
        t.text for t in texts(scene) if lines.query(Polygon(text_corners(t)), "intersects").size
    ]


def assert_legible(scene):
    assert not struck_texts(scene)
    boxes = [Polygon(text_corners(text)) for text in texts(scene)]
    assert STRtree(boxes).query(boxes, "intersects").shape == (2, len(boxes))
    lines = [LineString(p) for s in scene.shapes if isinstance(s, Lines) for p in s.paths]
    left, top = scene.corner
    assert box(left, top, left + scene.width, top + scene.height).contains(boxes + lines).all()


def _meetings(first, second, apart_from):
    met = shapely.get_parts(first.intersection(second))
    points = {tuple(round(n, 6) for n in part.coords[0]) for part in met if not part.is_empty}
    return sum(all(math.dist(point, end) > 0.1 for end in apart_from) for point in points)


def branch_crossings(scene):
    """How often an arrow crosses the tree."""
    tree = MultiLineString(paths(scene, arrows=False))
    arrows = paths(scene, arrows=True)
    return sum(_meetings(LineString(path), tree, (path[0], path[-1])) for path in arrows)


def all_crossings(scene):
    arrows = paths(scene, arrows=True)
    return branch_crossings(scene) + sum(
        _meetings(LineString(one), LineString(other), (one[0], one[-1], other[0], other[-1]))
        for index, one in enumerate(arrows)
        for other in arrows[:index]
    )


def arrows_on_branches(scene):
    """The arrows whose head touches the tree away from its point, or whose shaft runs along it."""
    branches = strokes(scene, arrows=False)
    width = branches[0][1].width
    tree, found = MultiLineString([path for path, _ in branches]).buffer(width / 2), []
    for path, look in strokes(scene, arrows=True):
        head = Polygon(arrowhead(path, look.arrow)[1]) - Point(path[-1]).buffer(width)
        shared = LineString(path).intersection(tree.buffer(look.width / 2, quad_segs=2))
        longest = max((part.length for part in shapely.get_parts(shared)), default=0.0)
        # A crossing shares about the width of both lines, and more in a rounded corner.
        if head.intersection(tree).area > 0.03 * head.area:
            found.append(("head", path[-1]))
        elif longest > 3 * (width + look.width):
            found.append(("shaft", path[-1]))
    return found
