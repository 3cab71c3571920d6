"""The figure of a network, checked with a geometry library."""

import os
import subprocess
import sys
from itertools import pairwise

import pytest
from shapely import LineString

import ete_reticulate as er
from ete_reticulate.render.placement import text_box
from ete_reticulate.render.scene import Dots, Lines, Text
from tests.support.figures import assert_legible, branch_crossings, paths, texts, words
from tests.support.generate import network_text
from tests.support.shared import needs_shared, shared

pytestmark = pytest.mark.filterwarnings("ignore:.*back in time")

SMALL = "((A:2,(B:1)#H1:1::0.7):1,((#H1:0.5::0.3,C:1.5):0.5,D:2):1);"
CROWDED = (
    "(((((A:1)#H1:0.001::0.7,#H2:0.001::0.4):0.001,(#H1:0.001::0.3,B:1):0.001):0.001,"
    "(C:1)#H2:0.003::0.6):50,D:51);"
)
ORIENTATIONS = pytest.mark.parametrize("orientation", ["right", "down"])


def scene_of(text, style="snake", **appearance):
    return er.layout_network(er.parse(text), style=style)._scene(appearance)


@ORIENTATIONS
@pytest.mark.parametrize("style", ["snake", "ear", "mixed", "horizontal"])
def test_random_figures_are_legible_and_complete(style, orientation):
    for seed in range(4):
        text = network_text(
            seed, 6 + 7 * seed, 2 + 3 * seed, serial=True, horizontal=style[0] == "h"
        )
        layout = er.layout_network(er.parse(text), style=style)
        scene = layout._scene({"orientation": orientation})
        assert_legible(scene)
        assert set(layout.leaf_order) <= set(words(scene))
        assert words(scene).count("0.30") == len(layout.network.edges)


@pytest.mark.parametrize("to_scale", [True, False])
def test_the_picture_has_the_crossings_that_the_layout_states(to_scale):
    for seed in range(6):
        layout = er.layout_network(er.parse(network_text(seed, 12, 7, polytomy=0.2)))
        assert branch_crossings(layout._scene({"to_scale": to_scale})) == layout.crossings


@needs_shared
@ORIENTATIONS
@pytest.mark.parametrize("style", ["snake", "ear"])
@pytest.mark.parametrize(
    "name",
    [
        "snaq_xiphophorus_2hyb.net",
        "admixture_lipson_2020b.phy",
        "speciesnetwork_cichlids_densest5.trees",
        "treemix_cannabis.edges.gz",
        "bacter_ecoli_last5.trees",
    ],
)
def test_real_figures_are_legible_and_show_every_gamma(name, style, orientation):
    layout = er.layout_network(er.read(shared(f"data/networks/{name}")), style=style)
    scene = layout._scene({"orientation": orientation})
    assert_legible(scene)
    labels = [t for t in texts(scene) if t.subject and len(scene.subjects[t.subject].ends) == 2]
    assert len(labels) == sum(edge.gamma is not None for edge in layout.network.edges)


def test_the_arrow_runs_from_donor_to_recipient():
    scene = scene_of(SMALL)
    (path,) = paths(scene, arrows=True)
    row = {text.text: text.at[1] for text in texts(scene)}
    assert (path[0][1], path[-1][1]) == (row["C"], row["B"])
    assert list(scene.subjects[-1].ends) == [path[0], path[-1]]


def test_the_axis_measures_the_tree():
    scene = scene_of(SMALL)
    tick = {text.text: text.at[0] for text in texts(scene)}
    place = {subject.name: subject.ends[0][0] for subject in scene.subjects}
    assert (place["#H1"], place["A"]) == pytest.approx((tick["2"], tick["3"]))
    assert "Distance from the root" in tick
    assert not any("Distance" in word for word in words(scene_of("((A,B),C);")))


def test_crowded_times_are_stretched_and_the_axis_says_so():
    def spacing(scene):
        """From the crowded clade's first node to the first edge."""
        return min(path[0][0] for path in paths(scene, arrows=True)) - scene.subjects[1].ends[0][0]

    stretched, even = scene_of(CROWDED), scene_of(CROWDED, to_scale=True)
    assert spacing(even) < 3 < spacing(stretched)
    assert "Distance from the root (stretched where crowded)" in words(stretched)
    assert "Distance from the root" in words(even)


