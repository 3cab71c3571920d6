"""From a network to its drawing with no crossing."""

from dataclasses import replace

from ...classes.findings import Findings
from ...classes.planarity.bends import few_bends, with_bends
from ...classes.planarity.whole import Planarity
from ...classes.reasons import planarity_evidence
from ...model.arrays import floats, ints
from ...model.collector import collector_paused
from ...model.errors import InputError
from ...model.geometry.planar import PlanarDrawing, PlanarKind
from ...model.network import Network
from .opening import open_embedding
from .placement import Placement, place


@collector_paused()
def draw_planar(network: Network) -> PlanarDrawing:
    found = Findings(network)
    planarity = found.planarity
    kind = planarity.strongest()
    if kind is None:
        raise InputError(
            network.located(
                f"The network is not planar. {planarity_evidence(found, 'planar').reason} "
                "For the fewest crossings, use the free style: "
                'layout_network with style="free" (--style free).'
            )
        )
    if bent := few_bends(planarity) if kind == "planar" else []:
        planarity = Planarity(with_bends(found.dag, bent))
    is_leaf = network.is_leaf.tolist() + [False] * len(bent)
    embedding = planarity.embedding(kind) if kind == "outer" else open_embedding(planarity, is_leaf)
    placed = place(planarity.dag, embedding.outgoing, is_leaf, len(network))
    return _drawing(kind, network, bent, embedding.outgoing, placed)


def _drawing(
    kind: PlanarKind,
    network: Network,
    bent: list[int],
    outgoing: list[list[int]],
    placed: Placement,
) -> PlanarDrawing:
    """Join the two halves of each bent edge, and put the network's children in the drawn order."""
    tree = len(network) - 1
    # In the graph with bends, the tree arcs into the bends come before the reticulation edges.
    first_arcs = list(range(tree + len(bent), len(placed.routes)))
    routes = [placed.routes[arc] for arc in first_arcs]
    for down, arc in enumerate(bent, tree):
        first_arcs[arc - tree] = down
        routes[arc - tree] = placed.routes[down] + routes[arc - tree][-2::-1]
    slot = {arc: index for arcs in outgoing for index, arc in enumerate(arcs)}
    edges = [replace(e, slot=slot[arc]) for e, arc in zip(network.edges, first_arcs, strict=True)]
    order = network.tree.sorted_by(ints([0, *(slot[arc] for arc in range(tree))]))
    return PlanarDrawing(
        kind,
        replace(network, edges=tuple(edges)).permuted(order, network.tree.renumbered(order)),
        floats(placed.x)[order],
        floats(placed.y)[order],
        (*(placed.routes[node - 1] for node in order[1:].tolist()), *routes),
    )
