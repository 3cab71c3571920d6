"""The planarity of one block, with its chains cut short so that like blocks share one test."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from ..dag import Dag, Part
from .rotations import Rotations, UpwardEmbedding, planar_rotations, unroll
from .subgraphs import is_planar, with_tree
from .upward import upward_embedding

EXIT = -1
"""In the embedding of a block, the place among a node's arcs for those that leave the block."""
_SAMPLE = 50


@dataclass(frozen=True, eq=False)
class Kernel:
    dag: Dag
    terminals: tuple[int, ...]
    """The nodes that are leaves, or from which an arc leaves the block. Never the top."""

    @cached_property
    def outer(self) -> UpwardEmbedding | None:
        if self.tip is None or len(self.terminals) == self.dag.size - 1:
            return self.tip
        return self._with_outside(range(1, self.dag.size))

    @cached_property
    def tip(self) -> UpwardEmbedding | None:
        return None if self._sample_crosses else self._with_outside(self.terminals)

    @cached_property
    def upward(self) -> UpwardEmbedding | None:
        if self.tip or not self._rotations:
            return self.tip
        return upward_embedding(self.dag, rotations=self._rotations)

    @property
    def planar(self) -> bool:
        return bool(self.tip or self._rotations)

    @cached_property
    def _rotations(self) -> Rotations | None:
        if self._sample_crosses:
            return None
        return planar_rotations(self.dag.size, self.dag.tails, self.dag.heads)

    @cached_property
    def _sample_crosses(self) -> bool:
        """A few cycles usually show that a large block is not planar, far sooner than the whole."""
        dag = self.dag
        if len(dag.extra_arcs) < 4 * _SAMPLE:
            return False
        sample = with_tree(dag.size, dag.tails, dag.heads, dag.extra_arcs[:_SAMPLE])
        return not is_planar(dag.tails, dag.heads, sample)

    def upward_with_outside(self, nodes: Collection[int]) -> UpwardEmbedding | None:
        """An upward embedding with the given nodes on its outer face."""
        if not nodes:
            return self.upward
        dag, tree = self.dag, self.dag.size - 1
        # The arc from the top is the new sink's tree arc, so the arcs outside the tree move up.
        tails = [*dag.tails[:tree], 0, *dag.tails[tree:], *nodes]
        heads = [*dag.heads[:tree], dag.size, *dag.heads[tree:], *[dag.size] * len(nodes)]
        found = upward_embedding(Dag(dag.size + 1, tails, heads), outer_arc=tree)
        old = [*range(tree), EXIT, *dag.extra_arcs, *[EXIT] * len(nodes)]
        return found and self._without_sink(found, old)

    def _with_outside(self, nodes: Collection[int]) -> UpwardEmbedding | None:
        """Join the top and the nodes to a new sink. If that is planar, it is upward planar."""
        dag = self.dag
        if len(dag.extra_arcs) == 1:
            return self._cycle()
        tails = [*dag.tails, 0, *nodes]
        heads = [*dag.heads, *[dag.size] * (len(nodes) + 1)]
        rotations = planar_rotations(dag.size + 1, tails, heads)
        if rotations is None:
            return None
        old = [*range(len(dag.tails)), *[EXIT] * (len(nodes) + 1)]
        return self._without_sink(unroll(rotations, tails, {0: len(dag.tails)}), old)

    def _without_sink(self, embedding: UpwardEmbedding, old: list[int]) -> UpwardEmbedding:
        outgoing, incoming = (
            [[old[arc] for arc in arcs] for arcs in side[: self.dag.size]]
            for side in (embedding.outgoing, embedding.incoming)
        )
        outgoing[0].remove(EXIT)
        return UpwardEmbedding(outgoing, incoming)

    def _cycle(self) -> UpwardEmbedding:
        """A lone cycle needs no test, which spares most real networks the import of networkx."""
        dag, hybrid = self.dag, self.dag.heads[-1]
        outgoing, incoming = [list(arcs) for arcs in dag.outgoing], list(dag.incoming)
        incoming[hybrid] = []
        for side, arc in enumerate(dag.outgoing[0]):
            while (node := dag.heads[arc]) != hybrid:
                outgoing[node].insert(side, EXIT)
                arc = dag.outgoing[node][0]
            incoming[hybrid].append(arc)
        outgoing[hybrid] = [EXIT]
        return UpwardEmbedding(outgoing, incoming)


@dataclass(frozen=True, eq=False)
class ShortBlock:
    """A block, and its kernel: the same with one node for each run of nodes on a chain."""

    block: Part
    kernel: Kernel
    stand_in: dict[int, int]
    """The kernel's node for each of the block's nodes."""
    arcs: list[int]
    """The block's arc for each of the kernel's arcs: the one with the same head."""


KernelCache = dict[tuple[tuple[int, ...], ...], Kernel]


def shorten(block: Part, known: KernelCache) -> ShortBlock:
    tails, heads = block.whole.tails, block.whole.heads
    leaving = Counter([tails[arc] for arc in block.arcs])
    extras = block.arcs[len(block.nodes) - 1 :]
    on_chain = {node for node, count in leaving.items() if count == 1}
    on_chain.difference_update([heads[arc] for arc in extras])
    stand_in, arcs, terminals = {block.top: 0}, list[int](), set[int]()
    for node, arc in zip(block.nodes[1:], block.arcs, strict=False):
        if node in on_chain and tails[arc] in on_chain:
            stand_in[node] = stand_in[tails[arc]]
        else:
            arcs.append(arc)
            stand_in[node] = len(arcs)
        if node not in leaving or leaving[node] < len(block.whole.outgoing[node]):
            terminals.add(stand_in[node])
    size = len(arcs) + 1
    arcs += extras
    key = (
        tuple([stand_in[tails[arc]] for arc in arcs]),
        tuple([stand_in[heads[arc]] for arc in arcs]),
        tuple(sorted(terminals)),
    )
    if key not in known:
        known[key] = Kernel(Dag(size, list(key[0]), list(key[1])), key[2])
    return ShortBlock(block, known[key], stand_in, arcs)
