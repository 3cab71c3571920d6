"""Networks inside the logs of SNaQ, PhyloNet and NetRAX, and which of them is the result."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import TextIO

import numpy as np

from ...model.arrays import floats
from ...model.network import Network
from ..newick.files import Found, find_trees
from ..newick.parser import parse_newick
from ..text.entries import NUMBER, Entry
from ..text.statements import Statement

_RESULTS = {
    "Inferred Network": "the inferred network",
    "Overall MAP": "the MAP network",
    "Species Network:": "the fitted network",
    "MaxNet is": "the best network",
    "Optimal network:": "the best network",
}
_NETRAX_RESULT = "Best inferred network is"
_SAMPLE_ROW = rf"[^\S\n]*+\d++;[^\S\n]*+({NUMBER});"
# A table with semicolons has such rows too, but no network at a row's end or on the next line.
_SAMPLE_WITH_NETWORK = (
    rf"^{_SAMPLE_ROW}[ \t]*+{NUMBER};(?:[^\n(]*;|[^\n(]*+\n)[ \t]*+(?:\[[^\]\n]*+\])?+"
    r"\([^()\n]*[(,:]"
)
_SNAQ_SCORE = (
    r"(?:(?:-?P?loglik|SNaQ score|softwired parsimony score) ="
    rf"|(?P<run>, with (?:-?loglik|SNaQ score|softwired parsimony))) ++(?P<score>{NUMBER})"
)
_OTHER_SIGNS = (
    *(_NETRAX_RESULT, "Results after run #", "Full network string", r"Rank = \d+; Size"),
    *("SNaQ for run", rf"; *+{_SNAQ_SCORE}", _SAMPLE_WITH_NETWORK),
)
_SIGNS = re.compile("|".join([*_RESULTS, *_OTHER_SIGNS]), re.MULTILINE)
_RUN_SCORE = re.compile(rf"(?:FINISHED SNaQ .* of best |\s*+(?={NUMBER}\s*+:))({NUMBER})")
_RANKED_MAP = re.compile(rf"MAP = ({NUMBER})\s*+:")
_SECOND_COLUMN = re.compile(r"\s*+:\s*+(?:\[[^\]]*+\])?+")

_PLACEHOLDER = 1.0
_PLACEHOLDERS = (
    "Lengths of exactly 1.0 to tips and hybrids are PhyloNet's placeholders for what gene trees "
    "cannot tell, and were read as missing."
)

_Merit = tuple[tuple[float, float], str]
_NO_MERIT: _Merit = (0, 0), "the first"
_RESULT, _RANKED, _SAMPLE, _FULL_RUN, _RUN = 5, 4, 3, 2, 1


def looks_like_log(head: str) -> bool:
    return bool(_SIGNS.search(head))


def log_entries(stream: TextIO, source: str) -> Iterator[Entry]:
    """Every network, in the order of the file, but for the copies made for Dendroscope."""
    merit, may_be_copied = _NO_MERIT, False
    for found in find_trees(stream, source):
        is_for_dendroscope = "Dendroscope" in found.lead
        is_copy, may_be_copied = is_for_dendroscope and may_be_copied, not is_for_dendroscope
        if is_copy:
            continue
        if _SECOND_COLUMN.fullmatch(found.lead):
            # MLE_BiMarkers writes score : topology : the same with lengths and gammas.
            merit = (_FULL_RUN, merit[0][1]), merit[1]
        else:
            merit = _merit(found)
        yield Entry(partial(_load, found.statement), "", *merit)


def _load(statement: Statement) -> Network:
    """Gene trees say nothing of a branch with one sample below it, and PhyloNet writes 1.0."""
    network = parse_newick(statement)
    length, tips = network.length, network.is_leaf
    at_tips = int((length[tips] == _PLACEHOLDER).sum())
    if at_tips < max(2, tips.sum() / 2) or _is_clocklike(network):
        return network
    is_unknown = tips.copy()
    is_unknown[network.hybrids] = True
    return replace(
        network,
        length=np.where(is_unknown & (length == _PLACEHOLDER), np.nan, length),
        edges=tuple(
            replace(edge, length=None) if edge.length == _PLACEHOLDER else edge
            for edge in network.edges
        ),
        notes=(*network.notes, _PLACEHOLDERS),
    )


def _is_clocklike(network: Network) -> bool:
    """All tips are level and all paths agree, which placeholders would not give."""
    time = network.tree.path_sums(np.nan_to_num(network.length))
    arrival = time[network.edge_sources] + floats([edge.length for edge in network.edges])
    tips = time[network.is_leaf]
    return np.allclose(tips, tips[0]) and np.allclose(arrival, time[network.edge_targets])


def _merit(found: Found) -> _Merit:
    """How good a network is, by the text before and after it.

    Log probabilities are negative, and deviances and extra lineages positive: zero is best.
    """
    lead, tail, line = found.lead or found.heading, found.tail, found.statement.line
    if _NETRAX_RESULT in lead:
        return (_RESULT, line), "the best network"  # The last one is the best of all runs.
    for sign, reason in _RESULTS.items():
        if sign in lead:
            return (_RESULT, 0), reason
    if match := re.match(_SNAQ_SCORE, tail.lstrip()):
        if not match["run"] or (line == 1 and "best network found" in tail):
            return (_RESULT, 0), "the best network"
        # SNaQ writes -1 where it could not compute a score.
        if float(match["score"]) != -1:
            return (_RANKED, -abs(float(match["score"]))), "the one with the best score"
    elif match := _RANKED_MAP.search(lead):
        return (_RANKED, float(match[1])), "the MAP network"
    elif match := re.match(_SAMPLE_ROW, lead):
        return (_SAMPLE, float(match[1])), "the sample with the highest posterior"
    elif match := _RUN_SCORE.match(lead):
        return (_RUN, -abs(float(match[1]))), "the one with the best score"
    return _NO_MERIT
