"""The planarity of a whole network. Each kind holds if it holds for every block."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from ...model.collector import collector_paused
from ...model.geometry.planar import PLANAR_KINDS, PlanarKind
from ..dag import Dag, Part
from .kernels import EXIT, KernelCache, ShortBlock, shorten
from .rotations import UpwardEmbedding


class Planarity:
    """Runs each test when it is first needed, and once."""

    def __init__(self, dag: Dag) -> None:
        self.dag = dag

    @cached_property
    def blocks(self) -> list[ShortBlock]:
        known: KernelCache = {}
        return [shorten(block, known) for block in self.dag.blocks]

    @collector_paused()
    def holds(self, kind: PlanarKind) -> bool:
        return all(getattr(short.kernel, kind) for short in self.blocks)

    def strongest(self) -> PlanarKind | None:
        return next((kind for kind in PLANAR_KINDS if self.holds(kind)), None)

    @collector_paused()
    def failing_blocks(self, kind: PlanarKind) -> list[Part]:
        return [short.block for short in self.blocks if not getattr(short.kernel, kind)]

    def embedding(self, kind: PlanarKind) -> UpwardEmbedding:
        """An embedding of a kind that holds: "outer", "tip" or "upward"."""
        return self.assemble([getattr(short.kernel, kind) for short in self.blocks])

    def assemble(self, embeddings: Sequence[UpwardEmbedding]) -> UpwardEmbedding:
        """Join an embedding of each kernel. What they leave free stays in the input's order."""
        dag = self.dag
        place = {
            arc: index
            for top in {short.block.top for short in self.blocks}
            for index, arc in enumerate(dag.outgoing[top])
        }
        incoming = list(dag.incoming)
        within: dict[int, list[int]] = {}
        bundles: dict[int, list[int]] = {}
        for short, embedding in zip(self.blocks, embeddings, strict=True):
            first = [short.arcs[arc] for arc in embedding.outgoing[0]]
            step = 1 if place[first[0]] < place[first[-1]] else -1
            bundles.update({arc: [] for arc in first})
            bundles[min(first, key=place.__getitem__)] = first[::step]
            _lengthen(short, embedding, step, within, incoming)
        outgoing = list(dag.outgoing)
        for top in {short.block.top for short in self.blocks}:
            outgoing[top] = [a for arc in outgoing[top] for a in bundles.get(arc, [arc])]
        for node, arcs in within.items():
            own = set(arcs)
            exits = [arc for arc in outgoing[node] if arc not in own]
            gap = arcs.index(EXIT) if EXIT in own else len(arcs)
            outgoing[node] = arcs[:gap] + exits + arcs[gap + 1 :]
        return UpwardEmbedding(outgoing, incoming)


def _lengthen(
    short: ShortBlock,
    embedding: UpwardEmbedding,
    step: int,
    outgoing: dict[int, list[int]],
    incoming: list[list[int]],
) -> None:
    """Carry a kernel's embedding over to the nodes below its block's top. Step -1 mirrors it."""
    leaving = defaultdict(list)
    for arc in short.block.arcs:
        leaving[short.block.whole.tails[arc]].append(arc)
    for node in short.block.nodes[1:]:
        stand_in, own = short.stand_in[node], leaving[node]
        outgoing[node] = [
            EXIT if arc == EXIT else own[0] if len(own) == 1 else short.arcs[arc]
            for arc in embedding.outgoing[stand_in][::step]
        ]
        if len(incoming[node]) > 1:
            incoming[node] = [short.arcs[arc] for arc in embedding.incoming[stand_in][::step]]
