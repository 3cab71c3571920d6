"""The stored pictures are what the code draws today, so a changed picture is noticed."""

import re
import runpy
from pathlib import Path

import pytest

from ete_reticulate.render.appearance import flag, options
from tests.support.qt import needs_qt

GALLERY = Path(__file__).parents[2] / "docs" / "gallery"
STORED = sorted(path.name for path in GALLERY.glob("*.svg"))
NUMBER = re.compile(r"-?\d+(?:\.\d+)?")
REDRAW = "If the change is meant, run `python docs/gallery/make.py` and look at the new picture."


@pytest.fixture(scope="module")
def script():
    return runpy.run_path(str(GALLERY / "make.py"))


@pytest.fixture(scope="module")
def drawn(script, tmp_path_factory):
    script["draw_svgs"](folder := tmp_path_factory.mktemp("gallery"))
    return folder


def is_same_picture(first, second):
    """Text is equal to the letter. A coordinate's last digit may differ between machines."""
    (words, numbers), (other_words, other_numbers) = (
        (
            [NUMBER.sub("0", svg), re.findall(r'>([^<]*)<|"#(\w+)"', svg)],
            [float(number) for number in NUMBER.findall(svg)],
        )
        for svg in (first, second)
    )
    return words == other_words and numbers == pytest.approx(other_numbers, abs=0.02)


@pytest.mark.parametrize("name", STORED)
def test_a_picture_is_the_stored_one(drawn, name):
    new, stored = ((folder / name).read_text(encoding="utf-8") for folder in (drawn, GALLERY))
    assert is_same_picture(new, stored), f"{drawn / name} differs from the stored one. {REDRAW}"


def test_a_moved_line_and_another_label_are_noticed():
    svg = '<path d="M1.5 2L3 4"/><text x="1">0.35</text>'
    assert is_same_picture(svg, svg.replace("1.5", "1.501"))
    assert not is_same_picture(svg, svg.replace("1.5", "1.6"))
    assert not is_same_picture(svg, svg.replace("0.35", "0.36"))


def test_the_script_draws_just_the_stored_pictures(script, drawn, tmp_path):
    assert sorted(path.name for path in drawn.iterdir()) == STORED, REDRAW
    needs_qt()
    script["draw_pngs"](tmp_path)
    assert {p.name for p in tmp_path.iterdir()} == {p.name for p in GALLERY.glob("*.png")}


def test_the_gallery_shows_each_option(script):
    used = {word.replace("--no-", "--") for command in script["commands"]() for word in command}
    assert [name for name in options() if flag(name) not in used] == []
