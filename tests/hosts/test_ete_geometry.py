"""The Qt scene lies on the layout's coordinates, in both ETEs, straight or bent into a circle."""

import itertools
import math
import re

import numpy as np
import pytest
from shapely import LineString, MultiLineString, Point, box, get_parts

import ete_reticulate as er
from ete_reticulate.render.palette import BLUE
from ete_reticulate.render.scene import INK
from tests.support.generate import columns_text, network_text
from tests.support.qt import Picture
from tests.support.shared import needs_shared, shared

pytestmark = pytest.mark.filterwarnings("ignore::ete_reticulate.InputWarning")
GHOST = "#777777"
PIXELS_PER_DEGREE = 10


def named_tree(ete, text):
    """With a name on every node, so that the Layout JSON tells which is which."""
    tree = ete.parse(re.sub(r"::([\d.]+)", r"[&&NHX:gamma=\1]", text))
    for number, node in enumerate(tree.traverse()):
        if not node.name or (node.name.startswith("#") and node.children):
            node.name = f"n{number}{node.name or ''}"
    return tree


class Comparison:
    """From the Layout JSON's times and positions to the pixels of ETE's own nodes.

    A circle is unrolled first, so that x is the radius and y grows with the angle.
    """

    def __init__(self, tree, layout, style):
        self.picture, self.document, self.style = Picture(tree, style), layout.to_dict(), style
        self.slack = 0.3 if style.mode == "c" else 1e-3  # Qt's arcs are made of cubic curves.
        by_name = {node.name.partition("#")[0]: node for node in tree.traverse() if node.name}
        self.pairs = [
            (node, by_name[node["name"]]) for node in self.document["nodes"] if node["name"]
        ]
        self.index = {node["name"]: index for index, (node, _) in enumerate(self.pairs)}
        self.time, self.position = np.array([(n["time"], n["position"]) for n, _ in self.pairs]).T
        self.x, self.y = np.array(self.flat(self.picture.place(node) for _, node in self.pairs)).T
        self.is_cladogram = not any("Distance" in word for word in self.picture.words())
        self.scale = np.ptp(self.x) / np.ptp(self.time)

    def flat(self, points):
        if self.style.mode == "r":
            return list(points)
        polar = map(self.picture.polar, points)
        return [(r, (angle - self.style.arc_start) % 360 * PIXELS_PER_DEGREE) for r, angle in polar]

    def assert_time_is_even(self):
        even = self.x.min() + (self.time - self.time.min()) * self.scale
        np.testing.assert_allclose(self.x, even, atol=1e-6)

    def assert_nodes_agree(self):
        """Rows and times may be respaced, but keep their order and their equalities."""
        kept = [(self.position, self.y), (self.time, self.x)]
        if self.document["style"] == "free" and self.is_cladogram:
            kept.pop()  # Levels make room for names. The crossings tell whether they are right.
        for laid_out, drawn in kept:
            order = np.argsort(laid_out)
            steps, wanted = np.diff(drawn[order]).round(6), np.diff(laid_out[order]).round(9)
            assert np.sign(steps).tolist() == np.sign(wanted).tolist()

    def assert_branches_agree(self):
        """Each node is joined to its parent, sideways and then along, by lines in the scene."""
        lines = self.tree_lines().buffer(self.slack)
        nodes = self.document["nodes"]
        for node in nodes:
            if node["parent"] is not None:
                (x0, y0), (x1, y1) = self.place(nodes[node["parent"]]), self.place(node)
                assert lines.covers(LineString([(x0, y0), (x0, y1), (x1, y1)]))

    def place(self, node):
        if (index := self.index.get(node["name"])) is not None:
            return self.x[index], self.y[index]
        by_time, by_position = np.argsort(self.time), np.argsort(self.position)
        early = min(0.0, node["time"] - self.time.min())  # An edge may leave the root's stem.
        return (
            np.interp(node["time"], self.time[by_time], self.x[by_time]) + early * self.scale,
            np.interp(node["position"], self.position[by_position], self.y[by_position]),
        )

    def tree_lines(self):
        lines = self.picture.ete_lines() + self.picture.paths(INK) + self.picture.paths(GHOST)
        return MultiLineString([self.flat(line) for line in lines])

    def edges(self):
        """Each reticulation's path, from the donor to the point of its arrow."""
        shafts, heads = self.picture.paths(BLUE), self.picture.paths(BLUE, filled=True)
        tips = [head[0] for head in heads if len(head) == 4]
        assert len(shafts) == len(tips) == len(self.document["reticulations"])
        return [self.flat([*shaft, tip]) for shaft, tip in zip(shafts, tips, strict=True)]

    def assert_edges_agree(self):
        """Each edge joins its two nodes, and the picture has just the crossings that it should."""
        nodes, paths = self.document["nodes"], self.edges()
        for edge in self.document["reticulations"]:
            start, end = self.place(nodes[edge["source"]]), self.place(nodes[edge["target"]])
            path = min(paths, key=lambda p: math.dist(p[0], start) + math.dist(p[-1], end))
            assert [*path[0], *path[-1]] == pytest.approx([*start, *end], abs=1e-3)
            paths.remove(path)
        edges, tree = list(map(LineString, self.edges())), self.tree_lines()
        over_tree = sum(self.crossings(edge, tree) for edge in edges)
        if self.document["style"] == "free":
            over_edges = sum(self.crossings(*pair) for pair in itertools.combinations(edges, 2))
            assert over_tree + over_edges == self.document["crossings"]
        else:
            assert over_tree == self.document["crossings"]

    def crossings(self, edge, other):
        ends = [Point(edge.coords[0]), Point(edge.coords[-1])]
        met = [part for part in get_parts(edge.intersection(other)) if not part.is_empty]
        far = [part for part in met if min(map(part.distance, ends)) > self.slack]
        assert all(part.geom_type == "Point" for part in far), "One line runs along another."
        return len({(round(part.x, 1), round(part.y, 1)) for part in far})

    def assert_all_agrees(self):
        self.assert_nodes_agree()
        self.assert_branches_agree()
        self.assert_edges_agree()


