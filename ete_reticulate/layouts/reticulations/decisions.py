"""Child orders and directions of travel as spins, and back.

A spin is a yes-or-no decision. A literal is a statement about one: 2 * spin says that it is true,
and 2 * spin + 1 that it is false. A pair of siblings has a spin that is true if they trade places.

In the tree ((A,B),C), A is node 2, B is node 3, and their parent's spin has the key 2. "B is left
of A" holds if that spin is true, and "A is left of B" if it is not:

>>> decisions = Decisions(Forest(ints([-1, 0, 1, 1, 0])), edge_count=0)
>>> decisions.is_left(ints([3, 2]), ints([2, 3])).tolist()
[4, 5]
"""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from ...model.arrays import BoolArray, IntArray, distinct, ints, inverse
from ...model.forest import Forest
from ...solvers.spins.couplings import Clause, Couplings
from ...solvers.spins.problem import Family, Problem
from .constraints import Locks
from .routes import Routes

UNITS_A_CROSSING = 2
_MOST_TRIANGLES = 20_000


def negated(literals: IntArray) -> IntArray:
    return literals ^ 1


class Decisions:
    """Collects terms.

    Until `Encoding` numbers the spins that are in use, a spin goes by a key: 1 + the node for a
    node with two children, then two keys for each edge, then one for each pair at a polytomy.
    """

    def __init__(self, tree: Forest, edge_count: int) -> None:
        self.tree = tree
        self.first_edge_key = 1 + len(tree)
        self.first_pair_key = self.first_edge_key + 2 * edge_count
        self.terms: list[IntArray] = [np.zeros((3, 0), dtype=np.int64)]
        self.clauses: list[IntArray] = []
        self.triangles: list[IntArray] = [np.zeros((3, 0), dtype=np.int64)]
        self.constant = 0

    def __len__(self) -> int:
        return sum(block.shape[1] for block in self.terms)

    def is_left(self, one: IntArray, other: IntArray) -> IntArray:
        """The literals that say that each of one is left of its sibling in other."""
        parent = self.tree.parent[one]
        pair = np.minimum(one, other) * len(self.tree) + np.maximum(one, other)
        key = np.where(self.tree.child_count[parent] == 2, 1 + parent, self.first_pair_key + pair)
        return ints(2 * key + (one < other))

    def goes_right(self, edges: IntArray, *, late: bool) -> IntArray:
        """The literals that say that the early, or the late, end of each edge travels right."""
        return 2 * (self.first_edge_key + 2 * edges + late)

    def pay(self, amount: int) -> None:
        self.constant += amount

    def pay_if_equal(self, amounts: IntArray, one: IntArray, other: IntArray) -> None:
        # The solver's terms are paid where two literals differ.
        self.terms.append(np.stack([one, negated(other), amounts]))

    def pay_if_all_equal(self, halves: IntArray, a: IntArray, b: IntArray, c: IntArray) -> None:
        """Pay twice `halves`. Of three pairs, all are equal or just one is."""
        self.pay(-int(halves.sum()))
        for one, other in ((a, b), (b, c), (c, a)):
            self.pay_if_equal(halves, one, other)

    def forbid_all_equal(self, literals: IntArray) -> None:
        self.clauses.append(literals)

    def forbid_cycles(self, a: IntArray, b: IntArray, c: IntArray) -> None:
        """Say at once what the solver would find out: these siblings cannot stand in a ring."""
        self.triangles.append(
            np.stack([self.is_left(a, b), self.is_left(b, c), self.is_left(c, a)])
        )


class Encoding:
    """The collected terms as a problem, and the way between its spins and child orders."""

    def __init__(self, decisions: Decisions, locks: Locks) -> None:
        self._decisions = decisions
        # 1. Gather the keys that occur. Those of pairs are sparse, so they are listed.
        locked = decisions.is_left(locks.left, locks.right) >> 1
        first, second, weight = np.concatenate(decisions.terms, axis=1)
        keys = np.concatenate([first, second, *decisions.clauses]) >> 1
        start = decisions.first_pair_key
        self._pairs = distinct(np.append(keys[keys >= start], locked[locked >= start]))
        # 2. Number them from 1. A key that is locked or unused gets spin 0, which is always false.
        in_use = np.zeros(start + len(self._pairs), dtype=bool)
        in_use[self._dense(keys)] = True
        in_use[self._dense(locked)] = False
        self._spin = np.cumsum(in_use) * in_use
        self._key = np.append(np.arange(start), self._pairs)[in_use]
        # 3. Write the terms and the rules with the new numbers.
        self._families = self._find_families()
        triangles = np.concatenate(decisions.triangles, axis=1)[:, :_MOST_TRIANGLES]
        self.problem = Problem(
            Couplings.of_literals(
                1 + len(self._key),
                self._literals(first),
                self._literals(second),
                weight,
                decisions.constant,
            ),
            list(self._families.values()),
            _clauses(self._literals(each).tolist() for each in decisions.clauses),
            _clauses(self._literals(triangles).T.tolist()),
            step=UNITS_A_CROSSING,
        )

    def spins(self, rank: IntArray, routes: Routes) -> BoolArray:
        """The spins that stand for a child order and its routes."""
        decisions, tree = self._decisions, self._decisions.tree
        # Each key's value, in the order of the keys: nodes, then edges, then pairs.
        first_child = np.minimum(np.arange(len(tree)) + 1, len(tree) - 1)
        swapped = rank[first_child] > rank[tree.last_child]
        directions = np.column_stack([routes.early_goes_right, routes.late_goes_right]).ravel()
        low, high = np.divmod(self._pairs - decisions.first_pair_key, len(tree))
        values = np.concatenate([[False], swapped, directions, rank[low] > rank[high]])
        return np.append(False, values[self._dense(self._key)])

    def rank(self, spins: BoolArray) -> IntArray:
        """The child order that spins stand for, as each node's rank among its siblings."""
        tree, values = self._decisions.tree, spins.tolist()
        rank = np.arange(len(tree))
        first = np.flatnonzero(spins[self._spin[1 : 1 + len(tree)]]) + 1
        second = tree.stop[first]
        rank[first], rank[second] = second, first
        for parent, family in self._families.items():
            children = tree.children(parent)
            rank[children[ints(family.order(values))]] = children
        return rank

    def _dense(self, keys: IntArray) -> IntArray:
        """Keys with the gaps between those of the pairs closed."""
        start, dense = self._decisions.first_pair_key, keys.copy()
        is_pair = keys >= start
        dense[is_pair] = start + np.searchsorted(self._pairs, keys[is_pair])
        return dense

    def _literals(self, literals: IntArray) -> IntArray:
        return ints(2 * self._spin[self._dense(literals >> 1)] + (literals & 1))

    def _find_families(self) -> dict[int, Family]:
        """For each polytomy, the spins of its pairs of children, by their places."""
        tree, start = self._decisions.tree, self._decisions.first_pair_key
        low, high = np.divmod(self._pairs - start, len(tree))
        place = inverse(tree.by_parent) - tree.family_start[tree.parent]
        spins: dict[int, dict[tuple[int, int], int]] = defaultdict(dict)
        rows = np.column_stack([tree.parent[low], place[low], place[high], self._spin[start:]])
        for parent, one, other, spin in rows.tolist():
            spins[parent][one, other] = spin
        return {node: Family(int(tree.child_count[node]), spin) for node, spin in spins.items()}


def _clauses(rows: Iterable[list[int]]) -> list[Clause]:
    # Locked pairs are constants. A clause that holds both false and true is always kept.
    return [tuple(dict.fromkeys(row)) for row in rows if not (0 in row and 1 in row)]
