"""What it costs to slide one line past its parallels. Tracks and events are alike in this."""

import numpy as np

from ...model.arrays import FloatArray, IntArray, inverse


class Parallels:
    """The tracks or the events, in an order that can change. Each joins two lines across it."""

    def __init__(self, rank: IntArray, one: IntArray, other: IntArray) -> None:
        self.rank, self.order, self.one, self.other = rank.copy(), inverse(rank), one, other
        self.low = self.high = self.ranks = np.arange(len(rank))

    def measure(self, across: "Parallels") -> None:
        """Note where each line starts and stops. This is due whenever the others have moved."""
        one, other = across.rank[self.one], across.rank[self.other]
        self.low, self.high = np.minimum(one, other), np.maximum(one, other)

    def sort(self, keys: FloatArray) -> None:
        self.order = keys.argsort(kind="stable")
        self.rank[self.order] = self.ranks

    def move(self, line: int, goal: int) -> None:
        at, order = self.rank[line], self.order
        if goal == at:
            return
        if goal > at:
            order[at:goal] = order[at + 1 : goal + 1]
        else:
            order[goal + 1 : at + 1] = order[goal:at]
        order[goal] = line
        self.rank[order] = self.ranks

    def costs(
        self, across: "Parallels", line: int, dragged: list[int], first: int, last: int
    ) -> FloatArray:
        """The crossings gained by moving a line to each rank from `first` to `last`.

        `dragged` are the lines across that end on it. Say lane l drags a segment from stem a, and
        a bar from b to c lies within the lane's time:

            tracks         a    l    b    c
            bar                     +1   -1     the lane gets under the bar, and out again
            segment        0        +1   +1     the segment gets longer by a living stem
            l at rank      0    1    2    3
            cost           0    0    2    2     the steps, added up from where l is
        """
        rank, at, window = self.rank, self.rank[line], slice(first, last + 1)
        # A line across counts from its lower end to its higher one, unless it ends on this line.
        passing = across.order[self.low[line] + 1 : self.high[line]]
        one, other = rank[across.one[passing]], rank[across.other[passing]]
        rising = np.sign(other - one) * ((one != at) & (other != at))
        entered = np.bincount(one, rising, len(rank)) - np.bincount(other, rising, len(rank))
        step = entered[window].astype(float)
        # A dragged line loses what it crossed on the way to its far end, and gains what is beyond.
        parallels = self.order[window]
        low, high = self.low[parallels], self.high[parallels]
        for each in dragged:
            height, far = across.rank[each], rank[across.one[each] + across.other[each] - line]
            step += ((low < height) & (height < high)) * np.sign(self.ranks[window] - far)
        # At rank r the line has passed r others. It does not pass itself.
        own = at - first
        step[1 : own + 1], step[0] = step[:own], 0
        cost: FloatArray = step.cumsum()
        cost -= cost[own]
        return cost
