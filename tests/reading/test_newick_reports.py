"""Reported files that were once read, drawn or written wrongly."""

import io
import re

import dendropy
import ete3
import pytest
from Bio import Phylo

import ete_reticulate as er
from tests.support.cli import run_cli
from tests.support.networks_equal import contents, flows, tips_below
from tests.support.shared import shared


@pytest.fixture
def draw(tmp_path):
    """The messages, and the texts of out.nwk, out.nex and out.svg."""

    def run(name, *options):
        outputs = [tmp_path / f"out.{suffix}" for suffix in ("nwk", "nex", "svg")]
        done = run_cli("draw", shared(f"cases/reports/{name}"), *options, "-o", *outputs)
        assert done.status == 0, done.err
        newick, nexus, svg = (path.read_text(encoding="utf-8") for path in outputs)
        assert contents(er.parse(newick)) == contents(er.parse(nexus))
        return done.out + done.err, newick, nexus, svg

    return run


def test_supports_are_labels(draw):
    _, newick, nexus, _ = draw("written/support_raxml.nwk")
    expected = {(95, 0.5), (60, 0.25)}
    assert {(node.support, node.dist) for node in ete3.Tree(newick).children} == expected
    for text, schema in ((newick, "newick"), (nexus, "nexus")):
        assert ")95:0.5" in text
        nodes = dendropy.Tree.get(data=text, schema=schema).seed_node.child_nodes()
        assert {(float(node.label), node.edge.length) for node in nodes} == expected
        clades = Phylo.read(io.StringIO(text), schema).root.clades
        assert {(clade.confidence, clade.branch_length) for clade in clades} == expected


def test_nexus_has_gamma_at_the_childless_occurrence_alone(draw):
    nexus = draw("written/gamma_order.nwk")[2]
    assert nexus.count("gamma") == 1
    assert re.search(r"[(,]#H1\[&gamma=0.2\]", nexus)


@pytest.mark.parametrize(("number", "tip"), [(1, "Cedar"), (2, "Birch")])
def test_a_hybrid_tip_gets_a_child(draw, number, tip):
    for text in draw(f"written/treemix_tip_{number}.treeout")[1:3]:
        assert f"({tip}:0)#H1" in text
        assert len(re.findall(r"[(,]#H1", text)) == text.count(tip) == 1


def test_an_outweighed_base_edge_is_kept_in_a_comment(draw):
    events = shared("cases/reports/written/events_major.csv")
    for text in draw("written/tree.nwk", "--reticulations", events)[1:3]:
        assert "##" not in text
        assert flows(er.parse(text)) == [("Ash", "Dog", 0.7)]


@pytest.mark.parametrize("name", ["tag_zero.nwk", "tag_coalre.nwk", "bpp_model.nwk"])
def test_tags_are_those_that_phylonet_takes(draw, name):
    for text in draw(f"written/{name}")[1:3]:
        assert re.findall(r"#(?!NEXUS)\w*", text) == ["#H1", "#H1"]


def test_phylonets_placeholders_are_not_drawn_to_scale(draw):
    said, _, _, svg = draw("networks/phylonet_mpl.txt")
    assert "placeholders" in said
    assert "drawn as a cladogram" in said
    assert "warning" not in said
    assert "Distance from the root" not in svg


@pytest.mark.parametrize("name", ["phylonet_runtime.txt", "treemix_heavy.treeout"])
def test_drawn_to_scale_with_no_warning(draw, name):
    said, _, _, svg = draw(f"networks/{name}")
    assert "warning" not in said
    assert "Distance from the root" in svg


def test_mrbayes_probabilities_follow_their_splits(draw):
    network = er.parse(draw("networks/mrbayes_support.nex", "--outgroup", "Fir")[1])
    found = {tips_below(network, v): a["prob"] for v, a in enumerate(network.annotations) if a}
    assert found == {"AshBirch": "0.99", "AshBirchCedar": "0.77", "AshBirchCedarDog": "0.55"}


def test_an_edge_that_cannot_have_its_length_is_warned_of(draw):
    assert re.search("warning: .*has length 20, but spans 0 ", draw("networks/bad_length.nwk")[0])


def test_rows_with_semicolons_are_a_log_only_if_they_hold_networks():
    cases = er.parse("id;infector;day;ward\n1;;0.5;East\n2;1;3.25;West (annex)\n")
    assert cases.names == ("1", "2")
    for gap in (" ", "\n[0.03]"):
        log = f"0; -9.5; 0.0; 1;{gap}(a,(b,c));\n1; -2.5; 0.0; 1;{gap}(c,(b,a));\n"
        assert er.parse(log).leaf_names == ["c", "b", "a"]