def busy_faces(ete):
    def add(node):
        if not node.children:
            ete.add(ete.faces.RectFace(20, 8 + 9 * len(node.name), None, "red"), node, 1)
            ete.add(ete.faces.TextFace("aligned"), node, position="aligned")
        else:
            position = ("branch-top", "branch-bottom", "branch-right")[len(node) % 3]
            ete.add(ete.faces.RectFace(6, 50, None, "red"), node, position=position)

    return add


@pytest.mark.parametrize("mode", ["r", "c"])
@pytest.mark.parametrize("faces", [False, True], ids=["bare", "faces"])
@pytest.mark.parametrize(
    ("style", "time"),
    [
        *((style, "auto") for style in ("snake", "ear", "horizontal", "mixed", "free")),
        ("free", "cladogram"),
        ("free", "free"),
    ],
)
def test_branches_and_reticulations_lie_on_the_layout(ete, style, time, faces, mode):
    seed = ete.version + 2 * faces + 4 * (mode == "c")
    tree = named_tree(ete, network_text(seed, 9, 5, horizontal=style == "horizontal", polytomy=0.3))
    layout = er.layout_network(tree, style=style, time=time)
    must_ask = style == "free" and time == "auto" and not faces
    tree_style = layout.tree_style(legend=False, to_scale=must_ask or None)
    tree_style.mode, tree_style.layout_fn = mode, [busy_faces(ete)] * faces
    comparison = Comparison(tree, layout, tree_style)
    comparison.assert_all_agrees()
    if time == "auto" and not faces:
        comparison.assert_time_is_even()


@pytest.mark.parametrize("route", ["applied", "copy", "to_ete"])
def test_every_tree_with_the_same_nodes_is_drawn_alike(ete, route):
    tree = named_tree(ete, network_text(1, 12, 6, polytomy=0.3))
    layout = er.layout_network(tree)
    made = {"applied": layout.apply, "copy": tree.copy, "to_ete": layout.to_ete}[route]()
    assert type(made) is type(tree)
    Comparison(made, layout, layout.tree_style(legend=False)).assert_all_agrees()


@pytest.mark.parametrize(("start", "span"), [(0, 360), (-180, 180), (35, 70)])
def test_a_circle_takes_the_arc_that_the_style_gives_it(ete, start, span):
    tree = named_tree(ete, network_text(3, 12, 4))
    layout = er.layout_network(tree, style="ear")
    style = layout.tree_style(legend=False)
    style.mode, style.arc_start, style.arc_span = "c", start, span
    comparison = Comparison(tree, layout, style)
    comparison.assert_all_agrees()
    angles = [y / PIXELS_PER_DEGREE for edge in comparison.edges() for _, y in edge]
    angles += (comparison.y / PIXELS_PER_DEGREE).tolist()
    assert max(angles) < span
    assert np.ptp(angles) > 0.8 * span


