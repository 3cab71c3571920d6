"""What `reticulations=` can be: a list, a mapping, or a table in any form."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..formats.text.sources import is_frame, is_text_source
from ..model.errors import InputError
from ..model.network import Network


def listed_events(reticulations: Any, network: Network) -> Iterable[object]:
    if isinstance(reticulations, Mapping) and _are_pairs(reticulations):
        return [_pair_with(pair, value) for pair, value in reticulations.items()]
    if isinstance(reticulations, list | tuple) and not _are_records(reticulations):
        return reticulations
    from ..formats.records.event_table import read_events

    is_table = isinstance(reticulations, list | tuple | Mapping) or is_frame(reticulations)
    if is_table or is_text_source(reticulations):
        return read_events(reticulations, network)
    if isinstance(reticulations, set | frozenset):
        return sorted(reticulations, key=repr)
    return reticulations if isinstance(reticulations, Iterable) else [reticulations]


def _are_pairs(mapping: Mapping[Any, Any]) -> bool:
    """Whether the keys are (donor, recipient), and not the titles of a table's columns."""
    return not any(isinstance(key, str | int) for key in mapping)


def _pair_with(pair: object, gamma: object) -> object:
    if not (isinstance(pair, tuple) and len(pair) == 2):
        raise InputError(
            f"reticulations= has the key {pair!r}. Map each (donor, recipient) to its gamma."
        )
    return (*pair, gamma)


def _are_records(items: Sequence[object]) -> bool:
    return bool(items) and all(isinstance(item, Mapping) for item in items)
