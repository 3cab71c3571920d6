"""From a trait's values, with their gaps and ties, to a column for every node."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from ...model.arrays import BoolArray, FloatArray, IntArray, ints
from ...model.errors import InputError, counted, listed, warn
from ...model.geometry.columns import OTHER, UNKNOWN
from ...model.names import name_key
from ...model.network import Network
from ...model.values import natural_key
from .excerpt import Excerpt
from .parsimony import most_parsimonious
from .probabilities import value_probabilities

MAX_COLUMNS = 500
_MOST_STATES = 4_000  # Parsimony takes all rarer values for one, to keep its sets small.


@dataclass(frozen=True, eq=False)
class States:
    trait: str
    names: tuple[str, ...]
    column: IntArray
    """For each node, an index into `names`. Every column has a node."""
    inferred: BoolArray
    probability: FloatArray
    notes: tuple[str, ...] = ()


def assign_states(excerpt: Excerpt, *, max_columns: int | None, min_cases: int) -> States:
    """The columns are in natural order, with "other" and "unknown" last."""
    network, trait = excerpt.network, excerpt.trait
    sampled = Counter(compress(trait.states, _is_case(network).tolist()))
    kinds = dict.fromkeys(trait.states)
    cases = Counter({state: sampled[state,] for tied in kinds for state in tied})
    by_size = sorted(cases, key=lambda state: (-cases[state], natural_key(state)))
    names = _common(by_size, cases, max_columns, min_cases)
    if len(names) > MAX_COLUMNS:
        raise InputError(
            network.located(
                f"{trait.name} has {len(names):,} values, and at most {MAX_COLUMNS} columns can be "
                "drawn. Choose a coarser trait, or merge rare values with max_columns= "
                "(--max-columns)."
            )
        )
    # Ancestors are inferred before values are merged, as "other" is not one place.
    bit = {state: 1 << min(rank, _MOST_STATES) for rank, state in enumerate(by_size)}
    masks = {tied: sum({bit[state] for state in tied}) for tied in kinds}
    index = {name: column for column, name in enumerate(names)}
    column_of = ints([*(index.get(state, len(names)) for state in by_size), -1])
    given = {tied: m.bit_length() - 1 if m.bit_count() == 1 else -1 for tied, m in masks.items()}
    chosen = np.fromiter(map(given.__getitem__, trait.states), np.int64, len(network))
    if (is_open := chosen < 0).any():
        chosen = ints(most_parsimonious(network.tree, [masks[tied] for tied in trait.states]))
    column = column_of[chosen]
    inferred = is_open & (column >= 0)
    merged = [state for state in by_size if state not in index]
    notes = _notes(network, trait.name, column, inferred, merged)
    column[column < 0] = len(names) + 1
    probability = value_probabilities(excerpt, by_size, np.where(chosen < _MOST_STATES, chosen, -1))
    states = States(trait.name, (*names, OTHER, UNKNOWN), column, inferred, probability, notes)
    used = np.unique(states.column).tolist()
    used.sort(key=lambda c: (max(c - len(names), -1), natural_key(states.names[c])))
    return _selected(states, used)


def in_order(states: States, order: str | Sequence[str]) -> States:
    """The columns in a given order. "other" and "unknown" go last unless they are named."""
    if isinstance(order, str):
        order = _split_order(order, states.names)
    index = {_loosely(name): column for column, name in enumerate(states.names)}
    index |= {name: column for column, name in enumerate(states.names)}
    found = [index.get(name, index.get(_loosely(name), -1)) for name in order]
    chosen = [column for column in found if column >= 0]
    absent = [repr(name) for name, column in zip(order, found, strict=True) if column < 0]
    rest = [column for column in range(len(states.names)) if column not in chosen]
    lacking = [states.names[c] for c in rest if states.names[c] not in (OTHER, UNKNOWN)]
    twice = [states.names[column] for column, count in Counter(chosen).items() if count > 1]
    faults = [f"names {listed(twice)} twice"] * bool(twice)
    faults += [f"leaves out {listed(lacking)}"] * bool(lacking)
    if faults:
        faults += [f"has {listed(absent)}, which no node has"] * bool(absent)
        raise InputError(
            f"The order= (--order) {' and '.join(faults)}. Give 'auto', 'sorted', or each value "
            f"of {states.trait} once: {listed(states.names, 60)}."
        )
    if absent:
        warn(f"No node has {states.trait} {listed(absent)}, so no column is drawn for that.")
    return _selected(states, chosen + rest)


def _split_order(text: str, names: Sequence[str]) -> list[str]:
    """Split at commas, except at those within a column's name."""
    parts, result = text.split(","), []
    while parts:
        whole = (n for n in range(len(parts), 1, -1) if ",".join(parts[:n]).strip() in names)
        length = next(whole, 1)
        result.append(",".join(parts[:length]).strip())
        del parts[:length]
    return [name for name in result if name]


def _loosely(name: str) -> str:
    return name_key(name).casefold()


def _is_case(network: Network) -> BoolArray:
    return network.is_leaf | network.inner_cases


def _common(
    by_size: list[str], cases: Counter[str], max_columns: int | None, min_cases: int
) -> list[str]:
    """The values that keep a column of their own. A value called "other" takes in the rest."""
    kept = [state for state in by_size if cases[state] >= min_cases]
    if len(kept) == len(by_size) and (max_columns is None or len(kept) <= max_columns):
        return kept
    kept = [state for state in kept if state.casefold() != OTHER]
    return kept if max_columns is None else kept[: max_columns - 1]


def _selected(states: States, columns: list[int]) -> States:
    new = np.zeros(len(states.names), dtype=np.int64)
    new[columns] = np.arange(len(columns))
    names = tuple(states.names[column] for column in columns)
    return replace(states, names=names, column=new[states.column])


def _notes(
    network: Network, trait: str, column: IntArray, inferred: BoolArray, merged: list[str]
) -> tuple[str, ...]:
    notes = []
    if merged:
        notes.append(f"Merged into '{OTHER}': {counted(len(merged), 'value')} ({listed(merged)}).")
    if inferred.any():
        notes.append(f"Inferred {trait} by parsimony for {counted(int(inferred.sum()), 'node')}.")
    if len(unknown := np.flatnonzero((column < 0) & _is_case(network))):
        count = counted(len(unknown), "case" if network.inner_cases else "tip")
        examples = listed([network.describe(node) for node in unknown[:3].tolist()])
        lead = "such as " * (len(unknown) > 3)
        notes.append(f"No {trait} for {count} ({lead}{examples}): drawn in the column '{UNKNOWN}'.")
    return tuple(notes)
