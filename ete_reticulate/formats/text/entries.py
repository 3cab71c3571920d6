"""The networks of a file, found but not yet parsed."""

from collections.abc import Callable
from dataclasses import dataclass

from ...model.network import Network

NUMBER = r"[-+]?+(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][-+]?+[0-9]++)?+"


@dataclass(frozen=True)
class Entry:
    """One network of a file. It can be pickled, and a fault in it shows only on `load()`."""

    load: Callable[[], Network]
    name: str = ""
    merit: tuple[float, float] = (0, 0)
    """The first entry with the greatest merit is the file's result."""
    reason: str = "the first"
    """What to call this entry if it is chosen for its merit."""
    notes: tuple[str, ...] = ()
    may_have_hybrids: bool = True
    """False if its text shows that it is a tree, which saves loading it to find out."""


def place(source: str, line: int, column: int | None = None) -> str:
    """'trees.nwk, line 3, column 7'."""
    parts = [source, f"line {line}", "" if column is None else f"column {column}"]
    return ", ".join(filter(None, parts))


def excerpt(text: str) -> str:
    """Input quoted in a message: short, on one line, and without control characters."""
    return repr(text if len(text) <= 40 else text[:40] + "...")
