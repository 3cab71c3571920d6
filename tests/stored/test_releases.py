"""A program that was written against a release keeps working. Never edit what a release stored.

Each folder in releases/ has that version's public interface, and the examples of its manual.
"""

import json
import re
import shutil
from pathlib import Path

import pytest

from tests.support.interface import current_interface
from tests.support.manual import run_examples

RELEASES = sorted((Path(__file__).parent / "releases").iterdir())
DATA = Path(__file__).parents[2] / "examples" / "data"
PAGES = {
    f"{release.name} {page.split()[0]}": page
    for release in RELEASES
    for page in re.split(r"^## ", (release / "examples.md").read_text("utf-8"), flags=re.M)[1:]
}


def takes_the_same_calls(old, new):
    """Parameters keep their names, places and defaults, and new ones are optional keywords."""
    if old is None or new is None:
        return old == new
    (old_places, old_keywords), (new_places, new_keywords) = _split(old), _split(new)
    are_optional = all("=" in word for word in new_keywords - old_keywords)
    return old_places == new_places and old_keywords <= new_keywords and are_optional


def _split(words):
    words = [word for word in words if not word.startswith("**")]
    star = words.index("*") if "*" in words else len(words)
    return words[:star], set(words[star + 1 :])


def takes_the_same_words(old, new):
    """A flag may gain choices."""
    allows_as_much = new["choices"] is None or set(old["choices"] or [None]) <= set(new["choices"])
    return allows_as_much and old | {"choices": None} == new | {"choices": None}


def breaks(old, new):
    return [
        f"{name}: {was} is now {new[part].get(name, 'gone')}"
        for part, is_kept in (("names", takes_the_same_calls), ("flags", takes_the_same_words))
        for name, was in old[part].items()
        if name not in new[part] or not is_kept(was, new[part][name])
    ] + [
        f"{name} is new and required"
        for name, flag in new["flags"].items()
        if flag["required"] and name not in old["flags"] and f"{name.split()[0]} -h" in old["flags"]
    ]


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_no_name_parameter_default_or_flag_goes_or_changes(release):
    recorded = json.loads((release / "interface.json").read_text("utf-8"))
    assert breaks(recorded, current_interface()) == []


@pytest.mark.parametrize(
    ("part", "name", "change"),
    [
        ("names", "read", None),
        ("names", "NetworkLayout.crossings", None),
        ("names", "parse", lambda words: ["string", *words[1:]]),
        ("names", "parse", lambda words: [words[0], "new=None", *words[1:]]),
        ("names", "parse", lambda words: [*words, "new"]),
        ("names", "parse", lambda words: [word.replace("None", "0") for word in words]),
        ("flags", "draw --all", None),
        ("flags", "draw --style", lambda flag: flag | {"default": "ear"}),
        ("flags", "draw --style", lambda flag: flag | {"choices": ["snake"]}),
        ("flags", "dagmap --metadata", lambda flag: flag | {"nargs": "+"}),
    ],
)
def test_a_break_is_noticed(part, name, change):
    old, new = current_interface(), current_interface()
    was = new[part].pop(name)
    new[part] |= {name: change(was)} if change else {}
    assert [message.partition(":")[0] for message in breaks(old, new)] == [name]


@pytest.mark.parametrize("page", PAGES)
def test_the_examples_of_a_released_manual_run_unchanged(page, tmp_path, monkeypatch):
    shutil.copytree(DATA, tmp_path, dirs_exist_ok=True)
    shutil.copytree(DATA, tmp_path / "examples" / "data")
    monkeypatch.chdir(tmp_path)
    run_examples(PAGES[page], page)
