"""Tell a person's second infection from a second suspect for the first.

Both are two rows for one ID. They are two infections if their dates differ and the table says
that each row is one: it is a simulator's log, or the column is the date of infection. Under a
title such as "date" or "onset" the dates must lie far apart, because a contact tracer also writes
down two exposures in one week. Rows with probabilities are always suspects.
"""

from bisect import bisect_left
from collections import defaultdict
from statistics import median

from ...model.calendar import DAY
from ...model.errors import InputError
from ..calendars.date_columns import DateColumn, date_kind, date_titles, read_dates
from .contacts import CaseRow, Contacts
from .link_table import LinkTable

_INTERVALS = 2  # Dates lie far apart if more than this many serial intervals pass between them,
_SHORTEST = 21 * DAY  # and on a calendar also this long.
_UNDATED = float("-inf")


def split_reinfections(contacts: Contacts, rows: list[CaseRow], found: LinkTable) -> None:
    """Add a case for each later infection, and point each row at the infections that it means."""
    is_single = found.subject != "pair" and len({row.case for row in rows}) == len(rows)
    if is_single or any(row.probability is not None for row in rows):
        return
    if (column := _own_dates(rows)) is None:
        return
    # A month or a year alone cannot part two infections.
    dated = [
        (span.middle, row)
        for span, row in zip(column.spans, rows, strict=True)
        if span and span.is_exact
    ]
    dated.sort(key=lambda entry: entry[0])
    kind, far = date_kind(column.title), _far_apart(dated, column.calendar)
    starts = _starts(dated, 0 if found.is_log or kind == "infection" else far)
    if found.subject == "pair":
        is_log = found.is_log or any(len(times) > 1 for times in starts.values())
        for seed in _reinfected_seeds(dated, starts, 0 if found.is_log else far, is_log):
            starts[seed].insert(0, _UNDATED)
    starts = {case: times for case, times in starts.items() if len(times) > 1}
    for case, times in starts.items():
        for _ in times[1:]:
            contacts.reinfect(case)
    # Symptoms and samples can come a little before those of the infector.
    grace = far / 2 if kind in ("onset", "sampling") else 0
    for time, row in dated:
        row.infectors = [
            contacts.infections(case)[max(bisect_left(starts[case], time + grace) - 1, 0)]
            if case in starts
            else case
            for case in row.infectors
        ]
        if row.case in starts:
            number = sum(start <= time for start in starts[row.case])
            row.case = contacts.infections(row.case)[number - 1]


def _own_dates(rows: list[CaseRow]) -> DateColumn | None:
    """The column that dates each row's infection, and not a contact or a report."""
    values = [row.values for row in rows]
    for title in date_titles(values):
        if date_kind(title) in ("infection", "onset", "sampling", "plain"):
            try:
                return read_dates(values, title, "")
            except InputError:  # The user hears of it when the cases are dated.
                return None
    return None


def _far_apart(dated: list[tuple[float, CaseRow]], calendar: bool) -> float:
    first: dict[int, float] = {}
    intervals = []
    for time, row in dated:
        if row.case not in first:
            intervals += [time - first[case] for case in row.infectors if case in first]
            first[row.case] = time
    if not (intervals := [interval for interval in intervals if interval > 0]):
        return _SHORTEST if calendar else float("inf")
    return max(_INTERVALS * median(intervals), _SHORTEST if calendar else 0)


def _starts(dated: list[tuple[float, CaseRow]], gap: float) -> dict[int, list[float]]:
    """When each of a person's infections began."""
    starts: dict[int, list[float]] = defaultdict(list)
    latest: dict[int, float] = {}
    for time, row in dated:
        if row.case not in latest or time - latest[row.case] > gap:
            starts[row.case].append(time)
        latest[row.case] = time
    return dict(starts)


def _reinfected_seeds(
    dated: list[tuple[float, CaseRow]], starts: dict[int, list[float]], gap: float, is_log: bool
) -> list[int]:
    """Those who infect others long before their first row: an index case needs no row of its own.

    Outside a log, that is more often a wrong date, unless the infection comes back to them.
    """
    first_infector = {row.case: row.infectors[0] for _, row in reversed(dated) if row.infectors}
    early = {
        case: None
        for time, row in dated
        for case in row.infectors
        if case in first_infector and starts[case][0] - time > gap
    }
    return [case for case in early if is_log or _is_own_ancestor(case, first_infector)]


def _is_own_ancestor(case: int, infector: dict[int, int]) -> bool:
    above, seen = infector[case], {case}
    while above not in seen and above in infector:
        seen.add(above)
        above = infector[above]
    return above == case
