"""The result in BPP's output file, or in its saved screen output."""

import re
from dataclasses import replace

from ....model.errors import InputError, warn
from ....model.network import Network
from ...newick.occurrences import Occurrences
from ...text.statements import Statement
from .estimates import NODE_LIST, fitted_tree
from .trees import as_network, tree_at

_WITH_AGES = "Species tree network with taus and thetas"
_WITH_LENGTHS = "Species tree network with attributes"
_WITH_PHIS = "Species tree network ?:"
_START = "Initial species tree:"
_SUMMARIES = {
    r"\(D\) Best tree": "This is BPP's best species tree. Supports are posterior probabilities.",
    r"\(A\) List of best models": "This is the species tree of BPP's best model.",
    "Guide tree with posterior probability": (
        "This is BPP's guide tree. A support is the probability that the split is between species."
    ),
}
RESULT_HEADINGS = (_WITH_AGES, _WITH_LENGTHS, _WITH_PHIS, NODE_LIST, *_SUMMARIES)

_FITTED = "This is BPP's fitted model, with posterior means. Times are in substitutions per site."
_COUNTS_AND_SPECIES = r"[ \d.]*+\([^(),\n]*+\)"  # What comes before a model's tree.
_LABEL_OF_SPECIES = re.compile(r"(?m)^ *+\d++ ++[-\d.]++ ++[-\d.]++ ++([^\s,]++,\S++)")


def read_output(file: Statement) -> Network:
    if (tree := _fitted_network(_without_made_up_labels(file))) is not None:
        return as_network(tree, _FITTED)
    if NODE_LIST in file.text:
        return replace(fitted_tree(file), notes=(_FITTED,))
    for heading, note in _SUMMARIES.items():
        if (tree := _tree_after(file, rf"{heading}.*")) is not None:
            return as_network(tree, note)
    if (tree := _tree_after(file, _START)) is not None:
        warn(
            f"{file.source}: This output ends before BPP's results, so this is the starting tree, "
            "with no estimates and no migration. Check that BPP has finished, and open the file "
            "that it wrote: it shows less on the screen."
        )
        return as_network(tree)
    raise InputError(
        f"{file.source}: No tree was found in this output of BPP. Check that it has finished, or "
        "open the control file."
    )


def _fitted_network(file: Statement) -> Occurrences | None:
    """BPP prints the network three times, each with a part of the estimates."""
    lengths = _tree_after(file, rf"{_WITH_LENGTHS}.*")
    tree = _tree_after(file, f"{_WITH_AGES}:") or _tree_after(file, _WITH_PHIS) or lengths
    if tree and lengths and tree.parents == lengths.parents:
        pairs = zip(tree.annotations, lengths.annotations, strict=True)
        tree.annotations = [{**first, **second} for first, second in pairs]
        if tree.lengths[-1] is None:
            tree.lengths = lengths.lengths
    return tree


def _without_made_up_labels(file: Statement) -> Statement:
    """BPP labels an unnamed ancestor A,B, and prints that in a tree as it is, or as A|B."""
    text = file.text
    labels = _LABEL_OF_SPECIES.findall(text.partition(NODE_LIST)[2])
    for label in sorted(labels, key=len, reverse=True):
        pattern = "[,|]".join(map(re.escape, label.split(",")))
        text = re.sub(rf"\){pattern}(?=[\[:,);\s])", ")" + " " * len(label), text)
    return replace(file, text=text)


def _tree_after(file: Statement, heading: str) -> Occurrences | None:
    """The tree that follows a heading. A delimitation may leave one species, with no bracket."""
    start = r"(?=\(|[^\s;]++;)"
    match = re.search(rf"(?m)^{heading}\s*+(?:{_COUNTS_AND_SPECIES}\s++)?+{start}", file.text)
    return tree_at(file, match.end()) if match else None
