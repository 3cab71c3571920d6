"""What each option of a figure does, and what a wrong value gets."""

import pydoc
import xml.etree.ElementTree as ElementTree

import pytest

import ete_reticulate as er
from ete_reticulate.render.appearance import flag, options
from ete_reticulate.render.scene import Areas, Dots
from tests.support.cli import flags, run_cli
from tests.support.figures import assert_legible, figure, strokes, texts, words
from tests.support.pdf import assert_printable

SUPPORTED = "(((A_a:1,(B_b:0.5)#H1:0.5:91:0.7)ab:1:98,(#H1:0.1:64:0.3,C_c:0.6):1.4:55):1,D_d:3);"
GROUPS = [{"name": n, "group": g} for n, g in [("A_a", "x"), ("B_b", "x"), ("C_c", "y")]]
ADMIXED = """from,to,type,weight
R,Out,edge,0.025
R,p,edge,0.021
p,q,edge,0.002
p,r,edge,0.033
q,West,edge,0.094
r,East,edge,0.015
q,mix,admix,0.65
r,mix,admix,0.35
mix,Mid,edge,0.017
"""
AWKWARD = '<b>$x_1$ & "y"'


@pytest.fixture(scope="module")
def layout():
    return er.layout_network(er.parse(SUPPORTED), metadata=GROUPS)


def branch_labels(scene):
    return sorted(text.text for text in texts(scene) if text.noun == "branch label")


def names(scene):
    return sorted(text.text for text in texts(scene) if text.noun == "name")


@pytest.mark.parametrize(
    ("key", "labels"),
    [
        ("support", ["55", "91", "98"]),
        ("gamma", ["0.70"]),
        ("name", ["H1", "ab"]),
        ("group", ["x", "x", "y"]),
        ("length", ["0.5", "0.5 (70%)", "0.6", "1.0", "1.0", "1.0", "1.4", "3.0"]),
    ],
)
@pytest.mark.parametrize("orientation", ["right", "down", "circular"])
def test_branches_are_labelled_clear_of_every_line(layout, key, labels, orientation):
    scene = figure(layout, branch_label=key, orientation=orientation)
    assert branch_labels(scene) == labels
    assert_legible(scene)


@pytest.mark.parametrize("time", ["auto", "free"])
def test_an_admixture_graph_shows_drift_and_both_percentages(time, tmp_path):
    (tmp_path / "graph.csv").write_text(ADMIXED)
    layout = er.layout_network(tmp_path / "graph.csv", style="free", time=time)
    scene = figure(layout, branch_label="length", width=89)
    drift = ["0.002", "0.015", "0.017", "0.021", "0.025", "0.033", "0.094"]
    assert branch_labels(scene) == [*drift, "65%"]
    assert "35%" in words(scene)
    assert_legible(scene)


def test_tips_are_renamed_and_set_in_italics(layout):
    assert names(figure(layout, tip_label="group")) == ["D_d", "x", "x", "y"]
    scene = figure(layout, tip_label={"A_a": "Homo_sapiens"}, italic=True)
    assert names(scene) == ["B b", "C c", "D d", "Homo sapiens"]
    assert {text.text for text in texts(scene) if text.italic} == set(names(scene))


def test_groups_get_the_chosen_colours(layout):
    colors = {"x": "red", "y": (0, 0, 1)}
    scene = figure(layout, node_color="group", branch_color="group", colors=colors)
    dots = [shape for shape in scene.shapes if isinstance(shape, Dots) and shape.subjects]
    fill = {scene.subjects[node].name: shape.fill for shape in dots for node in shape.subjects}
    assert (fill["A_a"], fill["B_b"], fill["C_c"]) == ("#ff0000", "#ff0000", "#0000ff")
    lines = [look for _, look in strokes(scene, arrows=False)]
    ink = {scene.subjects[node].name: look.color for look in lines for node in look.subjects}
    assert (ink["ab"], ink["C_c"], ink["D_d"]) == ("#ff0000", "#0000ff", "#222222")
    assert words(scene).count("group") == 1


