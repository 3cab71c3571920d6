"""Turn nodes and edges, given in any order, into a checked Network."""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

import numpy as np

from .arrays import FloatArray, IntArray, floats, ints, inverse
from .collector import collector_paused
from .errors import InputError, counted, listed, located, warn
from .forest import Forest, preorder, renumber
from .network import NO_ANNOTATIONS, Annotations, Edge, Network

GAMMA_SLACK = 0.021  # Three gammas printed with two digits can miss 1 by this much.
_ROUNDING = 1e-6  # An optimizer can step this far outside 0 to 1.
_LONGEST = 1e150  # Sums and products of lengths must stay finite too.


@dataclass
class NetworkBuilder:
    """Parallel lists of nodes and of edges. A reader in a hurry may fill them directly.

    A node's number here becomes its `origin`. The edges that leave a node keep the order in which
    they were added.
    """

    source: str = ""
    names: list[str] = field(default_factory=list)
    tags: list[str] = field(default_factory=list)
    annotations: list[Annotations] = field(default_factory=list)
    dates: list[float | None] = field(default_factory=list)
    tails: list[int] = field(default_factory=list)
    heads: list[int] = field(default_factory=list)
    lengths: list[float | None] = field(default_factory=list)
    supports: dict[int, float] = field(default_factory=dict)
    gammas: dict[int, float] = field(default_factory=dict)
    edge_annotations: dict[int, Annotations] = field(default_factory=dict)
    preferred: set[int] = field(default_factory=set)
    """Edges that win a place in the base tree where the gammas do not decide."""
    forced: set[int] = field(default_factory=set)
    """Edges that are in the base tree whatever the gammas."""
    is_rebuild: bool = False
    """The edges come from a Network, so the user has had any warning about them."""

    def add_node(
        self,
        name: str = "",
        *,
        tag: str = "",
        annotations: Annotations = NO_ANNOTATIONS,
        date: float | None = None,
    ) -> int:
        self.names.append(name)
        self.tags.append(tag)
        self.annotations.append(annotations)
        self.dates.append(date)
        return len(self.names) - 1

    def add_edge(
        self,
        tail: int,
        head: int,
        *,
        length: float | None = None,
        support: float | None = None,
        gamma: float | None = None,
        annotations: Annotations = NO_ANNOTATIONS,
    ) -> int:
        """Add an edge. One from -1 is a root's stem. A base edge's annotations join its head's."""
        edge = len(self.tails)
        self.tails.append(tail)
        self.heads.append(head)
        self.lengths.append(length)
        if support is not None:
            self.supports[edge] = support
        if gamma is not None:
            self.gammas[edge] = gamma
        if annotations:
            self.edge_annotations[edge] = annotations
        return edge

    @collector_paused()
    def build(self, *, name: str = "", forest: bool = False, calendar: bool = False) -> Network:
        """Choose the base tree and check the graph. Only a forest may have several roots."""
        if not self.names:
            raise self._error("No tree was found: there are no nodes.")
        tails, heads, lengths = ints(self.tails), ints(self.heads), floats(self.lengths)
        self._check_finite(lengths)
        # 1. Each node gets one base edge. The others are the reticulation edges.
        gammas = dict(self.gammas)
        base, others = self._choose_base(heads, gammas)
        parent = np.append(tails, -1)[base]
        # 2. Number the nodes in preorder. One that no root reaches lies on or below a cycle.
        order = preorder(parent, np.where(parent < 0, np.arange(len(parent)), base))
        if len(order) < len(parent) or others:
            self._check_acyclic(tails, heads)
        roots = np.flatnonzero(parent < 0).tolist()
        if len(roots) > 1 and not forest:
            raise self._error(
                f"The network has {len(roots)} roots: {listed(map(self._label, roots))}. "
                "Join them under one root."
            )
        # 3. Store each base edge's values at the node that it leads to.
        slots, new, base = _slots(tails), inverse(order).tolist(), base[order]
        nodes = order.tolist()
        return Network(
            tree=Forest(renumber(parent, order)),
            names=tuple([self.names[node] for node in nodes]),
            length=np.append(lengths, np.nan)[base],
            support=_dense(self.supports, len(tails))[base],
            gamma=_dense(gammas, len(tails))[base],
            annotations=self._node_annotations(nodes, base.tolist()),
            date=floats(self.dates)[order],
            tags=tuple([self.tags[node] for node in nodes]),
            origin=order,
            slot=np.append(slots, 0)[base],
            edges=tuple(
                Edge(
                    source=new[self.tails[edge]],
                    target=new[self.heads[edge]],
                    gamma=gammas.get(edge),
                    length=None if math.isnan(lengths[edge]) else float(lengths[edge]),
                    support=self.supports.get(edge),
                    annotations=self.edge_annotations.get(edge, NO_ANNOTATIONS),
                    slot=int(slots[edge]),
                )
                for edge in others
            ),
            name=name,
            source=self.source,
            calendar=calendar,
        )

    def _node_annotations(self, nodes: list[int], base: list[int]) -> tuple[Annotations, ...]:
        on_edge = self.edge_annotations
        return tuple(
            [
                {**self.annotations[node], **on_edge[edge]}
                if edge in on_edge
                else self.annotations[node]
                for node, edge in zip(nodes, base, strict=True)
            ]
        )

    def _choose_base(self, heads: IntArray, gammas: dict[int, float]) -> tuple[IntArray, list[int]]:
        """Each node's base edge (-1 for none), and all other edges. Completes the gammas."""
        base = np.full(len(self.names), -1)
        base[heads] = np.arange(len(heads))
        incoming: dict[int, list[int]] = defaultdict(list)
        for edge in np.flatnonzero(np.bincount(heads)[heads] > 1).tolist():
            incoming[self.heads[edge]].append(edge)
        others = []
        for hybrid, edges in incoming.items():
            share = self._complete_gammas(hybrid, edges, gammas)
            chosen = max(
                edges, key=lambda e: (e in self.forced, gammas.get(e, share), e in self.preferred)
            )
            base[hybrid] = chosen
            others += [edge for edge in edges if edge != chosen]
        self._check_gamma_sums(incoming, gammas)
        return base, sorted(others)

    def _complete_gammas(
        self, hybrid: int, edges: Sequence[int], gammas: dict[int, float]
    ) -> float:
        """Fill in a single missing gamma. Returns an even share of what the given ones leave."""
        missing = [edge for edge in edges if edge not in gammas]
        for edge in edges:
            gamma = gammas.get(edge, 0.0)
            if not -_ROUNDING <= gamma <= 1 + _ROUNDING:
                raise self._error(
                    f"An edge into {self._label(hybrid)} has gamma {gamma:.10g}. "
                    "Give a fraction from 0 to 1."
                )
            if not 0 <= gamma <= 1:
                gammas[edge] = float(round(gamma))
        rest = max(0.0, round(1 - sum(gammas.get(edge, 0.0) for edge in edges), 15))
        if len(missing) == 1:
            gammas[missing[0]] = rest
        return rest / max(1, len(missing))

    def _check_gamma_sums(self, incoming: dict[int, list[int]], gammas: dict[int, float]) -> None:
        odd = []
        for hybrid, edges in incoming.items():
            total = sum(gammas.get(edge, 0.0) for edge in edges)
            is_whole = all(edge in gammas for edge in edges)
            if total > 1 + GAMMA_SLACK or (is_whole and total < 1 - GAMMA_SLACK):
                odd.append((hybrid, total))
        if odd and not self.is_rebuild:
            (hybrid, total), more = odd[0], counted(len(odd) - 1, "other hybrid")
            also = f", and those into {more} miss 1 too" if odd[1:] else ""
            warn(
                located(
                    self.source,
                    f"The gammas into {self._label(hybrid)} add up to {total:g}, not 1{also}. "
                    "They are shown as given.",
                )
            )

    def _check_finite(self, lengths: FloatArray) -> None:
        for edge in np.flatnonzero(np.abs(lengths) > _LONGEST)[:1].tolist():
            raise self._error(
                f"The branch to {self._label(self.heads[edge])} has length {lengths[edge]:g}. "
                "Give a finite length, or none."
            )

    def _check_acyclic(self, tails: IntArray, heads: IntArray) -> None:
        real = tails >= 0
        waiting = np.bincount(heads[real], minlength=len(self.names)).tolist()
        below = heads[real][np.argsort(tails[real], kind="stable")].tolist()
        starts = [0, *np.cumsum(np.bincount(tails[real], minlength=len(waiting))).tolist()]
        done = [node for node, count in enumerate(waiting) if not count]
        for node in done:
            for head in below[starts[node] : starts[node + 1]]:
                waiting[head] -= 1
                if not waiting[head]:
                    done.append(head)
        if len(done) < len(waiting):
            raise self._cycle_error({node for node, count in enumerate(waiting) if count})

    def _cycle_error(self, stuck: Collection[int]) -> InputError:
        above = {h: t for t, h in zip(self.tails, self.heads, strict=True) if t in stuck}
        node, seen = min(stuck), dict[int, int]()
        while node not in seen:
            seen[node] = len(seen)
            node = above[node]
        cycle = list(seen)[seen[node] :][::-1]
        named = [v for v in cycle if self.tags[v]] or [v for v in cycle if self.names[v]] or cycle
        through = f", through {listed(map(self._label, named[1:]))}" if named[1:] else ""
        return self._error(
            f"{self._label(named[0])} is its own ancestor{through}. "
            "Remove or reverse an edge of this cycle."
        )

    def _label(self, node: int) -> str:
        tag = f"#{self.tags[node]}" if self.tags[node] else ""
        return self.names[node] + tag or "an unnamed node"

    def _error(self, message: str) -> InputError:
        return InputError(located(self.source, message))


def _slots(tails: IntArray) -> IntArray:
    """Each edge's place among the edges with its tail."""
    order = np.argsort(tails, kind="stable")
    return inverse(order) - np.searchsorted(tails[order], tails)


def _dense(values: dict[int, float], size: int) -> FloatArray:
    """One more than `size` long, so that index -1 gives NaN."""
    array = np.full(size + 1, np.nan)
    array[ints(list(values))] = list(values.values())
    return array
