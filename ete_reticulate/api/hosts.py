"""New objects of the host libraries, and where their nodes are drawn."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ..model.adapter import HostReading
from ..model.adapter_registry import adapter_named
from ..model.arrays import FloatArray, IntArray, ints
from ..model.errors import InputError, require_choice
from ..model.forest import follow
from ..model.geometry.planar import PlanarDrawing
from ..model.geometry.trees import TreeDrawing
from ..model.network import Network


def new_host(module: str, network: Network) -> Any:
    return adapter_named(module).build(network)[0]


def new_graph(network: Network, reading: HostReading | None) -> Any:
    return _keyed_graph(network, reading)[0]


def positions(
    drawing: object, network: Network, reading: HostReading | None, orientation: str
) -> dict[Any, tuple[float, float]]:
    require_choice("orientation", orientation, ("right", "down"))
    across, along = _coordinates(drawing, network)
    # On matplotlib's axes y runs up. Subtracting from 0 never gives -0.0.
    x, y = (along, 0 - across) if orientation == "right" else (across, 0 - along)
    places = zip(x.tolist(), y.tolist(), strict=True)
    return dict(zip(_keyed_graph(network, reading)[1], places, strict=True))


def drawn_nodes(drawing: TreeDrawing, whole: Network) -> IntArray:
    """The drawn node for each node of the whole network. -1 where only hidden edges lead."""
    shown = drawing.network
    drawn = np.full(len(shown) + 1, -1)
    real = np.flatnonzero(drawing.node >= 0)
    drawn[drawing.node[real]] = real
    if np.array_equal(shown.origin, whole.origin):
        return drawn[:-1]
    by_origin = {origin: node for node, origin in enumerate(shown.origin.tolist()) if origin >= 0}
    found = [by_origin.get(origin, -1) for origin in whole.origin.tolist()]
    # The end of a listed reticulation has no origin, and one child: the next node.
    for node in np.flatnonzero(whole.origin < 0)[::-1].tolist():
        if not whole.tree.is_tip[node] and found[node + 1] >= 0:
            found[node] = int(shown.tree.parent[found[node + 1]])
    return drawn[ints(found)]


def _coordinates(drawing: object, network: Network) -> tuple[FloatArray, FloatArray]:
    if isinstance(drawing, PlanarDrawing):
        return drawing.x, drawing.y
    if not isinstance(drawing, TreeDrawing):
        raise InputError("A DAGmap has regions, not positions. Its polygons are in to_dict().")
    drawn = drawn_nodes(drawing, network)
    # networkx wants a place for every node, so a hidden one lies on its nearest drawn ancestor.
    parent = network.tree.parent
    drawn = drawn[follow(np.where((drawn < 0) & (parent >= 0), parent, np.arange(len(network))))]
    # What has none gets a row of its own, after the last.
    spare = drawing.position.max() + np.cumsum(drawn < 0)
    position = np.where(drawn < 0, spare, drawing.position[drawn])
    return position, np.where(drawn < 0, drawing.time.min(), drawing.time[drawn])


def _keyed_graph(network: Network, reading: HostReading | None) -> tuple[Any, Sequence[Hashable]]:
    """The graph and its node for each of the network's. A source graph lends its own."""
    import networkx as nx

    graph, keys = adapter_named("networkx").build(network)
    if reading is None or not isinstance(reading.host, nx.Graph):
        return graph, keys
    own = [
        reading.nodes[origin] if origin >= 0 else _unused(f"end {node}", reading.host)
        for node, origin in enumerate(network.origin.tolist())
    ]
    return nx.relabel_nodes(graph, dict(zip(keys, own, strict=True))), own


def _unused(key: str, graph: Any) -> str:
    while key in graph:
        key += "'"
    return key
