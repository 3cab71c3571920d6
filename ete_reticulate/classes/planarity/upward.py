"""Upward planarity of a block with one source, over all its embeddings, in linear time.

After Bertolazzi, Di Battista, Mannino and Tamassia (1998). Seen from outside, a piece between two
poles acts as one arc, or as a peak: an arc from each pole into a new sink. The block is upward
planar if each rigid skeleton is, with such markers for its parts and for the rest of the block.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from ..dag import Dag
from .faces import Faces
from .pieces import Piece, rotations_of, split
from .rotations import Rotations, UpwardEmbedding, planar_rotations, unroll


class _Marker(Enum):
    FORWARD = auto()
    BACKWARD = auto()
    PEAK = auto()


def upward_embedding(
    block: Dag, *, outer_arc: int | None = None, rotations: Rotations | None = None
) -> UpwardEmbedding | None:
    """An embedding that flows down, or None.

    `outer_arc` is an arc from the source that must lie on the outer face. `rotations` is any planar
    embedding, if one is at hand.
    """
    tails, heads, exits = _separate_sides(block)
    if (added := len(tails) - len(block.tails)) or rotations is None:
        rotations = planar_rotations(block.size + added, tails, heads)
    if rotations is None:
        return None
    search = _Search(tails, heads, rotations, rotations[0][0] if outer_arc is None else outer_arc)
    if search.stuck and outer_arc is None and (better := search.better_reference()) is not None:
        search = _Search(tails, heads, rotations, better)
    if search.stuck:
        return None
    embedding = search.embedding()
    return UpwardEmbedding(
        [embedding.outgoing[node] for node in exits], embedding.incoming[: block.size]
    )


def _separate_sides(block: Dag) -> tuple[list[int], list[int], list[int]]:
    """Stretch each node with several parents and several children into an arc.

    Every planar embedding then keeps a node's incoming arcs together. Returns the tails, the
    heads, and the node from which each old node's arcs now leave.
    """
    tails, heads, exits = list(block.tails), list(block.heads), list(range(block.size))
    size = block.size
    for node in range(block.size):
        if len(block.incoming[node]) > 1 and len(block.outgoing[node]) > 1:
            for arc in block.outgoing[node]:
                tails[arc] = size
            tails.append(node)
            heads.append(size)
            exits[node] = size
            size += 1
    return tails, heads, exits


class _Skeleton:
    """A rigid piece with a marker for each part, and one on its left for the rest of the block."""

    def __init__(self, links: Sequence[tuple[Piece, _Marker]]) -> None:
        poles = dict.fromkeys(pole for piece, _ in links for pole in (piece.start, piece.end))
        local = {pole: index for index, pole in enumerate(poles)}
        tails: list[int] = []
        peaks: Rotations = []
        swept = []
        self._sink: dict[Piece, int] = {}
        for piece, marker in links:
            start, end, arc = local[piece.start], local[piece.end], len(tails)
            if marker is _Marker.PEAK:
                self._sink[piece] = len(local) + len(peaks)
                peaks.append([arc, arc + 1])
                tails += [start, end]
            else:
                tails.append(start if marker is _Marker.FORWARD else end)
            swept.append((start, arc, end, len(tails) - 1))
        self._faces = faces = Faces(tails, rotations_of(len(local), swept) + peaks)
        self._sides = {
            piece: (faces.before(start, arc), faces.after(start, arc))
            for (piece, _), (start, arc, _, _) in zip(links, swept, strict=True)
        }
        self._possible = faces.possible_outer()

    def can_be_outermost(self, link: Piece) -> bool:
        return not self._possible.isdisjoint(self._sides[link])

    def directions(self, whole: Piece) -> tuple[bool, dict[Piece, bool]]:
        """Whether the outer face is on the piece's right, and whether each peak points right."""
        right, left = self._sides[whole]
        outer = right if right in self._possible else left
        into = self._faces.pointing(outer)
        peaks = {part: into[sink] == self._sides[part][1] for part, sink in self._sink.items()}
        return outer == right, peaks


@dataclass(frozen=True, slots=True)
class _Pole:
    """How many of a piece's arcs enter and leave one of its poles."""

    entering: int
    leaving: int


