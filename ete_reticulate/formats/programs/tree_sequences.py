"""A tskit tree sequence as the graph of all its trees: an ancestral recombination graph.

Wong and others (2024), "A general and efficient representation of ancestral recombination
graphs", Genetics 228, iyae100.
"""

import shutil
import tempfile
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import IO, Any

import numpy as np

from ...model import limits
from ...model.arrays import IntArray
from ...model.builder import NetworkBuilder
from ...model.errors import InputError, counted, located
from ...model.network import Network
from ...model.values import value_text
from ..text.entries import Entry
from .sampled import build_with_samples

MOST_EDGES = 5_000
"""Reticulation edges. Past this a picture is one solid patch."""
_MOST_READABLE = 200
_CUT_IT_DOWN = (
    "In tskit, take an interval with ts.keep_intervals([[start, end]]), or fewer samples with "
    "ts.simplify(samples)."
)

# msprime's flags for the two nodes of a recombination, and of a gene conversion.
_IN_A_PAIR = 1 << 17 | 1 << 21

_Intervals = list[tuple[float, float]]


def tree_sequence_entries(stream: IO[bytes], source: str) -> Iterator[Entry]:
    try:
        import tskit
    except ImportError:
        raise InputError(
            f"{source}: This is a tskit tree sequence, which needs the extra 'tskit'. "
            'Run pip install tskit, or pip install ".[tskit]" in a clone of ete-reticulate.'
        ) from None
    # tskit reads from a file descriptor, which an unpacked stream does not have.
    with tempfile.TemporaryFile() as copy:
        shutil.copyfileobj(stream, copy)
        copy.seek(0)
        copy.flush()
        try:
            sequence = tskit.load(copy)
        except Exception as error:  # The errors of tskit's C library share no public base.
            raise InputError(
                f"{source}: tskit cannot read this tree sequence: {str(error).rstrip('.')}. "
                "Copy it again, or save it with this version of tskit."
            ) from None
    yield Entry(partial(_network, sequence, source))


def _network(sequence: Any, source: str) -> Network:
    return sequence_network(sequence, source)[0]


def sequence_network(sequence: Any, source: str = "") -> tuple[Network, list[int]]:
    """The network, and tskit's ID for each `origin`. Nodes that were added come after those."""
    if not sequence.num_edges:
        raise InputError(located(source, "The tree sequence has no edges, and so no tree to draw."))
    event = _events(sequence)
    _require_drawable(sequence, event, source)
    intervals = _intervals(sequence, event)
    samples: list[int] = sequence.samples().tolist()
    ids = sorted({*samples, *(int(event[end]) for pair in intervals for end in pair)})
    builder, time = NetworkBuilder(source), sequence.nodes_time.tolist()
    node = {id_: builder.add_node(annotations=_traits(sequence, id_)) for id_ in ids}
    spans = {pair: sum(right - left for left, right in parts) for pair, parts in intervals.items()}
    incoming = defaultdict(list)
    for (_, child), span in spans.items():
        incoming[int(event[child])].append(span)
    for (parent, child), parts in intervals.items():
        shares = incoming[int(event[child])]
        builder.add_edge(
            node[parent],
            node[int(event[child])],
            length=time[parent] - time[child],
            gamma=spans[parent, child] / sum(shares) if len(shares) > 1 else None,
            annotations={
                "intervals": tuple(f"{value_text(a)}-{value_text(b)}" for a, b in _joined(parts)),
                "span": value_text(spans[parent, child]),
            },
        )
    roots, notes = [id_ for id_ in ids if id_ not in incoming], []
    if len(roots) > 1:
        top, oldest = builder.add_node(), max(time[root] for root in roots)
        for root in roots:
            builder.add_edge(top, node[root], length=oldest - time[root])
        notes.append(
            f"The tree sequence has {len(roots):,} roots. They are joined at the time of the "
            "oldest, by branches that carry no genome."
        )
    dead_ends = set(ids).difference(parent for parent, _ in intervals)
    tips = sorted(dead_ends.union(samples))
    network = build_with_samples(builder, [(node[id_], str(id_)) for id_ in tips])
    if len(network.edges) > _MOST_READABLE:
        notes.append(f"Few of {len(network.edges):,} edges can be followed by eye. {_CUT_IT_DOWN}")
    return replace(network, notes=(*notes, *network.notes)), ids


def _events(sequence: Any) -> IntArray:
    """For each node, the node that stands for it: of one recombination's two nodes, the first.

    msprime gives the two one time and one child, and numbers them in a row.
    """
    event, time = np.arange(sequence.num_nodes), sequence.nodes_time
    child_of = np.full(sequence.num_nodes, -1)
    child_of[sequence.edges_parent] = sequence.edges_child
    flagged = (sequence.nodes_flags & _IN_A_PAIR != 0) & (child_of >= 0)
    alike = flagged[:-1] & flagged[1:] & (time[:-1] == time[1:]) & (child_of[:-1] == child_of[1:])
    for first in np.flatnonzero(alike).tolist():
        if event[first] == first:
            event[first + 1] = first
    return event


def _require_drawable(sequence: Any, event: IntArray, source: str) -> None:
    pairs = event[sequence.edges_parent] * len(event) + sequence.edges_child
    extra = len(np.unique(pairs)) - len(np.unique(event[sequence.edges_child]))
    if extra > MOST_EDGES:
        problem = (
            f"The {counted(sequence.num_trees, 'tree')} of this tree sequence make {extra:,} "
            f"reticulation edges, and at most {MOST_EDGES:,} can be drawn."
        )
    elif sequence.num_nodes > limits.MAX_NODES:
        problem = f"The tree sequence has more than the limit of {limits.MAX_NODES:,} nodes."
    else:
        return
    raise InputError(located(source, f"{problem} {_CUT_IT_DOWN}"))


def _intervals(sequence: Any, event: IntArray) -> dict[tuple[int, int], _Intervals]:
    """What each child has from each parent.

    The two nodes of a recombination are one parent, but stay two children: both may have the
    same parent, and then two edges lead to the event.
    """
    found = defaultdict(list)
    columns = (event[sequence.edges_parent], sequence.edges_child)
    ends = (sequence.edges_left, sequence.edges_right)
    for parent, child, left, right in zip(*(c.tolist() for c in (*columns, *ends)), strict=True):
        found[parent, child].append((left, right))
    return found


def _joined(parts: _Intervals) -> _Intervals:
    whole: _Intervals = []
    for left, right in sorted(parts):
        if whole and whole[-1][1] == left:
            left = whole.pop()[0]
        whole.append((left, right))
    return whole


def _traits(sequence: Any, id_: int) -> dict[str, str]:
    """The node's ID, population and individual, and the plain values in their metadata."""
    node = sequence.node(id_)
    traits = {"node": str(id_)}
    if node.population >= 0:
        name = _plain(sequence.population(node.population)).get("name")
        traits["population"] = name or str(node.population)
    if node.individual >= 0:
        traits["individual"] = str(node.individual)
        traits = _plain(sequence.individual(node.individual)) | traits
    return _plain(node) | traits


def _plain(row: Any) -> dict[str, str]:
    try:
        metadata = row.metadata
    except Exception:  # Each schema's codec fails in its own way, and the graph does not need it.
        return {}
    items = metadata.items() if isinstance(metadata, Mapping) else ()
    return {key: value_text(value) for key, value in items if isinstance(value, str | int | float)}
