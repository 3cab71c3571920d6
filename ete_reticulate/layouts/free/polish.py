"""Make an arrangement easier to read, without adding a crossing."""

from dataclasses import replace
from functools import partial

import numpy as np

from ...model.arrays import FloatArray
from ...solvers.budget import Budget
from .arrangement import Arrangement
from .board import Board, Choice

_PASSES = 2


def with_input_order(start: Arrangement, budget: Budget) -> Arrangement:
    """Turn each fork back that annealing turned for nothing."""
    board = Board(start)
    for fork in start.puzzle.forks.tolist() if board.can_mirror else ():
        if budget.spent:
            break
        children = board.children(fork)
        if children[0] > children[-1]:
            board.mirror([fork], board.crossings, lambda costs, _: int(costs.argmin()))
    return board.arrangement()


def shortened(start: Arrangement, budget: Budget) -> Arrangement:
    """Bring each lane near its ends and, where times are free, the two ends near each other."""
    board = Board(_with_leaves_in_line(start))
    puzzle, ends = board.puzzle, len(board.puzzle.stem_of_end)
    for _ in range(_PASSES):
        for edge, lane in enumerate(puzzle.lanes.tolist()):
            if budget.spent:
                return board.arrangement()
            board.slide_track(lane, partial(_nearest_the_ends, board, edge))
        if board.loose_events:
            board.slide_events(list(range(ends)), partial(_choice_in_time, board))
    return board.arrangement()


def _with_leaves_in_line(start: Arrangement) -> Arrangement:
    """Let each leaf that nothing passes run on to the finish, so that nothing will."""
    puzzle = start.puzzle
    if puzzle.timing != "free":
        return start
    last_passed = np.full(len(start.place), -1)
    low, high = start.spans
    for event in np.argsort(start.moment).tolist():
        last_passed[low[event] + 1 : high[event]] = start.moment[event]
    leaves = np.flatnonzero(puzzle.is_leaf)
    clear = leaves[last_passed[start.place[leaves]] <= start.moment[puzzle.bottom[leaves]]]
    bottom = puzzle.bottom.copy()
    bottom[clear] = puzzle.finish
    return replace(start, puzzle=replace(puzzle, bottom=bottom))


def _nearest_the_ends(board: Board, edge: int, costs: FloatArray, _first: int) -> int:
    """Of the cheapest places: one between the ends, as near their middle as can be."""
    puzzle, rank = board.puzzle, board.tracks.rank
    ends = rank[puzzle.stem_of_end[edge :: puzzle.edge_count]]
    # At rank r the lane lies just before the rth of the other tracks.
    low, high = np.sort(ends - (ends > rank[puzzle.lanes[edge]]))
    gaps = np.flatnonzero(costs == costs.min())
    return int(gaps[np.abs(gaps - 0.5 - (low + high) / 2).argmin()])


def _choice_in_time(board: Board, end: int) -> Choice:
    """Of the cheapest moments: the nearest to the other end that parts no two ends."""
    rank, count = board.events.rank, board.puzzle.edge_count
    partner = rank[(end + count) % (2 * count)]
    straight = rank[count : 2 * count][rank[count : 2 * count] - rank[:count] == 1]

    def choose(costs: FloatArray, first: int) -> int:
        moments = first + np.arange(len(costs))
        parts = np.isin(moments, straight - (straight > rank[end])) & (moments != rank[end])
        costs = np.where(parts, np.inf, costs)
        cheapest = np.flatnonzero(costs == costs.min())
        return int(cheapest[np.abs(moments[cheapest] - partner).argmin()])

    return choose
