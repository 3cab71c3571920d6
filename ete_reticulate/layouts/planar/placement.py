"""Coordinates for an upward embedding.

The spanning tree is drawn as a cladogram in which each other arc is a stub with a lane of its own.
An arc runs down its lane and then sideways into its hybrid. What it passes on that last stretch is
just what its cycle encloses, so it crosses nothing if all of that ends higher up.
"""

from dataclasses import dataclass

import numpy as np

from ...classes.dag import Dag
from ...model.arrays import ints
from ...model.geometry.planar import SHOULDER, Route
from ...model.levels import heights

_LANE_GAP = 0.5


@dataclass(frozen=True)
class Placement:
    x: list[float]
    y: list[int]
    routes: list[Route]


def place(dag: Dag, outgoing: list[list[int]], is_leaf: list[bool], first_bend: int) -> Placement:
    """The nodes from `first_bend` on are bends of arcs, and take no more room than a lane."""
    ends, enclosing = _walk(dag, outgoing, is_leaf)
    end_x = _spread(ends, is_leaf)
    x, tree = [0.0] * dag.size, dag.size - 1

    def lane(arc: int) -> float:
        return x[arc + 1] if arc < tree else end_x[-arc]

    for node in reversed(range(dag.size)):
        if node in end_x:
            x[node] = end_x[node]
        else:
            arcs = [arc for arc in outgoing[node] if arc + 1 < first_bend] or outgoing[node]
            x[node] = (lane(arcs[0]) + lane(arcs[-1])) / 2
    y = _levels(dag, enclosing)
    routes = [
        _route(x[tail], y[tail], lane(arc), x[head], y[head])
        for arc, (tail, head) in enumerate(zip(dag.tails, dag.heads, strict=True))
    ]
    return Placement(x, y, routes)


def _walk(
    dag: Dag, outgoing: list[list[int]], is_leaf: list[bool]
) -> tuple[list[int], dict[int, int]]:
    """The tree's ends from left to right, and the hybrid of the tightest cycle around each sink.

    An end is a node, or the negative of an arc for its stub. A stub and its hybrid are a pair of
    brackets, and as the embedding is planar the pairs nest.
    """
    ends: list[int] = []
    enclosing: dict[int, int] = {}
    open_cycles: list[int] = []
    earlier_stubs, entered = [0] * dag.size, [False] * dag.size
    stack = [("enter", 0)]
    while stack:
        step, item = stack.pop()
        if step == "enter":
            entered[item] = True
            del open_cycles[len(open_cycles) - earlier_stubs[item] :]
            if is_leaf[item] or not outgoing[item]:
                ends.append(item)
            if open_cycles and not outgoing[item]:
                enclosing[item] = open_cycles[-1]
            stack.append(("leave", item))
            for arc in reversed(outgoing[item]):
                stack.append(("stub", arc) if arc in dag.extra_arcs else ("enter", arc + 1))
        elif step == "leave":
            open_cycles += [item] * (len(dag.incoming[item]) - 1 - earlier_stubs[item])
        else:
            ends.append(-item)
            if entered[hybrid := dag.heads[item]]:
                open_cycles.pop()
            else:
                earlier_stubs[hybrid] += 1
                open_cycles.append(hybrid)
    return ends, enclosing


def _spread(ends: list[int], is_leaf: list[bool]) -> dict[int, float]:
    """Leaves are 1 apart, or as much more as the lanes between them need."""
    x, at, last_leaf = {}, -_LANE_GAP, -1.0
    for end in ends:
        at += _LANE_GAP
        if end >= 0 and is_leaf[end]:
            at = last_leaf = max(at, last_leaf + 1)
        x[end] = at
    return x


def _levels(dag: Dag, enclosing: dict[int, int]) -> list[int]:
    """Every node as far down as it can be, so that all leaves that nothing encloses line up."""
    # An enclosed sink has to end above the hybrid that encloses it, as if an arc joined the two.
    tails, heads = ints([*dag.tails, *enclosing]), ints([*dag.heads, *enclosing.values()])
    height, _ = heights(tails, heads, (), np.arange(dag.size))
    levels: list[int] = (height[0] - height).tolist()
    return levels


def _route(start: float, top: float, lane: float, end: float, bottom: float) -> Route:
    leaving = [(lane, top + SHOULDER)] if lane != start else []
    arriving = [(lane, bottom - SHOULDER)] if lane != end else []
    return ((start, float(top)), *leaving, *arriving, (end, float(bottom)))
