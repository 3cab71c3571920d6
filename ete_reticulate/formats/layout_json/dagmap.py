"""The Layout JSON of a DAGmap."""

import numpy as np

from ...model.arrays import FloatArray
from ...model.geometry.dagmap import STYLES, Dagmap, HybridLinks, box_corners
from .document import (
    Document,
    coordinates,
    header,
    indices,
    network_document,
    network_from,
    require,
)


def to_document(drawing: Dagmap) -> Document:
    network, links = drawing.network, drawing.links
    nodes: list[Document] = [
        {"name": name, "parents": [parent] if parent >= 0 else [], "polygon": [*map(list, polygon)]}
        for name, parent, polygon in zip(
            network.names, network.tree.parent.tolist(), drawing.polygons(), strict=True
        )
    ]
    for hybrid, into in links.into.items():
        nodes[hybrid]["parents"] = links.parent[into].tolist()
        nodes[hybrid]["shares"] = [_corners(box) for box in drawing.shares[into].tolist()]
    for node in np.flatnonzero(drawing.gall >= 0).tolist():
        nodes[node]["gall"] = int(drawing.gall[node])
    for node in np.flatnonzero(drawing.on_chain).tolist():
        room = drawing.rooms[node]
        nodes[node]["room"] = None if np.isnan(room[0]) else _corners(room.tolist())
    return {
        **header("dagmap"),
        "tiling": drawing.style,
        "area": drawing.area_trait,
        "width": drawing.size[0],
        "height": drawing.size[1],
        "leaf_order": network.leaf_names,
        "nodes": nodes,
        "network": network_document(network),
    }


def from_document(document: Document) -> Dagmap:
    network, nodes = network_from(document["network"]), document["nodes"]
    require(len(nodes) == len(network), "the nodes do not match the network")
    require(document["tiling"] in STYLES, "the tiling is unknown")
    outlines = [node["room"] if "room" in node else node["polygon"] for node in nodes]
    rooms = np.full((len(nodes), 4), np.nan)
    rooms[[bool(outline) for outline in outlines]] = _boxes([*filter(None, outlines)])
    links = HybridLinks.of(network)
    shares = np.empty((len(links.hybrid), 4))
    for hybrid, into in links.into.items():
        require(len(nodes[hybrid]["shares"]) == len(into), "a hybrid lacks a share")
        shares[into] = _boxes(nodes[hybrid]["shares"])
    gall = indices([node.get("gall") for node in nodes], len(nodes), optional=True)
    area = None if document["area"] is None else str(document["area"])
    drawing = Dagmap(document["tiling"], network, rooms, shares, gall, area)
    _check_galls(drawing)
    polygons = [[*map(list, polygon)] for polygon in drawing.polygons()]
    require(polygons == [node["polygon"] for node in nodes], "a polygon does not match its parts")
    return drawing


def _check_galls(drawing: Dagmap) -> None:
    network, gall = drawing.network, drawing.gall
    require(not np.isnan(drawing.rooms[~drawing.on_chain]).any(), "a node has no polygon")
    if drawing.style != "icicle":
        tails, heads = network.arcs()
        require(bool((gall[network.hybrids] >= 0).all()), "a hybrid has no gall")
        require(bool((gall[network.tree.roots] < 0).all()), "a root is in a gall")
        entering = (gall[heads] >= 0) & (gall[heads] != gall[tails])
        tops = set(zip(gall[heads[entering]].tolist(), tails[entering].tolist(), strict=True))
        require(len(tops) == len(dict(tops)), "a gall has several tops")


def _corners(box: list[float]) -> list[list[float]]:
    return [*map(list, box_corners(box))]


def _boxes(rectangles: list[list[list[float]]]) -> FloatArray:
    boxes = coordinates([[*first, *third] for first, _, third, _ in rectangles])
    require(boxes.shape[1:] == (4,), "a point does not have two coordinates")
    require(bool((boxes[:, :2] < boxes[:, 2:]).all()), "a rectangle has no area")
    return boxes
