"""BPP's trees, control files and output. The forms follow its source and manual."""

import random
import warnings

import pytest

import ete_reticulate as er
from ete_reticulate.formats.newick.writers import write_newick, write_nexus
from tests.support.cli import run_cli
from tests.support.networks_equal import at, contents, flows, tips_below
from tests.support.shared import shared

pytestmark = pytest.mark.filterwarnings("error::ete_reticulate.InputWarning")

RUN = "Analysis started at: Mon Jan  5 09:00:00 2026\nUsing BPP version: 4.8.7\n\n"
NODES = "List of nodes, taus and thetas:\nNode (+1)       Tau      Theta    Label\n"


def clades(network):
    """The base tree's groups of two or more species."""
    groups = {tips_below(network, node) for node in range(len(network))}
    return {group for group in groups if group and group not in network.leaf_names}


def ages(network):
    lengths = network.length.copy()
    lengths[0] = 0
    depth = network.tree.path_sums(lengths)
    return (depth.max() - depth).round(9).tolist()


def control(tree, more=""):
    return f"seed = -1\n  species&tree = 3 p q r  * (three)\n   2 2 2\n   {tree}\n{more}"


@pytest.mark.parametrize("phi", [0.1, 0.5, 0.9])
@pytest.mark.parametrize(
    "text",
    [
        "((r,(q)H[&phi={},&tau-parent=no])T,(H[&tau-parent=yes],p)S)R;",
        "((r,H[&phi={},tau-parent=no])T,((q)H[tau-parent=yes],p)S)R;",
        "((r,H[phi={},tau-parent=NO])T,((q)H,p)S)R;",
    ],
)
def test_the_edge_with_no_age_of_its_own_is_the_introgression(text, phi):
    network = er.parse(text.format(phi))
    assert clades(network) == {"pq", "pqr"}
    assert flows(network) == [("r", "q", phi)]
    for write in (write_newick, write_nexus):
        assert contents(er.parse(write(network))) == contents(network)


@pytest.mark.parametrize("both", ["yes", "no"])
def test_phi_decides_between_parents_that_are_alike(both):
    text = "((r,(q)H[&phi=0.25,tau-parent=@])T,(H[&tau-parent=@],p)S)R;".replace("@", both)
    assert flows(er.parse(text)) == [("r", "q", 0.25)]


def test_a_hybrid_without_annotations_is_a_guess_outside_bpps_own_files():
    text = "((p,(q)H)S,(H,r)T)R;"
    for network, is_noted in ((er.parse(text), True), (er.parse(control(text)), False)):
        assert flows(network) == [("r", "q", None)]
        assert any("single quotes" in note for note in network.notes) == is_noted


@pytest.mark.parametrize(
    "text", ["((p,(q)'H'),(H,r));", "((p,q)H,(H,r));", "((p,(q)7),(7,r));", "(((H,p))H,r);"]
)
def test_other_repeated_names_are_no_hybrids(text):
    assert not er.parse(text).edges


def test_in_a_fitted_network_the_edge_of_length_zero_is_the_introgression():
    network = er.parse("((H: 0.3, p: 0.5)S: 0.5, ((q: 0.2)H[&theta=0.01]: 0.0, r: 0.2)T: 0.8)R;")
    assert flows(network) == [("r", "q", None)]


@pytest.mark.parametrize(
    "text",
    [
        "((p,Y[&phi=0.7])X,(q,X[&phi=0.25])Y)R;",
        "((Y,p)X[&phi=0.75],(X,q)Y[&phi=0.3])R;",
        "((p,(q)Y[&phi=0.7])X,(X[&phi=0.25])Y)R;",
    ],
)
def test_two_way_introgression_is_two_opposite_edges(text):
    assert flows(er.parse(text)) == [("p", "q", 0.7), ("q", "p", 0.25)]


def fitted(plain, with_lengths, with_ages, nodes=""):
    return (
        f"{RUN}Initial species tree: ((p,q),r);\n\n{NODES}{nodes}\n"
        f"Species tree network:\n{plain}\n\nSpecies tree network with attributes (thetas and tau "
        f"95% HPD), and branch lengths (tau difference):\n{with_lengths}\n\n"
        f"Species tree network with taus and thetas:\n{with_ages}\n"
    )


