"""Stochastic character maps, which list the states along each branch.

Bollback (2006), "SIMMAP: stochastic character mapping of discrete traits on phylogenies", BMC
Bioinformatics 7, 88. phytools writes the same two forms.
"""

from collections import Counter
from dataclasses import replace

from ..text.statements import is_number
from .occurrences import Occurrences, Segment

TRAIT = "state"
MAP_COMMENT = ":[&map={"

_FROM_ROOT = (
    "The states on each branch were read from the root's end, as only that order joins them up at "
    "the nodes. SIMMAP and phytools usually start at the tip's end."
)
_EITHER_WAY = (
    "The states on each branch were read from the tip's end, as SIMMAP and phytools usually write "
    "them. The other order would fit the nodes as well."
)


def parse_segments(text: str) -> list[Segment] | None:
    """The inside of SIMMAP 1.0's `{wet,0.3:dry,0.4}`, or None if it is not of that form."""
    pairs = [part.rpartition(",") for part in text.split(":")]
    if not all(state.strip() and is_number(length.strip()) for state, _, length in pairs):
        return None
    return [Segment(state.strip(), float(length)) for state, _, length in pairs]


def take_map_comments(tree: Occurrences) -> None:
    """In SIMMAP 1.5's `:[&map={wet,0.3,dry}]0.7`, the last state has the rest of the branch."""
    for node, annotations in enumerate(tree.annotations):
        items, length = annotations.get("map"), tree.lengths[node]
        if not isinstance(items, tuple) or len(items) % 2 == 0 or length is None:
            continue
        if all(isinstance(item, str) for item in items) and all(map(is_number, items[1::2])):
            lengths = [float(item) for item in items[1::2]]
            lengths.append(max(0.0, round(length - sum(lengths), 12)))
            tree.maps[node] = list(map(Segment, items[::2], lengths))
            tree.annotations[node] = {k: v for k, v in annotations.items() if k != "map"}


def with_state_changes(tree: Occurrences) -> Occurrences:
    """A node with one child at each change. A node's state is that of the branch above it."""
    maps, notes = _from_root_to_tip(tree)
    divided = Occurrences(tree.source, notes=notes)
    new = {-1: -1}
    for node, parent in enumerate(tree.parents):
        above, length, annotations = new[parent], tree.lengths[node], tree.annotations[node]
        if node in maps:
            *earlier, (state, length) = maps[node]
            for segment in earlier:
                above = divided.add(
                    above, length=segment.length, annotations={TRAIT: segment.state}
                )
            annotations = {**annotations, TRAIT: state}
        elif parent < 0 and (starts := _starts_at_root(tree, maps)):
            annotations = {**annotations, TRAIT: starts.most_common(1)[0][0]}
        new[node] = divided.add(above, length=length, annotations=annotations)
        divided.names[-1] = tree.names[node]
    return replace(
        divided,
        supports={new[node]: value for node, value in tree.supports.items()},
        gammas={new[node]: value for node, value in tree.gammas.items()},
        marks={new[node]: mark for node, mark in tree.marks.items()},
    )


def _from_root_to_tip(tree: Occurrences) -> tuple[dict[int, list[Segment]], tuple[str, ...]]:
    """phytools can write either order, and the file does not say which."""
    turned = {node: segments[::-1] for node, segments in tree.maps.items()}
    as_written, as_usual = _breaks(tree, tree.maps), _breaks(tree, turned)
    if as_written < as_usual:
        return tree.maps, (_FROM_ROOT,)
    return turned, (_EITHER_WAY,) if as_written == as_usual and turned != tree.maps else ()


def _breaks(tree: Occurrences, maps: dict[int, list[Segment]]) -> int:
    """How many branches would not start in the state that their parent has."""
    starts = _starts_at_root(tree, maps)
    at_root = starts.total() - max(starts.values(), default=0)
    return at_root + sum(
        segments[0].state != maps[parent][-1].state
        for node, segments in maps.items()
        if (parent := tree.parents[node]) in maps
    )


def _starts_at_root(tree: Occurrences, maps: dict[int, list[Segment]]) -> Counter[str]:
    return Counter(segments[0].state for node, segments in maps.items() if not tree.parents[node])
