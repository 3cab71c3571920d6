"""The solvers against exhaustive search, the paper's method and known answers."""

import math
import random
from itertools import combinations

import pytest

import ete_reticulate as er
from ete_reticulate.layouts.reticulations import terms
from tests.support import generate
from tests.support.generate import network_text
from tests.support.max_cut import max_cut_network, maximum_cut
from tests.support.naive_networks import Naive, PaperMethod
from tests.support.shared import cases, faults, needs_shared, shared
from tests.support.tangles import tangle


def assert_minimal(network, style):
    layout = er.layout_network(network, style=style)
    naive = Naive(layout.to_dict())
    assert layout.crossings == naive.crossings(naive.children, style)
    assert layout.crossings == naive.minimum(style)
    assert layout.optimal


@pytest.mark.parametrize("style", ["snake", "ear", "mixed"])
@pytest.mark.parametrize("seed", range(25))
def test_simulated_networks_match_exhaustive_search(style, seed):
    text = network_text(seed, 6, 5, polytomy=0.3 * (seed % 2), serial=seed % 3 == 0)
    assert_minimal(er.parse(text), style)


@pytest.mark.parametrize("seed", range(15))
def test_horizontal_networks_match_exhaustive_search(seed):
    assert_minimal(er.parse(network_text(seed, 6, 7, horizontal=True, polytomy=0.4)), "horizontal")


@pytest.mark.parametrize("style", ["snake", "ear", "mixed"])
@pytest.mark.parametrize("seed", range(30))
def test_tangles_with_tied_and_negative_lengths_match_exhaustive_search(style, seed):
    lengths = [(None,), (0, 1, 2), (-1, 0, 1, 2.5)][seed % 3]
    assert_minimal(tangle(seed, nodes=9, edges=5, lengths=lengths), style)


@pytest.mark.parametrize("style", ["snake", "ear", "mixed"])
@pytest.mark.parametrize("seed", range(2))
def test_one_large_polytomy_matches_exhaustive_search(style, seed):
    assert_minimal(er.parse(network_text(seed, 6, 9, polytomy=1.0)), style)


@pytest.mark.parametrize("seed", range(10))
def test_snakes_match_the_papers_method(seed):
    text = network_text(seed, 40, 12, serial=seed % 2 == 0, horizontal=seed % 3 == 0)
    layout = er.layout_network(er.parse(text))
    assert layout.optimal
    assert layout.crossings == PaperMethod(layout.to_dict()).minimum()


@pytest.mark.parametrize("seed", range(8))
def test_the_max_cut_construction_gives_the_maximum_cut(seed):
    rng = random.Random(seed)
    vertices = rng.randint(3, 6)
    pairs = list(combinations(range(vertices), 2))
    edges = rng.sample(pairs, math.ceil(0.75 * len(pairs)))
    text, uncut = max_cut_network(vertices, edges)
    layout = er.layout_network(er.parse(text), style="horizontal")
    assert layout.optimal
    assert uncut - layout.crossings == maximum_cut(vertices, edges)


@pytest.mark.parametrize("seed", range(6))
def test_a_star_gives_the_minimum_linear_arrangement(seed):
    rng, size = random.Random(seed), 10
    edges = [rng.sample(range(size), 2) for _ in range(16)]
    length = [0]
    for placed in range(1, 1 << size):
        cut = sum(placed >> a & 1 != placed >> b & 1 for a, b in edges)
        length.append(cut + min(length[placed ^ 1 << v] for v in range(size) if placed >> v & 1))
    star = er.parse("(" + ",".join(f"{leaf}:1" for leaf in range(size)) + ");")
    layout = er.layout_network(star, [(str(a), str(b)) for a, b in edges], style="horizontal")
    assert (layout.crossings, layout.optimal) == (length[-1] - len(edges), True)


def test_ruling_out_hopeless_ears_loses_no_drawing(monkeypatch):
    networks = [
        er.parse(network_text(seed, 16, 12, polytomy=0.25, serial=True)) for seed in range(25)
    ]
    pruned = [er.layout_network(network, style="mixed").crossings for network in networks]
    monkeypatch.setattr(terms._EdgeTerms, "may_turn_away", lambda self: [self.edges >= 0] * 2)
    free = [er.layout_network(network, style="mixed", time_limit=None) for network in networks]
    assert pruned == [layout.lower_bound for layout in free]


def test_mixed_is_never_worse_than_snakes_or_ears():
    for seed in range(20):
        network = tangle(seed, nodes=30, edges=10, lengths=[(None,), (0, 1, 2)][seed % 2])
        snake, ear, mixed = (
            er.layout_network(network, style=style).crossings for style in ("snake", "ear", "mixed")
        )
        assert mixed <= min(snake, ear)


@needs_shared
@pytest.mark.parametrize("case", cases("networks"))
def test_known_minima(case):
    for style, minimum in case["minimum"].items():
        layout = er.layout_network(er.parse(case["newick"]), style=style)
        assert (layout.crossings, layout.optimal) == (minimum, True)
        assert faults(layout.to_dict()) == []


@pytest.mark.parametrize(
    ("name", "before", "snake", "mixed"),
    [
        ("coalre_h1n1pdm.trees", 243, 61, 56),
        ("coalre_h3n2.trees", 272, 112, 99),
        ("contactrees_indoeuropean.tree", 80, 49, 49),
        ("bacter_ecoli_densest3.trees", 16, 10, 5),
        ("recombination_muller_2022.phy", 1875, 1427, 1358),
    ],
)
def test_real_networks_have_their_known_minima(name, before, snake, mixed):
    network = er.read(shared(f"data/networks/{name}"))
    assert er.layout_network(network).crossings_before == before
    for style, minimum in (("snake", snake), ("mixed", mixed)):
        layout = er.layout_network(network, style=style)
        assert (layout.crossings, layout.optimal) == (minimum, True)


def test_two_thousand_snakes_are_proven():
    layout = er.layout_network(er.parse(generate.newick(*generate.random_network(1, 5000, 2000))))
    assert (layout.crossings, layout.optimal) == (1_434_175, True)
