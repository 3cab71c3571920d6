"""Put a tree on the calendar, where its annotations or its tip names allow it.

Dates at the tips alone say nothing about a tree of substitutions, and a sample's number can look
like a year. So they are used only if each tip's date matches its distance from the root.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...model.arrays import BoolArray, FloatArray, floats
from ...model.calendar import DAY, has_date, to_date
from ...model.errors import InputError, warn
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
_UNITS = {"years": 1.0, "days": DAY}
_SLACK = 1.5 * DAY  # Programs disagree on whether a date is its morning, noon or night.
_ROUNDED_SLACK = 0.0051  # TreeTime writes date=2016.45.
_AGREEING = 0.9
_CHANCE = 1e-3
_FEWEST = 3
_SAMPLE = 200
_FROM = "The calendar is from"

_Spans = Sequence[Span | None]


def with_dates(network: Network, column: str | None = None, source: str = "") -> Network:
    """The network with dates, and a note on where they are from. `source` names its metadata."""
    place = source or network.source or "The tree"
    if column is not None:
        return _by_named_column(network, column, place)
    if not np.isnan(network.date).all():
        return network
    titles = []
    for title, spans in _annotated_dates(network, place):
        if dated := _by_annotation(network, spans, title):
            return dated
        titles.append(title)
    for spans in _dates_in_names(network):
        if dated := _by_lengths(network, spans, "the tip names"):
            return dated
    return _noted(network, _unused(titles[0])) if titles and source else network


def _unused(title: str) -> str:
    return (
        f"The dates in {title!r} are not used, as the branch lengths are not years or days that "
        "clearly fit them. For a calendar, date every node first, as TreeTime does."
    )


def _noted(network: Network, note: str) -> Network:
    return replace(network, notes=(*network.notes, note))


def _by_named_column(network: Network, column: str, source: str) -> Network:
    from .date_columns import named_title, read_dates

    title = named_title(network.annotations, column, source)
    dates = read_dates(network.annotations, title, source)
    for node in dates.unreadable[:1]:
        raise InputError(
            f"{source}, column {title!r}: {network.describe(node)} has "
            f"{network.annotations[node][title]!r}, which is not a date. Write it as YYYY-MM-DD."
        )
    plain = replace(network, notes=tuple(n for n in network.notes if not n.startswith(_FROM)))
    if dates.calendar and (dated := _by_lengths(plain, dates.spans, repr(title))):
        return dated
    if all(dates.spans):
        return replace(plain, date=_bounds(dates.spans).mean(axis=0), calendar=dates.calendar)
    warn(f"{source}: {_unused(title)}")
    return network


def _annotated_dates(network: Network, source: str) -> Iterator[tuple[str, _Spans]]:
    if not any(network.annotations):
        return
    from .date_columns import date_titles, read_dates  # Late, as a plain tree must open quickly.

    for title in date_titles(network.annotations[:: _stride(len(network))]):
        try:
            dates = read_dates(network.annotations, title, source)
        except InputError as error:
            warn(f"{error} Until then these dates are not used.")
        else:
            if dates.calendar:
                yield title, dates.spans


def _dates_in_names(network: Network) -> Iterator[_Spans]:
    """One reading for each way to write a date. A name may hold more than one."""
    tips = np.flatnonzero(network.is_leaf)
    sample = [network.names[tip] for tip in tips[:: _stride(len(tips))].tolist()]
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


def _stride(size: int) -> int:
    """Odd, because tips and inner nodes alternate in a ladder."""
    return size // _SAMPLE | 1


def _bounds(spans: _Spans) -> FloatArray:
    """The starts and the ends of the dates that are there."""
    return floats([span for span in spans if span]).reshape(-1, 2).T


def _by_annotation(network: Network, spans: _Spans, title: str) -> Network | None:
    """Dates on every node need no branch lengths, if they are finer than years and run forward."""
    if (dated := _by_lengths(network, spans, repr(title))) or not all(spans):
        return dated
    first, last = _bounds(spans)
    child = np.flatnonzero(network.tree.parent >= 0)
    backward = last[child] < first[network.tree.parent[child]]
    if np.median(last - first) > 0.5 or 2 * backward.sum() >= len(child) or not np.ptp(first):
        return None
    return _noted(
        replace(network, date=(first + last) / 2, calendar=True),
        f"{_FROM} {title!r}, which dates every node. Branch lengths are not used.",
    )


def _by_lengths(network: Network, spans: _Spans, origin: str) -> Network | None:
    """Each node's date by the branch lengths, if one date of the root fits the given dates."""
    tree = network.tree
    nodes = [node for node, span in enumerate(spans) if span]
    length = np.where(tree.parent >= 0, network.length, 0.0)
    if len(nodes) < max(_FEWEST, network.is_leaf.sum() / 2) or len(tree.roots) > 1:
        return None
    # Equal lengths are a program's default, and would fit any ladder of numbered samples.
    if np.isnan(length).any() or not np.ptp(length[1:]):
        return None
    depth = tree.path_sums(length)
    first, last = _bounds(spans)
    are_years = (last - first > 0.99).all()
    for end in (first, last) if are_years else (last,):  # BEAST takes the year 1982 as 1982.0.
        for unit, years in _UNITS.items():
            root = _root_date(first, end, years * depth[nodes])
            if root is None:
                continue
            date = root + years * depth
            if has_date(date.min()) and has_date(date.max()):
                return _noted(
                    replace(network, date=date, calendar=True),
                    f"{_FROM} the dates in {origin}, which fit the branch lengths "
                    f"as {unit}. That puts the root at {to_date(root)}.",
                )
    return None


def _root_date(first: FloatArray, last: FloatArray, depth: FloatArray) -> float | None:
    """The date on which nearly all the nodes agree, unless they might do so by chance."""
    hundredths = (first == last).all() and np.allclose(first, first.round(2), rtol=0, atol=1e-9)
    slack = _ROUNDED_SLACK if hundredths else _SLACK
    low, high = first - depth, last - depth
    fits = _overlapping(low - slack, high + slack)
    # The lengths must explain the dates much better than tips at one height would.
    level = _overlapping(first - 2 * slack, last + 2 * slack)
    if fits.mean() < _AGREEING or 3 * (~fits).sum() >= (~level).sum():
        return None
    low, high = low[fits], high[fits]
    # The narrowest date sets the root. Each other one could fall into its window by luck.
    windows = np.sort(high - low + 2 * slack)[1:]
    spread = np.ptp((first + last)[fits]) / 2
    if spread <= windows[0] or np.minimum(windows / spread, 1).prod() > _CHANCE:
        return None
    if (precise := high - low < 2 * DAY).any():
        return float(np.median((low + high)[precise]) / 2)
    return float(low.max() + high.min()) / 2


def _overlapping(low: FloatArray, high: FloatArray) -> BoolArray:
    """The largest set of the intervals that share a point."""
    starts, ends = np.sort(low), np.sort(high)
    point = starts[(np.arange(len(starts)) - np.searchsorted(ends, starts)).argmax()]
    holds: BoolArray = (low <= point) & (point <= high)
    return holds
