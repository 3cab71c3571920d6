"""ALE and recPhyloXML."""

import io
import random
import re
from collections import Counter

import dendropy
import pytest

import ete_reticulate as er
from ete_reticulate.model.edits.branches import branches_of
from ete_reticulate.model.edits.hiding import hide_weak_edges
from ete_reticulate.model.times import node_times
from tests.support import reconciliations
from tests.support.samples import ALE_DATED, ALE_TRANSFERS, ALE_UNDATED, RECPHYLOXML
from tests.support.shared import faults, shared

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*(No order in time|back in time)")

FREQUENCIES = {("A", "D"): 0.75, ("B", "C"): 0.25, ("5", "4"): 0.25}


def transfers(network):
    """Each edge's support, by the branches that it is drawn between."""
    branch, found = branches_of(network).branch, {}
    for edge in network.edges:
        donor, recipient = (network.names[branch[end]] for end in (edge.source, edge.target))
        found[edge.annotations.get("label", donor).removeprefix("from "), recipient] = edge.support
    assert len(found) == len(network.edges)
    return found


def without_donor(network):
    said = re.search(r"(\d+) transfers? ha\w+ no donor", " ".join(network.notes))
    return int(said[1]) if said else 0


def test_ale_undated():
    network = er.parse(ALE_UNDATED)
    assert transfers(network) == FREQUENCIES
    assert [float(e.annotations["frequency"]) for e in network.edges] == [0.75, 0.25, 0.25]
    assert "Hidden: 2 of 3 reticulation edges." in er.layout_network(network, min_support=0.5).notes


def test_frequencies_set_the_width(tmp_path):
    layout = er.layout_network(er.parse(ALE_UNDATED))

    def widths(**options):
        layout.save(tmp_path / "a.svg", **options)
        return set(re.findall(r'stroke-width="([\d.]+)"', (tmp_path / "a.svg").read_text()))

    assert widths(edge_width="support") == widths(edge_width="frequency") != widths()


def test_ale_dated_puts_each_end_in_its_time_slice():
    network = er.parse(ALE_DATED)
    assert transfers(network) == {("1", "D"): 1}
    age, (edge,) = 1 - node_times(network).time, network.edges
    assert (age[edge.source], age[edge.target]) == pytest.approx((0.375, 0.125))


@pytest.mark.parametrize("seed", range(40))
def test_random_undated_histories(seed):
    rng = random.Random(seed)
    species = reconciliations.Species(rng, rng.randint(3, 9))
    genes = [reconciliations.undated(rng, species) for _ in range(4)]
    counts = sum((pairs for _, _, pairs in genes), Counter())
    samples = "".join(f"{text};\n" for text, _, _ in genes)
    ale = er.parse(f"S:\t{species.newick(species.root)};\n4 reconciled G-s:\n\n{samples}")
    assert transfers(ale) == {pair: count / 4 for pair, count in counts.items()}
    trees = "".join(f"<recGeneTree><phylogeny>{g[1]}</phylogeny></recGeneTree>" for g in genes)
    xml = er.parse(f"<recPhylo><spTree>{species.xml(species.root)}</spTree>{trees}</recPhylo>")
    assert transfers(xml) == counts
    for network in (ale, xml):
        assert not faults(er.layout_network(network, time_limit=0.05).to_dict())


@pytest.mark.parametrize("seed", range(60))
def test_random_dated_histories(seed):
    rng = random.Random(seed)
    species = reconciliations.Species(rng, rng.randint(3, 13))
    text, counts = reconciliations.dated(rng, species)
    network = er.parse(f"S:\t{species.newick(species.root)};\n\nreconciled G:\t{text};\n")
    assert transfers(network) == {pair: count for pair, count in counts.items() if pair[0]}
    assert without_donor(network) == sum(count for pair, count in counts.items() if not pair[0])
    assert all(edge.length >= 0 for edge in network.edges)


def test_hidden_transfers_do_not_move_the_others():
    tree = er.parse("((A:1,B:1)4:1,(C:1,D:1)5:1)6;")
    table = "#from to freq.\nA C 0.9\n4 5 0.8\nC 4 0.1\nD 4 0.1\n"
    nodes = er.layout_network(tree, io.StringIO(table), min_support=0.5).to_dict()["nodes"]
    times = sorted(node["time"] for node in nodes if not node["name"])
    assert times == pytest.approx([0.5, 0.5, 1.5, 1.5], abs=0.05)


@pytest.mark.parametrize("seed", range(20))
def test_the_whole_network_takes_the_order_of_the_picture(seed):
    rng = random.Random(seed)
    species = reconciliations.Species(rng, 9)
    samples = "".join(f"{reconciliations.undated(rng, species)[0]};\n" for _ in range(12))
    whole = er.parse(f"S:\t{species.newick(species.root)};\n12 reconciled G-s:\n\n{samples}")
    layout = er.layout_network(whole, min_support=0.1)
    assert transfers(layout.network) == transfers(whole)
    assert transfers(hide_weak_edges(whole, None, 0.1).visible) == {
        pair: support for pair, support in transfers(whole).items() if support >= 0.1
    }
    tips = [node for node in layout.to_dict()["nodes"] if node["name"].startswith("S")]
    drawn = [node["name"] for node in sorted(tips, key=lambda node: node["position"])]
    assert layout.network.leaf_names == drawn


