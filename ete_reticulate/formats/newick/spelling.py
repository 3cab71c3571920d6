"""How names, numbers and annotations are spelt in the files that we write."""

import re

import numpy as np

from ...model.network import Annotations
from .escapes import BASE_EDGE, HYBRID_TIP, MARK_KEY, escaped

_PLAIN_NAME = re.compile(r"""[^\s(),:;\[\]'"#={}\\]*""").fullmatch
_PLAIN_VALUE = re.compile(r"""[^\s(),:;\[\]'"={}&]+""").fullmatch
_LOOKS_ESCAPED = r"%(?=[0-9A-Fa-f]{2})"
# PhyloNetworks and Bio.Phylo pay no heed to quotes inside a comment.
_UNSAFE_IN_BEAST = re.compile(rf"[()\[\];\n\r]|{_LOOKS_ESCAPED}")
# ETE cuts a tree at every bracket and comma before it looks at comments.
_UNSAFE_IN_NHX = re.compile(rf"""[()\[\];,:='"\\]|[^\S ]|\A | \Z|{_LOOKS_ESCAPED}""")
_FIRST_LETTER = re.compile(r"(?s)\A.")

OUR_KEYS = frozenset({BASE_EDGE, HYBRID_TIP, MARK_KEY})
NUMBER_KEYS = frozenset({"support", "gamma"})
ETE_KEYS = frozenset({"name", "dist", "support", "children", "up", "features"})
"""As NHX keys, these would overwrite what ETE has read from the tree itself."""


def decimal(number: float) -> str:
    """All the digits, and no exponent: PhyloNet's grammar has none, nor PhyloNetworks' gamma."""
    text = repr(float(number))
    return np.format_float_positional(number, trim="0") if "e" in text else text


def quoted(name: str) -> str:
    return name if _PLAIN_NAME(name) else in_quotes(name)


def in_quotes(name: str) -> str:
    return "'" + name.replace("'", "''") + "'"


def needs_escapes(annotations: Annotations, *, nhx: bool) -> bool:
    """Whether a plain reading of the comment would give other annotations."""
    unsafe = _UNSAFE_IN_NHX if nhx else _UNSAFE_IN_BEAST
    for key, value in annotations.items():
        if key in OUR_KEYS or (nhx and (key in ETE_KEYS or _is_list(value))):
            return True
        if unsafe.search(str(key)) or unsafe.search(_text(value)):
            return True
    return False


def pairs(annotations: Annotations, *, nhx: bool, marked: bool) -> list[str]:
    """Each annotation as key=value. Nothing is escaped unless the tree is `marked` as ours."""
    taken = (OUR_KEYS | NUMBER_KEYS | (ETE_KEYS if nhx else set())) if marked else ()
    spell = _for_nhx if nhx else _for_beast
    return [
        f"{escaped(key, _FIRST_LETTER) if key in taken else spell(str(key), marked)}"
        f"={spell(value, marked)}"
        for key, value in annotations.items()
        if value is not None
    ]


def _for_nhx(value: object, marked: bool) -> str:
    text = escaped(_text(value), _UNSAFE_IN_NHX)
    would_pass_for_list = marked and text.startswith("{") and not _is_list(value)
    return escaped(text, _FIRST_LETTER) if would_pass_for_list else text


def _for_beast(value: object, marked: bool) -> str:
    if isinstance(value, set | frozenset):
        value = sorted(value, key=str)
    if isinstance(value, tuple | list):
        return "{" + ",".join(_for_beast(item, marked) for item in value) + "}"
    text = escaped(str(value), _UNSAFE_IN_BEAST) if marked else str(value)
    return text if _PLAIN_VALUE(text) else '"' + text.replace('"', '""') + '"'


def _text(value: object) -> str:
    return _for_beast(value, marked=False) if _is_list(value) else str(value)


def _is_list(value: object) -> bool:
    return isinstance(value, tuple | list | set | frozenset)
