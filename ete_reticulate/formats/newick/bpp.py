"""BPP's dialect of Newick, in which a hybrid has no tag and is just named twice.

Flouri, Jiao, Rannala and Yang (2020), "A Bayesian implementation of the multispecies coalescent
model with introgression for phylogenomic analysis", Molecular Biology and Evolution 37, 1211.
"""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from ...model.arrays import ints
from ...model.errors import InputError, listed
from ...model.forest import Forest
from ...model.network import NO_ANNOTATIONS
from ..text.statements import is_number
from .occurrences import Mark, Occurrences

_KEYS = frozenset({"phi", "tau-parent"})
_TWO_WAY = (
    "Two-way introgression is one event in BPP. Here it is two edges, with no time between them."
)


def take_thetas(tree: Occurrences) -> None:
    """Give `#0.01` its meaning, and turn the ages that go with it into lengths."""
    inner = set(tree.parents)
    has_lengths = any(length is not None for length in tree.lengths)
    if not has_lengths and inner.issuperset(tree.thetas):
        # A summary of species trees has posterior probabilities in the place of thetas.
        tree.supports.update({node: float(text) for node, text in tree.thetas.items()})
    else:
        for node, text in tree.thetas.items():
            tree.annotations[node] = {**tree.annotations[node], "theta": text}
    tree.thetas = {}
    ages_to_lengths(tree)


def ages_to_lengths(tree: Occurrences) -> None:
    """The numbers after the colons are ages if the root has one and no species does."""
    inner = set(tree.parents) - {-1}
    ancestors = {tree.names[node] for node in inner} - {""}
    species = [v for v, name in enumerate(tree.names) if v not in inner and name not in ancestors]
    if not tree.lengths[0] or any(tree.lengths[node] for node in species):
        return
    ages = _ages(tree, ancestors)
    for node in sorted(inner):
        if not ages[node]:
            raise InputError(
                f"{tree.source}: The root has an age, but {tree.names[node] or 'an unnamed node'} "
                "has none. Give every ancestor its tau, as in (A,B)S:0.01."
            )
    tree.lengths = [
        None if parent < 0 else round(ages[parent] - ages[node], 15)
        for node, parent in enumerate(tree.parents)
    ]


def _ages(tree: Occurrences, ancestors: set[str]) -> list[float]:
    """An age that several nodes share need only be written at one. 0 where there is none.

    A hybrid shares it with its other occurrence, and with a parent unless tau-parent=yes.
    """
    ages = [age or 0.0 for age in tree.lengths]
    twins = _twins(tree, (node for node, name in enumerate(tree.names) if name in ancestors))
    pairs = [*twins.items()]
    pairs += [(v, tree.parents[v]) for v in twins if v and _tau_parent(tree, v) != "yes"]
    while unfilled := [(a, b) for a, b in pairs if bool(ages[a]) != bool(ages[b])]:
        a, b = unfilled[0]
        ages[a] = ages[b] = ages[a] or ages[b]
    return ages


def _twins(tree: Occurrences, nodes: Iterable[int]) -> dict[int, int]:
    """For each node whose name just one other has, that other."""
    by_name: dict[str, list[int]] = defaultdict(list)
    for node in nodes:
        by_name[tree.names[node]].append(node)
    return {a: b for pair in by_name.values() if len(pair) == 2 for a, b in (pair, pair[::-1])}


def _tau_parent(tree: Occurrences, node: int) -> str:
    return str(tree.annotations[node].get("tau-parent")).lower()


def tag_hybrids(tree: Occurrences, *, from_bpp: bool = False) -> None:
    """Tag the names that occur twice, once without children.

    Unless the tree is known to be `from_bpp`, that is a guess where no annotation says so.
    """
    if not _may_hide_hybrids(tree):
        return
    children: dict[int, list[int]] = defaultdict(list)
    for node, parent in enumerate(tree.parents):
        children[parent].append(node)
    taken = tree.marks.keys() | tree.quoted
    twin = _twins(tree, (v for v, name in enumerate(tree.names) if name and v not in taken))
    guessed, may_guess = [], not tree.marks
    for stub, carrier in twin.items():
        if children[stub] or not children[carrier] or stub in tree.marks:
            continue
        name = tree.names[stub]
        is_stated = from_bpp or any(
            _KEYS & tree.annotations[node].keys() for node in (stub, carrier)
        )
        partner = tree.parents[stub]
        if not is_stated and (is_number(name) or not may_guess or _is_above(tree, carrier, stub)):
            continue
        if twin.get(partner) in children[carrier]:
            _tag_two_way(tree, children, stub, twin)
        elif is_stated:
            _tag(tree, carrier, stub, _species_branch(tree, carrier, stub))
        elif len(children[carrier]) == 1:
            _tag(tree, carrier, stub, _species_branch(tree, carrier, stub))
            guessed.append(name)
    if guessed:
        tree.notes += (
            f"Read as a hybrid, as in BPP, for being both a tip and a node with one child: "
            f"{listed(guessed)}. To keep the two apart, put one of the names in single quotes.",
        )


def _may_hide_hybrids(tree: Occurrences) -> bool:
    """A quick test for large trees: some inner node has the name of a tip."""
    names = np.array(tree.names, dtype=object)
    is_inner = Forest(ints(tree.parents)).child_count > 0
    inner_names = set(names[is_inner]) - {""}
    return bool(inner_names) and not inner_names.isdisjoint(names[~is_inner])


def _is_above(tree: Occurrences, upper: int, node: int) -> bool:
    while node >= 0 and node != upper:
        node = tree.parents[node]
    return node == upper


def _species_branch(tree: Occurrences, carrier: int, stub: int) -> int | None:
    """The occurrence whose parent is older than the hybrid, if just one is.

    The other edge is the introgression, whatever phi is. Without tau-parent it has length 0.
    """

    def evidence(node: int) -> tuple[int, bool]:
        stated = _tau_parent(tree, node)
        return (stated == "yes") - (stated == "no"), tree.lengths[node] != 0

    return None if evidence(carrier) == evidence(stub) else max(carrier, stub, key=evidence)


def _tag(tree: Occurrences, carrier: int, stub: int, base: int | None) -> None:
    tag = tree.names[stub]
    for node in (carrier, stub):
        tree.marks[node] = Mark("", tag, base=node == base, defines=False, quoted=False)
        tree.annotations[node] = {
            "gamma" if key == "phi" else key: value for key, value in tree.annotations[node].items()
        }


def _tag_two_way(
    tree: Occurrences, children: dict[int, list[int]], x_stub: int, twin: dict[int, int]
) -> None:
    """`((A,Y)X,(B,X)Y)` is a cycle as written. X first gives to Y, and then Y gives to X.

    BPP also takes `((A,(B)Y)X,(X)Y)` for the same.
    """
    x, y = twin[x_stub], tree.parents[x_stub]
    y_stub = twin[y]
    instant = None if tree.lengths[x] is None else 0.0
    x_receives = tree.add(x, tree.names[x], length=instant, annotations=tree.annotations[x])
    y_gives = tree.add(y, length=instant)
    tree.names[x], tree.annotations[x] = "", NO_ANNOTATIONS
    for child in children[x]:
        if child != y_stub:
            tree.parents[child] = x_receives
    for child in children[y] + children[y_stub]:
        tree.parents[child] = y_gives
    tree.lengths[x_stub] = tree.lengths[y_stub] = instant
    _tag(tree, x_receives, x_stub, base=x_receives)
    _tag(tree, y, y_stub, base=y)
    tree.notes = tuple(dict.fromkeys([*tree.notes, _TWO_WAY]))
