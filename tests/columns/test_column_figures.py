import itertools
import json
import os
import subprocess
import sys

import pytest

import ete_reticulate as er
from ete_reticulate.render.placement import overlap, text_box
from ete_reticulate.render.scene import Areas, Dots, Lines
from tests.support.cli import run_cli
from tests.support.columns import random_cases
from tests.support.figures import texts
from tests.support.generate import columns_text
from tests.support.outbreaks import REAL
from tests.support.pdf import assert_printable
from tests.support.scenes import shapes
from tests.support.shared import faults, needs_shared, shared

TREE = "((A[&region=north,host=bat]:3,B[&region=south,host=pig]:2):1,C[&region=north]:2);"


@pytest.mark.parametrize("orientation", ["right", "down"])
@pytest.mark.parametrize(("size", "columns"), [(40, 3), (150, 12), (900, 15)])
def test_strips_hold_their_nodes_and_no_texts_overlap(size, columns, orientation):
    layout = er.layout_columns(random_cases(1, size, columns, roots=3), order="sorted")
    scene, side = layout._scene({"orientation": orientation}), orientation == "right"
    strips = dict(zip(layout.columns, shapes(scene, Areas), strict=True))
    for node, subject in zip(layout.to_dict()["nodes"], scene.subjects, strict=False):
        borders = [point[side] for point in strips[node["column"]].polygons[0]]
        assert min(borders) < subject.ends[0][side] < max(borders)
    words = [text.text for text in texts(scene)]
    assert all(name in words and f"n = {count}" in words for name, count in layout.cases.items())
    boxes = [text_box(text) for text in texts(scene)]
    assert not any(itertools.starmap(overlap, itertools.combinations(boxes, 2)))


def test_a_transmission_has_an_arrow_and_both_ends():
    scene = er.layout_columns(er.parse(TREE))._scene({})
    link, tip = scene.subjects[-1], next(each for each in scene.subjects if each.name == "B")
    assert (link.name, link.ends[1]) == ("north → south", tip.ends[0])
    assert link.facts == {"to": "B", "between": "1 and 3"}
    (arrow,) = [lines for lines in shapes(scene, Lines) if lines.arrow and lines.subjects]
    assert (arrow.paths[0][0], list(arrow.subjects)) == (link.ends[0], [len(scene.subjects) - 1])


def test_inferred_nodes_are_rings_and_a_second_trait_colours_the_tips():
    scene = er.layout_columns(er.parse(TREE))._scene({"node_color": "host"})
    marks = [(scene.subjects[s], dots) for dots in shapes(scene, Dots) for s in dots.subjects]
    assert [each.facts["region"] for each, dots in marks if dots.outline] == [
        "north (inferred)"
    ] * 2
    assert len({dots.fill for each, dots in marks if each.name}) == 3
    assert {"host", "bat", "pig", "Inferred by parsimony"} <= {t.text for t in texts(scene)}


def test_cases_whose_column_was_inferred_are_counted_apart():
    network = random_cases(1, 9, 1)
    layout = er.layout_columns(network, dict.fromkeys(network.names[1:], "ward"))
    assert "n = 8 + 1 inferred" in layout._repr_svg_()


def test_a_case_that_ends_a_row_is_always_named():
    layout = er.layout_columns(random_cases(1, 120, 4, stay=0, days=3))
    nodes = layout.to_dict()["nodes"]
    going_on = {n["parent"] for n in nodes[1:] if nodes[n["parent"]]["column"] == n["column"]}
    ends = {node["name"] for index, node in enumerate(nodes) if index not in going_on}
    assert set(layout.leaf_order) < ends <= {text.text for text in texts(layout._scene({}))}


def test_large_trees_share_rows_until_labels_are_asked_for():
    network = er.parse(columns_text(1, 400, 3, 0.1, serial=True))
    packed, labelled = (er.layout_columns(network, labels=labels) for labels in (None, True))

    def rows(layout):
        return [node["position"] for node in layout.to_dict()["nodes"] if node["name"]]

    assert max(rows(packed)) < 0.7 * max(rows(labelled))
    assert len(set(rows(labelled))) == 400
    assert "t7" not in {text.text for text in texts(packed._scene({}))}
    assert packed._scene({"labels": True}).shapes == labelled._scene({}).shapes


