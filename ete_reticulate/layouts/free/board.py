"""An arrangement that is changed in place, one line or one subtree at a time."""

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from ...model.arrays import BoolArray, FloatArray
from ...solvers.budget import Effort
from .arrangement import Arrangement, outer_children
from .lines import Parallels

Choice = Callable[[FloatArray, int], int]
"""From the cost of each rank in a window, and the window's first rank, to an index in it."""

_MOST_PAIRS_COMPARED = 2_000_000
# What a slide and a count take, in seconds: once, and for each line or each pair of lines.
_SLIDE, _SLIDE_PER_LINE, _COUNT, _COUNT_PER_PAIR = 40e-6, 12e-9, 70e-6, 1.4e-9


class Board:
    def __init__(self, start: Arrangement, effort: Effort | None = None) -> None:
        self.puzzle = puzzle = start.puzzle
        self._effort = effort or Effort(math.inf)
        self.tracks = Parallels(start.place, puzzle.top, puzzle.bottom)
        self.events = Parallels(start.moment, *(ends.copy() for ends in start.joined))
        self.tracks.measure(self.events)
        self.crossings = start.crossings
        self.can_mirror = puzzle.edge_count * len(puzzle.top) <= _MOST_PAIRS_COMPARED
        """Each mirroring is counted afresh, which takes a table of ends by tracks."""

        self._parent: list[int] = puzzle.stems.parent.tolist()
        self._bottom: list[int] = puzzle.bottom.tolist()
        self._is_tip: list[bool] = puzzle.stems.is_tip.tolist()
        self._ends_on: list[list[int]] = [[] for _ in puzzle.top]
        for end, stem in enumerate(puzzle.stem_of_end.tolist()):
            self._ends_on[stem].append(end)
            self._ends_on[len(puzzle.stems) + end % puzzle.edge_count].append(end)
        self._tracks_at, self._earlier, self._later = (
            [list[int]() for _ in puzzle.moment] for _ in range(3)
        )
        for track in np.flatnonzero(puzzle.top != puzzle.bottom).tolist():
            self._tracks_at[puzzle.top[track]].append(track)
            self._tracks_at[puzzle.bottom[track]].append(track)
        for before, after in puzzle.arcs.tolist():
            self._later[before].append(after)
            self._earlier[after].append(before)
        self.loose_events: list[int] = np.intersect1d(*puzzle.arcs.T).tolist()
        """Those that can move in time."""
        self._find_neighbours()

    def arrangement(self) -> Arrangement:
        return Arrangement(self.puzzle, self.tracks.rank.copy(), self.events.rank.copy())

    def slide_track(self, track: int, choose: Choice) -> None:
        """Move a lane anywhere, or a stem as far as the tree stays whole."""
        rank, events = self.tracks.rank, self.events
        first, last, dragged = 0, len(rank) - 1, self._ends_on[track]
        if track < len(self._parent):
            if self._is_tip[track]:
                left, right = self._left_tip.get(track), self._right_tip.get(track)
            else:
                left, right = events.one[self._bottom[track]], events.other[self._bottom[track]]
            first = first if left is None else rank[left] + 1
            last = last if right is None else rank[right] - 1
            if (parent := self._parent[track]) >= 0:
                bar = self._bottom[parent]
                if events.one[bar] == track:
                    last, dragged = min(last, rank[parent] - 1), [*dragged, bar]
                elif events.other[bar] == track:
                    first, dragged = max(first, rank[parent] + 1), [*dragged, bar]
        self._slide(self.tracks, events, track, dragged, (first, last), choose)

    def slide_events(self, events: list[int], choice_for: Callable[[int], Choice]) -> None:
        """Move each event in turn, between those that must come before and after it."""
        rank = self.events.rank
        self.events.measure(self.tracks)
        for event in events:
            first = max([rank[each] for each in self._earlier[event]]) + 1
            last = min([rank[each] for each in self._later[event]]) - 1
            dragged, choose = self._tracks_at[event], choice_for(event)
            self._slide(self.events, self.tracks, event, dragged, (first, last), choose)
        self.tracks.measure(self.events)

    def _slide(
        self,
        lines: Parallels,
        across: Parallels,
        line: int,
        dragged: list[int],
        window: tuple[int, int],
        choose: Choice,
    ) -> None:
        first, last = window
        if first < last:
            self._effort.spend(_SLIDE + _SLIDE_PER_LINE * len(lines.rank))
            costs = lines.costs(across, line, dragged, first, last)
            chosen = choose(costs, first)
            self.crossings += int(costs[chosen])
            lines.move(line, first + chosen)

    def children(self, fork: int) -> list[int]:
        """From left to right."""
        children = self.puzzle.stems.children(fork)
        return list(children[self.tracks.rank[children].argsort()].tolist())

    def mirror(self, siblings: list[int], most: float, choose: Choice) -> bool:
        """Mirror neighbouring subtrees as one, and choose the lanes that lead out of them again.

        It is undone if more than `most` crossings result.
        """
        puzzle, tracks, events = self.puzzle, self.tracks, self.events
        saved = tracks.rank.copy(), tracks.order.copy(), events.one, events.other, self.crossings
        is_inside = np.zeros(len(puzzle.stems), dtype=bool)
        for stem in siblings:
            is_inside[stem : puzzle.stems.stop[stem]] = True
        early, late = is_inside[puzzle.stem_of_end].reshape(2, -1)
        keys = self._mirrored_keys(is_inside, early & late)
        if (keys[puzzle.locks.left] > keys[puzzle.locks.right]).any():
            return False
        bars = puzzle.bottom[puzzle.forks]
        events.one, events.other = events.one.copy(), events.other.copy()
        events.one[bars], events.other[bars] = outer_children(puzzle.stems, keys, puzzle.forks)
        self._keep_between_children(self._parent[siblings[0]], keys)
        tracks.sort(keys)
        self.crossings = self._count()
        for lane in puzzle.lanes[early != late].tolist():
            self.slide_track(lane, choose)
        if self.crossings <= most:
            self._find_neighbours()
            return True
        tracks.rank, tracks.order, events.one, events.other, self.crossings = saved
        return False

    def _mirrored_keys(self, is_inside: BoolArray, is_own_lane: BoolArray) -> FloatArray:
        """Places with the stems, and the lanes among them, turned round. Ancestors stay."""
        keys = self.tracks.rank.astype(float)
        stems, lanes = keys[: len(is_inside)], keys[len(is_inside) :]
        low, high = stems[is_inside].min(), stems[is_inside].max()
        among = (low < lanes) & (lanes < high)
        left_ears, right_ears = is_own_lane & (lanes < low), is_own_lane & (lanes > high)
        # The quarter keeps them off the whole numbers, which the rest have.
        stems[is_inside] = low + high + 0.25 - stems[is_inside]
        lanes[among] = low + high + 0.25 - lanes[among]
        # An ear of these subtrees goes just beyond their other side, the short ones inside.
        lanes[left_ears] = high + 0.5 + 0.1 * (low - lanes[left_ears]) / len(keys)
        lanes[right_ears] = low - 0.1 - 0.1 * (lanes[right_ears] - high) / len(keys)
        return keys

    def _keep_between_children(self, fork: int, keys: FloatArray) -> None:
        nudge = 0.01 / len(keys)
        while fork >= 0:
            bar = self._bottom[fork]
            low, high = keys[self.events.one[bar]], keys[self.events.other[bar]]
            if low < keys[fork] < high:
                return
            keys[fork] = low + nudge if keys[fork] <= low else high - nudge
            fork = self._parent[fork]

    def _count(self) -> int:
        """Segments over all tracks, and bars over lanes. Small integers compare quickest."""
        self.events.measure(self.tracks)
        small = np.min_scalar_type(max(len(self.tracks.rank), len(self.events.rank)))
        tracks, events = (
            np.array([lines.rank, lines.low, lines.high], dtype=small)
            for lines in (self.tracks, self.events)
        )
        ends, stems, total = len(self.puzzle.stem_of_end), len(self._parent), 0
        self._effort.spend(_COUNT + _COUNT_PER_PAIR * ends * len(self.tracks.rank))
        for rows, columns in ((events[:, :ends], tracks), (tracks[:, stems:], events[:, ends:])):
            (row, start, stop), (column, low, high) = rows[:, :, None], columns
            meet = (start < column) & (column < stop) & (low < row) & (row < high)
            total += int(np.count_nonzero(meet))
        return total

    def _find_neighbours(self) -> None:
        tips = np.flatnonzero(self.puzzle.stems.is_tip)
        pairs = list(pairwise(tips[self.tracks.rank[tips].argsort()].tolist()))
        self._right_tip: dict[int, int] = dict(pairs)
        self._left_tip: dict[int, int] = {right: left for left, right in pairs}
