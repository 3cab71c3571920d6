"""Where a comment in square brackets ends."""

import re

# A quote counts only around a whole key or value, because of names such as Côte d'Ivoire.
QUOTED_VALUE = r"""(?:"(?:[^"]++|"")*+"|'(?:[^']++|'')*+')(?=\s*+(?:[,=}\]]|\Z))"""
_BRACKET = re.compile(r"[\[\]]")
_BRACKET_OR_VALUE = re.compile(rf"[\[\]]|(?<=[&=,{{])\s*+{QUOTED_VALUE}")


def comment_end(text: str, start: int) -> int:
    """Where the comment that opens at `start` stops, or -1 if it never does. Comments nest."""
    pattern = _BRACKET_OR_VALUE if text.startswith("[&", start) else _BRACKET
    depth = 0
    for match in pattern.finditer(text, start):
        depth += (match[0] == "[") - (match[0] == "]")
        if not depth:
            return match.end()
    return -1
