import re

import pytest

from ete_reticulate.api.reading import parse, read, read_all
from ete_reticulate.formats.newick.writers import write_newick, write_nexus
from ete_reticulate.model.errors import InputError
from tests.support.networks_equal import contents, flows
from tests.support.shared import cases, needs_shared, shared, sources

pytestmark = [needs_shared, pytest.mark.filterwarnings("ignore:.*(add up to|was skipped)")]

ERRORS = {
    "names #H1 and says that it is its own ancestor": "#H1 is its own ancestor",
    "names #H1": "#H1",
    "gives line and column": r"line 1, column \d+",
    "gives line, column and the text": "line 1, column 9.*'x'",
    "says that no tree was found": "No tree was found",
}
FILES = [row for row in sources("networks") + sources("columns") if row["tips"]]


@pytest.mark.parametrize("case", cases("awkward"), ids=lambda case: case and case["what"])
def test_awkward(case):
    if "error" in case:
        with pytest.raises(InputError, match=ERRORS[case["error"]]):
            parse(case["newick"])
        return
    network = parse(case["newick"])
    assert sorted(network.leaf_names) == sorted(case["leaves"])
    gammas = sorted((edge.gamma for edge in network.edges), key=lambda gamma: gamma or 0)
    assert gammas == pytest.approx(case["gammas"])
    assert contents(parse(write_newick(network))) == contents(network)


def span(counts):
    return "-".join(map(str, sorted({min(counts), max(counts)})))


@pytest.mark.parametrize("row", FILES, ids=lambda row: row["file"])
def test_counts_and_writing_back(row):
    networks = list(read_all(shared("data/" + row["file"])))
    assert span([len(network.leaf_names) for network in networks]) == row["tips"]
    if row["file"].startswith("networks/"):
        assert span([len(n.hybrids) for n in networks]) == row["reticulations_or_trait_states"]
    if not row["file"].endswith(".json"):  # JSON has numbers where Newick has only text.
        assert contents(parse(write_nexus(networks[-1]))) == contents(networks[-1])


@pytest.mark.parametrize(
    ("file", "lead"),
    [
        ("phylonet_infer_ml_10taxa.txt", "Inferred Network #1:\n"),
        ("phylonet_infer_mp_20taxa.txt", "Inferred Network #1:\n"),
        ("phylonet_mcmc_gt_prior.out", "Overall MAP.*\n"),
        ("snaq_net3.out", r"\A"),
    ],
)
def test_the_result_of_a_log_is_chosen(file, lead):
    path = shared("data/networks/" + file)
    result = re.search(lead + "(.*?;)", path.read_text())[1]
    assert contents(read(path)) == contents(parse(result))


@pytest.mark.parametrize(
    "run", ["cannabis", "msprime", "orientagraph_arctic", "orientagraph_lipson"]
)
def test_both_treemix_forms_agree(run):
    stem = f"data/networks/treemix_{run}"
    tables, treeout = read(shared(stem + ".edges.gz")), read(shared(stem + ".treeout.gz"))
    assert flows(tables) == flows(treeout)
    assert tables.leaf_names == treeout.leaf_names


@pytest.mark.parametrize(
    ("file", "trait", "states"),
    [
        ("beast_mers_host.mcc.tree", "type", 2),
        ("beast_mumps_dta.mcc.tree", "geo", 27),
        ("mascot_h3n2.mcc.tree", "max", 3),
        ("multitypetree_h3n2_icytree.nexus", "deme", 3),
        ("treetime_mugration_wnv_state.nexus", "state", 52),
    ],
)
def test_traits(file, trait, states):
    network = read(shared("data/columns/" + file))
    values = {each[trait] for each in network.annotations if trait in each}
    assert len({state for value in values for state in value.split("+")}) == states
