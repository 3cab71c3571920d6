"""Turn contacts into a dated forest in which each case has one infector."""

import math
from dataclasses import dataclass, fields, replace
from typing import Any

from ...model.builder import NetworkBuilder
from ...model.errors import InputError, counted, listed
from ...model.network import Network
from .case_dates import CaseDates, case_dates, completed
from .contact_table import Contacts, Link


@dataclass(frozen=True, eq=False, repr=False)
class ContactNetwork(Network):
    """Keeps its table, because a line list adds cases, and its dates decide among infectors."""

    contacts: Contacts | None = None

    @classmethod
    def of(cls, network: Network, contacts: Contacts) -> "ContactNetwork":
        shared = {field.name: getattr(network, field.name) for field in fields(Network)}
        return cls(**shared, contacts=contacts)


def case_network(contacts: Contacts, date: str | None = None, *, final: bool = False) -> Network:
    """Until `final`, a line list or a choice of column may follow, so bad dates are only noted."""
    known = [_values(contacts, case, links[:1]) for case, links in enumerate(contacts.links)]
    try:
        dates = case_dates(contacts.names, known, date, contacts.source)
    except InputError as error:
        if final:
            raise
        dates = CaseDates([None] * len(known), notes=(f"The dates are not used. {error}",))
    chosen = _choose_infectors(contacts, dates)
    parents = [link.infector if link else -1 for link in chosen]
    when, notes = completed(dates, parents, contacts.names)
    builder = NetworkBuilder(source=contacts.source)
    for case, link in enumerate(chosen):
        values = _values(contacts, case, [link] if link else contacts.links[case][:1])
        if when[case] is not None and dates.spans[case] is None:
            values["date_estimated"] = "yes"
        builder.add_node(contacts.names[case], annotations=values, date=when[case])
    for case, parent in enumerate(parents):
        if parent >= 0:
            start, end = when[parent], when[case]
            builder.add_edge(
                parent, case, length=None if start is None or end is None else end - start
            )
    network = builder.build(forest=True, calendar=dates.calendar)
    notes = (*_choice_notes(contacts), *notes, *_unlinked_notes(network))
    return replace(ContactNetwork.of(network, contacts), inner_cases=True, notes=notes)


def _values(contacts: Contacts, case: int, links: list[Link]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for link in links:
        values.update(link.values)
    if len(infectors := _possible(contacts, case)) > 1:
        values["possible_infectors"] = tuple(contacts.names[other] for other in infectors)
    return values | contacts.values[case]


def _possible(contacts: Contacts, case: int) -> list[int]:
    return list(dict.fromkeys(link.infector for link in contacts.links[case]))


def _choose_infectors(contacts: Contacts, dates: CaseDates) -> list[Link | None]:
    """Take links from the most credible down, unless a case has one or it closes a cycle."""

    def doubt(entry: tuple[int, Link]) -> tuple[bool, float, bool]:
        case, link = entry
        start, end = dates.spans[link.infector], dates.spans[case]
        backward = bool(start and end and start.first > end.middle)
        probability = -math.inf if link.probability is None else link.probability
        return several[case], -probability, backward

    several = [len(_possible(contacts, case)) > 1 for case in range(len(contacts.names))]
    entries = [(case, link) for case, links in enumerate(contacts.links) for link in links]
    chosen: list[Link | None] = [None] * len(contacts.names)
    chain = list(range(len(chosen)))
    for case, link in sorted(entries, key=doubt):
        if chosen[case] is None and (top := _top(chain, link.infector)) != case:
            chosen[case], chain[case] = link, top
    for case, links in enumerate(contacts.links):
        if links and chosen[case] is None:
            raise _cycle_error(contacts, chosen, case)
    return chosen


def _top(chain: list[int], case: int) -> int:
    while chain[case] != case:
        chain[case] = chain[chain[case]]
        case = chain[case]
    return case


def _cycle_error(contacts: Contacts, chosen: list[Link | None], case: int) -> InputError:
    cycle = [case, contacts.links[case][0].infector]
    while link := chosen[cycle[-1]]:
        cycle.append(link.infector)
    names = [contacts.names[member] for member in reversed(cycle)]
    shown = names if len(names) <= 9 else [*names[:4], "...", *names[-4:]]
    return InputError(
        f"{contacts.source}: The infections form a cycle: {' -> '.join(shown)}. "
        "Remove or reverse one of these links."
    )


def _unlinked_notes(network: Network) -> tuple[str, ...]:
    """A misspelled name shows here, as a case that nobody infected and that infected nobody."""
    roots = network.tree.roots
    alone = [network.names[root] for root in roots[network.tree.is_tip[roots]].tolist()]
    if not alone:
        return ()
    return (f"Linked to no other case: {counted(len(alone), 'case')} ({listed(alone, 5)}).",)


def _choice_notes(contacts: Contacts) -> tuple[str, ...]:
    several = [
        name for case, name in enumerate(contacts.names) if len(_possible(contacts, case)) > 1
    ]
    if not several:
        return ()
    return (
        f"Several possible infectors are listed for {counted(len(several), 'case')} "
        f"({listed(several, 5)}). Drawn is the most probable, or else the first listed that is "
        "not dated after the case.",
    )
