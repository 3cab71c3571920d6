import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import ete_reticulate as er
from ete_reticulate.cli import terminal
from tests.support.cli import run_cli
from tests.support.generate import network_text
from tests.support.shared import cases, needs_shared

DATA = Path(__file__).parents[2] / "examples" / "data"
COMMAND = [sys.executable, "-m", "ete_reticulate"]
STARTS = {"svg": b"<", "pdf": b"%PDF", "png": b"\x89PNG", "html": b"<!", "json": b"{", "nwk": b"("}


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def files():
    return sorted(path.name for path in Path().iterdir())


def test_every_format_and_the_result():
    run = run_cli("draw", DATA / "hybrids.nwk", "-o", *[f"a.{s}" for s in STARTS], "-o", "a.NEX")
    assert (run.status, run.err) == (0, "")
    assert "15 tips and 2 hybrids: 0 crossings (6 before), proven optimal." in run.out
    for suffix, start in STARTS.items():
        assert Path(f"a.{suffix}").read_bytes().startswith(start)
    order = json.loads(Path("a.json").read_text())["leaf_order"]
    assert er.read("a.nwk").leaf_names == er.read("a.NEX").leaf_names == order


def test_the_input_may_come_last():
    assert run_cli("draw", "-o", "a.svg", DATA / "hybrids.nwk").status == 0
    assert "No input was given" in run_cli("draw", "-o", "b.svg").err
    assert files() == ["a.svg"]


def test_it_says_which_network_it_drew():
    run = run_cli("draw", DATA / "posterior.nwk", "--index", "-1", "-o", "a.nwk")
    assert "index 5" in run.err
    assert "6 networks" in run.err


def test_constraints_and_thresholds():
    wishes = ["--first", "Fictus australis", "--last", "Fictus_arcticus,Fictus_borealis"]
    run_cli("draw", DATA / "hybrids.nwk", *wishes, "--min-gamma", "0.3", "-o", "a.json")
    document = json.loads(Path("a.json").read_text())
    assert document["leaf_order"][0] == "Fictus_australis"
    assert "Fictus_borealis" in document["leaf_order"][-3:]
    assert [edge["gamma"] for edge in document["reticulations"]] == [0.36]


def test_an_unproven_result_is_called_so():
    Path("in.nwk").write_text(network_text(1, 40, 30))
    run = run_cli("draw", "in.nwk", "--time-limit", "0")
    assert "not proven: the minimum is at least" in run.out
    assert "optimal" not in run.out


@needs_shared
@pytest.mark.parametrize("case", [c for c in cases("awkward") if c is None or "error" in c])
def test_bad_input_is_one_message_and_leaves_the_output_alone(case):
    Path("in.nwk").write_text(case["newick"])
    Path("a.svg").write_text("old")
    run = run_cli("draw", "in.nwk", "-o", "a.svg")
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert run.err.startswith("error: in.nwk")
    assert (files(), Path("a.svg").read_text()) == (["a.svg", "in.nwk"], "old")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-o", "b.gif"], "suffix"),
        (["-o", "nowhere/b.svg"], "no folder"),
        (["--style", "wavy"], "invalid choice"),
        (["--style", "horizontal"], "cannot be horizontal"),
        (["--style", "planar", "--first", "Fictus_alpinus"], "does not go with"),
        (["--edge-color", "nothing", "-o", "b.svg"], "nothing"),
        (["--all", "--index", "0"], "Give one of them"),
        (["--time-limit", "-1"], "time limit"),
    ],
)
def test_a_failure_writes_none_of_the_files(arguments, message):
    run = run_cli("draw", DATA / "hybrids.nwk", "-o", "a.json", *arguments)
    assert (run.status, run.err.count("\n"), files()) == (2, 1, [])
    assert message in run.err


def test_a_name_cannot_steer_the_terminal():
    Path("in.nwk").write_text("('A\x1b[2J':1,B:1);")
    run = run_cli("draw", "in.nwk", "--first", "nobody")
    assert "\x1b" not in run.err
    assert "A\\x1b[2J" in run.err


