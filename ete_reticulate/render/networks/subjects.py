"""What the viewer tells about a network's nodes and edges."""

from collections.abc import Sequence

from ...model.geometry.trees import ReticulateDrawing
from ..appearance import Appearance
from ..names import drawn_names
from ..scene import Point, Subject
from ..traits import node_facts
from .edge_looks import edge_subject


def node_subjects(
    drawing: ReticulateDrawing, appearance: Appearance, places: Sequence[Point]
) -> list[Subject]:
    network = drawing.network
    facts, tags = [*node_facts(network), {}], (*network.tags, "")
    subjects = []
    names = zip(drawn_names(drawing, appearance), drawing.names, strict=True)
    for (name, own), node, place in zip(names, drawing.node.tolist(), places, strict=True):
        known = facts[node] if name == own else {"name": own, **facts[node]}
        subjects.append(Subject(f"{name}#{tags[node]}" if tags[node] else name, known, (place,)))
    return subjects


def edge_subjects(drawing: ReticulateDrawing, places: Sequence[Point]) -> list[Subject]:
    network = drawing.network
    ends = zip(network.edges, drawing.source.tolist(), drawing.target.tolist(), strict=True)
    return [edge_subject(network, edge, (places[u], places[v])) for edge, u, v in ends]
