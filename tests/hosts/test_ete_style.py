"""The TreeStyle beside a user's own settings, and where ETE or Qt would let a user down."""

import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import ete3
import pytest
import shapely
from PIL import Image

import ete_reticulate as er
from ete_reticulate.render.ete import startup
from ete_reticulate.render.palette import BLUE
from tests.support.generate import network_text
from tests.support.hosts import ETE
from tests.support.qt import Picture, box

pytestmark = pytest.mark.usefixtures("qt")

TEXT = "(((A:1,B:1)ab:1,C:2)abc:1,((D:1,E:1)de:1,F:2)def:1)root;"
EVENTS = [("A", "F", 0.25), ("D", "E", 0.1)]


@pytest.fixture
def tree():
    return ete3.Tree(TEXT, format=1)


@pytest.fixture
def layout(tree):
    return er.layout_network(tree, EVENTS)


def lower_case(node):
    if node.is_leaf():
        ete3.add_face_to_node(ete3.TextFace(node.name.lower()), node, 0, position="aligned")


def run_python(script, folder):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {key: value for key, value in os.environ.items() if key not in hidden}
    run = subprocess.run(
        [sys.executable, "-c", script],
        cwd=folder,
        env=environment,
        capture_output=True,
        text=True,
        timeout=60,
    )
    assert run.returncode == 0, run.stderr
    return run.stdout


