"""Tell a file's format from its content, and hand it to that format's reader.

To add a format, add a row to `_TABLE`. Signs and readers are imported only when their turn comes,
so that a plain Newick file opens quickly.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from importlib import import_module
from typing import Any, Literal, TextIO

from ..model.errors import InputError, require_choice
from ..model.network import Network
from ..model.values import Links
from .calendars.tree_dates import with_dates
from .text.entries import Entry, excerpt
from .text.json_text import looks_like_json
from .text.sources import TextSource, as_text, display_name, is_frame, is_text_source, open_bytes

FormatName = Literal[
    "ale", "auspice", "bpp", "contacts", "dot", "edges", "newick", "nexml", "nexus", "phylonet",
    "phyloxml", "qpgraph", "recphyloxml", "snaq", "treemix", "tskit",
]  # fmt: skip

_HEAD_LENGTH = 1 << 18
_MAGIC_LENGTH = 16
_NEXUS = re.compile(r"(?im)^[ \t]*+(?:#[ \t]*+nexus\b|begin[ \t]++(?:trees|networks)[ \t]*+;)")
_OPENS_TREE = re.compile(r"\s*+(?:\[[^\[\]]*+\]\s*+)*+\([^)]*?[(,:]")
_XML_ROOT = re.compile(r"<!--.*?(?:-->|\Z)|<(?:[\w.-]++:)?+([A-Za-z][\w.-]*+)", re.DOTALL)


class Head(str):
    """The start of a file's text, which is all that a sign sees."""

    file_name = ""

    @property
    def xml_root(self) -> str | None:
        """The first element's name in small letters. None unless the text is XML."""
        if not self.lstrip().startswith("<"):
            return None
        return next(filter(None, (match[1] for match in _XML_ROOT.finditer(self))), "").lower()


@dataclass(frozen=True)
class Format:
    name: FormatName | Literal[""]
    """What format= calls it. Empty for a kind of file that can only be recognized."""
    sign: Callable[[Head], object] | bytes | None
    """A test of the text, or a binary file's first bytes. None if it is read only on request."""
    reader: Callable[[Any, str], Iterator[Entry]]
    """Takes the text, or the bytes of a binary file, and the file's name."""


def _late(place: str) -> Callable[..., Any]:
    """The function "module:name" of this package, imported when it is first called."""
    module, name = place.split(":")
    return lambda *given: getattr(import_module(f".{module}", __package__), name)(*given)


def _xml(*roots: str) -> Callable[[Head], bool]:
    return lambda head: head.xml_root in roots


def _refused(advice: str) -> Callable[[Any, str], Iterator[Entry]]:
    def refuse(_: object, name: str) -> Iterator[Entry]:
        raise InputError(f"{name}: {advice}")

    return refuse


def _other_xml(stream: TextIO, name: str) -> Iterator[Entry]:
    root = Head(stream.read(_HEAD_LENGTH)).xml_root or ""
    hints = {
        "html": "This is a web page. Download the raw file.",
        "beast": "This is BEAST's input. Open the .trees file that it writes.",
    }
    hint = hints.get(root, "Only PhyloXML, NeXML and recPhyloXML are read.")
    raise InputError(
        f"{name}: No tree was found in this XML, whose root is {excerpt(root)}. {hint}"
    )


def _auspice_entries(stream: TextIO, name: str) -> Iterator[Entry]:
    from .programs.auspice import read_auspice

    yield Entry(partial(read_auspice, stream.read(), name))


def _table_entries(
    source: object, name: str, kind: str | None = None, links: Links | None = None
) -> Iterator[Entry]:
    from .records.graph_tables import read_graph_table

    yield Entry(partial(_as_read, read_graph_table(source, name, kind, links=links)))


def _is_one_tree(head: Head) -> bool:
    return bool(_OPENS_TREE.match(head)) and not head.partition(";")[2].strip()


def _is_treemix(head: Head) -> bool:
    from .programs.treemix import looks_like_treemix

    return looks_like_treemix(head, head.file_name)


def _is_table(head: Head) -> bool:
    from .newick.files import holds_tree
    from .records.graph_tables import looks_like_graph_table, looks_like_table

    return looks_like_graph_table(head) or (not holds_tree(head) and looks_like_table(head))


_NEWICK = _late("newick.files:newick_entries")
_LOG = _late("programs.logs:log_entries")
_DENDROSCOPE = re.compile(r"(?s)#DENDROSCOPE.*\n\{(?:NETWORK|GRAPH)\b")
_EXPORT_IT = (
    "This is a network in Dendroscope's own format. Export it from there as Newick or NEXUS."
)
_TREEMIX_LOG = r"(?m)^(?:TreeMix v\. ?|OrientAGraph )\d"
_OPEN_TREEOUT = (
    "This is what TreeMix prints while it searches, and its trees are only steps on the way. "
    "Open the run's .treeout.gz or .edges.gz file."
)
_FETCH_IT = "This is a Git LFS pointer. Fetch the file with git lfs pull."

