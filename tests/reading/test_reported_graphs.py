"""Inputs that were once misread, and real files of other programs, through the command."""

import json
import re

import pytest

import ete_reticulate as er
from tests.support.cli import run_cli
from tests.support.networks_equal import at, flows
from tests.support.shared import faults, needs_shared, shared, sources

pytestmark = needs_shared

# Tips and reticulation edges where SOURCES.tsv has none: from the text, and from tskit's tables.
UNLISTED = {
    "qpgraph_onge.dot": (9, 4),
    "ale_dated_cyanobacteria.ml_rec": (36, 1),
    "ale_undated_family18.uml_rec": (10, 8),
    "ale_undated_family18.uTs": (10, 8),
    "tskit_whatis_example.trees": (10, 2),
    "tskit_viz_small.trees": (8, 18),
}


def case(name):
    return shared("cases/reports/networks/" + name)


def texts(tmp_path, path, *options):
    """The text in the picture."""
    run = run_cli(*options[:1] or ["draw"], path, *options[1:], "-o", tmp_path / "a.svg")
    assert run.status == 0, run.err
    return set(re.findall(r">([^<>]+)</text>", (tmp_path / "a.svg").read_text(encoding="utf-8")))


@pytest.mark.parametrize(
    "row", [row for row in sources("more") if "bpp" not in row["file"]], ids=lambda row: row["file"]
)
def test_real_files(row, tmp_path):
    path = shared("data/" + row["file"])
    tips, edges = UNLISTED.get(path.name, (0, 0))
    network = er.read(path)
    assert len(network.leaf_names) == int(row["tips"] or tips)
    assert len(network.edges) == int(row["reticulations_or_trait_states"] or edges)
    if total := re.search(r"(\d+) transfers", row["producer"]):
        assert sum(edge.support for edge in network.edges) == int(total[1])
    run = run_cli("draw", path, "-o", tmp_path / "a.svg", tmp_path / "a.json")
    assert run.status == 0
    assert not faults(json.loads((tmp_path / "a.json").read_text()))
    assert all(f">{name}</text>" in (tmp_path / "a.svg").read_text() for name in network.leaf_names)


@pytest.mark.parametrize("command", ["draw", "draw --style planar", "draw --style free", "dagmap"])
def test_sampled_inner(command, tmp_path):
    shown = texts(tmp_path, case("sampled_inner.graph"), *command.split())
    assert shown >= {"Outgroupa", "Olda", "Alba", "Bruna", "Cana"}


def test_qpgraph_fitted():
    assert er.read(case("qpgraph_fitted.ggg")).leaf_names == ["Outg", "Ash", "Birch"]


def test_qpgraph_lock():
    assert flows(er.read(case("qpgraph_lock.ggg"))) == [("Ash", "Birch", 0.3)]


def test_dot():
    network = er.read(case("graph.dot"))
    drift = {name: network.length[at(network, name)] for name in network.leaf_names}
    assert drift == {"Alba": 12, "Bruna": 7, "Cana": 9, "Dura": 2}
    assert flows(network) == [("Cana", "Dura", 0.3)]
    assert network.gamma[at(network, "mix")] == 0.7


def test_drift(tmp_path):
    shown = texts(tmp_path, case("drift.csv"), "draw", "--branch-label", "length")
    assert {0.02, 0.001, 0.03, 0.09, 0.01} <= {float(text) for text in shown if text[0] == "0"}
    nodes = er.layout_network(case("drift.csv"), time="lengths").to_dict()["nodes"]
    time = {node["name"]: node["time"] for node in nodes}
    assert time["Dura"] == pytest.approx(0.02 + 0.001 + 0.01, abs=0.002)


def test_rooting():
    run = run_cli("draw", case("rooting.networks"), "--outgroup", "Ebur")
    assert run.status != 0
    assert run.err.rstrip().endswith("(--index) to a network that allows this root: 1.")
    assert er.read(case("rooting.networks"), index=1, outgroup="Ebur").leaf_names[0] == "Ebur"


@pytest.mark.parametrize(("name", "index"), [("splitstree.nex", 2), ("camus.csv", 1)])
def test_hybrids_further_on(name, index, tmp_path):
    run = run_cli("draw", case(name), "-o", tmp_path / "a.svg")
    assert f"There are hybrids at index {index}." in run.err
