"""What holds for every host library."""

import re
import warnings
from datetime import date

import numpy as np
import pytest

import ete_reticulate as er
from ete_reticulate.model.adapter_registry import adapter_for
from ete_reticulate.model.builder import NetworkBuilder
from tests.support.generate import network_text
from tests.support.hosts import HOSTS
from tests.support.networks_equal import flows
from tests.support.shared import needs_shared, shared

pytestmark = pytest.mark.parametrize("host", HOSTS, ids=lambda host: host.name)

TREE = "(((A:1,B:1):1,C:2):1,((D:1,E:1):1,F:2):1);"
REGIONS = dict(zip("ABCDEF", "xyxyxx", strict=True))


def answer(layout):
    return layout.crossings_before, layout.crossings, layout.optimal, layout.leaf_order


def plain_network(seed):
    return network_text(seed, 14, 5, polytomy=0.3).replace("::0.7", "").replace("::0.3", "")


@pytest.mark.parametrize("style", ["snake", "ear", "mixed", "free"])
@pytest.mark.parametrize("lengths", [True, False])
def test_the_answer_is_that_of_the_same_text(host, style, lengths):
    for seed in range(1 if style == "free" else 4):
        text = plain_network(seed) if lengths else re.sub(r":[\d.]+", "", plain_network(seed))
        expected = er.layout_network(er.parse(text), style=style)
        assert answer(er.layout_network(host.parse(text), style=style)) == answer(expected)


def test_a_layout_changes_nothing_and_reorder_only_the_order(host):
    tree = host.parse(plain_network(3))
    before, order = host.snapshot(tree), host.leaves(tree)
    layout = er.layout_network(tree)
    assert (host.snapshot(tree), host.leaves(tree)) == (before, order)
    assert layout.apply() is tree
    assert host.snapshot(tree) == before
    assert host.leaves(tree) == layout.leaf_order != order
    again = er.reorder(tree)
    assert again.crossings_before == again.crossings == layout.crossings
    assert host.leaves(tree) == layout.leaf_order


@pytest.mark.parametrize("lay_out", [er.layout_planar, er.layout_dagmap])
@pytest.mark.parametrize(
    "text", ["(((#H1,A),B),(C,((D)#H1,E)));", "((A,(B)#H1),((C,(D)#H2),(#H2,E)),(F,#H1));"]
)
def test_a_planar_drawing_or_a_dagmap_reorders_its_host(host, lay_out, text):
    tree = host.parse(text)
    before, layout = host.snapshot(tree), lay_out(tree)
    assert layout.apply() is tree
    assert host.snapshot(tree) == before
    assert host.leaves(tree) == layout.leaf_order


def test_ends_are_names_nodes_or_groups(host):
    tree = host.parse(TREE)
    layout = er.reorder(tree, [(host.find(tree, "A"), "F", 0.3), (("D", "E"), "C")])
    assert flows(layout.network) == [("A", "F", 0.3), ("DE", "C", None)]
    assert host.leaves(tree) == layout.leaf_order


def test_reticulations_are_read_from_annotations(host):
    tree = host.parse(TREE)
    host.annotate(tree, host.find(tree, "F"), reticulation_from="A", gamma="0.3")
    host.annotate(tree, host.find(tree, "C"), reticulation_to=("D", "E"), reticulation_time=1.25)
    host.annotate(tree, host.find(tree, "E"), reticulations=[er.Reticulation("B", "D", label="mt")])
    network = er.layout_network(tree).network
    assert flows(network) == [("A", "F", 0.3), ("B", "D", None), ("C", "DE", None)]
    assert network.tree.path_sums(np.nan_to_num(network.length))[network.hybrids].min() == 1.25
    assert [e.annotations for e in network.edges if e.annotations] == [{"label": "mt"}]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"reticulation_from": "Z"}, "reticulation_from of node 'F': No node is named 'Z'"),
        ({"reticulation_from": "A", "reticulation_gamma": "x"}, "gamma of node 'F' is 'x'"),
        ({"reticulations": "A"}, "reticulations of node 'F': 'A' is not a reticulation"),
    ],
)
def test_a_bad_annotation_is_named(host, values, message):
    tree = host.parse(TREE)
    host.annotate(tree, host.find(tree, "F"), **values)
    with pytest.raises(er.InputError, match=message):
        er.layout_network(tree)


