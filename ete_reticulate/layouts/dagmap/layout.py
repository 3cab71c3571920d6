"""From a network to its DAGmap, in a style that the network allows."""

import math

import numpy as np

from ...model.arrays import FloatArray
from ...model.collector import collector_paused
from ...model.errors import InputError, listed, require_choice
from ...model.geometry.dagmap import STYLES, Box, Dagmap, HybridLinks
from ...model.network import Network
from ...model.values import to_number
from .embedding import Embedder
from .icicle import flow_intervals
from .treemap import tile_network
from .weights import SMALLEST_FRACTION, leaf_areas, link_fractions

_LONGEST_ASPECT = 20


@collector_paused()
def draw_dagmap(
    network: Network, *, style: str, area: str | None, aspect: float
) -> tuple[Dagmap, list[str]]:
    """The DAGmap, and notes on what was decided."""
    require_choice("style", style, ("auto", *STYLES))
    page, leaf_area = _page(network, aspect), leaf_areas(network, area)
    embedder, links = Embedder(network), HybridLinks.of(network)
    wanted = ("squarified", "icicle") if style == "auto" else (style,)
    chosen = next(filter(embedder.allows, wanted), None)
    if chosen is None:
        raise embedder.refusal(style)
    notes = _gamma_notes(network, links)
    if chosen != wanted[0]:
        faults = "; ".join(embedder.ungalled)
        notes.append(f"Drawn as an icicle, as the network is not galled: {faults}.")
    if chosen == "icicle":
        return _icicle(embedder, leaf_area, link_fractions(links), page, area), notes
    galls, gall_of = embedder.galls()
    rooms, shares = tile_network(
        network.tree,
        galls,
        gall_of,
        leaf_area=leaf_area,
        fractions=link_fractions(links),
        page=page,
        square=chosen == "squarified",
    )
    return Dagmap(chosen, network, rooms, shares, gall_of, area), notes


def _page(network: Network, aspect: float) -> Box:
    """A rectangle with one unit of area for each leaf."""
    ratio = to_number(aspect)
    if ratio is None or not 1 / _LONGEST_ASPECT <= ratio <= _LONGEST_ASPECT:
        raise InputError(
            f"aspect= (--aspect) is {aspect!r}. Give the width over the height, as a number from "
            f"{1 / _LONGEST_ASPECT} to {_LONGEST_ASPECT}."
        )
    leaves = int(network.is_leaf.sum())
    return 0.0, 0.0, math.sqrt(leaves * ratio), math.sqrt(leaves / ratio)


def _gamma_notes(network: Network, links: HybridLinks) -> list[str]:
    faint = dict.fromkeys(links.hybrid[links.gamma < SMALLEST_FRACTION].tolist())
    if not faint:
        return []
    return [
        f"A gamma into {listed(map(network.describe, faint))} is zero or nearly so. That parent "
        f"gets {SMALLEST_FRACTION:.2%} of the hybrid, so that the two still overlap."
    ]


def _icicle(
    embedder: Embedder, leaf_area: FloatArray, fractions: FloatArray, page: Box, area: str | None
) -> Dagmap:
    network, dag, shift = embedder.network, embedder.dag, embedder.shift
    arc_fractions = np.ones(len(dag.heads))
    arc_fractions[embedder.link_arcs] = fractions
    widths = np.pad(leaf_area / page[3], (shift, 0))
    nodes, arcs = flow_intervals(dag, embedder.tip_order(), arc_fractions.tolist(), widths)
    # Row v is the base edge into node v. Renumbering the nodes reorders the base links too.
    base = np.concatenate([nodes[:1], arcs[: dag.size - 1]])[shift:]
    order = network.tree.sorted_by(base[:, 0])
    is_hybrid = np.isin(order, network.hybrids)
    shares = np.concatenate([base[order[is_hybrid]], arcs[dag.size - 1 :]])
    return Dagmap(
        "icicle",
        network.permuted(order, network.tree.renumbered(order)),
        _columns(nodes[shift:][order], page[3]),
        _columns(shares, page[3]),
        np.full(len(network), -1),
        area,
    )


def _columns(intervals: FloatArray, height: float) -> FloatArray:
    boxes = np.zeros((len(intervals), 4))
    boxes[:, ::2], boxes[:, 3] = intervals, height
    return boxes
