"""Faces are as readable as in ETE's own picture."""

import itertools

import ete3
import numpy as np
import pytest
import shapely
from PIL import Image

import ete_reticulate as er
from ete_reticulate.render.palette import BLUE
from ete_reticulate.render.scene import INK
from tests.support.qt import Picture, outline

SHORT_INNER = (
    "(((Elm:0.132,Fir:0.132):0.004,Oak:0.136):0.004,((Ash:0.13,Yew:0.13):0.006,Box:0.136):0.004);"
)
SIX = "(((Elm:1,Fir:1):1,Oak:2):1,((Ash:1,Yew:1):1,Box:2):1);"
EVENTS = [("Elm", "Box", 0.25), ("Ash", "Yew", 0.1)]
INNER = ("branch-top", "branch-bottom", "branch-right")
modes = pytest.mark.parametrize("mode", ["r", "c"])


def styled(tree, mode="r", add=None, events=EVENTS, **options):
    style = er.layout_network(tree, events).tree_style(**options)
    style.mode, style.layout_fn = mode, [add] if add else []
    return style


def assert_readable(picture, count):
    faces = picture.blocks(*INNER, "aligned")
    assert len(faces) == count
    assert not any(a.intersects(b) for a, b in itertools.combinations(faces, 2))
    lines = picture.ete_lines() + picture.paths(INK) + picture.paths(BLUE)
    assert not any(face.buffer(-0.1).intersects(shapely.MultiLineString(lines)) for face in faces)


def is_stretched(picture):
    return "stretched" in " ".join(picture.words())


@modes
def test_no_line_strikes_the_supports_of_short_branches(ete, mode):
    tree = ete.parse(SHORT_INNER)
    for node in tree.traverse():
        node.support = 0.987
    style = styled(tree, mode)
    style.show_branch_support = True
    picture = Picture(tree, style)
    assert picture.words().count("0.987") == 5
    assert_readable(picture, 5 + 6)


def large_faces(ete):
    def add(node):
        if node.children:
            ete.add(ete.faces.RectFace(120, 50, None, "gold"), node, position="branch-top")

    return add


@modes
def test_large_faces_stretch_crowded_times_and_the_axis_says_so(ete, mode):
    tree = ete.parse(SHORT_INNER)
    picture = Picture(tree, styled(tree, mode, large_faces(ete)))
    assert_readable(picture, 5 + 6)
    assert is_stretched(picture)


@pytest.mark.parametrize(("text", "options"), [(SIX, {}), (SHORT_INNER, {"to_scale": True})])
def test_large_faces_widen_the_scale_if_that_will_do_or_is_asked_for(ete, text, options):
    tree = ete.parse(text)
    picture = Picture(tree, styled(tree, "r", large_faces(ete), **options))
    assert_readable(picture, 5 + 6)
    assert not is_stretched(picture)


def test_faces_that_cannot_fit_a_fixed_scale_are_owned_up_to(ete):
    tree = ete.parse(SHORT_INNER)
    style = styled(tree, "r", large_faces(ete), to_scale=True)
    style.scale = 1000
    with pytest.warns(er.InputWarning, match="wider than their branches.*to_scale=False"):
        Picture(tree, style)


def cell_rows(ete, tree, style, size, path):
    """The lengths of the runs of pixel rows that cells fill, and of the gaps between those."""

    def add(node):
        if not node.children:
            ete.add(ete.faces.RectFace(size, size, "#ff0000", "#ff0000"), node, position="aligned")

    style.layout_fn = add
    tree.render(str(path), tree_style=style)
    with Image.open(path) as image:
        red = (np.asarray(image.convert("RGB")) == (255, 0, 0)).all(axis=2).any(axis=1)
    return [len(list(run)) for _, run in itertools.groupby(np.trim_zeros(red))]


@pytest.mark.parametrize("size", [10, 15, 40])
def test_the_cells_of_a_heatmap_touch(ete, size, tmp_path):
    tree = ete.parse(SIX)
    style = styled(tree)
    (run,) = cell_rows(ete, tree, style, size, tmp_path / "tree.png")
    assert run == pytest.approx(6 * size, abs=2)
    assert [Picture(tree, style).words().count(leaf.name) for leaf in tree] == [1] * 6


def test_only_a_lane_parts_two_rows_of_cells(ete, tmp_path):
    tree = ete.parse("(((Elm:1,Fir:1):1,Oak:2):1,Box:3);")
    events = [er.Reticulation("Oak", "Box", time=2.5, donor_time=1.5)]
    runs = cell_rows(ete, tree, styled(tree, events=events), 15, tmp_path / "tree.png")
    assert len(runs) == 3
    assert sorted(runs[::2]) == [pytest.approx(15, abs=2), pytest.approx(45, abs=2)]
    assert runs[1] < 10


