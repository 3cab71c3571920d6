"""In every style, direction and size, the picture is the drawing: no crossing more or less."""

import math

import pytest

import ete_reticulate as er
from tests.support.figures import (
    all_crossings,
    arrows_on_branches,
    assert_legible,
    figure,
    texts,
    words,
)
from tests.support.generate import network_text
from tests.support.scenes import LATENESS

pytestmark = pytest.mark.filterwarnings("ignore:.*back in time")

SMALL = "(((Alba:2,(Bruna:1)#H1:1::0.7):1,(#H1:0.5::0.3,Cana:1.5):1.5):1,Dura:4)root;"
ORIENTATIONS = ["right", "left", "down", "up", "circular"]
# The hybrid lies a hair's breadth from the fork above it and from the fork below it.
SQUEEZED = "((((A:2,B:2):2,((C:2,D:2):0.01)#H1:0.005::0.45):0.01,#H1:0.02::0.55):7,E:1);"


@pytest.mark.parametrize("time", ["lengths", "cladogram", "free"])
@pytest.mark.parametrize("seed", range(3))
def test_a_free_picture_has_the_crossings_that_were_counted(seed, time):
    network = er.parse(network_text(seed, 7 + seed, 5, serial=True))
    layout = er.layout_network(network, style="free", time=time)
    for orientation, more in zip(
        ORIENTATIONS,
        [{}, {"width": 89}, {"branch_label": "length"}, {"height": 100}, {}],
        strict=True,
    ):
        scene = figure(layout, orientation=orientation, **more)
        assert all_crossings(scene) == layout.crossings
        assert set(layout.leaf_order) <= set(words(scene))
        assert not arrows_on_branches(scene)
        assert_legible(scene)


@pytest.mark.parametrize("style", ["snake", "ear", "mixed"])
def test_room_for_branch_labels_changes_no_crossing(style):
    for seed in range(3):
        network = er.parse(network_text(seed, 10, 6, polytomy=0.2))
        layout = er.layout_network(network, style=style, time="cladogram")
        scene = figure(layout, branch_label="length")
        assert all_crossings(scene) == layout.total_crossings
        assert not scene.notes
        assert_legible(scene)


def test_a_leaf_that_ends_early_has_its_name_beside_it():
    text = "((Outgroup,#H1:::0.3),(A_long_name_between,(Another_long_name,(Mixed)#H1:::0.7)));"
    network = er.parse(text)
    layout = er.layout_network(network, style="free", time="free", keep=[tuple(network.leaf_names)])
    scene = figure(layout)
    assert layout.crossings == all_crossings(scene) == 0
    names = [text for text in texts(scene) if text.noun == "name"]
    assert len({round(name.at[0]) for name in names}) > 1
    assert all(math.dist(name.at, scene.subjects[name.subject].ends[0]) < 6 for name in names)
    assert_legible(scene)


@pytest.mark.parametrize("lay_out", [er.layout_network, er.layout_planar])
@pytest.mark.parametrize(("orientation", "lateness"), LATENESS.items())
def test_time_runs_that_way_and_no_text_stands_on_its_head(lay_out, orientation, lateness):
    scene = figure(lay_out(er.parse(SMALL)), orientation=orientation)
    place = {subject.name: lateness(*subject.ends[0]) for subject in scene.subjects}
    assert place["root"] < place["#H1"] < place["Bruna"]
    assert all(-90 <= text.angle <= 90 for text in texts(scene))
    assert_legible(scene)


@pytest.mark.parametrize("orientation", ORIENTATIONS)
@pytest.mark.parametrize("size", [{}, {"width": 89}])
def test_an_arrow_between_two_close_forks_lies_on_neither(orientation, size):
    layout = er.layout_network(er.parse(SQUEEZED))
    assert arrows_on_branches(figure(layout, orientation=orientation, to_scale=True, **size))
    assert not arrows_on_branches(figure(layout, orientation=orientation, **size))
