"""[&R] and [&U], with which a file says whether a tree is rooted."""

import re

from .escapes import NEXUS_MARK

_MARK = re.compile(r"(?i)\[&([RU])\]")
_DEFAULT_NAME = re.compile(r"tree_\d+|network\d+")  # FigTree's, and our writer's.


def stated_rooting(before: str, name: str) -> bool | None:
    """What the text before a tree's first bracket says.

    FigTree and our own writer mark a tree as rooted unless told otherwise, so that says nothing.
    """
    if not (mark := _MARK.search(before)):
        return None
    if mark[1] in "Uu":
        return False
    return None if NEXUS_MARK in before or _DEFAULT_NAME.fullmatch(name) else True