def test_a_transfer_that_no_order_in_time_allows():
    table = "#from to freq.\nA 5 0.9\nC 4 0.2\n"
    with pytest.warns(er.InputWarning, match="1 edge starts at an ancestor.*C to 4"):
        layout = er.layout_network(er.parse("((A,B)4,(C,D)5)6;"), io.StringIO(table))
    assert [edge.annotations.get("label") for edge in layout.network.edges] == [None, "from C"]


def test_an_unfinished_run():
    with pytest.warns(er.InputWarning, match="Only 4 of 100"):
        er.parse(ALE_UNDATED.replace("4 reconciled", "100 reconciled"))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("B->C", "B->X", "line 9.*'X.4'"),
        ("(A:1,B:1)4", "(A:1,5:1)4", "names of species too: 5"),
        ("((A_1:1,B_1:1)", "(A_1:1,B_1:1)", "line 10.*brackets"),
    ],
)
def test_ale_errors(old, new, message):
    with pytest.raises(er.InputError, match=message):
        er.parse(ALE_UNDATED.replace(old, new))


@pytest.mark.parametrize(
    "table", [ALE_TRANSFERS, re.sub(r"(?m)^(\w)|\(\d\)", r"\1", ALE_TRANSFERS)]
)
def test_the_table_beside_its_run(table, tmp_path):
    (tmp_path / "f.ale.uTs").write_text(table)
    with pytest.raises(er.InputError, match=r"holds no tree.*--reticulations"):
        er.read(tmp_path / "f.ale.uTs")
    (tmp_path / "f.ale.uml_rec").write_text(ALE_UNDATED)
    assert transfers(er.read(tmp_path / "f.ale.uTs")) == FREQUENCIES


def test_tables_add_up_on_the_users_own_tree():
    """Its inner labels are supports, which happen to be ALE's numbers for other branches."""
    tree = er.parse("((D,C)4,(B,A)5);")
    network = er.layout_network(tree, io.StringIO(ALE_TRANSFERS * 2)).network
    assert transfers(network) == {("A", "D"): 1.5, ("B", "C"): 0.5, ("4", "5"): 0.5}
    with pytest.raises(er.InputError, match="other tips"):
        er.layout_network(er.parse("((A,AA),(B,(C,D)));"), io.StringIO(ALE_TRANSFERS))


def test_ales_numbers_on_a_tree_that_lost_its_underscores():
    tree = dendropy.Tree.get(data="(a_x,(aB,c));", schema="newick")
    table = io.StringIO("#from\tto\tfreq.\naB(0)\ta_x(1)\t1\n")
    assert transfers(er.layout_network(tree, table).network) == {("aB", "a x"): 1}


def test_aleraxs_frequencies_are_not_gammas(tmp_path):
    (tmp_path / "f_meanTransfers.txt").write_text("A Node_C_D_0 1.25\nB C 0.5\n")
    tree = er.parse("((A,B)Node_A_B_0,(C,D)Node_C_D_0);")
    network = er.layout_network(tree, tmp_path / "f_meanTransfers.txt").network
    assert transfers(network) == {("A", "Node_C_D_0"): 1.25, ("B", "C"): 0.5}


def test_a_gene_that_splits_outside_the_tree_has_one_donor():
    network = er.parse(RECPHYLOXML)
    assert transfers(network) == {("C", "A"): 1, ("C", "B"): 1}
    assert network.edges[0].annotations["count"] == "1"
    assert transfers(er.parse(RECPHYLOXML.replace("branchingOut", "speciationOut"))) == transfers(
        network
    )


@pytest.mark.parametrize("event", ["<bifurcationOut/>", '<branchingOut speciesLocation="-1"/>'])
def test_transfers_without_a_donor_are_counted(event):
    network = er.parse(RECPHYLOXML.replace('<branchingOut speciesLocation="C"/>', event))
    assert (len(network.edges), without_donor(network)) == (0, 2)


def test_joined_files_add_up_for_each_species_tree():
    declared, other = '<?xml version="1.0"?>\n' + RECPHYLOXML, RECPHYLOXML.replace("root<", "top<")
    networks = er.read_all(io.StringIO(declared + other + declared))
    assert [set(transfers(network).values()) for network in networks] == [{2}, {1}]
    with pytest.raises(er.InputError, match="line 19, column"):
        er.parse(RECPHYLOXML + RECPHYLOXML.replace("</spTree>", "\n</sp>"))


def test_recphyloxml_without_a_species_tree():
    with pytest.raises(er.InputError, match="no species tree"):
        er.parse(re.sub("(?s)<spTree>.*</spTree>", "", RECPHYLOXML))


def test_a_real_run_agrees_with_ales_own_table():
    stem = "data/more/ale_undated_family18"
    rows = re.sub(r"\(\d+\)", "", shared(stem + ".uTs").read_text()).splitlines()[1:]
    expected = {(donor, to): float(value) for donor, to, value in map(str.split, rows)}
    for suffix in (".uml_rec", ".uTs"):
        assert transfers(er.read(shared(stem + suffix))) == expected
