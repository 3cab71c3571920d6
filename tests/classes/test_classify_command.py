"""`classify`, `draw --style planar` and `--base tree-based` on the command line."""

import json

import pytest

import ete_reticulate as er
from ete_reticulate.render.networks.blame import BLAME_KEY
from ete_reticulate.render.scene import Dots, Lines
from tests.support.cli import run_cli

GALL = "((A,(B)#H1),(#H1,C));"
THETA = "((A,(D)#H1),(B,#H1),(C,#H1));"
NOT_PLANAR = "(((#H1,#H2,#H3),(#H1,#H2,#H3),((A)#H1,(B)#H2,(C)#H3)),D);"


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def on_text(command, text, *options):
        (tmp_path / "in.nwk").write_text(text)
        return run_cli(command, "in.nwk", *options)

    return on_text


def test_the_table_has_every_class_and_the_galls(run):
    lines = [" ".join(line.split()) for line in run("classify", GALL).out.splitlines()]
    assert {"outer planar yes", "level 1", "regular no"} <= set(lines)
    assert lines[-1] == "#H1: a cycle of 4 nodes from the root"


def test_json_is_what_the_function_gives(run):
    classes = er.classify(er.parse(THETA))
    assert json.loads(run("classify", THETA, "--json").out) == classes.to_dict()
    found = json.loads(run("classify", THETA, "--json", "--evidence").out)
    assert found == classes.to_dict(evidence=True)
    assert found["evidence"]["upward_planar"]["embedding"]
    blamed = {found["nodes"][node] for node in found["evidence"]["tip_planar"]["nodes"]}
    assert blamed == {"A", "B", "C"}


def test_clusters_come_with_their_leaf_order(run):
    assert "Each is an interval of: A, B, C" in run("classify", GALL, "--clusters").out
    found = json.loads(run("classify", THETA, "--clusters", "--json").out)
    assert found["pyramid_order"] is None
    assert ["A", "D"] in found["clusters"]


@pytest.mark.parametrize(("text", "name"), [(THETA, "tip-planar"), (NOT_PLANAR, "planar")])
def test_the_evidence_is_highlighted_in_a_figure(run, tmp_path, text, name):
    result = run("classify", text, "--evidence", name, "-o", "a.svg", "a.json")
    evidence = er.classify(er.parse(text)).evidence(name)
    assert evidence.reason in result.out
    assert BLAME_KEY.color in (tmp_path / "a.svg").read_text()
    shapes = er.load_layout(tmp_path / "a.json")._scene({}).shapes
    halos = next(s for s in shapes if isinstance(s, Lines) and s.color == BLAME_KEY.color)
    rings = next(s for s in shapes if isinstance(s, Dots) and s.fill == BLAME_KEY.color)
    assert len(halos.paths) >= len(evidence.edges) > 0
    assert len(rings.centers) == len(evidence.nodes)


@pytest.mark.parametrize(
    "options", [("-o", "a.svg"), ("--evidence", "-o", "a.svg"), ("--evidence", "round")]
)
def test_a_figure_needs_one_known_class(run, tmp_path, options):
    result = run("classify", GALL, *options)
    assert (result.status, result.out) == (2, "")
    assert not (tmp_path / "a.svg").exists()


def test_draw_planar_writes_every_format_or_points_to_the_free_style(run, tmp_path):
    files = [f"a.{suffix}" for suffix in ("svg", "html", "json", "nwk")]
    assert "upward planar" in run("draw", THETA, "--style", "planar", "-o", *files).out
    drawn = json.loads((tmp_path / "a.json").read_text())
    assert er.read(tmp_path / "a.nwk").leaf_names == drawn["leaf_order"]
    refused = run("draw", NOT_PLANAR, "--style", "planar", "-o", "b.svg")
    assert refused.status == 2
    assert "--style free" in refused.err


def test_base_tree_based_leaves_no_ghost_tip(run, tmp_path):
    def ghosts(*options):
        run("draw", "((#H1,#H2),((A)#H1,C),((B)#H2,D));", *options, "-o", "a.json")
        network = er.load_layout(tmp_path / "a.json").network
        return (network.tree.is_tip & ~network.is_leaf).sum()

    assert (ghosts(), ghosts("--base", "tree-based")) == (1, 0)
