"""Adapters read only what they need."""

import io
from datetime import date

import ete3
import ete4
import networkx as nx
import numpy as np
import pytest
from Bio import Phylo

import ete_reticulate as er
from tests.support.hosts import BIOPYTHON, DENDROPY, HOSTS
from tests.support.shared import needs_shared, shared

TEXT = "((Elm:1,Fir:2):1,(Oak:1,Yew:3):2);"


def times(layout):
    return {node["name"]: node["time"] for node in layout.to_dict()["nodes"] if node["name"]}


def from_nexus(text):
    return Phylo.read(io.StringIO(f"#NEXUS\nBegin trees;\ntree t={text}\nEnd;"), "nexus")


@pytest.mark.parametrize("host", HOSTS, ids=lambda host: host.name)
def test_only_plain_values_are_traits(host):
    tree = host.parse(TEXT)
    plain = {"site": "bog", "n": np.int64(3), "seen": date(2020, 2, 3), "genes": ("a", 2.5)}
    others = {"owner": object(), "kin": [object()], "by_node": {object(): 1}, "grid": np.eye(2)}
    host.annotate(tree, host.find(tree, "Oak"), **plain, **others)
    network = er.layout_network(tree).network
    assert network.annotations[network.names.index("Oak")] == plain


def test_a_distance_matrix_leaves_no_trace(tmp_path):
    tree = DENDROPY.parse(TEXT)
    tree.phylogenetic_distance_matrix()
    layout = er.layout_network(tree, [("Elm", "Yew", 0.2)])
    layout.save(tmp_path / "out.nwk")
    assert "object at" not in (tmp_path / "out.nwk").read_text() + str(layout.to_dict())
    assert "Yew" in layout.to_dendropy().as_string("nexus")


@pytest.fixture(params=[ete3.Tree, ete4.Tree], ids=["ete3", "ete4"])
def counting_tree(request):
    """A tree with computed features, and the list of those that have been computed."""
    calls = []

    class Counting(request.param):
        @property
        def size_class(self):
            calls.append(self.name)
            return None if self.children else "short" if self.dist < 2 else "long"

        @property
        def broken(self):
            raise RuntimeError("no matrix")

    return Counting(TEXT), calls


def test_a_computed_feature_is_evaluated_only_when_it_is_named(counting_tree, tmp_path):
    tree, calls = counting_tree
    layout = er.layout_network(tree, [("Elm", "Yew")])
    for suffix in ("svg", "json", "nwk"):
        layout.save(tmp_path / f"out.{suffix}")
    assert not calls
    layout.save(tmp_path / "out.svg", node_color="size_class")
    assert ">short<" in (tmp_path / "out.svg").read_text()
    assert er.layout_columns(tree, "size_class").cases == {"short": 2, "long": 2}
    with_table = er.layout_columns(tree, "size_class", metadata={"Elm": {"soil": "clay"}})
    assert with_table.cases == {"short": 2, "long": 2}


def test_a_feature_that_cannot_be_computed_is_named(counting_tree):
    with pytest.raises(er.InputError, match=r"feature 'broken' .*RuntimeError: no matrix"):
        er.layout_columns(counting_tree[0], "broken")


def test_an_ete4_phylotree_gives_its_species():
    tree = ete4.PhyloTree("((Hsa1,Mmu1),(Hsa2,Mmu2));", sp_naming_function=lambda name: name[:3])
    assert er.layout_columns(tree, "species").cases == {"Hsa": 2, "Mmu": 2}


def test_inner_names_from_biopythons_nexus_reader_are_names():
    layout = er.layout_network(from_nexus("((Elm:1,Fir:2)N7:4[&at=x],Oak:1)top[&at=y];"))
    assert times(layout) == {"top": 0, "N7": 4, "Elm": 5, "Fir": 6, "Oak": 1}
    assert np.isnan(layout.network.support).all()
    assert (
        er.layout_network(from_nexus("((Elm:1,Fir:2)87:4[&at=x],Oak:1);")).network.support[1] == 87
    )
    bare = er.layout_network(from_nexus("((Elm,Fir)N7[&at=x],Oak)top[&at=y];"))
    assert times(bare) == {"top": 0, "N7": 1, "Elm": 2, "Fir": 2, "Oak": 2}


@needs_shared
def test_treetimes_nexus_opens_through_biopython():
    tree = Phylo.read(shared("cases/reports/networks/treetime_like.nex"), "nexus")
    assert times(er.layout_columns(tree, "region"))["NODE_0000001"] == 0.5


def test_a_length_of_zero_or_none_survives_to_networkx():
    tree = BIOPYTHON.parse("((Elm:0,Fir:1):2,Oak:3);")
    with pytest.raises(er.InputError, match=r"tree\.rooted = True"):
        er.layout_network(Phylo.to_networkx(tree))
    tree.rooted = True
    assert times(er.layout_network(Phylo.to_networkx(tree))) == {"Elm": 2, "Fir": 3, "Oak": 3}
    bare = BIOPYTHON.parse("((Elm,Fir),Oak);")
    bare.rooted = True
    assert np.isnan(er.layout_network(Phylo.to_networkx(bare)).network.length).all()
    assert times(er.layout_network(nx.DiGraph([("a", "b", {"weight": 1.0})])))["b"] == 1


def test_a_clades_own_colour_is_a_trait():
    tree = BIOPYTHON.parse(TEXT)
    tree.root[1].color = "red"
    assert {"color": "#ff0000"} in er.layout_network(tree).network.annotations


def test_an_object_of_an_unknown_library_is_refused_with_a_way_in():
    tree = type("ToyTree", (), {"__module__": "toytree.core.tree"})()
    with pytest.raises(er.InputError, match=r"ToyTree from the module toytree.*er\.parse\(text\)"):
        er.layout_network(tree)
