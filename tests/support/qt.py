"""Read back what ETE has put in its Qt scene, in the scene's own pixels."""

import math
from dataclasses import dataclass

import shapely

from ete_reticulate.render.ete.startup import start_qt
from ete_reticulate.render.ete.toolkit import toolkit, version_of
from tests.support.hosts import ETE, ETE4


def needs_qt():
    for version in (3, 4):
        start_qt(toolkit(version))


@dataclass(frozen=True)
class Ete:
    """What a test needs of ETE 3 or ETE 4."""

    version: int

    def parse(self, text):
        return (ETE if self.version == 3 else ETE4).parse(text)

    def find(self, tree, name):
        return ETE.find(tree, name)

    @property
    def faces(self):
        return toolkit(self.version).faces

    def add(self, face, node, column=0, position="branch-right"):
        """For use in a layout function."""
        toolkit(self.version).main.add_face_to_node(face, node, column, position=position)

    def plain_style(self):
        return toolkit(self.version).main.TreeStyle()


class Picture:
    def __init__(self, tree, style):
        self.kit = toolkit(version_of(tree))
        drawer = self.kit.drawer
        self.scene, style = drawer.init_scene(tree, None, style)
        self.frame, self.items, self.faces = drawer.render(tree, style)
        self.scene.addItem(self.frame)

    def visible(self, kind):
        kind = getattr(self.kit.widgets, kind)
        return [item for item in self.scene.items() if isinstance(item, kind) and item.isVisible()]

    def branch(self, node):
        """The two ends of ETE's own line to a node."""
        return ends(next(item for item in self.items[node].static_items if hasattr(item, "node")))

    def place(self, node):
        return self.branch(node)[1]

    def paths(self, color, *, filled=False):
        """The polylines, or the filled outlines, that are painted in a colour."""
        found = []
        for item in self.visible("QGraphicsPathItem"):
            paint = item.brush() if filled else item.pen()
            is_pointer = not filled and paint.widthF() < 0.4  # From an edge to its label.
            if _shows(paint) and paint.color().name() == color and not is_pointer:
                polygons = item.path().toSubpathPolygons(item.sceneTransform())
                found += [[(p.x(), p.y()) for p in polygon] for polygon in polygons]
        return found

    def ete_lines(self):
        lines = self.visible("QGraphicsLineItem")
        return [ends(line) for line in lines if _shows(line.pen())]

    def polar(self, point):
        """The radius, and the degrees clockwise from three o'clock, in a circular picture."""
        centre = self.frame.childItems()[0].mapToScene(0, 0)
        x, y = point[0] - centre.x(), point[1] - centre.y()
        return math.hypot(x, y), math.degrees(math.atan2(y, x)) % 360

    def blocks(self, *positions):
        """The outline of each block of faces that is in the picture."""
        return [
            outline(block).buffer(-0.01)
            for blocks in self.faces.values()
            for position, block in blocks.items()
            if position in positions and block.h and block.scene() is not None
        ]

    def texts(self):
        """Each text with its box."""
        return [(item.text(), box(item)) for item in self.visible("QGraphicsSimpleTextItem")]

    def words(self):
        return [text for text, _ in self.texts()]


def _shows(paint):
    return getattr(paint.style(), "value", paint.style()) != 0


def outline(item):
    return shapely.Polygon([(p.x(), p.y()) for p in item.mapToScene(item.boundingRect())])


def ends(line_item):
    points = (line_item.mapToScene(p) for p in (line_item.line().p1(), line_item.line().p2()))
    return [(point.x(), point.y()) for point in points]


def box(item):
    """Left, top, right, bottom."""
    return item.mapRectToScene(item.boundingRect()).getCoords()
