"""Numbers that programs write, and that must not be taken at face value."""

import warnings

import numpy as np
import pytest

import ete_reticulate as er
from ete_reticulate.model.edge_lengths import check_edge_lengths
from ete_reticulate.model.times import node_times
from tests.support.networks_equal import flows

pytestmark = pytest.mark.filterwarnings("error::ete_reticulate.InputWarning")


def phylonet(network, more=""):
    return f"Inferred Network #1:\n{network}\nTotal log probability: -77.1\n{more}"


def test_placeholder_lengths_give_a_cladogram_and_a_note():
    network = er.parse(
        phylonet("((p:1.0,((q:1.0)#H1:1.0::0.8,r:1.0):0.4):3.1,(#H1:1.0::0.2,s:1.0):5.9);")
    )
    assert node_times(network).scale == "cladogram"
    assert "placeholders" in network.notes[0]
    assert sorted(network.length[~np.isnan(network.length)]) == [0.4, 3.1, 5.9]
    assert flows(network) == [("s", "q", 0.2)]
    er.layout_network(network)


@pytest.mark.parametrize(
    "text",
    [
        "((p:1.0,(q:0.5)#H1:0.5::0.8):1.0,(#H1:0.5::0.2,s:1.0):1.0);",
        "((p:1.0,(q:0.5)#H1:0.5::0.8):1.0,(#H1:0.5::0.2,s:1.7):1.0);",
    ],
)
def test_fitted_lengths_of_one_are_kept(text):
    assert node_times(er.parse(phylonet(text))).scale == "lengths"


def test_a_line_of_prose_is_no_broken_tree_but_a_broken_tree_is():
    er.parse(phylonet("(p,(q,r));", "Running time (min):0.04\nMemory(MB):12\n"))
    with pytest.warns(er.InputWarning, match="part of a tree"):
        er.parse(phylonet("(p,(q,r));", "q:1.0):2.5\n"))


def test_a_heavy_migration_leaves_treemix_its_drift_axis():
    network = er.parse("((p:0.1,q:0.2):0.1,(r:0.3,s:0.1):0.1);\n0.7 NA NA NA q:0.2 r:0.3\n")
    assert flows(network) == [("q", "r", 0.7)]
    assert node_times(network).scale == "lengths"


def notes_on(length, time="auto"):
    network = er.parse(f"((p:4,(q:2)#H1:2):2,(#H1:{length},r:3):3);")
    return check_edge_lengths(network, node_times(network, time))


def test_an_edge_that_is_not_to_scale_is_reported():
    assert notes_on(1) == notes_on(1.01) == notes_on("") == notes_on(50, "cladogram") == ()
    assert "has length 3, but spans 1 " in notes_on(3)[0]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert notes_on(50) == ()
    assert "has length 50, but spans 1 " in str(caught[0].message)
