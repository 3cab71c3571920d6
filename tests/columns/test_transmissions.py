"""What a transmission is, and the table of them."""

import csv
import io
import json
import re
import warnings
from collections import Counter
from pathlib import Path

import pytest

import ete_reticulate as er
from tests.support.cli import run_cli
from tests.support.columns import Drawn, random_cases
from tests.support.outbreaks import REAL
from tests.support.shared import needs_shared, shared, sources

pytestmark = pytest.mark.filterwarnings("error::ete_reticulate.InputWarning")

MCC = """((e[&site=Fen]:1,f[&site=Moor]:0.5)
[&site=Fen,site.prob=0.4,site.set={Moor,Fen,Tor},site.set.prob={0.35,0.4,0.25}]:1,
(g[&site=Tor]:1,h[&site=Tor]:2)[&site=Tor,site.prob=0.9]:0.5)[&site=Fen,site.prob=0.5];"""
NAMED = "((e:1,f:2)left:1,(g:1,h:2)right:2)top;"
STATES = {"top": "Fen", "left": "Fen", "right": "Tor", "e": "Fen", "f": "Fen", "g": "Tor"}
STATES["h"] = "Tor"


def cells(layout, *keys):
    return [tuple(row[key] for key in keys) for row in layout.transmissions]


def table(text):
    return io.StringIO(text)


def naive_rows(layout):
    """From, to, the two names and the cases reached, by walking the Layout JSON."""
    document = layout.to_dict()
    drawn, names = Drawn(document), [node["name"] for node in document["nodes"]]
    inner = set() if document["network"]["inner_cases"] else set(drawn.parent)
    reached = Counter(drawn.piece[v] for v in drawn.nodes if v not in inner)
    ends = ((drawn.parent[v], v) for v in drawn.branches)
    return Counter(
        (drawn.column[u], drawn.column[v], names[u], names[v], reached[v])
        for u, v in ends
        if len({drawn.column[u], drawn.column[v], "unknown"}) == 3
    )


def test_a_missing_value_is_no_transmission():
    tree = er.parse(
        '((e[&site=Fen]:1,f[&site="?"]:1):1,(g[&site=Fen]:1,(h:1,i[&site=Tor]:1):1):1);'
    )
    layout = er.layout_columns(tree, "site")
    assert cells(layout, "from", "to", "target") == [("Fen", "Tor", "")]
    assert "with 1 transmission and 2 links to 'unknown'" in repr(layout)


@pytest.mark.parametrize("seed", range(8))
def test_the_rows_are_those_of_a_naive_count(seed):
    network = random_cases(seed, 40, 4, roots=3, days=4)
    values = {name: None if name.endswith("7") else own["region"] for name, own in
              zip(network.names, network.annotations, strict=True)}  # fmt: skip
    layout, dates = (
        er.layout_columns(network, values),
        dict(zip(network.names, network.date, strict=True)),
    )
    assert Counter(cells(layout, "from", "to", "source", "target", "cases")) == naive_rows(layout)
    for row in layout.transmissions:
        assert (row["earliest"], row["latest"]) == (dates[row["source"]], dates[row["target"]])
    for options in ({"jump_time": "end"}, {"order": "sorted"}, {"unlinked": False}):
        assert er.layout_columns(network, values, **options).transmissions == layout.transmissions


@needs_shared
@pytest.mark.parametrize("line", REAL)
def test_so_are_those_of_real_trees(line):
    file, trait, *tables = line.split()
    path = shared(f"data/columns/{file}")
    metadata = [path.parent / name for name in tables]
    with warnings.catch_warnings(action="ignore"):
        layout = er.layout_columns(path, trait, metadata, order="sorted", time_limit=0)
    stated = {row["file"]: row for row in sources("columns")}
    last = stated[f"columns/{Path(file).with_name(tables[-1]) if tables else file}"]
    for count in re.findall(rf"\b{trait}:(\d+)", last["reticulations_or_trait_states"]):
        assert len(set(layout.columns) - {"unknown"}) == int(count)
    if tips := stated[f"columns/{file}"]["tips"]:
        assert sum(layout.cases.values()) == int(tips)
    assert Counter(cells(layout, "from", "to", "source", "target", "cases")) == naive_rows(layout)