@pytest.mark.parametrize("time", [0.998, 1.002])
def test_an_edge_is_nudged_off_a_bar_and_the_axis_stays_even(time):
    tree = er.parse("((A:1,B:1)ab:1,(C:1.5,D:1.5):0.5);")
    ends = ("A", "B") if time < 1 else "A", "C"
    events = [er.Reticulation(*ends, time=time), er.Reticulation("B", "C", time=1.8)]
    layout = er.layout_network(tree, events)

    def clearance(scene):
        path, _ = paths(scene, arrows=True)
        bar = next(s.ends[0][0] for s in scene.subjects if s.name == "ab")
        return abs(path[0][0] - bar)

    scene, even = layout._scene({}), layout._scene({"to_scale": True})
    assert clearance(even) < 1 < 3 < clearance(scene)
    assert "Distance from the root" in words(scene)
    assert branch_crossings(scene) == layout.crossings


def test_a_short_step_in_an_edge_does_not_use_up_the_nudge():
    tree = er.parse("(C:2,(A:1,B:1)ab:1);")
    event = er.Reticulation("C", ("A", "B"), donor_time=0.996, time=0.998)
    scene = er.layout_network(tree, [event])._scene({})
    (path,) = paths(scene, arrows=True)
    assert next(s.ends[0][0] for s in scene.subjects if s.name == "ab") - path[-1][0] > 3


def test_a_tiny_loop_encloses_room():
    (path,) = paths(scene_of("(((A:1)#H1:1e-4::0.6,#H1:1e-4::0.4):1,B:2);"), arrows=True)
    assert LineString(path).convex_hull.area > 25


def test_a_ghost_lineage_is_dashed_and_explained():
    scene = scene_of("((A,(B)#H1:::0.6),((#H1:::0.4,#H2:::0.1),(C)#H2));")
    assert any(isinstance(s, Lines) and s.dashes and s.subjects for s in scene.shapes)
    assert "Lineage with no tip of its own" in words(scene)


def test_a_large_network_fits_a_page_and_keeps_its_names_for_the_viewer():
    layout = er.layout_network(er.parse(network_text(1, 600, 20)), style="ear")
    scene, names = layout._scene({}), set(layout.leaf_order)
    assert scene.height < 842
    assert not names & set(words(scene))
    assert "Reticulation, with γ (no room for 20 labels)" in words(scene)
    assert names <= {shape.text for shape in scene.shapes if isinstance(shape, Text)}
    assert names <= set(words(layout._scene({"labels": True})))


def test_a_trait_colours_the_nodes():
    scene = scene_of("((A[&host=bat],B[&host=cat]),(C[&host=bat],D));", node_color="Host")
    dots = [shape for shape in scene.shapes if isinstance(shape, Dots) and shape.subjects]
    groups = [[scene.subjects[index].name for index in shape.subjects] for shape in dots]
    assert groups == [["A", "C"], ["B"], ["D"]]
    assert words(scene)[-4:] == ["host", "bat", "cat", "no value"]


def test_pictures_are_the_same_whatever_the_hash_seed():
    code = """
import sys, ete_reticulate as er
from ete_reticulate.render.output.html import to_html
events = [er.Reticulation(f"t{i}", f"t{i + 3}", 0.2, label=f"gene {i}") for i in range(9)]
layout = er.layout_network(er.parse(sys.argv[1]), events, time="cladogram")
sys.stdout.buffer.write(to_html(layout._scene({"edge_color": "label"})).encode())
"""
    command = [sys.executable, "-c", code, network_text(1, 12, 4)]
    first, second = (
        subprocess.check_output(command, env={**os.environ, "PYTHONHASHSEED": seed})
        for seed in "12"
    )
    assert b"<svg" in first
    assert first == second


def test_an_ear_whose_ends_have_one_time_is_square_and_open():
    text = "((A:2,(B:1)#H1:1::0.7):1,(#H1:0::0.3,C:1):2);"

    def slants(**appearance):
        (path,) = paths(scene_of(text, "ear", **appearance), arrows=True)
        assert max(x for x, _ in path) - min(x for x, _ in path) > 6
        steps = [sorted((abs(p[0] - q[0]), abs(p[1] - q[1]))) for p, q in pairwise(path)]
        return [short for short, long in steps if long > 4 and short > 1e-6]

    assert not slants()
    assert slants(to_scale=True)  # The ends may not slide, so only a slant can open the turn.


def test_a_long_edge_label_stays_out_of_the_names():
    text = "(((A:0.1,#H1[&label=M_0.0239]:0):0.1,(B:0.1)#H1:0.1):0.8,C:1);"
    boxes = {t.text: text_box(t) for t in texts(scene_of(text))}
    assert boxes["M_0.0239"][2] < boxes["A"][0]
