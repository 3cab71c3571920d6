"""A fitted species tree and its migration rates, which BPP prints only as tables."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ....model.builder import NetworkBuilder
from ....model.errors import InputError
from ....model.network import Network
from ...text.entries import NUMBER, excerpt
from ...text.statements import Statement, is_number
from .migration import Migration, with_migration

NODE_LIST = "List of nodes, taus and thetas"

_TITLES = re.compile(rf"{NODE_LIST}.*\n.*\n")
_NODE = re.compile(
    rf" *+\d++ ++({NUMBER}) ++({NUMBER}) ++(\S++) *+(?:\[([^\]\n]*+)\])? *+(?:\n|\Z)"
)
_RATE = re.compile(r"([WM])([:_])(\S+?)->([^\s:]++)")
_RATE_ROW = re.compile(rf"(?m)^ *+([WM]:\S+?->\S++) ++({NUMBER})")
_RATE_COLUMNS = re.compile(r"(?m)^(.*\s[WM][:_]\S+?->.*)\nmean (.*)")


class _Population(NamedTuple):
    label: str
    age: float
    theta: str
    species: tuple[str, ...]


def fitted_tree(file: Statement) -> Network:
    populations = _populations(file)
    builder = NetworkBuilder(file.source)
    for label, _, theta, species in populations:
        # BPP makes up a label for an ancestor from its species, and prints -1 for no theta.
        is_made_up = len(species) > 1 and label.replace(",", "") == "".join(species)
        annotations = {"theta": theta} if float(theta) > 0 else {}
        builder.add_node("" if is_made_up or "," in label else label, annotations=annotations)
    lowest: dict[str, int] = {}
    edges = []
    for node in sorted(range(len(populations)), key=lambda v: -len(populations[v].species)):
        above = {lowest.get(name, -1) for name in populations[node].species}
        if len(above) != 1 or (above == {-1} and lowest):
            raise _no_tree(file)
        edges.append((node, above.pop()))
        lowest.update(dict.fromkeys(populations[node].species, node))
    place = {each.label: number for number, each in enumerate(populations)}
    for node, parent in sorted(
        edges, key=lambda e: min(map(place.__getitem__, populations[e[0]].species))
    ):
        if parent >= 0:
            length = round(populations[parent].age - populations[node].age, 15)
            builder.add_edge(parent, node, length=length)
    return with_migration(builder.build(), _migrations(file, populations))


def _populations(file: Statement) -> list[_Population]:
    """Rows such as `4  0.0188  0.0069  S [ A B ]`. The species come first."""
    rows, match = [], _TITLES.search(file.text)
    while match and (match := _NODE.match(file.text, match.end())):
        rows.append(match)
    tips = [row[3] for row in rows[: (len(rows) + 1) // 2]]
    any_tip = re.compile("|".join(map(re.escape, sorted(tips, key=len, reverse=True))))
    populations = []
    for row in rows:
        # Before the species were listed, only a label that BPP made up told them.
        species = tuple(row[4].split() if row[4] else any_tip.findall(row[3]))
        if not row[4] and "".join(species) != row[3].replace(",", ""):
            raise _no_tree(file)
        populations.append(_Population(row[3], float(row[1]), row[2], species))
    # A list that was cut short, or that has hybrids in it, is not a binary tree.
    clades = {frozenset(each.species) for each in populations}
    if len(clades) != 2 * len(tips) - 1 or frozenset().union(*clades) != set(tips):
        raise _no_tree(file)
    return populations


def _no_tree(file: Statement) -> InputError:
    return file.error(
        file.text.index(NODE_LIST),
        "This list does not give the whole species tree: it is cut short, edited, or from an older "
        "BPP. Open the control file for the model, or FigTree.tre for the fitted tree.",
    )


def _migrations(file: Statement, populations: list[_Population]) -> Iterator[Migration]:
    """M is migrants per generation, and W the rate per expected mutation."""
    by_label = {each.label: each.species for each in populations}
    by_number = {str(number): each.species for number, each in enumerate(populations, 1)}
    rates: dict[tuple[tuple[str, ...], ...], dict[str, str]] = defaultdict(dict)
    for parameter, mean in _means(file.text[: file.text.index(NODE_LIST)]):
        if match := _RATE.match(parameter):
            known = by_label | by_number if match[2] == ":" else by_number | by_label
            if not {match[3], match[4]} <= known.keys() or not is_number(mean):
                raise file.error(
                    file.text.index(parameter),
                    f"{excerpt(parameter)} is not a rate between two listed populations. Open "
                    "the output as BPP wrote it.",
                )
            rates[known[match[3]], known[match[4]]][match[1]] = mean
    for (source, target), means in rates.items():
        shown = "M" if "M" in means else "W"
        label = f"{shown} = {float(f'{float(means[shown]):.3g}'):g}"
        yield Migration(source, target, file.source, {**means, "label": label})


def _means(text: str) -> list[tuple[str, str]]:
    """Parameters are rows from BPP 4.8 on, and columns before."""
    if columns := _RATE_COLUMNS.search(text):
        return list(zip(columns[1].split(), columns[2].split(), strict=False))
    return _RATE_ROW.findall(text)
