"""What happens past the width, the memory or the time that an exact answer needs."""

import pytest

import ete_reticulate as er
from ete_reticulate.layouts.reticulations import counters, terms
from ete_reticulate.solvers.spins import search
from tests.support.generate import network_text
from tests.support.naive_networks import Naive


def assert_honest(layout, minimum):
    naive = Naive(layout.to_dict())
    assert layout.crossings == naive.crossings(naive.children, layout.style)
    assert layout.lower_bound <= minimum <= layout.crossings <= layout.crossings_before
    assert layout.optimal == (layout.lower_bound == layout.crossings)


@pytest.mark.parametrize("style", ["snake", "mixed"])
@pytest.mark.parametrize("seed", range(5))
def test_the_integer_program_proves_what_is_too_wide(monkeypatch, style, seed):
    network = er.parse(network_text(seed, 14, 14, polytomy=0.4))
    minimum = er.layout_network(network, style=style).crossings
    monkeypatch.setattr(search, "MAX_WIDTH", 1)
    monkeypatch.setattr(search, "_MOST_TERMS_FOR_BUCKETS", 0)
    layout = er.layout_network(network, style=style, time_limit=None)
    assert (layout.crossings, layout.optimal) == (minimum, True)


@pytest.mark.parametrize("style", ["snake", "ear", "mixed"])
@pytest.mark.parametrize("limit", [0, 0.01, 0.1, 1])
def test_a_search_that_is_cut_short_stays_honest(monkeypatch, counted_clock, style, limit):
    for seed in range(4):
        network = er.parse(network_text(seed, 30, 25, polytomy=0.3))
        minimum = er.layout_network(network, style=style, time_limit=None).crossings
        with monkeypatch.context() as patch:
            patch.setattr(search, "MAX_WIDTH", 2)
            patch.setattr(search, "_MOST_TERMS_FOR_PROGRAM", 0)
            started = counted_clock.monotonic()
            layout = er.layout_network(network, style=style, time_limit=limit)
            assert counted_clock.monotonic() - started <= 1.2 * limit + 0.1
        assert_honest(layout, minimum)


@pytest.mark.usefixtures("counted_clock")
@pytest.mark.parametrize("style", ["snake", "mixed"])
def test_edges_beyond_the_memory_for_terms_leave_the_bound_true(monkeypatch, style):
    network = er.parse(network_text(3, 60, 40, ladder=0.5))
    minimum = er.layout_network(network, style=style, time_limit=None).crossings
    monkeypatch.setattr(terms, "_TERMS_A_BATCH", 20)
    monkeypatch.setattr(terms, "_MOST_TERMS", 40)
    layout = er.layout_network(network, style=style)
    assert_honest(layout, minimum)
    assert not layout.optimal
    assert layout.crossings < layout.crossings_before


def test_a_polytomy_beyond_the_memory_for_pairs_leaves_the_bound_true(monkeypatch):
    network = er.parse(network_text(1, 30, 8, polytomy=1.0))
    minimum = er.layout_network(network, style="ear").crossings
    monkeypatch.setattr(counters, "_MOST_PAIRS", 10)
    layout = er.layout_network(network, style="ear")
    assert_honest(layout, minimum)
    assert layout.crossings < layout.crossings_before


@pytest.mark.usefixtures("counted_clock")
@pytest.mark.parametrize("seed", range(3))
def test_mixed_is_no_worse_than_the_simpler_styles_even_unproven(monkeypatch, seed):
    monkeypatch.setattr(search, "MAX_WIDTH", 9)
    monkeypatch.setattr(search, "_MOST_TERMS_FOR_BUCKETS", 0)
    monkeypatch.setattr(search, "_MOST_TERMS_FOR_PROGRAM", 0)
    monkeypatch.setattr(terms._EdgeTerms, "may_turn_away", lambda self: [self.edges >= 0] * 2)
    network = er.parse(network_text(seed, 60, 150))
    snake, ear, mixed = (
        er.layout_network(network, style=style, time_limit=5) for style in ("snake", "ear", "mixed")
    )
    assert not mixed.optimal
    assert mixed.crossings <= min(snake.crossings, ear.crossings)


@pytest.mark.parametrize("limit", [-1, float("nan"), "soon"])
def test_a_bad_time_limit_is_refused(limit):
    with pytest.raises(er.InputError, match="time limit"):
        er.layout_network(er.parse("(A,B);"), time_limit=limit)
