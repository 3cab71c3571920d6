"""The label, colour and width of each reticulation edge. Every renderer takes them from here."""

from collections.abc import Collection, Sequence
from typing import NamedTuple, TypeGuard

from ...model.errors import listed, warn
from ...model.network import Annotations, Edge, Network
from ...model.values import is_missing, to_number
from ..appearance import Appearance
from ..groups import grouped
from ..legend import Key, Legend
from ..palette import BLUE, CATEGORIES, ColorScale, color_scale, key_texts, key_values, parse_color
from ..scene import Lines, Point, Subject
from ..text import gamma_text, percent_text
from ..traits import annotation_facts, annotation_text, find_key, refusal

LABEL_SIZE = 7.0
DASHES = (3.0, 1.8)
ANY_COLOR = "#555555"
"""For a key that stands for edges of several colours."""

_WIDTH, _THINNEST, _THICKEST = 1.1, 0.5, 3.0
_HEAD, _HEAD_PER_WIDTH, _DOT = 3.4, 1.8, 0.95

WIDEST_HEAD = (_HEAD + _HEAD_PER_WIDTH * _THICKEST) / (_HEAD + _HEAD_PER_WIDTH * _WIDTH)
"""The arrowhead of the widest edge, against the usual one."""


class EdgeLook(NamedTuple):
    label: str
    """Empty for none."""
    color: str
    width: float
    weight: float = 1.0
    is_ongoing: bool = False
    """Genes flow all the time, and not in one event."""

    @property
    def arrow(self) -> float:
        """The length of the arrowhead at the recipient."""
        return _HEAD * self.weight + _HEAD_PER_WIDTH * self.width

    @property
    def dot(self) -> float:
        """The radius of the dot at the donor."""
        return _DOT * self.weight + self.width / 2

    def thinned(self, weight: float) -> "EdgeLook":
        """The look in a crowded figure, whose lines have this share of the usual width."""
        return self._replace(width=self.width * weight, weight=weight)


def edge_looks(network: Network, appearance: Appearance) -> tuple[list[EdgeLook], list[Legend]]:
    """A look for each of `network.edges`, and the legends that explain them."""
    if not network.edges:
        return [], []
    data = [edge_data(edge) for edge in network.edges]
    labels = _labels(network, data, appearance)
    legends = []
    if name := appearance.get("edge_color"):
        scale = _color_scale(data, find_key(name, data, "edge_color", network), appearance)
        colors = scale.colors
        legends.append(scale.legend)
    else:
        colors = _own_colors(network)
    widths = [_WIDTH] * len(data)
    if name := appearance.get("edge_width"):
        widths, legend = _widths(network, data, find_key(name, data, "edge_width", network))
        legends.append(legend)
    looks = zip(labels, colors, widths, data, strict=True)
    return [
        EdgeLook(label, color, width, is_ongoing=own.get("flow") == "ongoing")
        for label, color, width, own in looks
    ], legends


def edge_caption(network: Network, appearance: Appearance) -> str:
    """What the arrows and their labels are, for a legend."""
    name = appearance.get("edge_label", "gamma")
    if name == "gamma":
        share = "its share" if shows_lengths(appearance) else "γ"
        name = share if any(edge.gamma is not None for edge in network.edges) else None
    return f"Reticulation, with {name}" if name else "Reticulation"


def shows_lengths(appearance: Appearance) -> bool:
    return (appearance.get("branch_label") or "").strip().casefold() == "length"


def edge_data(edge: Edge) -> Annotations:
    """All that an option can name: gamma, support, length and the annotations."""
    fields = {"gamma": edge.gamma, "support": edge.support, "length": edge.length}
    return {**edge.annotations, **{key: v for key, v in fields.items() if v is not None}}


def edge_subject(network: Network, edge: Edge, ends: Sequence[Point]) -> Subject:
    name = f"{network.describe(edge.source)} → {network.describe(edge.target)}"
    return Subject(name, annotation_facts(edge_data(edge)), ends)


