"""Split an embedded block at its pairs of cut nodes: an SPQR tree, in linear time.

Orient the block from one end of a reference arc to the other, and list its arcs twice, sweeping
from the left and from the right. The subgraphs that hang between two nodes are exactly the sets
that are a run in both lists, so one pass with a stack finds them all.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from .rotations import Rotations, UpwardEmbedding, unroll


@dataclass(frozen=True, eq=False, slots=True)
class Piece:
    """A subgraph that meets the rest only at its poles, `start` and `end`.

    Poles and sweeps follow the auxiliary orientation, not the directions of the arcs. A piece is
    one arc, two parts in series or in parallel, or more parts in a rigid skeleton.
    """

    start: int
    end: int
    from_right: int
    """Sorting a piece's parts by this gives the sweep from the right: the mirror image."""
    parts: Sequence["Piece"] = ()
    """As the sweep from the left meets them."""
    arc: int = -1

    @property
    def rigid(self) -> bool:
        return len(self.parts) > 2

    @property
    def parallel(self) -> bool:
        return len(self.parts) == 2 and self.parts[0].start == self.parts[1].start


def split(
    tails: Sequence[int], heads: Sequence[int], rotations: Rotations, reference: int
) -> list[Piece]:
    """All pieces, each after its parts. The last is the whole block but for the reference arc."""
    source = tails[reference]
    rank = _bipolar_ranks(tails, heads, rotations, reference)
    starts = [t if rank[t] < rank[h] else h for t, h in zip(tails, heads, strict=True)]
    ends = [t + h - start for t, h, start in zip(tails, heads, starts, strict=True)]
    oriented = unroll(rotations, starts, {source: reference})
    oriented.outgoing[source].remove(reference)
    from_right = {arc: i for i, arc in enumerate(_sweep(oriented, ends, source, 1))}
    return _common_runs(
        [
            Piece(starts[arc], ends[arc], from_right[arc], arc=arc)
            for arc in _sweep(oriented, ends, source, -1)
        ]
    )


def rotations_of(size: int, swept: Sequence[tuple[int, int, int, int]]) -> Rotations:
    """The embedding of links swept from the left: (start, arc there, end, arc there) for each."""
    embedding = UpwardEmbedding([[] for _ in range(size)], [[] for _ in range(size)])
    for start, first, end, last in swept:
        embedding.outgoing[start].append(first)
        embedding.incoming[end].append(last)
    return embedding.rotations()


def _sweep(oriented: UpwardEmbedding, ends: list[int], source: int, step: int) -> list[int]:
    """Depth first, passing a node once all arcs into it are listed. Step -1 starts on the left."""
    waiting = [len(arcs) for arcs in oriented.incoming]
    order, stack = [], oriented.outgoing[source][::step]
    while stack:
        order.append(stack.pop())
        end = ends[order[-1]]
        waiting[end] -= 1
        if not waiting[end]:
            stack += oriented.outgoing[end][::step]
    return order


def _common_runs(arcs: list[Piece]) -> list[Piece]:
    """Shift each arc, and reduce the top of the stack while its `from_right` values are a range."""
    below, above = _earlier_neighbours([arc.from_right for arc in arcs])
    pieces: list[Piece] = []
    stack: list[Piece] = []
    # Where a run may yet begin: depth in the stack, first arc, and the values up to the next one.
    openings: list[tuple[int, int, int, int]] = []
    for last, piece in enumerate(arcs):
        pieces.append(piece)
        first, low, high = last, piece.from_right, piece.from_right
        while openings:
            depth, begin, least, most = openings[-1]
            least, most = min(least, low), max(most, high)
            if least < below[begin] or most > above[begin]:
                # The range has taken in an earlier arc's value, and will never lose it.
                openings.pop()
                depth, begin, outer_least, outer_most = openings[-1]
                openings[-1] = depth, begin, min(least, outer_least), max(most, outer_most)
            elif most - least == last - begin:
                openings.pop()
                piece = Piece(stack[depth].start, piece.end, least, [*stack[depth:], piece])
                pieces.append(piece)
                del stack[depth:]
                first, low, high = begin, least, most
            else:
                break
        openings.append((len(stack), first, low, high))
        stack.append(piece)
    return pieces


def _earlier_neighbours(values: list[int]) -> tuple[list[int], list[int]]:
    """For each entry of a permutation, the next smaller and next larger value before it."""
    # A linked list, emptied from the back. Its spare last cell serves both -1 and len(values).
    smaller, larger = list(range(-1, len(values))), list(range(1, len(values) + 2))
    for value in reversed(values):
        larger[smaller[value]], smaller[larger[value]] = larger[value], smaller[value]
    return [smaller[value] for value in values], [larger[value] for value in values]


def _bipolar_ranks(
    tails: Sequence[int], heads: Sequence[int], rotations: Rotations, reference: int
) -> list[int]:
    """An st-numbering from the reference arc's tail to its head, by Tarjan's list method."""
    source, target = tails[reference], heads[reference]
    neighbours = [[tails[a] + heads[a] - v for a in arcs] for v, arcs in enumerate(rotations)]
    number, parent, preorder = {source: 0}, {}, [source]
    stack = [(target, source)]
    while stack:
        node, above = stack.pop()
        if node not in number:
            number[node], parent[node] = len(preorder), above
            preorder.append(node)
            stack += [(other, node) for other in neighbours[node] if other not in number]
    low = [min(number[other] for other in around) for around in neighbours]
    for node in preorder[:0:-1]:
        low[parent[node]] = min(low[parent[node]], low[node])
    after, before, precedes = {source: target, target: -1}, {target: source}, {source: True}
    for node in preorder[2:]:
        above, early = parent[node], precedes[preorder[low[node]]]
        left, right = (before[above], above) if early else (above, after[above])
        after[left], before[node], after[node], before[right] = node, left, right, node
        precedes[above] = not early
    rank, node = [0] * len(rotations), source
    for place in range(len(rank)):
        rank[node], node = place, after[node]
    return rank
