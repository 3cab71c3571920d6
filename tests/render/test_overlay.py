"""Reticulations on axes that Bio.Phylo has drawn."""

import io
from itertools import pairwise

import numpy as np
import pytest
from Bio import Phylo
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.patches import FancyArrowPatch
from matplotlib.text import Text

import ete_reticulate as er
from ete_reticulate.render.networks.phylo_axes import read_axes
from tests.support.generate import network_text

TREE = "(((A:2,B:2):2,(C:3,D:1.5):1):2,((E:1,F:1):3,G:4):2);"
EVENTS = [
    er.Reticulation("A", "E", 0.3, time=5.5),
    er.Reticulation(("C", "D"), "G", 0.1, donor_time=2.5, time=4.8, label="$x_"),
]


def drawn(text, order=None, **options):
    """Axes with the tree on them, with its leaves in the given order."""
    tree, ax = Phylo.read(io.StringIO(text), "newick"), Figure().add_subplot()
    rank = {name: index for index, name in enumerate(order or [])}
    for clade in tree.find_clades():
        clade.clades.sort(key=lambda c: min(rank.get(tip.name, 99) for tip in c.get_terminals()))
    Phylo.draw(tree, axes=ax, do_show=False, **options)
    return ax


def arrow_ends(artists):
    """Where each arrow starts, and the point of its head."""
    arrows = [artist for artist in artists if isinstance(artist, FancyArrowPatch)]
    return np.array([arrow.get_path().vertices[[0, -3]] for arrow in arrows])


@pytest.mark.parametrize("text", [TREE, "(A);", "((A:0,(B:0):0):0,C:1);", "((A,B,C),((D)),E);"])
def test_the_tree_is_read_back_from_the_axes(text):
    clades, network = read_axes(drawn(text)), er.parse(text)
    assert clades.tree.parent.tolist() == network.tree.parent.tolist()
    assert clades.labels == list(network.names)


def test_random_trees_are_read_back():
    for seed in range(3):
        text = network_text(seed, 30, 0, polytomy=0.3, serial=True, ladder=seed / 2)
        assert read_axes(drawn(text)).tree.parent.tolist() == er.parse(text).tree.parent.tolist()


@pytest.mark.parametrize("options", [{}, {"label_func": lambda clade: None}])
def test_arrows_join_the_drawn_branches_at_their_times(options):
    layout = er.layout_network(er.parse(TREE), EVENTS)
    ax = drawn(TREE, layout.leaf_order, **options)
    limits, row = ax.axis(), {name: i + 1 for i, name in enumerate(layout.leaf_order)}
    artists = layout.overlay(ax, edge_color="gamma")
    ax.figure.draw_without_rendering()
    expected = [
        [(5.5, row["A"]), (5.5, row["E"])],
        [(2.5, (row["C"] + row["D"]) / 2), (4.8, row["G"])],
    ]
    assert arrow_ends(artists) == pytest.approx(np.array(expected), abs=0.06)
    assert {a.get_text() for a in artists if isinstance(a, Text)} == {"0.30", "$x_ (0.10)"}
    assert isinstance(artists[-1], Legend)
    assert ax.axis() == limits


@pytest.mark.parametrize("time", ["lengths", "free"])
def test_no_lane_of_the_free_style_lies_on_a_branch(time):
    lanes = 0
    for seed in range(3):
        layout = er.layout_network(er.parse(network_text(seed, 9, 4)), style="free", time=time)
        Phylo.draw(layout.to_biopython(), axes=(ax := Figure().add_subplot()), do_show=False)
        clades = read_axes(ax)
        arrows = [a for a in layout.overlay(ax) if isinstance(a, FancyArrowPatch)]
        assert len(arrows) == 4
        for arrow in arrows:
            for (x0, y0), (x1, y1) in pairwise(arrow._path_original.vertices):
                if abs(y1 - y0) < 1e-6:
                    beside = (clades.x > min(x0, x1)) & (clades.start < max(x0, x1))
                    assert (abs(clades.y[beside] - y0) >= 0.099).all()
                    lanes += 1
    assert lanes > 5


def test_an_edge_carries_on_from_its_tagged_tip():
    text = "((A:2,(B:1)#H1:1):1,((#H1:0.5,C:1.5):0.5,D:2):1);"
    artists = er.layout_network(er.parse(text)).overlay(drawn(text))
    assert arrow_ends(artists) == pytest.approx(np.array([[(2, 3), (2, 2)]]), abs=0.06)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TREE, "not in the layout's order"),
        ("(A,B);", "has 2 tips, and the layout 7"),
        ("(C,(D,(B,(A,(E,(F,G))))));", "not the layout's base tree"),
    ],
)
def test_another_tree_is_refused(text, message):
    layout = er.layout_network(er.parse("(((C:3,D:1.5):1,(B:2,A:2):2):2,((E:1,F:1):3,G:4):2);"))
    with pytest.raises(er.InputError, match=message):
        layout.overlay(drawn(text))


def test_empty_axes_are_refused():
    with pytest.raises(er.InputError, match=r"no tree from Bio\.Phylo\.draw"):
        er.layout_network(er.parse(TREE), EVENTS).overlay(Figure().add_subplot())


def test_a_tree_that_hangs_a_hybrid_from_its_minor_edge_is_refused_with_a_way_out():
    text = "((A:2,(B:1)#H1:1[&gamma=0.2]):1,((#H1:0.5[&gamma=0.8],C:1.5):0.5,D:2):1);"
    tree = Phylo.read(io.StringIO(text), "newick")
    layout, (own, base) = er.reorder(tree), Figure().subplots(2)
    Phylo.draw(tree, axes=own, do_show=False)
    with pytest.raises(er.InputError, match=r"not the layout's base tree.*to_biopython"):
        layout.overlay(own)
    assert not own.patches
    Phylo.draw(layout.to_biopython(), axes=base, do_show=False)
    row = {name: index + 1 for index, name in enumerate(layout.leaf_order)}
    expected = np.array([[(1, row["A"]), (2, row["B"])]])
    assert arrow_ends(layout.overlay(base)) == pytest.approx(expected, abs=0.2)


def test_a_legend_keeps_clear_of_names_that_run_past_the_axes():
    layout = er.layout_network(er.parse(TREE), EVENTS)
    ax = drawn(TREE, layout.leaf_order, label_func=lambda clade: clade.name and clade.name * 25)
    legend = layout.overlay(ax, edge_color="gamma")[-1]
    assert ax.bbox.x1 < max(t.get_window_extent().x1 for t in ax.texts) < legend.get_tightbbox().x0
