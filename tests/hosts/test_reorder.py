"""`reorder` takes the keywords of both layout functions, and names itself when it refuses one."""

import inspect

import ete3
import pytest

import ete_reticulate as er

TEXT = "(((A:1,B:1):1,C:2):1,((D:1,E:1):1,F:2):1);"
REGIONS = dict(zip("ABCDEF", "xyxyxx", strict=True))


def defaults(function):
    parameters = inspect.signature(function).parameters.values()
    return {each.name: each.default for each in parameters if each.default is not each.empty}


def test_it_has_every_keyword_of_the_layout_functions_with_its_default():
    assert defaults(er.reorder) == defaults(er.layout_network) | defaults(er.layout_columns) | {
        "by": None
    }
    assert all(f"{name} : " in er.reorder.__doc__ for name in defaults(er.reorder))


def test_keywords_reach_the_layout():
    tree = ete3.Tree(TEXT)
    assert er.reorder(tree, [("A", "F")], style="ear", first="E").style == "ear"
    assert tree.get_leaf_names()[0] == "E"
    assert er.reorder(tree, by=REGIONS, order=["y", "x"], variant="v1").columns[0] == "y"


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"styel": "ear"}, r"Unknown keyword 'styel'. Did you mean style\? .*min_gamma"),
        ({"by": REGIONS, "varient": "v1"}, r"Unknown .* Did you mean variant\? .*max_columns"),
        ({"variant": "v1"}, "variant= is for columns, and needs by=. .*style"),
        ({"by": REGIONS, "keep": ["A"]}, "keep= is for networks, without by=. .*variant"),
    ],
)
def test_a_wrong_keyword_names_the_call_and_the_choices(keywords, message):
    tree = ete3.Tree(TEXT)
    with pytest.raises(er.InputError, match=rf"^reorder\(\): {message}"):
        er.reorder(tree, **keywords)
    assert tree.get_leaf_names() == list("ABCDEF")


@pytest.mark.parametrize("keywords", [{"reticulations": [("A", "F")]}, {"by": REGIONS}])
def test_an_outgroup_never_leaves_a_tree_silently_as_it_was(keywords):
    with pytest.raises(er.InputError, match="Root your tree first"):
        er.reorder(ete3.Tree(TEXT), outgroup="C", **keywords)
    assert er.reorder(er.parse(TEXT), outgroup="C", **keywords).network.tree.child_count[0] == 2
