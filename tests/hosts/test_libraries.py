"""What is special to each host library."""

import io
import pickle
import subprocess
import sys
from pathlib import Path

import dendropy
import ete3
import networkx as nx
import pytest
from Bio import Phylo
from Bio.Phylo import PhyloXML

import ete_reticulate as er
from tests.support.hosts import BIOPYTHON, DENDROPY, ETE
from tests.support.networks_equal import flows

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
ANNOTATED = '((A[&region="New York",n={1,2}]:1,B[&region=Ohio]:2):1,C[&region=Ohio]:1);'
NEXUS = f"#NEXUS\nBegin trees;\ntree t = [&R] {ANNOTATED}\nEnd;"


def test_ete_tells_a_missing_length_from_a_length_of_one():
    assert "cladogram" in er.layout_network(ete3.Tree("((A,B),C);")).notes[0]
    nodes = er.layout_network(ete3.Tree("((A:1,B:1):1,C:1);")).to_dict()["nodes"]
    assert [node["time"] for node in nodes] == [0, 1, 2, 2, 1]


def test_ete_features_from_nhx_set_gammas_and_edges():
    text = "((A:2,(B:1)#H1:1[&&NHX:gamma=0.3]):1,(#H1:1,C:2[&&NHX:reticulation_from=A]):1);"
    network = er.layout_network(ete3.Tree(text, format=1)).network
    assert flows(network) == [("A", "B", 0.3), ("A", "C", None)]


def test_a_phylotree_gives_its_species():
    tree = ete3.PhyloTree("((Hsa1,Mmu1),(Hsa2,Mmu2));")
    assert er.layout_columns(tree, "species").cases == {"Hsa": 2, "Mmu": 2}


@pytest.mark.parametrize(
    "read",
    [
        lambda: ete3.Tree(ANNOTATED.replace(",n={1,2}", ""), format=1),
        lambda: DENDROPY.parse(ANNOTATED),
        lambda: dendropy.Tree.get(data=ANNOTATED, schema="newick", extract_comment_metadata=False),
        lambda: BIOPYTHON.parse(ANNOTATED),
        lambda: Phylo.read(io.StringIO(NEXUS), "nexus"),
        lambda: BIOPYTHON.parse(
            "((A:1[&&NHX:region=New York],B:2[&&NHX:region=Ohio]):1,C:1[&&NHX:region=Ohio]);"
        ),
    ],
)
def test_comments_are_traits(read):
    layout = er.layout_columns(read(), "region")
    assert layout.cases == {"New York": 1, "Ohio": 2}
    assert sorted(layout.leaf_order) == ["A", "B", "C"]


def test_phyloxml_properties_are_traits():
    tree = BIOPYTHON.parse("((A,B),C);").as_phyloxml()
    for clade, region in zip(tree.get_terminals(), "xyx", strict=True):
        clade.properties.append(PhyloXML.Property(region, "my:region", "clade", "xsd:string"))
        clade.confidences += [PhyloXML.Confidence(90, "bootstrap"), PhyloXML.Confidence(1, "pp")]
    assert er.layout_columns(tree, "region").cases == {"x": 2, "y": 1}


@pytest.mark.parametrize("host", [ETE, DENDROPY, BIOPYTHON], ids=lambda host: host.name)
def test_a_clade_is_reordered_within_its_tree(host):
    tree = host.parse("(((A,B),(C,D))part,(E,F));")
    layout = er.reorder(host.find(tree, "part"), [("A", "D")])
    assert (layout.crossings_before, layout.crossings) == (2, 0)
    assert host.leaves(tree) == [*layout.leaf_order, "E", "F"]


def test_gammas_that_biopython_took_for_lengths_are_noticed():
    tree = BIOPYTHON.parse("((A:2,(B:1)#H1:1::0.7):1,(#H1:1::0.3,C:2):1);")
    with pytest.warns(er.InputWarning, match=r"er\.read"):
        er.layout_network(tree)


def test_a_pruned_export_says_which_edges_it_lost():
    tree = er.layout_network(er.parse("(((A,#H1),B),(C,(D)#H1));")).to_ete()
    (tree & "D").up.detach()
    with pytest.warns(er.InputWarning, match="no longer holds #H1"):
        assert not er.layout_network(tree).network.edges


def shared_clade():
    tree = BIOPYTHON.parse("((A,B),(C,D));")
    tree.root[1].clades.append(tree.root[0][0])
    return tree


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (dendropy.TreeList, r"trees\[0\]"),
        (lambda: PhyloXML.Phyloxml({}), "one tree or clade"),
        (ete3.SeqGroup, "ete3.Tree"),
        (shared_clade, "holds A twice"),
        (lambda: nx.path_graph(3), "no direction"),
        (nx.DiGraph, "no nodes"),
        (lambda: nx.DiGraph(["ra", "ab", "ba"]), "its own ancestor"),
        (lambda: nx.DiGraph(["ac", "bc"]), "2 roots"),
        (lambda: nx.DiGraph([("a", "b", {"length": "long"})]), "edge from a to b is 'long'"),
    ],
)
def test_what_is_not_one_network_is_refused(make, message):
    with pytest.raises(er.InputError, match=message):
        er.layout_network(make())


