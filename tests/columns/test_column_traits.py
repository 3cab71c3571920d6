import itertools
import random

import pandas as pd
import pytest

import ete_reticulate as er
from ete_reticulate.layouts.columns.parsimony import most_parsimonious
from tests.support.columns import random_cases

TREE = "((A:1,B:2)x:1,(C:2,(D:1,E:2)z:1)y:2)r;"
REGIONS = {"A": "north", "B": "north", "C": "south", "D": "south", "E": "west"}


def columns_of(layout):
    return {node["name"]: node["column"] for node in layout.to_dict()["nodes"]}


def inferred_in(layout):
    return {node["name"] for node in layout.to_dict()["nodes"] if node["inferred"]}


@pytest.mark.parametrize("seed", range(25))
def test_parsimony_matches_trying_every_assignment(seed):
    rng, tree = random.Random(seed), random_cases(seed, 10, 1).tree
    allowed = [rng.choice([1, 2, 4, 3, 6] + [0] * 6 * (not tip)) for tip in tree.is_tip]
    options = [[state for state in range(3) if (mask or 7) >> state & 1] for mask in allowed]

    def changes(states):
        return sum(states[v] != states[p] for v, p in enumerate(tree.parent) if p >= 0)

    found = most_parsimonious(tree, allowed)
    assert all(state in option for state, option in zip(found, options, strict=True))
    assert changes(found) == min(map(changes, itertools.product(*options)))


def test_inner_states_are_inferred_and_reported():
    layout = er.layout_columns(er.parse(TREE), REGIONS)
    assert [columns_of(layout)[name] for name in "xyz"] == ["north", "south", "south"]
    assert inferred_in(layout) == set("xyzr")
    assert "by parsimony for 4 nodes" in " ".join(layout.notes)


def test_tips_without_a_value_are_unknown():
    layout = er.layout_columns(er.parse(TREE), REGIONS | {"D": "?", "E": None}, order="sorted")
    assert layout.cases == {"north": 2, "south": 1, "unknown": 2}
    assert columns_of(layout)["z"] == "unknown"
    assert "2 tips (D, E)" in " ".join(layout.notes)


@pytest.mark.parametrize("option", [{"max_columns": 2}, {"min_cases": 3}])
def test_rare_values_are_merged(option):
    regions = REGIONS | {"C": "north"}
    assert er.layout_columns(er.parse(TREE), regions, **option).cases == {"north": 3, "other": 2}


def test_merged_values_are_not_taken_for_one_ancestor():
    tree = er.parse("(A:1,B:1,C:1,D:1,E:1)r;")
    layout = er.layout_columns(tree, dict(zip("ABCDE", "nnxyz", strict=True)), max_columns=2)
    assert (layout.cases, columns_of(layout)["r"]) == ({"n": 2, "other": 3}, "n")


def test_a_value_called_other_takes_in_the_rare_ones():
    regions = REGIONS | {"C": "Other", "D": "Other"}
    assert er.layout_columns(er.parse(TREE), regions, min_cases=2).cases == {"north": 2, "other": 3}


def test_too_many_values_are_refused_with_a_way_out():
    star = er.parse("(" + ",".join(f"t{tip}:1" for tip in range(600)) + ");")
    with pytest.raises(er.InputError, match=r"600 values.*max_columns"):
        er.layout_columns(star, lambda node: node.name)


def test_tied_states_are_resolved_but_a_plus_in_a_value_stays():
    layout = er.layout_columns(
        er.parse("((A[&s=b]:1,B[&s=b]:1)x[&s=a+b]:1,C[&s=65+]:1,D[&s=H1+H3]:1)r[&s={b,c}];"), "s"
    )
    assert sorted(layout.columns) == ["65+", "H1+H3", "b"]
    assert inferred_in(layout) == {"x", "r"}


@pytest.mark.parametrize(("other", "column"), [("AS", "NA"), ("TX", "unknown")])
def test_na_is_a_gap_except_among_continents(other, column):
    tree = er.parse(f"(A[&region=NA]:1,B[&region=EU]:1,C[&region={other}]:1);")
    assert columns_of(er.layout_columns(tree))["A"] == column


def test_sorted_order_reads_numbers():
    ages = {"A": "10-14", "B": "5-9", "C": "0-4", "D": "15+"}
    layout = er.layout_columns(er.parse(TREE), ages, order="sorted")
    assert layout.columns == ["0-4", "5-9", "10-14", "15+", "unknown"]


