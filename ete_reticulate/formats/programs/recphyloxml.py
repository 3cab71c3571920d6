"""The transfers of reconciled gene trees in recPhyloXML, on their species tree.

Duchemin and others (2018), "RecPhyloXML: a format for reconciled gene trees",
Bioinformatics 34, 3646.
"""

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


def recphyloxml_entries(stream: TextIO, source: str) -> Iterator[Entry]:
    document = parse_xml(stream, source)
    top = document.find(".//spTree//clade")
    if top is None:
        raise InputError(
            f"{source}: This recPhyloXML has no species tree to draw the transfers on. "
            "Add it as <spTree>, or have the program write it too."
        )
    species, found = _species_tree(top, source), Transfers()
    names = NameIndex(species)
    for group in document.iter("recGeneTree"):
        for root in (*group.findall("clade"), *group.findall("phylogeny/clade")):
            found.gene_trees += 1
            for donor, recipient in _transfers(root):
                found.add(_branch(donor, names, source), _branch(recipient, names, source))
    yield Entry(partial(with_transfers, species, found, are_samples=False))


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