def test_a_short_outbreak_on_a_long_stem_is_stretched_and_says_so():
    outbreak = columns_text(1, 80, 3, 0.5).rstrip(";\n")
    layout = er.layout_columns(er.parse(f"({outbreak}:900,old[&region=c00]:1);"))

    def room(**appearance):
        scene = layout._scene(appearance)
        times = sorted(subject.ends[0][0] for subject in scene.subjects)
        return times[-1] - times[10], any("stretched" in text.text for text in texts(scene))

    assert (room()[1], room(to_scale=True)[1]) == (True, False)
    assert room()[0] > 4 * room(to_scale=True)[0]


@pytest.mark.parametrize("text", ["A[&region=x];", "(A[&region=x]);", "(A[&region=x]:0,B:0);"])
def test_the_smallest_trees(text):
    layout = er.layout_columns(er.parse(text), labels=False)
    assert (layout.cases["x"], layout.crossings, layout.optimal) == (1, 0, True)
    assert "n = 1" in layout._repr_svg_()


@pytest.mark.parametrize("labels", [True, False])
def test_layout_json_loads_again(labels, tmp_path):
    layout = er.layout_columns(random_cases(3, 60, 4, roots=2), variant="v3", labels=labels)
    layout.save(tmp_path / "a.json")
    loaded = er.load_layout(tmp_path / "a.json")
    assert loaded.to_dict() == layout.to_dict()
    assert loaded._repr_svg_() == layout._repr_svg_()


def test_a_damaged_column_is_refused(tmp_path):
    document = er.layout_columns(er.parse(TREE)).to_dict()
    document["nodes"][0]["column"] = "east"
    (tmp_path / "a.json").write_text(json.dumps(document))
    with pytest.raises(er.InputError, match=r"a\.json"):
        er.load_layout(tmp_path / "a.json")


def test_the_command_reports_the_kinds_of_crossing(tmp_path):
    (tmp_path / "a.nwk").write_text(TREE)
    run = run_cli("columns", tmp_path / "a.nwk", "--by", "region", "-o", tmp_path / "a.svg")
    assert "0 crossings (1 before), proven optimal" in run.out
    assert "intra-subtree 0 (1 before)" in run.out
    assert "by parsimony for 2 nodes" in run.err
    assert "south" in (tmp_path / "a.svg").read_text(encoding="utf-8")


def test_output_does_not_depend_on_the_hash_seed(tmp_path):
    (tmp_path / "a.nwk").write_text(columns_text(1, 60, 20, 0.6, polytomy=0.3))
    outputs = []
    for seed in "12":
        files = [tmp_path / f"{seed}.{suffix}" for suffix in ("json", "svg")]
        code = "import sys; from ete_reticulate.cli.main import main; sys.exit(main())"
        arguments = ["columns", tmp_path / "a.nwk", "--by", "region", "--time-limit", "600", "-o"]
        environment = os.environ | {"PYTHONHASHSEED": seed}
        subprocess.run(
            [sys.executable, "-c", code, *arguments, *files], env=environment, check=True
        )
        outputs.append([file.read_bytes() for file in files])
    assert outputs[0] == outputs[1]


def run_real(line, tmp_path, *options):
    file, trait, *tables = line.split()
    path, output = shared(f"data/columns/{file}"), tmp_path / "a.json"
    metadata = [word for table in tables for word in ("--metadata", path.parent / table)]
    run = run_cli("columns", path, "--by", trait, *metadata, "--time-limit", 600, *options, output)
    assert run.status == 0, run.err
    document = json.loads(output.read_text(encoding="utf-8"))
    assert faults(document) == []
    return document


@needs_shared
@pytest.mark.parametrize("line", REAL)
def test_real_files_are_proven_and_fit_a_page(line, tmp_path):
    page = ("--width", 183, "--height", 247, "-o", tmp_path / "a.pdf")
    document = run_real(line, tmp_path, "--order", "sorted", *page)
    assert document["optimal"]
    words = " ".join(assert_printable(tmp_path / "a.pdf", 183, 247).words)
    assert [name for name in document["columns"] if name not in words] == []


@needs_shared
@pytest.mark.parametrize(
    ("line", "by_insertion"),
    [
        ("auspice_zika_small.json country", 5),
        ("beast_mumps_dta.mcc.tree geo", 307),
        ("auspice_ebola_drc.json health_zone", 2_050),
        ("treetime_mugration_wnv_state.nexus state", 62_244),
    ],
)
def test_auto_beats_an_insertion_search(line, by_insertion, tmp_path):
    document = run_real(line, tmp_path, "-o")
    assert document["crossings"] <= by_insertion
    assert document["optimal_for_order"]
