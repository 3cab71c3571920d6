"""`columns --all`."""

import csv
from collections import Counter

import pytest

from ete_reticulate.api.transmission_reports import posterior_routes
from ete_reticulate.cli import columns
from tests.support.cli import run_cli

ONE_WAY = "((e[&s=y]:1,f[&s=y]:2)[&s=y]:1,g[&s=x]:1)[&s=x];\n"
TWICE = "((e[&s=y]:1,f[&s=y]:2)[&s=x]:1,g[&s=x]:1)[&s=x];\n"
BACK = "((e[&s=y]:1,f[&s=y]:2)[&s=y]:1,g[&s=x]:1)[&s=y];\n"


@pytest.fixture
def trees(tmp_path):
    path = tmp_path / "chain.nwk"
    path.write_text(BACK + ONE_WAY + TWICE + TWICE + TWICE)
    return path


def figures(lines):
    return dict(map(str.strip, line.strip().split("  ", 1)) for line in lines if line[0] == " ")


def refuse(*_):
    raise AssertionError("A table needs no layout.")


def test_a_table_has_every_tree_and_needs_no_layout(trees, tmp_path, monkeypatch):
    monkeypatch.setattr(columns, "lay_out", refuse)
    run = run_cli("columns", trees, "--by", "s", "--all", "-o", tmp_path / "all.csv")
    assert figures(run.out.splitlines()) == {
        "x -> y": "2 (0 to 2)",
        "y -> x": "0 (0 to 1)",
        "all": "2 (1 to 2)",
    }
    with (tmp_path / "all.csv").open(newline="") as file:
        rows = [row["tree"] + row["from"] + row["to"] for row in csv.DictReader(file)]
    assert rows == ["0yx", "1xy", "2xy", "2xy", "3xy", "3xy", "4xy", "4xy"]


def test_figures_are_numbered_and_the_burnin_is_passed_over(trees, tmp_path):
    outputs = [tmp_path / "a.svg", tmp_path / "a.tsv"]
    run = run_cli("columns", trees, "--by", "s", "--all", "--burnin", "60%", "-o", *outputs)
    assert figures(run.out.splitlines())["x -> y"] == "2 (2 to 2)"
    assert sorted(path.name for path in tmp_path.glob("a*")) == [
        "a-0003.svg",
        "a-0004.svg",
        "a.tsv",
    ]
    assert [line[0] for line in outputs[1].read_text().splitlines()] == list("t3344")


def test_the_interval_leaves_out_a_fortieth_on_each_side():
    samples = [Counter({("x", "y"): count}) for count in range(1, 202)]
    assert figures(posterior_routes(samples))["x -> y"] == "101 (6 to 196)"


def test_a_broken_tree_is_reported_and_does_not_cost_the_input(trees):
    trees.write_text(text := TWICE + "((e,f;\n" + ONE_WAY)
    run = run_cli("columns", trees, "--by", "s", "--all", "-o", trees)
    assert (run.status, trees.read_text()) == (2, text)
    assert "Tree 1" in run.err
    assert "left as it was" in run.err
    assert figures(run.out.splitlines())["all"] == "1.5 (1 to 2)"


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--by", "absent", "--all"], "No tree so far could be used"),
        (["--by", "s", "--all", "--burnin", "5"], "leaves no tree"),
        (["--by", "s", "--all", "--burnin", "100%"], "--burnin is '100%'"),
        (["--by", "s", "--burnin", "1"], "goes with --all"),
        (["--by", "s", "--all", "--index", "1"], "Give one of them"),
    ],
)
def test_a_hopeless_run_writes_nothing(flags, message, trees, tmp_path):
    run = run_cli("columns", trees, *flags, "-o", tmp_path / "all.csv")
    assert (run.status, run.out, list(tmp_path.iterdir())) == (2, "", [trees])
    assert message in run.err
