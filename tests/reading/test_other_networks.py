"""Pointers to the other networks of a file."""

import io

import pytest

import ete_reticulate as er
from ete_reticulate.api.reading import choose_network

pytestmark = pytest.mark.filterwarnings("error")

TREE, INTO_B, INTO_C = "(A,(B,C));", "(A,(B)#H1,(#H1,C));", "(A,(C)#H1,(#H1,B));"


def notes(*networks, **options):
    return " ".join(choose_network(io.StringIO("\n".join(networks)), **options).notes)


def test_where_the_hybrids_are():
    odd_gammas = "(A,(B)#H1:::0.9,(#H1:::0.9,C));"
    found = notes(TREE, "(A,run#49);", INTO_B, "(A,#H1:x);", odd_gammas)
    assert found.endswith("There are hybrids at index 2, 4.")
    assert notes(TREE, *[INTO_B] * 100).endswith("and perhaps at later ones.")


def test_no_pointer_where_none_is_needed():
    for found in (notes(TREE, TREE), notes(INTO_B, INTO_C), notes(TREE, INTO_B, index=0)):
        assert "There are hybrids" not in found


@pytest.mark.parametrize(
    ("name", "networks", "advice"),
    [
        ("run.networks", [INTO_B, INTO_B, INTO_C], "allows this root: 2"),
        ("run.networks", [INTO_B, INTO_B], "No other network in the file allows"),
        ("run.out", [INTO_B], r"the \.networks file may hold"),
    ],
)
def test_a_root_below_a_hybrid(name, networks, advice, tmp_path):
    (tmp_path / name).write_text("\n".join(networks))
    with pytest.raises(er.InputError, match=advice):
        er.read(tmp_path / name, outgroup="B")
