"""In a column figure doubt shows, and nothing hides."""

import itertools
import json
import re

import numpy as np
import pytest
import shapely

import ete_reticulate as er
from ete_reticulate.render.columns.colors import MAIN_SOURCES
from ete_reticulate.render.columns.plan import plan_columns
from ete_reticulate.render.palette import STRIP_COLORS
from ete_reticulate.render.paths import ARROW_SPREAD
from ete_reticulate.render.scene import Areas, Lines
from ete_reticulate.render.vision import DISTINCT, differences
from tests.support.columns import random_cases
from tests.support.figures import texts
from tests.support.scenes import arrow_into, dots_on, links_into, place, shapes, wording
from tests.support.shared import needs_shared, shared

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

ORIENTATIONS = ["right", "left", "down", "up", "circular"]
LONG_BRANCH = "((a[&at=Ley]:8,(b[&at=Orm]:1,c[&at=Orm]:1)x[&at=Orm]:6)y[&at=Ley]:2,d[&at=Ley]:1);"


@pytest.fixture
def table(tmp_path):
    """Lays out a line list, given as rows of id, infector, ward and onset."""

    def lay_out(*rows, header="id,infector,ward,onset", **options):
        (tmp_path / "cases.csv").write_text("\n".join([header, *rows]))
        return er.layout_columns(tmp_path / "cases.csv", "ward", **options)

    return lay_out


def look(dots):
    return dots.fill == "#ffffff", dots.form


def cases_hit(scene, layout):
    """The cases whose dot an arrow runs over, though it neither starts nor ends there."""
    hit = []
    for row in layout.transmissions:
        course = shapely.LineString(arrow_into(scene, row["target"])[1])
        for name in set(layout.network.names) - {row["source"], row["target"]}:
            radius = max(dots.radius for dots in dots_on(scene, name))
            hit += [name] * (course.distance(shapely.Point(place(scene, name))) < radius)
    return hit


def test_a_link_to_a_missing_value_is_dotted_and_has_no_head():
    scene = er.layout_columns(er.parse("(a[&at=Ley]:1,b:1,c[&at=Orm]:1)[&at=Ley];"), "at")._scene(
        {}
    )
    assert {(bool(lines.dashes), lines.arrow) for lines, _ in links_into(scene, "b")} == {(True, 0)}
    assert not arrow_into(scene, "c")[0].dashes
    assert "'unknown', which is no transmission" in wording(scene)


@pytest.mark.parametrize(("jump_time", "share"), [("start", 0), ("middle", 0.5), ("end", 1)])
def test_the_whole_branch_of_a_jump_is_marked_and_the_legend_says_where_its_arrow_is(
    jump_time, share
):
    scene = er.layout_columns(er.parse(LONG_BRANCH), "at", jump_time=jump_time)._scene({})
    start, end = place(scene, "y")[0], place(scene, "x")[0]
    assert (arrow_into(scene, "x")[1][0][0] - start) / (end - start) == pytest.approx(
        share, abs=0.03
    )
    band = [x for lines, path in links_into(scene, "x") if lines.width > 3 for x, _ in path]
    assert (min(band), max(band)) == (start, end)
    assert f"stands at the {jump_time} of its branch; the jump may be anywhere" in wording(scene)


@pytest.mark.parametrize("length", [0, 0.01, 0.05])
def test_an_arrowhead_keeps_off_the_bar_of_a_recipient_that_forks_at_once(length):
    tree = er.parse(LONG_BRANCH.replace("x[&at=Orm]:6", f"x[&at=Orm]:{length}"))
    scene = er.layout_columns(tree, "at")._scene({})
    lines, path = arrow_into(scene, "x")
    assert place(scene, "x")[0] - path[-1][0] > lines.arrow * ARROW_SPREAD + 1
    assert path[0] == place(scene, "y")
    assert "stretched" not in wording(scene)


def test_a_dated_jump_has_no_band():
    tree = er.parse("(a[&at=Ley]:3,(b[&at=Orm]:1)[&at=Ley]:1)[&at=Ley];")
    scene = er.layout_columns(tree, "at")._scene({})
    assert len(links_into(scene, "b")) == 1
    assert "at the time that the input gives" in wording(scene)
    assert "anywhere" not in wording(scene)


@pytest.mark.parametrize(("probability", "is_marked"), [(0.4, True), (0.79, True), (0.8, False)])
def test_an_improbable_state_marks_its_node_and_its_arrow(probability, is_marked):
    tree = LONG_BRANCH.replace("y[&at=Ley", f"y[&at=Ley,at.prob={probability}")
    scene = er.layout_columns(er.parse(tree), "at")._scene({})
    assert bool(dots_on(scene, "y")) == bool(arrow_into(scene, "x")[0].dashes) == is_marked
    assert ("Uncertain at (probability under 0.8)" in wording(scene)) == is_marked