TWO_WAY_OUTPUT = fitted(
    "(((p,Y[&phi=0.600000])X,(q,X[&phi=0.125000])Y)S, r)R;",
    "(((p: 0.002, Y)X[&height_95%_HPD={0.001, 0.003}]: 0.003, (q: 0.002, X)Y: 0.003)S: 0.004, "
    "r: 0.009)R[&height_95%_HPD={0.008, 0.011}];",
    "(((p #0.004000, Y)X[&phi=0.875000]:0.002000 #0.01, (q , X)Y[&phi=0.400000]:0.002000 #0.02)"
    "S:0.005000 #0.03, r )R:0.009000 #0.04;",
)


def test_an_output_gives_the_fitted_network_to_scale():
    network = er.parse(TWO_WAY_OUTPUT)
    assert flows(network) == [("p", "q", 0.6), ("q", "p", 0.125)]
    age = ages(network)
    assert {age[end] for edge in network.edges for end in (edge.source, edge.target)} == {0.002}
    assert [age[at(network, name)] for name in "RSpqr"] == [0.009, 0.005, 0, 0, 0]
    assert network.annotations[0] == {"theta": "0.04", "height_95%_HPD": ("0.008", "0.011")}


@pytest.mark.parametrize("label", ["p,q", "p|q"])
def test_labels_that_bpp_made_up_are_no_species(label):
    text = fitted(
        "(((p,q)p,q,H[&phi=0.2,tau-parent=no])T,(r)H[&phi=0.8,tau-parent=yes])R;",
        f"(((p: 1.0, q: 1.0){label}[&theta=0.1]: 1.0, H: 0.0)T: 1.0, (r: 2.0)H: 1.0)R;",
        f"(((p , q ){label}:1.0 #0.1, H[&phi=0.2,tau-parent=no]:2.0 )T:2.0 #0.1, "
        "(r )H[&phi=0.8,tau-parent=yes]:2.0 )R:3.0 #0.1;",
        nodes="5          1.000000   0.100000      p,q [ p q ]\n",
    )
    network = er.parse(text)
    assert network.leaf_names == ["p", "q", "r"]
    assert flows(network) == [("pq", "r", 0.2)]
    assert sorted(filter(None, network.names)) == ["R", "T", "p", "q", "r"]


def test_an_unfinished_output_gives_its_start_with_a_warning():
    with pytest.warns(er.InputWarning, match="starting tree"):
        assert er.parse(TWO_WAY_OUTPUT.partition("List of")[0]).leaf_names == ["p", "q", "r"]
    with pytest.raises(er.InputError, match="Check that it has finished"):
        er.parse(RUN + "COMPRESSED ALIGNMENTS\n")


@pytest.mark.parametrize(
    ("tree", "expected"),
    [
        (
            "((p #.1,(q #.1)H[&phi=0.8,&tau-parent=yes]#.1)S:.5#.1,(H[&tau-parent=no],r)T:.2)R:1;",
            [("r", "q", 0.2)],
        ),
        (
            "((p,(q)H[&phi=0.8,&tau-parent=yes]:0.2)S:0.5,(H[&tau-parent=no],r)T)R:1;",
            [("r", "q", 0.2)],
        ),
        (
            "((p #0.1, (q #0.1)Y[&phi=0.3])X #0.1 :.2, (X[&phi=0.1] # 0.1)Y)R #0.1 :1;",
            [("p", "q", 0.3), ("q", "p", 0.1)],
        ),
    ],
)
def test_a_simulation_may_give_a_shared_age_once(tree, expected):
    network = er.parse(control(tree, "loci&length = 10 500\n"))
    assert flows(network) == expected
    age = ages(network)
    assert {age[end] for edge in network.edges for end in (edge.source, edge.target)} == {0.2}


def test_migration_in_a_control_file_is_ongoing_and_its_priors_are_no_rates():
    text = control(
        "((p,q)S,r)R;", "* migration = 1\nmigration = 3 # all\n r S 2 10\n* r p\np q\nq p"
    )
    network = er.parse(text)
    assert flows(network) == [("p", "q", None), ("q", "p", None), ("r", "pq", None)]
    assert all(edge.annotations == {"flow": "ongoing"} for edge in network.edges)
    assert "Ongoing migration" in er.layout_network(network)._repr_svg_()


def test_a_simulated_rate_is_shown():
    text = control("((p,q)S:0.1,r)R:0.3;", "migration = 1\n r S 0.25\nloci&length = 1 9")
    assert er.parse(text).edges[0].annotations["label"] == "0.25"


