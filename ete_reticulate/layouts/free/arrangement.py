"""An answer to a puzzle: an order of its tracks, and an order of its events."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...model.arrays import FloatArray, IntArray, inverse
from ...model.forest import Forest
from ..crossings import count_crossings
from .puzzle import Puzzle


@dataclass(frozen=True, eq=False)
class Arrangement:
    """Each subtree's stems lie together, and each stem lies between those of its children."""

    puzzle: Puzzle
    place: IntArray
    """Each track's rank, from the left."""
    moment: IntArray
    """Each event's rank in time."""

    @cached_property
    def joined(self) -> tuple[IntArray, IntArray]:
        """The two tracks that each event joins. They are one and the same if it has no width."""
        puzzle = self.puzzle
        one, other = np.zeros((2, len(self.moment)), dtype=np.int64)
        one[puzzle.bottom] = other[puzzle.bottom] = np.arange(len(self.place))
        ends = np.arange(len(puzzle.stem_of_end))
        one[ends], other[ends] = puzzle.stem_of_end, np.tile(puzzle.lanes, 2)
        bars = puzzle.bottom[puzzle.forks]
        one[bars], other[bars] = outer_children(puzzle.stems, self.place, puzzle.forks)
        return one, other

    @cached_property
    def spans(self) -> tuple[IntArray, IntArray]:
        """The first and the last place of each event."""
        one, other = (self.place[track] for track in self.joined)
        return np.minimum(one, other), np.maximum(one, other)

    @cached_property
    def crossings(self) -> int:
        life = self.moment[self.puzzle.top], self.moment[self.puzzle.bottom]
        return count_crossings((self.place, *life), (self.moment, *self.spans))


def outer_children(
    stems: Forest, place: IntArray | FloatArray, forks: IntArray
) -> tuple[IntArray, IntArray]:
    """The leftmost and the rightmost child of each fork."""
    families = np.lexsort((place[: len(stems)], stems.parent))
    first = stems.family_start[forks]
    return families[first], families[first + stems.child_count[forks] - 1]


def in_order(tree: Forest) -> IntArray:
    """Ranks from the left, with each node just after the subtree of its first child."""
    nodes = np.arange(len(tree))
    after = np.where(tree.is_tip, nodes, tree.stop[np.minimum(nodes + 1, len(tree) - 1)] - 1)
    return inverse(np.lexsort((~tree.is_tip, after)))


def arranged(
    puzzle: Puzzle, stem_position: FloatArray, lane: FloatArray, moment: IntArray
) -> Arrangement:
    """The arrangement of a drawing."""
    stems = puzzle.stems
    order = stems.sorted_by(stem_position)
    # A stem may be in line with an outer child, and must then count as inside it.
    inside = in_order(stems.renumbered(order))[inverse(order)]
    keys = np.append(inside, puzzle.lanes), np.append(stem_position, lane)
    return Arrangement(puzzle, inverse(np.lexsort(keys)), moment)
