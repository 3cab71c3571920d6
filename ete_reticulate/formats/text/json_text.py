"""JSON of any depth, with errors that name the place."""

import json
import re
from typing import Any

from ...model.errors import InputError

_START = re.compile(r'\s*(?:\{\s*["}]|\[\s*\{\s*"|\[\s*\]\s*$)')
_WRAPPING = re.compile(r"\A(?:\s*+(?://|```).*+)++|```\s*+\Z")
_SPACE = re.compile(r"\s*")


def looks_like_json(head: str) -> bool:
    """An object, or a list of objects. A Newick comment also starts with a bracket."""
    return _START.match(_unwrapped(head)) is not None


def _unwrapped(text: str) -> str:
    """Without comments above it or a code fence around it. Line numbers stay."""
    if text.startswith(("{", "[")):
        return text
    return _WRAPPING.sub(lambda found: "\n" * found[0].count("\n"), text)


def parse_json(text: str, name: str) -> Any:
    text = _unwrapped(text)
    try:
        try:
            return json.loads(text, strict=False)
        except RecursionError:
            return _parse_deep(text)
    except json.JSONDecodeError as error:
        problem = "It ends too early" if error.pos >= len(text.rstrip()) else error.msg
        raise InputError(
            f"{name}, line {error.lineno}, column {error.colno}: This is not valid JSON. "
            f"{problem.removesuffix(' at').removesuffix(' starting')}. "
            "Correct it, or export the file again."
        ) from None
    except ValueError:
        raise InputError(f"{name}: A number has thousands of digits. Correct it.") from None


def _parse_deep(text: str) -> Any:
    """The standard parser recurses, and gives up on a tree a few hundred nodes deep."""
    cursor = _Cursor(text)
    top: list[Any] = []
    stack: list[Any] = [top]
    while True:
        holder = stack[-1]
        key = cursor.key() if isinstance(holder, dict) else None
        value = {} if cursor.take("{") else [] if cursor.take("[") else cursor.scalar()
        if key is None:
            holder.append(value)
        else:
            holder[key] = value
        if isinstance(value, dict | list) and not cursor.take(_closer(value)):
            stack.append(value)
            continue
        while len(stack) > 1 and not cursor.take(","):
            cursor.expect(_closer(stack.pop()))
        if len(stack) == 1:
            if cursor.at < len(text):
                raise json.JSONDecodeError("Extra data", text, cursor.at)
            return top[0]


def _closer(holder: object) -> str:
    return "}" if isinstance(holder, dict) else "]"


class _Cursor:
    """A place in JSON text, always past any white space."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.decoder = json.JSONDecoder(strict=False)
        self._move(0)

    def _move(self, to: int) -> None:
        space = _SPACE.match(self.text, to)
        self.at = space.end() if space else to

    def take(self, mark: str) -> bool:
        found = self.text.startswith(mark, self.at)
        if found:
            self._move(self.at + 1)
        return found

    def expect(self, mark: str) -> None:
        if not self.take(mark):
            raise json.JSONDecodeError(f"Expecting {mark!r}", self.text, self.at)

    def scalar(self) -> Any:
        value, end = self.decoder.raw_decode(self.text, self.at)
        self._move(end)
        return value

    def key(self) -> str:
        if not self.text.startswith('"', self.at):
            raise json.JSONDecodeError("Expecting a name in double quotes", self.text, self.at)
        key: str = self.scalar()
        self.expect(":")
        return key
