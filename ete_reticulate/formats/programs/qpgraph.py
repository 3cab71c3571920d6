"""Admixture graphs as qpGraph reads them, and as it writes them to a .ggg file or its log.

Patterson and others (2012), "Ancient admixture in human history", Genetics 192, 1065.
"""

import re
from collections.abc import Iterator
from functools import partial
from itertools import takewhile
from typing import TextIO

from ...model.builder import NetworkBuilder
from ...model.errors import warn
from ...model.network import Network
from ..text.entries import NUMBER, Entry, excerpt, place
from ..text.word_lines import WordLine, word_lines
from .sampled import build_with_samples

_EDGE_LINE = re.compile(r"(?mi)^[ \t]*+[lr]?edge(?:[ \t]++[^\s(;]++){3}")
_OTHER_LINE = re.compile(r"(?mi)^[ \t]*+(?:root|label|admix|vertex|qpGraph)\b")
_WEIGHT = re.compile(rf"{NUMBER}%?|\d++,\d++|NA")
_FITTED = ("ledge", "redge")
_KEYWORDS = ("root", "label", "edge", "admix", "lock", "edgelock", "vertex", *_FITTED)


def looks_like_qpgraph(head: str) -> bool:
    edges = len(_EDGE_LINE.findall(head))
    return edges > 1 or (edges == 1 and bool(_OTHER_LINE.search(head))) or "qpGraph version" in head


def qpgraph_entries(stream: TextIO, source: str) -> Iterator[Entry]:
    lines = []
    for line in word_lines(stream, source):
        keyword, *rest = takewhile(lambda word: not word.startswith("#"), line.words)
        if len(rest) > 3 and rest[-1].lower() == "lock":  # This only keeps a value out of the fit.
            rest.pop()
        if keyword.lower() == "label" and len(rest) == 1:  # The population has its vertex's name.
            rest *= 2
        lines.append(WordLine([keyword.lower(), *rest], source, line.number))
    if any(line.words[0] in ("edge", *_FITTED) for line in lines):
        yield Entry(partial(_graph, lines, source))


def _graph(lines: list[WordLine], source: str) -> Network:
    fitted = any(line.words[0] in _FITTED for line in lines)
    graph = _Graph(source)
    for line in lines:
        keyword = line.words[0]
        if keyword in (_FITTED if fitted else ("edge",)):
            graph.add_drift(line)
        elif keyword == "admix":
            graph.add_admixture(line)
        elif keyword not in _KEYWORDS and not fitted and graph.nodes:
            # A log has much else in it, and any file may have a title.
            warn(f"{place(source, line.number)}: {excerpt(keyword)} is not known, and was skipped.")
    labels = [line for line in lines if line.words[0] == "label"]
    network = build_with_samples(graph.builder, graph.samples(labels, is_output=fitted))
    for line in lines:
        is_root_line = line.words[0] == "root" and len(line.words) == 2
        if is_root_line and graph.nodes.get(line.words[1]) != network.origin[0]:
            raise line.error(
                f"The root is given as {excerpt(line.words[1])}, but the edges start from "
                f"{network.describe(0)}. Correct one or the other."
            )
    return network


class _Graph:
    def __init__(self, source: str) -> None:
        self.builder = NetworkBuilder(source)
        self.nodes: dict[str, int] = {}

    def add_drift(self, line: WordLine) -> None:
        line.require(4, f"{line.words[0]} NAME FROM TO")
        _, _, tail, head, *rest = line.words
        # Two numbers are ADMIXTOOLS 2's bounds. A fitted length may be followed by :theta.
        drift = rest[0].partition(":")[0] if len(rest) == 1 else "NA"
        length = 0.0 if drift == "zero" else line.value(drift, "drift")
        self.builder.add_edge(self._node(tail), self._node(head), length=length)

    def add_admixture(self, line: WordLine) -> None:
        line.require(4, "admix CHILD PARENT PARENT, and perhaps two weights")
        _, child, *parents = line.words
        half = len(parents) // 2
        weights = [0.0] * len(parents)
        if len(parents) > 2 and _WEIGHT.fullmatch(parents[-1]):
            if len(parents) % 2:
                raise line.error("Give one weight for each parent, or no weights.")
            weights = [line.value(word.rstrip("%"), "weight") or 0.0 for word in parents[half:]]
            parents = parents[:half]
        if min(weights) < 0:
            raise line.error("A weight is negative. Give percentages or fractions.")
        for parent, weight in zip(parents, weights, strict=True):
            gamma = round(weight / sum(weights), 15) if any(weights) else None
            self.builder.add_edge(self._node(parent), self._node(child), gamma=gamma)

    def samples(self, labels: list[WordLine], *, is_output: bool) -> list[tuple[int, str]]:
        """qpGraph reads `label POPULATION VERTEX`, and writes the two the other way round.

        A population may be named like some other vertex, so the whole file decides.
        """
        for line in labels:
            line.require(3, "label POPULATION VERTEX")
        inner = set(self.builder.tails)

        def fit(column: int) -> tuple[int, int]:
            found = [
                self.nodes[word] for line in labels if (word := line.words[column]) in self.nodes
            ]
            return len(found), len(set(found) - inner)

        vertex = max((1, 2) if is_output else (2, 1), key=fit)
        for line in labels:
            if line.words[vertex] not in self.nodes:
                raise line.error(
                    f"No edge meets {excerpt(line.words[vertex])}. Add one, or drop the label."
                )
        pairs = ((self.nodes[line.words[vertex]], line.words[3 - vertex]) for line in labels)
        return list(dict.fromkeys(pairs))

    def _node(self, name: str) -> int:
        if name not in self.nodes:
            self.nodes[name] = self.builder.add_node(name)
        return self.nodes[name]
