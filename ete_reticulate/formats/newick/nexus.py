"""Trees and networks in NEXUS files. All other blocks and commands are passed over."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import TextIO

from ...model.errors import InputError
from ...model.network import Network
from ..text.brackets import comment_end
from ..text.entries import Entry, excerpt
from ..text.statements import QUOTED_LABEL, Scanner, Statement
from .comments import unquoted
from .escapes import full_name
from .parser import may_have_hybrids, parse_newick

_HEADER = re.compile(r"(?i)#\s*nexus")
_COMMAND = re.compile(r"[A-Za-z]*+")
_TREE_COMMANDS = ("tree", "utree", "network")
_TREE_BLOCKS = ("trees", "networks", "smptrees")
_LINE_OPENS_COMMAND = re.compile(
    r"(?i)\n[^\S\n]*+(?:\[\d++\][^\S\n]*+)?"
    r"(?:(?:u?tree|network)\s[^\n=,;]*+=|end(?:block)?\s*+;|begin\s++\w++\s*+;)"
)
# BEAST 2 does not quote a name such as MuVs/50.16[G]|2016.
_BARE_WORD = r"[^\s,;=\[](?:[^\s,;=\[]++|\[[^&\[\]\s,;]*+\](?=[^\s,;=\[]))*+"
_TOKEN = re.compile(rf"{QUOTED_LABEL}|{_BARE_WORD}|[,;=\[]")
_PROSE = re.compile(r"\w[^\s(\[]*+\s[^(\[]*+")
_RETICULATED = re.compile(r"(?i)reticulated\s*=\s*(?:yes|true)")
_START_OF_CHAIN = re.compile(r"(?i)STATE_0+|gen\.[01]|rep\.1")
_FAKE_TREE = "BPP's FakeTree.tre is a stand-in for FigTree. Open BPP's output for the network."


@dataclass
class _Context:
    """What earlier commands say about the trees that follow."""

    block: str = ""
    taxa: dict[str, str] = field(default_factory=dict)
    translation: dict[str, str] = field(default_factory=dict)
    holds_networks: bool = False


def nexus_entries(stream: TextIO, source: str) -> Iterator[Entry]:
    scanner, context, found = Scanner(stream, source), _Context(), False
    while scanner.skip_blank():
        if header := scanner.peek(_HEADER):
            scanner.skip(len(header[0]))
            continue
        command = scanner.ahead(_COMMAND).lower()
        if not context.block and command not in ("begin", "translate", *_TREE_COMMANDS):
            scanner.rest_of_line()
            continue
        statement = scanner.statement(_next_command_starts)
        if _is_tree(command, statement, context):
            found = True
            yield _entry(statement, context)
        else:
            _obey(command, statement, context)
    if not found:
        raise InputError(
            f"{source}: No tree was found in this NEXUS file. Save it with a Trees or Networks "
            "block: alignments and split networks cannot be drawn."
        )


def _is_tree(command: str, statement: Statement, context: _Context) -> bool:
    """A damaged tree counts too, so that it is reported and not lost."""
    if context.block in _TREE_BLOCKS:
        return command in _TREE_COMMANDS or statement.text.startswith("(")
    is_stated = "=" in statement.text and ("(" in statement.text or not context.block)
    return command in _TREE_COMMANDS and is_stated


def _obey(command: str, statement: Statement, context: _Context) -> None:
    if command in ("begin", "end", "endblock"):
        context.block = "".join(_words(statement)[:1]).lower() if command == "begin" else ""
        context.translation, context.holds_networks = {}, context.block == "networks"
    elif command == "taxlabels":
        labels = _words(statement)
        # A number stands for a taxon only if no taxon has a number as its name.
        numbered = not any(label.isdigit() for label in labels)
        context.taxa = {str(k): label for k, label in enumerate(labels, 1) if numbered}
    elif command == "translate" and context.block in ("", *_TREE_BLOCKS):
        context.translation = _translation(statement)
    elif command == "properties":
        context.holds_networks = bool(_RETICULATED.search(statement.text))


def _entry(statement: Statement, context: _Context) -> Entry:
    words, body = [], statement.part(len(statement.text))
    for token in _tokens(statement):
        if token[0] == "=":
            body = statement.part(token.end())
            break
        if token[0].startswith("(") and "=" not in statement.text.partition("[")[0]:
            body = statement.part(token.start())
            break
        words.append(unquoted(token[0]))
    name = full_name(statement.text) or " ".join(words).lstrip("* ")
    load = partial(_load, body, name, context.translation or context.taxa)
    entry = partial(Entry, load, name, may_have_hybrids=may_have_hybrids(body))
    if statement.source.endswith("FakeTree.tre"):
        return entry(notes=(_FAKE_TREE,))
    if context.holds_networks:
        return entry((2, 0), "the first that the file calls a network")
    if words[:1] == ["*"]:
        return entry((1, 0), "the one that the file marks as its default")
    if _START_OF_CHAIN.fullmatch(name):
        return entry(reason="the start of the chain, where -1 gives the last sample")
    return entry()


def _load(body: Statement, name: str, translation: dict[str, str]) -> Network:
    text = body.text.strip(" \t\n;")
    if not text or _PROSE.fullmatch(text):
        raise body.error(
            0,
            f"Expected a tree in Newick after '=', but found {excerpt(text) if text else 'none'}. "
            "Check whether the file was cut short.",
        )
    return parse_newick(body, name, translation)


def _translation(statement: Statement) -> dict[str, str]:
    """Pairs of key and name. A name may have spaces and lack its quotes."""
    rows: list[list[re.Match[str]]] = [[]]
    for token in _tokens(statement):
        row = rows[-1]
        if token[0] in (",", ";"):
            rows.append([])
        elif len(row) > 1 and "\n" in statement.text[row[-1].end() : token.start()]:
            rows.append([token])
        else:
            row.append(token)
    translation: dict[str, str] = {}
    for row in filter(None, rows):
        key = unquoted(row[0][0])
        if len(row) < 2:
            raise statement.error(
                row[0].start(),
                f"In Translate, {excerpt(key)} stands alone. Write a key and a name between "
                "commas, and put a name with a comma in single quotes.",
            )
        if key in translation:
            raise statement.error(
                row[0].start(), f"Translate has the key {excerpt(key)} twice. Remove one."
            )
        translation[key] = unquoted(statement.text[row[1].start() : row[-1].end()])
    return translation


def _words(statement: Statement) -> list[str]:
    return [unquoted(token[0]) for token in _tokens(statement) if token[0] not in (",", ";")]


def _tokens(statement: Statement) -> Iterator[re.Match[str]]:
    """The words and punctuation after the command, without comments."""
    text = statement.text
    command = _COMMAND.match(text)
    at = command.end() if command else 0
    while token := _TOKEN.search(text, at):
        if token[0] != "[":
            yield token
            at = token.end()
        elif (at := comment_end(text, token.start())) < 0:
            raise statement.error(token.start(), "This '[' is never closed. Add a ']'.")


def _next_command_starts(text: str, at: int) -> bool:
    return bool(_LINE_OPENS_COMMAND.match(text, at))
