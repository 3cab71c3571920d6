"""The reports in ../shared/cases/reports/outbreaks, each run as its user ran it."""

import csv
import json
import shlex

import pytest

from tests.support.cli import run_cli
from tests.support.shared import needs_shared, shared

pytestmark = needs_shared


@pytest.fixture
def columns(tmp_path, monkeypatch):
    """Runs a command. The result also has `said`, and on success `rows` and `layout`."""
    monkeypatch.chdir(shared("cases/reports/outbreaks"))

    def run(line):
        table, layout = tmp_path / "o.csv", tmp_path / "o.json"
        result = run_cli("columns", *shlex.split(line), "-o", table, layout, tmp_path / "o.svg")
        result.said = result.out + result.err
        if result.status == 0:
            result.rows = list(csv.DictReader(table.read_text("utf-8-sig").splitlines()))
            result.layout = json.loads(layout.read_text("utf-8"))
        return result

    return run


GO_DATA = "godata_links.csv --metadata godata_cases.csv --by district"
CLONES = "clone.tree --by 'column 2' --metadata clone.labeling"


@pytest.mark.parametrize(
    ("line", "fields", "expected"),
    [
        (
            "unrooted.nwk --by field:1 --outgroup outgroup_1",
            "from to",
            "giver outgroup, giver taker",
        ),
        ("missing_tips.nwk --by place", "from", ""),
        (
            "jumps.trees --by place",
            "to earliest latest",
            "Hamn 2018-02-06 2018-02-06, Hamn 2018-07-02 2018-07-02, Sodra 2018-10-20 2018-10-20, "
            "Sodra 2019-05-27 2019-05-27, Norra 2019-07-02 2019-07-02",
        ),
        ("simmap.tre --by state", "to earliest latest", "dry 1.25 1.25, dry 1.3 1.3, wet 1.7 1.7"),
        ("early_arrow.tree --by place", "earliest latest", "2015-01-01 2019-07-02"),
        (
            "undated_mcc.tree --by place --last-date 2021-06-30",
            "to latest probability",
            "Cale 2020-06-29 1, Brok 2020-11-23 0.36",
        ),
        ("days.tree --metadata days.csv --date day --by place", "earliest", "450, 453"),
        ("hidden.json --by country", "from", ""),
        ("cost_not_date.csv --by ward", "target earliest latest", "b  , c  "),
        (
            "entry_links.csv --metadata entry_cases.csv --by district",
            "target latest",
            "c2 2024-03-08, c3 2024-03-16",
        ),
        ("mutual.csv --by town", "source target", "k2 k3, k5 k6"),
        ("free_text_source.csv --by sex", "source target", "Q1 Q2, Q1 Q3, Q2 Q4, Q3 Q5, Q4 Q7"),
        ("reinfection.csv --by layer", "source earliest", "1 0, 2 4, 3 9, 4 60, 2 120"),
        ("guessed_dates.csv --by ward", "target earliest latest", "p3 2024-03-05 "),
        ("ob2.csv --metadata ob2_cases.csv --by ward", "target probability", "3 0.31, 4 0.98"),
    ],
)
def test_the_table(columns, line, fields, expected):
    rows = (" ".join(row[field] for field in fields.split()) for row in columns(line).rows)
    assert ", ".join(rows) == expected


@pytest.mark.parametrize(
    ("line", "works", "words"),
    [
        ("unrooted.nwk --by field:1", True, ["root may be arbitrary", "--outgroup"]),
        ("two_tips_off.tree --by place", True, ["8 fit", "s3_2013", "--last-date"]),
        ("days.tree --metadata days.csv --date day --by place", True, ["root at 448"]),
        (GO_DATA, False, ["--links source_uuid,target_uuid"]),
        ("index_secondary.csv --by City", False, ["--links 'Index ID,Secondary ID'"]),
        ("mutual.csv --by town", True, ["warning", "k5 to k4"]),
        ("linked_cases.csv --by sex", False, ["'Cluster links'", "--links"]),
        ("transphylo_ctree.csv --by V4", False, ["extractTTree"]),
        ("ttree.csv --metadata ttree_meta.csv --by farm", False, ["row i of the ttree's nam"]),
        (CLONES, True, ["of 3 tips"]),
        (f"{CLONES} clone.inner.labeling", True, ["of 3 tips"]),
    ],
)
def test_the_message(columns, line, works, words):
    run = columns(line)
    assert (run.status == 0) == works
    assert [word for word in words if word not in run.said] == []


@pytest.mark.parametrize(
    ("line", "count", "links"),
    [
        (f"{GO_DATA} --links source_uuid,target_uuid", 3, "u-aa>u-bb u-bb>u-cc"),
        ("index_secondary.csv --by City --links 'Index ID,Secondary ID'", 3, "1>2 2>3"),
        ("free_text_source.csv --by sex", 7, "Q1>Q2 Q1>Q3 Q2>Q4 Q3>Q5 Q3>Q6 Q4>Q7"),
        ("epimodel_sis.csv --by transProb", 6, "1>5 2>7 5>9 7>5"),
        ("header_skipped.csv --by ancestry", 4, "bob>cyd donor>bob donor>recipient"),
    ],
)
def test_the_cases(columns, line, count, links):
    nodes = columns(line).layout["nodes"]
    found = (f"{nodes[n['parent']]['name']}>{n['name']}" for n in nodes if n["parent"] is not None)
    assert (len(nodes), " ".join(sorted(found))) == (count, links)


def test_an_infection_descends_from_its_infectors_latest_one(columns):
    nodes = columns("epimodel_sis.csv --by transProb").layout["nodes"]
    chain = [next(node for node in nodes if node["name"] == "9")]
    while chain[-1]["parent"] is not None:
        chain.append(nodes[chain[-1]["parent"]])
    assert [node["name"] for node in chain] == ["9", "5", "7", "2"]


def test_hidden_trees_stay_apart_in_the_files_colours(columns):
    layout = columns("hidden.json --by country").layout
    assert sum(node["parent"] is None for node in layout["nodes"]) == 2
    assert layout["colors"] == {"Alby": "#cc0000", "Brok": "#00aa00"}
