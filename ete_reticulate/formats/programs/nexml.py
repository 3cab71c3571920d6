"""NeXML trees and networks, through DendroPy.

Vos and others (2012), "NeXML: rich, extensible, and verifiable representation of comparative data
and metadata", Systematic Biology 61, 675.
"""

import re
from collections.abc import Iterator
from functools import partial
from typing import Any, TextIO
from xml.etree.ElementTree import Element, SubElement, tostring

from ...model.errors import InputError
from ...model.network import Network
from ..newick.occurrences import Mark, Occurrences
from ..text.entries import Entry
from ..text.safe_xml import library_faults, parse_xml, picked

_NAMESPACES = {
    "xmlns": "http://www.nexml.org/2009",
    "xmlns:nex": "http://www.nexml.org/2009",
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
}
_TAG = "reticulate_tag"
_BIOPYTHON_ID = re.compile(r"node\d+")


def nexml_entries(stream: TextIO, source: str) -> Iterator[Entry]:
    root = parse_xml(stream, source)
    taxa = Element("otus", id="taxa")
    SubElement(taxa, "otu", id="")  # DendroPy takes an empty block for a missing one.
    for otu in root.iter("otu"):
        _copy(otu, taxa, picked(otu, "id", "label"))
    unlabelled = {otu.get("id", "") for otu in root.iter("otu") if not otu.get("label")}
    for node in root.iter("node"):
        # Biopython keeps a name in the taxon's id, and repeats the node's own id as its label.
        if _BIOPYTHON_ID.fullmatch(node.get("label", "")) and node.get("label") == node.get("id"):
            del node.attrib["label"]
        if node.get("otu") in unlabelled:
            node.attrib.setdefault("label", node.attrib["otu"])
    graphs = [each for block in root.iter("trees") for each in block if each.findall("node")]
    for number, graph in enumerate(graphs, 1):
        document = Element("nexml", _NAMESPACES)
        document.append(taxa)
        tree = _as_tree(graph)
        SubElement(document, "trees", id="trees", otus="taxa").append(tree)
        name, size = graph.get("label", ""), len(tree.findall("node"))
        text = tostring(document, encoding="unicode")
        yield Entry(partial(_load, text, size, name, f"{source}, {graph.tag} {number}"), name)


def _as_tree(graph: Element) -> Element:
    """DendroPy reads only trees, so each further edge into a node leads to a tagged stand-in."""
    tree = Element("tree", {"id": "tree", "xsi:type": "nex:FloatTree"})
    nodes = {
        node.get("id"): _copy(node, tree, picked(node, "id", "label", "otu"))
        for node in graph.findall("node")
    }
    reached: set[str] = set()
    tags: dict[str, str] = {}
    for edge in graph:
        if edge.tag not in ("edge", "rootedge"):
            continue
        target = edge.get("target", "")
        if edge.tag == "edge" and target in reached and target in nodes:
            if target not in tags:
                tags[target] = f"H{len(tags) + 1}"
                _add_meta(nodes[target], _TAG, tags[target])
            stand_in = SubElement(tree, "node", id=f"stand-in {len(tree)}")
            _add_meta(stand_in, _TAG, tags[target])
            target = stand_in.attrib["id"]
        reached.add(target)
        # DendroPy would take a missing length for zero.
        attributes = {"length": "nan", **picked(edge, "source", "length"), "target": target}
        _copy(edge, tree, attributes)
    return tree


def _copy(element: Element, parent: Element, attributes: dict[str, str]) -> Element:
    copy = SubElement(parent, element.tag, attributes)
    for meta in element.findall("meta"):
        key = meta.get("property") or meta.get("rel")
        value = meta.get("content") or meta.get("href") or (meta.text or "").strip()
        if key and value:
            _add_meta(copy, key.rpartition(":")[2], value)
    return copy


def _add_meta(element: Element, key: str, value: str) -> None:
    attributes = {"xsi:type": "nex:LiteralMeta", "property": f"nex:{key}", "content": value}
    SubElement(element, "meta", attributes)


def _load(document: str, size: int, name: str, source: str) -> Network:
    import dendropy

    with library_faults(source, "NeXML"):
        root = dendropy.Tree.get(data=document, schema="nexml").seed_node
    tree, stack = Occurrences(source), [(root, -1)]
    while stack:
        node, parent = stack.pop()
        number = _add(tree, node, parent)
        stack += [(child, number) for child in reversed(node.child_nodes())]
    # DendroPy joins several roots under a new one, and loses the nodes of a cycle.
    if len(tree.parents) != size:
        raise InputError(
            f"{source}: The edges do not lead from one root to every node. Look for a missing "
            "edge, a second root or a cycle."
        )
    return tree.merge(name)


def _add(tree: Occurrences, node: Any, parent: int) -> int:
    owners = [owner for owner in (node.taxon, node, node.edge) if owner is not None]
    annotations = {item.name: item.value for owner in owners for item in owner.annotations}
    label = (node.taxon.label if node.taxon is not None else None) or node.label or ""
    tag = annotations.pop(_TAG, None)
    number = tree.add(parent, label, length=node.edge.length, annotations=annotations)
    if tag:
        tree.marks[number] = Mark(label, tag, base=False, defines=bool(label), quoted=False)
    return number
