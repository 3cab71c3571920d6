"""Networks inside the logs of SNaQ, PhyloNet and NetRAX, and which of them is the result."""

import re
from collections.abc import Iterator
from functools import partial
from typing import TextIO

from ..newick.files import Found, find_trees
from ..newick.parser import parse_newick
from ..text.entries import NUMBER, Entry

_RESULTS = {
    "Inferred Network": "the inferred network",
    "Overall MAP": "the MAP network",
    "Species Network:": "the fitted network",
    "MaxNet is": "the best network",
    "Optimal network:": "the best network",
}
_NETRAX_RESULT = "Best inferred network is"
_SAMPLE_ROW = rf"[^\S\n]*+\d++;[^\S\n]*+({NUMBER});"
_SNAQ_SCORE = (
    r"(?:(?:-?P?loglik|SNaQ score|softwired parsimony score) ="
    rf"|(?P<run>, with (?:-?loglik|SNaQ score|softwired parsimony))) ++(?P<score>{NUMBER})"
)
_OTHER_SIGNS = (
    *(_NETRAX_RESULT, "Results after run #", "Full network string", r"Rank = \d+; Size"),
    *("SNaQ for run", rf"; *+{_SNAQ_SCORE}", rf"^{_SAMPLE_ROW}[ \t]*+{NUMBER};"),
)
_SIGNS = re.compile("|".join([*_RESULTS, *_OTHER_SIGNS]), re.MULTILINE)
_RUN_SCORE = re.compile(rf"(?:FINISHED SNaQ .* of best |\s*+(?={NUMBER}\s*+:))({NUMBER})")
_RANKED_MAP = re.compile(rf"MAP = ({NUMBER})\s*+:")
_SECOND_COLUMN = re.compile(r"\s*+:\s*+(?:\[[^\]]*+\])?+")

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
        yield Entry(partial(parse_newick, found.statement), "", *merit)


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