def edge_lines(
    paths: Sequence[Sequence[Point]], looks: Sequence[EdgeLook], first_subject: int
) -> list[Lines]:
    """Arrows along the paths, from donor to recipient. Their subjects are numbered in a row."""
    groups = grouped(
        enumerate((look.color, look.width, look.arrow, look.is_ongoing) for look in looks)
    )
    return [
        Lines(
            [paths[index] for index in members],
            color,
            width,
            DASHES if is_ongoing else (),
            subjects=[first_subject + index for index in members],
            arrow=arrow,
        )
        for (color, width, arrow, is_ongoing), members in groups.items()
    ]


def _labels(network: Network, data: Sequence[Annotations], appearance: Appearance) -> list[str]:
    name = appearance.get("edge_label", "gamma")
    if not name:
        return [""] * len(data)
    if name != "gamma":
        key = find_key(name, data, "edge_label", network)
        return [_label(values.get(key)) for values in data]
    # Beside lengths, shares are percentages, so that the two cannot be confused.
    labels, share_text = [], percent_text if shows_lengths(appearance) else gamma_text
    for edge in network.edges:
        own = _label(edge.annotations.get("label"))
        gamma = "" if edge.gamma is None else share_text(edge.gamma)
        labels.append(f"{own} ({gamma})" if own and gamma else own or gamma)
    return labels


def _label(value: object) -> str:
    # In a list of segments, NA is neuraminidase.
    return (
        "" if is_missing(value) and not _is_list(value) else annotation_text(value, separator=",")
    )


def _color_scale(data: Sequence[Annotations], key: str, appearance: Appearance) -> ColorScale:
    """Each list is a category. With more kinds of list than colours, their lengths count."""
    values = [values.get(key) for values in data]
    named = [f"{{{_label(value)}}}" if _is_list(value) else value for value in values]
    chosen = dict(appearance.get("colors") or {})
    if (
        not chosen.keys() & map(str, named)
        and any(map(_is_list, values))
        and len(set(map(str, named))) > len(CATEGORIES)
    ):
        sizes = [len(value) if _is_list(value) else None for value in values]
        return color_scale(f"number of {key}", sizes, mark="line", ramp=True)
    return color_scale(key, named, mark="line", chosen=chosen)


def _is_list(value: object) -> TypeGuard[Collection[object]]:
    return isinstance(value, tuple | list | set | frozenset)


def _own_colors(network: Network) -> list[str]:
    texts = [_label(edge.annotations.get("color")) for edge in network.edges]
    color = {text: parse_color(text) if text else BLUE for text in dict.fromkeys(texts)}
    if unknown := [repr(text) for text in color if color[text] is None]:
        warn(
            network.located(
                f"Not a colour, so drawn in blue: {listed(unknown)}. "
                "Give a CSS name such as 'teal', or a code such as '#009e73'."
            )
        )
    return [color[text] or BLUE for text in texts]


def _widths(network: Network, data: Sequence[Annotations], key: str) -> tuple[list[float], Legend]:
    """Width grows with a number, or with the length of a list. A gap is thinnest."""
    values = [values.get(key) for values in data]
    amounts = [float(len(v)) if _is_list(v) else to_number(v) for v in values]
    for value, amount in zip(values, amounts, strict=True):
        if amount is None and not is_missing(value):
            problem = f"{key!r} has the value {value!r}, which is not a number"
            raise refusal(network, problem, "edge_width", "Name a number or a list.")
    known = [amount for amount in amounts if amount is not None] or [0.0]
    low, high = min(0.0, *known), max(known)
    thickest = _THICKEST if min(known) < high else _WIDTH

    def width(amount: float | None) -> float:
        share = 0.0 if amount is None else (amount - low) / ((high - low) or 1.0)
        return round(_THINNEST + share * (thickest - _THINNEST), 2)

    shown = key_values(known)
    keys = [
        Key(t, ANY_COLOR, "line", width(v)) for t, v in zip(key_texts(shown), shown, strict=True)
    ]
    title = f"number of {key}" if any(map(_is_list, values)) else key
    return [width(amount) for amount in amounts], Legend(title, keys)
