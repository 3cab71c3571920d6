import numpy as np
import pytest

from ete_reticulate.solvers.range_sums import sums_below


@pytest.mark.parametrize(("items", "queries"), [(0, 3), (1, 0), (9, 1), (20, 40), (200, 6)])
def test_each_sum_is_that_of_its_definition(items, queries):
    """With few queries the items are merged first, and weights of both signs then cancel."""
    for seed in range(60):
        rng = np.random.default_rng(seed)
        values, weights = rng.integers(0, 1 + seed % 9, items), rng.integers(-1, 2, items)
        starts, stops = np.sort(rng.integers(0, items + 1, (2, queries)), axis=0)
        bounds = rng.integers(0, 10, queries)
        expected = [
            weights[start:stop][values[start:stop] < bound].sum()
            for start, stop, bound in zip(starts, stops, bounds, strict=True)
        ]
        assert sums_below(values, weights, starts, stops, bounds).tolist() == expected
