"""Traits that a host library works out on demand, such as the species of an ETE PhyloTree."""

from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any


class WithComputed(dict[str, Any]):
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
        self[key] = value
        return value

    def __contains__(self, key: object) -> bool:
        return super().__contains__(key) or (isinstance(key, str) and self.get(key) is not None)

    def get(self, key: str, default: Any = None) -> Any:
        try:
            return self[key]
        except KeyError:
            return default

    def copy(self) -> "WithComputed":
        return WithComputed(self, self.computed, self._compute)


def trait_names(annotations: Iterable[Mapping[str, Any]]) -> list[str]:
    """Every trait that an option may name, in the order found. Nothing is computed."""
    names: dict[str, None] = {}
    for notes in annotations:
        for name in (*notes, *notes.computed) if isinstance(notes, WithComputed) else notes:
            names[name] = None
    return list(names)


def editable(annotations: Mapping[str, Any]) -> dict[str, Any]:
    """A copy to add traits to. It keeps the computed ones."""
    return annotations.copy() if isinstance(annotations, WithComputed) else dict(annotations)