def test_a_trees_own_colours_hold_for_whole_clades():
    tree = er.parse("((A,B)[&!color=#00aa00],C);")
    scene = figure(er.layout_network(tree), branch_color="!color")
    lines = [look for _, look in strokes(scene, arrows=False) if look.color == "#00aa00"]
    assert {scene.subjects[node].name for node in lines[0].subjects} == {"", "A", "B"}


@pytest.mark.parametrize("orientation", ["right", "up", "circular"])
def test_a_highlight_shades_just_its_clade(layout, orientation):
    from shapely import Point, Polygon

    scene = figure(layout, highlight={"Pair": ("A_a", "B_b")}, orientation=orientation)
    (shade,) = [Polygon(shape.polygons[0]) for shape in scene.shapes if isinstance(shape, Areas)]
    within = {text.text for text in texts(scene) if shade.contains(Point(text.at))}
    assert within - {"0.30"} == {"A_a", "B_b", "Pair"}
    assert_legible(scene)


def test_the_axis_counts_ages_back_from_the_latest_tip(layout):
    scene = figure(layout, axis="age", axis_label="Million years ago")
    tick = {text.text: text.at[0] for text in texts(scene)}
    place = {subject.name: subject.ends[0][0] for subject in scene.subjects}
    assert (tick["0"], tick["1"]) == pytest.approx((place["D_d"], place["ab"]))
    assert "Million years ago" in tick
    assert words(figure(layout, axis="none", legend=False, edge_label=None, labels=False)) == []


@pytest.mark.parametrize("axis", ["auto", "age"])
def test_a_stretched_axis_is_labelled_at_both_ends(axis):
    text = "(((A:0.2,(B:0.1)#H1:0.1::0.7):0.1,(#H1:0.05::0.3,C:0.15):0.15):87,D:87.3);"
    scene = figure(er.layout_network(er.parse(text)), to_scale=False, axis=axis)
    tick = {text.text: text.at[0] for text in texts(scene) if text.text[0].isdigit()}
    ends = [scene.subjects[0].ends[0][0], max(s.ends[0][0] for s in scene.subjects)]
    start, end = min(tick, key=tick.get), max(tick, key=tick.get)
    assert [tick[start], tick[end]] == pytest.approx(ends, abs=4)
    assert sorted(map(float, (start, end))) == pytest.approx([0, 87.3], abs=2.5)


def test_ongoing_migration_is_a_band_with_a_dashed_arrow(tmp_path):
    control = "species&tree = 3 A B C\n 2 2 2\n ((A,B)S,C)R;\nmigration = 1\n C B\n"
    (tmp_path / "model.ctl").write_text(control)
    scene = figure(er.layout_network(tmp_path / "model.ctl"))
    ((path, look),) = strokes(scene, arrows=True)
    row = {text.text: text.at[1] for text in texts(scene)}
    assert (path[0][1], path[-1][1]) == (row["C"], row["B"])
    assert look.dashes
    assert "Ongoing migration" in row


