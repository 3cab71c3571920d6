"""Which styles a network allows, in what order its edges then lie, and why the others fail."""

from functools import cached_property

import numpy as np

from ...classes.dag import Dag
from ...classes.galls import Galls
from ...classes.planarity.obstructions import find_obstruction
from ...classes.planarity.whole import Planarity
from ...model.arrays import IntArray, ints
from ...model.errors import InputError, listed
from ...model.geometry.planar import PlanarKind
from ...model.network import Network
from .galls import GallPart, GallTree


class Embedder:
    """A forest gets a new root above its own, so node v of the network is v + shift in `dag`."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.shift = int(len(network.tree.roots) > 1)
        self.dag = _joined(network) if self.shift else Dag.of(network)
        self._planarity = Planarity(self.dag)

    @cached_property
    def link_arcs(self) -> IntArray:
        """The arc of `dag` for each link."""
        heads = ints(self.dag.heads)
        return np.flatnonzero(np.bincount(heads)[heads] > 1)

    @cached_property
    def ungalled(self) -> list[str]:
        """What keeps the network from being galled. A hybrid may be the top of a further gall."""
        galls, dag = Galls(self.dag), self.dag
        rootless = {v for block in dag.blocks if block.top < self.shift for v in block.nodes}
        faults = {
            "more than two parents": galls.crowded,
            "a hybrid inside another hybrid's cycle": galls.tangled,
            "parents with no common ancestor": [v for v in galls.hybrids if v in rootless],
        }
        return [f"{fault} at {self._names(nodes)}" for fault, nodes in faults.items() if nodes]

    def allows(self, style: str) -> bool:
        if style == "icicle":
            return self._planarity.holds("tip")
        # A galled network is upward planar as soon as it is planar.
        return not self.ungalled and self._planarity.holds("upward")

    def tip_order(self) -> list[list[int]]:
        """The arcs that leave each node of `dag`, from left to right."""
        return self._planarity.embedding("tip").outgoing

    def galls(self) -> tuple[list[GallTree], IntArray]:
        """The embedded galls, and the gall of each chain node and hybrid."""
        galls, gall_of = list[GallTree](), np.full(self.dag.size, -1)
        outgoing = self._planarity.embedding("upward").outgoing if self.dag.blocks else []
        link = {arc: index for index, arc in enumerate(self.link_arcs.tolist())}
        heads, shift = self.dag.heads, self.shift
        # A top may have many galls, so its arcs are ranked once and not searched for each.
        place = {
            arc: index
            for node in {node for block in self.dag.blocks for node in block.nodes}
            for index, arc in enumerate(outgoing[node])
        }
        for block in self.dag.blocks:
            below: dict[int, list[GallPart]] = {}
            for arc in sorted(block.arcs, key=place.__getitem__):
                piece = GallPart(heads[arc] - shift, link.get(arc, -1))
                below.setdefault(self.dag.tails[arc] - shift, []).append(piece)
            gall_of[block.nodes[1:]] = len(galls)
            galls.append(GallTree(block.top - shift, below))
        return galls, gall_of[shift:]

    def refusal(self, style: str) -> InputError:
        """For a style that the network does not allow, or for "auto" if it allows none."""
        if not self._planarity.holds("planar"):
            return self._error(
                f"The network is not planar: the edges into {self._to_blame('planar')} cannot "
                "avoid a crossing. Every style of DAGmap needs a planar network. Use "
                'layout_network with style="free" (ete-reticulate draw --style free), which draws '
                "any network."
            )
        other = next(filter(self.allows, ("squarified", "icicle")), None)
        faults = []
        if other != "squarified":
            faults.append(f"is not a galled network ({'; '.join(self.ungalled)})")
        if other != "icicle":
            hybrids = self._to_blame("tip")
            faults.append(f"is not tip planar (the cycles of {hybrids} shut in a tip or the root)")
        way_out = (
            f'the {style} style cannot draw it. Use style="{other}" (--style {other}).'
            if other
            else "no style of DAGmap can draw it. Use layout_planar (ete-reticulate draw --style "
            'planar), or layout_network with style="free" (--style free).'
        )
        return self._error(f"The network {' and '.join(faults)}, so {way_out}")

    def _to_blame(self, kind: PlanarKind) -> str:
        return self._names(find_obstruction(self._planarity, kind).hybrids)

    def _names(self, nodes: list[int]) -> str:
        return listed(self.network.describe(node - self.shift) for node in nodes)

    def _error(self, message: str) -> InputError:
        return InputError(self.network.located(message))


def _joined(network: Network) -> Dag:
    tails = np.concatenate([network.tree.parent, network.edge_sources]) + 1
    heads = np.concatenate([np.arange(len(network)), network.edge_targets]) + 1
    return Dag(len(network) + 1, tails.tolist(), heads.tolist())
