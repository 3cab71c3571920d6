"""Read networks from files and from text."""

import io
import operator
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from typing import TypedDict, Unpack

from ..formats.detect import FormatName, entries
from ..formats.text.encodings import stated_encoding
from ..formats.text.entries import Entry
from ..formats.text.sources import TextSource, display_name
from ..model.errors import InputError, RootBelowHybridError, counted, warn
from ..model.network import Network
from ..model.values import Links
from .other_networks import OtherNetworks

Outgroup = str | Sequence[str]


class ReadOptions(TypedDict, total=False):
    """How to read a file. The first four are the keywords of `read`."""

    format: FormatName | None
    outgroup: Outgroup | None
    encoding: str | None
    links: Links | None
    with_tables: bool
    """The encoding was given for other files too, and this one may not be in it."""


@dataclass(frozen=True)
class Chosen:
    """One network of a file, and which it is."""

    network: Network
    index: int
    count: int
    notes: tuple[str, ...]
    """For the user: which of several networks this is, and whether its root is arbitrary."""


def read(
    path: TextSource,
    *,
    index: int | None = None,
    format: FormatName | None = None,
    outgroup: Outgroup | None = None,
    encoding: str | None = None,
    links: Links | None = None,
) -> Network:
    """Read one network from a file.

    Parameters
    ----------
    path : path, open file or DataFrame
        "-" is standard input. The file may be packed with gzip, bzip2 or xz.
    index : int, optional
        Which of the file's networks, counted from 0 or back from -1. By default the best network
        of a log, and the first of any other file.
    format : str, optional
        A name such as "newick", "nexus" or "edges". By default it is told from the content.
    outgroup : str or sequence of str, optional
        A tip, or the tips of a clade, to root the network on.
    encoding : str, optional
        The text's encoding, such as "cp1250". By default UTF-8, or else a guess with a warning.
    links : pair of str, optional
        The titles of the infector's and the infected's columns in a table of contacts.

    Returns
    -------
    Network

    Examples
    --------
    >>> import io
    >>> read(io.StringIO("(A,B); ((A,(B)#H1),(#H1,C));"), index=-1)
    <Network of 3 tips and 1 hybrid>
    """
    options = ReadOptions(format=format, outgroup=outgroup, encoding=encoding, links=links)
    return choose_network(path, index=index, **options).network


def read_all(
    path: TextSource,
    *,
    format: FormatName | None = None,
    outgroup: Outgroup | None = None,
    encoding: str | None = None,
    links: Links | None = None,
) -> Iterator[Network]:
    """Read a file's networks one at a time, so that a long posterior need not fit in memory.

    A network that cannot be read is skipped with a warning, unless none can be read.

    Parameters
    ----------
    path : path, open file or DataFrame
        "-" is standard input. The file may be packed with gzip, bzip2 or xz.
    format : str, optional
        A name such as "newick", "nexus" or "edges". By default it is told from the content.
    outgroup : str or sequence of str, optional
        A tip, or the tips of a clade, to root each network on.
    encoding : str, optional
        The text's encoding, such as "cp1250". By default UTF-8, or else a guess with a warning.
    links : pair of str, optional
        The titles of the infector's and the infected's columns in a table of contacts.

    Returns
    -------
    iterator of Network
        In the order of the file.

    Examples
    --------
    >>> import io
    >>> [network.leaf_names for network in read_all(io.StringIO("(A,B); (B,A);"))]
    [['A', 'B'], ['B', 'A']]
    """
    # An outgroup that does not fit is the caller's to mend, so it is raised and not skipped.
    for network in _readable(read_entries(path, format=format, encoding=encoding, links=links)):
        yield rooted(network, outgroup)


def parse(
    text: str,
    *,
    index: int | None = None,
    format: FormatName | None = None,
    outgroup: Outgroup | None = None,
    links: Links | None = None,
) -> Network:
    """Read one network from text, in any text format that `read` takes.

    Extended Newick follows Cardona, Rosselló and Valiente (2008), BMC Bioinformatics 9, 532.

    Parameters
    ----------
    text : str
        What a file would hold.
    index : int, optional
        Which of the networks, counted from 0 or back from -1. By default the best or the first.
    format : str, optional
        A name such as "newick", "nexus" or "edges". By default it is told from the content.
    outgroup : str or sequence of str, optional
        A tip, or the tips of a clade, to root the network on.
    links : pair of str, optional
        The titles of the infector's and the infected's columns in a table of contacts.

    Returns
    -------
    Network

    Examples
    --------
    >>> network = parse("((A,(B)#H1:::0.7),(#H1:::0.3,C));")
    >>> network.leaf_names, network.edges[0].gamma
    (['A', 'B', 'C'], 0.3)
    """
    if not isinstance(text, str):
        raise InputError(f"Expected text, but got a {type(text).__name__}. For a file, use read().")
    return read(_Text(text), index=index, format=format, outgroup=outgroup, links=links)


