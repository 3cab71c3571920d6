"""Transmissions for people to read: the rows of a file, and the commonest pairs."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..model.calendar import has_date, to_date
from ..model.errors import counted
from ..model.geometry.columns import UNKNOWN, ColumnedTree
from ..model.transmissions import Route, in_time_order, route_counts, transmissions

MOST_ROUTES = 5
"""How many pairs the summary of one tree names."""


def subject(tree: ColumnedTree) -> str:
    """'12 tips in 3 columns, with 4 transmissions'."""
    cases = counted(sum(tree.cases), "case" if tree.network.inner_cases else "tip")
    links = counted(int(tree.is_transmission.sum()), "transmission")
    if quiet := int(tree.is_quiet_link.sum()):
        links += f" and {counted(quiet, 'link')} to '{UNKNOWN}'"
    return f"{cases} in {counted(len(tree.columns), 'column')}, with {links}"


def table_rows(tree: ColumnedTree) -> list[list[object]]:
    """The cells of `layout.transmissions`, with days for decimal years, and short numbers."""
    rows: list[dict[str, object]] = [dict(row) for row in in_time_order(transmissions(tree))]
    if tree.scale == "calendar":
        for row in rows:
            for end in ("earliest", "latest"):
                if isinstance(year := row[end], float) and has_date(year):
                    row[end] = to_date(year).isoformat()
    for row in rows:
        if isinstance(probability := row["probability"], float):
            row["probability"] = float(f"{probability:.6g}")
    return [list(row.values()) for row in rows]


def commonest_routes(tree: ColumnedTree) -> list[str]:
    """Lines that give the commonest pairs of values with their counts."""
    counts = route_counts(tree)
    if not counts:
        return []
    routes = sorted(counts, key=lambda route: (-counts[route], route))
    title = "Transmissions:"
    if len(routes) > MOST_ROUTES:
        title = f"Commonest transmissions, of {len(routes):,} pairs (-o FILE.csv lists all):"
    return [title, *_aligned([(_label(r), f"{counts[r]:,}") for r in routes[:MOST_ROUTES]])]


def posterior_routes(samples: Sequence[Counter[Route]]) -> list[str]:
    """Lines that give each pair's median and central 95% interval over the trees.

    A tree that lacks a pair counts as 0. The interval's ends are counts that some tree has.
    """
    routes = sorted({route for counts in samples for route in counts})
    counts = {_label(route): [sample[route] for sample in samples] for route in routes}
    # The means only rank the many rare pairs, whose median is 0.
    ranked = sorted(counts.items(), key=lambda item: (-np.median(item[1]), -np.mean(item[1])))
    lines = []
    for label, values in [*ranked, ("all", [sample.total() for sample in samples])]:
        low, high = np.quantile(values, (0.025, 0.975), method="inverted_cdf")
        lines.append((label, f"{np.median(values):,.10g} ({low:,} to {high:,})"))
    title = f"Transmissions in {counted(len(samples), 'tree')}, as median (95% interval):"
    return [title, *_aligned(lines)]


def _label(route: Route) -> str:
    return " -> ".join(" ".join(value.split()) for value in route)


def _aligned(lines: list[tuple[str, str]]) -> list[str]:
    width = max(len(label) for label, _ in lines)
    return [f"  {label:<{width}}  {figure}" for label, figure in lines]
