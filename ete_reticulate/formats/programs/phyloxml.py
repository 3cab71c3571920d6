"""PhyloXML, through Biopython.

Han and Zmasek (2009), "phyloXML: XML for evolutionary biology and comparative genomics",
BMC Bioinformatics 10, 356.
"""

import io
from collections.abc import Iterator
from functools import partial
from typing import Any, TextIO
from xml.etree.ElementTree import Element, SubElement, tostring

from ...model.network import Network
from ..newick.occurrences import Occurrences
from ..text.entries import Entry
from ..text.safe_xml import library_faults, parse_xml, picked

_READ = {
    "name": (),
    "branch_length": (),
    "confidence": (),
    "property": (),
    "taxonomy": ("scientific_name", "common_name", "code"),
    "sequence": ("name", "symbol"),
    "distribution": ("desc",),
    "date": ("desc", "value"),
}
"""The elements of a clade that are used, and their parts."""
_RELATIONS = (
    "The tree has <clade_relation> elements. They have no direction, so they are not drawn: "
    "list them as reticulations= (--reticulations)."
)


def phyloxml_entries(stream: TextIO, source: str) -> Iterator[Entry]:
    for number, phylogeny in enumerate(parse_xml(stream, source).iter("phylogeny"), 1):
        if (root := phylogeny.find("clade")) is None:
            continue
        name = " ".join(phylogeny.findtext("name", "").split())
        document, parents = _flattened(phylogeny, root)
        load = partial(_load, document, parents, name, f"{source}, phylogeny {number}")
        yield Entry(load, name, notes=(_RELATIONS,) * bool(phylogeny.findall("clade_relation")))


def _flattened(phylogeny: Element, root: Element) -> tuple[str, list[int]]:
    """A document with all clades side by side, as Biopython recurses, and each one's parent."""
    document = Element("phyloxml", xmlns="http://www.phyloxml.org")
    star = SubElement(SubElement(document, "phylogeny", rooted="true"), "clade")
    outside: dict[str, list[Element]] = {}
    for element in phylogeny.iterfind("property[@id_ref]"):
        outside.setdefault(element.attrib["id_ref"], []).append(element)
    parents: list[int] = []
    stack = [(root, -1)]
    while stack:
        clade, parent = stack.pop()
        stack += [(child, len(parents)) for child in reversed(clade.findall("clade"))]
        parents.append(parent)
        copy = SubElement(star, "clade")
        if clade.find("branch_length") is None:
            copy.attrib.update(picked(clade, "branch_length"))
        for element in [*clade, *outside.get(clade.get("id_source", ""), [])]:
            if element.tag in _READ:
                _copy(element, copy)
    return tostring(document, encoding="unicode"), parents


def _copy(element: Element, clade: Element) -> None:
    parts = [part for part in element if part.tag in _READ[element.tag] and _text(part)]
    if not parts and not _text(element):
        return
    copy = SubElement(clade, element.tag, picked(element, "type", "ref"))
    copy.text = _text(element)
    if element.tag == "property":
        copy.attrib.update(applies_to="clade", datatype="xsd:string")
    for part in parts:
        SubElement(copy, part.tag).text = _text(part)


def _text(element: Element) -> str:
    return (element.text or "").strip()


def _load(document: str, parents: list[int], name: str, source: str) -> Network:
    from Bio.Phylo import PhyloXMLIO

    with library_faults(source, "PhyloXML"):
        clades = next(PhyloXMLIO.parse(io.StringIO(document))).root.clades
    tree = Occurrences(source)
    for clade, parent in zip(clades, parents, strict=True):
        annotations = clade_annotations(clade)
        others = [annotations[key] for key in _READ["taxonomy"] if key in annotations]
        others += [sequence.name or sequence.symbol or "" for sequence in clade.sequences]
        tree.add(
            parent,
            clade.name or next(iter(others), ""),
            length=clade.branch_length,
            support=float(clade.confidences[0]) if clade.confidences else None,
            annotations=annotations,
        )
    return tree.merge(name)


def clade_annotations(clade: Any) -> dict[str, str]:
    """The taxonomy, place, date and properties of a Biopython PhyloXML clade."""
    values = {}
    if clade.taxonomies:
        taxonomy = clade.taxonomies[0]
        values["scientific_name"], values["code"] = taxonomy.scientific_name, taxonomy.code
        values["common_name"] = next(iter(taxonomy.common_names), None)
    if clade.distributions:
        values["distribution"] = clade.distributions[0].desc
    if clade.date is not None:
        values |= {"date_description": clade.date.desc, "date_value": clade.date.value}
    for item in clade.properties:
        values[(item.ref or "property").rpartition(":")[2]] = item.value
    return {key: str(value) for key, value in values.items() if value is not None}
