"""Nodes that columns add at jumps, and those that they leave out."""

import io
import json

import dendropy
import pytest
from ete3 import Tree

import ete_reticulate as er
from tests.support.columns import Drawn, fewest_crossings, random_cases
from tests.support.generate import columns_text
from tests.support.shared import faults

pytestmark = pytest.mark.filterwarnings("error::ete_reticulate.InputWarning")

HISTORY = """((e[&site=Fen]:[&history={{1,Port,Fen},{2.5,Fen,Port}}]3,f[&site=Fen]:1)[&site=Fen]:1,
g[&site=Tor]:[&history={{1,3.5,Fen,Tor}}]2)[&site=Fen];"""
JUMPS = [("Fen", "Tor", 0.5, 0.5), ("Fen", "Port", 1.5, 1.5), ("Port", "Fen", 3, 3)]


def jumps(layout):
    return [(r["from"], r["to"], r["earliest"], r["latest"]) for r in layout.transmissions]


def arrow_times(layout):
    drawn = Drawn(layout.to_dict())
    return sorted(drawn.time[drawn.parent[v]] for v in drawn.branches if drawn.piece[v] == v)


@pytest.mark.parametrize("jump_time", ["start", "end"])
def test_each_jump_of_a_history_stands_at_its_height(jump_time):
    layout = er.layout_columns(er.parse(HISTORY), "site", jump_time=jump_time)
    assert jumps(layout) == jumps(er.load_layout(layout.to_dict())) == JUMPS
    assert arrow_times(layout) == pytest.approx([0.5, 1.5, 3])
    assert layout.cases == {"Fen": 2, "Port": 0, "Tor": 1}
    assert len(layout.network) == 5


def test_a_history_follows_the_calendar_and_needs_no_inner_values():
    tree = er.parse(HISTORY.replace(")[&site=Fen]", ")"))
    layout = er.layout_columns(tree, "site", last_date=2004.0)
    assert [row["latest"] for row in layout.transmissions] == [2000.5, 2001.5, 2003]


def test_a_history_is_found_in_a_dendropy_tree():
    with pytest.warns(er.InputWarning, match="extract_comment_metadata=False"):
        er.layout_columns(dendropy.Tree.get(data=HISTORY, schema="newick"), "site")
    tree = dendropy.Tree.get(data=HISTORY, schema="newick", extract_comment_metadata=False)
    layout = er.reorder(tree, by="site")
    assert jumps(layout) == JUMPS
    assert [leaf.taxon.label for leaf in tree.leaf_node_iter()] == layout.network.leaf_names


@pytest.mark.parametrize("damage", ["1,1.5,Fen,Tor", "1,3.5,Port,Tor", "Fen,Tor"])
def test_a_history_that_contradicts_its_branch_is_reported(damage):
    with pytest.warns(er.InputWarning, match="On 1 branch, such as that to g,"):
        layout = er.layout_columns(er.parse(HISTORY.replace("1,3.5,Fen,Tor", damage)), "site")
    assert jumps(layout) == [("Fen", "Tor", 0, 2), *JUMPS[1:]]


def test_a_gap_in_a_history_is_no_place():
    layout = er.layout_columns(er.parse(HISTORY.replace("Port", "unknown")), "site")
    assert (sorted(layout.columns), jumps(layout)) == (["Fen", "Tor"], JUMPS[:1])


def test_the_history_of_another_trait_is_not_used():
    layout = er.layout_columns(er.parse(HISTORY), {"e": "bat", "f": "bat", "g": "pig"})
    assert jumps(layout) == [("bat", "pig", 0, 2)]
    assert any("not between values of group" in note for note in layout.notes)


def test_simmap_dates_its_changes():
    tree = er.parse("((e:{hot,1:cold,2},f:{cold,3}):{cold,1},g:{hot,0.5:cold,3.5});")
    layout = er.layout_columns(tree, "state", jump_time="middle")
    assert jumps(layout) == [("cold", "hot", 3, 3), ("cold", "hot", 3.5, 3.5)]
    assert arrow_times(layout) == [3, 3.5]


def test_a_named_ancestor_with_one_child_dates_nothing():
    tree = er.parse("((e[&s=y]:2)NODE_7[&s=x]:1,f[&s=x]:1)[&s=x];")
    assert jumps(er.layout_columns(tree, "s")) == [("x", "y", 1, 3)]


@pytest.mark.parametrize(("jump_time", "time"), [("start", 1), ("middle", 3), ("end", 5)])
def test_the_user_places_the_arrow(jump_time, time):
    tree = er.parse("((e[&s=y]:4,f[&s=x]:1):1,g[&s=x]:6);")
    layout = er.layout_columns(tree, "s", jump_time=jump_time)
    assert arrow_times(layout) == [pytest.approx(time, abs=0.1)]
    assert (layout.inferred, sorted(layout.leaf_order)) == (2, ["e", "f", "g"])
    assert er.load_layout(layout.to_dict()).to_dict() == layout.to_dict()


