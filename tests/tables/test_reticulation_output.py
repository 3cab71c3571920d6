"""A network's .csv or .tsv output, added to the bare tree, gives the network again."""

import csv
import re
from collections import Counter

import pytest

import ete_reticulate as er
from ete_reticulate.api.sources import open_source
from ete_reticulate.formats.records.reticulation_rows import reticulation_table
from ete_reticulate.formats.text.table_text import table_text
from ete_reticulate.model.times import node_times
from tests.support.cli import run_cli
from tests.support.generate import network_text
from tests.support.networks_equal import flows, tips_below
from tests.support.shared import needs_shared, shared, sources

pytestmark = pytest.mark.filterwarnings("ignore::ete_reticulate.model.errors.InputWarning")


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t" if path.suffix == ".tsv" else ","))


def bare_tree(network):
    """The base tree without ghost lineages and single-child nodes. A stem at the root stays."""
    times, below = node_times(network), [[] for _ in network.names]
    parents = network.tree.parent.tolist()

    def joined(parts, time):
        ends = ("" if times.scale == "cladogram" else f":{when - time:.17g}" for _, when in parts)
        return f"({','.join(text + end for (text, _), end in zip(parts, ends, strict=True))})"

    for node in range(len(network) - 1, 0, -1):
        parts, time = below[node][::-1], times.time[node]
        if network.is_leaf[node]:
            parts = [("'" + network.names[node].replace("'", "''") + "'", time)]
        below[parents[node]] += [(joined(parts, time), time)] if len(parts) > 1 else parts
    return er.parse(joined(below[0][::-1], times.time[0]) + ";")


def history(network):
    """Each edge by its ends' clades, their places on their branches, and their times."""
    times = node_times(network)

    def end(node):
        above, clade = 0, tips_below(network, node)
        time = None if times.scale == "cladogram" else round(float(times.time[node]), 7)
        while (node := network.tree.parent[node]) >= 0 and tips_below(network, node) == clade:
            above += 1
        return clade, above, time

    return sorted((end(e.source), end(e.target), e.gamma, e.support) for e in network.edges)


def test_the_command(tmp_path):
    (tmp_path / "in.nwk").write_text("((A:2,(B:1)#H1:1::0.7):1,((#H1:0:95:0.3,C:1):1,D:2):1);")
    (tmp_path / "tree.nwk").write_text("((A:2,B:2):1,(C:2,D:2):1);")
    table, again = tmp_path / "edges.tsv", tmp_path / "again.nwk"
    assert run_cli("draw", tmp_path / "in.nwk", "-o", table).status == 0
    (row,) = rows(table)
    assert list(row) == ["donor", "recipient", "gamma", "support", "time", "donor_time"]
    assert (row.pop("donor"), row.pop("recipient")) == ("C", "B")
    assert list(map(float, row.values())) == [0.3, 95, 2, 2]
    assert run_cli("draw", tmp_path / "tree.nwk", "--reticulations", table, "-o", again).status == 0
    assert history(er.read(again)) == history(er.read(tmp_path / "in.nwk"))


@pytest.mark.parametrize("has_lengths", [True, False])
@pytest.mark.parametrize("seed", range(25))
def test_random_networks(seed, has_lengths, tmp_path):
    text = network_text(seed, 7, 5, horizontal=seed % 3 == 0, polytomy=0.2)
    network = er.parse(text if has_lengths else re.sub(r":[^,();]*", "", text))
    table = tmp_path / ("a.csv" if seed % 2 else "a.tsv")
    er.layout_network(network).save(table)
    assert history(er.layout_network(bare_tree(network), table).network) == history(network)


@pytest.mark.parametrize("name", ["=A1", "a,b", "a b", "NA", "007", "1e3", "#x", "-", 'a"b', "é+ü"])
def test_awkward_names(name, tmp_path):
    tree, table = er.parse(f"(('{name}',B),(C,D));"), tmp_path / "a.csv"
    layout = er.layout_network(tree, [(name, "C", 0.1), ((name, "B"), "D", 0.2), ("D", name, 0.3)])
    layout.save(table)
    assert flows(er.layout_network(tree, table).network) == flows(layout.network)


def test_annotations_come_back_and_steer_nothing(tmp_path):
    text = "((A,(B)#H1),(#H1[&label=x,color=red,height=9,weight=5,note=hi],C));"
    er.layout_network(er.parse(text)).save(tmp_path / "a.csv")
    (edge,) = er.layout_network(er.parse("((A,B),C);"), tmp_path / "a.csv").network.edges
    kept = {"label": "x", "color": "red", "edge_height": "9", "weight": "5", "note": "hi"}
    assert (edge.gamma, dict(edge.annotations)) == (None, kept)


def test_a_title_in_capitals_still_gives_the_support():
    events = [{"Donor": "A", "Recipient": "C", "SUPPORT": "95"}]
    assert er.layout_network(er.parse("((A,B),C);"), events).network.edges[0].support == 95


def test_a_tree_has_a_header_alone(tmp_path):
    er.layout_network(er.parse("(A,B);")).save(tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text() == "donor,recipient,gamma\n"


def test_an_edge_into_a_ghost_lineage_is_reported(tmp_path):
    text = "((A,((#H2:::0.1)#H1:::0.8)),((#H1:::0.2,B),(C)#H2:::0.9));"
    with pytest.warns(er.InputWarning, match="1 edge ends on a lineage without tips"):
        er.layout_network(er.parse(text)).save(tmp_path / "a.csv")


REAL = [row["file"] for row in sources("networks") + sources("more") if row["tips"]]


@needs_shared
@pytest.mark.parametrize("file", REAL)
def test_real_files(file, tmp_path):
    network, table = er.read(shared("data/" + file)), tmp_path / "a.csv"
    table.write_text(table_text(*reticulation_table(network), "csv"), encoding="utf-8")
    assert len(rows(table)) == len(network.edges)
    if all(tips_below(network, node) for node in network.hybrids):
        again = open_source(bare_tree(network), table).network
        assert arrivals(again) == arrivals(network)


def arrivals(network):
    return Counter((tips_below(network, edge.target), edge.gamma) for edge in network.edges)
