"""What differs between ETE 3 and ETE 4, and what happens with a version that we have not tested."""

import importlib

import ete3
import ete4
import pytest

import ete_reticulate as er
from tests.support.hosts import ETE4
from tests.support.qt import Ete, Picture

TEXT = "(((A:1,B:1)ab:1,C:2)abc:1,((D:1,E:1)de:1,F:2)def:1)root;"
EVENTS = [("A", "F", 0.25), ("D", "E", 0.1)]


def test_a_new_tree_is_of_the_sources_ete_unless_another_is_asked_for():
    from_file, from_ete4 = (er.layout_network(each) for each in (er.parse(TEXT), ETE4.parse(TEXT)))
    assert type(from_file.to_ete()) is type(from_ete4.to_ete(version=3)) is ete3.Tree
    assert type(from_file.to_ete(version=4)) is type(from_ete4.to_ete()) is ete4.Tree
    with pytest.raises(er.InputError, match="Give 3 or 4"):
        from_file.to_ete(version=5)


def test_a_style_draws_a_tree_of_the_other_ete(ete):
    layout = er.layout_network(ete.parse(TEXT), EVENTS)
    other = layout.to_ete(version=7 - ete.version)
    assert {*"ABCDEF", "0.25"} <= set(Picture(other, layout.tree_style()).words())


@pytest.mark.parametrize("suffix", ["png", "pdf", "svg"])
@pytest.mark.parametrize("orientation", ["right", "circular"])
def test_ete4_writes_each_format(qt, tmp_path, suffix, orientation):
    tree, path = ETE4.parse(TEXT), tmp_path / f"tree.{suffix}"
    tree.render(str(path), tree_style=er.reorder(tree, EVENTS).tree_style(orientation=orientation))
    assert path.read_bytes().startswith({"png": b"\x89PNG", "pdf": b"%PDF", "svg": b"<?"}[suffix])
    assert suffix != "svg" or ">0.25</text>" in path.read_text()


@pytest.mark.parametrize("is_rendered", [False, True])
def test_a_second_render_in_ete4_doubles_no_name(qt, is_rendered):
    tree = ETE4.parse(TEXT)
    if is_rendered:
        Picture(tree, Ete(4).plain_style())
    style = er.layout_network(tree, EVENTS).tree_style()
    for _ in range(2):
        words = Picture(tree, style).words()
        assert [words.count(name) for name in "ABCDEF"] == [1] * 6


def test_a_users_ete4_style_and_a_collapsed_clade_are_kept(qt):
    ete, tree = Ete(4), ETE4.parse(TEXT)
    base = ete.plain_style()
    base.mode = "c"
    base.title.add_face(ete.faces.TextFace("Title"), 0)
    tree["def"].img_style["draw_descendants"] = False
    style = er.layout_network(tree, EVENTS).tree_style(base)
    words = set(Picture(tree, style).words())
    assert style.mode == "c"
    assert {"Title", "A", "def", "0.25"} <= words
    assert not {"D", "0.10"} & words


def test_an_untested_version_is_refused_for_drawing_alone(ete, monkeypatch):
    tree = ete.parse(TEXT)
    layout = er.layout_network(tree, EVENTS)
    style = layout.tree_style()
    monkeypatch.setattr(importlib.import_module(f"ete{ete.version}"), "__version__", "9.9")
    calls = [layout.tree_style, lambda: Picture(tree, style)]
    for call in calls + [layout.explorer_layout] * (ete.version == 4):
        with pytest.raises(er.InputError, match=rf"this is ete{ete.version} 9\.9.*layout\.save"):
            call()
    assert er.reorder(tree, EVENTS).crossings == 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"edge_colour": "gamma"}, r"^tree_style\(\): .*Did you mean edge_color\? Use one of: "),
        ({"width": 89}, r"tree_style\(\) takes no width=.*w=89"),
    ],
)
def test_a_wrong_keyword_names_the_call_and_a_way_out(options, message):
    with pytest.raises(er.InputError, match=message):
        er.layout_network(er.parse(TEXT)).tree_style(**options)
