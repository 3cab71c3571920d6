"""Simulated annealing, for drawings that are too large to prove."""

import math
import random
from collections.abc import Iterator
from functools import partial

import numpy as np

from ...model.arrays import FloatArray
from ...solvers.budget import Budget, Effort
from .arrangement import Arrangement
from .board import Board, Choice
from .pendants import Pruning

# Temperatures, in crossings. With fixed times little is gained by straying far from the start.
_HOT, _WARM, _COLD, _FROZEN = 2.0, 0.6, 0.2, 0.01
_SHARE_WITH_HEAT, _FEW_SWEEPS = 0.9, 8
_HICCUP = 0.1  # Of a run's time: a delay that does not change its course.
_SHARE_WITHOUT_PENDANTS = 0.75
_SHARE_OF_FORKS_A_SWEEP = 0.25
_NOISE_OFFSETS = 4096
_MOVES_BETWEEN_LOOKS_AT_THE_CLOCK = 32


def annealed(
    start: Arrangement, sweeps: int | None, effort: Effort, budget: Budget, bound: int
) -> Arrangement:
    """The best arrangement met, in that many sweeps over all lines or else with all the effort."""
    if budget.spent or not effort.left:
        return start
    if start.puzzle.timing == "fixed":
        return _Annealer(start, sweeps, effort, budget).run(_WARM, bound)
    if start.puzzle.timing == "cladogram" or start.puzzle.is_held:
        return _Annealer(start, sweeps, effort, budget).run(_HOT, bound)
    pruning, share = Pruning(start.puzzle), _SHARE_WITHOUT_PENDANTS
    core = _Annealer(pruning.pruned(start), sweeps, effort.share(share), budget.share(share))
    whole = pruning.grafted(core.run(_HOT, bound))
    fewer = sweeps and math.ceil(sweeps * (1 - share))
    found = _Annealer(whole, fewer, effort, budget).run(2 * _COLD, bound)
    return min(start, found, key=lambda each: each.crossings)


class _Annealer:
    def __init__(
        self, start: Arrangement, sweeps: int | None, effort: Effort, budget: Budget
    ) -> None:
        self._start, self._sweeps = start, sweeps
        self._effort, self._budget = effort.share(1), budget.share(1)
        self._board, puzzle = Board(start, self._effort), start.puzzle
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
        """From `heat` down to cold, and then frozen."""
        effort, budget, done = self._effort, self._budget, 0
        while not self._is_over() and done != self._sweeps:
            done += 1
            # On a computer that is too slow for the plan, the clock takes over.
            late = (budget.elapsed / budget.limit - _HICCUP) / (1 - _HICCUP)
            used = max(effort.used / effort.allowed, late)
            progress = max(used, done / (self._sweeps or math.inf)) / _SHARE_WITH_HEAT
            # Where there is time for few sweeps, heat would leave the drawing worse than it was.
            is_rushed = used > done / _FEW_SWEEPS or (done == 1 and not self._sweeps)
            yield _FROZEN if progress > 1 or is_rushed else heat * (_COLD / heat) ** progress

    def _is_over(self) -> bool:
        return self._budget.spent or not self._effort.left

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
            board.mirror(self._neighbours(forks[0]), allowed, self._choice(_FROZEN))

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
            if self._is_over():
                return
            yield chosen[start : start + batch]

    def _choice(self, temperature: float) -> Choice:
        return partial(self._by_heat_bath, temperature)

    def _by_heat_bath(self, temperature: float, costs: FloatArray, _first: int) -> int:
        """With Gumbel noise, each rank is the cheapest with the chance exp(-cost / temperature)."""
        offset = self._random.randrange(_NOISE_OFFSETS)
        return int((costs - temperature * self._noise[offset : offset + len(costs)]).argmin())
