"""Traits that a host library works out on demand, such as the species of an ETE PhyloTree."""

from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any

from .frozen import FrozenDict


class WithComputed(FrozenDict):
    """A node's annotations. A computed trait joins them once someone asks for it by name.

    >>> notes = WithComputed({"host": "bat"}, ["species"], str.upper)
    >>> list(notes), notes.get("species"), list(notes)
    (['host'], 'SPECIES', ['host', 'species'])
    """

    def __init__(
        self, known: Mapping[str, Any], computed: Collection[str], compute: Callable[[str], Any]
    ) -> None:
        """`compute` gives a trait's value, or None if the node has none."""
        super().__init__(known)
        self.computed, self._compute = computed, compute

    def __missing__(self, key: str) -> Any:
        if key not in self.computed or (value := self._compute(key)) is None:
            raise KeyError(key)
        dict.__setitem__(self, key, value)
        return value

    def __contains__(self, key: object) -> bool:
        return super().__contains__(key) or (isinstance(key, str) and self.get(key) is not None)

    def get(self, key: str, default: Any = None) -> Any:
        try:
            return self[key]
        except KeyError:
            return default


def trait_names(annotations: Iterable[Mapping[str, Any]]) -> list[str]:
    """Every trait that an option may name, in the order found. Nothing is computed."""
    names: dict[str, None] = {}
    for notes in annotations:
        for name in (*notes, *notes.computed) if isinstance(notes, WithComputed) else notes:
            names[name] = None
    return list(names)


def keeping_computed(old: Mapping[str, Any], new: Mapping[str, Any]) -> Mapping[str, Any]:
    """A node's new annotations, with the traits that the old ones could compute."""
    return WithComputed(new, old.computed, old._compute) if isinstance(old, WithComputed) else new