def test_a_frozen_graph_is_laid_out_but_not_reordered():
    graph = nx.freeze(nx.DiGraph(["rp", "rq", "pA", "pB", "qC", "qD"]))
    layout = er.layout_network(graph, [("A", "D")])
    with pytest.raises(er.InputError, match="frozen"):
        layout.apply()


def test_parallel_edges_keep_their_place_among_the_successors():
    graph = nx.MultiDiGraph()
    graph.add_edge("r", "h", gamma=0.2)
    graph.add_edge("r", "h", gamma=0.8)
    graph.add_edges_from([("r", "A"), ("h", "B")])
    assert er.reorder(graph, first="A").leaf_order == ["A", "B"]
    assert list(graph.successors("r")) == ["A", "h"]


def test_positions_have_the_keys_of_the_source_graph():
    graph = nx.DiGraph([(1000, (0, 1)), (1000, 7), ((0, 1), "A"), ((0, 1), "B")])
    layout = er.layout_network(graph, [("A", 7)])
    right, down = layout.positions(), layout.positions(orientation="down")
    assert set(graph) < set(right) == set(layout.to_networkx())
    assert all(down[node] == (-y, -x) for node, (x, y) in right.items())
    drawn = {node["name"]: (node["time"], -node["position"]) for node in layout.to_dict()["nodes"]}
    assert all(right[node] == drawn[str(node)] for node in graph)


def test_every_node_has_a_position_although_edges_are_hidden():
    text = "((#H1:::0.1,#H2:::0.1)ghost,(((A)#H1,(B)#H2),C))root;"
    layout = er.layout_network(er.parse(text), [("A", "C", 0.4)], min_gamma=0.2)
    places, graph = layout.positions(), layout.to_networkx()
    assert set(places) == set(graph)
    assert places["ghost"] == places["root"]
    assert len(set(places.values())) == len(graph) - 1


def test_planar_drawings_have_positions_and_dagmaps_have_none():
    network = er.parse("((A,(B)#H1),(#H1,C));")
    layout = er.layout_planar(network)
    drawn = [(node["x"], -node["y"]) for node in layout.to_dict()["nodes"]]
    assert list(layout.positions(orientation="down").values()) == drawn
    with pytest.raises(er.InputError, match="regions"):
        er.layout_dagmap(network).positions()


def test_a_graph_of_clades_keeps_their_names_and_lengths():
    tree = BIOPYTHON.parse("((A:1,B:2):1,C:5);")
    tree.rooted = True
    nodes = er.layout_network(Phylo.to_networkx(tree)).to_dict()["nodes"]
    assert {n["name"]: n["time"] for n in nodes if n["name"]} == {"A": 2, "B": 3, "C": 5}


def test_a_forest_of_cases_is_a_graph_or_a_tree_with_a_common_root():
    data = EXAMPLES / "data"
    layout = er.layout_columns(data / "contacts.csv", "ward", metadata=data / "linelist.csv")
    assert [child.name for child in layout.to_ete().children] in (
        ["case01", "case02"],
        ["case02", "case01"],
    )
    again = er.layout_columns(layout.to_networkx(), "ward")
    assert (again.cases, again.crossings) == (layout.cases, layout.crossings)


def test_a_biopython_user_never_imports_qt_or_ete(tmp_path):
    script = f"""
import runpy, sys
layout = runpy.run_path({str(EXAMPLES / "biopython_overlay.py")!r})["layout"]
layout.save("a.svg"), layout.save("a.pdf"), layout.to_biopython()
print(sorted({{"ete3", "ete4", "PyQt5", "PyQt6", "dendropy", "Bio"}} & set(sys.modules)))
"""
    run = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert run.stdout.splitlines()[-1] == "['Bio']"


@pytest.mark.parametrize(
    "key", [lambda n: 1000 + n, lambda n: (n, 0), lambda n: n + 0.5, lambda n: f"key {n}"]
)
def test_graph_nodes_are_matched_by_equality_even_after_pickling(key):
    graph = nx.relabel_nodes(nx.balanced_tree(2, 2, nx.DiGraph), key)
    nx.set_node_attributes(graph, {key(3 + i): name for i, name in enumerate("ABCD")}, "name")
    graph.nodes[key(5)]["reticulation_from"] = key(3)
    layout = er.layout_network(graph, [(key(3), key(6), 0.25), ((key(3), key(4)), "D", 0.1)])
    assert flows(layout.network) == flows(
        er.layout_network(
            er.parse("((A,B),(C,D));"), [("A", "C"), ("A", "D", 0.25), (("A", "B"), "D", 0.1)]
        ).network
    )
    graph, layout = pickle.loads(pickle.dumps((graph, layout)))
    assert layout.apply() is graph
    names = [graph.nodes[node].get("name") for node in nx.dfs_preorder_nodes(graph, key(0))]
    assert list(filter(None, names)) == layout.leaf_order != list("ABCD")


def test_a_dendropy_taxon_or_edge_is_an_end():
    tree = DENDROPY.parse("((A,B),(C,D));")
    a, _, c, d = tree.leaf_nodes()
    layout = er.layout_network(tree, [(a.taxon, d.edge, 0.25)])
    assert flows(layout.network) == [("A", "D", 0.25)]
    c.taxon = a.taxon
    with pytest.raises(er.InputError, match="not a node of this tree"):
        er.layout_network(tree, [(a.taxon, d)])
