"""Dates in the names of tips."""

import re
from collections.abc import Iterator

import numpy as np

from ...model.network import Network
from ..text.dates import Span, day_comes_first, parse_span

_FULL_DATE = re.compile(
    r"(?<![\d.])(?:\d{4}(?:[-/_](?:\d\d|XX)){2}|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?-?[a-z]{3}-?\d{4}"
    r"|\d{4}-\d\d)(?!\d)",
    re.IGNORECASE,
)
# A year is a field of its own, unlike the numbers in "2001", "S2001" and "KX2001.1".
_DECIMAL_YEAR = re.compile(r"(?<=[-_|/@ ])[12]\d{3}\.\d+(?![^\W_])")
_YEAR = re.compile(r"(?<=[-_|/@ ])(?:19|20)\d\d(?![^\W_]|\.\d)")
_SAMPLE = 200


def dates_in_names(network: Network) -> Iterator[list[Span | None]]:
    """Each node's date, once for each way to read the names. A name may hold more than one."""
    tips = np.flatnonzero(network.is_leaf)
    sample = [network.names[tip] for tip in tips[:: sample_stride(len(tips))].tolist()]
    for pattern in (_FULL_DATE, _DECIMAL_YEAR, _YEAR):
        if 3 * sum(pattern.search(name) is not None for name in sample) < len(sample):
            continue
        names = zip(network.names, network.is_leaf.tolist(), strict=True)
        found = [pattern.findall(name) if is_tip else [] for name, is_tip in names]
        for place in (-1, 0) if max(map(len, found)) > 1 else (0,):
            texts = [hits[place] if hits else "" for hits in found]
            shown = day_comes_first(dict.fromkeys(texts))
            # Where the names leave the order open, only the right one will fit the branches.
            is_open = shown is None and pattern is _FULL_DATE
            for day_first in (True, False) if is_open else (shown,):
                spans = {text: parse_span(text, day_first) for text in dict.fromkeys(texts)}
                yield [spans[text] for text in texts]


def sample_stride(size: int) -> int:
    """Odd, because tips and inner nodes alternate in a ladder."""
    return size // _SAMPLE | 1
