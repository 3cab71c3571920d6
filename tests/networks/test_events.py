"""Reticulations that the user lists, and edges that the user hides."""

import pytest

import ete_reticulate as er
from ete_reticulate.formats.newick.writers import write_newick

TREE = er.parse("((A:2,B:2):4,(C:5,(D:0.5,E:0.5):4.5):1);")
BARE = er.parse("((A,B),(C,(D,E)));")


def times_of(tree, *events, **options):
    document = er.layout_network(tree, list(events), **options).to_dict()
    time = [node["time"] for node in document["nodes"]]
    return [(time[edge["source"]], time[edge["target"]]) for edge in document["reticulations"]]


@pytest.mark.parametrize(
    ("event", "expected"),
    [
        (("A", "C"), (5, 5)),
        ((("A", "B"), "C", 0.3), (2.5, 2.5)),
        ((("A", "B"), "D"), (2, 5.75)),
        (er.Reticulation("A", "C", time=4.5), (4.5, 4.5)),
        (er.Reticulation("A", "C", age=0.2), (5.8, 5.8)),
        (er.Reticulation("C", "A", donor_age=4, time=5), (2, 5)),
        (er.Reticulation("C", "C", donor_time=2, time=3), (2, 3)),
    ],
)
def test_where_the_ends_lie(event, expected):
    assert times_of(TREE, event) == [pytest.approx(expected)]


@pytest.mark.parametrize("tree", [TREE, BARE])
def test_flow_in_both_directions_gives_two_level_edges(tree):
    there, back = times_of(tree, ("A", "C"), ("C", "A"), style="horizontal")
    assert abs(there[0] - back[0]) > 0.4


def test_without_lengths_the_ends_are_stacked_so_that_all_are_level():
    events = [("A", "C"), (("A", "B"), "C"), ("C", ("D", "E")), ("E", "C")]
    assert all(start == end for start, end in times_of(BARE, *events, style="horizontal"))


def test_the_root_can_be_a_donor():
    ((start, end),) = times_of(TREE, (("A", "E"), "C"))
    assert start < 0 < end


def test_a_heavy_event_stays_a_reticulation_when_written_and_read():
    layout = er.layout_network(TREE, [er.Reticulation("A", "C", 0.8, label="plastid")])
    again = er.parse(write_newick(layout.network))
    assert [(edge.gamma, edge.annotations["label"]) for edge in again.edges] == [(0.8, "plastid")]
    assert sorted(again.length[1:]) == [0.5, 0.5, 1, 1, 1, 1, 2, 4, 4, 4.5]


@pytest.mark.parametrize(
    ("events", "message"),
    [
        ([("A", "Z")], "Reticulation 1: No node is named 'Z'"),
        ([("A", "C"), ("A", "A")], "Reticulation 2: A is both donor and recipient"),
        ([("A", ("A", "B"))], "its own ancestor"),
        ([("A", "C", 30)], "gamma is 30"),
        ([("A", "C", "high")], "gamma is 'high'"),
        (["A"], "is not a reticulation"),
        ([("A", 1.5)], "not a node of this tree"),
        ([er.Reticulation("A", "C", time=1)], "donor's branch, to A, runs from time 4 to 6"),
        ([er.Reticulation("A", "C", time=5, age=1)], "Both time and age"),
        ([("A", ("D", "E")), ("D", ("A", "B"))], "together with Reticulation 1"),
    ],
)
def test_bad_events_are_named(events, message):
    with pytest.raises(er.InputError, match=message):
        er.layout_network(TREE, events)


def test_two_tips_of_one_name_are_refused_only_where_it_matters():
    tree = er.parse("((A,A),(B,C));")
    assert er.layout_network(tree, [("B", "C")]).optimal
    with pytest.raises(er.InputError, match="2 nodes are named 'A'"):
        er.layout_network(tree, [("A", "C")])


def test_times_on_a_tree_without_lengths_are_not_dropped_silently():
    with pytest.warns(er.InputWarning, match="Times of events are ignored"):
        er.layout_network(BARE, [er.Reticulation("A", "C", age=1)])


def test_weak_edges_are_hidden_before_solving_but_stay_in_the_network():
    events = [("A", "E", 0.3), ("B", "C", 0.01), ("A", "D", 0.02)]
    layout = er.layout_network(TREE, events, min_gamma=0.1)
    assert [edge["gamma"] for edge in layout.to_dict()["reticulations"]] == [0.3]
    assert layout.crossings == 0 < er.layout_network(TREE, events).crossings
    assert len(layout.network.edges) == 3
    assert layout.leaf_order == layout.to_dict()["leaf_order"]
    assert layout.notes == ("Hidden: 2 of 3 reticulation edges.",)


def test_a_ghost_goes_with_its_last_edge():
    text = "((A,(#H1[&posterior=0.2],#H2[&posterior=0.4])),((B)#H1,(C)#H2));"
    document = er.layout_network(er.parse(text), min_support=0.5).to_dict()
    assert (document["leaf_order"], document["reticulations"]) == (["A", "B", "C"], [])


def test_a_threshold_that_cannot_apply_says_so():
    with pytest.warns(er.InputWarning, match="No gamma is given for 1 reticulation edge"):
        er.layout_network(TREE, [("A", "C")], min_gamma=0.1)
    with pytest.raises(er.InputError, match="fraction from 0 to 1"):
        er.layout_network(TREE, [("A", "C", 0.2)], min_gamma=10)
