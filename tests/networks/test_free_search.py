"""The free style where time, memory or size rule out a proof."""

import itertools
import random
from types import SimpleNamespace

import pytest

import ete_reticulate as er
from ete_reticulate.layouts.free import annealing, board, proof, search, solve
from ete_reticulate.solvers import budget, sat
from tests.support.generate import network_text
from tests.support.shared import faults
from tests.support.tangles import tangle

TIMES = ["lengths", "cladogram", "free"]


def free(network, time, limit=None, **options):
    return er.layout_network(network, style="free", time=time, time_limit=limit, **options)


def assert_honest(layout, minimum):
    assert faults(layout.to_dict()) == []
    assert layout.lower_bound <= minimum <= layout.crossings


@pytest.fixture
def no_whole_proof(monkeypatch):
    monkeypatch.setattr(search, "_PROVABLE_CLAUSES", -1)
    idle = type("Idle", (proof.Proof,), {"advance": lambda *_: None})
    monkeypatch.setattr(search, "Proof", idle)


@pytest.mark.parametrize("time", TIMES)
@pytest.mark.parametrize("seed", range(3))
def test_a_search_that_is_cut_short_anywhere_stays_honest(counted_clock, time, seed):
    network = er.parse(network_text(seed, 10, 7, polytomy=0.2))
    minimum = free(network, time).crossings
    for limit in (0, 0.01, 0.03, 0.1, 0.3):
        started = counted_clock.monotonic()
        layout = free(network, time, limit)
        assert counted_clock.monotonic() - started <= 1.2 * limit + 0.1
        assert_honest(layout, minimum)
        assert layout.crossings <= layout.crossings_before


@pytest.mark.parametrize("time", TIMES)
@pytest.mark.parametrize("seed", range(4))
def test_annealing_alone_beats_mixed_and_groups_of_edges_bound_it(monkeypatch, request, time, seed):
    network = er.parse(network_text(seed, 10, 9, polytomy=0.2))
    minimum = free(network, time).crossings
    request.getfixturevalue("no_whole_proof")
    monkeypatch.setattr(budget, "time", SimpleNamespace(monotonic=lambda: 0.0))
    monkeypatch.setattr(proof, "_EDGES_IN_A_GROUP", dict.fromkeys(proof._EDGES_IN_A_GROUP, 5))
    layout = free(network, time, 0.15)
    assert_honest(layout, minimum)
    mixed = er.layout_network(network, style="mixed", time=time.replace("free", "cladogram"))
    assert layout.crossings <= mixed.total_crossings
    assert layout.lower_bound > 0 or time == "free"


@pytest.mark.usefixtures("no_whole_proof", "counted_clock")
@pytest.mark.parametrize("time", TIMES)
@pytest.mark.parametrize("seed", range(6))
def test_each_move_keeps_the_running_count_true_and_the_constraints_met(monkeypatch, time, seed):
    sweep, counts = annealing._Annealer._sweep, []

    def checked_sweep(self, temperature):
        sweep(self, temperature)
        counts.append((self._board.crossings, self._board.arrangement().crossings))

    monkeypatch.setattr(annealing._Annealer, "_sweep", checked_sweep)
    network = tangle(seed, nodes=30, edges=14, lengths=(0, 1, 2))
    first = random.Random(seed).choice(network.leaf_names)
    layout = free(network, time, 0.5, first=first)
    assert counts
    assert all(running == recounted for running, recounted in counts)
    assert (layout.leaf_order[0], faults(layout.to_dict())) == (first, [])


@pytest.mark.usefixtures("counted_clock")
@pytest.mark.parametrize(
    ("module", "name"),
    [
        (solve, "_MOST_EDGES_TIMES_NODES"),
        (proof, "_MOST_TABLE_CELLS"),
        (proof, "MOST_CLAUSES"),
        (board, "_MOST_PAIRS_COMPARED"),
    ],
)
@pytest.mark.parametrize("time", TIMES)
def test_past_each_limit_of_size_the_result_is_honest(monkeypatch, module, name, time):
    network = er.parse(network_text(2, 10, 8))
    minimum = free(network, time).crossings
    monkeypatch.setattr(module, name, 1)
    layout = free(network, time, 0.5)
    assert_honest(layout, minimum)
    mixed = er.layout_network(network, style="mixed", time=time.replace("free", "cladogram"))
    assert layout.crossings <= mixed.total_crossings


def test_a_solver_that_is_paused_at_every_step_reaches_the_same_minimum(monkeypatch):
    network = er.parse(network_text(5, 14, 12))
    minimum = free(network, "lengths").crossings
    monkeypatch.setattr(sat, "_WORK_AT_ONCE", 50)
    monkeypatch.setattr(search, "_SECONDS_AT_A_GLANCE", 1e-4)
    layout = free(network, "lengths")
    assert (layout.crossings, layout.optimal) == (minimum, True)


@pytest.mark.usefixtures("no_whole_proof")
@pytest.mark.parametrize("time", TIMES)
def test_an_unproven_drawing_does_not_depend_on_the_speed_of_the_computer(monkeypatch, time):
    network, drawings = er.parse(network_text(1, 20, 16)), []
    monkeypatch.setattr(proof, "_EDGES_IN_A_GROUP", dict.fromkeys(proof._EDGES_IN_A_GROUP, 2))
    for tick in (1e-7, 2e-5):
        clock = SimpleNamespace(monotonic=itertools.count(step=tick).__next__)
        monkeypatch.setattr(budget, "time", clock)
        layout = free(network, time, 0.3)
        assert not layout.optimal
        drawings.append([layout.to_dict()[key] for key in ("nodes", "reticulations")])
    assert drawings[0] == drawings[1]
