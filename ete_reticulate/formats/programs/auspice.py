"""Nextstrain's Auspice JSON: version 2, and the tree file of version 1."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ...model import limits
from ...model.builder import NetworkBuilder
from ...model.doubts import Doubt
from ...model.errors import InputError, counted, warn
from ...model.network import Network
from ...model.values import is_missing, to_number
from ..text.cells import cell_text
from ..text.json_text import parse_json

_NOT_TRAITS = {"vaccine"}
_COLOR = re.compile(r"#(?:[0-9a-fA-F]{3}){1,2}")


def read_auspice(text: str, name: str) -> Network:
    """Branch lengths are differences in `div`, and dates are `num_date`."""
    document = parse_json(text, name)
    builder = NetworkBuilder(source=name)
    divergence: list[float | None] = []
    parents, estimated = [], []
    for parent, label, node in _walk(_roots(document, name), name):
        values = _values(node)
        builder.add_node(label, annotations=values, date=to_number(values.get("num_date")))
        divergence.append(to_number(values.get("div")))
        parents.append(parent)
        estimated.append(_is_estimated(node))
    heights = builder.dates if all(value is None for value in divergence) else divergence
    for child, parent in enumerate(parents):
        if parent >= 0:
            top, bottom = heights[parent], heights[child]
            length = None if top is None or bottom is None else bottom - top
            builder.add_edge(parent, child, length=length)
    meta = _member(document, "meta")
    title = cell_text(_plain(meta.get("title")))
    network = builder.build(name=title, forest=True, calendar=_settle_dates(builder))
    if network.calendar and any(estimated):
        guess: tuple[Doubt, ...] = ("estimated_date",)
        doubts = tuple(guess if estimated[node] else () for node in network.origin.tolist())
        network = replace(network, doubts=doubts)
    return replace(network, colors=_colors(meta))


def _roots(document: Any, name: str) -> list[Any]:
    if not isinstance(document, dict):
        problem = (
            "This is a list, not a tree. Give a list of events as reticulations= (--reticulations)."
        )
    elif isinstance(document.get("tree"), dict | list):
        tree = document["tree"]
        return tree if isinstance(tree, list) else [tree]
    elif "children" in document:
        return [document]
    elif document.get("format") == "ete-reticulate-layout":
        problem = "This is a saved layout. Open it with load_layout()."
    elif isinstance(document.get("nodes"), dict):
        problem = (
            "This is augur node data, which holds no tree. Give the Newick tree, "
            "and this file as metadata= (--metadata)."
        )
    else:
        problem = 'This JSON has no "tree". Give the main file that `augur export v2` wrote.'
    raise InputError(f"{name}: {problem}")


def _walk(roots: list[Any], name: str) -> Iterator[tuple[int, str, dict[str, Any]]]:
    """Each node in preorder, with the number of its parent and its own name."""
    stack = [(-1, "the top", root) for root in reversed(roots)]
    number = 0
    while stack:
        parent, above, node = stack.pop()
        children = (node.get("children") or []) if isinstance(node, dict) else None
        if not isinstance(children, list):
            raise InputError(
                f"{name}: A node below {above} is not an object with a list of children. "
                "Export the file again."
            )
        if number >= limits.MAX_NODES:
            raise InputError(
                f"{name}: The tree has more than the limit of {limits.MAX_NODES:,} nodes. "
                "Export a subsample."
            )
        label = cell_text(_plain(node.get("name", node.get("strain"))))
        yield parent, label, node
        place = repr(label or "an unnamed node")
        stack += [(number, place, child) for child in reversed(children)]
        number += 1


def _values(node: dict[str, Any]) -> dict[str, str]:
    labels = _member(_member(node, "branch_attrs"), "labels")
    version_1 = {k: v for k, v in _member(node, "attr").items() if not k.endswith("_entropy")}
    attributes = version_1 | _member(node, "node_attrs")
    found = {f"{key}_label": value for key, value in labels.items()} | attributes
    found |= _probabilities(attributes)
    return {
        cell_text(key): cell_text(value)
        for key, entry in found.items()
        if key not in _NOT_TRAITS and not is_missing(value := _plain(entry))
    }


def _probabilities(attributes: dict[str, Any]) -> dict[str, Any]:
    """A value's confidence becomes the trait `key.prob`, as in BEAST's trees."""
    found = {}
    for key, entry in attributes.items():
        if isinstance(entry, dict):
            value, odds = entry.get("value"), entry.get("confidence")
        else:
            value, odds = entry, attributes.get(f"{key}_confidence")  # Version 1
        if isinstance(odds, dict) and isinstance(value, str) and value in odds:
            found[f"{key}.prob"] = odds[value]
    return found


def _is_estimated(node: dict[str, Any]) -> bool:
    """Whether a sample's date is the clock's estimate. Every ancestor's is, unmarked."""
    date = _member(_member(node, "node_attrs"), "num_date")
    return date.get("inferred") is True and not node.get("children")


def _colors(meta: dict[str, Any]) -> dict[str, dict[str, str]]:
    """A colouring's scale lists [value, colour]. That of a continuous one has only anchors."""
    found = {}
    for coloring in _items(meta.get("colorings"), dict):
        scale = {
            cell_text(_plain(pair[0])): _long_color(pair[1])
            for pair in _items(coloring.get("scale"), list)
            if len(pair) == 2 and _COLOR.fullmatch(str(pair[1]))
        }
        if scale and coloring.get("type") not in ("continuous", "temporal"):
            found[cell_text(_plain(coloring.get("key")))] = scale
    return found


def _long_color(color: str) -> str:
    return (color if len(color) == 7 else "#" + "".join(2 * digit for digit in color[1:])).lower()


def _items(value: Any, kind: type) -> list[Any]:
    return [item for item in value if isinstance(item, kind)] if isinstance(value, list) else []


def _member(holder: dict[str, Any], key: str) -> dict[str, Any]:
    value = holder.get(key)
    return value if isinstance(value, dict) else {}


def _plain(entry: Any) -> Any:
    """Most attributes are {"value": ...}, but `div`, `accession` and `url` are bare."""
    value = entry.get("value") if isinstance(entry, dict) else entry
    return None if isinstance(value, dict | list) else value


def _settle_dates(builder: NetworkBuilder) -> bool:
    """Keep the dates only if every node has one."""
    undated = builder.dates.count(None)
    if 0 < undated < len(builder.dates):
        warn(
            f"{builder.source}: {counted(undated, 'node has', 'nodes have')} no num_date, so the "
            "tree is drawn by divergence. Date every node to get a calendar."
        )
        builder.dates = [None] * len(builder.dates)
    return not undated
