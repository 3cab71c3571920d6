"""The free style's geometry, and its place among the other styles."""

import json
import re
from pathlib import Path

import networkx
import pytest

import ete_reticulate as er
from ete_reticulate.formats.newick.writers import write_newick
from tests.support.check_layout import Picture, count_all
from tests.support.cli import run_cli
from tests.support.generate import network_text
from tests.support.shared import cases, faults, needs_shared
from tests.support.tangles import shuffled, tangle

TIMES = ["auto", "cladogram", "free"]
LENGTHS = [(None,), (0, 1, 2), (-1, 0, 1, 2.5), (0, 0, 0, 1), (1e-17, 1), (None, 1)]
# The donor is an ancestor of the recipient, so a snake has to cross the bar between them.
FROM_AN_ANCESTOR = "(Out:4,((A:2,((B:0.5)#H1:0.5::0.8,C:1):1):1,#H1:2.5::0.2):1);"


def free(network, time="auto", **options):
    return er.layout_network(network, style="free", time=time, time_limit=None, **options)


def named(layout, key):
    return {node["name"]: node[key] for node in layout.to_dict()["nodes"] if node["name"]}


def edge_ends(layout, key):
    document = layout.to_dict()
    nodes, edges = document["nodes"], document["reticulations"]
    return [(nodes[edge["source"]][key], nodes[edge["target"]][key]) for edge in edges]


@pytest.mark.parametrize("time", TIMES)
@pytest.mark.parametrize("seed", range(24))
def test_tangles_are_drawn_truly_whatever_their_order(time, seed):
    network = tangle(seed, nodes=16, edges=6, lengths=LENGTHS[seed % 6])
    layout = free(network, time)
    assert faults(layout.to_dict()) == []
    assert layout.optimal
    assert layout.total_crossings == layout.crossings == free(shuffled(network, 1), time).crossings
    mixed = er.layout_network(network, style="mixed", time=time.replace("free", "cladogram"))
    assert layout.crossings <= mixed.total_crossings
    if time != "auto":
        assert all(start <= stop for start, stop in edge_ends(layout, "time"))


@pytest.mark.parametrize("time", TIMES)
@pytest.mark.parametrize("seed", range(8))
def test_the_same_input_gives_the_same_bytes_and_a_second_run_keeps_the_order(time, seed):
    network = er.parse(network_text(seed, 12, 6, polytomy=0.2))
    layout = free(network, time)
    assert json.dumps(free(network, time).to_dict()) == json.dumps(layout.to_dict())
    text = write_newick(layout.network)
    again = free(er.parse(text), time)
    assert (write_newick(again.network), again.crossings_before) == (text, layout.crossings)


@needs_shared
@pytest.mark.parametrize("case", [c for c in cases("awkward") if c is None or "leaves" in c])
def test_awkward_networks_draw(case):
    for time in TIMES:
        document = free(er.parse(case["newick"]), time).to_dict()
        assert faults(document) == []
        assert sorted(document["leaf_order"]) == sorted(case["leaves"])


@pytest.mark.parametrize("time", TIMES)
@pytest.mark.parametrize("text", ["A;", "(A:1);", "((A:1,B:2):1,C:1);", "((A:1)#H1:1,#H1:1);"])
def test_the_smallest_inputs_draw(text, time):
    layout = free(er.parse(text), time)
    assert (layout.crossings, layout.optimal, faults(layout.to_dict())) == (0, True, [])
    assert layout.leaf_order == er.parse(text).leaf_names


@pytest.mark.parametrize("time", TIMES)
def test_several_trees_keep_their_order(time):
    graph = networkx.DiGraph([*zip("rrrsss", "ABCDEF", strict=True)])
    layout = free(graph, time, reticulations=[("A", "C"), ("D", "F")])
    assert (layout.crossings, faults(layout.to_dict())) == (0, [])
    assert sorted(layout.leaf_order[:3]) == ["A", "B", "C"]


def test_fixed_times_are_those_of_the_other_styles():
    network = er.parse(network_text(4, 15, 6, serial=True))
    snake = er.layout_network(network)
    assert named(free(network), "time") == named(snake, "time")
    assert edge_ends(free(network), "time") == edge_ends(snake, "time")


