import numpy as np
import pytest

from ete_reticulate.layouts.lineages import Lineages, Segments, sibling_crossings
from ete_reticulate.layouts.ties import separate_ties
from ete_reticulate.model.arrays import ints
from ete_reticulate.model.forest import Forest, preorder, renumber
from ete_reticulate.model.levels import CycleError, heights


def random_forest(seed, size=40, roots=1):
    rng = np.random.default_rng(seed)
    parent = ints([-1] * roots + [rng.integers(node) for node in range(roots, size)])
    return Forest(renumber(parent, preorder(parent, np.arange(size)))), rng


def ancestors(tree, node):
    path = [node]
    while tree.parent[path[-1]] >= 0:
        path.append(tree.parent[path[-1]])
    return path


@pytest.mark.parametrize("seed", range(5))
def test_ranges_depths_and_common_ancestors(seed):
    tree, rng = random_forest(seed)
    paths = [ancestors(tree, node) for node in range(len(tree))]
    assert tree.depth.tolist() == [len(path) - 1 for path in paths]
    for node in range(len(tree)):
        assert [v for v, path in enumerate(paths) if node in path] == [
            *range(node, tree.stop[node])
        ]
    assert tree.parent_or_self.tolist() == [path[:2][-1] for path in paths]
    values = rng.integers(-5, 5, len(tree))
    below = [values[node : tree.stop[node]].sum() for node in range(len(tree))]
    assert tree.subtree_sums(values).tolist() == below
    first, second = rng.integers(len(tree), size=(2, 50))
    lowest = [max(set(paths[a]) & set(paths[b])) for a, b in zip(first, second, strict=True)]
    assert tree.common_ancestor(first, second).tolist() == lowest


@pytest.mark.parametrize("seed", range(5))
def test_sorting_children_gives_the_preorder_of_the_sorted_forest(seed):
    tree, rng = random_forest(seed, roots=3)
    rank = rng.permutation(len(tree))
    assert tree.sorted_by(rank).tolist() == preorder(tree.parent, rank).tolist()


@pytest.mark.parametrize("seed", range(10))
def test_widths_and_sibling_crossings_match_a_direct_count(seed):
    tree, rng = random_forest(seed)
    time = tree.path_sums(rng.integers(1, 4, len(tree)).astype(float))
    lineages = Lineages(tree, time)

    def width(node, when):
        return sum(lineages.top[v] < when <= time[v] for v in range(node, tree.stop[node]))

    nodes, times = rng.integers(1, len(tree), 60), rng.integers(0, 12, 60).astype(float)
    expected = [width(node, when) for node, when in zip(nodes, times, strict=True)]
    assert lineages.widths(nodes, times).tolist() == expected
    assert lineages.in_ranges(nodes, tree.stop[nodes], times).tolist() == expected

    tops = ints([rng.choice(ancestors(tree, node)) for node in nodes])
    own, other = np.nonzero((tree.parent[:, None] == tree.parent) & ~np.eye(len(tree), dtype=bool))
    segments = list(zip(nodes, tops, times, strict=True))
    assert sibling_crossings(
        lineages, Segments.between(nodes, tops, times), own, other
    ).tolist() == [
        sum(width(b, when) for v, top, when in segments if top < a <= v < tree.stop[a])
        for a, b in zip(own, other, strict=True)
    ]


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("start", [0.0, 2020.0, 1e15])
def test_separated_times_keep_every_rule(seed, start):
    tree, rng = random_forest(seed, roots=1 + seed % 2)
    given = start + tree.path_sums(rng.choice([0, 0, 0.125, 1], len(tree)))
    alone = rng.random(len(tree)) < 0.3
    time = separate_ties(tree, given, alone=alone, keys=lambda: rng.permutation(len(tree)))
    child = np.flatnonzero(tree.parent >= 0)
    assert (time[child] > time[tree.parent[child]]).all()
    assert all((time == time[node]).sum() == 1 for node in np.flatnonzero(alone))
    assert (time[:, None] < time)[given[:, None] < given].all()
    if start < 1e15:
        assert (time == given)[tree.is_tip & ~alone].all()


def test_levels_give_up_the_last_pair_of_a_cycle():
    # 0 is above 1, and 2 above 3. The pairs ask for 0 = 3 and 2 = 1.
    tails, heads, keys = ints([0, 2]), ints([1, 3]), np.arange(4)
    height, level = heights(tails, heads, [(0, 3), (2, 1)], keys)
    assert (height.tolist(), level.tolist()) == ([1, 0, 2, 1], [True, False])
    with pytest.raises(CycleError):
        heights(tails, heads, [(3, 0), (1, 2)], keys)
