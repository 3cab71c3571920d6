"""Figures of a given size, measured in the PDF itself."""

import io
import re
import xml.etree.ElementTree as ElementTree

import pytest
from PIL import Image

import ete_reticulate as er
from tests.support.figures import arrows_on_branches, figure, struck_texts, texts, words
from tests.support.generate import network_text
from tests.support.pdf import assert_printable
from tests.support.shared import needs_shared, shared, sources

pytestmark = pytest.mark.filterwarnings("ignore:.*(back in time|add up to|was skipped)")

GALLED = "(((Alba:2,(Bruna:1)#H1:1::0.7):1,(#H1:0.5::0.3,Cana:1.5):1.5):1,(Dura:2,Ebur_x:2):2);"
KINDS = {
    "network": er.layout_network,
    "planar": er.layout_planar,
    "treemap": er.layout_dagmap,
    "icicle": lambda network: er.layout_dagmap(network, style="icicle"),
}
REAL = [row["file"] for row in sources("networks") if row["tips"]]
MOST_TIPS_IN_A_COLUMN = 25


@needs_shared
@pytest.mark.parametrize("file", REAL)
def test_every_real_network_fits_a_page_and_a_small_one_a_column(file, tmp_path):
    layout = er.layout_network(er.read(shared(f"data/{file}")), time_limit=0.2)
    names = set(layout.leaf_order)
    layout.save(tmp_path / "page.pdf", width=183, height=247)
    lacking = names - set(assert_printable(tmp_path / "page.pdf", 183, 247).words)
    assert not lacking or re.search(rf"No room for.* {len(lacking)} names", " ".join(layout.notes))
    if len(names) <= MOST_TIPS_IN_A_COLUMN:
        layout.save(tmp_path / "column.pdf", width=89)
        assert names <= set(assert_printable(tmp_path / "column.pdf", 89).words)
        scene = figure(layout, width=89)
        assert not struck_texts(scene)
        assert not arrows_on_branches(scene)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("size", [{"width": 89}, {"height": 60}, {"width": 70, "height": 120}])
def test_each_kind_of_figure_takes_a_size(kind, size, tmp_path):
    layout = KINDS[kind](er.parse(GALLED))
    layout.save(tmp_path / "a.pdf", title="Five species", italic=True, **size)
    pdf = assert_printable(tmp_path / "a.pdf", **size)
    assert {"Five species", "Alba", "Bruna", "Ebur x"} <= set(pdf.words)
    assert {"Italic" in text.font for text in pdf.texts if text.text == "Ebur x"} == {True}


def test_svg_and_png_have_that_size_too(tmp_path):
    layout = er.layout_network(er.parse(GALLED))
    for name in ("a.svg", "a.png"):
        layout.save(tmp_path / name, width=127, height=50.8, dpi=150)
    svg = ElementTree.parse(tmp_path / "a.svg").getroot()
    assert (svg.get("width"), svg.get("height")) == ("127mm", "50.8mm")
    png = Image.open(io.BytesIO((tmp_path / "a.png").read_bytes()))
    assert png.size == (750, 300)
    assert png.info["dpi"] == pytest.approx((150, 150), abs=0.1)


def test_a_figure_is_laid_out_again_and_not_scaled():
    layout = er.layout_network(er.parse(GALLED))
    narrow, wide = (figure(layout, width=width, font_size=8) for width in (60, 240))
    assert {t.size for scene in (narrow, wide) for t in texts(scene) if t.noun == "name"} == {8}
    assert wide.width == 4 * narrow.width
    assert wide.height < 1.1 * narrow.height


def test_names_without_room_are_counted():
    layout = er.layout_network(er.parse(network_text(1, 120, 3)), style="ear")
    names = set(layout.leaf_order)
    assert not names & set(words(figure(layout, width=89, height=120)))
    assert "No room for 120 names" in " ".join(layout.notes)
    shown = names & set(words(figure(layout, width=89, height=120, labels=True)))
    assert len(shown) > 30
    assert f"No room for {120 - len(shown)} names" in " ".join(layout.notes)
    assert names <= set(words(figure(layout, width=89)))
    assert "No room" not in " ".join(layout.notes)


def test_a_circle_without_room_for_its_names_takes_their_place():
    text = re.sub(r"\bt(\d+)", r"A/Some_long_strain/\1/2020", network_text(1, 190, 3))
    layout = er.layout_network(er.parse(text), style="ear")
    scene = figure(layout, width=150, orientation="circular")
    assert not set(layout.leaf_order) & set(words(scene))
    radius = max(abs(x) for subject in scene.subjects for x, _ in subject.ends)
    assert radius > 0.45 * scene.width


def test_a_page_that_is_too_small_is_refused(tmp_path):
    with pytest.raises(er.InputError, match=r"leave no room.*--width"):
        er.layout_network(er.parse(GALLED)).save(
            tmp_path / "a.svg", width=20, height=20, font_size=40, title="A long title"
        )
    assert not list(tmp_path.iterdir())
