"""The Layout JSON of drawings with a position and a time for each node."""

from typing import Any, get_args

from ...model.errors import require_choice
from ...model.geometry.trees import ReticulateDrawing, Score, TimeScale, TreeDrawing
from .document import (
    Document,
    coordinates,
    forest_from,
    header,
    indices,
    network_document,
    network_from,
    optional_indices,
    require,
)


def tree_document(drawing: TreeDrawing) -> Document:
    """What network and column layouts have in common."""
    score = drawing.score
    return {
        **header(drawing.style),
        "crossings": score.crossings,
        "crossings_before": score.crossings_before,
        "lower_bound": score.lower_bound,
        "optimal": score.optimal,
        "time_scale": drawing.scale,
        "leaf_order": drawing.network.leaf_names,
        "nodes": [
            {"name": name, "parent": parent, "position": position, "time": time, "node": node}
            for name, parent, position, time, node in zip(
                drawing.names,
                optional_indices(drawing.tree.parent),
                drawing.position.tolist(),
                drawing.time.tolist(),
                optional_indices(drawing.node),
                strict=True,
            )
        ],
        "network": network_document(drawing.network),
    }


def tree_fields(document: Document) -> dict[str, Any]:
    """The arguments of TreeDrawing."""
    network, nodes = network_from(document["network"]), document["nodes"]
    require_choice("time scale", document["time_scale"], get_args(TimeScale))
    node = indices([each["node"] for each in nodes], len(network), optional=True)
    drawn = sorted(node[node >= 0].tolist())
    require(drawn == list(range(len(network))), "not every node of the network is drawn once")
    counts = [int(document[key]) for key in ("crossings", "crossings_before", "lower_bound")]
    return {
        "style": document["style"],
        "network": network,
        "tree": forest_from([each["parent"] for each in nodes]),
        "node": node,
        "position": coordinates([float(each["position"]) for each in nodes]),
        "time": coordinates([float(each["time"]) for each in nodes]),
        "scale": document["time_scale"],
        "score": Score(*counts),
    }


def to_document(drawing: ReticulateDrawing, total_crossings: int) -> Document:
    ends = zip(drawing.source.tolist(), drawing.target.tolist(), drawing.lane.tolist(), strict=True)
    return {
        **tree_document(drawing),
        "total_crossings": total_crossings,
        "reticulations": [
            {"source": source, "target": target, "lane": lane, "gamma": edge.gamma}
            for (source, target, lane), edge in zip(ends, drawing.network.edges, strict=True)
        ],
    }


def from_document(document: Document) -> ReticulateDrawing:
    fields, edges = tree_fields(document), document["reticulations"]
    require(len(edges) == len(fields["network"].edges), "a reticulation is missing")
    size = len(fields["tree"])
    return ReticulateDrawing(
        **fields,
        source=indices([edge["source"] for edge in edges], size),
        target=indices([edge["target"] for edge in edges], size),
        lane=coordinates([float(edge["lane"]) for edge in edges]),
    )