@pytest.mark.parametrize("jump_time", ["middle", "end"])
@pytest.mark.parametrize("seed", range(10))
def test_optimal_is_true_of_the_picture_wherever_the_arrows_stand(seed, jump_time):
    network = random_cases(seed, 11, 3, roots=1 + seed % 2, days=seed % 3 * 2)
    layout = er.layout_columns(network, order="sorted", jump_time=jump_time)
    drawn = Drawn(layout.to_dict())
    assert (faults(layout.to_dict()), layout.optimal, sum(layout.cases.values())) == ([], True, 11)
    assert layout.crossings == sum(drawn.kinds()) == fewest_crossings(drawn, "v2", layout.columns)


@pytest.mark.parametrize("jump_time", ["middle", "end"])
def test_a_host_gets_the_order_but_none_of_the_added_nodes(jump_time):
    tree = er.layout_columns(er.parse(columns_text(4, 30, 3, 0.4, serial=True))).to_ete()
    tree.ladderize()
    nodes = set(tree.traverse())
    layout = er.reorder(tree, by="region", jump_time=jump_time)
    drawn = [node["name"] for node in layout.to_dict()["nodes"]]
    assert tree.get_leaf_names() == [name for name in drawn if name in tree.get_leaf_names()]
    assert set(tree.traverse()) == nodes
    once = tree.write()
    er.reorder(tree, by="region", jump_time=jump_time)
    assert tree.write() == once


def auspice(hidden, *, tops=None):
    def node(name, year, site, *children, hidden=None):
        known = {"div": year - 2000, "num_date": {"value": year}, "site": {"value": site}}
        return {"name": name, "node_attrs": known | {"hidden": hidden}, "children": children}

    fen = node("u", 2002, "Fen", node("e", 2003, "Fen"), node("f", 2005, "Moor"), hidden=tops)
    tor = node("v", 2001, "Tor", node("g", 2004, "Tor"), node("h", 2002, "Tor"), hidden=tops)
    colorings = [{"key": "site", "scale": [["Fen", "#aa0000"], ["Bog", "#00aa00"]]}]
    tree = node("r", 2000, "Bog", fen, tor, hidden=hidden)
    return er.parse(json.dumps({"meta": {"colorings": colorings}, "tree": tree}))


@pytest.mark.parametrize("tops", ["always", None])
def test_a_hidden_root_links_nothing(tops):
    layout = er.layout_columns(auspice("always", tops=tops), "site")
    document = layout.to_dict()
    assert sorted(n["name"] for n in document["nodes"] if n["parent"] is None) == ["u", "v"]
    assert jumps(layout) == [("Fen", "Moor", 2002, 2005)]
    assert (faults(document), len(layout.network)) == ([], 7)
    assert er.load_layout(document).to_dict()["colors"] == {"Fen": "#aa0000"}


@pytest.mark.parametrize(
    ("hidden", "time", "count"),
    [("timetree", "auto", 1), ("timetree", "lengths", 3), ("divtree", "auto", 3)],
)
def test_a_node_may_be_hidden_on_one_axis_only(hidden, time, count):
    assert len(er.layout_columns(auspice(hidden), "site", time=time).transmissions) == count


def test_a_host_keeps_the_branches_that_are_hidden():
    tree = Tree("((a:1,(b:1,c:2)x:1,d:3)y:1,e:1)r;", format=1)
    (tree & "x").add_feature("hidden", "always")
    layout = er.reorder(tree, by={"a": "p", "b": "q", "c": "p", "d": "q", "e": "p"})
    assert sum(node["parent"] is None for node in layout.to_dict()["nodes"]) == 2
    assert ((tree & "x").up.name, tree.get_leaf_names()) == ("y", layout.network.leaf_names)


CASES = """id,infector,room,onset
late,,A,2023-05-09
k,,A,2023-05-02
early,,A,2023-05-01
l,k,B,2023-05-06
mid,,A,2023-05-05
apart,,C,2023-05-05
"""


@pytest.mark.parametrize("variant", ["v1", "v2", "v3"])
def test_unlinked_cases_are_in_order_of_date(variant):
    layout = er.layout_columns(io.StringIO(CASES), "room", variant=variant, order="sorted")
    assert layout.leaf_order == ["early", "mid", "late", "l", "apart"]


def test_unlinked_cases_share_rows_without_labels():
    nodes = er.layout_columns(io.StringIO(CASES), "room", labels=False).to_dict()["nodes"]
    assert len({node["position"] for node in nodes if node["name"] in ("early", "late")}) == 1


def test_unlinked_cases_can_be_left_out():
    layout = er.layout_columns(io.StringIO(CASES), "room", unlinked=False)
    assert layout.cases == {"A": 1, "B": 1}
    assert "Left out: 4 cases with no link." in layout.notes


@pytest.mark.parametrize("option", [{"unlinked": "no"}, {"labels": "no"}, {"jump_time": 0.5}])
def test_a_bad_option_is_named(option):
    with pytest.raises(er.InputError, match=next(iter(option))):
        er.layout_columns(io.StringIO(CASES), "room", **option)


def test_a_jump_at_the_time_of_an_unrelated_tip_is_not_moved_aside():
    text = "(e[&site=Tor]:[&history={{1,Fen,Tor}}]3,f[&site=Fen]:2)[&site=Fen];"
    times = sorted(
        node["time"] for node in er.layout_columns(er.parse(text), "site").to_dict()["nodes"]
    )
    assert times == pytest.approx([0, 2, 2, 3], abs=1e-6)
    assert times[1] < times[2]
