import itertools
import random

import numpy as np
import pytest

from ete_reticulate.solvers import betweenness
from ete_reticulate.solvers.betweenness import Betweenness, betweenness_bound
from ete_reticulate.solvers.budget import Budget
from ete_reticulate.solvers.milp import Program
from tests.support.betweenness import betweenness_cost

NEVER_ENOUGH = 10**18


def random_problem(seed, size, terms, scale=1):
    rng = random.Random(seed)
    items = np.array([rng.sample(range(size), 3) for _ in range(terms)], dtype=int).reshape(-1, 3).T
    weight = np.array([rng.randint(-3, 9) * rng.choice([1, scale]) for _ in range(terms)], float)
    return Betweenness(size, items[0], items[1:], weight, 7.0)


def minimum(problem):
    return min(betweenness_cost(problem, o) for o in itertools.permutations(range(problem.size)))


def linear_program(problem):
    """The whole relaxation, written from its definition."""
    items = range(problem.size)
    pairs = list(itertools.combinations(items, 2))
    names = [(k, frozenset(pair)) for k in items for pair in pairs if k not in pair]
    cost = np.zeros(len(names))

    def between(k, i, j):
        return names.index((k, frozenset((i, j))))

    for k, (i, j), weight in zip(problem.middle, problem.ends.T, problem.weight, strict=True):
        cost[between(k, i, j)] += weight
    program = Program(cost, binary=False)
    for a, b, c in itertools.permutations(items, 3):
        middles = [between(a, b, c), between(b, a, c), between(c, a, b)]
        program.add_rows([3], middles, lower=1, upper=1)
        for k in set(items) - {a, b, c}:
            split = [between(k, a, b), between(k, a, c), between(k, b, c)]
            program.add_rows([3], split, upper=2)
            program.add_rows([3], split, [1, -1, -1], upper=0)
    return problem.constant + program.solve(Budget(None), relaxed=True).bound


@pytest.mark.parametrize("seed", range(24))
def test_no_order_costs_less(seed):
    problem = random_problem(seed, 3 + seed % 4, 5 * seed, scale=10 ** (seed % 3 * 4))
    hurried, full = (betweenness_bound(problem, NEVER_ENOUGH, Budget(s)) for s in (0, None))
    assert hurried <= full <= minimum(problem)


@pytest.mark.parametrize("seed", range(4))
def test_it_comes_close_to_the_linear_program(seed):
    problem = random_problem(seed, 7, 150)
    hurried, full = (betweenness_bound(problem, NEVER_ENOUGH, Budget(s)) for s in (0, None))
    exact = linear_program(problem)
    assert hurried + 0.97 * (exact - hurried) <= full < exact + 1
    assert hurried < exact - 10


@pytest.mark.parametrize("seed", range(4))
def test_too_many_items_weaken_only_the_bound(seed, monkeypatch):
    problem = random_problem(seed, 6, 90)
    full = betweenness_bound(problem, NEVER_ENOUGH, Budget(None))
    monkeypatch.setattr(betweenness, "_MOST_ITEMS", 5)
    assert betweenness_bound(problem, NEVER_ENOUGH, Budget(None)) < full <= minimum(problem)
