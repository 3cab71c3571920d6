"""Reingold and Tilford's way to pack subtrees, for branches of any length, in linear time.

Time is cut into slots, and each branch holds its position up to the slot `end`. A subtree's left
outline is a chain of branches: its stem, its first child, and so on. Where that reaches a tip, a
thread leads on to the branch that is leftmost after it. The right outline is the mirror image.

    slot   0 1 2 3 4 5
    a        +-a           The left outline is the stem, then a, and by a thread b.
    stem   --+             The right outline is the stem, then b.
    b        +-------b
"""

import math
from array import array
from collections.abc import Iterator

import numpy as np

from ...model.arrays import FloatArray, IntArray
from ...model.forest import Forest

_Feet = tuple[int, float, int, float]
"""The last branch of a subtree's left outline and its position from the stem; then the right's."""


class _Outlines:
    """One side's outlines: for each branch, the next (or -1) and the sideways step to it."""

    def __init__(self, following: IntArray) -> None:
        self.following = array("q", following.tobytes())
        self.step = array("d", bytes(8 * len(following)))

    def stretches(self, root: int, start: int, end: "array[int]") -> Iterator[tuple[slice, float]]:
        """The slots and the position of each branch on a subtree's outline."""
        node, position = root, 0.0
        while node >= 0:
            if end[node] > start:
                yield slice(start, end[node]), position
                start = end[node]
            node, position = self.following[node], position + self.step[node]


class Packing:
    def __init__(self, forest: Forest, start: IntArray, end: IntArray, leans: list[float]) -> None:
        """A branch fills the slots from `start` up to `end`. A tip's fills at least one."""
        self._shift = array("d", bytes(8 * len(forest)))
        self._start, self._slots, self._leans = start, int(end.max()), leans
        self._end, self._stop = (array("q", each.tobytes()) for each in (end, forest.stop))
        self._left = _Outlines(np.where(forest.is_tip, -1, np.arange(len(forest)) + 1))
        self._right = _Outlines(np.where(forest.is_tip, -1, forest.last_child))

    @property
    def shift(self) -> FloatArray:
        """Each node's position, measured from its parent's."""
        return np.frombuffer(self._shift)

    def stack(self, roots: list[int], border: float) -> float:
        """Push each tree up to the border or to those before it. Returns the last position used."""
        skyline, stop = [border] * self._slots, self._stop
        for root in roots:
            # In reverse preorder a node finds its children's feet on top, the first child's first.
            feet: list[_Feet] = []
            for node in range(stop[root] - 1, root - 1, -1):
                is_tip = stop[node] == node + 1
                feet.append((node, 0.0, node, 0.0) if is_tip else self._join(node, feet))
            start = int(self._start[root])
            left = self._left.stretches(root, start, self._end)
            shift = self._shift[root] = max(max(skyline[slots]) - x for slots, x in left) + 1
            for slots, x in self._right.stretches(root, start, self._end):
                skyline[slots] = [x + shift] * (slots.stop - slots.start)
        return max(skyline)

    def _join(self, node: int, feet: list[_Feet]) -> _Feet:
        """Set each child 1 clear of those before it, and the node above them."""
        end, stop, shifts = self._end, self._stop, self._shift
        next_left, step_left = self._left.following, self._left.step
        next_right, step_right = self._right.following, self._right.step
        left_foot, left_x, right_foot, right_x = feet.pop()
        last, shift = node + 1, 0.0
        while (child := stop[last]) < stop[node]:
            # Walk down the two outlines that face each other, for as long as both go on.
            old, old_x, new, new_x, slot, overlap = last, shift, child, 0.0, end[node], -math.inf
            while old >= 0 and new >= 0:
                old_end, new_end = end[old], end[new]
                if old_end > slot and new_end > slot:
                    slot = old_end if old_end < new_end else new_end
                    if old_x - new_x > overlap:
                        overlap = old_x - new_x
                if old_end <= slot:
                    old, old_x = next_right[old], old_x + step_right[old]
                if new_end <= slot:
                    new, new_x = next_left[new], new_x + step_left[new]
            last, shift = child, overlap + 1
            shifts[child] = shift
            # The shorter side's outer outline goes on along the longer side.
            child_left, child_left_x, child_right, child_right_x = feet.pop()
            if new >= 0:
                next_left[left_foot], step_left[left_foot] = new, new_x + shift - left_x
                left_foot, left_x = child_left, child_left_x + shift
            if old >= 0:
                next_right[child_right] = old
                step_right[child_right] = old_x - child_right_x - shift
            else:
                right_foot, right_x = child_right, child_right_x + shift
        middle, child = shift * self._leans[node], node + 1
        while child <= last:
            shifts[child] -= middle
            child = stop[child]
        step_left[node], step_right[node] = -middle, shift - middle
        return left_foot, left_x - middle, right_foot, right_x - middle
