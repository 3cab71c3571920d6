"""ETE 4's explorer, in a real browser, with its server on this machine's loopback."""

import math
import shutil

import ete4
import pytest
from ete4.smartview import BASIC_LAYOUT, explorer

import ete_reticulate as er

TEXT = "(((A:1,B:1)ab:1,C:2)abc:1,((D:1,E:1)de:1,F:2)def:1)root;"
EVENTS = [er.Reticulation("A", "F", 0.25), er.Reticulation("D", "E", 0.1, label="<b>mt")]
# Each piece of a line on the page as two points, by a CSS selector.
PIECES = """kind => [...document.querySelectorAll(`#div_tree ${kind}`)].map(line =>
    [0, line.getTotalLength()].map(at => line.getPointAtLength(at)).map(p => [p.x, p.y]))"""


@pytest.fixture(scope="module")
def server():
    running = explorer.start_server("127.0.0.1", track=False)
    yield "http://{}:{}".format(*explorer.get_server_address(running[1]))
    explorer.stop_server(running)


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    chromium = shutil.which("chromium")
    assert chromium, "This test needs chromium on PATH."
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])


class View:
    def __init__(self, page):
        self.page = page

    def change(self, script):
        """Run a script on the explorer's `view`, and draw again."""
        self.page.evaluate(
            f"""async () => {{
                const {{view}} = await import("/static/js/gui.js");
                {script};
                await (await import("/static/js/draw.js")).draw_tree();
            }}"""
        )

    def pieces(self, kind):
        return self.page.evaluate(PIECES, kind)

    def arrow_points(self):
        return [piece[0] for piece in self.pieces("line[style*=round]")[::3]]

    def donors(self):
        return self.page.evaluate(
            "[...document.querySelectorAll('#div_tree circle[style*=fill]')].map(c => [c.cx, c.cy]"
            ".map(each => each.baseVal.value))"
        )

    def words(self):
        return [text.strip() for text in self.page.locator("#div_tree text").all_text_contents()]

    def is_on_a_branch(self, point):
        return any(
            math.dist(a, point) + math.dist(point, b) - math.dist(a, b) < 0.01
            for a, b in self.pieces(".hz_line")
        )


@pytest.fixture
def explore(server, browser):
    page, errors = browser.new_page(viewport={"width": 900, "height": 600}), []
    page.on("pageerror", lambda error: errors.append(error))
    page.on("response", lambda reply: reply.status < 400 or errors.append(reply.url))
    page.route(lambda url: not url.startswith((server, "blob:", "data:")), lambda r: r.abort())

    def open_tree(tree, ours):
        name = explorer.add_tree(tree, layouts=[BASIC_LAYOUT, ours])
        page.goto(f"{server}/static/gui.html?tree={name}")
        page.wait_for_selector("#div_tree .hz_line", state="attached")
        return View(page)

    yield open_tree
    page.close()
    assert not errors


def test_edges_join_the_explorers_branches_also_when_folded_or_round(explore):
    tree = ete4.Tree(TEXT, parser=1)
    view = explore(tree, er.reorder(tree, EVENTS).explorer_layout(edge_color="label"))
    assert {"0.25", "<b>mt (0.10)"} <= set(view.words())
    assert "<b>mt" in view.page.inner_text("#div_legend")
    ends = view.arrow_points() + view.donors()
    assert len(ends) == 4
    assert all(map(view.is_on_a_branch, ends))
    rows = sorted({round(a[1], 3) for a, b in view.pieces(".hz_line") if b[0] > ends[0][0]})
    names = dict(zip(rows, tree.leaf_names(), strict=True))
    assert [names[round(y, 3)] for _, y in ends] == ["F", "E", "A", "D"]

    view.change("view.collapsed_ids = {'0': {id: '0'}, '1': {id: '1'}}")
    assert not view.is_on_a_branch(ends[0])
    assert view.arrow_points() + view.donors() == [pytest.approx(end) for end in ends[::2]]

    view.change("view.collapsed_ids = {}; view.shape = 'circular'; view.zoom.x = view.zoom.y = 80")
    view.change("view.tl.x = view.tl.y = -3.5")
    ends = view.arrow_points() + view.donors()
    assert len(ends) == 4
    assert all(map(view.is_on_a_branch, ends))


def commands(tree, ours, **options):
    from ete4.smartview import draw

    ete4.operations.update_sizes_all(tree.root)
    options = {"overrides": {"shape": "rectangular"}, "zoom": (100, 40, 1), **options}
    return list(draw.draw(tree, [ours], **options))


def ends_of(found):
    """The donors and the recipients, as (x, y) in the explorer's units."""
    donors = [each[1] for each in found if each[0] == "circle"]
    points = [each[1] for each in found if each[0] == "line" and "stroke-linecap" in each[3]]
    return [tuple(round(value, 6) for value in point) for point in donors + points[::3]]


def test_an_edge_goes_on_from_a_childless_hybrid_and_a_new_tree_needs_none():
    tree = ete4.Tree("((A:2,#H1:1):1,((B:1)#H1:1.5,C:2):0.5);", parser=1)
    layout = er.layout_network(tree)
    assert ends_of(commands(tree, layout.explorer_layout())) == [(2, 1.5), (2, 2.5)]
    assert ends_of(commands(layout.to_ete(), layout.explorer_layout())) == [(1, 0.5), (2, 1.5)]


def test_edges_follow_folds_subtrees_and_the_view():
    tree = ete4.Tree(TEXT, parser=1)
    ours = er.layout_network(tree, EVENTS).explorer_layout()
    whole = ends_of(commands(tree, ours))
    assert ends_of(commands(tree, ours, viewport=(0, 5.2, 3, 1))) == whole
    outlines = {"shape": "rectangular", "collapsed-shape": "outline"}
    folded = ends_of(commands(tree, ours, overrides=outlines, collapsed_ids={(0,), (1,)}))
    assert [y for _, y in folded] == [1.5, 4.5]
    assert [y for _, y in ends_of(commands(tree["def"], ours))] == [0.5, 1.5]


def test_a_changed_tree_gets_a_message_and_no_edges():
    tree = ete4.Tree(TEXT, parser=1)
    ours = er.layout_network(tree, EVENTS).explorer_layout()
    tree["C"].detach()
    found = commands(tree, ours)
    assert not ends_of(found)
    assert any("not the tree that was laid out" in str(each) for each in found)


def test_what_the_explorer_cannot_show_is_refused():
    tree = ete4.Tree(TEXT, parser=1)
    with pytest.raises(er.InputError, match="only the edges of layout_network"):
        er.layout_columns(tree, dict(zip("ABCDEF", "xxxxyx", strict=True))).explorer_layout()
    with pytest.raises(er.InputError, match="there is no 'size'"):
        er.layout_network(tree, EVENTS).explorer_layout(edge_color="size")
