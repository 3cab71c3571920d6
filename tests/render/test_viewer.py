"""The page in a real browser."""

import shutil
from dataclasses import replace

import numpy as np
import pytest

import ete_reticulate as er
from ete_reticulate.render.output.html import to_html
from ete_reticulate.render.output.svg import to_svg
from ete_reticulate.render.page import Sketch, finish
from ete_reticulate.render.scene import Areas, Dots, Lines, Subject, Text
from ete_reticulate.render.sizing import Room
from tests.support.generate import columns_text, network_text
from tests.support.shared import needs_shared, shared, unavailable

HOSTILE = "</script><b>"
SKETCH = Sketch(
    [
        Areas([[(0, 200), (80, 200), (80, 280), (0, 280)]], "#eeeeee", subjects=[4]),
        Lines([[(0, 0), (400, 0)], [(0, 100), (400, 100)]], subjects=[0, 1]),
        Lines([[(200, 0), (200, 100)]], "#0072b2", subjects=[2], arrow=5),
        Dots([(400, 280)], subjects=[3]),
        Text(HOSTILE, (404, 0), subject=0),
        Text("Homo_sapiens", (404, 100), subject=1),
        Text("Homo_minutus", (403, 280), size=1, subject=3, detail=True),
    ],
    frame=None,
    subjects=[
        Subject(HOSTILE, {"<i>host": "<!--<script>$title</noscript>"}, [(400, 0)]),
        Subject("Homo_sapiens", {}, [(400, 100)]),
        Subject("A → Homo_sapiens", {"gamma": "0.3"}, [(200, 0), (200, 100)]),
        Subject("Homo_minutus", {}, [(400, 280)]),
        Subject("A region"),
    ],
    name="</title></noscript><b>$data",
)
SCENE = finish(SKETCH, {}, Room())


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    chromium = shutil.which("chromium")
    if chromium is None:
        unavailable("needs chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])


@pytest.fixture
def visit(browser, tmp_path):
    """Opens a page. Afterwards it must have had no error and asked for nothing but itself."""
    page, path = browser.new_page(), tmp_path / "drawing.html"
    problems, requests = [], []
    page.on("console", lambda message: problems.append(message.text))
    page.on("pageerror", problems.append)
    page.on("request", lambda request: requests.append(request.url))

    def open_page(html):
        path.write_text(html, encoding="utf-8")
        page.goto(path.as_uri())
        settle(page)
        return page

    yield open_page
    page.close()
    assert problems == []
    assert requests == [path.as_uri()]


@pytest.fixture
def page(visit):
    return visit(to_html(SCENE))


def settle(page):
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")


def labels(page):
    settle(page)
    return page.locator("#labels text").all_text_contents()


def pixel(page, x, y, scene=SCENE):
    """Where a point of a scene is while all of it is shown."""
    stage = page.locator("#stage").bounding_box()
    scale = min(stage["width"] / scene.width, stage["height"] / scene.height, 2)
    return (
        stage["x"] + stage["width"] / 2 + (x - scene.corner[0] - scene.width / 2) * scale,
        stage["y"] + stage["height"] / 2 + (y - scene.corner[1] - scene.height / 2) * scale,
    )


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_markup_in_names_is_shown_as_text(page):
    assert labels(page) == [HOSTILE, "Homo_sapiens"]
    page.mouse.move(*pixel(page, 420, 0))
    tooltip = page.locator("#tooltip").inner_text().split()
    assert tooltip == [HOSTILE, "<i>host", "<!--<script>$title</noscript>"]
    assert page.title() == SCENE.title
    assert page.locator("b, i").count() == 0


def test_zooming_in_shows_more_labels(page):
    page.mouse.move(*pixel(page, 400, 280))
    page.mouse.wheel(0, -800)
    page.locator("#labels text", has_text="Homo_minutus").wait_for()
    assert labels(page) == ["Homo_minutus"]
    page.click("#fit")
    assert labels(page) == [HOSTILE, "Homo_sapiens"]


def test_dragging_and_keys_pan(page):
    label = page.locator("#labels text").first
    x, y = middle(label)
    page.mouse.move(600, 400)
    page.mouse.down()
    page.mouse.move(500, 430)
    page.mouse.up()
    page.keyboard.press("ArrowUp")
    settle(page)
    assert middle(label) == pytest.approx((x - 100, y + 90), abs=1)


def test_hovering_on_an_edge_lights_up_both_ends(page):
    page.mouse.move(*pixel(page, 201, 50))
    ends = [middle(end) for end in page.locator("#highlight .end").all()]
    assert ends == [pytest.approx(pixel(page, 200, y), abs=1) for y in (0, 100)]
    assert page.locator("#tooltip dd").inner_text() == "0.3"
    page.mouse.move(*pixel(page, 40, 240))
    assert page.locator("#tooltip").inner_text() == "A region"
    page.mouse.move(*pixel(page, 300, 50))
    assert page.locator("#tooltip").is_hidden()
    assert page.locator("#highlight *").count() == 0


def test_search_goes_from_match_to_match(page):
    page.fill("#search", "HOMO ")
    assert page.locator("#found").inner_text() == "1 of 2"
    page.keyboard.press("Enter")
    assert "Homo_minutus" in labels(page)
    assert page.locator("#tooltip").inner_text() == "Homo_minutus"
    page.fill("#search", "Pan")
    settle(page)
    assert page.locator("#found").inner_text() == "No match"
    assert page.locator("#matches *").count() == 0


def test_the_map_shows_when_zoomed_in_and_goes_where_it_is_clicked(page):
    assert page.locator("#map").is_hidden()
    for _ in range(4):
        page.click("#zoom-in")
    assert labels(page) == []
    area = page.locator("#map").bounding_box()
    page.mouse.click(area["x"] + 0.9 * area["width"], area["y"] + 0.03 * area["height"])
    assert labels(page) == [HOSTILE]


def test_rows_zoom_more_than_time_does(visit):
    page = visit(to_html(replace(SCENE, orientation="right")))
    page.mouse.move(*pixel(page, 200, 0))
    page.mouse.wheel(0, -250)
    page.locator("#map").wait_for()
    first, second = (middle(label) for label in page.locator("#labels text").all())
    assert second[1] - first[1] > 400
    assert first[0] - pixel(page, 200, 0)[0] < 750


@pytest.mark.parametrize(
    "lay_out",
    [er.layout_network, er.layout_planar, er.layout_dagmap],
    ids=lambda function: function.__name__,
)
def test_each_kind_of_network_layout_has_a_page(visit, tmp_path, lay_out):
    network = er.parse(f"(('{HOSTILE}'[&host=bat],(B)#H1:::0.7),(#H1:::0.3,C));")
    lay_out(network).save(tmp_path / "saved.html")
    page = visit((tmp_path / "saved.html").read_text(encoding="utf-8"))
    page.fill("#search", "script")
    assert HOSTILE in labels(page)
    assert page.locator("#tooltip").inner_text().split() == [HOSTILE, "host", "bat"]


@needs_shared
def test_west_nile_keeps_few_labels_in_the_page_and_finds_a_tip(visit, tmp_path):
    network = er.read(shared("data/columns/treetime_mugration_wnv_state.nexus"))
    layout = er.layout_columns(network, by="state", variant="v1", order="sorted", time_limit=0.01)
    layout.save(tmp_path / "saved.html")
    page = visit((tmp_path / "saved.html").read_text(encoding="utf-8"))
    name = network.leaf_names[2000]
    assert name not in labels(page)
    page.fill("#search", name)
    assert name in labels(page)
    assert page.locator("*").count() < 400
    page.mouse.move(*middle(page.locator("#highlight .end")))
    assert page.locator("#tooltip strong").inner_text() == name


@pytest.fixture(scope="module")
def very_large():
    text = columns_text(1, 5_200, 4, 0.005, serial=True).replace("t4321[", f"'{HOSTILE}'[")
    return er.layout_columns(er.parse(text), order="sorted")


# Only strips, wedges and marks with corners are closed paths.
COUNT_AREAS = """() => {
  const close = Path2D.prototype.closePath;
  Path2D.prototype.closePath = function () { window.areas++; close.call(this); };
}"""


@pytest.mark.parametrize("orientation", ["right", "left", "down", "up", "circular"])
def test_a_very_large_tree_keeps_every_tip_for_search(visit, very_large, orientation):
    page = visit(to_html(very_large._scene({"orientation": orientation})))
    assert HOSTILE not in labels(page)
    page.fill("#search", "script")
    assert HOSTILE in labels(page)
    assert len([name for name in labels(page) if name.startswith("t")]) > 3
    # The ring is where the tip is drawn: pointing at it tells of the tip.
    ring = middle(page.locator("#highlight .end"))
    page.fill("#search", "")
    page.mouse.move(*ring)
    node = next(n for n in very_large.to_dict()["nodes"] if n["name"] == HOSTILE)
    words = page.locator("#tooltip").inner_text().split()
    assert (words[0], words[words.index("region") + 1]) == (HOSTILE, node["column"])
    page.fill("#search", "t")
    assert page.locator("#found").inner_text() == "1 of 5200"


def test_wedges_open_on_zoom(visit, very_large):
    page = visit(to_html(very_large._scene({})))
    page.evaluate(COUNT_AREAS)
    strips = len(very_large.columns)

    def areas_after(action):
        settle(page)
        page.evaluate("window.areas = 0")
        action()
        settle(page)
        return page.evaluate("window.areas")

    assert areas_after(lambda: page.click("#fit")) > 100 + strips
    page.fill("#search", "t100")
    assert areas_after(lambda: page.click("#zoom-in")) <= strips


def test_pointing_at_a_wedge_counts_its_tips(visit, very_large):
    scene = very_large._scene({})
    picture, tree = scene.tree.picture, scene.tree.picture.drawing.tree
    root = max(picture.wedges, key=lambda node: np.ptp(picture.across[node : tree.stop[node]]))
    page = visit(to_html(scene))
    page.mouse.move(*pixel(page, picture.along[root], picture.across[root], scene))
    page.locator("#highlight .area").wait_for()
    assert page.locator("#tooltip dt").first.inner_text() == "tips in this wedge"
    assert int(page.locator("#tooltip dd").first.inner_text()) > 1


def test_slanted_names_appear_side_by_side_and_can_be_pointed_at(visit):
    names = [f"a rather long name {i}" for i in range(6)]
    texts = [
        Text(name, (10 * i, -10 * i), angle=45, subject=i, detail=True)
        for i, name in enumerate(names)
    ]
    sketch = Sketch([Lines([[(-50, -99), (150, 99)]]), *texts], None, [*map(Subject, names)])
    page = visit(to_html(finish(sketch, {}, Room())))
    assert labels(page) == names
    page.mouse.move(*middle(page.locator("#labels text").nth(4)))
    assert page.locator("#tooltip").inner_text() == names[4]


def test_a_renamed_tip_is_found_by_either_name(visit):
    layout = er.layout_columns(er.parse("(Bos[&region=x],Sus[&region=y]);"))
    page = visit(to_html(layout._scene({"tip_label": {"Bos": "Ox"}})))
    for name in ("ox", "bos"):
        page.fill("#search", name)
        settle(page)
        assert page.locator("#tooltip strong").inner_text() == "Ox"


def test_a_very_large_network_finds_its_tips_and_edges(visit):
    layout = er.layout_network(er.parse(network_text(1, 5_100, 3)))
    page = visit(to_html(layout._scene({"tip_label": {"t77": "Renamed"}})))
    page.fill("#search", "t77")
    assert "Renamed" in labels(page)
    assert "t77" in page.locator("#tooltip dd").all_inner_texts()
    page.fill("#search", "→")
    settle(page)
    assert page.locator("#found").inner_text() == "1 of 3"
    assert page.locator("#highlight .end").count() == 2


def test_the_download_is_the_svg(page):
    page.click("#zoom-in")
    with page.expect_download() as download:
        page.click("#download")
    assert download.value.suggested_filename == "drawing.svg"
    assert download.value.path().read_text(encoding="utf-8") == to_svg(SCENE)
