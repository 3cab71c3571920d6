"""Subtrees that share rows keep clear of one another."""

import itertools

import pytest

import ete_reticulate as er
from tests.support.columns import Drawn, random_cases
from tests.support.generate import columns_text


@pytest.mark.parametrize("seed", range(12))
def test_packed_branches_keep_their_order_and_a_row_between_them(seed):
    if seed % 2:
        network = random_cases(seed, 70, 3, roots=6, stay=0.8)
    else:
        network = er.parse(columns_text(seed, 50, 3, 0.15, serial=True, polytomy=0.3))
    packed, apart = (
        Drawn(er.layout_columns(network, order="sorted", labels=labels).to_dict())
        for labels in (False, True)
    )
    assert max(packed.x) < max(apart.x)
    assert packed.kinds() == apart.kinds()
    for early, late in itertools.pairwise(sorted(set(packed.time))):
        alive = sorted(apart.passing((early + late) / 2), key=apart.x.__getitem__)
        assert all(packed.x[b] - packed.x[a] > 1 - 1e-5 for a, b in itertools.pairwise(alive))
