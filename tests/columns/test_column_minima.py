import itertools

import pytest

import ete_reticulate as er
from ete_reticulate.layouts.columns import terms
from tests.support.columns import Drawn, fewest_crossings, random_cases
from tests.support.generate import columns_text
from tests.support.shared import cases, faults, needs_shared

SHAPES = [{}, {"days": 3}, {"roots": 3}, {"roots": 3, "days": 3}]


def checked(network, **options):
    """A layout whose stated crossings are those of its coordinates."""
    layout = er.layout_columns(network, "region", **options)
    drawn = Drawn(layout.to_dict())
    assert drawn.kinds() == layout.crossing_kinds
    assert layout.lower_bound <= sum(drawn.kinds()) == layout.crossings <= layout.crossings_before
    assert sum(layout.crossing_kinds_before) == layout.crossings_before
    assert layout.style == "v3" or not drawn.interleaves()
    if layout.style == "v1":
        assert all(drawn.column[v] != drawn.column[w] for v, w in drawn.crossings())
    return layout


@pytest.mark.parametrize("variant", ["v1", "v2"])
@pytest.mark.parametrize("seed", range(32))
def test_matches_trying_every_drawing(seed, variant):
    network = random_cases(seed, 13, 3, stay=0.3, **SHAPES[seed % 4])
    given = checked(network, variant=variant, order="sorted")
    free = checked(network, variant=variant, labels=False)
    drawn = Drawn(given.to_dict())
    # A mirror image has the same crossings.
    orders = [order for order in itertools.permutations(given.columns) if order <= order[::-1]]
    least = [fewest_crossings(drawn, variant, order) for order in orders]
    assert (given.crossings, given.optimal) == (least[0], True)
    assert (free.crossings, free.optimal) == (min(least), True)


@pytest.mark.parametrize("variant", ["v1", "v2"])
@pytest.mark.parametrize("seed", range(4))
def test_auto_matches_trying_every_order(seed, variant):
    network = random_cases(seed, 70, 4, stay=0.3, **SHAPES[seed])
    auto = checked(network, variant=variant)
    orders = [order for order in itertools.permutations(auto.columns) if order <= order[::-1]]
    every = [er.layout_columns(network, variant=variant, order=order) for order in orders]
    assert (auto.crossings, auto.optimal) == (min(layout.crossings for layout in every), True)


def test_each_kind_of_crossing_is_told_apart():
    text = "(((A:9,(B:1):1):1,C:9):1,M:9,Z:9);"
    regions = {"A": "a", "B": "z", "C": "a", "M": "m", "Z": "z"}
    layout = er.layout_columns(
        er.parse(text), lambda node: regions.get(node.name, "a"), order="sorted"
    )
    assert layout.crossing_kinds_before == (1, 1, 0)
    assert layout.crossing_kinds == (1, 0, 0)


def test_v3_is_strictly_better_where_a_subtree_fits_a_gap():
    # Each arm of the fork sends two transmissions outward while `inner` is there.
    def arm(side, first):
        tip, b = f"[&region={side}]", "[&region=b]"
        return f"((({side}1{tip}:1){b}:1,({side}2{tip}:1){b}:2){b}:{first},{side}3{b}:20){b}:1"

    fork = f"({arm('a', 5)},{arm('c', 5.5)})[&region=b]:1"
    network = er.parse(f"({fork},(inner[&region=b]:20)[&region=a]:4)[&region=a];")
    v2, v3 = (checked(network, variant=variant, order="sorted") for variant in ("v2", "v3"))
    assert v2.optimal
    assert v3.crossings < v2.crossings


@pytest.mark.parametrize("seed", range(12))
def test_v3_interleaves_and_is_never_worse(seed):
    network = random_cases(seed, 150, 3, stay=0.7, **SHAPES[seed % 4])
    v2, v3 = (checked(network, variant=variant, labels=seed < 6) for variant in ("v2", "v3"))
    assert v3.crossings <= v2.crossings
    assert Drawn(v3.to_dict()).interleaves() == (v3.crossings < v2.crossings)


@pytest.mark.parametrize("variant", ["v1", "v2", "v3"])
@pytest.mark.parametrize("order", ["sorted", "auto"])
def test_out_of_time_gives_a_valid_drawing_and_a_true_bound(variant, order):
    network = random_cases(1, 250, 4, stay=0.4, roots=5)
    best = er.layout_columns(network, variant=variant, order=order)
    hurried = checked(network, variant=variant, order=order, time_limit=0)
    assert hurried.lower_bound <= best.crossings <= hurried.crossings
    assert variant == "v1" or not hurried.optimal


@pytest.mark.parametrize("variant", ["v1", "v2"])
@pytest.mark.parametrize("roots", [1, 5])
def test_too_many_pairs_for_memory_weaken_only_the_bound(variant, roots, monkeypatch):
    network = random_cases(2, 200, 4, stay=0.4, roots=roots)
    best = er.layout_columns(network, variant=variant)
    monkeypatch.setattr(terms, "_MOST_AT_ONCE", 20)
    bounded = checked(network, variant=variant)
    assert bounded.lower_bound < best.crossings <= bounded.crossings


@pytest.mark.parametrize("variant", ["v1", "v2", "v3"])
@pytest.mark.parametrize("seed", range(8))
def test_a_second_run_changes_nothing(seed, variant):
    network = random_cases(seed, 80, 4, **SHAPES[seed % 4])
    first = er.layout_columns(network, variant=variant)
    second = er.layout_columns(first.apply(), variant=variant)
    assert second.to_dict()["nodes"] == first.to_dict()["nodes"]
    assert second.columns == first.columns


def test_the_input_order_is_kept_where_it_costs_nothing():
    regions = dict.fromkeys("DBCA", "here") | dict.fromkeys("ZXY", "there")
    layout = er.layout_columns(er.parse("((D:1,B:3):1,(C:2,A:1):2,Z:2,X:3,Y:1);"), regions)
    assert sorted(layout.leaf_order, key=regions.get) == list("DBCAZXY")


def test_a_deep_ladder():
    layout = er.layout_columns(er.parse(columns_text(1, 20_000, 3, 0.001, ladder=1)), variant="v1")
    assert layout.optimal
    assert sum(layout.cases.values()) == 20_000


@needs_shared
@pytest.mark.parametrize("case", cases("columns"))
def test_known_minima(case):
    network = er.parse(case["newick"])
    for order, minima in ((case["order"], case["minimum"]), ("auto", case["minimum_any_order"])):
        for variant in ("v1", "v2", "v3"):
            layout = er.layout_columns(
                network, variant=variant, order=order, labels=order == "auto"
            )
            assert faults(layout.to_dict()) == []
            if variant == "v3":
                assert layout.crossings <= minima["v2"]
            else:
                assert (layout.crossings, layout.optimal) == (minima[variant], True)
