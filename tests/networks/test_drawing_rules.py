"""Times, ends and lanes."""

from itertools import combinations, permutations

import pytest

import ete_reticulate as er
from ete_reticulate.formats.newick.writers import write_newick
from tests.support.generate import network_text
from tests.support.shared import cases, faults, needs_shared, shared, sources
from tests.support.tangles import shuffled, tangle

STYLES = ["snake", "ear", "mixed"]
LENGTHS = [(None,), (0, 1, 2), (-1, 0, 1, 2.5), (0, 0, 0, 1), (1e-17, 1), (None, 1)]


def end_times(layout):
    document = layout.to_dict()
    time = [node["time"] for node in document["nodes"]]
    return [(time[edge["source"]], time[edge["target"]]) for edge in document["reticulations"]]


def leaf_times(layout):
    return {node["name"]: node["time"] for node in layout.to_dict()["nodes"] if node["name"]}


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("seed", range(36))
def test_tangles_pass_the_checker(style, seed):
    network = tangle(seed, nodes=25, edges=4 + seed % 13, lengths=LENGTHS[seed % 6])
    for time in ("auto", "lengths"):
        assert faults(er.layout_network(network, style=style, time=time).to_dict()) == []


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("seed", range(24))
def test_the_minimum_does_not_depend_on_the_input_order(style, seed):
    network = tangle(seed, nodes=20, edges=8, lengths=LENGTHS[seed % 6])
    layout = er.layout_network(network, style=style)
    other = er.layout_network(shuffled(network, seed), style=style)
    assert (other.crossings, other.optimal) == (layout.crossings, True)
    assert end_times(other) == end_times(layout)
    text = write_newick(layout.network)
    again = er.layout_network(er.parse(text), style=style)
    assert again.crossings_before == layout.crossings
    assert write_newick(again.network) == text


@needs_shared
@pytest.mark.parametrize("file", [row["file"] for row in sources("networks") if row["tips"]])
def test_real_networks_are_proven_and_stay_as_they_are_on_a_second_run(file):
    network = er.read(shared(f"data/{file}"))
    for style in STYLES:
        layout = er.layout_network(network, style=style)
        assert layout.optimal
        assert faults(layout.to_dict()) == []
        again = er.layout_network(er.parse(write_newick(layout.network)), style=style)
        assert (again.leaf_order, again.crossings) == (layout.leaf_order, layout.crossings)


@needs_shared
@pytest.mark.parametrize("case", [c for c in cases("awkward") if c is None or "leaves" in c])
def test_awkward_networks_draw(case):
    for style in STYLES:
        document = er.layout_network(er.parse(case["newick"]), style=style).to_dict()
        assert faults(document) == []
        assert sorted(document["leaf_order"]) == sorted(case["leaves"])
        gammas = [edge["gamma"] for edge in document["reticulations"]]
        assert sorted(gammas, key=lambda gamma: gamma or 0) == pytest.approx(case["gammas"])


def test_missing_lengths_give_a_cladogram_and_a_note():
    network = er.parse("((A:1,B):1,C:4);")
    layout = er.layout_network(network)
    assert leaf_times(layout) == {"A": 2, "B": 2, "C": 2}
    assert "No length for 1 of 4 branches: drawn as a cladogram" in layout.notes[0]
    assert leaf_times(er.layout_network(network, time="lengths")) == {"A": 2, "B": 2, "C": 4}


def test_lengths_can_be_chosen_over_dates():
    network = er.parse(
        "((A[&num_date=2021.5]:1,B[&num_date=2023.5]:3)[&num_date=2020.5]:1,"
        "C[&num_date=2022.5]:7)[&num_date=2019.5];"
    )
    assert leaf_times(er.layout_network(network)) == {"A": 2021.5, "B": 2023.5, "C": 2022.5}
    assert leaf_times(er.layout_network(network, time="lengths")) == {"A": 2, "B": 4, "C": 7}


def test_a_cladogram_levels_every_edge_that_it_can():
    layout = er.layout_network(er.parse("((((A,#H1),B),#H2),((C)#H1,(D)#H2));"), style="horizontal")
    assert all(start == end for start, end in end_times(layout))


def test_of_two_edges_that_cannot_both_be_level_the_heavier_is():
    network = er.parse("(((A,#H1:::0.4),#H2:::0.1),((B)#H2:::0.9)#H1:::0.6);")
    layout = er.layout_network(network)
    level = {e.gamma: a == b for e, (a, b) in zip(network.edges, end_times(layout), strict=True)}
    assert level == {0.4: True, 0.1: False}
    with pytest.raises(er.InputError, match=r"to #H2 cannot be horizontal.*--style snake"):
        er.layout_network(network, style="horizontal")