def test_traits_and_dates_are_read_from_annotations(host):
    tree = host.parse("((A,B)p,(C,D)q)r;")
    days = {"r": 1, "p": 3, "q": 4, "A": 9, "B": 12, "C": 7, "D": 20}
    for name, day in days.items():
        values = {"region": REGIONS[name]} if name in REGIONS else {}
        host.annotate(tree, host.find(tree, name), date=date(2021, 7, day), **values)
    layout = er.reorder(tree, by="region")
    assert layout.cases == {"x": 2, "y": 2}
    times = {node["name"]: node["time"] for node in layout.to_dict()["nodes"]}
    assert times == pytest.approx({name: 2021.5 + (day - 2) / 365 for name, day in days.items()})
    assert host.leaves(tree) == layout.network.leaf_names


def test_a_tree_that_has_changed_is_not_reordered(host):
    tree = host.parse(TREE)
    layout = er.layout_network(tree, [("A", "F")])
    root = next(iter(host.nodes(tree)))
    if host.name == "networkx":
        tree.add_edge(root, "new")
    else:
        family = root._child_nodes if host.name == "dendropy" else host.children(tree, root)
        family.pop()
    with pytest.raises(er.InputError, match="has changed"):
        layout.apply()


def assert_survives_export(host, layout):
    tree = host.export(layout)
    again = er.layout_network(tree)
    assert again.crossings_before == again.crossings == layout.crossings
    ours, theirs = layout.network, again.network
    assert theirs.names == ours.names
    assert theirs.tree.parent.tolist() == ours.tree.parent.tolist()
    np.testing.assert_array_equal(theirs.length[1:], ours.length[1:])

    def edges(network):
        described = (
            (e.source, e.target, e.gamma, e.length, e.support, dict(e.annotations))
            for e in network.edges
        )
        return sorted(described, key=repr)

    assert edges(theirs) == edges(ours)
    return tree


def test_a_new_host_object_holds_the_whole_network(host):
    layout = er.layout_network(er.parse(network_text(3, 12, 4)))
    assert host.leaves(assert_survives_export(host, layout)) == layout.leaf_order


@pytest.mark.parametrize(
    "text",
    [
        "((A#H1:::0.6,B),(#H1[&segments={1,2}]:::0.4,C));",
        "((#H1,#H2)ghost,((A)#H1,(B)#H2));",
        "(((A)#H1,#H1),B);",
        "(('6925_1#49'[&children=2,color=red],A),(A,B));",
        "A;",
    ],
)
def test_odd_networks_survive_export(host, text):
    assert_survives_export(host, er.layout_network(er.parse(text)))


@needs_shared
@pytest.mark.parametrize("name", ["admixture_lipson_2020b.phy", "coalre_h1n1pdm.trees"])
def test_real_networks_survive_export(host, name):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", er.InputWarning)
        assert_survives_export(host, er.layout_network(shared(f"data/networks/{name}")))


def test_traits_survive_export(host):
    layout = er.layout_columns(er.parse("((A[&r=x]:1,B[&r=y]:2):1,(C[&r=x]:1,D[&r=x]:3):2);"), "r")
    assert er.layout_columns(host.export(layout), "r").cases == layout.cases


def test_a_tree_20_000_deep_needs_no_recursion(host):
    builder = NetworkBuilder()
    spine = builder.add_node()
    for level in range(20_000):
        below = builder.add_node("last" if level == 19_999 else "")
        builder.add_edge(spine, builder.add_node(f"t{level}"))
        builder.add_edge(spine, below)
        spine = below
    tree = adapter_for(host.parse(TREE)).build(builder.build())[0]
    layout = er.reorder(tree, [("t0", "last")], style="ear")
    assert layout.crossings < layout.crossings_before
    assert host.leaves(tree) == layout.leaf_order