@pytest.mark.parametrize("exported", [False, True])
@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("((A:3,#H1:1::0.8):1,((B:1,C:1)#H1:1.5::0.2,D:3):0.5);", {}),
        ("((#H1:1::0.3,#H2:2::0.2):1,((A:1)#H1:1.5,(B:1)#H2:2.5):0.5,C:4);", {}),
        ("((#H1:1::0.3,#H2:2::0.2):1,((A:1)#H1:1.5,(B:1)#H2:2.5):0.5,C:4);", {"min_gamma": 0.25}),
        (
            "((#H1:1::0.1,#H2:2::0.1):1,((A:1)#H1:1.5,(B:1)#H2:2.5):0.5,C:4);",
            {"min_gamma": 0.25, "reticulations": [("C", "A", 0.4)]},
        ),
        ("((A:2,B:2):1,(C:2,D:2):1);", {"reticulations": [("A", "D"), (("A", "D"), "C")]}),
    ],
    ids=["childless major edge", "ghost", "hidden edge", "hidden ghost", "listed edges"],
)
def test_a_base_tree_that_is_not_the_ete_tree(ete, text, options, exported):
    tree = named_tree(ete, text)
    layout = er.layout_network(tree, **options)
    style = layout.tree_style(legend=False)
    comparison = Comparison(layout.to_ete() if exported else tree, layout, style)
    comparison.assert_all_agrees()
    comparison.assert_time_is_even()
    words = comparison.picture.words()
    assert sorted(word for word in words if word[0] in "ABCD#n" and len(word) < 6) == sorted(
        layout.leaf_order
    )


def test_the_scale_is_the_users_if_they_set_one(ete):
    tree = named_tree(ete, network_text(1, 8, 3))
    layout = er.layout_network(tree)
    style = layout.tree_style()
    style.scale = 40
    assert Comparison(tree, layout, style).scale == pytest.approx(40)
    style.scale, style.tree_width = None, 900
    assert np.ptp(Comparison(tree, layout, style).x) == pytest.approx(900)


@pytest.mark.parametrize("mode", ["right", "circular"])
@pytest.mark.parametrize(("variant", "labels"), [("v1", True), ("v2", False), ("v3", True)])
def test_columns_lie_on_the_layout(ete, variant, labels, mode):
    text = re.sub(r"\[&(.*?)](:[\d.]+|)", r"\2[&&NHX:\1]", columns_text(2, 30, 3, 0.3, serial=True))
    tree = named_tree(ete, text.replace(")[", "):0["))
    layout = er.layout_columns(tree, "region", variant=variant, labels=labels)
    comparison = Comparison(tree, layout, layout.tree_style(orientation=mode))
    comparison.assert_nodes_agree()
    words = comparison.picture.words()
    assert {*layout.columns, *(f"n = {count}" for count in layout.cases.values())} <= set(words)
    assert [words.count(name) for name in layout.leaf_order] == [int(labels)] * 30


@pytest.mark.parametrize("mode", ["r", "c"])
def test_tall_faces_touch_no_line_and_no_other_face(ete, mode):
    tree = named_tree(ete, network_text(5, 14, 4))
    style = er.layout_network(tree).tree_style(legend=False)
    style.mode, style.layout_fn = mode, busy_faces(ete)
    picture = Picture(tree, style)
    faces = picture.blocks("branch-top", "branch-bottom", "branch-right", "aligned")
    assert len(faces) > 40
    assert not any(a.intersects(b) for a, b in itertools.combinations(faces, 2))
    lines = MultiLineString(picture.ete_lines() + picture.paths(INK) + picture.paths(BLUE))
    assert not any(face.buffer(-0.1).intersects(lines) for face in faces)


@needs_shared
@pytest.mark.parametrize("options", [{}, {"style": "free", "time": "free", "time_limit": 1}])
@pytest.mark.parametrize(
    "name", ["snaq_xiphophorus_2hyb.net", "admixture_lipson_2020b.phy", "bacter_ecoli_last5.trees"]
)
def test_no_line_runs_through_a_label(qt, name, options):
    layout = er.layout_network(shared(f"data/networks/{name}"), **options)
    picture = Picture(layout.to_ete(), layout.tree_style())
    lines = MultiLineString(picture.ete_lines() + [p for p in picture.paths(BLUE) if len(p) > 2])
    names = [(text, at) for text, at in picture.texts() if text in layout.leaf_order]
    assert sorted(text for text, _ in names) == sorted(layout.leaf_order)
    assert not [text for text, at in picture.texts() if box(*at).buffer(-1.5).intersects(lines)]
