"""Costs over spins: decisions of which it only matters whether two agree.

Spin 0 is the reference, and is false in every answer. A literal is 2 * spin, plus 1 if negated,
so the literals 0 and 1 are false and true.

Pay 5 if spins 1 and 2 differ, and 3 if spin 1 differs from "not spin 2". The two terms merge into a
constant of 3 and one weight of 2:

>>> terms = Couplings.of_literals(3, np.array([2, 2]), np.array([4, 5]), np.array([5, 3]), 0)
>>> terms.constant, terms.weight.tolist()
(3, [2])
"""

from dataclasses import dataclass

import numpy as np

from ...model.arrays import BoolArray, IntArray

Clause = tuple[int, ...]
"""Literals, of different spins, that may not all be equal."""


@dataclass(frozen=True, eq=False)
class Couplings:
    """The constant, plus weight[k] wherever spins first[k] and second[k] differ.

    Each pair occurs once, with first < second, and pairs ascend.
    """

    size: int
    first: IntArray
    second: IntArray
    weight: IntArray
    constant: int

    @classmethod
    def of_literals(
        cls, size: int, first: IntArray, second: IntArray, weight: IntArray, constant: int
    ) -> "Couplings":
        """From terms that are paid where two literals differ. Terms may repeat."""
        # To pay w where two spins agree is to pay w always, and -w where they differ.
        opposed = ((first ^ second) & 1) == 1
        constant += int(weight[opposed].sum())
        weight = np.where(opposed, -weight, weight)
        # Add up the terms of each pair. A spin never differs from itself.
        low, high = np.minimum(first, second) >> 1, np.maximum(first, second) >> 1
        keys = low * size + high
        order = np.argsort(keys)
        keys = keys[order]
        starts = np.flatnonzero(np.diff(keys, prepend=-1))
        weight = np.add.reduceat(weight[order], starts)
        low, high = np.divmod(keys[starts], size)
        kept = (weight != 0) & (low != high)
        return cls(size, low[kept], high[kept], weight[kept], constant)

    def __len__(self) -> int:
        return len(self.weight)

    def cost(self, spins: BoolArray) -> int:
        return self.constant + int(self.weight @ (spins[self.first] != spins[self.second]))

    @property
    def floor(self) -> int:
        """The cost if every term had its way."""
        return self.constant + int(np.minimum(self.weight, 0).sum())

    def around(self, spins: BoolArray, group: IntArray) -> "Couplings":
        """The cost of changing `spins`, where new spin g flips all the members of group g."""
        literal = 2 * group + spins
        return Couplings.of_literals(
            self.size, literal[self.first], literal[self.second], self.weight, self.constant
        )


def is_broken(clause: Clause, spins: list[bool]) -> bool:
    return len({spins[literal >> 1] ^ (literal & 1) for literal in clause}) == 1
