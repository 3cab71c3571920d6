"""The Layout JSON of a drawing with no crossing."""

from ...model.errors import require_choice
from ...model.geometry.planar import PLANAR_KINDS, PlanarDrawing, Route
from .document import Document, coordinates, header, network_document, network_from, require


def to_document(drawing: PlanarDrawing) -> Document:
    network = drawing.network
    tails, heads = (ends.tolist() for ends in network.arcs())
    stored = network_document(network)
    gammas = stored["gamma"][1:] + [edge["gamma"] for edge in stored["edges"]]
    return {
        **header("planar"),
        "kind": drawing.kind,
        "crossings": 0,
        "total_crossings": 0,
        "leaf_order": network.leaf_names,
        "nodes": [
            {"name": name, "x": x, "y": y}
            for name, x, y in zip(
                network.names, drawing.x.tolist(), drawing.y.tolist(), strict=True
            )
        ],
        "edges": [
            {"source": tail, "target": head, "points": [list(p) for p in route], "gamma": gamma}
            for tail, head, route, gamma in zip(tails, heads, drawing.routes, gammas, strict=True)
        ],
        "network": stored,
    }


def from_document(document: Document) -> PlanarDrawing:
    network, nodes, edges = network_from(document["network"]), document["nodes"], document["edges"]
    require_choice("kind", document["kind"], PLANAR_KINDS)
    require(len(network.tree.roots) == 1, "the network has several roots")
    require(len(nodes) == len(network), "not every node of the network is drawn once")
    ends = list(zip(*(ends.tolist() for ends in network.arcs()), strict=True))
    drawn = [(edge["source"], edge["target"]) for edge in edges]
    require(drawn == ends, "the edges are not those of the network")
    x, y = (coordinates([float(node[axis]) for node in nodes]) for axis in "xy")
    return PlanarDrawing(document["kind"], network, x, y, tuple(_route(e["points"]) for e in edges))


def _route(points: list[list[float]]) -> Route:
    route = tuple((float(x), float(y)) for x, y in points)
    require(len(route) > 1, "an edge has fewer than two points")
    coordinates(list(route))
    return route