class _Text(io.StringIO):
    name = "the text"


def read_entries(path: TextSource, **options: Unpack[ReadOptions]) -> Iterator[Entry]:
    """The file's networks, not yet parsed. There is at least one."""
    found = entries(path, options.get("format"), options.get("links"))
    # The file is opened on the way to the first entry. The block must not span a yield.
    with stated_encoding(options.get("encoding"), for_several=options.get("with_tables", False)):
        first = next(found, None)
    if first is None and (format := options.get("format")):
        raise InputError(
            f"{display_name(path)}: No tree was found in the format {format}. Leave out format= "
            "(--format), so that it is told from the content."
        )
    if first is None:
        raise InputError(
            f"{display_name(path)}: No tree was found. A Newick tree looks like ((A,B),C); "
            "if this is another format, name it with format= (--format)."
        )
    outgroup = options.get("outgroup")
    for entry in chain([first], found):
        yield entry if outgroup is None else replace(entry, load=partial(_rooted, entry, outgroup))


def choose_network(
    path: TextSource, *, index: int | None = None, **options: Unpack[ReadOptions]
) -> Chosen:
    """Like `read`, with what a user should be told about the choice."""
    if index is not None and (isinstance(index, bool) or not hasattr(index, "__index__")):
        raise InputError(f"The index must be a whole number, not {index!r}.")
    others = OtherNetworks()
    found = others.watching(read_entries(path, **options))
    if index is None:
        number, entry, count = _best(found)
    else:
        number, entry, count = _at(found, operator.index(index), display_name(path))
    try:
        network = entry.load()
    except RootBelowHybridError as error:
        advice = others.rooting_advice(number, display_name(path))
        raise InputError(f"{error} {advice}") from None
    except InputError as error:
        if count == 1:
            raise
        raise InputError(
            f"{error} The file holds {count:,} networks: index= (--index) picks another."
        ) from None
    notes = list(entry.notes)
    if count > 1:
        name = f" ({entry.name})" if entry.name else ""
        why = f", {entry.reason}. index= (--index) picks another" if index is None else ""
        notes.insert(0, f"The file holds {count:,} networks. This is index {number}{name}{why}.")
        if index is None and not network.edges:
            notes[1:1] = others.hybrid_notes(number)
    if options.get("outgroup") is None and _looks_semi_directed(network):
        notes.append(
            "The top node has three children, as in a semi-directed network from SNaQ, so the "
            "root may be arbitrary. outgroup= (--outgroup) sets it."
        )
    return Chosen(network, number, count, tuple(notes))


def rooted(network: Network, outgroup: Outgroup | None) -> Network:
    """The network itself if there is no outgroup, or if it has that root already."""
    if outgroup is None:
        return network
    from ..model.edits.rooting import rooted_on

    return rooted_on(network, outgroup)


def _readable(found: Iterable[Entry]) -> Iterator[Network]:
    faults: list[InputError] = []
    any_read = False
    for entry in found:
        network = None
        try:
            network = entry.load()
            any_read = True
        except InputError as fault:
            faults.append(fault)
        while any_read and faults:
            warn(f"{faults.pop(0)} This network was skipped.")
        if network is not None:
            yield network
    if faults:
        raise faults[0]


def _best(found: Iterable[Entry]) -> tuple[int, Entry, int]:
    numbered = enumerate(found)
    number, best = next(numbered)
    last = number
    for last, entry in numbered:
        if entry.merit > best.merit:
            number, best = last, entry
    return number, best, last + 1


def _at(found: Iterable[Entry], index: int, source: str) -> tuple[int, Entry, int]:
    kept: deque[Entry] = deque()
    count = 0
    for count, entry in enumerate(found, 1):
        if index < 0 or count == index + 1:
            kept.append(entry)
        if 0 < -index < len(kept):
            kept.popleft()
    if not -count <= index < count:
        allowed = "0" if count == 1 else f"0 to {count - 1}, or -1 for the last"
        raise InputError(
            f"{source}: There is no index {index}, as the file holds {counted(count, 'network')}. "
            f"Set index= (--index) to {allowed}."
        )
    return index % count, kept[0], count


def _rooted(entry: Entry, outgroup: Outgroup) -> Network:
    return rooted(entry.load(), outgroup)


def _looks_semi_directed(network: Network) -> bool:
    """Programs that cannot place the root write three edges at the top node."""
    degree = int(network.tree.child_count[0]) + int((network.edge_sources == 0).sum())
    fitted = any(edge.gamma is not None for edge in network.edges)
    return fitted and degree == 3 and len(network.tree.roots) == 1 and not network.is_rooted