# The first row whose sign fits is taken, so a loose sign stands after the strict ones.
# fmt: off
_TABLE = (
    Format("", b"PK\x03\x04", _table_entries),  # A workbook.
    Format("tskit", b"\x89KAS\r\n\x1a\n", _late("programs.tree_sequences:tree_sequence_entries")),
    Format("auspice", looks_like_json, _auspice_entries),
    Format("phyloxml", _xml("phyloxml", "phylogeny"), _late("programs.phyloxml:phyloxml_entries")),
    Format("nexml", _xml("nexml"), _late("programs.nexml:nexml_entries")),
    Format("recphyloxml", _xml("recphylo", "recphyloxml", "recgenetree"),
           _late("programs.recphyloxml:recphyloxml_entries")),
    Format("", lambda head: head.xml_root is not None, _other_xml),
    Format("nexus", _NEXUS.search, _late("newick.nexus:nexus_entries")),
    Format("newick", _is_one_tree, _NEWICK),
    Format("dot", _late("text.dot_language:looks_like_dot"),
           _late("programs.graphviz:dot_entries")),
    Format("ale", _late("programs.ale:looks_like_ale"), _late("programs.ale:ale_entries")),
    Format("", _late("records.transfer_table:looks_like_transfer_table"),
           _late("records.transfer_table:transfer_table_entries")),
    Format("", _DENDROSCOPE.match, _refused(_EXPORT_IT)),
    Format("", re.compile("version https://git-lfs").match, _refused(_FETCH_IT)),
    Format("bpp", _late("programs.bpp.files:looks_like_bpp"),
           _late("programs.bpp.files:bpp_entries")),
    Format("", partial(re.search, _TREEMIX_LOG), _refused(_OPEN_TREEOUT)),
    Format("treemix", _is_treemix, _late("programs.treemix:treemix_entries")),
    Format("phylonet", _late("programs.logs:looks_like_log"), _LOG),
    Format("snaq", None, _LOG),
    Format("newick", _OPENS_TREE.match, _NEWICK),
    Format("qpgraph", _late("programs.qpgraph:looks_like_qpgraph"),
           _late("programs.qpgraph:qpgraph_entries")),
    Format("", _is_table, _table_entries),
    Format("edges", None, _table_entries),
    Format("contacts", None, _table_entries),
    Format("newick", lambda _: True, _NEWICK),
)
# fmt: on
FORMATS = tuple(sorted({row.name for row in _TABLE} - {""}))


def entries(
    source: TextSource, format: str | None = None, links: Links | None = None
) -> Iterator[Entry]:
    """The source's networks, found as it is read."""
    asked = _asked_for(format, links)
    kind = asked.name if asked and asked.name else None
    if not is_text_source(source) and is_frame(source):
        yield from _table_entries(source, "", kind, links)
        return
    name = display_name(source)
    with open_bytes(source) as data:
        magic = data.read(_MAGIC_LENGTH)
        data.seek(0)
        binary = (
            row for row in _TABLE if isinstance(row.sign, bytes) and magic.startswith(row.sign)
        )
        row = next(binary, asked)
        stream: Any = data
        if row is None or not isinstance(row.sign, bytes):
            stream = as_text(data, name)
            head = _head(stream, name)
            row = row or next(row for row in _TABLE if callable(row.sign) and row.sign(head))
        if row.reader is _table_entries:
            yield from _table_entries(stream, name, kind, links)
            return
        for entry in row.reader(stream, name):
            yield replace(entry, load=partial(_dated, entry.load))


def _asked_for(format: str | None, links: Links | None) -> Format | None:
    """The row that the options name. Only a table has columns of links."""
    if format is None:
        return None if links is None else Format("", None, _table_entries)
    format = format.lower() if isinstance(format, str) else format
    require_choice("format", format, FORMATS)
    row = next(row for row in _TABLE if row.name == format)
    if links is not None and row.reader is not _table_entries:
        raise InputError(
            f"links= (--links) names columns of a table, but the format is {format}. "
            "Leave out one of the two."
        )
    return row


def _head(stream: TextIO, name: str) -> Head:
    head = Head(stream.read(_HEAD_LENGTH))
    head.file_name = name
    stream.seek(0)
    if len(head) < _HEAD_LENGTH and not head.strip():
        raise InputError(
            f"{name}: No tree was found, as it is empty. Check that the program that wrote "
            "it has finished."
        )
    return head


def _as_read(network: Network) -> Network:
    """Unlike a lambda, this can be sent to another process."""
    return network


def _dated(load: Callable[[], Network]) -> Network:
    return with_dates(load())