class _Search:
    """The test for one choice of an arc at the source that is to lie on the outer face."""

    def __init__(
        self, tails: list[int], heads: list[int], rotations: Rotations, reference: int
    ) -> None:
        self._tails, self._heads, self._reference = tails, heads, reference
        self._size = len(rotations)
        self._parents, self._children = Counter(heads), Counter(tails)
        self._poles: dict[Piece, tuple[_Pole, _Pole]] = {}
        self._skeletons: dict[Piece, _Skeleton] = {}
        self.stuck: Piece | None = None
        """The first rigid piece that cannot have the rest of the block outside it."""
        for piece in split(tails, heads, rotations, reference):
            self._whole = piece
            self._poles[piece] = self._count(piece, piece.start), self._count(piece, piece.end)
            if piece.rigid:
                links = [(part, self._marker(part)) for part in piece.parts]
                self._skeletons[piece] = _Skeleton([(piece, self._rest_marker(piece)), *links])
                if not self._skeletons[piece].can_be_outermost(piece):
                    self.stuck = piece
                    return

    def _count(self, piece: Piece, pole: int) -> _Pole:
        if not piece.parts:
            leaves = self._tails[piece.arc] == pole
            return _Pole(int(not leaves), int(leaves))
        counts = [self._poles[p][p.end == pole] for p in piece.parts if pole in (p.start, p.end)]
        return _Pole(sum(c.entering for c in counts), sum(c.leaving for c in counts))

    def _lower_pole(self, piece: Piece) -> tuple[int, _Pole, _Marker]:
        """The pole that the piece's arcs enter, if any do, and the arc that points to it."""
        start, end = self._poles[piece]
        if start.entering:
            return piece.start, start, _Marker.BACKWARD
        return piece.end, end, _Marker.FORWARD

    def _marker(self, piece: Piece) -> _Marker:
        node, pole, arc = self._lower_pole(piece)
        hangs_below = pole.leaving and pole.entering < self._parents[node]
        return _Marker.PEAK if hangs_below or not pole.entering else arc

    def _rest_marker(self, piece: Piece) -> _Marker:
        node, pole, arc = self._lower_pole(piece)
        return _Marker.PEAK if pole.entering and pole.leaving < self._children[node] else arc

    def better_reference(self) -> int | None:
        """An arc inside the stuck piece that can be outermost there. If it fails too, all do."""
        piece = self.stuck
        while piece and piece.parts:
            skeleton = self._skeletons.get(piece)
            at_source = (part for part in piece.parts if part.start == 0)
            piece = next(
                (p for p in at_source if not skeleton or skeleton.can_be_outermost(p)), None
            )
        return piece.arc if piece else None

    def embedding(self) -> UpwardEmbedding:
        rotations = rotations_of(self._size, self._arrange())
        faces = Faces(self._tails, rotations)
        beside = faces.before(0, self._reference), faces.after(0, self._reference)
        outer = min(faces.possible_outer().intersection(beside))
        starts = {
            node: next(arc for arc in rotations[node] if faces.before(node, arc) == face)
            for node, face in {0: outer, **faces.pointing(outer)}.items()
        }
        return unroll(rotations, self._tails, starts)

    def _arrange(self) -> list[tuple[int, int, int, int]]:
        """Sweep the block, with each piece that acts as a peak mirrored to point the right way."""
        reference = self._reference
        swept = [(0, reference, self._heads[reference], reference)]
        stack = [(self._whole, True)]
        while stack:
            piece, wants_right = stack.pop()
            if not piece.parts:
                swept.append((piece.start, piece.arc, piece.end, piece.arc))
                continue
            parts, points_right, peaks = list(piece.parts), True, dict[Piece, bool]()
            if piece.rigid:
                points_right, peaks = self._skeletons[piece].directions(piece)
            mirrored = points_right != wants_right
            if piece.parallel:
                parts.sort(key=lambda part: self._marker(part) is _Marker.PEAK, reverse=mirrored)
            elif mirrored:
                parts.sort(key=lambda part: part.from_right)
            stack += [(part, peaks.get(part, True) != mirrored) for part in reversed(parts)]
        return swept
