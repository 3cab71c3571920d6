"""What the pictures show."""

from itertools import combinations

import pytest

import ete_reticulate as er
from ete_reticulate.render.dagmap.looks import HYBRID, MAJOR, MINOR
from ete_reticulate.render.placement import overlap, text_box
from ete_reticulate.render.scene import Areas, Text
from tests.support.dagmaps import random_galled, random_tip_planar

GALL = "((A[&host=bat],(B[&host=cat])#H1:::0.3)p,(#H1:::0.7,C[&host=bat])q);"
STYLES = ["squarified", "slice-and-dice", "icicle"]


def scene_of(source, style="auto", **appearance):
    network = er.parse(source) if isinstance(source, str) else source
    return er.layout_dagmap(network, style=style)._scene(appearance)


def painted(scene):
    """(subject, polygon, look) from back to front."""
    from shapely import Polygon

    return [
        (subject, Polygon(polygon), shape)
        for shape in scene.shapes
        if isinstance(shape, Areas)
        for subject, polygon in zip(shape.subjects, shape.polygons, strict=False)
    ]


def texts(scene):
    return [shape for shape in scene.shapes if isinstance(shape, Text)]


@pytest.mark.parametrize("style", STYLES)
def test_a_hybrid_and_both_parents_are_marked(style):
    scene = scene_of(GALL, style)
    outlines = {
        (scene.subjects[s].name.split(" ")[0], look.outline) for s, _, look in painted(scene)
    }
    assert {("H1", HYBRID), ("q", MAJOR), ("p", MINOR)} <= outlines
    assert {"A", "B", "C", "major parent"} <= {t.text for t in texts(scene) if not t.detail}
    links = {s.name: s.facts["gamma"] for s in scene.subjects if len(s.ends) == 2}
    assert links == {"p → H1": "0.3", "q → H1": "0.7"}


@pytest.mark.parametrize("seed", range(12))
def test_padding_keeps_the_nesting_and_the_order_of_painting(seed):
    network = random_galled(seed, 40, level=6, wild=seed % 2, gammas=(None, 0, 0.3))
    regions = {}
    for place, (node, polygon, _) in enumerate(painted(scene_of(network))):
        regions.setdefault(node, (place, polygon))
    assert all(polygon.is_valid for _, polygon in regions.values())
    for parent, child in zip(*(ends.tolist() for ends in network.arcs()), strict=True):
        if parent in regions and child in regions:
            (below, outer), (above, inner) = regions[parent], regions[child]
            assert below < above
            assert outer.intersects(inner) if child in network.hybrids else outer.contains(inner)
    leaves = [regions[leaf][1] for leaf in network.is_leaf.nonzero()[0].tolist()]
    assert not any(a.intersects(b) for a, b in combinations(leaves, 2))


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("orientation", ["right", "down", "left", "up"])
def test_no_two_labels_overlap_and_none_is_lost(seed, orientation):
    galled = random_galled(seed, 12 * (seed + 1), level=3, wild=seed % 2)
    for network in (galled, random_tip_planar(seed, 30)):
        labels = texts(scene_of(network, orientation=orientation))
        assert set(network.leaf_names) <= {label.text for label in labels}
        boxes = [text_box(label, -0.05) for label in labels if not label.detail]
        assert not any(overlap(a, b) for a, b in combinations(boxes, 2))


@pytest.mark.parametrize("style", STYLES)
def test_a_trait_colours_the_leaves(style):
    scene = scene_of(GALL, style, node_color="host")
    fill = {scene.subjects[s].name: look.fill for s, _, look in painted(scene)}
    assert fill["A"] == fill["C"] != fill["B"]
    assert {"host", "bat", "cat"} <= {text.text for text in texts(scene)}


@pytest.mark.parametrize("style", STYLES)
def test_labels_and_gammas_can_be_left_out(style):
    shown = " ".join(t.text for t in texts(scene_of(GALL, style, labels=False, edge_label=None)))
    assert "H1" in shown and "A" not in shown and "0.3" not in shown


def test_edge_options_are_refused():
    with pytest.raises(er.InputError, match=r"edge_color.*does not apply to a DAGmap"):
        er.layout_dagmap(er.parse(GALL)).plot(edge_color="gamma")


def test_hybrids_without_tags_get_names_that_are_free():
    layout = er.layout_dagmap(er.parse("((H1,B),(C,D));"), [("B", "C")])
    assert "hybrid H2" in layout._repr_svg_()


def test_a_crowded_gall_still_marks_every_share():
    rungs = range(300)
    left = "".join(f"((a{k})#H{k}:::0.{k % 9 + 1}," for k in rungs) + "A" + ")" * len(rungs)
    right = "".join(f"(#H{k}," for k in rungs) + "B" + ")" * len(rungs)
    outlines = [look.outline for _, _, look in painted(scene_of(f"({left},{right});"))]
    assert [outlines.count(color) for color in (HYBRID, MAJOR, MINOR)] == [300] * 3
