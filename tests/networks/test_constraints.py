import random

import pytest

import ete_reticulate as er
from tests.support.generate import network_text
from tests.support.naive_networks import Naive
from tests.support.tangles import clade_of, meets, tangle

TREE = er.parse("(((A,B),C),(D,(E,F)));")


@pytest.mark.parametrize("style", ["snake", "ear", "mixed"])
@pytest.mark.parametrize("seed", range(40))
def test_constrained_minima_match_exhaustive_search(style, seed):
    rng = random.Random(seed)
    network = (
        tangle(seed, nodes=10, edges=4, lengths=(1, 2, 3))
        if seed % 2
        else er.parse(network_text(seed, 6, 5, polytomy=0.35))
    )
    first, last, kept = (clade_of(network, rng) if rng.random() < 0.6 else () for _ in range(3))
    kept = kept if len(kept) > 1 else ()
    allowed = meets(first, last, kept)
    minimum = Naive(er.layout_network(network, style=style).to_dict()).minimum(style, allowed)
    wishes = {"first": first or None, "last": last or None, "keep": [kept] if kept else []}
    if minimum is None:
        with pytest.raises(er.InputError, match="conflict"):
            er.layout_network(network, style=style, **wishes)
        return
    layout = er.layout_network(network, style=style, **wishes)
    assert allowed(layout.leaf_order)
    assert (layout.crossings, layout.optimal) == (minimum, True)


def test_a_conflict_names_both_constraints():
    with pytest.raises(er.InputError, match="'first A' and 'last C' conflict"):
        er.layout_network(TREE, first="A", last="C")
    with pytest.raises(er.InputError, match="'first B' and 'keep A,C' conflict"):
        er.layout_network(TREE, first="B", keep=[("A", "C")])


@pytest.mark.parametrize(
    "keep", [("A", "C"), [("A", "C")], (("A", "C"),), [("A", "B"), ("B", "C")]]
)
def test_keep_takes_one_clade_or_several(keep):
    assert er.layout_network(TREE, [("A", "D")], keep=keep).leaf_order == list("EFDABC")


def test_a_leaf_has_no_order_to_keep():
    with pytest.raises(er.InputError, match=r"'keep A'.*tuple"):
        er.layout_network(TREE, keep=["A", "C"])


def test_names_that_span_the_tree_are_no_outgroup():
    with pytest.raises(er.InputError, match="holds every leaf"):
        er.layout_network(TREE, first=("A", "F"))


def test_an_unknown_name_gets_a_suggestion():
    with pytest.raises(er.InputError, match=r"--last.*Did you mean 'F'"):
        er.layout_network(TREE, last="f")


def test_crossings_before_counts_the_input_even_if_the_constraints_cost_more():
    layout = er.layout_network(TREE, [("C", "D")], first="C")
    assert (layout.crossings_before, layout.optimal) == (0, True)
    assert layout.crossings > 0