@needs_shared
@pytest.mark.parametrize(
    ("file", "trait"),
    [("auspice_ebola_drc.json", "health_zone"), ("auspice_mumps_north_america.json", "division")],
)
def test_and_those_of_a_walk_through_the_file_itself(file, trait):
    path = shared(f"data/columns/{file}")
    stack, rows = [json.loads(path.read_text("utf-8"))["tree"]], Counter()
    for node in stack:
        for child in node.get("children", ()):
            stack.append(child)
            ends = [each["node_attrs"].get(trait, {}).get("value", "?") for each in (node, child)]
            if len({*ends, "?"}) == 3:
                rows[(*ends, node["name"], child["name"])] += 1
    layout = er.layout_columns(path, trait, order="sorted", time_limit=0)
    assert Counter(cells(layout, "from", "to", "source", "target")) == rows


@pytest.mark.parametrize("jump_time", ["start", "middle", "end"])
def test_an_undated_jump_has_its_whole_branch(jump_time):
    tree = er.parse("(e[&site=Fen]:6,(f[&site=Tor]:1,g[&site=Tor]:0.5):4)[&site=Fen];")
    layout = er.layout_columns(tree, "site", last_date=2012.0, jump_time=jump_time)
    assert cells(layout, "earliest", "latest", "cases") == [(2006, 2010, 2)]


def test_no_time_is_made_up():
    tree = er.parse("(e[&site=Fen]:6,(f[&site=Tor]:1,g[&site=Tor]:1))[&site=Fen];")
    assert cells(er.layout_columns(tree, "site"), "earliest", "latest") == [(None, None)]
    filled = er.layout_columns(tree, "site", time="lengths")
    assert cells(filled, "earliest", "latest") == [(0, None)]


