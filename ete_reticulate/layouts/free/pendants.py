"""Search without the tips that carry no end, and put them back afterwards.

Where leaves may end early, such a *pendant* can end at once and is hardly ever crossed. But in a
large network most tips are pendants, and their bars hem in everything that moves.

    whole       ((p, (a, q)), b)     Edges end on a and b alone.
    core        (a, b)               The three stems that lead down to a are now one.
"""

from dataclasses import replace

import numpy as np

from ...model.arrays import FloatArray, IntArray, ints, inverse
from ...model.forest import Forest, follow
from ..reticulations.constraints import Locks
from .arrangement import Arrangement, arranged
from .puzzle import Puzzle, holds_any


class Pruning:
    def __init__(self, whole: Puzzle) -> None:
        self._whole, stems, locks = whole, whole.stems, whole.locks
        anchors = np.concatenate([whole.stem_of_end, locks.left, locks.right, stems.roots])
        self._is_needed = holds_any(stems, anchors)
        needed = np.flatnonzero(self._is_needed & (stems.parent >= 0))
        # A stem with just one needed child runs on into it. The lowest piece stands for them all.
        runs_on = np.bincount(stems.parent[needed], minlength=len(stems)) == 1
        below, above = np.arange(len(stems)), np.arange(len(stems))
        joined = needed[runs_on[stems.parent[needed]]]
        below[stems.parent[joined]], above[joined] = joined, stems.parent[joined]
        self._stems = kept = np.flatnonzero(self._is_needed & ~runs_on)
        self._number = number = np.append(np.searchsorted(kept, follow(below)), -1)
        highest = follow(above)[kept]

        # The bars between the pieces go, and the other events are numbered again.
        self._is_kept_event = np.ones(len(whole.moment), dtype=bool)
        self._is_kept_event[whole.bottom[np.flatnonzero(runs_on)]] = False
        event = np.cumsum(self._is_kept_event) - 1
        self._core = replace(
            whole,
            stems=Forest(number[stems.parent[highest]]),
            chain=whole.chain[kept],
            is_leaf=whole.is_leaf[kept],
            locks=Locks(number[locks.left], number[locks.right]),
            stem_of_end=number[whole.stem_of_end],
            top=event[whole.top[np.append(highest, whole.lanes)]],
            bottom=event[whole.bottom[np.append(kept, whole.lanes)]],
            moment=_ranks(whole.moment[self._is_kept_event]),
            arcs=event[self._arcs_past_dropped_bars()],
        )

    def _arcs_past_dropped_bars(self) -> IntArray:
        whole, arcs, before = self._whole, list[tuple[int, int]](), dict[int, set[int]]()
        for tail, head in whole.arcs[np.argsort(whole.moment[whole.arcs[:, 0]])].tolist():
            tails = {tail} if self._is_kept_event[tail] else before[tail]
            if self._is_kept_event[head]:
                arcs += [(each, head) for each in sorted(tails)]
            else:
                before.setdefault(head, set()).update(tails)
        return ints(arcs)

    def pruned(self, start: Arrangement) -> Arrangement:
        stems = self._core.stems
        position = start.place[self._stems].astype(float)
        # A stem's lowest piece need not lie under its parent's bar, as the highest one did.
        for fork in self._core.forks[::-1].tolist():
            children = position[stems.children(fork)]
            position[fork] = np.clip(position[fork], children.min(), children.max())
        lanes = start.place[self._whole.lanes].astype(float)
        return arranged(self._core, position, lanes, _ranks(start.moment[self._is_kept_event]))

    def grafted(self, core: Arrangement) -> Arrangement:
        """Each bar comes back as late as it can, with its pendants on the side of fewer lanes."""
        whole, stems = self._whole, self._whole.stems
        moment = self._moments(core)
        position = np.append(core.place, 0)[np.minimum(self._number[:-1], len(core.place))]
        position, lanes = position.astype(float), core.place[self._core.lanes].astype(float)
        begin, stop = moment[: len(whole.stem_of_end)].reshape(2, -1)
        low, high, step = position.copy(), position.copy(), 0.4 / len(stems)
        # From the tips up. `low` and `high` are the edges of each subtree as it has grown so far.
        for fork in whole.forks[::-1].tolist():
            children, time = stems.children(fork), moment[whole.bottom[fork]]
            needed, pendants = (children[self._is_needed[children] == n] for n in (True, False))
            low[fork], high[fork] = low[needed].min(), high[needed].max()
            living = lanes[(begin < time) & (time < stop)]
            on_left, on_right = (
                np.count_nonzero((start < living) & (living < end))
                for start, end in ((low[fork], position[fork]), (position[fork], high[fork]))
            )
            if len(pendants) and on_left < on_right:
                position[pendants] = low[fork] - step * np.arange(len(pendants), 0, -1)
            else:
                position[pendants] = high[fork] + step * np.arange(1, len(pendants) + 1)
            low[fork] = position[pendants].min(initial=low[fork])
            high[fork] = position[pendants].max(initial=high[fork])
        return arranged(whole, position, lanes, moment)

    def _moments(self, core: Arrangement) -> IntArray:
        whole = self._whole
        time = np.full(len(whole.moment), np.inf)
        time[self._is_kept_event] = core.moment
        for tail, head in whole.arcs[np.argsort(-whole.moment[whole.arcs[:, 0]])].tolist():
            if not self._is_kept_event[tail]:
                time[tail] = min(time[tail], time[head] - 0.5 / len(time))
        return _ranks(time)


def _ranks(values: IntArray | FloatArray) -> IntArray:
    return inverse(np.argsort(values, kind="stable"))
