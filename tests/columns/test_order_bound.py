"""The search and the bound for more columns than can be tried in every order."""

import itertools

import numpy as np
import pytest

import ete_reticulate as er
from ete_reticulate.layouts.columns import column_order, order_bound, search
from ete_reticulate.layouts.columns.annealing import annealed_orders
from ete_reticulate.layouts.columns.order_bound import as_betweenness
from ete_reticulate.solvers.budget import Budget
from tests.support.betweenness import betweenness_cost
from tests.support.columns import random_cases
from tests.support.generate import columns_text
from tests.support.shared import faults, needs_shared, shared

SHAPES = [{}, {"days": 3}, {"roots": 3}]
VARIANTS = pytest.mark.parametrize("variant", ["v1", "v2"])


def costs_of(network, variant, monkeypatch):
    planners = []

    def spy(planner, **options):
        planners.append(planner)
        return column_order.search_orders(planner, **options)

    monkeypatch.setattr(search, "search_orders", spy)
    er.layout_columns(network, variant=variant)
    return planners[0].costs


def row_cost(costs, order):
    """What the rows cost, from their definition."""
    order, total = list(order), 0
    for column, cost in enumerate(costs):
        for part in cost.parts:
            sums = [0] * part.row_count
            for row, partner, value in zip(part.row, part.partner, part.coefficient, strict=True):
                sums[row] += value if order.index(partner) > order.index(column) else -value
            total += (part.total - sum(map(abs, sums))) / 2
    return total


@VARIANTS
@pytest.mark.parametrize("seed", range(3))
def test_betweenness_is_never_above_the_rows_and_meets_them_in_the_guide(
    seed, variant, monkeypatch
):
    costs = costs_of(random_cases(seed, 70, 5, stay=0.4, **SHAPES[seed]), variant, monkeypatch)
    guide = np.random.default_rng(seed).permutation(5)
    whole = as_betweenness(costs, guide)
    monkeypatch.setattr(order_bound, "_MOST_PAIRS", 20)
    cut_short = as_betweenness(costs, guide)
    assert betweenness_cost(whole, guide) == pytest.approx(row_cost(costs, guide))
    assert len(cut_short.weight) < len(whole.weight)
    for order in itertools.permutations(range(5)):
        low, high = (betweenness_cost(problem, order) for problem in (cut_short, whole))
        assert low - 1e-6 <= high <= row_cost(costs, order) + 1e-6


@VARIANTS
def test_annealing_states_each_orders_cost_and_no_move_improves_it(variant, monkeypatch):
    costs = costs_of(random_cases(1, 80, 6, stay=0.4), variant, monkeypatch)
    found = {tuple(order): cost for order, cost in annealed_orders(costs, Budget(None))}
    for order, cost in found.items():
        assert cost == row_cost(costs, order)
        for here, there in itertools.permutations(range(6), 2):
            moved = list(order)
            moved.insert(there, moved.pop(here))
            assert row_cost(costs, moved) >= cost


@pytest.mark.parametrize("variant", ["v1", "v2", "v3"])
@pytest.mark.parametrize("seed", range(4))
def test_the_exact_order_is_found_and_closely_bounded(seed, variant, monkeypatch):
    network = er.parse(columns_text(seed, 60, 9, 0.3, serial=True))
    exact = er.layout_columns(network, variant=variant, time_limit=None)
    monkeypatch.setattr(column_order, "_ALWAYS_EXACT", 0)
    monkeypatch.setattr(column_order, "_MOST_FOR_SUBSETS", 0)
    searched = er.layout_columns(network, variant=variant, time_limit=None)
    assert 0.9 * exact.lower_bound <= searched.lower_bound <= exact.lower_bound
    assert variant == "v3" or searched.crossings == exact.crossings == exact.lower_bound


def test_many_columns_can_be_proven():
    layout = er.layout_columns(
        er.parse(columns_text(3, 70, 24, 0.25, serial=True)), time_limit=None
    )
    assert (len(layout.columns), layout.crossings, layout.optimal) == (18, 52, True)


def test_out_of_time_the_bound_is_still_true():
    network = er.parse(columns_text(1, 150, 20, 0.3, serial=True))
    hurried, best = (er.layout_columns(network, time_limit=limit) for limit in (0, None))
    assert 0 < hurried.lower_bound < best.lower_bound <= best.crossings <= hurried.crossings
    assert faults(hurried.to_dict()) == faults(best.to_dict()) == []


@needs_shared
@pytest.mark.parametrize(
    ("name", "trait", "least", "most"),
    [("mumps_north_america", "division", 430, 452), ("ebola_drc", "health_zone", 1_800, 1_837)],
)
def test_real_trees_with_many_columns(name, trait, least, most):
    layout = er.layout_columns(shared(f"data/columns/auspice_{name}.json"), trait, time_limit=None)
    assert least <= layout.lower_bound <= layout.crossings <= most
