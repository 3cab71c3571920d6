"""`columns --all`: the transmissions of every tree in a posterior."""

import argparse
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from ..api.column_layout import ColumnLayout, drawing_of
from ..api.columns import column_problem
from ..api.layout import summary
from ..api.sources import open_source
from ..api.transmission_reports import posterior_routes, table_rows
from ..formats.text.output import output_format
from ..formats.text.sources import display_name
from ..formats.text.table_text import SEPARATORS
from ..model.errors import InputError, counted
from ..model.network import Network
from ..model.transmissions import FIELDS, Route, route_counts
from .batch import Outcome, count_entries, layout_contents, run_batch, table_content
from .inputs import source_options
from .terminal import show, tell

_LayOut = Callable[[Network, argparse.Namespace], ColumnLayout]
_BURNIN = re.compile(r"(?P<trees>\d{1,12})|(?P<percent>\d\d?(?:\.\d+)?)%|(?P<share>0?\.\d+)")
_NUMBER = re.compile(r"\d[\d,.]*")
_MOST_FALSE_STARTS = 3


def run_posterior(arguments: argparse.Namespace, lay_out: _LayOut, options: dict[str, Any]) -> None:
    """Nothing is laid out unless an output needs it. `options` are those of `column_problem`."""
    skip, tally = _burnin(arguments), _Tally()
    only_tables = all(output_format(path) in SEPARATORS for path in arguments.output)
    work = partial(_count, options) if only_tables else partial(_draw, lay_out)
    failure = None
    try:
        run_batch(arguments, work, "tree", skip=skip, receive=tally.receive)
    except InputError as error:
        # A chain that is still running ends in half a tree. The others are worth their summary.
        if not tally.errors or not tally.samples:
            raise
        failure = error
    if not tally.samples:
        raise InputError(
            f"{display_name(arguments.file)}: --burnin {arguments.burnin} leaves no tree. "
            "Give a smaller number, or a share such as 10%."
        )
    if arguments.burnin is not None:
        tell(f"Passed over as burn-in: {counted(skip, 'tree')}.")
    elif len(tally.samples) > 1:
        tell("Every tree is counted. To pass over the start of the chain, give --burnin 10%.")
    show("\n".join(posterior_routes(tally.samples)))
    if failure:
        raise failure


class _Tally:
    def __init__(self) -> None:
        self.samples: list[Counter[Route]] = []
        self.errors: list[str] = []
        self._told: set[str] = set()

    def receive(self, outcome: Outcome) -> Outcome:
        """Keep the counts. Of remarks that differ only in their numbers, pass on the first."""
        if not outcome.error:
            self.samples.append(Counter(outcome.counts))
        else:
            self.errors.append(outcome.error)
        if not self.samples and len(self.errors) == _MOST_FALSE_STARTS:
            raise InputError(f"{outcome.error} No tree so far could be used, so the run ends here.")
        kinds = {_NUMBER.sub("", remark): remark for remark in outcome.remarks}
        fresh = [remark for kind, remark in kinds.items() if kind not in self._told]
        self._told.update(kinds)
        return replace(outcome, remarks=[f"Tree {outcome.index}: {remark}" for remark in fresh])


def _burnin(arguments: argparse.Namespace) -> int:
    """How many trees to pass over."""
    if arguments.burnin is None:
        return 0
    given = _BURNIN.fullmatch(arguments.burnin.strip())
    if given is None:
        raise InputError(
            f"--burnin is {arguments.burnin!r}. Give a number of trees, or a share such as 10%."
        )
    if given["trees"]:
        return int(given["trees"])
    total = count_entries(arguments)
    if total is None:
        raise InputError("The trees in a pipe cannot be counted first. Give --burnin as a number.")
    return int(total * (Fraction(given["share"] or 0) + Fraction(given["percent"] or 0) / 100))


def _count(
    options: dict[str, Any], index: int, network: Network, arguments: argparse.Namespace
) -> Outcome:
    source = open_source(network, date=arguments.date, cases=True, **source_options(arguments))
    problem = column_problem(source, **options)
    rows = table_rows(problem.tree) if arguments.output else []
    return Outcome(
        index,
        remarks=(*source.network.notes, *problem.notes),
        contents=[
            table_content(FIELDS, rows, index, "tree", output_format(path))
            for path in arguments.output
        ],
        counts=route_counts(problem.tree),
    )


def _draw(lay_out: _LayOut, index: int, network: Network, arguments: argparse.Namespace) -> Outcome:
    layout = lay_out(network, arguments)
    contents = layout_contents(layout, index, "tree", arguments)
    return Outcome(
        index,
        summary(layout).partition("\n")[0],
        remarks=layout.notes,
        contents=contents,
        counts=route_counts(drawing_of(layout)),
    )
