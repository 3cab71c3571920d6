"""Column figures at a given size, in each direction, and with each option."""

import pytest
import shapely

import ete_reticulate as er
from ete_reticulate.render.scene import Areas, Lines
from tests.support.cli import run_cli
from tests.support.columns import random_cases
from tests.support.figures import figure, texts
from tests.support.pdf import assert_printable
from tests.support.scenes import LATENESS, dots_on, place, shapes, wording
from tests.support.shared import needs_shared, shared

ORIENTATIONS = ["right", "left", "down", "up", "circular"]
TREE = """
((Mus_musculus[&host=bat,lab=K]:3,(Rattus[&host=pig,lab=K]:1,Sus[&host=pig,lab=L]:2)95:1)70:1,
(Bos[&host=cow,lab=L]:2,Ovis[&host=cow,lab=L]:1)88:1);
"""


@pytest.fixture(scope="module")
def layout():
    return er.layout_columns(er.parse(TREE), "host")


@pytest.fixture(scope="module")
def outbreak():
    return er.layout_columns(random_cases(1, 70, 6, roots=3), order="sorted")


@pytest.mark.parametrize("orientation", ORIENTATIONS)
def test_each_direction_is_printable_and_names_every_strip(outbreak, orientation, tmp_path):
    outbreak.save(tmp_path / "a.pdf", width=120, height=140, orientation=orientation)
    assert set(assert_printable(tmp_path / "a.pdf", 120, 140).words) >= set(outbreak.columns)


@pytest.mark.parametrize(("orientation", "lateness"), LATENESS.items())
def test_time_runs_that_way_and_strips_hold_their_cases(outbreak, orientation, lateness):
    scene = outbreak._scene({"orientation": orientation})
    nodes = sorted(outbreak.to_dict()["nodes"], key=lambda node: node["time"])
    places = [place(scene, node["name"]) for node in nodes]
    assert [lateness(*at) for at in places] == sorted(lateness(*at) for at in places)
    strips = [shapely.Polygon(area.polygons[0]) for area in shapes(scene, Areas)]
    for node, at in zip(nodes, places, strict=True):
        holders = [strip.contains(shapely.Point(at)) for strip in strips]
        assert holders == [name == node["column"] for name in outbreak.columns]
    assert all(-90 <= text.angle <= 90 for text in texts(scene))


def test_short_names_stand_in_two_ranks_before_any_is_left_out(tmp_path):
    tips = ",".join(f"t{i}[&host={'ab'[i % 2]}]:1" for i in range(80))
    layout = er.layout_columns(er.parse(f"({tips})[&host=a];"), "host")
    layout.save(tmp_path / "a.pdf", width=120, height=125)
    names = [text for text in assert_printable(tmp_path / "a.pdf").texts if text.text[1:].isdigit()]
    assert sorted(text.text for text in names) == sorted(layout.leaf_order)
    assert len({round(text.corners[0][0]) for text in names}) == 2


def test_long_strip_names_and_long_tip_names_share_a_page(tmp_path):
    tree = er.parse(f"('{'tip ' * 60}'[&host='{'strip ' * 40}']:1,b[&host=bat]:2);")
    er.layout_columns(tree, "host").save(tmp_path / "a.pdf", width=120)
    assert {"b", "bat"} <= set(assert_printable(tmp_path / "a.pdf", 120).words)


def test_what_has_no_room_is_counted(outbreak, tmp_path):
    outbreak.save(tmp_path / "a.pdf", width=89, height=70)
    lacking = set(outbreak.network.names) - set(assert_printable(tmp_path / "a.pdf", 89, 70).words)
    assert f"{len(lacking)} names" in outbreak.notes[-1]


def test_the_options_for_text(layout, tmp_path):
    layout.save(
        tmp_path / "a.pdf",
        title="<Hosts> $x$",
        italic=True,
        tip_label={"Bos": "Bos_taurus"},
        branch_label="support",
        axis="age",
        axis_label="Years ago",
        font_size=12,
        legend=False,
    )
    found = {text.text: text for text in assert_printable(tmp_path / "a.pdf").texts}
    assert {"<Hosts> $x$", "95", "70", "88", "Years ago"} <= found.keys()
    for name in ("Mus musculus", "Bos taurus"):
        assert (found[name].size, "Italic" in found[name].font) == (pytest.approx(12), True)
    assert found["0"].corners[0][0] > found["2"].corners[0][0]
    assert not any("Transmission" in text for text in found)
    assert "Distance" not in wording(layout._scene({"axis": "none"}))


def test_the_viewer_knows_a_renamed_tip_by_both_names(layout):
    subjects = layout._scene({"tip_label": {"Bos": "Ox"}}).subjects
    assert [each.facts["name"] for each in subjects if each.name == "Ox"] == ["Bos"]


def test_branches_take_a_traits_colours(layout):
    scene = layout._scene({"branch_color": "lab", "colors": {"K": "#110000", "L": "#002200"}})
    color = {
        scene.subjects[subject].name: lines.color
        for lines in shapes(scene, Lines)
        for subject in lines.subjects
    }
    assert [color[name] for name in ("Rattus", "Sus", "Bos")] == ["#110000", "#002200", "#002200"]


def test_a_highlight_shades_its_clade_alone(layout):
    scene = figure(layout, highlight={"Herd": ("Bos", "Ovis")})
    shade = shapely.Polygon(shapes(scene, Areas)[len(layout.columns)].polygons[0])
    within = {tip for tip in layout.leaf_order if shade.contains(shapely.Point(place(scene, tip)))}
    assert within == {"Bos", "Ovis"}
    assert "Herd" in wording(scene)


def test_colours_for_no_strip_are_refused_with_the_choices(layout, tmp_path):
    with pytest.raises(er.InputError, match=r"'dog'.*bat"):
        layout.save(tmp_path / "a.svg", colors={"dog": "red"})


def test_the_command_takes_the_options_for_every_format(tmp_path):
    (tmp_path / "a.nwk").write_text(TREE)
    files = [tmp_path / f"a.{suffix}" for suffix in ("svg", "html", "png", "pdf")]
    options = ["--by=host", "--orientation=circular", "--width=100", "--colors=pig=#123456"]
    assert run_cli("columns", tmp_path / "a.nwk", *options, "-o", *files).status == 0
    assert all("#123456" in file.read_text(encoding="utf-8") for file in files[:2])
    assert "pig" in assert_printable(files[3], 100).words


@needs_shared
def test_mers_fits_a_page_in_the_users_colours(tmp_path):
    folder = shared("data/columns/outbreaks_mers_korea_2015")
    cases = folder / "linelist.csv"
    layout = er.layout_columns(folder / "contacts.csv", "loc_hosp", cases, order="sorted")
    colors = {"Samsung Medical Center, Seoul": "#b2182b"}
    appearance = {"width": 183, "height": 247, "colors": colors}
    layout.save(tmp_path / "a.pdf", **appearance)
    named = set(assert_printable(tmp_path / "a.pdf", 183, 247).words) & set(layout.network.names)
    assert named >= {*layout.leaf_order, "SK_1", "SK_14", "SK_16"}
    assert dots_on(layout._scene(appearance), "SK_41")[-1].fill == "#b2182b"