FOUR = NODES + (
    "0   0.000000   0.010000        p [ p ]\n1   0.000000  -1.000000        q [ q ]\n"
    "2   0.000000   0.030000        r [ r ]\n3   0.000000   0.040000        s [ s ]\n"
    "4   0.010000   0.050000  p,q,r,s [ p q r s ]\n5   0.006000   0.060000        S [ p q ]\n"
    "6   0.003000   0.070000      r,s [ r s ]\n"
)


@pytest.mark.parametrize(
    "rates",
    [
        " param  mean  median\n  W:1->7  18.2  17.9\n  M:1->7  0.318512  0.3\n",
        " param  mean  median\n  M:p->r,s  0.318512  0.3\n",
        "   theta_1p  M_p->r,s  lnL\nmean 0.01  0.318512  -5.0\n",
    ],
)
def test_fitted_migration_lies_where_both_populations_exist(rates):
    # A second table, of another estimator, follows the list.
    network = er.parse(f"{RUN}{rates}\n{FOUR}\n  M:1->7  0.9  0.9\n")
    (edge,), age = network.edges, ages(network)
    assert flows(network) == [("p", "rs", None)]
    assert edge.annotations["label"] == "M = 0.319"
    assert 0.003 < age[edge.source] == age[edge.target] < 0.006
    assert (age[0], age[at(network, "S")]) == (0.01, 0.006)
    assert "theta" not in network.annotations[at(network, "q")]


def test_migration_between_populations_that_never_meet_is_left_out():
    with pytest.warns(er.InputWarning, match=r"from S to r \(M = 0.5\)\. .*never exist together"):
        network = er.parse(f"{RUN} M:6->3 0.5\n M:1->7 0.1\n{FOUR}")
    assert flows(network) == [("p", "rs", None)]
    with pytest.warns(er.InputWarning, match="from p to T. It needs another order"):
        network = er.parse(control("((p,q)S,(r,s)T)R;", "migration = 2\n r S\n p T\n"))
    assert flows(network) == [("r", "pq", None)]


def test_any_model_of_migration_draws_with_level_arrows():
    warnings.filterwarnings("ignore", ".*Migration is left out")  # pytest puts the filters back.
    lineages = ["pS", "qS", "rTU", "sTU", "tU", "TU"]
    pairs = [
        (a, b) for a in "pqrstSTU" for b in "pqrstSTU"
        if a != b and not any(line[0] in (a, b) and {a, b} <= set(line) for line in lineages)
    ]  # fmt: skip
    for seed in range(25):
        rng = random.Random(seed)
        rows = [" ".join(pair) for pair in rng.sample(pairs, rng.randint(1, 8))]
        text = control("((p,q)S,((r,s)T,t)U)R;", f"migration = {len(rows)}\n" + "\n".join(rows))
        drawing = er.layout_network(er.parse(text), time_limit=0.05)._drawing
        assert drawing.time[drawing.source] == pytest.approx(drawing.time[drawing.target]), rows


@pytest.mark.parametrize(
    ("summary", "tips", "supports"),
    [
        (
            "(A) Best trees in the sample (2 distinct trees in all)\n 9 0.9 0.9 ((p, q), r);\n\n"
            "(D) Best tree (or trees from the mastertree file) with support values\n"
            "((p, q) #0.900000, r);   [P = 0.900000]\n",
            ["p", "q", "r"],
            [0.9],
        ),
        (
            "Guide tree with posterior probability for presence of nodes:\n"
            "((p, q)#0.250000, r)#1.000000;;\n",
            ["p", "q", "r"],
            [1.0, 0.25],
        ),
        (
            "(A) List of best models (count postP #species SpeciesTree)\n"
            "7 0.700000 0.700000 2  (pq r)  (pq, r);\n3 0.300000 1.000000 1  (pqr)  pqr;\n",
            ["pq", "r"],
            [],
        ),
        (
            "(A) List of best models (count postP #species SpeciesTree)\n"
            "7 0.700000 0.700000 1  (pqr)  pqr;\n3 0.300000 1.000000 2  (pq r)  (pq, r);\n",
            ["pqr"],
            [],
        ),
    ],
)
def test_a_search_gives_its_best_tree(summary, tips, supports):
    network = er.parse(f"{RUN}Initial species tree: (p,(q,r));\n\n{summary}")
    assert network.leaf_names == tips
    assert network.support[network.support > 0].tolist() == supports