@pytest.mark.parametrize("appearance", [{}, {"node_color": "ward"}])
def test_estimated_and_moved_dates_each_have_a_mark(table, appearance):
    rows = "a,,N,2023-05-01", "b,a,S,", "c,b,S,2023-05-20", "d,c,S,2023-05-12"
    scene = table(*rows)._scene(appearance)
    a, b, c, d = (look(*dots_on(scene, name)) for name in "abcd")
    assert a == c and len({a, b, d}) == 3
    assert "Date estimated" in wording(scene) and "Date moved" in wording(scene)
    dates = {subject.name: subject.facts.get("date") for subject in scene.subjects}
    assert (dates["d"], dates["b"].endswith("(estimated)")) == ("2023-05-12 (moved)", True)


def test_a_table_without_doubt_explains_no_mark(table):
    words = wording(table("a,,N,2023-05-01", "b,a,S,2023-05-04")._scene({}))
    assert not re.search("estimated|moved|Doubtful|Uncertain|No room", words)


def test_a_link_of_low_support_is_dashed_within_a_strip_too(table):
    rows = "a,,N,1,", "b,a,S,3,0.3", "c,a,S,4,0.95", "d,a,N,5,0.5", "e,a,N,6,1"
    scene = table(*rows, header="to,from,ward,time,support")._scene({})
    dashed = {
        (own := scene.subjects[subject]).facts.get("to", own.name)
        for lines in shapes(scene, Lines)
        for subject in lines.subjects
        if lines.dashes
    }
    assert dashed == {"b", "d"}
    assert "Doubtful link: support under 0.8" in wording(scene)


@pytest.mark.parametrize("orientation", ORIENTATIONS)
def test_an_arrow_passes_clear_of_the_cases_in_its_way(table, orientation):
    rows = "z,,W,0", "a,z,W,20.03", "b,a,E,31", "c,,M,20", "d,,M,20", "e,,M,20.2", "f,,M,50"
    layout = table(*rows, order=["E", "M", "W"])
    assert cases_hit(layout._scene({"orientation": orientation}), layout) == []


@pytest.mark.parametrize("seed", range(4))
def test_no_arrow_runs_over_a_case_where_many_share_a_date(seed):
    layout = er.layout_columns(random_cases(seed, 40, 4, roots=8, days=3), order="sorted")
    assert cases_hit(layout._scene({}), layout) == []


def test_the_arrows_of_a_class_that_fell_ill_together_are_set_apart(table):
    pupils = [f"p{i},first,School,{10 + i / 10}" for i in range(26)]
    layout = table("first,,School,0", *pupils, *(f"s{i},p{i},Home,{20 + i}" for i in range(26)))

    def gaps(scene):
        return np.diff([place(scene, f"p{i}")[0] for i in range(26)])

    assert gaps(layout._scene({})).min() > 2.5 > 2 * gaps(layout._scene({"to_scale": True})).max()
    assert "stretched where crowded" in wording(layout._scene({}))


def test_the_legend_owns_up_where_rows_are_too_close_for_detours():
    layout = er.layout_columns(random_cases(1, 200, 4, roots=20), order="sorted")
    scene = layout._scene({"height": 80, "labels": False})
    assert cases_hit(scene, layout)
    assert "not the cases it passes" in wording(scene)


@pytest.mark.parametrize("orientation", ORIENTATIONS)
def test_every_infector_of_a_tight_chain_is_named(table, orientation):
    rows = [f"resident_{i},resident_{i - 1},N,{30 + 2 * i}" for i in range(2, 6)]
    layout = table("resident_1,,N,30", *rows, "visitor_1,,N,0", "visitor_2,visitor_1,S,70")
    named = {text.text for text in texts(layout._scene({"orientation": orientation}))}
    assert named >= set(layout.network.names)


def test_the_legend_counts_the_infectors_without_a_name():
    layout = er.layout_columns(random_cases(2, 150, 3), order="sorted")
    scene, network = layout._scene({"width": 120, "height": 150}), layout.network
    infectors = {network.names[node] for node in network.tree.parent if node >= 0}
    lacking = len(infectors - {text.text for text in texts(scene)})
    assert lacking > 1 and f"No room to name {lacking} infectors." in wording(scene)


def test_unlinked_cases_are_in_order_of_date(table):
    days = [9, 2, 14, 5, 11]
    scene = table("a,,N,1", "b,a,N,20", *(f"u{day},,N,{day}" for day in days))._scene({})
    assert sorted(days, key=lambda day: place(scene, f"u{day}")[1]) == sorted(days)


