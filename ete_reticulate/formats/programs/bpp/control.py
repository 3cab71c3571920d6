"""BPP's control files, for inference and for simulation."""

import re
from collections.abc import Iterator

from ....model.errors import InputError, counted
from ....model.network import Network
from ...newick.bpp import ages_to_lengths
from ...text.entries import excerpt, place
from ...text.statements import Statement, is_number
from .migration import Migration, Population, with_migration
from .trees import as_network, tree_at

SPECIES_AND_TREE = re.compile(r"(?im)^[ \t]*+species&tree[ \t]*+=")

# Counts and remarks may come before the tree, but no other option.
_UP_TO_TREE = re.compile(r"[^\n(*#]*+(?:(?:[*#][^\n]*+)?\n[^\n(*#=]*+)*+(?=\()")
_MIGRATION = re.compile(r"(?im)^[ \t]*+migration[ \t]*+=[ \t]*+([^\s*#]*+).*")
_SIMULATION = re.compile(r"(?im)^[ \t]*+loci&length[ \t]*+=")
_ROW = re.compile(r"(?m)^[ \t]*+([^\s*#][^\n*#]*+)")
_NOT_FITTED = (
    "A control file holds the model that BPP starts from: any phi in it is no estimate. Open BPP's "
    "output for the results."
)


def read_control_file(file: Statement) -> Network:
    option = SPECIES_AND_TREE.search(file.text)
    if not option:
        raise InputError(
            f"{file.source}: No tree was found. A BPP control file has a line species&tree =, "
            "and its output a summary at the end."
        )
    gap = _UP_TO_TREE.match(file.text, option.end())
    if not gap:
        raise file.error(
            option.end(),
            "No tree follows species&tree. Put one, such as ((A,B),C);, below the line of counts.",
        )
    tree = tree_at(file, gap.end())
    is_simulation = bool(_SIMULATION.search(file.text))
    if is_simulation:
        ages_to_lengths(tree)
    network = as_network(tree) if is_simulation else as_network(tree, _NOT_FITTED)
    return with_migration(network, _migrations(file, is_simulation))


def _migrations(file: Statement, is_simulation: bool) -> Iterator[Migration]:
    """`migration = 2`, and then a source and a target on each of two lines."""
    option = _MIGRATION.search(file.text)
    if not option:
        return
    if not option[1].isdecimal():
        raise file.error(option.start(1), "Give the number of migration rates after 'migration ='.")
    rows = _ROW.finditer(file.text, option.end())
    for done in range(int(option[1])):
        row = next(rows, None)
        if not row or "=" in row[1]:
            raise file.error(
                option.start(1),
                f"migration = {option[1]} is followed by {counted(done, 'pair')} of populations. "
                "Correct the number, or add a line with a source and a target.",
            )
        source, *rest = row[1].split()
        if not rest or not all(map(is_number, rest[1:])):
            raise file.error(
                row.start(1),
                f"Expected a source and a target, but found {excerpt(row[1].strip())}. Give each "
                "migration a line of its own, such as 'A B'.",
            )
        # For inference, the numbers after the pair are priors.
        rate = {"rate": rest[1], "label": rest[1]} if is_simulation and rest[1:] else {}
        where = place(file.source, file.part(row.start(), row.end()).line)
        yield Migration(_population(source), _population(rest[0]), where, rate)


def _population(word: str) -> Population:
    """BPP labels an unnamed ancestor with its species, as in A,B."""
    return tuple(word.split(",")) if "," in word else word