@pytest.mark.parametrize("order", [["west, far", "North", "south"], "west, far,north, south"])
def test_a_given_order(order):
    layout = er.layout_columns(er.parse(TREE), REGIONS | {"E": "west, far", "D": ""}, order=order)
    assert layout.columns == ["west, far", "north", "south", "unknown"]


def test_an_order_may_name_a_value_that_does_not_occur():
    with pytest.warns(er.InputWarning, match="'east'"):
        layout = er.layout_columns(er.parse(TREE), REGIONS, order="west,east,south,north")
    assert layout.columns == ["west", "south", "north"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"order": ["north", "suoth", "west"]}, "leaves out south and has 'suoth'"),
        ({"order": "north,north,south,west"}, "names north twice"),
        ({"order": 3}, "Unknown order"),
        ({"variant": "v4"}, "v1, v2, v3"),
        ({"max_columns": 1}, "--max-columns"),
        ({"time_limit": -1}, "time limit"),
        ({"by": 7}, "a mapping or a function"),
        ({"by": {"Q": "north"}}, "matched no node: 'Q'"),
        ({"by": lambda node: None}, "No node has a value"),
        ({"by": lambda node: node.annotations["host"]}, "failed at A"),
        ({"by": "field:2"}, "no field 2"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(er.InputError, match=message):
        er.layout_columns(er.parse(TREE), **{"by": REGIONS} | options)


def test_an_unknown_trait_lists_those_present():
    tree = er.parse("(a|GIN[&host=bat,rate=1]:1,b|SLE[&host=pig,rate=1]:1);")
    with pytest.raises(er.InputError, match=r"'place'.*host, rate.*'field:N': 1=a, 2=GIN"):
        er.layout_columns(tree, "place")
    assert er.layout_columns(tree, "Host").cases == {"bat": 1, "pig": 1}


@pytest.mark.parametrize(
    ("mark", "options"), [("|", {"by": "field:2"}), ("~", {"by": "field:-2", "separator": "~"})]
)
def test_a_field_of_the_tip_names(mark, options):
    tree = er.parse("((a|GIN|x:1,b|SLE|x:1):1,c|GIN|y:1,d|?|y:2);".replace("|", mark))
    layout = er.layout_columns(tree, order="sorted", **options)
    assert layout.cases == {"GIN": 2, "SLE": 1, "unknown": 1}


@pytest.mark.parametrize(
    ("extra", "message"), [({"Q": "west"}, "matched no node: 'Q'"), ({"E": "North"}, "spell them")]
)
def test_doubtful_values_warn(extra, message):
    with pytest.warns(er.InputWarning, match=message):
        er.layout_columns(er.parse(TREE), REGIONS | extra)


def test_reticulation_edges_are_left_out_with_a_warning():
    with pytest.warns(er.InputWarning, match="1 reticulation edge"):
        layout = er.layout_columns(er.parse("((A,#H1),(C,(E)#H1));"), lambda n: REGIONS[n.name])
    assert sorted(layout.leaf_order) == ["A", "C", "E"]


def test_every_way_to_give_a_trait_agrees():
    from ete3 import Tree

    tree = Tree(TREE, format=1)
    for leaf in tree:
        leaf.add_feature("region", REGIONS[leaf.name])
    table = pd.DataFrame({"tip": list(REGIONS), "place": list(REGIONS.values())})
    expected = columns_of(er.layout_columns(er.parse(TREE), REGIONS))
    for options in (
        {"by": "region"},
        {"by": lambda node: node.region},
        {"by": {leaf: leaf.region for leaf in tree}},
        {"by": pd.Series(REGIONS)},
        {"by": "place", "metadata": table},
    ):
        assert columns_of(er.layout_columns(tree, **options)) == expected


def test_reorder_writes_the_child_order_back_once():
    from ete3 import Tree

    tree = Tree("((A:3,B:2):1,(C:1,D:2):2);")
    regions = {"A": "north", "B": "south", "C": "north", "D": "north"}
    assert er.reorder(tree, by=regions).crossings_before == 1
    assert tree.get_leaf_names() == list("CDAB")
    assert er.reorder(tree, by=regions).crossings_before == 0
    assert tree.get_leaf_names() == list("CDAB")


def test_a_tie_that_ete_wrote_with_a_bar_is_no_place():
    text = "((e[&&NHX:site=Fen],f[&&NHX:site=Tor])[&&NHX:site=Fen|Tor],g[&&NHX:site=Fen]);"
    assert er.layout_columns(er.parse(text), "site").cases == {"Fen": 2, "Tor": 1}
