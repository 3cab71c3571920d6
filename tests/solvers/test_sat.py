import random
from itertools import product

import numpy as np
import pytest

from ete_reticulate.solvers.budget import Budget
from ete_reticulate.solvers.sat import Clauses, Minimum, Unfinished


def random_formula(seed, size=10):
    """Clauses of three, of which at most one literal is negative, so that all true meets them."""
    rng, clauses = random.Random(seed), Clauses(Budget(None))
    variables = clauses.fresh(np.ones(size, dtype=bool))
    rows = np.array([rng.sample(variables.tolist(), 3) for _ in range(45)])
    rows[::3, 0] *= -1
    clauses.add(*rows.T)
    return clauses, variables, rows


def answers(variables, rows):
    for values in product((False, True), repeat=len(variables)):
        true = {v if value else -v for v, value in zip(variables.tolist(), values, strict=True)}
        if all(true.intersection(row) for row in rows.tolist()):
            yield values


def solved(clauses, variables):
    minimum = Minimum(clauses, variables)
    while not minimum.is_proven:
        minimum.advance(work=20)
    return minimum


@pytest.mark.parametrize("seed", range(20))
def test_the_minimum_and_the_wishes_match_exhaustive_search(seed):
    clauses, variables, rows = random_formula(seed)
    # The fewest true, and among those the earliest variables true.
    best = max(answers(variables, rows), key=lambda values: (-sum(values), values))
    minimum = solved(clauses, variables)
    assert minimum.bound == minimum.values[variables].sum() == sum(best)
    minimum.prefer(variables.tolist(), 1e9, 1e9)
    assert tuple(minimum.values[variables]) == best


def test_the_deadline_stops_both_building_and_solving():
    clauses, variables, rows = random_formula(0)
    clauses.budget = Budget(0)
    with pytest.raises(Unfinished):
        clauses.add(*rows.T)
    with pytest.raises(Unfinished):
        solved(clauses, variables)
