"""What each region of a DAGmap is called, and the colours that mark hybrids and their parents."""

import math
from collections.abc import Sequence
from itertools import count

import numpy as np

from ...model.geometry.dagmap import Dagmap
from ...model.network import Network
from ..appearance import Appearance
from ..legend import Key, Legend
from ..names import shown_names
from ..palette import BLUE, VERMILION, paler
from ..scene import Point, Subject
from ..text import gamma_text, number_text
from ..traits import node_colors, node_facts

HYBRID, MAJOR, MINOR = "#7b3294", BLUE, VERMILION
WHITE = "#ffffff"

_GREY_PARENTS = "#111111", "#707070"  # Beside a trait, blue and orange would be taken for values.
_TRAIT_TINT = 0.35  # Light enough for black labels.
CAPTION_SHADE = 0.5
"""How much darker a caption is than the mark that it names."""


class Looks:
    """Subjects are numbered as the nodes, and then as the links."""

    def __init__(self, drawing: Dagmap, appearance: Appearance) -> None:
        self._network, self._links = drawing.network, drawing.links
        self._area_trait = drawing.area_trait
        self._show_gamma = appearance.get("edge_label", "gamma") is not None
        self._gammas: list[float] = self._links.gamma.tolist()
        self._parents: list[int] = self._links.parent.tolist()
        self._hybrids: list[int] = self._links.hybrid.tolist()
        self._hybrid_names = _hybrid_names(self._network)
        self.labels = appearance.get("labels")
        self.names = shown_names(self._network, appearance)
        self.italic = bool(appearance.get("italic"))
        trait = appearance.get("node_color")
        self.major, self.minor = (MAJOR, MINOR) if trait is None else _GREY_PARENTS
        self.link_color = self._link_colors()
        self.mark = self._marks()
        """The colour of each hybrid and of each parent of one."""
        self.trait_fill: dict[int, str] = {}
        self._trait_legends: list[Legend] = []
        if trait is not None:
            self._color_by(trait, appearance)

    def _link_colors(self) -> list[str]:
        colors = [self.minor] * len(self._gammas)
        weight = np.nan_to_num(self._links.gamma).tolist()
        for links in self._links.into.values():
            colors[max(links, key=weight.__getitem__)] = self.major
        return colors

    def _marks(self) -> dict[int, str]:
        marks = dict.fromkeys(self._parents, self.minor)
        for parent, color in zip(self._parents, self.link_color, strict=True):
            if color == self.major:
                marks[parent] = color
        return marks | dict.fromkeys(self._links.into, HYBRID)

    def _color_by(self, trait: str, appearance: Appearance) -> None:
        leaves = np.flatnonzero(self._network.is_leaf).tolist()
        scale = node_colors(self._network, trait, leaves, appearance, "area")
        tint = {key: paler(key, _TRAIT_TINT) for key in dict.fromkeys(scale.colors)}
        self.trait_fill = {leaf: tint[c] for leaf, c in zip(leaves, scale.colors, strict=True)}
        keys = [Key(k.label, paler(k.color, _TRAIT_TINT), "area") for k in scale.legend.keys]
        self._trait_legends = [Legend(scale.legend.title, keys)]

    def name(self, node: int) -> str:
        return self._hybrid_names.get(node) or self.names[node]

    def captions(self, node: int) -> list[str]:
        """Ways to label an inner node or a hybrid, from the longest to the shortest."""
        own, roles = self.name(node), self._roles(node)
        if node in self._hybrid_names:
            return [*(f"hybrid {own}, {role}" for role in roles), f"hybrid {own}", own]
        return [*(f"{own}, {role}" for role in roles), *(roles or [own])] if own else roles

    def _roles(self, node: int) -> list[str]:
        gammas: dict[str, list[str]] = {}
        for link in self._links.out_of.get(node, ()):
            texts = gammas.setdefault(self._hybrid_names[self._hybrids[link]], [])
            if text := self.gamma_text(link):
                texts.append(text)

        def children(form: str) -> str:
            return ", ".join(
                name + form.format(" + ".join(texts)) * bool(texts)
                for name, texts in gammas.items()
            )

        forms = (("parent of ", " (γ {})"), ("→", " {}"), ("→", ""))
        return [lead + children(form) for lead, form in forms] if gammas else []

    def gamma_text(self, link: int) -> str:
        gamma = self._gammas[link]
        return gamma_text(gamma) if self._show_gamma and not math.isnan(gamma) else ""

    def link_subject(self, link: int) -> int:
        return len(self._network) + link

    def subjects(self, places: Sequence[Point]) -> list[Subject]:
        facts = node_facts(self._network)
        for parent, links in self._links.out_of.items():
            facts[parent]["parent of"] = ", ".join(self.name(self._hybrids[k]) for k in links)
        nodes = [Subject(self.name(v), facts[v], [place]) for v, place in enumerate(places)]
        return nodes + [
            Subject(
                f"{self.name(parent) or 'parent'} → {self.name(hybrid)}",
                {} if math.isnan(gamma) else {"gamma": number_text(gamma, 6)},
                [places[parent], places[hybrid]],
            )
            for parent, hybrid, gamma in zip(
                self._parents, self._hybrids, self._gammas, strict=True
            )
        ]

    def legends(self) -> list[Legend]:
        legends = []
        if self._hybrids:
            ranked = not np.isnan(self._links.gamma).all()
            labels = ("major parent", "minor parent") if ranked else ("one parent", "other parent")
            keys = zip(("hybrid", *labels), (HYBRID, self.major, self.minor), strict=True)
            legends.append(Legend("", [Key(label, color, "line", 2.0) for label, color in keys]))
        if self._area_trait is not None:
            legends.append(Legend("", [Key(f"size by {self._area_trait}", WHITE, "area")]))
        return legends + self._trait_legends


def _hybrid_names(network: Network) -> dict[int, str]:
    """The input's tag, or an inner node's name, or else the next free H1, H2, ..."""
    taken = {*network.tags, *network.names}
    free = (name for number in count(1) if (name := f"H{number}") not in taken)
    names = {}
    for hybrid in network.hybrids.tolist():
        tag, name = network.tags[hybrid], "" if network.is_leaf[hybrid] else network.names[hybrid]
        names[hybrid] = (f"#{tag}" if tag[:1].isdigit() else tag) or name or next(free)
    return names
