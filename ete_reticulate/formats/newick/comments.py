"""Bracketed comments, and the annotations that BEAST and NHX keep in them."""

import re

from ...model.network import NO_ANNOTATIONS, Annotations
from ..text.brackets import QUOTED_VALUE

_KEY = re.compile(rf"[\s,&]*+({QUOTED_VALUE}|[^=,]*+)\s*+(=?)\s*+")
_VALUE = re.compile(rf"{QUOTED_VALUE}|(?:[^,\[]++|\[[^\[\]]*+\]|\[)*+")
_ITEM = re.compile(rf"\s*+([{{}},]|{QUOTED_VALUE}|[^{{}},]++)")
_WHOLLY_QUOTED = re.compile(QUOTED_VALUE)
# A field with no quotes or nested lists, or else the whole rest of the comment.
_PLAIN_FIELD = re.compile(
    r"""([^\s=,&'"]++)=(?:(\{[^{}'"]*+)\}|([^\s,{\['"]*+))(?:,|\Z)|(.++)""", re.DOTALL
)
_NHX_FIELD = re.compile(r":(?=[^:=]*+=)")
_MAX_NESTING = 20
_OPENINGS = ("&", "phi=", "tau-parent=")  # BPP may leave out the ampersand.

Value = str | tuple["Value", ...]


def parse_comment(comment: str) -> Annotations:
    """The annotations in `&key=value,...` or `&&NHX:key=value:...`, given without brackets.

    Any other comment is a remark, and has none.
    """
    comment = comment.strip()
    if comment.startswith("&&NHX"):
        fields = (field.partition("=") for field in _NHX_FIELD.split(comment.rstrip(":"))[1:])
        return {key.strip(): unquoted(value) for key, _, value in fields}
    if not comment.startswith(_OPENINGS) or comment.upper() in ("&R", "&U"):
        return NO_ANNOTATIONS
    annotations: dict[str, Value] = {}
    # Nearly every comment is plain to its end, and one scan reads it in a third of the time.
    for key, items, text, rest in _PLAIN_FIELD.findall(comment.removeprefix("&")):
        if rest:
            annotations |= _any_fields(rest)
        elif items:
            annotations[key] = tuple(filter(None, map(str.strip, items[1:].split(","))))
        else:
            annotations[key] = text
    return annotations


def _any_fields(comment: str) -> dict[str, Value]:
    annotations: dict[str, Value] = {}
    position = 0
    while (match := _KEY.match(comment, position)) and match.end() > position:
        value: Value = "true"
        position = match.end()
        if match[2]:
            value, position = _value(comment, position)
        if key := unquoted(match[1]):
            annotations[key] = value
    return annotations


def joined(first: Annotations, second: Annotations) -> Annotations:
    """The annotations of two comments on one node."""
    return {**first, **second} if first and second else first or second


def unquoted(text: str) -> str:
    text = text.strip()
    if text.startswith(("'", '"')) and _WHOLLY_QUOTED.fullmatch(text):
        return text[1:-1].replace(text[0] * 2, text[0])
    return text


def _value(comment: str, start: int) -> tuple[Value, int]:
    if comment.startswith("{", start):
        return _list(comment, start)
    match = _VALUE.match(comment, start)
    assert match is not None  # The pattern can be empty.
    return unquoted(match[0]), match.end()


def _list(comment: str, start: int) -> tuple[Value, int]:
    """A {list}, perhaps of lists. One that is never closed is kept as text."""
    open_lists: list[list[Value]] = []
    for match in _ITEM.finditer(comment, start):
        if match[1] == "{":
            open_lists.append([])
            if len(open_lists) > _MAX_NESTING:
                break
        elif match[1] == "}":
            items = tuple(open_lists.pop())
            if not open_lists:
                return items, match.end()
            open_lists[-1].append(items)
        elif match[1] != ",":
            open_lists[-1].append(unquoted(match[1]))
    return comment[start:], len(comment)
