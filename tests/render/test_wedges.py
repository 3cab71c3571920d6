"""Very large trees in fixed pictures."""

import numpy as np
import pytest
import shapely

import ete_reticulate as er
from ete_reticulate.render.output.svg import to_svg
from ete_reticulate.render.scene import Areas, Dots, Lines
from ete_reticulate.render.wedge_grid import GRID, merged_runs
from ete_reticulate.render.wedges import MOST_UNFOLDED_TIPS
from tests.support.generate import columns_text, network_text
from tests.support.pdf import assert_printable
from tests.support.scenes import shapes, wording


def in_columns(tips):
    return er.layout_columns(er.parse(columns_text(1, tips, 4, 0.004, serial=True)), order="sorted")


@pytest.fixture(scope="module")
def columns():
    return in_columns(MOST_UNFOLDED_TIPS + 1)


@pytest.fixture(scope="module")
def network():
    return er.layout_network(er.parse(network_text(1, MOST_UNFOLDED_TIPS + 1, 12, serial=True)))


def folded(picture):
    """The nodes of each wedge, found by walking up from every node."""
    clades = {root: [] for root in picture.wedges.tolist()}
    parents = picture.drawing.tree.parent.tolist()
    for node in range(len(parents)):
        above = node
        while above >= 0:
            clades.get(above, []).append(node)
            above = parents[above]
    return clades


def test_a_tree_of_5000_tips_has_every_tip():
    scene = in_columns(5_000)._scene({})
    assert scene.tree is None and "too dense" not in wording(scene)
    assert sum(len(dots.subjects) for dots in shapes(scene, Dots)) == 5_000


def test_no_wedge_holds_an_end_of_a_transmission(columns):
    scene, nodes = columns._scene({}), columns.to_dict()["nodes"]
    jumps = [v for v, n in enumerate(nodes) if v and n["column"] != nodes[n["parent"]]["column"]]
    held = [node for clade in folded(scene.tree.picture).values() for node in clade]
    assert len(held) == len(set(held)) > len(nodes) / 2
    assert not set(held) & {*jumps, *(nodes[v]["parent"] for v in jumps)}
    arrows = [lines for lines in shapes(scene, Lines) if lines.arrow and lines.subjects]
    assert sum(len(lines.paths) for lines in arrows) == len(jumps) > 10
    own = [shape for layer in scene.tree.picture.shapes for shape in layer]
    assert scene.shapes.index(arrows[0]) > scene.shapes.index(own[-1])
    assert "Clade too dense to draw, with no transmission in it" in wording(scene)


def test_no_wedge_holds_an_end_of_a_reticulation(network):
    scene = network._scene({})
    drawing = scene.tree.picture.drawing
    held = {node for clade in folded(scene.tree.picture).values() for node in clade}
    assert len(held) > len(drawing.tree) / 2
    assert not held & {*drawing.source.tolist(), *drawing.target.tolist()}
    assert "with no reticulation in it" in wording(scene)


def test_a_wedge_has_one_colour():
    text = network_text(1, MOST_UNFOLDED_TIPS + 1, 0).replace("00:", "00[&host=bat]:")
    scene = er.layout_network(er.parse(text))._scene({"node_color": "host"})
    drawing = scene.tree.picture.drawing
    for clade in folded(scene.tree.picture).values():
        tips = drawing.node[[node for node in clade if drawing.is_leaf[node]]]
        assert len({drawing.network.annotations[tip].get("host") for tip in tips}) == 1


@pytest.mark.parametrize("orientation", ["right", "up", "circular"])
def test_each_node_outside_a_wedge_is_drawn_and_each_wedge_spans_its_clade(columns, orientation):
    picture = columns._scene({"orientation": orientation}).tree.picture
    places = shapely.points(picture.frame.points(picture.across, picture.along))
    ink = [
        shapely.LineString(path * 2)
        for layer in picture.shapes
        for shape in layer
        for path in map(list, _paths(shape))
    ]
    clades = folded(picture)
    shown = np.setdiff1d(
        np.flatnonzero(~picture.drawing.is_recipient), np.concatenate([*clades.values()])
    )
    outermost = [
        pick(clade, key=side.__getitem__)
        for clade in clades.values()
        for pick, side in ((min, picture.across), (max, picture.across), (max, picture.along))
    ]
    _, distances = shapely.STRtree(ink).query_nearest(
        places[[*shown, *outermost]], return_distance=True
    )
    assert distances.max() < 0.8


def _paths(shape):
    if isinstance(shape, Dots):
        return zip(shape.centers)
    return shape.polygons if isinstance(shape, Areas) else shape.paths


def test_rows_that_can_be_seen_are_not_folded(network):
    scene = network._scene({"height": 5000, "labels": False})
    assert len(scene.tree.picture.wedges) == 0 and "too dense" not in wording(scene)


def test_a_folded_picture_is_small_fits_a_page_and_counts_its_wedges(columns, tmp_path):
    assert len(to_svg(columns._scene({}))) < len(to_svg(in_columns(5_000)._scene({}))) / 2
    columns.save(tmp_path / "a.pdf", width=183, height=247)
    assert_printable(tmp_path / "a.pdf", 183, 247)
    assert "wedges for dense clades, and no room for 5,001 names" in columns.notes[-1]


@pytest.mark.parametrize("seed", range(5))
def test_merged_runs_cover_the_same_cells(seed):
    def cells(lines, starts, ends):
        runs = np.rint(np.column_stack([lines, starts, ends]) / GRID).astype(int).tolist()
        return [(line, at) for line, *run in runs for at in range(min(run), max(run))]

    rng = np.random.default_rng(seed)
    lines, starts = rng.integers(-2, 3, 60) * GRID, rng.integers(-100, 100, 60) * 2 * GRID
    ends = starts + rng.choice([-8, -2, 2, 6], 60) * GRID
    merged = cells(*merged_runs(lines, starts, ends))
    assert sorted(merged) == sorted(set(cells(lines, starts, ends)))
