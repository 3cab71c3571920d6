"""What our writers add so that a file suits other programs and still reads back exactly.

On a hybrid, `base_edge=true` picks the edge of the base tree, and `hybrid_tip=true` says that its
one child only lends it a name. The rest holds only in a tree that is marked as written here:

- A number after ')' is a support, unless it is in quotes. So is the annotation `support`.
- The annotation `gamma` is the edge's gamma.
- `%2C` and the like stand for characters that other programs cannot take in a comment.
"""

import re
from urllib.parse import unquote

from ...model.network import NO_ANNOTATIONS, Annotations
from ..text.statements import is_number
from .comments import Value, parse_comment
from .occurrences import Occurrences

BASE_EDGE, HYBRID_TIP = "base_edge", "hybrid_tip"
MARK_KEY, MARK_VALUE = "written_by", "ete-reticulate"
NEXUS_MARK = f"[written by {MARK_VALUE}]"
FULL_NAME = "full name:"

_FULL_NAME = re.compile(rf"tree [\w.]++ \[{FULL_NAME} ([\w.%]++)\]")
_MARKED_NEXUS = re.compile(rf"\s*+(?:\[&R\]\s*+)?{re.escape(NEXUS_MARK)}")


def escaped(text: str, unsafe: re.Pattern[str]) -> str:
    return unsafe.sub(lambda match: "".join(f"%{byte:02X}" for byte in match[0].encode()), text)


def full_name(command: str) -> str:
    """The name of a tree in NEXUS, if it had to be written in a comment."""
    match = _FULL_NAME.match(command)
    return unquote(match[1]) if match else ""


def restore(tree: Occurrences, text: str) -> Occurrences:
    """Undo it all in a tree that was read from `text`."""
    lenders = _take_hybrid_keys(tree) if tree.marks else set()
    is_nhx = "[&&NHX" in text
    if tree.annotations[0].get(MARK_KEY) == MARK_VALUE:
        _take(tree, 0, MARK_KEY)
        _decode(tree, is_nhx and text.rstrip("; \n").endswith(f":{MARK_KEY}={MARK_VALUE}]"))
    elif _MARKED_NEXUS.match(text):
        _decode(tree, is_nhx=False)
    return tree.only([v for v in range(len(tree.parents)) if v not in lenders]) if lenders else tree


def _take_hybrid_keys(tree: Occurrences) -> set[int]:
    """Returns the tips that have given their names to hybrids."""
    inner, lenders = set(tree.parents), set()
    for node, mark in tree.marks.items():
        if tree.annotations[node].get(BASE_EDGE) == "true":
            _take(tree, node, BASE_EDGE)
            mark = mark._replace(base=True)
        child, after = node + 1, tree.parents[node + 1 : node + 3]
        has_one_tip = after[:1] == [node] and after[1:] != [node] and child not in inner
        if has_one_tip and tree.annotations[node].get(HYBRID_TIP) == "true":
            _take(tree, node, HYBRID_TIP)
            mark = mark._replace(name=tree.names[child], defines=True)
            lenders.add(child)
        tree.marks[node] = mark
    return lenders


def _decode(tree: Occurrences, is_nhx: bool) -> None:
    for node in set(tree.parents) - tree.quoted - {-1}:
        if is_number(tree.names[node]):
            tree.supports[node], tree.names[node] = float(tree.names[node]), ""
    for node, annotations in enumerate(tree.annotations):
        if annotations:
            for key, numbers in (("support", tree.supports), ("gamma", tree.gammas)):
                if isinstance(value := annotations.get(key), str) and is_number(value):
                    numbers[node] = float(value)
                    _take(tree, node, key)
            tree.annotations[node] = _unescaped(tree.annotations[node], is_nhx)


def _take(tree: Occurrences, node: int, key: str) -> None:
    rest = {other: value for other, value in tree.annotations[node].items() if other != key}
    tree.annotations[node] = rest or NO_ANNOTATIONS


def _unescaped(annotations: Annotations, is_nhx: bool) -> Annotations:
    plain = _from_nhx if is_nhx else _from_beast
    return {unquote(key): plain(value) for key, value in annotations.items()} or NO_ANNOTATIONS


def _from_beast(value: Value) -> Value:
    return unquote(value) if isinstance(value, str) else tuple(map(_from_beast, value))


def _from_nhx(value: Value) -> Value:
    """NHX has no lists, so a list is written as BEAST would, and escaped as a whole."""
    text = str(value)
    plain: Value = parse_comment(f"&k={unquote(text)}")["k"] if text[:1] == "{" else unquote(text)
    return plain
