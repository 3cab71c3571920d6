"""SVG, PDF and PNG from one scene."""

import io
import subprocess
import sys
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

from ete_reticulate.model.errors import InputError, InputWarning
from ete_reticulate.render.output import mpl
from ete_reticulate.render.output.svg import to_svg
from ete_reticulate.render.placement import text_box
from ete_reticulate.render.scene import Areas, Dots, Lines, Scene, Text
from tests.support.figures import compose

AWKWARD = ["$a_b$", r"$\frac{", '<b a="1">&amp;', "two  spaces", "Привет γ", "]]>", "100%"]
SCENE = Scene(
    100,
    50,
    [
        Areas([[(-50, 0), (-30, 0), (-30, 20), (-50, 20)]], "#ff0000"),
        Lines([[(-20, 10), (20, 10)]], "#0000ff", 2, arrow=10),
        Dots([(40, 40)], 5, "#00ff00"),
        Text("shown", (-40, 40)),
        Text("for the viewer", (0, 40), detail=True),
    ],
    corner=(-50, 0),
)


def names(texts):
    return compose([Text(text, (0, 12 * row)) for row, text in enumerate(texts)], title=texts[0])


def svg_texts(scene):
    return [text.text for text in ElementTree.fromstring(to_svg(scene)).findall("{*}text")]


def test_svg_keeps_text_as_text():
    assert svg_texts(names([*AWKWARD, "中文", "שלום"])) == [*AWKWARD, "中文", "שלום"]


def test_control_characters_are_spelled_out():
    scene = names(["a\x00b\nc", "\x1b[31m", "\u202eabc", "\udc80\uffff"])
    assert svg_texts(scene) == [r"a\x00b\nc", r"\x1b[31m", r"\u202eabc", r"\udc80\uffff"]
    assert mpl.to_bytes(scene, "pdf").startswith(b"%PDF")


def test_details_are_left_out_of_fixed_pictures():
    assert svg_texts(SCENE) == ["shown"]


def test_svg_and_html_need_no_matplotlib():
    code = (
        "import sys; from ete_reticulate.render.output import html, svg; "
        "from ete_reticulate.render.networks import figure; "
        "sys.exit('matplotlib' in sys.modules or 'PIL' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_png_has_each_shape_in_its_place():
    image = Image.open(io.BytesIO(mpl.to_bytes(SCENE, "png"))).convert("RGB")

    def color(x, y):
        return image.getpixel((round((x + 50) * 300 / 72), round(y * 300 / 72)))

    assert image.size == (416, 208)
    assert color(-40, 10) == (255, 0, 0)
    assert color(43, 40) == (0, 255, 0)
    assert color(0, 10) == color(11, 12.5) == (0, 0, 255)  # The shaft, and the head's barb.
    assert color(0, 12.5) == color(21, 10) == (255, 255, 255)


def test_pdf_is_reproducible_and_has_no_type_3_font():
    pdf = mpl.to_bytes(SCENE, "pdf")
    with matplotlib.rc_context({"text.usetex": True, "savefig.bbox": "tight"}):
        assert mpl.to_bytes(SCENE, "pdf") == pdf
    assert b"/Type3" not in pdf
    assert b"/FontFile2" in pdf


def test_drawn_text_is_literal_and_fits_the_room_made_for_it():
    scene = names([*AWKWARD, "Xiphophorus_WILMA/2009|illi"])
    figure = Figure(figsize=(scene.width / 72, scene.height / 72), dpi=720)
    artists = mpl.plot_scene(scene, figure.add_axes((0, 0, 1, 1)))
    figure.draw_without_rendering()
    for text, artist in zip(scene.shapes, artists, strict=True):
        left, _, right, _ = text_box(text)
        assert artist.get_text() == text.text
        assert 0.75 < artist.get_window_extent().width / 10 / (right - left) < 1.08


def test_a_letter_that_no_font_has_gets_one_warning():
    with pytest.warns(InputWarning, match="No installed font") as caught:
        mpl.to_bytes(names(["\U000e1234", "a\U000e1234"]), "png")
    assert len(caught) == 1


def test_sizes_follow_the_axes_and_the_users_changes():
    figure = Figure(figsize=(100 / 72, 50 / 72))
    *_, line, _, _, text = mpl.plot_scene(SCENE, figure.add_axes((0, 0, 1, 1)))
    size = text.get_fontsize()
    text.set_fontsize(size * 1.5)
    figure.set_size_inches(200 / 72, 100 / 72)
    figure.draw_without_rendering()
    assert np.ravel(line.get_linewidth()) == pytest.approx([4])
    assert text.get_fontsize() == pytest.approx(size * 3)


def test_a_long_png_gets_a_lower_resolution():
    image = Image.open(io.BytesIO(mpl.to_bytes(Scene(10, 20_000, []), "png")))
    assert 0.98 * mpl.MAX_PICTURE_SIDE < image.height <= mpl.MAX_PICTURE_SIDE


@pytest.mark.skipif(sys.platform != "linux", reason="needs RLIMIT_AS")
def test_a_huge_png_is_refused_under_a_memory_cap():
    code = """
import os, resource
os.environ["OPENBLAS_NUM_THREADS"] = "1"
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
from ete_reticulate.render import scene
from ete_reticulate.render.output import mpl
mpl.to_bytes(scene.Scene(30_000, 30_000, []), "png")
"""
    error = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stderr
    assert "InputError: A legible PNG would be 25,000 by 25,000 pixels" in error


def test_a_picture_too_long_for_png_still_fits_a_pdf_page():
    scene = Scene(500, 1_000_000, [])
    with pytest.raises(InputError, match="Save as SVG, PDF or HTML"):
        mpl.to_bytes(scene, "png")
    assert b"/MediaBox [ 0 0 7.2 14400 ]" in mpl.to_bytes(scene, "pdf")