@pytest.mark.parametrize(
    ("suffix", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<?")]
)
def test_render_writes_each_format(tree, layout, tmp_path, suffix, start):
    path = tmp_path / f"tree.{suffix}"
    image_map = tree.render(str(path), tree_style=layout.tree_style())
    assert path.read_bytes().startswith(start)
    assert sorted(face[-1] for face in image_map["faces"]) == list("ABCDEF")
    if suffix == "png":
        assert (0x00, 0x72, 0xB2) in dict(map(reversed, colors(path)))
    if suffix == "svg":
        assert ">0.25</text>" in path.read_text()


def colors(path):
    with Image.open(path) as image:
        return image.convert("RGB").getcolors(1 << 24)


def test_rendering_leaves_the_tree_as_ete_alone_would(tree, layout, tmp_path):
    tree.render(str(tmp_path / "plain.png"))
    before, order = ETE.snapshot(tree), tree.get_leaf_names()
    tree.render(str(tmp_path / "ours.png"), tree_style=layout.tree_style())
    assert (ETE.snapshot(tree), tree.get_leaf_names()) == (before, order)
    assert order != layout.leaf_order


def test_a_style_draws_the_same_picture_each_time(tree, layout):
    style = layout.tree_style()
    assert sorted(Picture(tree, style).texts()) == sorted(Picture(tree, style).texts())


def test_a_users_style_is_adopted_and_not_changed(tree, layout):
    base = ete3.TreeStyle()
    base.layout_fn, base.show_leaf_name, base.margin_left = lower_case, False, 80
    base.title.add_face(ete3.TextFace("Title"), 0)
    before = repr(vars(base))
    style = layout.tree_style(base, edge_label=None)
    style.title.add_face(ete3.TextFace("More"), 0)
    picture = Picture(tree, style)
    assert repr(vars(base)) == before
    assert {*"abcdef", "Title", "More"} <= set(picture.words())
    assert not {"A", "0.25"} & set(picture.words())
    assert picture.branch(tree)[0][0] > 80
    for text, (_, top, _, bottom) in picture.texts():
        if text in "abcdef":
            assert (top + bottom) / 2 == pytest.approx(picture.place(tree & text.upper())[1])


@pytest.mark.parametrize("way", ["assign", "append", "argument"])
def test_every_way_to_give_a_layout_function(tree, layout, tmp_path, way):
    style = layout.tree_style()
    if way == "assign":
        style.layout_fn = lower_case
    if way == "append":
        style.layout_fn.append(lower_case)
    path = tmp_path / "tree.svg"
    tree.render(str(path), tree_style=style, layout=lower_case if way == "argument" else None)
    assert ">a</text>" in path.read_text()
    assert ">0.25</text>" in path.read_text()


def test_layout_functions_never_meet_a_false_leaf():
    tree = ete3.Tree("((#H1,#H2)ghost,((A)#H1,B#H2),C);", format=1)
    layout = er.layout_network(tree)
    for drawn in (tree, layout.to_ete()):
        style, seen = layout.tree_style(), []
        style.layout_fn = seen.append
        words = Picture(drawn, style).words()
        assert sorted(node.name[0] for node in seen if node.is_leaf()) == list("ABC")
        assert sorted(word for word in words if len(word) < 6) == list("ABC")


def test_node_styles_apply_to_etes_own_items(tree, layout):
    (tree & "C").img_style.update(hz_line_color="#ff0000", hz_line_width=5, size=12)
    (tree & "de").img_style["bgcolor"] = "#ffff00"
    picture = Picture(tree, layout.tree_style())
    item = picture.items[tree & "C"]
    pen = item.static_items[-1].pen()
    assert (pen.color().name(), pen.widthF()) == ("#ff0000", 5)
    left, top, right, bottom = box(item.mapped_items[0])
    assert ((left + right) / 2, (top + bottom) / 2) == pytest.approx(picture.place(tree & "C"))
    assert not picture.items[tree & "A"].mapped_items[0].isVisible()
    (ground,) = [i for i in picture.visible("QGraphicsRectItem") if i.brush().color().red()]
    _, top, _, bottom = box(ground)
    assert {leaf.name for leaf in tree if top < picture.place(leaf)[1] < bottom} == {"D", "E"}


def test_the_margin_between_branches_adds_to_every_row(tree, layout):
    style = layout.tree_style()
    first, last = tree & layout.leaf_order[0], tree & layout.leaf_order[-1]

    def height():
        picture = Picture(tree, style)
        return picture.place(last)[1] - picture.place(first)[1]

    before = height()
    style.branch_vertical_margin = 10
    assert height() == pytest.approx(before + 50)


@pytest.mark.parametrize("orientation", ["right", "down"])
def test_the_axis_keeps_clear_of_tall_faces(tree, layout, orientation):
    for node in tree.traverse():
        node.add_face(ete3.TextFace("tall", fsize=40), 0, "branch-bottom")
        node.add_face(ete3.TextFace("tall", fsize=40), 0, "branch-top")
    picture = Picture(tree, layout.tree_style(orientation=orientation))
    axis = shapely.MultiLineString(picture.paths("#444444"))
    assert not any(axis.intersects(shapely.box(*at)) for t, at in picture.texts() if t == "tall")


def test_time_can_run_down(tree, layout):
    picture = Picture(tree, layout.tree_style(orientation="down"))
    places = [picture.place(tree & name) for name in layout.leaf_order]
    assert places == sorted(places)
    assert all(y > picture.place(tree)[1] for _, y in places)


@pytest.mark.parametrize(("rotation", "mirror"), [(0, 1), (90, 0), (180, 0), (270, 0), (270, 1)])
def test_our_own_text_stays_upright(tree, layout, rotation, mirror):
    style = layout.tree_style()
    style.rotation, style.orientation = rotation, mirror
    items = Picture(tree, style)
    (key,) = [i for i in items.visible("QGraphicsSimpleTextItem") if "Reticulation" in i.text()]
    assert key.sceneTransform().m11() > 0
    assert key.sceneTransform().m22() > 0


def test_a_collapsed_clade_takes_one_row_and_still_receives_its_edges(tree, layout):
    (tree & "def").img_style["draw_descendants"] = False
    picture = Picture(tree, layout.tree_style())
    assert {"A", "B", "C", "def", "0.25"} <= set(picture.words())
    assert not {"D", "E", "F", "0.10"} & set(picture.words())
    (triangle,) = picture.paths("#dddddd", filled=True)
    x, y = picture.place(tree & "def")
    assert triangle[0] == pytest.approx((x, y))
    assert triangle[1][0] == pytest.approx(picture.place(tree & "A")[0])
    heads = [head[0] for head in picture.paths(BLUE, filled=True) if len(head) == 4]
    assert any(x < at < triangle[1][0] and row == pytest.approx(y) for at, row in heads)


def test_a_collapsed_clade_keeps_what_it_passed_to_other_columns(tree):
    layout = er.layout_columns(tree, dict(zip("ABCDEF", "xxxxyx", strict=True)))
    (tree & "def").img_style["draw_descendants"] = False
    words = set(Picture(tree, layout.tree_style()).words())
    assert {"def", "E", "n = 5", "n = 1"} <= words
    assert not {"D", "F"} & words


def test_columns_of_a_forest_have_dates_colours_and_every_name():
    data = Path(__file__).resolve().parents[2] / "examples" / "data"
    layout = er.layout_columns(data / "contacts.csv", "ward", metadata=data / "linelist.csv")
    words = Picture(layout.to_ete(), layout.tree_style(node_color="age_group")).words()
    assert {"Date", "Ward A", "age_group", "5-9", "case01"} <= set(words)
    assert all(words.count(name) == 1 for name in layout.leaf_order)


def test_a_phylotree_names_each_tip_once():
    tree = ete3.PhyloTree(TEXT, format=1)
    assert Picture(tree, er.layout_network(tree, EVENTS).tree_style()).words().count("A") == 1


@pytest.mark.parametrize("lay_out", [er.layout_planar, er.layout_dagmap])
def test_planar_drawings_and_dagmaps_are_painted(lay_out):
    layout = lay_out(er.parse("((A,(B)#H1),(#H1,C));"))
    words = Picture(layout.to_ete(), layout.tree_style()).words()
    assert [words.count(name) for name in "ABC"] == [1, 1, 1]


def test_renamed_nodes_and_a_tree_read_by_ete_are_recognised(tree, layout):
    text = "(((A:1,#H1:0.5):1,B:2):1,(C:2,(D:0.5)#H1:1.5):1);"
    style = er.layout_network(er.parse(text)).tree_style()
    assert {*"ABCD"} <= set(Picture(ete3.Tree(text, format=1), style).words())
    for renamed in (layout.to_ete().copy(), tree):
        (renamed & "A").name = "Renamed"
        (renamed & "B").name = ""
        words = Picture(renamed, layout.tree_style()).words()
        assert {"Renamed", "A", "B", "C"}.intersection(words) == {"Renamed", "C"}


def test_another_tree_is_refused(tree, layout, tmp_path):
    exported = layout.to_ete()
    for changed in (tree, exported):
        (changed & "C").detach()
    for other in (tree, exported, tree & "def", ete3.Tree("((A,C),(B,(D,(E,F))));")):
        with pytest.raises(er.InputError, match="not the tree that was laid out"):
            other.render(str(tmp_path / "tree.png"), tree_style=layout.tree_style())
    assert not list(tmp_path.iterdir())


def test_only_a_tree_can_be_bent_by_ete():
    layout = er.layout_planar(er.parse("((A,(B)#H1),(#H1,C));"))
    with pytest.raises(er.InputError, match=r"tree_style\(orientation='circular'\)"):
        layout.tree_style().mode = "c"
    picture = Picture(layout.to_ete(), layout.tree_style(orientation="circular"))
    assert {*"ABC"} <= set(picture.words())


@pytest.mark.parametrize(
    "options", [{"node_color": "no"}, {"edge_color": "no"}, {"orientation": "no"}, {"no": 1}]
)
def test_a_bad_option_fails_at_once(layout, options):
    with pytest.raises(er.InputError, match="'no'"):
        layout.tree_style(**options)


def test_a_png_that_would_be_blank_is_refused(tree, layout, tmp_path):
    style, path = layout.tree_style(), tmp_path / "tree.png"
    for size in ({"h": 40_000}, {"w": 2000, "units": "mm", "dpi": 600}):
        with pytest.raises(er.InputError, match="32,767 a side"):
            tree.render(str(path), tree_style=style, **size)
    style.branch_vertical_margin = 7000
    with pytest.raises(er.InputError, match="32,767 a side"):
        tree.render(str(path), tree_style=style)
    assert not path.exists()
    tree.render(str(tmp_path / "tree.svg"), tree_style=style)
    tree.render(str(path), tree_style=style, h=5000)
    assert len(colors(path)) > 1


def test_crowded_times_are_stretched_only_on_request_or_in_the_free_style():
    layout = er.layout_network(er.parse(network_text(2, 8, 6)[:-2].join("()") + ";"))
    tree = layout.to_ete()
    tree.children[0].dist = 3000
    layout = er.layout_network(tree)
    with pytest.warns(er.InputWarning, match="to_scale=False"):
        assert "Distance from the root" in Picture(tree, layout.tree_style()).words()
    words = Picture(tree, layout.tree_style(to_scale=False)).words()
    assert any("stretched" in word for word in words)
    free = er.layout_network(tree, style="free").tree_style()
    assert any("stretched" in word for word in Picture(tree, free).words())


def test_a_notebook_gets_an_image(tree, layout, monkeypatch):
    monkeypatch.setitem(sys.modules, "IPython.core.display", SimpleNamespace(Image=bytes))
    assert tree.render("%%inline", tree_style=layout.tree_style()).startswith(b"\x89PNG")


def test_show_opens_a_window_that_survives_edits(tree, layout, monkeypatch):
    style = layout.tree_style()
    from ete3.treeview import drawer
    from PyQt5.QtCore import QTimer

    monkeypatch.setattr(drawer.signal, "signal", lambda *_: None)
    seen = []

    def use_window():
        (window,) = [w for w in drawer._QApp.topLevelWidgets() if isinstance(w, drawer._GUI)]
        for edit in (lambda: None, window.on_actionZoomInY_triggered, (tree & "C").detach):
            edit()
            window.redraw()
            seen.append("0.25" in [i.text() for i in window.scene.items() if hasattr(i, "text")])
        window.close()
        drawer._QApp.exit()

    QTimer.singleShot(0, use_window)
    with pytest.warns(er.InputWarning, match="plain tree instead"):
        tree.show(tree_style=style)
    assert seen == [True, True, False]


SETUP = f"""
import ete_reticulate as er, ete3
tree = ete3.Tree({TEXT!r}, format=1)
layout = er.layout_network(tree, {EVENTS!r})
try:
"""
REPORT = "\nexcept er.InputError as error:\n    print(error)"


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_with_no_display_files_are_written_and_show_is_refused(tmp_path):
    script = """
    print(len(tree.render("tree.png", tree_style=layout.tree_style())["faces"]) == 6)
    tree.show(tree_style=layout.tree_style())"""
    assert run_python(SETUP + script + REPORT, tmp_path).startswith("True\nshow() needs a display")


def test_without_pyqt_the_error_says_what_to_do(tmp_path):
    script = "import sys; sys.modules['PyQt5'] = None" + SETUP
    script += "    layout.to_ete(), layout.save('a.svg'), layout.tree_style()"
    assert "pip install PyQt5" in run_python(script + REPORT, tmp_path)
    assert (tmp_path / "a.svg").exists()


@pytest.mark.parametrize(("status", "headless"), [(0, False), (-6, True)])
def test_a_display_that_does_not_work_counts_as_none(monkeypatch, status, headless):
    monkeypatch.delenv("QT_QPA_PLATFORM")
    monkeypatch.setenv("DISPLAY", "never opened")
    monkeypatch.setattr(sys, "platform", "linux")
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: SimpleNamespace(returncode=status))
    assert startup._is_headless("PyQt5") is headless
