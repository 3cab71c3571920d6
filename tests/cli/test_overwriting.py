"""No command destroys a file that it reads, or that a wildcard put among the outputs."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

import ete_reticulate as er
from ete_reticulate.cli.overwriting import TABLE_FLAGS
from tests.support.cli import flags, run_cli

TANGLED = "(((A_x:1,#H1:1):1,B_y:2):1,(C_x:2,(D_y:0.5)#H1:1.5):1);"
FILES = {
    "a.nwk": TANGLED,
    "b.nwk": "((A_x:1,B_y:1):1,(C_x:1,D_y:1):1);",
    "c.nex": "#NEXUS\nbegin trees;\ntree one = ((A_x,B_y),C_x);\nend;\n",
    "d.tree": "((A_x,B_y),C_x);",
    "meta.csv": "name,place\nA_x,north\nB_y,south\nC_x,north\nD_y,south\n",
    "traits.json": json.dumps({"nodes": {"A_x": {"place": "north"}}}),
    "events.json": json.dumps([{"donor": "A_x", "recipient": "D_y"}]),
    "events-0000.json": json.dumps([{"donor": "A_x", "recipient": "D_y"}]),
    "cases.csv": "id,infector,place\nk1,,north\nk2,k1,south\n",
    "nets-0001.json": TANGLED + "\n" + TANGLED,
}
COMMANDS = [
    ["draw"],
    ["draw", "--all"],
    ["columns", "--by", "field:2"],
    ["dagmap"],
    ["classify", "--evidence", "planar"],
]


@pytest.fixture(autouse=True)
def _among_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)


def refusal(*arguments):
    """The message, after checking that no file has changed or appeared."""
    before = {path: path.read_bytes() for path in Path().iterdir()}
    run = run_cli(*arguments)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    return run.err


@pytest.mark.parametrize("command", COMMANDS, ids=" ".join)
@pytest.mark.parametrize("victim", ["a.nwk", "c.nex", "d.tree", "meta.csv", "traits.json"])
def test_a_wildcard_after_the_output_is_refused(command, victim):
    message = refusal(*command, "-o", "figure.svg", victim, "b.nwk")
    assert message.startswith(f"error: {victim}: This file would be overwritten")
    assert f"ete-reticulate {command[0]} b.nwk -o figure.svg" in message


def test_an_input_between_two_lists_of_outputs_is_safe():
    assert "No input" in refusal("draw", "-o", "figure.svg", "a.nwk", "-o", "b.nwk")
    assert "a.nwk: This file" in refusal("draw", "-o", "x.svg", "a.nwk", "-o", "y.svg", "b.nwk")


def test_a_tree_behind_a_pictures_name_is_safe():
    Path("link.svg").symlink_to("a.nwk")
    assert "link.svg: This file" in refusal("draw", "-o", "figure.svg", "link.svg", "b.nwk")


@pytest.mark.parametrize("outputs", [[], ["-o", "b.nwk"], ["-o", "b.nwk", "figure.svg"]])
def test_an_input_swallowed_by_metadata_is_named(outputs):
    message = refusal("columns", "--by", "place", "--metadata", "meta.csv", "a.nwk", *outputs)
    assert "--metadata took a.nwk" in message


@pytest.mark.parametrize(
    "outputs",
    [
        ["-o", "out.nwk"],
        ["-o", "figure.svg", "figure.html", "figure.json"],
        ["-o", "figure.svg", "-o", "out.nwk"],
    ],
)
def test_a_command_with_the_input_last_can_be_run_again(outputs):
    assert [run_cli("draw", *outputs, "a.nwk").status for _ in range(2)] == [0, 0]
    assert Path("a.nwk").read_text() == TANGLED


@pytest.mark.parametrize(
    "words",
    [
        ["a.nwk", "-o", "a.nwk"],
        ["a.nwk", "-o", "figure.svg", "./a.nwk"],
        ["-o", "a.nwk", "a.nwk"],
        ["-o", "figure.svg", "a.nwk", "a.nwk"],
        ["--all", "a.nwk", "-o", "a.nwk"],
    ],
)
def test_the_input_tree_can_be_replaced_on_purpose(words):
    untangled = er.layout_network("a.nwk").leaf_order
    assert er.read("a.nwk").leaf_names != untangled
    assert run_cli("draw", *words).status == 0
    assert er.read("a.nwk").leaf_names == untangled


@pytest.mark.parametrize("link", [None, Path.symlink_to, Path.hardlink_to])
@pytest.mark.parametrize(
    ("words", "role"),
    [
        ("columns b.nwk --by place --metadata meta.csv traits.json", "--metadata"),
        ("dagmap b.nwk --metadata traits.json", "--metadata"),
        ("draw b.nwk --reticulations events.json", "--reticulations"),
        ("classify b.nwk --evidence planar --reticulations events.json", "--reticulations"),
        ("draw nets-0001.json", "the input"),
    ],
)
def test_a_file_that_is_read_is_no_output(words, role, link):
    output = read = words.split()[-1]
    if link:
        link(Path(output := "other.nwk"), read)
    assert role in refusal(*words.split(), "-o", "figure.svg", output)


def test_a_table_of_cases_is_no_output():
    assert "cases.csv" in refusal("columns", "cases.csv", "--by", "place", "-o", "cases.csv")
    Path("cases.nwk").symlink_to("cases.csv")
    assert "the input" in refusal("columns", "cases.csv", "--by", "place", "-o", "cases.nwk")


def test_a_link_to_the_input_tree_is_not_naming_it():
    Path("latest.nwk").symlink_to("a.nwk")
    assert "the input, latest.nwk" in refusal("draw", "latest.nwk", "-o", "a.nwk")
    assert "the input, a.nwk" in refusal("draw", "a.nwk", "-o", "latest.nwk")


def test_the_numbered_outputs_of_all_are_checked():
    assert "nets-0001.json: This is" in refusal(
        "draw", "--all", "nets-0001.json", "-o", "nets.json"
    )
    events = ["--reticulations", "events-0000.json"]
    assert "--reticulations" in refusal("draw", "--all", "b.nwk", *events, "-o", "events.json")


def test_a_file_behind_standard_input_is_safe():
    command = [sys.executable, "-m", "ete_reticulate", "draw", "-", "-o", "nets-0001.json"]
    with Path("nets-0001.json").open() as file:
        run = subprocess.run(command, stdin=file, capture_output=True, text=True)
    assert "This is the input" in run.stderr
    assert Path("nets-0001.json").read_text() == FILES["nets-0001.json"]


def test_every_flag_that_names_a_file_is_guarded():
    actions = [action for command in flags().values() for action in command.values()]
    reading = {action.dest for action in actions if action.metavar in ("FILE", "TABLE")}
    assert reading == {"file", *TABLE_FLAGS}


def test_a_broken_network_behind_standard_input_is_not_lost():
    Path("many.nwk").write_text(text := f"{TANGLED}\n((e,f;\n")
    command = [sys.executable, "-m", "ete_reticulate", "draw", "-", "--all", "-o", "many.nwk"]
    with Path("many.nwk").open() as file:
        run = subprocess.run(command, stdin=file, capture_output=True, text=True)
    assert "left as it was" in run.stderr
    assert Path("many.nwk").read_text() == text
