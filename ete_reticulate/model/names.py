"""Find nodes by the names that users give them."""

import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from numbers import Integral

from .arrays import ints
from .errors import InputError, listed, located
from .network import Network
from .support_labels import true_names

_GROUPS = (tuple, list, set, frozenset)


def name_key(name: str) -> str:
    """A name without what programs change in passing: underscores, stray spaces, accent coding."""
    return " ".join(unicodedata.normalize("NFC", name).replace("_", " ").split())


class NameIndex:
    """`objects` maps each object that a host knows a node by to the network's node."""

    def __init__(self, network: Network, objects: Mapping[object, int] | None = None) -> None:
        self._network = network
        self._objects = objects or {}

    @cached_property
    def _nodes(self) -> dict[str, list[int]]:
        nodes: dict[str, list[int]] = defaultdict(list)
        for node, name in enumerate(self._network.names):
            if name:
                nodes[name_key(name)].append(node)
        for node, tag in enumerate(self._network.tags):
            if tag:
                nodes[f"#{tag}"].append(node)
                if name := self._network.names[node]:
                    nodes[name_key(f"{name}#{tag}")].append(node)
        return dict(nodes)

    def find(self, name: str) -> list[int]:
        """The nodes of that name. An exact spelling wins, and so does a tip over inner nodes."""
        network, found = self._network, self._nodes.get(name_key(name), [])
        if len(found) > 1:
            found = [node for node in found if network.names[node] == name] or found
            if not network.inner_cases:  # A case that was infected twice is two nodes.
                found = [node for node in found if network.tree.is_tip[node]] or found
        return found

    def node(self, end: object, place: str = "") -> int:
        """The node meant by a name, a node object, or a group: its members' common ancestor."""
        with suppress(KeyError, TypeError):  # A list of names cannot be hashed.
            return self._objects[end]
        if isinstance(end, _GROUPS) and end:
            return self._ancestor([self.node(member, place) for member in end], place)
        if not isinstance(end, str | Integral):
            raise self._error(
                place,
                f"{end!r} is not a node of this tree. Give a name, one of the tree's own nodes, "
                "or a tuple of names for their common ancestor.",
            )
        found = self.find(str(end))
        if not found:
            raise self._error(place, f"No node is named {str(end)!r}. {self._hint(str(end))}")
        if len(found) > 1:
            raise self._error(
                place, f"{len(found)} nodes are named {str(end)!r}. Give each its own name."
            )
        return found[0]

    def _ancestor(self, nodes: list[int], place: str) -> int:
        tree, ends = self._network.tree, ints([min(nodes), max(nodes)])
        first_root, last_root = tree.ancestor_at(ends, ints([0, 0]))
        if first_root != last_root:
            names = listed(map(self._network.describe, nodes))
            raise self._error(place, f"{names} have no common ancestor. Name nodes of one tree.")
        return int(tree.common_ancestor(ends[:1], ends[1:])[0])

    def _hint(self, name: str) -> str:
        import difflib

        names = [name for name in true_names(self._network) if name]
        by_key = {name_key(known).casefold(): known for known in names[:5000]}
        close = difflib.get_close_matches(name_key(name).casefold(), by_key, n=3)
        if close:
            return f"Did you mean {' or '.join(repr(by_key[key]) for key in close)}?"
        return f"The names are: {listed(names)}." if names else "Give the tree's nodes names."

    def _error(self, place: str, message: str) -> InputError:
        return InputError(located(place or self._network.source, message))
