"""Choose one infector for each case, and drop the links that no forest can hold."""

import math

from ...model.errors import InputError, counted
from ..text.dates import Spans
from .contacts import Contacts, Link
from .link_table import LINKS, links_flag

_FEWEST_BACKWARD = 3  # Fewer may all be infections before the infector's symptoms.


def choose_infectors(contacts: Contacts, spans: Spans) -> tuple[list[Link | None], list[str]]:
    """Each case's link, and in words the dropped links of those that are left with none.

    Links are taken from the most credible down, unless a case has one or it closes a cycle.
    """
    several = [len(contacts.infectors(case)) > 1 for case in range(len(contacts.names))]
    entries = [(case, link) for case, links in enumerate(contacts.links) for link in links]
    pairs = {(link.infector, case) for case, link in entries}

    def doubt(entry: tuple[int, Link]) -> tuple[bool, bool, float, float]:
        case, link = entry
        lead = _lead(spans, link.infector, case)
        # Of two that name each other, the dates say who was first.
        is_echo = lead > 0 and link.probability is None and (case, link.infector) in pairs
        probability = -math.inf if link.probability is None else link.probability
        # Among rivals the first listed wins. In a cycle, the most backward link goes.
        return is_echo, several[case], -probability, float(lead > 0) if several[case] else lead

    chosen: list[Link | None] = [None] * len(contacts.names)
    chain = list(range(len(chosen)))
    for case, link in sorted(entries, key=doubt):
        if chosen[case] is None and (top := _top(chain, link.infector)) != case:
            chosen[case], chain[case] = link, top
    dropped = [
        f"{contacts.names[infector]} to {contacts.names[case]} ("
        f"{'dated backwards, and ' if _lead(spans, infector, case) else ''}closes a cycle)"
        for case, link in enumerate(chosen)
        if link is None
        for infector in contacts.infectors(case)
    ]
    return chosen, dropped


def reversal_warning(contacts: Contacts, spans: Spans) -> str | None:
    """If most links run back in time, the columns may be swapped. A guess is then given up."""
    pairs = {(link.infector, case) for case, links in enumerate(contacts.links) for link in links}
    backward = sum(_lead(spans, infector, case) > 0 for infector, case in pairs)
    forward = sum(_lead(spans, case, infector) > 0 for infector, case in pairs)
    if backward <= forward or not (contacts.guessed or backward >= _FEWEST_BACKWARD):
        return None
    tail, head = contacts.titles
    problem = (
        f"{contacts.source}: Read as who infected each case in {head!r}, the column {tail!r} has "
        f"{backward:,} of {counted(len(pairs), 'link')} dated backwards. If it names those whom "
        f"the case infected, give {links_flag(head, tail)}."
    )
    if contacts.guessed:
        raise InputError(f"{problem} Or else name the right two columns with {LINKS}.")
    return problem


def _lead(spans: Spans, infector: int, case: int) -> float:
    """By how much a case is dated before its infector. 0 if it is not, or if nobody knows."""
    start, end = spans[infector], spans[case]
    return max(start.first - end.middle, 0) if start and end else 0


def _top(chain: list[int], case: int) -> int:
    """The root of a case's tree so far, by union-find with path halving."""
    while chain[case] != case:
        chain[case] = chain[chain[case]]
        case = chain[case]
    return case
