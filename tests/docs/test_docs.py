"""The manual's examples run, its links lead somewhere, and the docstrings' examples hold."""

import csv
import doctest
import importlib
import inspect
import re
import shutil
from pathlib import Path

import matplotlib
import pytest

import ete_reticulate as er
from tests.support.cli import flags
from tests.support.manual import anchor, blocks, run_examples
from tests.support.qt import needs_qt

ROOT = Path(__file__).parents[2]
DOCS, DATA = ROOT / "docs", ROOT / "examples" / "data"
MANUAL = sorted(DOCS.rglob("*.md"))
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", DATA / "README.md", *MANUAL]
MODULES = sorted(
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in (ROOT / "ete_reticulate").rglob("*.py")
    if ">>> " in path.read_text(encoding="utf-8")
)


def text(page):
    return page.read_text(encoding="utf-8")


def page_name(page):
    return page.relative_to(ROOT).as_posix()


@pytest.fixture
def _in_a_clone(tmp_path, monkeypatch):
    """The examples lie where a clone has them, and nothing lies in the current folder."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    matplotlib.use("Agg")


def quoted_tables(markdown):
    """The name of each CSV file that the page shows the start of, with the cells shown."""
    for name, table in re.findall(r"`(\w+\.csv)`[^`]*(?:begins|holds):\n\n((?:\|.*\n)+)", markdown):
        header, _, *rows = table.splitlines()
        cells = [re.split(r"(?<!\\)\|", row)[1:-1] for row in (header, *rows)]
        yield name, [[cell.strip().replace("\\|", "|") for cell in row] for row in cells]


@pytest.mark.usefixtures("_in_a_clone")
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(text(page))], ids=page_name)
def test_the_examples_run_as_printed_from_the_root_of_a_clone(page):
    if any("tree_style(" in code for _, code in blocks(text(page))):
        needs_qt()
    run_examples(text(page), page_name(page))
    for name, shown in quoted_tables(text(page)):
        path = Path(name) if Path(name).exists() else DATA / name
        rows = list(csv.reader(path.read_text(encoding="utf-8-sig").splitlines()))
        assert rows[: len(shown)] == shown


@pytest.mark.usefixtures("_in_a_clone")
@pytest.mark.parametrize(
    "page",
    [
        "```sh\nete-reticulate draw hybrids.nwk\n```",
        "```sh\nete-reticulate draw examples/data/hybrids.nwk\n```\n\n```text\n7 crossings\n```",
    ],
    ids=["a path from another folder", "other output"],
)
def test_a_wrong_example_is_noticed(page):
    with pytest.raises(AssertionError):
        run_examples(page, "page")


def test_the_tutorials_tables_are_found():
    pages = sorted((DOCS / "tutorials").glob("*.md"))
    names = [name for page in pages for name, _ in quoted_tables(text(page))]
    assert names == ["linelist.csv", "wards.csv", "regions.csv", "snaq_taxa.csv"]


@pytest.mark.usefixtures("_in_a_clone")
@pytest.mark.parametrize("name", MODULES)
def test_docstring_examples(name):
    module = importlib.import_module(name)
    if "tree_style=" in inspect.getsource(module):
        needs_qt()
    result = doctest.testmod(module)
    assert result.attempted
    assert not result.failed


@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", text(page), flags=re.S)
    broken = []
    for path, place in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        if not target.exists() or (
            place and place not in map(anchor, re.findall(r"^#+ (.*)", text(target), re.M))
        ):
            broken.append((path, place))
    assert broken == []


def test_the_readme_lists_every_page():
    readme = text(ROOT / "README.md")
    assert [page for page in MANUAL if f"({page_name(page)})" not in readme] == []


def test_every_example_file_is_described():
    listed = set(re.findall(r"`([^`]*)`", text(DATA / "README.md")))
    assert {path.name for path in DATA.iterdir()} - listed == {"README.md"}


def test_the_reference_names_all_that_is_exported():
    reference, api = text(DOCS / "reference.md"), text(DOCS / "api.md")
    assert [name for name in er.__all__ if f"`{name}`" not in reference] == []
    assert sorted(re.findall(r"^::: ete_reticulate\.(\w+)$", api, re.M)) == sorted(er.__all__)
    assert all(getattr(er, name).__doc__ for name in er.__all__)


def test_the_reference_gives_each_command_just_its_flags():
    stated = {command: set() for command in flags()}
    for names, takers in re.findall(r"^\| (`-.*?) \| (.*?) \|", text(DOCS / "reference.md"), re.M):
        for command in stated if takers == "all" else takers.split(", "):
            stated[command] |= set(re.findall(r"`(--[a-z-]+)", names))
    for command, actions in flags().items():
        # A switch and its --no- form are one action, and either name will do.
        listed = {actions[flag] for flag in stated[command]}
        assert {flag for flag in actions if actions[flag] not in listed} == {"file", "-h", "--help"}


def test_the_reference_names_every_key_of_a_networks_json():
    layout = er.layout_network(DATA / "hybrids.nwk").to_dict()
    network = layout["network"]
    parts = (layout, layout["nodes"][0], layout["reticulations"][0], network, network["edges"][0])
    section = text(DOCS / "layout-json.md").split("## Columns")[0]
    assert [key for part in parts for key in part if f"`{key}`" not in section] == []
