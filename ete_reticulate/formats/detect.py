"""Tell a file's format from its content, and hand it to that format's reader.

Readers that most files do not need are imported late, to keep the start quick.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import TextIO

from ..model.errors import InputError, require_choice
from ..model.network import Network
from .calendars.tree_dates import with_dates
from .tables.workbook import is_workbook
from .text.entries import Entry, excerpt
from .text.json_text import looks_like_json
from .text.sources import TextSource, as_text, display_name, is_text_source, open_bytes

_TABLES = ("edges", "contacts")
FORMATS = (
    *("newick", "nexus", "snaq", "phylonet", "treemix", "qpgraph", "phyloxml", "nexml", "auspice"),
    *_TABLES,
)

_HEAD = 1 << 18
_ANY_TABLE = "table"
_NEXUS = re.compile(r"(?im)^[ \t]*+(?:#[ \t]*+nexus\b|begin[ \t]++(?:trees|networks)[ \t]*+;)")
_OPENS_TREE = re.compile(r"\s*+(?:\[[^\[\]]*+\]\s*+)*+\([^)]*?[(,:]")
_XML_ROOT = re.compile(r"<!--.*?(?:-->|\Z)|<(?:[\w.-]++:)?+([A-Za-z][\w.-]*+)", re.DOTALL)
_NOT_READ = {
    r"\A\s*+(?:strict )?digraph\b": (
        "This is a Graphviz file. Open the graph file that it was made from, such as qpGraph's "
        ".ggg, or list its edges in a table with the columns from and to."
    ),
    r"(?s)\A#DENDROSCOPE.*\n\{(?:NETWORK|GRAPH)\b": (
        "This is a network in Dendroscope's own format. Export it from there as Newick or NEXUS."
    ),
    r"\Aversion https://git-lfs": "This is a Git LFS pointer. Fetch the file with git lfs pull.",
}


def entries(source: TextSource, format: str | None = None) -> Iterator[Entry]:
    """The source's networks, found as it is read."""
    if isinstance(format, str):
        format = format.lower()
    if format is not None:
        require_choice("format", format, FORMATS)
    if not is_text_source(source) and _is_frame(source):
        yield _table(source, "", format)
        return
    name = display_name(source)
    with open_bytes(source) as data:
        is_sheet = is_workbook(data.read(8))
        data.seek(0)
        if is_sheet:
            yield _table(data, name, format)
            return
        stream = as_text(data, name)
        head = stream.read(_HEAD)
        if len(head) < _HEAD and not head.strip():
            raise InputError(
                f"{name}: No tree was found, as it is empty. Check that the program that wrote "
                "it has finished."
            )
        format = format or _detect(head, name)
        stream.seek(0)
        if format in (*_TABLES, _ANY_TABLE):
            yield _table(stream, name, format)
            return
        for entry in _reader(format)(stream, name):
            yield replace(entry, load=partial(_dated, entry.load))


def _detect(head: str, name: str) -> str:
    if looks_like_json(head):
        return "auspice"
    if head.lstrip().startswith("<"):
        return _xml_format(head, name)
    if _NEXUS.search(head):
        return "nexus"
    if _OPENS_TREE.match(head) and not head.partition(";")[2].strip():
        return "newick"
    return _unmarked_format(head, name)


def _unmarked_format(head: str, name: str) -> str:
    from .newick.files import holds_tree
    from .programs.logs import looks_like_log
    from .programs.qpgraph import looks_like_qpgraph
    from .programs.treemix import looks_like_treemix

    for sign, advice in _NOT_READ.items():
        if re.search(sign, head):
            raise InputError(f"{name}: {advice}")
    if looks_like_treemix(head, name):
        return "treemix"
    if looks_like_log(head):
        return "phylonet"
    if _OPENS_TREE.match(head):
        return "newick"
    if looks_like_qpgraph(head):
        return "qpgraph"
    from .records.graph_tables import looks_like_graph_table, looks_like_table

    if looks_like_graph_table(head) or (not holds_tree(head) and looks_like_table(head)):
        return _ANY_TABLE
    return "newick"


def _xml_format(head: str, name: str) -> str:
    root = next(filter(None, (match[1] for match in _XML_ROOT.finditer(head))), "")
    if root.lower() in ("phyloxml", "phylogeny", "nexml"):
        return "nexml" if root.lower() == "nexml" else "phyloxml"
    hints = {
        "html": "This is a web page. Download the raw file.",
        "beast": "This is BEAST's input. Open the .trees file that it writes.",
    }
    hint = hints.get(root.lower(), "Only PhyloXML and NeXML are read.")
    raise InputError(
        f"{name}: No tree was found in this XML, whose root is {excerpt(root)}. {hint}"
    )


def _reader(format: str) -> Callable[[TextIO, str], Iterator[Entry]]:
    match format:
        case "phyloxml":
            from .programs.phyloxml import phyloxml_entries as reader
        case "nexml":
            from .programs.nexml import nexml_entries as reader
        case "snaq" | "phylonet":
            from .programs.logs import log_entries as reader
        case "treemix":
            from .programs.treemix import treemix_entries as reader
        case "qpgraph":
            from .programs.qpgraph import qpgraph_entries as reader
        case "nexus":
            from .newick.nexus import nexus_entries as reader
        case "auspice":
            return _auspice_entries
        case _:
            from .newick.files import newick_entries as reader
    return reader


def _auspice_entries(stream: TextIO, name: str) -> Iterator[Entry]:
    from .programs.auspice import read_auspice

    yield Entry(partial(read_auspice, stream.read(), name))


def _is_frame(source: object) -> bool:
    from .tables.sources import is_frame

    return is_frame(source)


def _table(source: object, name: str, format: str | None) -> Entry:
    from .records.graph_tables import read_graph_table

    network = read_graph_table(source, name, None if format == _ANY_TABLE else format)
    return Entry(partial(_as_read, network))


def _as_read(network: Network) -> Network:
    return network


def _dated(load: Callable[[], Network]) -> Network:
    return with_dates(load())
