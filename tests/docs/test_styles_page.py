"""The numbers on the page "Which style?" are those of its own commands' drawings."""

import json
import re
from pathlib import Path

import pytest

import ete_reticulate as er
from tests.support.check_layout import check
from tests.support.cli import flags, run_cli
from tests.support.manual import anchor, blocks, commands

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "which-style.md").read_text(encoding="utf-8")
ROWS = re.findall(r"^\| \[.*\]\(#(.*)\) \|.*\| (\d+) \| (\d+) \|$", PAGE, re.M)
COMMANDS = {
    anchor(section.splitlines()[0]): next(commands(blocks(section)[0][1]))
    for section in PAGE.split("\n## ")[1:]
}


@pytest.mark.parametrize(("section", "counted", "shown"), ROWS)
def test_a_row_is_true(section, counted, shown, tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    assert run_cli(*COMMANDS[section][:-1], tmp_path / "layout.json").status == 0
    layout = json.loads((tmp_path / "layout.json").read_text(encoding="utf-8"))
    assert (layout["crossings"], layout["total_crossings"]) == (int(counted), int(shown))
    if layout["style"] != "planar":
        # The checker counts both numbers again from the coordinates.
        assert check(layout) == (int(counted), [])
        assert layout["optimal"]


def test_the_table_has_every_style_of_one_network():
    drawn = [COMMANDS[section] for section, _, _ in ROWS]
    styles = {words[words.index("--style") + 1] for words in drawn}
    assert styles == set(flags()["draw"]["--style"].choices)
    (path,) = {words[1] for words in drawn}
    network = er.read(ROOT / path)
    assert f"{len(network.leaf_names)} species and {len(network.hybrids)} hybrids" in PAGE
    with pytest.raises(er.InputError, match="no style of DAGmap"):
        er.layout_dagmap(network)
