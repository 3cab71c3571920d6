"""What a file's other networks offer, when the one that was read will not do."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from ..formats.text.entries import Entry
from ..model.errors import InputError, InputWarning, listed
from ..model.network import Network

_MOST_KEPT = 30
"""A posterior can have thousands, and each costs memory, and time to load."""


@dataclass
class OtherNetworks:
    """The first of a file's entries that may have hybrids. A pipe cannot be read again for them."""

    kept: dict[int, Entry] = field(default_factory=dict)
    is_complete: bool = True

    def watching(self, entries: Iterable[Entry]) -> Iterator[Entry]:
        for index, entry in enumerate(entries):
            if entry.may_have_hybrids and len(self.kept) < _MOST_KEPT:
                self.kept[index] = entry
            elif entry.may_have_hybrids:
                self.is_complete = False
            yield entry

    def hybrid_notes(self, chosen: int) -> list[str]:
        found = [index for index, network in self._loaded(chosen).items() if network.edges]
        if not found:
            return []
        more = "" if self.is_complete else ", and perhaps at later ones"
        return [f"It has no hybrids. There are hybrids at index {listed(found)}{more}."]

    def rooting_advice(self, chosen: int, source: str) -> str:
        """Entries are rooted as they load, so those that load allow the root."""
        if found := list(self._loaded(chosen)):
            return f"Or set index= (--index) to a network that allows this root: {listed(found)}."
        if ".networks" not in source:
            return "If it is from SNaQ, the .networks file may hold one that allows this root."
        which = "No other network" if self.is_complete else f"None of the first {_MOST_KEPT}"
        return f"{which} in the file allows this root."

    def _loaded(self, chosen: int) -> dict[int, Network]:
        networks = {}
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", InputWarning)  # The user did not ask for these.
            for index in sorted(self.kept.keys() - {chosen}):
                with suppress(InputError):
                    networks[index] = self.kept[index].load()
        return networks
