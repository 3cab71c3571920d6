"""What a figure calls each node: its name, or what `tip_label` and `italic` make of it."""

from collections.abc import Mapping

from ..model.errors import listed, warn
from ..model.geometry.trees import TreeDrawing
from ..model.names import name_key
from ..model.network import Network
from ..model.values import gap_test
from .appearance import Appearance, spellings
from .groups import where
from .traits import annotation_text, find_key, refusal


def shown_names(network: Network, appearance: Appearance) -> list[str]:
    """One for each node. A tip that `tip_label` has nothing for keeps its name."""
    names, label = list(network.names), appearance.get("tip_label")
    if not label and not appearance.get("italic"):
        return names
    tips = where(network.is_leaf | network.inner_cases)
    if isinstance(label, Mapping):
        by_key = {name_key(name): text for name, text in label.items()}
        for tip in tips:
            names[tip] = label.get(names[tip], by_key.get(name_key(names[tip]), names[tip]))
    elif label:
        key = find_key(label, (network.annotations[tip] for tip in tips), "tip_label", network)
        values = [network.annotations[tip].get(key) for tip in tips]
        is_gap = gap_test(values)
        for tip, value in zip(tips, values, strict=True):
            if not is_gap(value):
                # Text is a name even if it looks like a number, so it is not rounded.
                names[tip] = value if isinstance(value, str) else annotation_text(value, 6)
    if appearance.get("italic"):
        for tip in tips:
            names[tip] = names[tip].replace("_", " ")
    return names


def drawn_names(drawing: TreeDrawing, appearance: Appearance) -> list[str]:
    """One for each drawn node."""
    if not appearance.get("tip_label") and not appearance.get("italic"):
        return drawing.names
    names = [*shown_names(drawing.network, appearance), ""]
    return [names[node] for node in drawing.node.tolist()]


def check_new_names(network: Network, new_names: Mapping[str, str]) -> None:
    """One mapping may serve several trees, so it is an error only if none of it is used."""
    tips = [network.names[tip] for tip in where(network.is_leaf | network.inner_cases)]
    known = set(map(name_key, tips))
    if unused := [repr(name) for name in new_names if name_key(name) not in known]:
        problem, way_out = f"no tip is named {listed(unused)}", f"The tips are: {listed(tips)}."
        if len(unused) == len(new_names):
            raise refusal(network, problem, "tip_label", way_out)
        warn(network.located(f"For {spellings('tip_label')}, {problem}. {way_out}"))
