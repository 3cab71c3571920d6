"""Rules for the source that no linter knows."""

import ast
from collections import defaultdict
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SOURCES = {
    str(path.relative_to(ROOT)): ast.parse(path.read_text("utf-8"))
    for folder in ("ete_reticulate", "adapters")
    for path in sorted((ROOT / folder).rglob("*.py"))
}
TEXT_TESTS = {"startswith", "endswith", "find", "index", "search", "match", "fullmatch"}


def test_no_two_classes_share_a_name():
    homes = defaultdict(list)
    for path, module in SOURCES.items():
        for node in ast.walk(module):
            if isinstance(node, ast.ClassDef):
                homes[node.name].append(path)
    assert {name: paths for name, paths in homes.items() if len(paths) > 1} == {}


@pytest.mark.parametrize("path", [path for path in SOURCES if path.endswith("terms.py")])
def test_the_terms_open_with_an_example_that_runs(path):
    assert ">>> " in ast.get_docstring(SOURCES[path])


def wording_tests(module):
    """The lines that look into the text of a variable that runs over some `.notes`."""
    notes = {
        loop.target.id
        for loop in ast.walk(module)
        if isinstance(loop, ast.For | ast.comprehension)
        and isinstance(loop.target, ast.Name)
        and any(getattr(part, "attr", "") == "notes" for part in ast.walk(loop.iter))
    }
    lines = []
    for node in ast.walk(module):
        texts = []
        if isinstance(node, ast.Call) and getattr(node.func, "attr", "") in TEXT_TESTS:
            texts = [node.func.value, *node.args]
        elif isinstance(node, ast.Compare) and isinstance(node.ops[0], ast.In | ast.NotIn):
            texts = node.comparators
        lines += [node.lineno for text in texts if getattr(text, "id", "") in notes]
    return lines


def test_no_code_branches_on_the_wording_of_a_note():
    found = {path: wording_tests(module) for path, module in SOURCES.items()}
    assert {path: lines for path, lines in found.items() if lines} == {}


@pytest.mark.parametrize("test", ["n.startswith(FROM)", "'dates' in n", "re.search('dates', n)"])
def test_such_a_branch_is_noticed(test):
    assert wording_tests(ast.parse(f"[n for n in network.notes if {test}]")) == [1]