def test_users_text_stays_text(tmp_path):
    table = [{"name": "A_a", AWKWARD: AWKWARD + "1"}]
    layout = er.layout_network(er.parse(SUPPORTED), metadata=table)
    given = {
        "title": AWKWARD + "2",
        "axis_label": AWKWARD + "3",
        "tip_label": {"D_d": AWKWARD + "4"},
        "highlight": {AWKWARD + "5": "ab"},
        "node_color": AWKWARD,
    }
    expected = {AWKWARD + end for end in ["", *"12345"]}
    for name in ("a.svg", "a.pdf", "a.html"):
        layout.save(tmp_path / name, **given)
    assert expected <= {element.text for element in ElementTree.parse(tmp_path / "a.svg").iter()}
    assert expected <= set(assert_printable(tmp_path / "a.pdf").words)
    assert "<b>$" not in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_the_font_and_its_size_reach_the_pdf(layout, tmp_path):
    layout.save(tmp_path / "a.pdf", font="DejaVu Serif", font_size=14)
    (name,) = [text for text in assert_printable(tmp_path / "a.pdf").texts if text.text == "A_a"]
    assert "DejaVuSerif" in name.font
    assert name.size == pytest.approx(14)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"labels": "no"}, r"save\(\): Cannot use labels 'no'. Use one of: True, False, None"),
        ({"orientation": "round"}, "Use one of: right, left, down, up, circular"),
        ({"axis": "years"}, "Use one of: auto, age, none"),
        ({"widht": 89}, "Unknown option 'widht'. Did you mean width"),
        ({"width": "89mm"}, "millimetres, from 20 to 5000"),
        ({"width": float("nan")}, "millimetres"),
        ({"font_size": 4}, "points, from 5"),
        ({"edge_color": "nonsense"}, "there is no 'nonsense'. Use one of: gamma"),
        ({"branch_label": "nonsense"}, "Use one of: support, length, gamma, name, group"),
        ({"tip_label": {"Z": "z"}}, "no tip is named 'Z'. The tips are"),
        ({"colors": {"x": "reddish"}}, "'reddish' is not a colour"),
        ({"colors": {"z": "red"}, "node_color": "group"}, "value 'z'. Use one of: x, y"),
        ({"highlight": {"L": ("A_a", "Z")}}, "highlight.*No node is named 'Z'"),
        ({"highlight": ["A_a"]}, "Give a mapping"),
    ],
)
def test_a_wrong_value_gets_the_choices_and_writes_nothing(layout, given, message, tmp_path):
    with pytest.raises(er.InputError, match=message):
        layout.save(tmp_path / "a.svg", **given)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("lay_out", "given", "kind"),
    [
        (lambda t: er.layout_columns(t, by="p"), {"edge_color": "nonsense"}, "columns"),
        (er.layout_dagmap, {"branch_label": "length"}, "a DAGmap"),
        (er.layout_planar, {"axis": "age"}, "a planar drawing"),
    ],
)
def test_an_option_for_another_kind_of_layout_is_refused(lay_out, given, kind):
    with pytest.raises(er.InputError, match=rf"plot\(\): .* does not apply to {kind}. Use one of"):
        lay_out(er.parse("(A[&p=x]:1,B[&p=y]:1);")).plot(**given)


@pytest.mark.parametrize("method", ["save", "plot", "tree_style"])
def test_help_gives_every_option(layout, method):
    text = pydoc.render_doc(getattr(layout, method))
    assert set(options()) == set(er.Appearance.__annotations__)
    for name, option in options().items():
        is_refused = method == "tree_style" and name in ("width", "height", "dpi")
        assert (option.meaning not in text) if is_refused else (option.meaning in text)
        assert is_refused or f"{name} : " in text


@pytest.mark.parametrize(
    ("command", "kind"), [("draw", "network"), ("columns", "columns"), ("dagmap", "dagmap")]
)
def test_each_command_has_the_flags_of_its_figure(command, kind):
    assert {name for name in options() if flag(name) in flags()[command]} == set(options(kind))


def test_the_flags_give_the_same_picture_as_the_keywords(layout, tmp_path):
    (tmp_path / "in.nwk").write_text(SUPPORTED)
    (tmp_path / "groups.csv").write_text("name,group\nA_a,x\nB_b,x\nC_c,y\n")
    run = run_cli(
        *("draw", tmp_path / "in.nwk", "--metadata", tmp_path / "groups.csv"),
        *("--width", 120, "--italic", "--no-legend", "--node-color", "group"),
        *("--colors", "x=red,y=rgb(0,114,178)", "--tip-label", "D_d=Fourth, and last"),
        *("--highlight", "One=A_a,B_b", "--highlight", "Two=D_d", "-o", tmp_path / "a.svg"),
    )
    assert run.status == 0, run.err
    layout.save(
        tmp_path / "b.svg",
        width=120,
        italic=True,
        legend=False,
        node_color="group",
        colors={"x": "red", "y": "#0072b2"},
        tip_label={"D_d": "Fourth, and last"},
        highlight={"One": ("A_a", "B_b"), "Two": "D_d"},
    )
    assert (tmp_path / "a.svg").read_bytes() == (tmp_path / "b.svg").read_bytes()
