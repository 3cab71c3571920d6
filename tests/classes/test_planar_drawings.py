"""Planar drawings, checked from their coordinates by an independent geometry library."""

import json
import warnings
from collections import Counter
from itertools import pairwise

import pytest
import shapely

import ete_reticulate as er
from ete_reticulate.formats.newick.writers import write_newick
from ete_reticulate.render.placement import text_box
from ete_reticulate.render.scene import Lines, Text
from tests.support.classes import (
    arcs_of,
    mixed_networks,
    nested_galls,
    network_of,
    random_binary,
    random_dag,
    random_upward,
)
from tests.support.shared import cases, needs_shared, shared, sources

NOT_PLANAR = "((#H1,#H2,#H3),(#H1,#H2,#H3),((A)#H1,(B)#H2,(C)#H3));"


def strongest(classes):
    names = {"outer": "outer_planar", "tip": "tip_planar", "upward": "upward_planar"}
    return next((kind for kind, name in names.items() if classes[name]), "planar")


def meetings(lines):
    first, second = shapely.STRtree(lines).query(lines, predicate="intersects")
    return [(a, b) for a, b in zip(first.tolist(), second.tolist(), strict=True) if a < b]


def check_drawing(document):
    places = [(node["x"], node["y"]) for node in document["nodes"]]
    edges, kind = document["edges"], document["kind"]
    assert len(set(places)) == len(places)
    lines = [shapely.LineString(edge["points"]) for edge in edges]
    for edge in edges:
        assert tuple(edge["points"][0]) == places[edge["source"]]
        assert tuple(edge["points"][-1]) == places[edge["target"]]
    # Simple: no line meets itself, and two meet only where both end. Ends are distinct nodes.
    assert shapely.multilinestrings(lines).is_simple
    flows = all(p[1] < q[1] for edge in edges for p, q in pairwise(edge["points"]))
    assert flows == (kind != "planar")
    leaves = sorted(set(range(len(places))) - {edge["source"] for edge in edges})
    leaves.sort(key=places.__getitem__)
    assert [document["nodes"][leaf]["name"] for leaf in leaves] == document["leaf_order"]
    assert all(places[b][0] - places[a][0] >= 1 for a, b in pairwise(leaves))
    if kind in ("outer", "tip"):
        assert {places[leaf][1] for leaf in leaves} == {max(y for _, y in places)}
        enclosed = shapely.union_all(shapely.polygonize(lines).geoms)
        outside = places if kind == "outer" else [places[node] for node in (0, *leaves)]
        assert not shapely.contains(enclosed, shapely.points(outside)).any()


def check_layout(network):
    layout = er.layout_planar(network)
    document = layout.to_dict()
    check_drawing(document)
    assert layout.kind == document["kind"] == strongest(er.classify(network).to_dict())
    origin = layout.network.origin.tolist()
    drawn = [(origin[edge["source"]], origin[edge["target"]]) for edge in document["edges"]]
    given = [(network.origin[tail], network.origin[head]) for tail, head in arcs_of(network)]
    assert Counter(drawn) == Counter(given)
    return layout


def check_picture(layout, **appearance):
    """Lines meet only if their edges share a node, and no name touches a line or a name."""
    scene, network = layout._scene(appearance), layout.network
    ends = [{0}, *map(set, arcs_of(network))]
    drawn = [shape for shape in scene.shapes if isinstance(shape, Lines) and shape.subjects]
    owners = [owner for shape in drawn for owner in shape.subjects]
    assert sorted(owners) == list(range(len(ends)))
    lines = [shapely.LineString(path) for shape in drawn for path in shape.paths]
    for a, b in meetings(lines):
        assert not lines[a].crosses(lines[b])
        assert ends[owners[a]] & ends[owners[b]]
    texts = [shape for shape in scene.shapes if isinstance(shape, Text) and not shape.detail]
    assert set(layout.leaf_order) <= {text.text for text in texts}
    boxes = [shapely.box(*text_box(text)) for text in texts]
    assert not meetings(boxes)
    assert not shapely.STRtree(lines).query(boxes, predicate="intersects").size
    for text in (
        text for text in texts if text.subject is not None and text.subject < len(network)
    ):
        assert (
            shapely.Point(text.at).distance(shapely.Point(scene.subjects[text.subject].ends)) < 12
        )


