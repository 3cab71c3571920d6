"""One network in Newick, extended Newick or Rich Newick."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ...model.errors import counted, warn
from ...model.network import Network
from ..text.entries import excerpt
from ..text.statements import QUOTED_LABEL, Statement
from .bpp import tag_hybrids, take_thetas
from .escapes import restore
from .grammar import NewickGrammar
from .occurrences import Occurrences
from .root_marks import stated_rooting
from .simmap import MAP_COMMENT, take_map_comments, with_state_changes

_DECIMAL_POINT = re.compile(r":\s*+-?[0-9]*+\.[0-9]")
_DECIMAL_COMMA = re.compile(r":-?[0-9]++,[0-9]++(?:[eE][-+]?[0-9]+)?(?=[,);\[]|::)")
_OPAQUE = re.compile(rf"\[[^\[\]]*+\]|{QUOTED_LABEL}")


def parse_newick(
    statement: Statement,
    name: str = "",
    translation: Mapping[str, str] | None = None,
    *,
    before: str = "",
) -> Network:
    """Parse one statement. `translation` renames tips, as a NEXUS Translate command does.

    `before` is the text that leads up to the statement.
    """
    network = merged(read_occurrences(statement), name, translation)
    is_rooted = stated_rooting(before + statement.text.partition("(")[0], name)
    return network if is_rooted is None else replace(network, is_rooted=is_rooted)


def may_have_hybrids(statement: Statement) -> bool:
    """Told without parsing. BPP's hybrids are missed where nothing but a name marks them."""
    return any(sign in statement.text for sign in ("#", "phi=", "tau-parent="))


def read_occurrences(statement: Statement) -> Occurrences:
    """The nodes as written, with the habits of each program undone. Hybrids are not yet merged."""
    _refuse_decimal_commas(statement)
    text = statement.text
    tree = restore(NewickGrammar(statement).run(), text)
    if tree.thetas:
        take_thetas(tree)
    if 'label="#' in text:
        _tag_figtree_hybrids(tree)
    if MAP_COMMENT in text:
        take_map_comments(tree)
    return with_state_changes(tree) if tree.maps else tree


def merged(
    tree: Occurrences, name: str = "", translation: Mapping[str, str] | None = None
) -> Network:
    tag_hybrids(tree)
    network = tree.merge(name)
    leaves = np.flatnonzero(network.is_leaf)
    if translation:
        names = list(network.names)
        for leaf in leaves.tolist():
            names[leaf] = translation.get(names[leaf], names[leaf])
        network = replace(network, names=tuple(names))
    unnamed = leaves[np.array(network.names, dtype=object)[leaves] == ""]
    if 0 < len(unnamed) < len(leaves):
        beside = network.describe(int(network.tree.parent[unnamed[0]]))
        warn(
            network.located(
                f"{counted(len(unnamed), 'tip has', 'tips have')} no name, first under {beside}. "
                "Look for a stray comma."
            )
        )
    return network


def _tag_figtree_hybrids(tree: Occurrences) -> None:
    """FigTree saves an inner node's name as the annotation `label`."""
    for node, annotations in enumerate(tree.annotations):
        label = annotations.get("label")
        if isinstance(label, str) and label.startswith("#") and not tree.names[node]:
            tree.set_label(node, label, quoted=len(label))
            tree.annotations[node] = {k: v for k, v in annotations.items() if k != "label"}


def _refuse_decimal_commas(statement: Statement) -> None:
    """(A:0,5,B:0,3) is valid Newick with four tips, and never what was meant."""
    if _DECIMAL_POINT.search(statement.text) or not _DECIMAL_COMMA.search(statement.text):
        return
    text = _OPAQUE.sub(lambda match: "_" * len(match[0]), statement.text)
    suspects = list(_DECIMAL_COMMA.finditer(text))
    if len(suspects) > 1 and 3 * len(suspects) > text.count(":"):
        raise statement.error(
            suspects[0].start() + 1,
            f"The length {excerpt(suspects[0][0][1:])} seems to have a decimal comma, but in "
            "Newick a comma starts another node. Write decimal points.",
        )
