"""Newick read node by node, with a message for each way in which it can be wrong."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from ...model import limits
from ...model.errors import counted, warn
from ...model.frozen import frozen
from ...model.network import NO_ANNOTATIONS, Annotations
from ..text.brackets import comment_end
from ..text.entries import NUMBER, excerpt, place
from ..text.statements import FLAT_COMMENT_TEXT, QUOTED_LABEL, Statement, is_number
from .comments import joined, parse_comment, unquoted
from .occurrences import Occurrences, Segment
from .simmap import parse_segments

_FLAT_COMMENT = rf"(?:\[(&{FLAT_COMMENT_TEXT})\])?+"
# Most nodes fit this one pattern. Where its last group fails, the node is read token by token.
_COMMON_NODE = re.compile(
    rf"""([(\s]*+)([^\s(),:;\[\]'"#]*+){_FLAT_COMMENT}(?::({NUMBER}))?+{_FLAT_COMMENT}([,);])?"""
)
_QUOTED = re.compile(QUOTED_LABEL)
_WORDS = re.compile(r"[^(),:;\[\]]++")
_BRACKETS_IN_NAME = re.compile(r"\[[^&\[\]\s(),:;]*+\](?=[^\s(),:;\[\]#])")
# BPP's population size. With no space before it, H1#0.8 is Hybrid-Lambda's gamma.
_THETA = re.compile(r"(?<=\s)#\s*+([0-9]*+\.[0-9]++(?:[eE][-+]?[0-9]++)?)\s*+\Z")
_BRACES = re.compile(r"\{([^{}]*+)\}")
_LINE_BREAK = re.compile(r"(?<![^\S\n])[^\S\n]*+\n\s*+")
_UNKNOWN = ("na", "nan", "-nan", "none", "null", "inf", "infinity")
_FIELDS = ("branch length", "support", "gamma")


@dataclass
class _Label:
    """All that is written at one node."""

    fields: list[str] = field(default_factory=lambda: [""])
    starts: list[int] = field(default_factory=list)
    """Where each field after the name begins."""
    quoted: int = -1
    annotations: Annotations = field(default_factory=dict)
    support: float | None = None
    segments: list[Segment] | None = None
    theta: str = ""


def _annotations(first: str | None, second: str | None = None) -> Annotations:
    """Frozen, since all nodes with the same comments share the result."""
    return frozen(joined(parse_comment(first or ""), parse_comment(second or "")))


class NewickGrammar:
    def __init__(self, statement: Statement) -> None:
        self.statement, self.text = statement, statement.text
        self.tree = Occurrences(place(statement.source, statement.line))
        self.annotations_of = lru_cache(maxsize=4096)(_annotations)
        self.warned: set[str] = set()

    def run(self) -> Occurrences:
        text, tree, match_node = self.text, self.tree, _COMMON_NODE.match
        parents, names, lengths = tree.parents, tree.names, tree.lengths
        parent, node, at = -1, -1, 0  # `node` is the one whose ')' was just read, if any.
        while True:
            match = match_node(text, at)
            assert match is not None  # The pattern can be empty.
            opening, name, before, length, after, end = match.groups()
            if opening and "(" in opening:
                parent = self._open(parent, node, match)
            label = None
            if end:
                at = match.end()
            else:
                label, at = self._label(match.end(1))
                end = text[at : at + 1]
                if end == "(":
                    self._check_nothing_before_bracket(label, at)
                    continue
                at += 1
            if node < 0:
                node = self._new_node(parent, at)
            if label:
                self._store(node, label)
            else:
                names[node] = name
                if length:
                    lengths[node] = float(length)
                if before or after:
                    tree.annotations[node] = self.annotations_of(before, after)
            if parent < 0 or end in ("", ";"):
                self._check_finished(parent, end, at - 1)
                return tree
            node, parent = (-1, parent) if end == "," else (parent, parents[parent])

    def _new_node(self, parent: int, at: int) -> int:
        tree = self.tree
        node = len(tree.parents)
        if node >= limits.MAX_NODES:
            raise self.statement.error(
                at, f"The network has more than the limit of {limits.MAX_NODES:,} nodes. Prune it."
            )
        tree.parents.append(parent)
        tree.names.append("")
        tree.lengths.append(None)
        tree.annotations.append(NO_ANNOTATIONS)
        return node

    def _open(self, parent: int, closed: int, match: re.Match[str]) -> int:
        if closed >= 0:
            raise self.statement.error(
                self.text.index("(", match.start()),
                "A '(' follows a ')'. Put a comma between them.",
            )
        for _ in range(match[1].count("(")):
            parent = self._new_node(parent, match.start())
        return parent

    def _label(self, at: int) -> tuple[_Label, int]:
        """Read up to the next bracket, comma or semicolon."""
        text, label = self.text, _Label()
        while at < len(text) and text[at] not in "(),;":
            if text[at] == ":":
                at += 1
                label.fields.append("")
                label.starts.append(at)
            elif text[at] == "[":
                at = self._comment(label, at)
            elif text[at] == "]":
                raise self.statement.error(at, "This ']' closes nothing. Remove it or add a '['.")
            elif text[at].isspace() and not label.fields[-1]:
                at += 1
            elif text[at] == "{" and label.fields[1:] == [""]:
                at = self._state_map(label, at)
            elif text[at] in "'\"" and label.fields == [""] and label.quoted < 0:
                at = self._quoted_name(label, at)
            elif words := _WORDS.match(text, at):
                self._add_words(label, words)
                at = words.end()
        return label, at

    def _add_words(self, label: _Label, words: re.Match[str]) -> None:
        text = words[0]
        if "#" in text and (theta := _THETA.search(self.text, *words.span())):
            label.theta, text = theta[1], self.text[words.start() : theta.start()]
        label.fields[-1] += self._unwrapped(text.rstrip())

    def _quoted_name(self, label: _Label, at: int) -> int:
        match = _QUOTED.match(self.text, at)
        if not match:
            raise self.statement.error(
                at,
                f"The quote that opens {excerpt(self.text[at : at + 50])} is not closed at the end "
                "of the name. Close it, and double any quote inside the name.",
            )
        label.fields[0] = unquoted(match[0])
        label.quoted = len(label.fields[0])
        return match.end()

    def _state_map(self, label: _Label, at: int) -> int:
        match = _BRACES.match(self.text, at)
        label.segments = parse_segments(match[1]) if match else None
        if not match or not label.segments:
            raise self.statement.error(
                at,
                f"{excerpt(self.text[at : at + 50])} is no branch length. A SIMMAP branch lists "
                "states and lengths, as in {wet,0.3:dry,0.7}.",
            )
        return match.end()

    def _comment(self, label: _Label, at: int) -> int:
        # BEAST 2 does not quote a name such as MuVs/50.16[G]|2016.
        in_name = label.fields[0] and not label.starts and label.quoted < 0
        if in_name and (match := _BRACKETS_IN_NAME.match(self.text, at)):
            label.fields[0] += match[0]
            return match.end()
        stop = comment_end(self.text, at)
        if stop < 0:
            raise self.statement.error(at, "This '[' is never closed. Add a ']'.")
        comment = self.text[at + 1 : stop - 1]
        if label.starts and label.fields[-1] and is_number(comment):
            label.support = float(comment)  # RAxML writes :0.1[95].
        label.annotations = joined(label.annotations, self.annotations_of(comment))
        return stop

    def _unwrapped(self, words: str) -> str:
        if "\n" not in words:
            return words
        self._warn_once("A line ends inside a name or number", words, "The parts were joined.")
        return _LINE_BREAK.sub("", words)

    def _store(self, node: int, label: _Label) -> None:
        tree = self.tree
        if len(label.starts) > len(_FIELDS):
            raise self.statement.error(
                label.starts[len(_FIELDS)] - 1,
                "A node has at most :length:support:gamma. Put a name with colons in quotes.",
            )
        tree.set_label(node, label.fields[0], label.quoted)
        tree.annotations[node] = label.annotations or NO_ANNOTATIONS
        numbers = list(map(self._number, label.fields[1:], label.starts, _FIELDS))
        length, support, gamma = [*numbers, None, None, None][:3]
        support = label.support if support is None else support
        tree.lengths[node] = length
        if label.theta:
            tree.thetas[node] = label.theta
        if label.segments:
            tree.maps[node] = label.segments
        if support is not None:
            tree.supports[node] = support
        if gamma is not None:
            tree.gammas[node] = gamma

    def _number(self, text: str, at: int, what: str) -> float | None:
        if not text:
            return None
        if is_number(text) and abs(number := float(text)) < np.inf:
            return number
        if text.lower() in _UNKNOWN:
            self._warn_once(f"A {what} is unknown or infinite", text, "It is treated as missing.")
            return None
        raise self.statement.error(
            at,
            f"The {what} {excerpt(text)} is not a finite number. Correct it, or if it is part of "
            "a name, put the name in single quotes.",
        )

    def _check_nothing_before_bracket(self, label: _Label, at: int) -> None:
        if label.fields != [""]:
            raise self.statement.error(
                at,
                f"A '(' follows {excerpt(':'.join(label.fields))}. Put a comma between them, or "
                "put a name with brackets in single quotes.",
            )

    def _check_finished(self, parent: int, end: str, at: int) -> None:
        if end == ")":
            raise self.statement.error(at, "This ')' closes nothing. Remove it or add a '('.")
        if end == ",":
            raise self.statement.error(
                at, "This comma is outside all brackets. Add a '(' or remove a ')' before it."
            )
        depth = 0
        while parent >= 0:
            parent, depth = self.tree.parents[parent], depth + 1
        if depth:
            raise self.statement.error(
                min(at, len(self.text.rstrip())),
                f"The tree ends with {counted(depth, 'bracket')} still open. Add the missing ')', "
                "or check whether the file was cut short.",
            )

    def _warn_once(self, fault: str, text: str, outcome: str) -> None:
        if fault not in self.warned:
            self.warned.add(fault)
            warn(f"{self.tree.source}: {fault}, first at {excerpt(text)}. {outcome}")