def test_horizontal_refuses_ends_at_different_times():
    network = er.parse("((A:2,#H1:0.5):1,((B:1.5)#H1:0.5,C:2):1);")
    with pytest.raises(er.InputError, match=r"#H1 .* time 1 .* time 1.5.*--time cladogram"):
        er.layout_network(network, style="horizontal")
    assert er.layout_network(network, style="horizontal", time="cladogram").optimal


def test_ends_that_differ_by_rounding_are_simultaneous():
    network = er.parse("(((A:2,#H1:0):0.3333,C:2.3):0.6666,(B:2)#H1:1);")
    ((start, end),) = end_times(er.layout_network(network, style="horizontal"))
    assert start == end == 1


def test_all_contact_edges_are_horizontal():
    network = er.read(shared("data/networks/contactrees_indoeuropean.tree"))
    assert er.layout_network(network, style="horizontal").crossings == 49


def test_an_edge_back_in_time_is_drawn_as_it_is_with_a_warning():
    network = er.parse("((A:3,(B:2.5)#H1:0.5::0.6):1,(#H1:0.1::0.4,C:1):3);")
    with pytest.warns(er.InputWarning, match="back in time.*#H1"):
        assert end_times(er.layout_network(network)) == [(3, 1.5)]


def test_a_nudge_is_visible_and_leaves_the_tips_and_the_written_lengths_alone():
    layout = er.layout_network(er.parse("((A:1,B:1,#H1:1::0.3):1,C#H1:2::0.7);"))
    assert end_times(layout) == [pytest.approx((0.97, 1.97))]
    assert leaf_times(layout) == {"A": 2, "B": 2, "C": 2}
    assert sorted(layout.network.length[1:]) == [1, 1, 1, 2]


def lane_crossings(edges, lanes):
    """Between a lane and another edge's sideways segments. An edge is its two (position, time)."""
    count = 0
    for one, other in permutations(range(len(edges)), 2):
        early, late = sorted(time for _, time in edges[other])
        for position, time in edges[one]:
            low, high = sorted((position, lanes[one]))
            count += early < time < late and low < lanes[other] < high
    return count


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("seed", range(12))
def test_no_order_of_the_lanes_in_a_gap_crosses_less(style, seed):
    document = er.layout_network(er.parse(network_text(seed, 4, 6)), style=style).to_dict()
    nodes = [(node["position"], node["time"]) for node in document["nodes"]]
    edges = [(nodes[e["source"]], nodes[e["target"]]) for e in document["reticulations"]]
    lanes = [edge["lane"] for edge in document["reticulations"]]
    for one, other in combinations(range(len(edges)), 2):
        (a, b), (c, d) = (sorted(time for _, time in edges[e]) for e in (one, other))
        assert lanes[one] != lanes[other] or b < c or d < a
    gaps = {}
    for edge, lane in enumerate(lanes):
        gaps.setdefault(sum(position < lane for position, _ in nodes), []).append(edge)
    for members in gaps.values():
        start = min(lanes[edge] for edge in members)
        for order in permutations(members):
            moved = dict(enumerate(lanes)) | {e: start + i / 1000 for i, e in enumerate(order)}
            assert lane_crossings(edges, lanes) <= lane_crossings(edges, moved)


def test_snakes_from_a_stem_turn_toward_their_own_child():
    network = er.parse("((((A:1)#H1:2,(B:2)#H2:1):1,#H1:3):1,#H2:3);")
    document = er.layout_network(network).to_dict()
    for edge in document["reticulations"]:
        ends = sorted(document["nodes"][edge[end]]["position"] for end in ("source", "target"))
        assert ends[0] < edge["lane"] < ends[1]


def test_lanes_that_do_not_overlap_in_time_share_a_position():
    tree = er.parse("(A:10,B:10);")
    events = [er.Reticulation("A", "B", donor_time=t, time=t + 2) for t in (1, 4, 7)]
    document = er.layout_network(tree, events).to_dict()
    assert {edge["lane"] for edge in document["reticulations"]} == {0.5}


@pytest.mark.parametrize("style", STYLES)
def test_a_ladder_twenty_thousand_deep(style):
    network = er.parse(network_text(1, 20_000, 3, ladder=1.0))
    assert er.layout_network(network, style=style, time_limit=None).optimal
