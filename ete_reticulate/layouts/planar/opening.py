"""An upward embedding that encloses few leaves. The choice is greedy, block by block."""

from functools import cache

from ...classes.narrowing import narrow
from ...classes.planarity.kernels import Kernel, ShortBlock
from ...classes.planarity.rotations import UpwardEmbedding
from ...classes.planarity.whole import Planarity


def open_embedding(planarity: Planarity, is_leaf: list[bool]) -> UpwardEmbedding:
    dag, opened = planarity.dag, cache(_opened)
    leaves_below = [int(leaf) for leaf in is_leaf]
    for node in range(dag.size - 1, 0, -1):
        leaves_below[dag.tails[node - 1]] += leaves_below[node]
    return planarity.assemble(
        [
            short.kernel.tip or opened(short.kernel, _heaviest_first(short, leaves_below))
            for short in planarity.blocks
        ]
    )


def _heaviest_first(short: ShortBlock, leaves_below: list[int]) -> tuple[int, ...]:
    """The kernel's terminals, by the number of leaves that hang from them outside the block."""
    weight = [0] * short.kernel.dag.size
    for node in short.block.nodes[1:]:
        weight[short.stand_in[node]] += leaves_below[node]
        weight[short.stand_in[short.block.whole.tails[node - 1]]] -= leaves_below[node]
    return tuple(sorted(short.kernel.terminals, key=lambda node: -weight[node]))


def _opened(kernel: Kernel, terminals: tuple[int, ...]) -> UpwardEmbedding:
    """Bring the terminals to the outer face in turn, where those before them allow it."""
    best = kernel.upward

    def may_be_enclosed(nodes: list[int]) -> bool:
        nonlocal best
        found = kernel.upward_with_outside(sorted(set(terminals) - set(nodes)))
        best = found or best
        return found is not None

    narrow(terminals, may_be_enclosed, overhead=len(kernel.dag.tails))
    assert best is not None
    return best
