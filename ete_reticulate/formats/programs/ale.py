"""The transfers in ALE's reconciled gene trees (.ml_rec, .uml_rec), on their species tree.

Szöllősi and others (2013), "Efficient exploration of the space of reconciled gene trees",
Systematic Biology 62, 901.

A gene node's label lists its events from the earliest in the dated model, and from the latest in
the undated one. The numbers in them are the names of the species tree's inner nodes.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TextIO

import numpy as np

from ...model.errors import InputError, listed, warn
from ...model.network import Network
from ...model.times import node_times
from ..newick.parser import parse_newick
from ..text.entries import Entry, excerpt
from ..text.statements import Statement
from .transfers import Pair, Transfers, with_transfers

_SPECIES = re.compile(r"(?m)^S:[ \t]*+(?=\()")
_ONE_TREE = re.compile(r"reconciled G:\s*+")
_SAMPLES = re.compile(r"(\d++) reconciled G-s:")
_TOKEN = re.compile(r"[(),;]|[^(),;]++")
_LAST_SPECIATION = re.compile(r"\.\d+\Z")
_OUTSIDE = "-1"
_LEAVES, _ARRIVES, _DUPLICATES = "leaves", "arrives", "duplicates"
_AT_FORK = {"Tb": _ARRIVES, "T": _LEAVES, "D": _DUPLICATES}


@dataclass
class _Family:
    species: Statement
    genes: list[Statement] = field(default_factory=list)
    promised: int | None = None
    """How many gene trees the heading announces. None until the heading has come."""


def looks_like_ale(head: str) -> bool:
    return bool(_SPECIES.search(head)) and (head.startswith("#ALE") or "reconciled G" in head)


def ale_entries(stream: TextIO, source: str) -> Iterator[Entry]:
    """One for each gene family, as users join the files of a run."""
    return (Entry(partial(_reconciled, family)) for family in _families(stream, source))


def ale_species_tree(stream: TextIO, source: str) -> Network:
    for family in _families(stream, source):
        return _species_tree(family.species)
    raise InputError(f"{source}: No line starts with 'S:' and a tree. Give ALE's whole output.")


def _families(stream: TextIO, source: str) -> Iterator[_Family]:
    family = None
    for number, text in enumerate(stream, 1):
        line = Statement(text.strip(), source, number)
        if start := _SPECIES.match(line.text):
            if family:
                yield family
            family = _Family(line.part(start.end()))
        elif family is None:
            continue
        elif heading := _SAMPLES.match(line.text):
            family.genes, family.promised = [], int(heading[1][:9])
        elif heading := _ONE_TREE.match(line.text):
            family.genes, family.promised = [line.part(heading.end())], 1
        elif family.promised and line.text.endswith(";") and not line.text.startswith("#"):
            family.genes.append(line)
    if family:
        yield family


def _species_tree(statement: Statement) -> Network:
    species = parse_newick(statement)
    if (species.length[1:] == 1).all():  # The undated model's stand-in for a length.
        species = replace(species, length=np.full(len(species), np.nan))
    return species


def _reconciled(family: _Family) -> Network:
    species = _species_tree(family.species)
    if len(family.genes) < (family.promised or 1):
        warn(
            species.located(
                f"Only {len(family.genes):,} of {family.promised or 'the'} reconciled gene trees "
                "are there. Check that ALE has finished."
            )
        )
    if shared := [name for name, count in Counter(species.names).items() if name and count > 1]:
        raise InputError(
            species.located(
                f"ALE's numbers for inner branches are names of species too: {listed(shared)}. "
                "The transfers cannot be told apart. Rename those species, and run ALE again."
            )
        )
    reader = _GeneTrees(species)
    for gene_tree in family.genes:
        reader.read(gene_tree)
    reader.found.times = reader.commonest_times()
    return with_transfers(species, reader.found, are_samples=True)


class _GeneTrees:
    def __init__(self, species: Network) -> None:
        self.species = species
        self.branches = {name: node for node, name in enumerate(species.names) if name}
        self.found = Transfers()
        self.slices: dict[Pair, Counter[tuple[int, int]]] = defaultdict(Counter)

    def read(self, gene_tree: Statement) -> None:
        self.found.gene_trees += 1
        if gene_tree.text.count("(") != gene_tree.text.count(")"):
            raise gene_tree.error(0, "This gene tree's brackets do not match. Run ALE again.")
        if "->" in gene_tree.text:
            self._read_undated(gene_tree)
        else:
            self._read_dated(gene_tree)

    def _read_undated(self, gene_tree: Statement) -> None:
        """Each transfer stands whole in a label, as ".T@donor->recipient"."""
        for label in _TOKEN.findall(gene_tree.text):
            events = label.partition(":")[0].split("@")[1:]
            for index, event in enumerate(events, 1):
                donor, arrow, rest = event.partition("->")
                if arrow:
                    recipient = rest if index == len(events) else rest[: -len(".T")]
                    self.found.add(*(self._branch(end, gene_tree) for end in (donor, recipient)))

    def _read_dated(self, gene_tree: Statement) -> None:
        """A gene leaves the tree at one event, and its descendants arrive at others."""
        # Read backward, Newick gives each node before its children.
        tokens = _TOKEN.findall(gene_tree.text)[::-1]
        above: list[tuple[int | None, int]] = [(None, 0)]
        donor, left = above[-1]
        for token, following in zip(tokens, [*tokens[1:], ""], strict=True):
            if token == ")":
                above.append((donor, left))
            elif token in ",(":
                if token == "(" and len(above) > 1:
                    above.pop()
                donor, left = above[-1]
            for kind, rank, name in self._events(token, gene_tree, is_fork=following == ")"):
                branch = self._branch(name, gene_tree)
                if kind == _LEAVES and branch is not None:
                    donor, left = branch, rank
                elif kind == _ARRIVES:
                    self.found.add(donor, branch)
                    if donor is not None and branch:
                        self.slices[donor, branch][left, rank] += 1

    def _events(
        self, label: str, gene_tree: Statement, *, is_fork: bool
    ) -> Iterator[tuple[str, int, str]]:
        """The kind, time slice and branch of each event "MARK@slice|branch" in a dated label.

        Nothing parts a branch's name from the next mark, as in "@2|ANAVT@1|ANAVP". But only a
        fork's last event has a mark without a dot, and then no speciation follows it.
        """
        parts = label.partition(":")[0].split("@")
        marks = [".T" if part.endswith(".T") else "" for part in parts[:-1]]
        if marks and is_fork and self._is_name(parts[-1].partition("|")[2]):
            marks[-1] = next(filter(parts[-2].endswith, _AT_FORK), "")
        for mark, event, next_mark in zip(marks, parts[1:], [*marks[1:], ""], strict=False):
            rank, bar, name = event.removesuffix(next_mark).partition("|")
            if not (bar and rank.isdecimal() and len(rank) < 10):
                if "|" in event:
                    raise gene_tree.error(0, f"{excerpt(label)} is not an event of ALE's.")
                continue  # An undated duplication, in a tree without transfers.
            yield _AT_FORK.get(mark.lstrip("."), _ARRIVES), int(rank), name

    def _is_name(self, name: str) -> bool:
        return name in self.branches or name == _OUTSIDE

    def _branch(self, text: str, gene_tree: Statement) -> int | None:
        """The branch whose name starts the text. Speciations such as ".12" may follow it."""
        name = text
        while not self._is_name(name):
            if not _LAST_SPECIATION.search(name):
                raise gene_tree.error(
                    0,
                    f"An event is on {excerpt(text)}, which the species tree does not have. "
                    "Give the file as ALE wrote it.",
                )
            name = name.rpartition(".")[0]
        return self.branches.get(name)

    def commonest_times(self) -> dict[Pair, tuple[float, float]]:
        """Slice r lies between the inner nodes r and r + 1, counted back from the present."""
        times = node_times(self.species)
        if times.scale == "cladogram":
            return {}
        tree, time = self.species.tree, times.time
        bounds = [float(time.max()), *sorted(time[~tree.is_tip].tolist(), reverse=True)]

        def within(branch: int, rank: int, share: float) -> float:
            end, start = (bounds[min(each, len(bounds) - 1)] for each in (rank, rank + 1))
            top = time[max(tree.parent[branch], 0)]
            return float(np.clip(start + share * (end - start), top, time[branch]))

        result = {}
        for (donor, recipient), slices in self.slices.items():
            left, arrived = slices.most_common(1)[0][0]
            # A gene that comes back to its own branch needs room for the way.
            shares = (1 / 3, 2 / 3) if donor == recipient else (1 / 2, 1 / 2)
            result[donor, recipient] = (
                within(donor, left, shares[0]),
                within(recipient, arrived, shares[1]),
            )
        return result
