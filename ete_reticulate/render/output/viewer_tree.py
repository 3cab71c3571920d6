"""A very large tree as arrays, from which the viewer draws the part that is in sight."""

import base64
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..frame import ROOT_STUB
from ..names import drawn_names
from ..scene import Areas, Dots, Lines, Subject
from ..text import printable
from ..wedges import WholeTree, wedge_look


def tree_data(
    tree: WholeTree, look: Callable[[Lines | Areas | Dots], dict[str, object]]
) -> dict[str, object]:
    """`look` says how a shape is painted. In a circle, across is an angle and along a radius."""
    picture, frame = tree.picture, tree.picture.frame
    across, along = picture.across, picture.along
    if frame.is_circular:
        across = frame.gap + (across - frame.span[0]) * picture.radians_per_point
        along = frame.hole + along
    subjects, labels = tree.subjects(), drawn_names(picture.drawing, tree.appearance)
    names = [subject.name for subject in subjects]
    colors, tint = picture.tint
    return {
        "parent": _packed(picture.drawing.tree.parent),
        "across": _packed(across),
        "along": _packed(along),
        "stubbed": np.flatnonzero(picture.stubbed).tolist(),
        "stub": ROOT_STUB,
        "opensAt": _packed(picture.opens_at),
        "tint": _packed(tint),
        "wedges": [look(wedge_look(color)) for color in colors],
        "layers": [
            {"look": look(layer.look), "nodes": _packed(layer.nodes), "stemsOnly": layer.stems_only}
            for layer in picture.layers
            if len(layer.nodes)
        ],
        "names": _joined(names),
        "labels": None if labels == names else _joined(labels),
        "labelSize": tree.label_size,
        "italic": bool(tree.appearance.get("italic")),
        "facts": _facts(subjects),
    }


def _facts(subjects: Sequence[Subject]) -> list[dict[str, object]]:
    """A table by columns. Where values repeat, each is written once and the nodes point to it."""
    columns: list[dict[str, object]] = []
    for key in dict.fromkeys(key for subject in subjects for key in subject.facts):
        values = [subject.facts.get(key, "") for subject in subjects]
        index, pointers = {value: at for at, value in enumerate(dict.fromkeys(values))}, None
        if 2 * len(index) < len(values):
            pointers, values = _packed(np.array([index[value] for value in values])), list(index)
        columns.append({"key": printable(key), "values": _joined(values), "pointers": pointers})
    return columns


def _joined(texts: Sequence[str]) -> str:
    """One to a line."""
    whole = "".join(texts)
    return "\n".join(texts if printable(whole) == whole else map(printable, texts))


def _packed(values: NDArray[Any]) -> list[str]:
    """The name of a JavaScript array type, and the array's bytes in base 64."""
    kind = "float32"
    if values.dtype.kind != "f":
        fits = (each for each in ("int8", "int16") if np.abs(values).max() <= np.iinfo(each).max)
        kind = next(fits, "int32")
    data = values.astype(np.dtype(kind).newbyteorder("<")).tobytes()
    return [kind, base64.b64encode(data).decode()]
