"""Simulated annealing, for drawings that are too large to prove."""

import math
import random
from collections.abc import Iterator
from functools import partial

import numpy as np

from ...model.arrays import FloatArray
from ...solvers.budget import Budget
from .arrangement import Arrangement
from .board import Board, Choice
from .pendants import Pruning

# Temperatures, in crossings. With fixed times little is gained by straying far from the start.
_HOT, _WARM, _COLD = 2.0, 0.6, 0.2
_SHARE_WITHOUT_PENDANTS = 0.75
_SHARE_OF_FORKS_A_SWEEP = 0.25
_NOISE_OFFSETS = 4096
_MOVES_BETWEEN_LOOKS_AT_THE_CLOCK = 32


def annealed(start: Arrangement, sweeps: int | None, budget: Budget, bound: int) -> Arrangement:
    """The best arrangement met, in that many sweeps over all lines or else in all of the time."""
    if budget.spent:
        return start
    if start.puzzle.timing == "fixed":
        return _Annealer(start, sweeps, budget).run(_WARM, bound)
    if start.puzzle.timing == "cladogram" or start.puzzle.is_held:
        return _Annealer(start, sweeps, budget).run(_HOT, bound)
    pruning = Pruning(start.puzzle)
    core = _Annealer(pruning.pruned(start), sweeps, budget.share(_SHARE_WITHOUT_PENDANTS))
    whole = pruning.grafted(core.run(_HOT, bound))
    found = _Annealer(whole, sweeps and sweeps // 4, budget).run(2 * _COLD, bound)
    return min(start, found, key=lambda each: each.crossings)


class _Annealer:
    def __init__(self, start: Arrangement, sweeps: int | None, budget: Budget) -> None:
        self._start, self._sweeps, self._budget = start, sweeps, budget
        self._board, puzzle = Board(start), start.puzzle
        self._random = random.Random(sweeps or 0)
        size = _NOISE_OFFSETS + max(len(start.place), len(start.moment))
        self._noise = np.random.default_rng(sweeps or 0).gumbel(size=size)
        # Any other stem only stands in the way, and a lane can step round it by itself.
        involved = np.append(puzzle.has_end, True)[puzzle.stems.parent]
        self._tracks = [*np.flatnonzero(involved).tolist(), *puzzle.lanes.tolist()]
        can_turn = self._board.can_mirror and not puzzle.is_held
        self._forks = puzzle.forks[puzzle.has_end[puzzle.forks] & can_turn].tolist()

    def run(self, heat: float, bound: int) -> Arrangement:
        board, best, fewest = self._board, self._start, self._start.crossings
        for temperature in self._temperatures(heat):
            if fewest <= bound:
                break
            self._sweep(temperature)
            if board.crossings < fewest:
                best, fewest = board.arrangement(), board.crossings
        return best

    def _temperatures(self, heat: float) -> Iterator[float]:
        """From `heat` down to cold, and then none at all for the last tenth."""
        seconds, done = self._budget.remaining, 0
        while (left := self._budget.remaining) > 0 and done != self._sweeps:
            done += 1
            progress = done / self._sweeps if self._sweeps else 1 - left / seconds
            # Where time allows few sweeps, heat would leave the drawing worse than it was.
            is_rushed = not self._sweeps and (done == 1 or progress > done / 8)
            yield 0.01 if progress > 0.9 or is_rushed else heat * (_COLD / heat) ** (progress / 0.9)

    def _sweep(self, temperature: float) -> None:
        board, choose = self._board, self._choice(temperature)
        for tracks in self._in_turn(self._tracks, 1):
            for track in tracks:
                board.slide_track(track, choose)
        for _ in range(2):
            for events in self._in_turn(board.loose_events, 1):
                board.slide_events(events, lambda _event: choose)
        for forks in self._in_turn(self._forks, _SHARE_OF_FORKS_A_SWEEP, batch=1):
            # Metropolis's rule, drawn beforehand: how much worse the result may be.
            allowed = board.crossings - temperature * math.log(1 - self._random.random())
            board.mirror(self._neighbours(forks[0]), allowed, self._choice(0.01))

    def _neighbours(self, fork: int) -> list[int]:
        """The fork's whole subtree or, at a polytomy, a run of its children."""
        if self._board.puzzle.stems.child_count[fork] == 2:
            return [fork]
        children = self._board.children(fork)
        first, last = sorted(self._random.sample(range(len(children)), 2))
        return children[first : last + 1]

    def _in_turn(
        self, items: list[int], share: float, batch: int = _MOVES_BETWEEN_LOOKS_AT_THE_CLOCK
    ) -> Iterator[list[int]]:
        chosen = self._random.sample(items, math.ceil(share * len(items)))
        for start in range(0, len(chosen), batch):
            if self._budget.spent:
                return
            yield chosen[start : start + batch]

    def _choice(self, temperature: float) -> Choice:
        return partial(self._by_heat_bath, temperature)

    def _by_heat_bath(self, temperature: float, costs: FloatArray, _first: int) -> int:
        """With Gumbel noise, each rank is the cheapest with the chance exp(-cost / temperature)."""
        offset = self._random.randrange(_NOISE_OFFSETS)
        return int((costs - temperature * self._noise[offset : offset + len(costs)]).argmin())
