"""Find Newick trees among the titles, remarks, table cells and log lines that surround them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import TextIO

from ...model.errors import warn
from ..text.entries import Entry, excerpt, place
from ..text.statements import QUOTED_LABEL, Scanner, Statement, is_number
from .parser import may_have_hybrids, parse_newick

_GAP = r"[^\S\n]*+"
_COMMENT = r"\[[^\[\]\n]*+\]"
_TIP = rf"(?:[^()\[\n;,']++|{_COMMENT}|'[^'\n]*+'|')*+"
_CLADE = rf"{_GAP}(?:{_COMMENT}{_GAP})*+\("
_NESTED = rf"\((?:{_TIP},)*+{_CLADE}"
_FLAT = rf"\((?:{_TIP},)++{_TIP}\)(?:{_COMMENT}|[^\s(),;])*+{_GAP};"
_WRAPPED = rf"(?:(?<==)|(?<== ))\((?:{_TIP},)*+{_GAP}\n"
_TREE = rf"{_NESTED}|{_FLAT}|{_WRAPPED}"
"""What tells a tree inside a line from brackets in prose."""

_ANY_TREE = re.compile(_TREE)
_OPENING = re.compile(r"\(")
_LEAD = re.compile(rf"(?:[^(\[\n]++|{_COMMENT}|\[|(?!{_TREE})\()*+(?=\()")
_UP_TO_END = re.compile(rf"(?:{_TIP}[(),])*+")
_TAIL = re.compile(r"[^\n]{0,100}+")
_REMARK = re.compile(
    r"#|//|%|\([^():;\n]*+\)(?= \w+,? \w| \w+\n)[^():;\n]*+\n|\([^(),:;\s]++ [^(),:;\n]*+\)\n"
)
_ONE_TIP = re.compile(
    rf"""(?:{QUOTED_LABEL}|[^\s(),:;\['"][^\s(),:;\[]*+)"""
    rf'(?:\[(?:[^\[\]"]++|"[^"]*+")*+\]|:[^\s(),;\[]*+)*+{_GAP};{_GAP}(?:\n|\Z)'
)
# A tree that has lost its first bracket must not pass for a name and a smaller tree.
_HEADLESS = re.compile(
    r"[^\n;(),\[\"]++,(?:[^\n;()]*+\)|(?:[^\n;(),]*+,)*+\(|(?<!\d,) \()[^\n;]*+;"
)
_FRAGMENT = re.compile(r"\)[:,][\d(]|[(,][^\s(),:]++:[\d.]++[,)]")
_ASIDE = re.compile(r"(?<=[A-Za-z]) ?\([^(),:]*+\)")  # As in "Running time (min):2.5".
_LINE_OPENS_TREE = re.compile(rf"\n{_GAP}\(")
_LINE_GOES_ON = re.compile(r"\s*+[:;,)]")
_AWAITS_NODE = re.compile(r"[(,]\s*+(?:\[[^\[\]]*+\]\s*+)*+\Z")
_LOOK_AROUND = 1000


@dataclass(frozen=True)
class Found:
    """A tree, and the text around it."""

    statement: Statement
    heading: str = ""
    """The line above, if that has no tree."""
    lead: str = ""
    """What stands before the tree on its line, back to any other tree."""
    tail: str = ""
    """The start of what follows on its line."""
    comments: str = ""
    """Those just before the lead."""


def holds_tree(text: str) -> bool:
    return bool(_ANY_TREE.search(text))


def newick_entries(stream: TextIO, source: str) -> Iterator[Entry]:
    for found in find_trees(stream, source):
        name, hybrids = _name(found.lead), may_have_hybrids(found.statement)
        load = partial(parse_newick, found.statement, name, before=found.comments + found.lead)
        yield Entry(load, name, may_have_hybrids=hybrids)


def find_trees(stream: TextIO, source: str) -> Iterator[Found]:
    scanner, heading, any_found = Scanner(stream, source), "", False
    lone_tip = None  # "A;" is a tree only in a file with no other. Elsewhere it is a title.
    while scanner.skip_blank():
        if scanner.peek(_REMARK):
            scanner.rest_of_line()
        elif scanner.peek(_ONE_TIP):
            statement = scanner.statement(_next_tree_starts)
            lone_tip = lone_tip or statement
        elif (lead := _lead(scanner)) is None:
            heading = _pass_over(scanner)
        else:
            scanner.skip(len(lead))
            yield Found(
                _tree(scanner), heading, lead, scanner.ahead(_TAIL), "".join(scanner.comments)
            )
            heading, any_found = "", True
    if lone_tip and not any_found:
        yield Found(lone_tip)


def _lead(scanner: Scanner) -> str | None:
    """What stands before the next tree on this line, or None if there is no tree."""
    if scanner.peek(_OPENING) or scanner.peek(_HEADLESS):
        return ""
    match = scanner.peek(_LEAD)
    return match[0] if match else None


def _tree(scanner: Scanner) -> Statement:
    """A tree that closes on its first line needs no ';'."""
    start = scanner.ahead(_UP_TO_END)
    is_closed = start.count("(") == start.count(")") and not start.endswith(",")
    return scanner.statement(_other_text_starts if is_closed else _next_tree_starts)


def _pass_over(scanner: Scanner) -> str:
    line = scanner.rest_of_line()
    if _FRAGMENT.search(_ASIDE.sub(" ", line.text)):
        warn(
            f"{place(line.source, line.line)}: {excerpt(line.text)} looks like a part of a tree, "
            "and was skipped. A tree starts with '(' and ends with ';'."
        )
    return line.text


def _name(lead: str) -> str:
    words = re.sub(_COMMENT, "", lead).strip(" \t=:,;>('\"")
    cells = re.split(r"[,;\s\"]+", words)
    if len(cells) > 1 and all(map(is_number, cells)):  # The scores in a table's row.
        return ""
    return re.sub(r"(?i)^(?:tree|network)\s+['\"]?", "", words)


def _other_text_starts(text: str, at: int) -> bool:
    return not _LINE_GOES_ON.match(text, at, at + _LOOK_AROUND)


def _next_tree_starts(text: str, at: int) -> bool:
    """A '(' can go on a tree only after a comma or another '('."""
    if not _LINE_OPENS_TREE.match(text, at) or text[at - 1] in "(,":
        return False
    return not _AWAITS_NODE.search(text, max(0, at - _LOOK_AROUND), at)