def test_random_networks_are_drawn_in_their_strongest_kind():
    seen = Counter()
    larger = [random_dag(seed, 16, 14, planar=True) for seed in range(10)]
    for network in [*mixed_networks(70), *larger, random_upward(1, 150), nested_galls(6)]:
        if er.classify(network).planar:
            layout = check_layout(network)
            check_picture(layout, orientation=("right", "down")[len(network) % 2])
            seen[layout.kind] += 1
    assert len(seen) == 4
    assert min(seen.values()) >= 5


@needs_shared
@pytest.mark.parametrize("name", ["classes", "galled"])
def test_every_planar_case_is_drawn_and_the_others_are_refused(name):
    for case in cases(name):
        network = er.parse(case["newick"])
        if case["classes"]["planar"]:
            document = er.layout_planar(network).to_dict()
            check_drawing(document)
            assert document["kind"] == strongest(case["classes"])
        else:
            with pytest.raises(er.InputError, match="not planar"):
                er.layout_planar(network)


@needs_shared
def test_the_real_admixture_graphs_that_are_planar():
    drawn = 0
    for row in sources("networks"):
        if any(word in row["file"] for word in ("admix", "qpgraph", "treeout")):
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", er.InputWarning)
                network = er.read(shared("data/" + row["file"]))
            if er.classify(network).planar:
                check_picture(check_layout(network))
                drawn += 1
    assert drawn >= 5


def test_a_network_that_is_not_planar_is_refused_with_its_cause():
    with pytest.raises(er.InputError, match=r"not planar.*#H\d, #H\d.*K3,3.*--style free"):
        er.layout_planar(er.parse(NOT_PLANAR))


def test_an_enclosed_leaf_keeps_its_name_beside_its_evidence_ring():
    network = er.parse("((A,(D)#H1:::0.5),(B,#H1:::0.3),(C,#H1:::0.2));")
    check_picture(er.layout_planar(er.classify(network).evidence("tip_planar").marked_network()))


def test_a_tree_keeps_its_order_and_its_lengths():
    tree = er.parse("((C:1,A:2):1,(D:1,B:1,E:3):2);")
    layout = er.layout_planar(tree)
    assert (layout.kind, layout.leaf_order) == ("outer", ["C", "A", "D", "B", "E"])
    assert write_newick(layout.network) == write_newick(tree)
    assert "cladogram" in layout.notes[0]


@pytest.mark.parametrize("text", ["A;", "(A);", "(A#H1,#H1);"])
def test_the_smallest_networks_are_drawn(text):
    assert ">A<" in er.layout_planar(er.parse(text))._repr_svg_()


def test_the_smaller_clade_is_the_one_enclosed():
    theta = [("r", v) for v in "abc"] + [(v, "h") for v in "abc"] + ["hH"]
    for small in "abc":
        leaves = [(v, f"{v}{i}") for v in "abc" for i in range(1 if v == small else 3)]
        nodes = er.layout_planar(network_of(theta + leaves)).to_dict()["nodes"]
        bottom = max(node["y"] for node in nodes)
        assert [n["name"] for n in nodes if n["name"][1:] and n["y"] < bottom] == [f"{small}0"]


def test_one_edge_turning_back_is_enough_at_level_three():
    networks = [random_binary(seed, 2, 3) for seed in range(150)]
    downward = [network for network in networks if not er.classify(network).upward_planar]
    assert downward
    for network in downward:
        edges = er.layout_planar(network).to_dict()["edges"]
        heights = [[y for _, y in edge["points"]] for edge in edges]
        assert sum(each != sorted(each) for each in heights) == 1


def test_a_saved_layout_loads_as_the_same_picture(tmp_path):
    layout = er.layout_planar(nested_galls(3))
    layout.save(tmp_path / "a.json")
    loaded = er.load_layout(tmp_path / "a.json")
    assert loaded.to_dict() == json.loads((tmp_path / "a.json").read_text())
    assert loaded._repr_svg_() == layout._repr_svg_()


@pytest.mark.parametrize(
    "damage",
    [
        lambda document: document["edges"].pop(),
        lambda document: document["nodes"].pop(),
        lambda document: document.update(kind="round"),
        lambda document: document["edges"][0].update(points=[[0, 0]]),
        lambda document: document["nodes"][0].update(x=None),
    ],
)
def test_a_damaged_layout_is_refused(tmp_path, damage):
    document = er.layout_planar(nested_galls(2)).to_dict()
    damage(document)
    (tmp_path / "a.json").write_text(json.dumps(document))
    with pytest.raises(er.InputError):
        er.load_layout(tmp_path / "a.json")