def test_a_sample_of_trees_has_lengths_and_thetas():
    network = er.parse("((p #0.01: 0.002, q #0.03: 0.002) #0.02: 0.01, r #0.01: 0.012) #0.04; 3")
    assert ages(network) == [0.012, 0.002, 0, 0, 0]
    assert network.annotations[at(network, "q")] == {"theta": "0.03"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (control("", "nloci = 5"), "line 2.*No tree follows"),
        (control("((p,q)S,r)R;", "migration = 2\n p q\nnloci = 5"), "line 5.*followed by 1 pair"),
        (control("((p,q)S,r)R;", "migration = 1\n p\n"), "line 6.*a source and a target"),
        (control("((p,q)S,r)R;", "migration = 1\n p Z\n"), "line 6: No node is named 'Z'"),
        (control("((p,q)S,r)R;", "migration = 1\n p S\n"), "line 6.*descends from"),
        (control("((p,q)S,r)R:1;", "loci&length = 1 9"), "S has none"),
        ("tree (p,(q,r)T)R;\nhybridization R p, T r as S H tau=no, yes\n", "--msci-create"),
        (RUN + FOUR[:-41], "cut short"),
        (f"{RUN} M:1->9 0.5\n{FOUR}", "not a rate between"),
    ],
)
def test_errors(text, message):
    with pytest.raises(er.InputError, match=message):
        er.parse(text)


REPORTS = "cases/reports/networks/"


@pytest.mark.parametrize(
    ("name", "tips", "sisters", "expected", "height"),
    [
        (REPORTS + "bpp_tau_parent.nwk", 4, "AlbaBruna", [("Ghost", "Alba", 0.5)], None),
        (REPORTS + "bpp_bare.nwk", 3, "BrunaCana", [("AlbaBrunaCana", "Cana", None)], None),
        (REPORTS + "bpp_fitted.nwk", 3, "AshBirch", [("Cedar", "Birch", None)], 0.033512),
        (
            REPORTS + "bpp_two_way.nwk", 3, "AlbaBruna",
            [("Alba", "Bruna", 0.1), ("Bruna", "Alba", 0.2)], None,
        ),
        (REPORTS + "bpp_whole_output.txt", 3, "AshBirch", [("Cedar", "Birch", 0.210096)], 0.033512),
        (REPORTS + "bpp_a00_output.txt", 3, "BrunaCana", [("Alba", "Cana", 0.12)], 0.01),
        (REPORTS + "bpp_migration.ctl", 3, "AlbaBruna", [("Cana", "Bruna", None)], None),
        ("data/more/bpp_yeast_msci.ctl", 5, "ScerSkudSmikSpar", [("Skud", "Sbay", 0.5)], None),
        ("data/more/bpp_anopheles_mscm.ctl", 6, "AQ", [("A", "CG", None), ("R", "Q", None)], None),
    ],
)  # fmt: skip
def test_shared_files(name, tips, sisters, expected, height, tmp_path):
    network = er.read(shared(name))
    assert len(network.leaf_names) == tips
    assert sisters in clades(network)
    assert flows(network) == expected
    run = run_cli("draw", shared(name), "-o", tmp_path / "out.svg")
    assert run.status == 0
    assert "warning" not in run.err
    svg = (tmp_path / "out.svg").read_text(encoding="utf-8")
    assert ("Ongoing migration" in svg) == ("migration" in name or "mscm" in name)
    assert ("Distance from the root" in svg) == bool(height)
    assert not height or ages(network)[0] == height


@pytest.mark.parametrize(
    "text",
    [
        TWO_WAY_OUTPUT,
        f"{RUN} M:1->7 0.5\n{FOUR}",
        control("((p,(q)H[&phi=0.8]#.1)S:.5,(H,r)T:.2)R:1;", "migration=1\np r 1\nloci&length=1"),
    ],
)
def test_a_damaged_file_is_read_or_refused(text):
    warnings.simplefilter("ignore", er.InputWarning)
    refused = 0
    for seed in range(150):
        rng = random.Random(seed)
        start = rng.randrange(len(text))
        stop = start + rng.choice([0, 1, 3, 20, 999])
        try:
            er.parse(text[:start] + rng.choice(["", *"(),;:#[] \nXH0"]) + text[stop:], format="bpp")
        except er.InputError:
            refused += 1
    assert 10 < refused < 140
