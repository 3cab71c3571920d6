"""The ETE trees that a layout's TreeStyle can draw, and which of their nodes is which."""

import zlib
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from ..model.adapter import HostReading
from ..model.adapter_registry import adapter_for, adapter_named
from ..model.arrays import BoolArray
from ..model.errors import InputError
from ..model.geometry.trees import ReticulateDrawing, TreeDrawing
from ..model.names import name_key
from ..model.network import Network
from ..render.appearance import Appearance
from ..render.ete.toolkit import (
    EteVersion,
    require_ete,
    require_tested,
    stored,
    toolkit,
    version_of,
)
from ..render.scene import Scene
from .hosts import drawn_nodes

_STAMP = "_layout_node"
_SET_BY_RENDER = {
    "width": "..., w=89, units='mm'",
    "height": "..., h=120, units='mm'",
    "dpi": "..., w=89, units='mm', dpi=300",
}

_Nodes = Sequence[Any]
"""An ETE node, or None, for each node of the network."""


def new_tree(
    network: Network, reading: HostReading | None = None, version: EteVersion | None = None
) -> Any:
    version = _version(version, reading)
    require_ete(version)
    tree, nodes = adapter_named(f"ete{version}").build(network)
    digest = _digest(network)
    for number, node in enumerate(nodes):
        # Unlike identity, a stamp survives copy(). Unlike a name, it survives renaming.
        stored(node)[_STAMP] = (digest, number)
    return tree


def tree_style(
    drawing: object,
    network: Network,
    reading: HostReading | None,
    scene: Callable[[Appearance], Scene],
    base: Any,
    appearance: Appearance,
    version: EteVersion | None = None,
) -> Any:
    from ..render.ete.pictures import NodePicture, ScenePicture
    from ..render.ete.style import new_style

    for option, way in _SET_BY_RENDER.items():
        if option in appearance:
            raise InputError(f"tree_style() takes no {option}=. ETE sets it: tree.render({way}).")
    kit = toolkit(_version(version_of(base) if version is None else version, reading))
    if isinstance(drawing, TreeDrawing):
        find = partial(_drawn_by_node, drawing, network, reading)
        return new_style(kit, NodePicture(drawing, appearance, find), base)
    return new_style(kit, ScenePicture(scene(appearance)), base)


def explorer_layout(
    drawing: object,
    network: Network,
    reading: HostReading | None,
    name: str,
    appearance: Appearance,
) -> Any:
    if not isinstance(drawing, ReticulateDrawing) or drawing.style == "planar":
        raise InputError(
            "ETE's explorer places the nodes itself, so it can show only the edges of "
            "layout_network(). For this layout use tree_style(), or save('figure.html')."
        )
    if not isinstance(name, str) or not name:
        raise InputError(f"The name is {name!r}. Give the text that the explorer's menu shows.")
    require_tested(4)
    from ..render.ete import explorer

    find = partial(_drawn_by_node, drawing, network, reading)
    return explorer.explorer_layout(drawing, find, name, appearance)


def _version(asked: EteVersion | None, reading: HostReading | None) -> EteVersion:
    if asked is None:
        return (reading and version_of(reading.host)) or 3
    if asked not in (3, 4):
        raise InputError(f"The version of ETE is {asked!r}. Give 3 or 4.")
    return 3 if asked == 3 else 4


def _drawn_by_node(
    drawing: TreeDrawing, network: Network, reading: HostReading | None, root: Any
) -> dict[Any, int]:
    """The drawn node for each ETE node that has one."""
    nodes = (
        _source_nodes(root, network, reading)
        or _stamped_nodes(root, network)
        or _named_nodes(root, network)
    )
    if nodes is None:
        raise InputError(
            "This is not the tree that was laid out: it is another tree or a part of it, or nodes "
            "have been added, removed or moved since. Make a new layout, or render layout.to_ete()."
        )
    pairs = zip(nodes, drawn_nodes(drawing, network).tolist(), strict=True)
    return {node: drawn for node, drawn in pairs if node is not None and drawn >= 0}


def _source_nodes(root: Any, network: Network, reading: HostReading | None) -> _Nodes | None:
    if reading is None or reading.host is not root:
        return None
    families = zip(reading.nodes, reading.children, strict=True)
    if any(set(node.children) != set(children) for node, children in families):
        return None
    return [reading.nodes[origin] if origin >= 0 else None for origin in network.origin.tolist()]


def _stamped_nodes(root: Any, network: Network) -> _Nodes | None:
    digest, parents = _digest(network), network.tree.parent.tolist()
    tops = root.children if len(network.tree.roots) > 1 else [root]
    nodes: list[Any] = [None] * len(network)
    stack = [(top, -1) for top in tops]
    while stack:
        node, parent = stack.pop()
        stamp, number = stored(node).get(_STAMP, (None, 0))
        if stamp != digest or parents[number] != parent or nodes[number] is not None:
            return None
        nodes[number] = node
        stack += [(child, number) for child in node.children]
    return None if None in nodes else nodes


def _named_nodes(root: Any, network: Network) -> _Nodes | None:
    """For a copy of the source, or the same file read by ETE: equal clades of equal tips."""
    reading, kinds = adapter_for(root).read(root), dict[object, int]()
    ours, their = np.flatnonzero(network.origin >= 0), reading.network
    our_order, our_kind = _sorted_clades(network, network.origin >= 0, kinds)
    their_order, their_kind = _sorted_clades(their, np.ones(len(their), dtype=bool), kinds)
    if our_kind != their_kind or len(ours) != len(their):
        return None
    nodes: list[Any] = [None] * len(network)
    for node, origin in zip(our_order, their.origin[their_order].tolist(), strict=True):
        nodes[node] = reading.nodes[origin]
    return nodes


def _sorted_clades(
    network: Network, counts: BoolArray, kinds: dict[object, int]
) -> tuple[list[int], int]:
    """The nodes that count, in a preorder that ignores child order, and the whole tree's kind."""
    parents, names, counted = network.tree.parent.tolist(), network.names, counts.tolist()
    below: list[list[int]] = [[] for _ in range(len(network) + 1)]
    kind = [0] * len(network)
    for node in reversed(range(len(network))):
        children = tuple(sorted(below[node]))
        if counted[node]:
            kind[node] = kinds.setdefault(children or name_key(names[node]), len(kinds))
        else:
            kind[node] = children[0]
        below[parents[node]].append(kind[node])
    order = network.tree.sorted_by(np.array(kind))
    return order[counts[order]].tolist(), kind[0]


def _digest(network: Network) -> int:
    return zlib.crc32(network.tree.parent.tobytes() + ascii(network.names).encode())