def test_a_guessed_date_is_no_bound_and_a_moved_one_stays_as_given(tmp_path):
    cases = "id,infector,room,onset\nk,,A,2023-05-10\nl,k,B,\nm,k,C,2023-05-08\nn,l,B,2023-05-20\n"
    layout = er.layout_columns(table(cases), "room", jump_time="middle")
    layout.save(tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text() == (
        "from,to,source,target,earliest,latest,cases,probability\n"
        "A,C,k,m,2023-05-08,2023-05-10,1,\n"
        "A,B,k,l,2023-05-10,,2,\n"
    )
    for drawing in (layout._drawing, er.load_layout(layout.to_dict())._drawing):
        marks = zip(drawing.names, drawing.date_estimated, drawing.date_moved, strict=True)
        assert {name: (a, b) for name, a, b in marks if a or b} == {"l": (1, 0), "m": (0, 1)}


def test_the_probability_is_that_of_both_ends():
    layout = er.layout_columns(er.parse(MCC), "site")
    assert cells(layout, "to", "probability") == [("Tor", 0.45), ("Moor", 0.4)]
    assert er.load_layout(layout.to_dict()).transmissions == layout.transmissions


def test_a_value_from_parsimony_has_no_probability():
    tree = er.parse("((e[&site=Fen]:1,f[&site=Fen]:2):1,g[&site=Tor,site.prob=0.9]:1);")
    assert cells(er.layout_columns(tree, "site"), "probability") == [(None,)]


def test_a_link_has_its_support():
    links = table("from,to,time,support\nNA,1,0,NA\n1,2,2,0.27\n1,3,3,0.8\n")
    layout = er.layout_columns(links, "room", table("id,room\n1,A\n2,B\n3,C\n"))
    assert cells(layout, "to", "probability") == [("B", 0.27), ("C", 0.8)]


@pytest.mark.parametrize(
    "odds",
    [
        "node\tFen\tTor\ntop\t0.6\t0.4\nleft\t1\t0\nright\t0.25\t0.75\n",
        "#name, A, B\ntop, 0.6, 0.4\nleft, 1.0, 0.0\nright, 0.25, 0.75\n",
        "node,site_pp\ntop,0.6\nright,0.75\n",
        json.dumps(
            {
                "nodes": {
                    "top": {"site": "Fen", "site_confidence": {"Fen": 0.6, "Tor": 0.4}},
                    "right": {"site": "Tor", "site_confidence": {"Fen": 0.25, "Tor": 0.75}},
                }
            }
        ),
    ],
    ids=["PastML", "TreeTime", "RevBayes", "augur"],
)
def test_each_programs_probabilities_are_found(odds):
    states = table("node,site\n" + "".join(f"{node},{site}\n" for node, site in STATES.items()))
    layout = er.layout_columns(er.parse(NAMED), "site", [states, table(odds)])
    assert cells(layout, "source", "target", "probability") == [("top", "right", 0.45)]


@pytest.mark.parametrize(("suffix", "separator"), [("csv", ","), ("tsv", "\t")])
def test_the_command_prints_pairs_and_keeps_formulas_text(suffix, separator, tmp_path):
    tree, output = tmp_path / "in.nwk", tmp_path / f"out.{suffix}"
    tree.write_text('(e[&s=x]:1,(\'=1+1\'[&s="@y"]:1,g[&s="@y"]:2)[&s=x]:1)[&s=x];')
    run = run_cli("columns", tree, "--by", "s", "-o", output)
    assert (run.status, run.out.splitlines()[-1].split()) == (0, ["x", "->", "@y", "2"])
    with output.open(newline="") as file:
        rows = list(csv.DictReader(file, delimiter=separator))
    assert [(row["to"], row["target"]) for row in rows] == [("'@y", "'=1+1"), ("'@y", "g")]


UNROOTED = "((((old_1:1,far_1:30):1,old_2:1):1,old_3:1):2,new_1:1,(new_2:1,new_3:1):1);"


def test_an_arbitrary_root_is_pointed_out_and_an_outgroup_turns_the_arrow():
    with pytest.warns(er.InputWarning, match="root may be arbitrary.*--outgroup"):
        assert ("new", "old") in cells(
            er.layout_columns(er.parse(UNROOTED), "field:1"), "from", "to"
        )
    routes = cells(er.layout_columns(er.parse(UNROOTED), "field:1", outgroup="far_1"), "from", "to")
    assert ("old", "new") in routes
    assert ("new", "old") not in routes


@pytest.mark.parametrize(
    "text",
    [
        "(x_1:2,x_2:2,(y_1:1,y_2:1):1);",
        "[&R] (x_1:1,x_2:2,(y_1:1,y_2:3):1);",
        "(x_1[&s=x]:1,x_2[&s=x]:2,(y_1[&s=y]:1,y_2[&s=y]:3):1)[&s=x];",
    ],
    ids=["a clock", "a mark", "a value at the root"],
)
def test_a_tree_that_shows_it_is_rooted_gets_no_warning(text):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        layout = er.layout_columns(er.parse(text), "s" if "&s" in text else "field:1")
    assert (len(layout.transmissions), caught) == (1, [])


def test_a_tree_that_is_marked_as_unrooted_is_pointed_out_until_it_has_an_outgroup():
    tree = er.parse("[&U] (x_1:1,(x_2:2,(y_1:1,y_2:3):1):1);")
    with pytest.warns(er.InputWarning, match="marks the tree as unrooted.*--outgroup"):
        er.layout_columns(tree, "field:1")
    with warnings.catch_warnings(action="error"):
        er.layout_columns(tree, "field:1", outgroup="x_1")


def test_a_host_tree_is_rooted_in_a_copy_and_by_sees_its_nodes():
    from ete3 import Tree

    tree = Tree(UNROOTED)
    for leaf in tree:
        leaf.kind = leaf.name[:3]
    before = tree.write()
    for by in (lambda node: node.kind, {leaf: leaf.kind for leaf in tree}):
        layout = er.layout_columns(tree, by, outgroup="far_1")
        assert ("old", "new") in cells(layout, "from", "to")
        with pytest.raises(er.InputError, match="would move the root"):
            layout.apply()
    assert tree.write() == before
