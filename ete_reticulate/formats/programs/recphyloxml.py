"""The transfers of reconciled gene trees in recPhyloXML, on their species tree.

Duchemin and others (2018), "RecPhyloXML: a format for reconciled gene trees",
Bioinformatics 34, 3646.
"""

import io
import re
from collections.abc import Iterator
from functools import partial
from typing import TextIO
from xml.etree.ElementTree import Element

from ...model.builder import NetworkBuilder
from ...model.errors import InputError
from ...model.names import NameIndex
from ...model.network import Network
from ...model.values import to_number
from ..text.entries import Entry, excerpt
from ..text.safe_xml import parse_xml
from .transfers import Transfers, with_transfers

# The last two are from the format's first version.
_LEAVING = ("branchingOut", "speciationOut", "speciationOutLoss")
_OUTSIDE = (None, "-1")
_BETWEEN_DOCUMENTS = re.compile(r"(?<=</recPhylo>)(?=\s*+<(?:\?xml|recPhylo))")

_Shape = frozenset[tuple[str, str]]


def recphyloxml_entries(stream: TextIO, source: str) -> Iterator[Entry]:
    """One for each different species tree, with the transfers of all its gene trees."""
    by_shape: dict[_Shape, tuple[Network, NameIndex, Transfers]] = {}
    for document in _documents(stream.read(), source):
        trees = {_shape(tree): tree for tree in _species_trees(document, source)}
        gene_trees = [list(_transfers(root)) for root in _roots(document, "recGeneTree")]
        for shape, tree in trees.items():
            _, names, found = by_shape.setdefault(shape, (tree, NameIndex(tree), Transfers()))
            found.gene_trees += len(gene_trees)
            for transfers in gene_trees:
                for donor, recipient in transfers:
                    found.add(_branch(donor, names, source), _branch(recipient, names, source))
    for species, _, found in by_shape.values():
        yield Entry(partial(with_transfers, species, found, are_samples=False))


def _documents(text: str, source: str) -> Iterator[Element]:
    """Programs write a file for each gene family, and users join them end to end."""
    line = 1
    for document in _BETWEEN_DOCUMENTS.split(text):
        yield parse_xml(io.StringIO(document), source, first_line=line)
        line += document.count("\n")


def _roots(document: Element, tag: str) -> Iterator[Element]:
    for group in document.iter(tag):
        yield from (*group.findall("clade"), *group.findall("phylogeny/clade"))


def _species_trees(document: Element, source: str) -> list[Network]:
    if trees := [_species_tree(top, source) for top in _roots(document, "spTree")]:
        return trees
    raise InputError(
        f"{source}: This recPhyloXML has no species tree to draw the transfers on. "
        "Add it as <spTree>, or have the program write it too."
    )


def _shape(tree: Network) -> _Shape:
    """Each node's name with its parent's, which is the same for any order of the children."""
    above = (tree.names[parent] if parent >= 0 else "" for parent in tree.tree.parent.tolist())
    return frozenset(zip(tree.names, above, strict=True))


def _species_tree(top: Element, source: str) -> Network:
    builder, stack = NetworkBuilder(source), [(top, -1)]
    while stack:
        clade, parent = stack.pop()
        name = " ".join((clade.findtext("name") or clade.findtext("node_id") or "").split())
        node = builder.add_node(name)
        text = (clade.findtext("branch_length") or clade.get("branch_length") or "").strip()
        if text and to_number(text) is None:
            raise InputError(
                f"{source}: The branch length {excerpt(text)} of the species {excerpt(name)} is "
                "not a number. Correct it."
            )
        builder.add_edge(parent, node, length=to_number(text))
        stack += [(child, node) for child in reversed(clade.findall("clade"))]
    return builder.build()


def _transfers(root: Element) -> Iterator[tuple[str | None, str | None]]:
    """The donor and recipient of each transfer in a gene tree.

    A gene that has left a species may split outside the tree, and so reach several recipients.
    """
    stack: list[tuple[Element, str | None]] = [(root, None)]
    while stack:
        clade, donor = stack.pop()
        for event in clade.iterfind("eventsRec/*"):
            location = event.get("speciesLocation")
            if event.tag == "transferBack":
                recipient = event.get("destinationSpecies")
                yield donor, recipient
                donor = recipient
            elif location not in _OUTSIDE:
                donor = location if event.tag in _LEAVING else None
        stack += [(child, donor) for child in reversed(clade.findall("clade"))]


def _branch(name: str | None, names: NameIndex, source: str) -> int | None:
    return None if name is None or not names.find(name) else names.node(name, source)
