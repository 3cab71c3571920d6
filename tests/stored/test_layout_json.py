"""Layout JSON opens again. The files beside this test were written as version 1: keep them."""

import copy
import json
import random
from pathlib import Path

import pytest

import ete_reticulate as er

STORED = sorted((Path(__file__).parent / "version1").glob("*.json"))
DATA = Path(__file__).parents[2] / "examples" / "data"
MAKERS = {
    "mixed": lambda: er.layout_network(DATA / "reassortment.nex", style="mixed"),
    "free": lambda: er.layout_network(DATA / "hybrids.nwk", style="free", time="free"),
    "events": lambda: er.layout_network(DATA / "species.nwk", DATA / "events.csv"),
    "columns": lambda: er.layout_columns(DATA / "outbreak.nex", by="region"),
    "planar": lambda: er.layout_planar(DATA / "hybrids.nwk"),
    "dagmap": lambda: er.layout_dagmap(DATA / "hybrids.nwk"),
}


@pytest.mark.parametrize("kind", MAKERS)
def test_a_saved_layout_gives_the_same_files_again(kind, tmp_path):
    layout = MAKERS[kind]()
    layout.save(tmp_path / "saved.json")
    loaded = er.load_layout(tmp_path / "saved.json")
    assert type(loaded) is type(layout)
    for suffix in ("json", "svg", "nwk"):
        layout.save(tmp_path / f"a.{suffix}")
        loaded.save(tmp_path / f"b.{suffix}")
        assert (tmp_path / f"a.{suffix}").read_bytes() == (tmp_path / f"b.{suffix}").read_bytes()


def test_a_version_1_file_of_every_kind_is_kept():
    assert [path.stem for path in STORED] == ["columns", "dagmap", "free", "network", "planar"]


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_version_1_opens_whole(path):
    stored, layout = json.loads(path.read_text()), er.load_layout(path)
    assert stored["version"] == 1
    assert {key: layout.to_dict()[key] for key in stored} == stored
    assert layout.leaf_order[0] in layout._repr_svg_().replace(" ", "_")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("((A,B),C);", "line 1, column 1"),
        ("[" * 100_000, "not a whole Layout JSON"),
        ('{"tree": {}}', "not a Layout JSON"),
        ('{"format": "ete-reticulate-layout", "version": 2}', "version 2.*Upgrade"),
        ('{"format": "ete-reticulate-layout", "version": 1, "style": "ear"}', "'network' is miss"),
    ],
    ids=range(5),
)
def test_other_files_are_refused(text, message, tmp_path):
    (tmp_path / "a.json").write_text(text)
    with pytest.raises(er.InputError, match=f"a.json.*{message}"):
        er.load_layout(tmp_path / "a.json")


def damaged(document, rng):
    holder = document = copy.deepcopy(document)
    while True:
        key = rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        if not (isinstance(holder[key], dict | list) and holder[key] and rng.random() < 0.85):
            break
        holder = holder[key]
    if rng.random() < 0.2:
        del holder[key]
    else:
        holder[key] = rng.choice([None, -1, 0, 3, 10**6, 0.5, "x", [], {}, [[1]], float("nan")])
    return document


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_a_damaged_file_is_drawn_or_refused(path):
    rng, stored, refused = random.Random(1), json.loads(path.read_text()), 0
    for _ in range(200):
        try:
            layout = er.load_layout(damaged(stored, rng))
            assert layout._repr_svg_().startswith("<")
        except er.InputError:
            refused += 1
    assert 0 < refused < 200