def test_a_leaf_ends_early_only_where_that_saves_a_crossing():
    tree, events = er.parse("((A,B),(C,D));"), [("A", "D")]
    options = {"reticulations": events, "keep": [("A", "D")]}
    aligned, loose = free(tree, "cladogram", **options), free(tree, "free", **options)
    assert aligned.crossings > loose.crossings == 0
    assert len(set(named(aligned, "time").values())) == 1
    ends = named(loose, "time")
    assert min(ends["B"], ends["C"]) < max(ends["A"], ends["D"])
    assert len(set(named(free(tree, "free", reticulations=[("B", "C")]), "time").values())) == 1


@pytest.mark.parametrize("time", ["cladogram", "free"])
def test_edges_are_straight_and_share_a_level_where_they_can(time):
    layout = free(er.parse("((A,B),(C,D));"), time, reticulations=[("A", "B"), ("C", "D")])
    assert len({moment for ends in edge_ends(layout, "time") for moment in ends}) == 1


def test_stems_are_centred_and_a_lane_lies_between_its_ends():
    event = er.Reticulation("B", "C", donor_time=1.2, time=1.8)
    layout = free(er.parse("((A:1,B:1)x:1,(C:1,D:1)y:1)r;"), reticulations=[event])
    assert named(layout, "position") == {
        "A": 0,
        "B": 1,
        "C": 2,
        "D": 3,
        "x": 0.5,
        "y": 2.5,
        "r": 1.5,
    }
    assert layout.to_dict()["reticulations"][0]["lane"] == 1.5


def test_of_two_minima_the_one_with_the_shorter_edge_is_drawn():
    # E is in the way and has to move. The short B is crossed by nothing, wherever it is.
    tree = er.parse("((A:4,B:1):1,(E:4,D:4):1);")
    order = free(tree, reticulations=[er.Reticulation("A", "D", time=4)]).leaf_order
    assert abs(order.index("A") - order.index("D")) == 1


def test_hidden_edges_do_not_count_and_are_still_written():
    network = er.parse("(((A,#H1:::0.01),(B,#H2:::0.4)),((C)#H1:::0.99,(D)#H2:::0.6));")
    layout = free(network, min_gamma=0.1)
    assert [edge["gamma"] for edge in layout.to_dict()["reticulations"]] == [0.4]
    assert (layout.crossings, len(layout.network.edges)) == (0, 2)


@pytest.mark.parametrize("time", TIMES)
def test_a_saved_layout_opens_again(time):
    document = free(tangle(3, nodes=14, edges=6, lengths=(1, 2)), time).to_dict()
    loaded = er.load_layout(json.loads(json.dumps(document)))
    assert (loaded.style, loaded.to_dict()) == ("free", document)


@pytest.mark.parametrize("style", ["snake", "ear", "mixed"])
@pytest.mark.parametrize("seed", range(12))
def test_every_style_knows_all_the_crossings_of_its_picture(style, seed):
    layout = er.layout_network(tangle(seed, 25, 12, LENGTHS[seed % 6]), style=style)
    document = layout.to_dict()
    assert layout.total_crossings == count_all(document, Picture(document))
    assert f"has {layout.total_crossings} crossings in all" in layout.notes[-1]


def test_the_other_styles_point_to_the_free_one(tmp_path):
    path = tmp_path / "a.nwk"
    path.write_text(FROM_AN_ANCESTOR)
    snake, best = run_cli("draw", path), run_cli("draw", path, "--style", "free")
    assert snake.out == (
        "Snake layout of 4 tips and 1 hybrid: 1 crossing (1 before), proven optimal.\n"
    )
    assert re.search("1 crossing in all.*--style free", snake.err)
    assert "Free layout of 4 tips and 1 hybrid: 0 crossings" in best.out
    assert "--style free" not in best.err
    assert er.layout_network(er.parse("((A:1,B:1):1,C:2);"), [("B", "C")]).notes == ()


def test_free_times_need_the_free_style(tmp_path):
    path = tmp_path / "a.nwk"
    path.write_text(FROM_AN_ANCESTOR)
    refused = run_cli("draw", path, "--time", "free")
    assert refused.status != 0
    assert "--style free" in refused.err
    assert run_cli("draw", path, "--time", "free", "--style", "free").status == 0


def test_all_networks_of_a_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    texts = [network_text(seed, 6, 4) for seed in range(3)]
    Path("many.nwk").write_text("".join(texts))
    assert run_cli("draw", "many.nwk", "--all", "--style", "free", "-o", "a.json").status == 0
    drawn = [json.loads(path.read_text()) for path in sorted(Path().glob("a-*.json"))]
    assert [each["crossings"] for each in drawn] == [free(er.parse(t)).crossings for t in texts]
    assert run_cli("draw", "many.nwk", "--all").err.count("--style free") == 1