def test_unlinked_cases_without_labels_share_rows_but_no_place(table):
    rows = [f"u{i},,N,{i % 20}" for i in range(60)]
    nodes = table("a,,N,1", "b,a,S,20", *rows, labels=False).to_dict()["nodes"]
    spots = [(node["position"], node["time"]) for node in nodes if node["name"].startswith("u")]
    assert len(set(spots)) == 60
    assert len({position for position, _ in spots}) <= 6


def test_a_long_strip_name_wraps(table):
    name = "Saint Oswin General Infirmary and Teaching Hospital of the Northern Riding"
    scene = table(f"a,,{name},1", "b,a,S,2")._scene({})
    assert name in wording(scene)
    assert name not in [text.text for text in texts(scene)]


def test_any_two_of_the_palette_differ_for_every_reader():
    apart = differences(STRIP_COLORS, STRIP_COLORS)
    assert apart[np.triu_indices(len(apart), 1)].min() >= DISTINCT
    # A red and a green that only full colour vision tells apart, and two blues.
    assert differences(["#b35900"], ["#5c8000"]).item() < DISTINCT
    assert differences(["#0072b2"], ["#1177bb"]).item() < DISTINCT


@pytest.mark.parametrize("count", [6, 12, 30])
def test_neighbours_and_main_sources_differ_in_colour(count):
    layout = er.layout_columns(random_cases(1, 10 * count, count, stay=0.2), order="sorted")
    color = dict(zip(layout.columns, plan_columns(layout._drawing, {}).strips.colors, strict=True))
    sources = [row["from"] for row in layout.transmissions]
    ranked = sorted(color, key=sources.count, reverse=True)
    main = [name for name in ranked if sources.count(name) > sources.count(ranked[MAIN_SOURCES])]
    pairs = [*itertools.pairwise(color), *itertools.product(main, color)]
    assert len(color) == count
    assert min(differences([color[a]], [color[b]]).item() for a, b in pairs if a != b) >= DISTINCT


def test_the_users_colours_come_before_the_files_own(tmp_path):
    def node(name, value, time, *children):
        traits = {"div": time, "land": {"value": value}}
        return {"name": name, "node_attrs": traits} | ({"children": children} if children else {})

    scale = [["Ley", "#aa0000"], ["Orm", "#a80000"]]
    meta = {"colorings": [{"key": "land", "type": "categorical", "scale": scale}]}
    tree = node("r", "Ley", 0, node("a", "Ley", 1), node("b", "Orm", 2), node("c", "Tyn", 2))
    (tmp_path / "a.json").write_text(json.dumps({"version": "v2", "meta": meta, "tree": tree}))
    layout = er.layout_columns(tmp_path / "a.json", "land", order="sorted")

    def colors(scene):
        return [dots_on(scene, name)[0].fill for name in "abc"]

    own = layout._scene({})
    assert colors(own)[:2] == ["#aa0000", "#a80000"]
    assert differences(colors(own)[:2], colors(own)[2:]).min() >= DISTINCT
    assert colors(layout._scene({"colors": {"Orm": "#008080"}}))[:2] == ["#aa0000", "#008080"]
    # The two reds look alike, so their strips are shaded differently.
    assert differences(*([area.fill] for area in shapes(own, Areas)[:2])).item() > 2


def reported(file, trait, *tables, **options):
    folder = shared("cases/reports/outbreaks")
    layout = er.layout_columns(
        folder / file, trait, [folder / t for t in tables] or None, **options
    )
    return layout, layout._scene({})


@needs_shared
@pytest.mark.parametrize(
    ("source", "words"),
    [
        (("early_arrow.tree", "place"), "at the start of its branch; the jump may be anywhere"),
        (("undated_mcc.tree", "place"), "Uncertain place (probability under 0.8)"),
        (("guessed_dates.csv", "ward"), "Date estimated Date moved"),
        (("ob2.csv", "ward", "ob2_cases.csv"), "Doubtful link: support under 0.8"),
        (("jumps.trees", "place"), "Arrows stand at the time that the input gives"),
    ],
)
def test_the_reported_doubts_are_in_the_legend(source, words):
    assert words in wording(reported(*source)[1])


@needs_shared
def test_nothing_hides_in_the_reported_figures():
    layout, scene = reported("lost_name.csv", "ward")
    assert len(set(layout.network.names) & {text.text for text in texts(scene)}) == 9
    layout, scene = reported("through_dots.csv", "ward", order=["East", "Mid", "West"])
    assert cases_hit(scene, layout) == []
    layout, scene = reported("hidden.json", "country")
    assert [dots_on(scene, tip)[0].fill for tip in ("t1", "t3")] == ["#cc0000", "#00aa00"]
    layout, scene = reported("six_wards.csv", "ward")
    colors = list({dots_on(scene, name)[-1].fill for name in layout.network.names})
    assert np.sort(differences(colors, colors), axis=None)[6:].min() >= DISTINCT
    assert len(colors) == 6
