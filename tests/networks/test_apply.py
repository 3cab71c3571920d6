import io

import pytest
from Bio import Phylo

import ete_reticulate as er


@pytest.mark.parametrize("lay_out", [er.layout_network, er.layout_planar, er.layout_dagmap])
def test_every_kind_of_layout_writes_its_order_back(lay_out):
    tree = Phylo.read(io.StringIO("((A,B),(C,D));"), "newick")
    layout = lay_out(tree, [("A", "D")])
    assert layout.apply() is tree
    assert [leaf.name for leaf in tree.get_terminals()] == layout.leaf_order


def test_a_network_gives_a_reordered_copy():
    network = er.parse("((A,B),(C,D));")
    assert er.layout_network(network, [("A", "D")]).apply().leaf_names == list("CDAB")
    assert network.leaf_names == list("ABCD")


def test_an_outgroup_that_moves_a_hosts_root_cannot_be_applied():
    tree = er.layout_network(er.parse("((A:1,B:1):1,(C:1,D:1):1);")).to_biopython()
    layout = er.layout_network(tree, [("A", "D")], outgroup="C")
    assert "C" in (layout.leaf_order[0], layout.leaf_order[-1])
    with pytest.raises(er.InputError, match="would move the root"):
        layout.apply()
    assert [leaf.name for leaf in tree.get_terminals()] == list("ABCD")
