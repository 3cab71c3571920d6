"""ALE's table of transfer frequencies (.uTs), whose rows are "from to freq." for undated trees."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import TextIO

import numpy as np

from ...model.edits.attach import attach_events
from ...model.edits.branches import branches_of
from ...model.edits.placed_events import PlacedEvent
from ...model.errors import InputError, warn
from ...model.names import NameIndex
from ...model.network import Network
from ...model.values import to_number
from ..programs.ale import ale_species_tree
from ..programs.transfers import Pair, transfer_events
from ..tables.grid import Grid
from ..tables.sources import read_grids
from ..text.entries import Entry, excerpt
from ..text.sources import open_text

_HEADER = re.compile(r"\s*+#from[\s,;]++to\b")
_ALERAX_NAME = re.compile(r"(?:mean|total)Transfers\.txt")
_NUMBERED_TIP = re.compile(r"(.+)\((\d+)\)")


def looks_like_transfer_table(head: str) -> bool:
    return bool(_HEADER.match(head))


def is_transfer_grid(grid: Grid) -> bool:
    """AleRax's tables have the same rows and no header, and so would pass for gammas."""
    first = " ".join(grid.rows[0])
    is_bare = to_number(first.rpartition(" ")[2]) is not None
    return looks_like_transfer_table(first) or (is_bare and bool(_ALERAX_NAME.search(grid.name)))


def transfer_table_entries(stream: TextIO, source: str) -> Iterator[Entry]:
    """The table on the species tree of the .uml_rec file that ALE writes beside it."""
    before, suffix, after = source.rpartition(".uTs")
    beside = os.path.expanduser(f"{before}.uml_rec{after}")  # noqa: PTH111
    if not suffix or not os.path.isfile(beside):  # noqa: PTH113  (Path.is_file can raise.)
        raise InputError(
            f"{source}: This is ALE's table of transfers, which holds no tree. Keep the .uml_rec "
            "file beside it, or open the species tree and give this as reticulations= "
            "(--reticulations)."
        )
    with open_text(beside) as other:
        species = ale_species_tree(other, beside)
    events = read_transfers(read_grids(stream, source)[0], species)
    yield Entry(partial(attach_events, species, events))


def read_transfers(grid: Grid, species: Network) -> list[PlacedEvent]:
    """The events, but for those that the network has already, as one from a .uml_rec does."""
    names, numbered = NameIndex(species), _ale_numbers(species)
    amounts: dict[Pair, float] = defaultdict(float)
    for row, cells in enumerate(grid.rows):
        # ALE starts a row with a tab if the donor is an inner branch.
        words, place = " ".join(cells).split(), grid.place(row)
        if words[0].startswith("#"):
            continue
        amount = to_number(words[-1].replace(",", "."))
        if len(words) != 3 or amount is None:
            raise InputError(
                f"{place}: {excerpt(' '.join(words))} is not a donor, a recipient and a "
                "frequency. Correct or remove the row."
            )
        donor, recipient = (_branch(word, names, numbered, place) for word in words[:2])
        if species.tree.parent[recipient] < 0:
            raise InputError(f"{place}: The recipient is the root. Give the tree that ALE used.")
        amounts[donor, recipient] += amount
    branch = branches_of(species).branch.tolist()
    present = {(branch[edge.source], branch[edge.target]) for edge in species.edges} | {
        (names.node(edge.annotations["donor_species"]), branch[edge.target])
        for edge in species.edges
        if names.find(str(edge.annotations.get("donor_species", "")))
    }
    if repeated := len(present & amounts.keys()):
        warn(
            f"{grid.name}: The network has {repeated:,} of these transfers already. "
            "They are not added again."
        )
    new = {pair: amount for pair, amount in amounts.items() if pair not in present}
    return transfer_events(species, new, "frequency")


def _branch(word: str, names: NameIndex, numbered: list[int], place: str) -> int:
    """A tip is "name(number)", or in older files its name. An inner branch is its number."""
    if (tip := _NUMBERED_TIP.fullmatch(word)) and not names.find(word):
        node = names.node(tip[1], place)
        if node in numbered and str(numbered.index(node)) != tip[2]:
            raise InputError(
                f"{place}: ALE's tree had other tips than this one, as {excerpt(word)} would be "
                f"number {numbered.index(node)} here. Give the species tree that ALE used."
            )
        return node
    first_inner = (len(numbered) + 1) // 2
    if word.isdecimal() and len(word) < 10 and first_inner <= int(word) < len(numbered):
        return numbered[int(word)]
    return names.node(word, place)


def _ale_numbers(species: Network) -> list[int]:
    """The branches in the order in which ALE numbers them, so that the user's own tree will do.

    First come the tips by name. Going down that growing list, each branch whose sister is listed
    adds their parent. Labels in the tree are not used, as they may be bootstrap values.
    """
    branch, parent = branches_of(species).branch.tolist(), species.tree.parent.tolist()
    above = {
        branch[node]: up for node, up in enumerate(parent) if up >= 0 and branch[up] != branch[node]
    }
    children = defaultdict(list)
    for child, up in above.items():
        children[up].append(child)
    leaves: list[int] = np.flatnonzero(species.is_leaf).tolist()
    # DendroPy has turned the underscores that ALE saw into spaces.
    order = sorted(leaves, key=lambda leaf: species.names[leaf].replace(" ", "_"))
    listed = set(order)
    for node in order:
        if node in above and above[node] not in listed and listed.issuperset(children[above[node]]):
            listed.add(above[node])
            order.append(above[node])
    return order
