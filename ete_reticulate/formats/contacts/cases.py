"""Turn contacts into a dated forest in which each case has one infector."""

from dataclasses import dataclass, fields, replace
from typing import Any

from ...model.builder import NetworkBuilder
from ...model.doubts import Doubt
from ...model.errors import InputError, counted, listed, warn
from ...model.network import Network
from .case_dates import CaseDates, case_dates, completed
from .contacts import Contacts, Link
from .link_choice import choose_infectors, reversal_warning

_MOST_DROPPED = 200


@dataclass(frozen=True, eq=False, repr=False)
class ContactNetwork(Network):
    """Keeps its table, because a line list adds cases, and its dates decide among infectors."""

    contacts: Contacts | None = None

    @classmethod
    def of(cls, network: Network, contacts: Contacts) -> "ContactNetwork":
        shared = {field.name: getattr(network, field.name) for field in fields(Network)}
        return cls(**shared, contacts=contacts)


def case_network(
    contacts: Contacts, date: str | None = None, *, source: str = "", final: bool = False
) -> Network:
    """Until `final`, a line list or a choice of column may follow, so bad dates are only noted.

    `source` names the line list.
    """
    source = source or contacts.source
    known = [_values(contacts, case, links[:1]) for case, links in enumerate(contacts.links)]
    try:
        dates = case_dates(contacts, known, date, source)
    except InputError as error:
        if final:
            raise
        dates = CaseDates([None] * len(known), notes=(f"The dates are not used. {error}",))
    reversal = reversal_warning(contacts, dates.spans)
    chosen, in_cycles = choose_infectors(contacts, dates.spans)
    notes = _choice_notes(contacts)
    problems = [reversal, _dropped_warning(contacts, in_cycles)]
    if in_cycles and not final and not any(dates.spans):
        # A line list's dates may yet decide for another link of the cycle.
        notes += (str(problems.pop()),)
    news = [problem for problem in problems if problem and problem not in contacts.reported]
    for problem in news:
        warn(problem)
    network = _forest(contacts, chosen, dates, source)
    return replace(
        ContactNetwork.of(network, replace(contacts, reported=contacts.reported.union(news))),
        time_unit=dates.unit if final else None,
        notes=(*notes, *network.notes, *_unlinked_notes(network)),
    )


def _forest(
    contacts: Contacts, chosen: list[Link | None], dates: CaseDates, source: str
) -> Network:
    parents = [link.infector if link else -1 for link in chosen]
    when, notes = completed(dates, parents, contacts.names)
    builder = NetworkBuilder(source=source)
    for case, link in enumerate(chosen):
        values = _values(contacts, case, [link] if link else contacts.links[case][:1])
        if when[case] is not None and dates.spans[case] is None:
            values["date_estimated"] = "yes"
        builder.add_node(contacts.names[case], annotations=values, date=when[case])
    for first in contacts.reinfections:
        for number, case in enumerate(contacts.infections(first), 1):
            builder.annotations[case] = {"infection": str(number), **builder.annotations[case]}
    has_supports = _has_supports(contacts)
    for case, link in enumerate(chosen):
        if link:
            start, end = when[link.infector], when[case]
            builder.add_edge(
                link.infector,
                case,
                length=None if start is None or end is None else end - start,
                support=link.probability if has_supports else None,
            )
    network = builder.build(forest=True, calendar=dates.calendar)
    doubts = []
    for case in network.origin.tolist():
        link = chosen[case]
        is_supported = link is None or (has_supports and link.probability is not None)
        holds: dict[Doubt, bool] = {
            "estimated_date": when[case] is not None and not dates.is_exact(case),
            "chosen_infector": not is_supported and len(contacts.infectors(case)) > 1,
            "indirect_link": link is not None and link.is_indirect,
        }
        doubts.append(tuple(doubt for doubt, is_so in holds.items() if is_so))
    return replace(
        network, inner_cases=True, notes=notes, doubts=tuple(doubts) if any(doubts) else ()
    )


def _has_supports(contacts: Contacts) -> bool:
    """Whether the numbers are probabilities, and neither counts nor a yes or no."""
    given = {link.probability for links in contacts.links for link in links}
    numbers = {number for number in given if number is not None}
    return all(0 <= number <= 1 for number in numbers) and numbers not in ({0}, {0, 1})


def _values(contacts: Contacts, case: int, links: list[Link]) -> dict[str, Any]:
    values: dict[str, Any] = dict(contacts.hearsay.get(case, ()))
    for link in links:
        values.update(link.values)
    if len(infectors := contacts.infectors(case)) > 1:
        values["possible_infectors"] = tuple(contacts.names[other] for other in infectors)
    return values | contacts.values[case]


def _dropped_warning(contacts: Contacts, in_cycles: list[str]) -> str | None:
    if not (dropped := list(dict.fromkeys([*contacts.dropped, *in_cycles]))):
        return None
    return (
        f"{contacts.source}: Dropped {counted(len(dropped), 'link')} that cannot be drawn: "
        f"{listed(dropped, _MOST_DROPPED)}."
    )


def _unlinked_notes(network: Network) -> tuple[str, ...]:
    """A misspelled name shows here, as a case that nobody infected and that infected nobody."""
    roots = network.tree.roots
    alone = [network.names[root] for root in roots[network.tree.is_tip[roots]].tolist()]
    if not alone:
        return ()
    return (f"Linked to no other case: {_some(alone)}.",)


def _choice_notes(contacts: Contacts) -> tuple[str, ...]:
    names = contacts.names
    notes: tuple[str, ...] = ()
    if several := [name for case, name in enumerate(names) if len(contacts.infectors(case)) > 1]:
        notes += (
            f"Several possible infectors are listed for {_some(several)}. Drawn is the most "
            "probable, or else the first listed that is not dated after the case. A column called "
            "probability decides it.",
        )
    if again := [names[case] for case in contacts.reinfections]:
        notes += (
            f"Infected more than once, by the dates of their rows: {_some(again)}. Each infection "
            "is drawn and counted. If the rows are rival infectors, add a column called "
            "probability.",
        )
    return notes


def _some(names: list[str]) -> str:
    return f"{counted(len(names), 'case')} ({listed(names, 5)})"
