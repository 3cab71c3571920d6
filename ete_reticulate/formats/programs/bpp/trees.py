"""The trees inside BPP's files."""

import re
from dataclasses import replace

from ....model.network import Network
from ...newick.bpp import tag_hybrids
from ...newick.occurrences import Occurrences
from ...newick.parser import merged, read_occurrences
from ...text.statements import Statement

# Up to the ';', or else to the end of the line.
_TREE = re.compile(r"\((?:[^;=\[]++|\[[^\]]*+\])*+;|[^\n]*+")
_TIGHT_HASH = re.compile(r"(?<!\s)#")


def tree_at(file: Statement, start: int) -> Occurrences:
    """The tree that begins at `start`. In BPP's files, '#' is never part of a name."""
    match = _TREE.match(file.text, start)
    assert match is not None  # The pattern can be empty.
    statement = file.part(*match.span())
    return read_occurrences(replace(statement, text=_TIGHT_HASH.sub(" #", statement.text)))


def as_network(tree: Occurrences, *notes: str) -> Network:
    tag_hybrids(tree, from_bpp=True)
    tree.notes = (*notes, *tree.notes)
    return merged(tree)
