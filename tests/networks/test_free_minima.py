"""The free style against exhaustive search and known answers."""

import random

import pytest

import ete_reticulate as er
from tests.support.generate import network_text
from tests.support.naive_free import NaiveFree
from tests.support.shared import cases, faults, needs_shared, shared
from tests.support.tangles import clade_of, meets, tangle

TIMES = ["lengths", "cladogram", "free"]


def free(network, time="auto", **options):
    return er.layout_network(network, style="free", time=time, time_limit=None, **options)


def assert_minimal(layout, time):
    document = layout.to_dict()
    assert faults(document) == []
    assert (layout.crossings, layout.optimal) == (NaiveFree(document).fewest(time), True)


@pytest.mark.parametrize("time", TIMES)
@pytest.mark.parametrize("seed", range(12))
def test_simulated_networks_match_exhaustive_search(time, seed):
    shape = {"polytomy": 0.3 * (seed % 2), "serial": seed % 3 == 0, "horizontal": seed % 5 == 0}
    assert_minimal(free(er.parse(network_text(seed, 4, 3, **shape)), time), time)


@pytest.mark.parametrize("time", TIMES)
@pytest.mark.parametrize("seed", range(20))
def test_tangles_with_ghosts_and_tied_times_match_exhaustive_search(time, seed):
    lengths = [(0, 1, 2), (-1, 0, 1, 2.5)][seed % 2]
    assert_minimal(free(tangle(seed, nodes=7, edges=3, lengths=lengths), time), time)


@pytest.mark.parametrize("time", TIMES)
@pytest.mark.parametrize("seed", range(12))
def test_constrained_minima_match_exhaustive_search(time, seed):
    rng = random.Random(seed)
    network = er.parse(network_text(seed, 5, 2, polytomy=0.3))
    first, last, kept = (clade_of(network, rng) if rng.random() < 0.6 else () for _ in range(3))
    kept = kept if len(kept) > 1 else ()
    allowed = meets(first, last, kept)
    minimum = NaiveFree(free(network, time).to_dict()).fewest(time, allowed)
    wishes = {"first": first or None, "last": last or None, "keep": [kept] if kept else []}
    if minimum is None:
        with pytest.raises(er.InputError, match="conflict"):
            free(network, time, **wishes)
        return
    layout = free(network, time, **wishes)
    assert allowed(layout.leaf_order)
    assert (layout.crossings, layout.optimal) == (minimum, True)
    assert faults(layout.to_dict()) == []


@pytest.mark.parametrize("time", TIMES)
@pytest.mark.parametrize("seed", range(6))
def test_crossings_before_is_the_minimum_for_the_input_order(time, seed):
    network = er.parse(network_text(seed, 4, 3))
    layout = free(network, time)
    as_given = NaiveFree(layout.to_dict()).fewest(time, lambda order: order == network.leaf_names)
    assert layout.crossings_before == as_given


def test_a_network_that_is_not_planar_has_a_crossing_even_with_free_times():
    complete = er.parse("((#H1,#H2,#H3),(#H1,#H2,#H3),((A)#H1,(B)#H2,(C)#H3));")
    layout = free(complete, "free")
    assert layout.optimal
    assert layout.crossings > 0
    assert faults(layout.to_dict()) == []


@needs_shared
@pytest.mark.parametrize("case", cases("free"))
def test_known_minima(case):
    for time, minimum in case["minimum"].items():
        layout = free(er.parse(case["newick"]), time)
        assert (layout.crossings, layout.optimal) == (minimum, True)
        assert faults(layout.to_dict()) == []


@pytest.mark.parametrize(
    ("name", "time", "minimum"),
    [
        ("admixture_lipson_2020b.phy", "auto", 10),
        ("admixture_lipson_2020b.phy", "free", 5),
        ("admixture_sikora_2019.phy", "auto", 3),
        ("admixture_sikora_2019.phy", "free", 1),
        ("treemix_orientagraph_arctic.treeout.gz", "auto", 0),
        ("treemix_orientagraph_arctic.treeout.gz", "free", 0),
        ("bacter_ecoli_last5.trees", "auto", 5),
        ("bacter_ecoli_last5.trees", "free", 4),
        ("treeknit_h3n2_arg.nwk", "auto", 26),
        ("coalre_h1n1pdm.trees", "auto", 49),
        ("coalre_h3n2.trees", "auto", 91),
    ],
)
def test_real_networks_have_their_known_minima_and_keep_their_order(name, time, minimum):
    layout = free(er.read(shared(f"data/networks/{name}")), time)
    assert (layout.crossings, layout.optimal) == (minimum, True)
    assert faults(layout.to_dict()) == []
    again = free(layout.network, time)
    assert (again.leaf_order, again.crossings_before) == (layout.leaf_order, minimum)
