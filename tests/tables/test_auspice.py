import json
import random

import numpy as np
import pytest

from ete_reticulate.api.reading import parse
from ete_reticulate.formats.text.json_text import parse_json
from ete_reticulate.model.errors import InputError, InputWarning


def node(name, div=None, year=None, children=(), **traits):
    attributes = {key: {"value": value} for key, value in traits.items()}
    attributes |= {"div": div, "num_date": {"value": year, "confidence": [0, 1]}}
    return {"name": name, "node_attrs": attributes, "children": list(children)}


def auspice(tree):
    return parse(json.dumps({"version": "v2", "meta": {"title": "Zika"}, "tree": tree}))


def test_lengths_dates_and_traits():
    tips = [node("A", 0.5, 2016.5, region="Asia", age=7), node("B", 1, 2017, region="?")]
    tips[0]["branch_attrs"] = {"labels": {"clade": "20A"}, "mutations": {"nuc": ["A1T"]}}
    network = auspice(node("root", 0.25, 2015, tips))
    assert (network.names, network.name) == (("root", "A", "B"), "Zika")
    assert network.length[1:].tolist() == [0.25, 0.75]
    assert (network.date.tolist(), network.calendar) == ([2015, 2016.5, 2017], True)
    assert network.annotations[1] == {
        **{"region": "Asia", "age": "7", "clade_label": "20A", "div": "0.5", "num_date": "2016.5"}
    }
    assert "region" not in network.annotations[2]


def test_dates_alone_give_the_lengths():
    assert auspice(node("r", None, 2015, [node("A", None, 2017)])).length[1] == 2


def test_a_gap_in_the_dates_falls_back_on_divergence():
    with pytest.warns(InputWarning, match="1 node has no num_date"):
        network = auspice(node("r", 0, None, [node("A", 1, 2016), node("B", 2, 2017)]))
    assert not network.calendar
    assert np.isnan(network.date).all()


def test_a_list_of_trees_is_a_forest():
    network = auspice([node(name, 0, 2015, [node(name.upper(), 1, 2016)]) for name in "ab"])
    assert (network.tree.roots.tolist(), network.leaf_names) == ([0, 2], ["A", "B"])


def test_version_1():
    tip = {"strain": "A", "attr": {"div": 1, "num_date": 2016, "region": "asia"}}
    network = parse(json.dumps({"attr": {"div": 0, "num_date": 2015}, "children": [tip]}))
    assert (network.leaf_names, network.annotations[1]["region"]) == (["A"], "asia")
    assert network.date.tolist() == [2015, 2016]


def test_version_1_has_confidences_beside_its_traits():
    attr = {"div": 1, "region": "asia", "region_entropy": 0.1, "region_confidence": {"asia": 1}}
    network = parse(json.dumps({"attr": {"div": 0}, "children": [{"strain": "A", "attr": attr}]}))
    assert set(network.annotations[1]) == {"div", "region", "region.prob"}
    with pytest.raises(InputError, match="below 'NODE_0'"):
        parse(json.dumps({"strain": "NODE_0", "children": [1]}))


def test_a_value_keeps_its_confidence_and_a_sample_its_guessed_date():
    tips = [node("A", 1, 2016, region="Asia"), node("B", 1, 2017)]
    root = node("r", 0, 2015, tips, region="Asia")
    root["node_attrs"]["region"]["confidence"] = {"Europe": 0.3, "Asia": 0.7}
    for guessed in (root, tips[1]):
        guessed["node_attrs"]["num_date"]["inferred"] = True
    network = auspice(root)
    assert [each.get("region.prob") for each in network.annotations] == ["0.7", None, None]
    assert network.doubted("estimated_date").tolist() == [False, False, True]


def test_only_plain_colours_of_categories_are_kept():
    scale = [["Asia", "#C0F"], [7, "#010203"], ["Bad", '"><script>'], ["Short"], "odd"]
    colorings = [
        {"key": "region", "type": "categorical", "scale": scale},
        {"key": "age", "type": "continuous", "scale": [[0, "#000000"], [9, "#ffffff"]]},
        {"key": "host"},
        None,
    ]
    network = parse(json.dumps({"meta": {"colorings": colorings}, "tree": node("r", 0, 2015)}))
    assert network.colors == {"region": {"Asia": "#cc00ff", "7": "#010203"}}


def test_a_ladder_20000_deep():
    rung = '{"name": "n", "children": [{"name": "tip"}, '
    network = parse('{"tree": ' + rung * 20_000 + '{"name": "last"}' + "]}" * 20_000 + "}")
    assert (network.tree.depth.max(), network.leaf_names[-1]) == (20_000, "last")


def test_deep_json_is_read_as_the_standard_parser_reads_it():
    rng, depth = random.Random(1), 12_000
    text = json.dumps({"a": [1, -2.5e3, None, [], {}], 'b"]': {"c": [True, "é,}"]}}, indent=1)
    for attempt in range(12):
        cut = rng.randrange(1, len(text) - 1)
        inner = text[:cut] + text[cut + 1 :] if attempt else text
        try:
            expected = json.loads(inner)
        except ValueError:
            with pytest.raises(InputError, match="not valid JSON"):
                parse_json("[" * depth + inner + "]" * depth, "deep")
        else:
            found = parse_json("[" * depth + inner + "]" * depth, "deep")
            for _ in range(depth):
                (found,) = found
            assert found == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"nodes": {"A": {"region": "x"}}}', "node data.*--metadata"),
        ('{"format": "ete-reticulate-layout", "nodes": []}', "load_layout"),
        ('[{"donor": "A", "recipient": "B"}]', "--reticulations"),
        ('{"nuc": "ACGT"}', 'no "tree"'),
        ('{"tree": {"name": "r", "children": [3]}}', "A node below 'r'"),
        ('{"tree":\n {"name": "r"', "line 2, column 14.*ends too early"),
    ],
)
def test_other_json_is_explained(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)