@pytest.mark.parametrize("matrix", [None, "#Names\tx\ty\nElm\t1\t-1\nFir\t0\t2\nOak\t1\t1\n"])
def test_a_cluster_tree_draws(qt, matrix, tmp_path):
    tree = ete3.ClusterTree("((Elm:1,Fir:1):1,Oak:2);", text_array=matrix)
    style = er.reorder(tree, [("Elm", "Oak", 0.3)]).tree_style()
    style.layout_fn = "heatmap" if matrix else lambda node: None
    picture = Picture(tree, style)
    assert {"Elm", "0.30"} <= set(picture.words())
    assert len(picture.blocks("aligned")) == 3 * bool(matrix)


def test_in_a_circle_faces_lie_on_their_spokes_and_read_from_the_left(ete):
    def add(node):
        ete.add(ete.faces.CircleFace(5, "red"), node, position="float")
        if not node.children:
            ete.add(ete.faces.TextFace(node.name.lower()), node, position="aligned")

    tree = ete.parse(SIX)
    picture = Picture(tree, styled(tree, "c", add))
    radii = []
    for leaf in tree:
        place = picture.place(leaf)
        assert outline(picture.faces[leaf]["float"]).distance(shapely.Point(place)) < 1e-6
        for position in ("branch-right", "aligned"):
            (text,) = picture.faces[leaf][position].childItems()
            middle = outline(text).centroid
            assert picture.polar((middle.x, middle.y))[1] == pytest.approx(
                picture.polar(place)[1], abs=0.5
            )
            assert text.sceneTransform().m11() >= 0
        start = picture.faces[leaf]["aligned"].mapToScene(0, 0)
        radii.append(picture.polar((start.x(), start.y()))[0])
    assert np.ptp(radii) < 1e-6


def test_in_a_circle_a_background_covers_its_clade_alone(ete):
    tree = ete.parse(SIX)
    ete.find(tree, "Ash").up.img_style["bgcolor"] = "#ffff00"
    picture = Picture(tree, styled(tree, "c"))
    (sector,) = map(shapely.Polygon, picture.paths("#ffff00", filled=True))
    inside = {leaf.name for leaf in tree if sector.contains(shapely.Point(picture.place(leaf)))}
    assert inside == {"Ash", "Yew"}


@modes
def test_a_leaf_that_ends_early_keeps_its_name_beside_it(ete, mode):
    text = "((Elm,(Fir)#H1),((Oak,#H2),((Ash)#H2,(Yew,(Box,#H1)))));"
    layout = er.layout_network(er.parse(text), style="free", time="free")
    tree, style = layout.to_ete(version=ete.version), layout.tree_style(version=ete.version)
    style.mode = mode
    picture = Picture(tree, style)
    assert_readable(picture, 6)
    for leaf in tree:
        name = outline(picture.faces[leaf]["branch-right"])
        assert name.distance(shapely.Point(picture.place(leaf))) < 8


def test_figure_options_reach_etes_names(ete):
    tree = ete.parse(SIX)
    options = {"italic": True, "font_size": 18, "tip_label": {"Elm": "Ulmus_glabra"}}
    picture = Picture(tree, styled(tree, title="Woods", branch_label="length", **options))
    assert {"Woods", "2.00"} <= set(picture.words())
    (name,) = picture.faces[ete.find(tree, "Elm")]["branch-right"].childItems()
    assert (name.text(), name.font().italic(), name.font().pointSize()) == (
        "Ulmus glabra",
        True,
        20,
    )


@modes
def test_clade_labels_and_headings_keep_clear_of_etes_names(ete, mode):
    tree = ete.parse(SIX)
    soils = {
        "Elm": "clay",
        "Fir": "clay",
        "Oak": "clay",
        "Ash": "sand",
        "Yew": "sand",
        "Box": "sand",
    }
    for layout in (er.layout_network(tree, EVENTS), er.layout_columns(tree, soils)):
        style = layout.tree_style(highlight={"Tall": ("Elm", "Oak")})
        style.mode = mode
        picture = Picture(tree, style)
        texts = picture.visible("QGraphicsSimpleTextItem")
        ours = [outline(text) for text in texts if text.text() in ("Tall", "clay", "n = 3")]
        assert ours
        assert not any(a.intersects(b) for a in ours for b in picture.blocks("branch-right"))
