"""Bucket elimination (Dechter 1999), and the mini-bucket bound (Dechter and Rish 2003).

Spins are taken out one by one. Say that x pays 3 if it differs from y, and 2 if it differs from z.
If y and z agree, x can follow both. If not, it follows y and pays 2. So x's terms give way to a
table over y and z, with 0 where they agree and 2 where they differ. When all spins are gone the
least cost is known, and the choices are read back from the last spin to the first.

Flipping all spins changes no cost. So a table is stored only for its first spin being false.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model.arrays import BoolArray, ints, inverse
from ..budget import Budget
from .couplings import Clause, Couplings

_Table = NDArray[np.signedinteger[Any]]
_LONG_RUN = 7


@dataclass
class _Bucket:
    """What is still to pay that involves one spin and later ones. Spins go by their turn."""

    links: dict[int, int] = field(default_factory=dict)
    tables: list[tuple[list[int], _Table]] = field(default_factory=list)

    def scope(self) -> list[int]:
        return sorted(set(self.links).union(*[scope for scope, _ in self.tables]))


def eliminate(
    couplings: Couplings, clauses: Sequence[Clause], order: list[int], budget: Budget
) -> BoolArray | None:
    """The cheapest spins that keep the clauses, with few of them true. None if time runs out.

    `order` holds every spin but the reference.
    """
    run = _Elimination(couplings, clauses, order)
    choices = []
    for turn in range(couplings.size):
        if budget.spent:
            return None
        choices.append(run.pass_on(run.take(turn)))
    return _decoded(choices)[run.turn]


def mini_bucket_bound(
    couplings: Couplings, clauses: Sequence[Clause], order: list[int], width: int, budget: Budget
) -> int:
    """A lower bound. Where a table would be too wide, its parts may disagree about the spin."""
    run = _Elimination(couplings, clauses, order)
    for turn in range(couplings.size):
        if budget.spent:
            return run.paid + run.least_to_come()
        for part in _parts(run.take(turn), width):
            run.pass_on(part)
    return run.paid


class _Elimination:
    def __init__(self, couplings: Couplings, clauses: Sequence[Clause], order: list[int]) -> None:
        self.turn = inverse(ints([*order, 0]))
        self.paid = couplings.constant
        self.buckets = [_Bucket() for _ in range(couplings.size)]
        penalty = int(np.abs(couplings.weight).sum()) + 1
        self.dtype = np.min_scalar_type(-penalty * (len(clauses) + 1) - 1)
        first, second = self.turn[couplings.first], self.turn[couplings.second]
        early, late = np.minimum(first, second).tolist(), np.maximum(first, second).tolist()
        for one, other, weight in zip(early, late, couplings.weight.tolist(), strict=True):
            self.buckets[one].links[other] = weight
        # A clause is a table that is 0 but for the one entry at which all its literals are equal.
        for clause in clauses:
            (lead, sign), *rest = sorted((int(self.turn[lit >> 1]), lit & 1) for lit in clause)
            table = np.zeros((2,) * len(rest), dtype=self.dtype)
            table[tuple(sign ^ other for _, other in rest)] = penalty
            self.buckets[lead].tables.append(([turn for turn, _ in rest], table.ravel()))

    def take(self, turn: int) -> _Bucket:
        bucket, self.buckets[turn] = self.buckets[turn], _Bucket()
        return bucket

    def least_to_come(self) -> int:
        links = sum(min(0, weight) for each in self.buckets for weight in each.links.values())
        return links + sum(int(table.min()) for each in self.buckets for _, table in each.tables)

    def pass_on(self, bucket: _Bucket) -> tuple[list[int], NDArray[np.int8]]:
        """Minimize over the bucket's own spin. Returns the scope, and what to choose.

        The choice is 1 to agree with the scope's first spin, -1 to differ, and 0 for a tie.
        """
        scope = bucket.scope()
        total = self._summed(bucket, scope)
        # With the bucket's spin false, the first half has the scope's first spin false too. The
        # second half, mirrored, is the cost if the bucket's spin is the one that is true.
        half = len(total) // 2
        agree, differ = total[:half], total[::-1][:half].copy()
        choice = (agree < differ).view(np.int8) - (agree > differ).view(np.int8)
        if scope:
            self.buckets[scope[0]].tables.append((scope[1:], np.minimum(agree, differ, out=differ)))
        else:
            self.paid += int(total[0])
        return scope, choice

    def _summed(self, bucket: _Bucket, scope: list[int]) -> _Table:
        """The cost for each setting of the scope, read as a binary number, if its spin is false."""
        total = np.zeros(1 << len(scope), dtype=self.dtype)
        # Each spin doubles the entries: those with its bit set also pay for its link.
        for bit, turn in enumerate(reversed(scope)):
            np.add(total[: 1 << bit], bucket.links.get(turn, 0), out=total[1 << bit : 2 << bit])
        cube = total.reshape((2,) * len(scope))
        for own, table in bucket.tables:
            shape = [2 if turn in own else 1 for turn in scope]
            if len(scope) > 2 * _LONG_RUN:
                table, shape = _with_long_runs(table, shape)
            cube += table.reshape(shape)
        return total


def _with_long_runs(table: _Table, shape: list[int]) -> tuple[_Table, list[int]]:
    """Write out the last axes: numpy is slow where it broadcasts over a few entries at a time."""
    tail = shape[-_LONG_RUN:]
    if 1 not in tail:
        return table, shape
    count = 1 << tail.count(2)
    columns = np.broadcast_to(np.arange(count).reshape(tail), (2,) * _LONG_RUN).ravel()
    return table.reshape(-1, count).take(columns, axis=1), shape[:-_LONG_RUN] + [2] * _LONG_RUN


def _parts(bucket: _Bucket, width: int) -> list[_Bucket]:
    """Share out a bucket's terms, largest first, so that no part has more than `width` spins."""
    parts: list[tuple[set[int], _Bucket]] = []

    def home(scope: list[int]) -> _Bucket:
        fitting = [part for part in parts if len(part[0].union(scope)) <= width]
        if not fitting:
            parts.append((set(scope), _Bucket()))
            return parts[-1][1]
        members, part = max(fitting, key=lambda part: len(part[0].intersection(scope)))
        members.update(scope)
        return part

    for scope, table in sorted(bucket.tables, key=lambda entry: -len(entry[0])):
        home(scope).tables.append((scope, table))
    for turn, weight in sorted(bucket.links.items(), key=lambda link: -abs(link[1])):
        home([turn]).links[turn] = weight
    return [part for _, part in parts]


def _decoded(choices: list[tuple[list[int], NDArray[np.int8]]]) -> BoolArray:
    """Going backward, each spin's scope is known by its turn, so its choice can be looked up."""
    values, component = [False] * len(choices), list(range(len(choices)))
    for turn in reversed(range(len(choices))):
        scope, choice = choices[turn]
        if scope:
            lead, index = values[scope[0]], 0
            for other in scope[1:]:
                index = 2 * index + (values[other] != lead)
            values[turn] = bool(choice[index]) and lead != bool(choice[index] < 0)
            component[turn] = component[scope[0]]
    # A component's mirror image costs the same. The last turn is the reference's.
    spins = np.array(values)
    mirrored = np.bincount(component, weights=2 * spins - 1) > 0
    mirrored[-1] = False
    spins ^= mirrored[component]
    return spins
