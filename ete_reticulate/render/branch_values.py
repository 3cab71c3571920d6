"""What the options `branch_label` and `branch_color` find on each branch of a network."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ..model.errors import listed
from ..model.network import Network
from ..model.values import SUPPORT_KEYS, gap_test, to_number
from .groups import where
from .text import gamma_text, percent_text
from .traits import annotation_text, find_key, refusal

_FIELDS = ("support", "length", "gamma", "name")
_SUPPORT_AS_NAME = re.compile(r"\d*\.?\d+(/\d*\.?\d+)*")  # 95, or IQ-TREE's 87.5/95.
_NOISE = 1e-9  # Of the longest branch. A fitted length of 0 is often written as 4e-19.
_LENGTH_DIGITS = 3


def branch_values(network: Network, key: str, option: str) -> tuple[str, list[object]]:
    """The key as the network spells it, and the value or None for the branch into each node."""
    field = key.strip().casefold()
    if field in _FIELDS and any(value is not None for value in _field(network, field)):
        return field, _field(network, field)
    fields = [name for name in _FIELDS if any(v is not None for v in _field(network, name))]
    found = find_key(key, network.annotations, option, network, besides=fields)
    values = [notes.get(found) for notes in network.annotations]
    is_gap = gap_test(values)
    if all(map(is_gap, values)):
        way_out = f"Use one of: {listed(fields)}." if fields else "Leave the option out."
        raise refusal(network, f"no branch has a value for {key!r}", option, way_out)
    return found, [None if is_gap(value) else value for value in values]


def branch_texts(network: Network, key: str) -> tuple[str, list[str]]:
    """The key as the network spells it, and the label of the branch into each node."""
    key, values = branch_values(network, key, "branch_label")
    if key == "length":
        return key, _lengths_and_shares(network, values)
    if key == "gamma":
        numbers = map(to_number, values)
        return key, ["" if number is None else gamma_text(number) for number in numbers]
    if key == "name":
        return key, [str(value or "") for value in values]
    return key, ["" if value is None else _value_text(value) for value in values]


def major_shares(network: Network) -> dict[int, float]:
    """For each hybrid where it is known, the gamma of the branch into it."""
    minor: dict[int, float] = defaultdict(float)
    for edge in network.edges:
        minor[edge.target] += math.nan if edge.gamma is None else edge.gamma
    own = {hybrid: float(network.gamma[hybrid]) for hybrid in minor}
    shares = {v: 1 - minor[v] if math.isnan(own[v]) else own[v] for v in minor}
    return {hybrid: share for hybrid, share in shares.items() if share >= 0}


def admixture_branches(network: Network) -> list[int]:
    """The hybrids whose branch only carries ancestry: it has a share, but no drift."""
    return [v for v in major_shares(network) if not network.length[v] > 0]


def _field(network: Network, field: str) -> list[object]:
    is_branch, is_inner = network.tree.parent >= 0, ~network.is_leaf
    is_inner[network.hybrids] = True
    values: dict[int, object]
    if field == "name":
        inner = where(~network.is_leaf)
        values = {v: network.names[v] or network.tags[v] or None for v in inner}
    elif field == "gamma":
        values = dict(major_shares(network))
    elif field == "length":
        values = {v: float(network.length[v]) for v in where(is_branch & ~np.isnan(network.length))}
    else:
        values = {v: _support(network, v) for v in where(is_branch & is_inner)}
    return [values.get(node) for node in range(len(network))]


def _support(network: Network, node: int) -> object:
    """Programs write it as a field of its own, as an annotation, or as an inner node's name."""
    if not math.isnan(network.support[node]):
        return float(network.support[node])
    for key in SUPPORT_KEYS:
        if (number := to_number(network.annotations[node].get(key))) is not None:
            return number
    name = network.names[node]
    return name if _SUPPORT_AS_NAME.fullmatch(name) and not network.is_leaf[node] else None


def _value_text(value: object) -> str:
    is_whole = isinstance(value, float) and value.is_integer() and abs(value) < 1e9
    return f"{value:.0f}" if is_whole else annotation_text(value, separator=",")


def _lengths_and_shares(network: Network, values: Sequence[object]) -> list[str]:
    """Beside lengths, a hybrid's shares are percentages, so that the two cannot be confused."""
    lengths = list(map(to_number, values))
    known = [abs(length) for length in lengths if length is not None]
    longest = max(known, default=0.0) or 1.0
    # All get the decimals that give the longest three digits, or fewer if those are all zeros.
    decimals = max(0, _LENGTH_DIGITS - 1 - math.floor(math.log10(longest)))
    while decimals and all(round(n, decimals - 1) == round(n, decimals) for n in known):
        decimals -= 1

    def text(length: float) -> str:
        if abs(length) < _NOISE * longest:
            return "0"
        return f"{length:.{decimals}f}" if round(length, decimals) else f"{length:.1g}"

    texts = ["" if length is None else text(length) for length in lengths]
    for hybrid, share in major_shares(network).items():
        has_drift = network.length[hybrid] > 0
        texts[hybrid] = (
            f"{texts[hybrid]} ({percent_text(share)})" if has_drift else percent_text(share)
        )
    return texts
