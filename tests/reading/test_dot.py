"""Graphviz files, and populations that were sampled at an inner node."""

import pytest

import ete_reticulate as er
from tests.support.networks_equal import at, flows
from tests.support.samples import DOT, QPGRAPH

pytestmark = pytest.mark.filterwarnings("error")

ADMIXTOOLS = """digraph G {
label = ""; size = "7.5,10";
R [shape = point]; x [shape = point, label = "x"];
R  ->  Out  [ label = "72" ];
R  ->  x  [ label = "5" ];
x  ->  Mbuti.DG  [ label = "1" ];
m  ->  1240K  [ label = "0" ];
x  ->  m  [ style=dotted, label = "94%" ];
R  ->  m  [ style=dotted, label = "6%" ];
}"""


def lengths(network):
    return dict(zip(network.leaf_names, network.length[network.is_leaf], strict=True))


def test_qpgraph():
    network = er.parse(DOT)
    assert lengths(network) == {"Out": 0, "Ash": 12, "Birch": 7, "Elm": 2}
    assert network.length[at(network, "R")] == 0
    assert flows(network) == [("AshBirchElm", "Elm", 0.3)]
    assert network.gamma[at(network, "M")] == 0.7


def test_admixtools():
    network = er.parse(ADMIXTOOLS)
    assert lengths(network) == {"Out": 72, "Mbuti.DG": 1, "1240K": 0}
    assert [edge.gamma for edge in network.edges] == [0.06]


@pytest.mark.parametrize(
    ("major", "minor", "gamma"),
    [
        ('style=dotted, label="94%"', 'style=dotted, label="6%"', 0.06),
        ('style=dotted, label="100%"', "style=dotted", 0),
        ('style=dotted, label="99%"', 'style=dotted, label="1%"', 0.01),
        ("style=dashed, label=94", "style=dashed, label=6", 0.06),
        ("label=0.94", "label=0.06", 0.06),
        ('style=dotted, label="0%"', 'style=dotted, label="0%"', None),
        ('style=dotted, label="NA%"', 'style=dotted, label="NA%"', None),
    ],
)
def test_shares(major, minor, gamma):
    text = f"digraph {{ R -> x; R -> A; x -> B; m -> C; x -> m [{major}]; R -> m [{minor}] }}"
    (edge,) = er.parse(text).edges
    assert (edge.gamma, edge.length, dict(edge.annotations)) == (gamma, None, {})


def test_an_admixture_edge_spans_no_drift():
    nodes = er.layout_network(er.parse(DOT), time="lengths").to_dict()["nodes"]
    time = {node["name"]: node["time"] for node in nodes}
    assert time["Birch"] == pytest.approx(3 + 7, abs=0.3)
    assert time["Elm"] == pytest.approx(3 + 0 + 2, abs=0.3)


@pytest.mark.parametrize(
    ("body", "arcs"),
    [
        ("R -> x -> A; x -> B", "Rx xA xB"),
        ("R -> {A B}", "RA RB"),
        ("R -> {A -> B}", "AB RA RB"),
        ("subgraph cluster_0 { R -> A } R:s -> B:n", "RA RB"),
        ("edge [dir=back]; A -> R; B -> R", "RA RB"),
        ("{ edge [dir=back]; A -> R } R -> B", "RA RB"),
        ("R -> A; R -> B; A -> B [style=invis]", "RA RB"),
        ("/* R -> C */ R -> A // R -> D\n R -> B", "RA RB"),
        ('0 [label=R]; 1 [label=<<i>A</i>>]; B [label="\\N"]; 0 -> 1; 0 -> B', "RA RB"),
    ],
)
def test_the_language(body, arcs):
    network = er.parse(f"// A remark.\ndigraph {{ {body} }}")
    found = (network.names[a] + network.names[b] for a, b in zip(*network.arcs(), strict=True))
    assert " ".join(sorted(found)) == arcs


def test_a_strict_graph_has_each_edge_once():
    assert not er.parse("strict digraph { R -> A; R -> B; R -> B }").edges


def test_a_node_without_edges_is_reported():
    with pytest.warns(er.InputWarning, match="left out: Lone"):
        er.parse("digraph { R -> A; R -> B; Lone }")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("graph { R -- A }", "no direction"),
        ("digraph {\nR -> A\nR -> B-x }", "line 3, column 7: This is not valid"),
        ("digraph { R -> A", "not valid"),
        ("digraph { }", "No tree was found"),
        ("digraph { R -> A; S -> A }", "2 roots"),
        ("digraph " + "{" * 40 + "R -> A" + "}" * 40, "levels of braces"),
    ],
)
def test_errors(text, message, capsys):
    with pytest.raises(er.InputError, match=message):
        er.parse(text)
    assert capsys.readouterr() == ("", "")


SAMPLED = QPGRAPH + "label Rooted R\nlabel Older L\nedge c M Child\n"


@pytest.mark.parametrize(
    "draw",
    [
        er.layout_network,
        lambda network: er.layout_network(network, style="horizontal"),
        er.layout_planar,
        er.layout_dagmap,
    ],
)
def test_a_sampled_ancestor_is_named_in_every_picture(draw, tmp_path):
    draw(er.parse(SAMPLED)).save(tmp_path / "graph.svg")
    picture = (tmp_path / "graph.svg").read_text()
    for name in ("Rooted", "Older", "Out", "West", "Mixed"):
        assert f">{name}</text>" in picture


def test_the_order_of_a_labels_words_is_decided_once():
    edges = "edge a R O 0.05\nedge b R Ash 0.01\nedge c Ash A1 0.02\nedge d Ash B1 0.03\n"
    for labels in ("label O Out\nlabel A1 Ash\n", "label Out O\nlabel Ash A1\n"):
        assert lengths(er.parse(f"root R\n{labels}{edges}")) == {
            "Out": 0.05,
            "Ash": 0.02,
            "B1": 0.03,
        }


def test_qpgraphs_locks_zeros_and_short_labels():
    network = er.parse(
        "vertex R 0\nlabel R\nledge a R x 0.1 lock\nredge b R A zero\nledge c x B 0.2\n"
        "ledge d h C 0.3\nadmix h x R 0.7 0.3 lock\n"
    )
    assert lengths(network) == {"R": 0, "A": 0, "B": 0.2, "C": 0.3}
    assert [edge.gamma for edge in network.edges] == [0.3]
