"""What the input says about nodes, for colours and tooltips."""

from collections.abc import Iterable, Sequence

import numpy as np

from ..model.calendar import has_date, to_date
from ..model.computed import trait_names
from ..model.errors import InputError, listed
from ..model.geometry.trees import TreeDrawing
from ..model.network import Annotations, Network
from ..model.values import gap_test, is_missing, to_number
from .appearance import Appearance, spellings
from .groups import where
from .legend import Legend, Mark
from .palette import ColorScale, color_scale
from .text import number_text

_LONGEST_FACT, _FACT_DIGITS = 200, 6


def find_key(
    key: str,
    annotations: Iterable[Annotations],
    option: str,
    network: Network,
    *,
    besides: Sequence[str] = (),
) -> str:
    """The key as the annotations spell it. `option` named it, and also takes those `besides`."""
    present = trait_names(annotations)
    alike = [name for name in present if str(name).casefold() == str(key).strip().casefold()]
    if key in present or len(alike) == 1:
        return key if key in present else alike[0]
    choices = [*besides, *present]
    way_out = f"Use one of: {listed(choices, 20)}." if choices else "Leave the option out."
    raise refusal(network, f"there is no {key!r}", option, way_out)


def refusal(network: Network, problem: str, option: str, way_out: str) -> InputError:
    return InputError(network.located(f"For {spellings(option)}, {problem}. {way_out}"))


def node_colors(
    network: Network, trait: str, nodes: Sequence[int], appearance: Appearance, mark: Mark = "dot"
) -> ColorScale:
    """A colour for each of the given nodes of the network, for the option `node_color`."""
    key = find_key(trait, network.annotations, "node_color", network)
    values = [network.annotations[node].get(key) for node in nodes]
    return color_scale(key, values, mark=mark, chosen=appearance.get("colors") or {})


def marked_nodes(
    drawing: TreeDrawing, trait: str, appearance: Appearance | None = None
) -> tuple[dict[int, str], Legend]:
    """The colour of each drawn node that `node_color` marks: every leaf, and any with a value."""
    network, node = drawing.network, drawing.node.tolist()
    key = find_key(trait, network.annotations, "node_color", network)
    values = [notes.get(key) for notes in network.annotations]
    has_value = ~np.array([*map(gap_test(values), values), True])
    marked = where(drawing.is_leaf | has_value[node])
    scale = node_colors(network, key, [node[drawn] for drawn in marked], appearance or {})
    return dict(zip(marked, scale.colors, strict=True)), scale.legend


def node_facts(network: Network) -> list[dict[str, str]]:
    """For each node, what a tooltip lists."""
    facts: list[dict[str, str]] = [{} for _ in network.names]
    for node in where(~np.isnan(network.date)):
        time = float(network.date[node])
        dated = network.calendar and has_date(time)
        facts[node]["date"] = (
            to_date(time).isoformat() if dated else number_text(time, _FACT_DIGITS)
        )
    numbers = {"length": network.length, "support": network.support, "gamma": network.gamma}
    for name, values in numbers.items():
        known = np.flatnonzero(~np.isnan(values))
        for node, value in zip(known.tolist(), values[known].tolist(), strict=True):
            facts[node][name] = number_text(value, _FACT_DIGITS)
    texts: dict[str, str | None] = {}  # In a large tree, most values are one of a few words.
    for own, annotations in zip(facts, network.annotations, strict=True):
        for key, value in annotations.items():
            if not isinstance(value, str):
                text = _fact(value)
            elif (text := texts.get(value)) is None:
                text = texts[value] = _fact(value)
            if text is not None:
                own[str(key)] = text
    return facts


def annotation_facts(annotations: Annotations) -> dict[str, str]:
    return {str(key): text for key, v in annotations.items() if (text := _fact(v)) is not None}


def _fact(value: object) -> str | None:
    if is_missing(value):
        return None
    text = annotation_text(value, _FACT_DIGITS)
    return text if len(text) <= _LONGEST_FACT else text[:_LONGEST_FACT] + "…"


def annotation_text(value: object, digits: int = 3, separator: str = ", ") -> str:
    """A value for reading: lists are spelled out, and long fractions are rounded."""
    if isinstance(value, set | frozenset):
        value = sorted(value, key=str)
    if isinstance(value, tuple | list):
        return separator.join(annotation_text(item, digits, separator) for item in value)
    text, number = str(value), to_number(value)
    is_long_fraction = number is not None and "." in text and len(text) > digits + 2
    return number_text(number, digits) if number is not None and is_long_fraction else text