def test_a_replaced_file_keeps_its_permissions_and_its_link():
    Path("real.svg").write_text("old")
    Path("real.svg").chmod(0o640)
    Path("a.svg").symlink_to("real.svg")
    run_cli("draw", DATA / "hybrids.nwk", "-o", "a.svg")
    assert Path("a.svg").is_symlink()
    assert Path("real.svg").stat().st_mode & 0o777 == 0o640
    assert "<svg" in Path("real.svg").read_text()


def test_short_work_shows_no_progress(monkeypatch, capsys):
    monkeypatch.setattr(terminal, "_QUIET_SECONDS", 60)
    with terminal.progress(10):
        pass
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize("extra", [[], ["--all"]])
def test_ctrl_c_stops_an_endless_search_and_leaves_no_file(extra):
    hard = network_text(1, 400, 900, ladder=0.97)
    Path("in.nwk").write_text("(A:1,B:1);\n" * len(extra) + hard)
    arguments = ["draw", "in.nwk", "--time-limit", "inf", "-o", "a.nex", *extra]
    with subprocess.Popen(
        COMMAND + arguments,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        env=os.environ | {"PYTHONUNBUFFERED": "1"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        first = (process.stdout if extra else process.stderr).readline()
        os.killpg(process.pid, signal.SIGINT)
        _, err = process.communicate(timeout=60)
    assert first.startswith("0\t" if extra else "Working...")
    assert (process.returncode, files()) == (130, ["in.nwk"])
    assert "Traceback" not in err


def test_all_writes_one_file_or_one_figure_each_and_goes_on_past_a_bad_network():
    good = [network_text(seed, 8, 3) for seed in range(11)]
    Path("in.nwk").write_text("".join([*good[:4], "(A,(B,#H1));\n", *good[4:]]))
    run = run_cli("draw", "in.nwk", "--all", "-o", "out.nex", "out.nwk", "fig.svg")
    assert run.status == 2
    assert "Network 4: in.nwk, line 5" in run.err
    assert "Left out 1 of 12 networks" in run.err
    figures = [f"fig-{index:04d}.svg" for index in range(12) if index != 4]
    assert files() == [*figures, "in.nwk", "out.nex", "out.nwk"]
    expected = [er.layout_network(er.parse(text)).leaf_order for text in good]
    for name in ("out.nex", "out.nwk"):
        assert [network.leaf_names for network in er.read_all(name)] == expected


def test_all_does_not_bury_the_results_in_warnings():
    Path("in.nwk").write_text("((A,(B)#H1:::0.5),(#H1:::0.1,C));\n" * 40)
    run = run_cli("draw", "in.nwk", "--all")
    assert (run.status, run.out.count("\n")) == (0, 40)
    assert run.err.count("add up to") < 20
    assert "Further notes and warnings are left out" in run.err


def test_output_is_the_same_whatever_the_hash_seed_and_needs_no_heavy_library():
    Path("in.nwk").write_text(network_text(2, 30, 20, polytomy=0.4, horizontal=True))
    script = (
        "import sys; from ete_reticulate.cli.main import main; main(sys.argv[1:]);"
        "heavy = {'ete3', 'PyQt5', 'matplotlib', 'networkx', 'Bio', 'dendropy', 'highspy'};"
        "sys.exit(str(heavy & set(sys.modules)) if heavy & set(sys.modules) else 0)"
    )
    for seed in "12":
        arguments = ["draw", "in.nwk", "--style", "mixed", "-o", f"{seed}.json", f"{seed}.svg"]
        environment = os.environ | {"PYTHONHASHSEED": seed}
        subprocess.run([sys.executable, "-c", script, *arguments], env=environment, check=True)
    for suffix in ("json", "svg"):
        assert Path(f"1.{suffix}").read_bytes() == Path(f"2.{suffix}").read_bytes()
