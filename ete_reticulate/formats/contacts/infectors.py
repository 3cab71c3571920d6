"""Which cases a cell of infectors names."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property

from ...model.names import name_key
from ...model.values import header_key, is_missing, loose_key
from ..tables.table import plain_number

_NOBODY = {
    *("none", "index", "indexcase", "imported", "import", "external", "origin", "seed"),
    *("community", "travel", "unknownsource", "sourceunknown", "unlinked", "nolink", "sporadic"),
    *("primary", "primarycase", "importedcase", "importation", "unidentified", "notidentified"),
    *("undetermined", "unclear", "pending", "underinvestigation", "tbd", "tbc", "nobody", "noone"),
}
_NOBODY_CODES = re.compile(r"-1|NA-\d+")  # The second is nosoi's.
_SURVEY_CODE = re.compile(r"-\d{1,9}|([789])\1{1,8}")  # As questionnaires mark "not known".
_ALTERNATIVES = re.compile(r"[;,|]| (?:or|and|and/or|&) ", re.IGNORECASE)
_LOOSE_ALTERNATIVES = re.compile(r"[/+&,;| ]+|_ ")
_NUMBER = re.compile(r"\d{1,18}")
_CITED_NUMBER = re.compile(r"(?:p|case|patient|no)?0*(\d+)")

# Free text, as in "wife of Q3" or "3 (family)".
_TOKEN = re.compile(r"['’]s\b|[^\W_]+(?:[-_./:][^\W_]+)*|\S")
_BEFORE_CASE = {"of", "with", "from", "by", "to", "case", "cases", "patient", "patients", "id", "#"}
_HEDGES = {"probably", "possibly", "likely", "maybe"}
_JOINING = {"and", "or", ",", ";", "&", "/", "+"}
_AFTER_CASE = {"", "(", ")", "[", "]", "?", ".", "-", ":", "'s", "’s", "at", "in", "on", *_JOINING}
_DENIALS = {"not", "excluded", "ruled"}
_LONGEST_TEXT = 300


def case_key(cell: str) -> str:
    return name_key(plain_number(cell))


def is_nobody(name: str, *, zero: bool) -> bool:
    """Whether an infector's cell says that there is none. `zero`: 0 says so too."""
    key = case_key(name)
    is_code = _NOBODY_CODES.fullmatch(key) is not None or (key == "0" and zero)
    return is_code or is_missing(name) or header_key(name) in _NOBODY


class InfectorCells:
    """Reads a cell of infectors, given the cases that have a row."""

    def __init__(self, cases: Iterable[str], row_per_case: bool) -> None:
        self._row_per_case = row_per_case
        self._exact = {case_key(case): case for case in cases if not is_missing(case)}
        self._numbered = all(map(_has_digit, self._exact))
        self._most_words = max((len(key.split()) for key in self._exact), default=1)
        self.respelled: dict[str, None] = {}
        self.places: dict[str, None] = {}
        """Words such as "Wuhan" or "Bus 7" among numbered cases, and codes such as 999."""

    @cached_property
    def _loose(self) -> dict[str, list[str]]:
        """Empty for pairs, where a name without a row is an index case and no misspelling."""
        alike = defaultdict(list)
        for case in self._exact.values() if self._row_per_case else ():
            alike[_cited_key(case)].append(case)
        return alike

    def case(self, name: str) -> str | None:
        """The case with a row that a name means."""
        if (key := case_key(name)) in self._exact:
            return self._exact[key]
        alike = self._loose.get(_cited_key(name), [])
        return alike[0] if len(alike) == 1 else None

    def names(self, cell: str) -> list[str]:
        """None, one, or alternatives such as "3; 7"."""
        if case := self._exact.get(case_key(cell)):
            return [case]
        names = []
        for part in self._parts(cell):
            if case := self.case(part):
                names.append(case)
                if case_key(case) != case_key(part):
                    self.respelled[f"{part} as {case}"] = None
            elif self._is_nobody(part):
                continue
            elif self._is_survey_code(part):
                self.places[part] = None
            elif cited := list(self._cited(part)):
                names += cited
                self.respelled[f"{part!r} as {' or '.join(cited)}"] = None
            elif self._is_place(part):
                self.places[part] = None
            else:
                names.append(part)
        return list(dict.fromkeys(names))

    def _parts(self, cell: str) -> list[str]:
        if self._is_nobody(cell):
            return [cell]
        loose = _LOOSE_ALTERNATIVES.split(cell)
        if all(map(self.case, loose)) and not self.case(cell):
            return loose
        parts = [part.strip(" ()[]{}'\"") for part in _ALTERNATIVES.split(cell)]
        return parts if any(map(self.case, parts)) else [cell]

    def _cited(self, text: str) -> Iterator[str]:
        """The cases that free text mentions.

        An ID such as Q3 is one anywhere. A bare number or name needs words around it that show
        it to be a case: "son of 3" and "3 (family)", but not "ward 3" or "from 3 March".
        """
        # Among pairs, "Q3 b" can be an index case's whole name.
        if len(text) > _LONGEST_TEXT or not (self._row_per_case or self._is_wordy(text)):
            return
        tokens = list(_TOKEN.finditer(text))
        words = [token[0].casefold() for token in tokens] + [""]
        if _DENIALS.intersection(words):
            return
        start, is_cued = 0, True
        while start < len(tokens):
            for stop in range(min(start + self._most_words, len(tokens)), start, -1):
                name = text[tokens[start].start() : tokens[stop - 1].end()]
                case = self.case(name) if name[0].isalnum() and name[-1].isalnum() else None
                is_code = _has_digit(name) and any(map(str.isalpha, name))
                if case and (is_code or (is_cued and words[stop] in _AFTER_CASE)):
                    yield case
                    start, is_cued = stop + 1, words[stop] in _JOINING | _BEFORE_CASE
                    start -= words[stop] not in _AFTER_CASE
                    break
            else:
                start, is_cued = start + 1, words[start] in _BEFORE_CASE | _HEDGES

    def _is_wordy(self, text: str) -> bool:
        """The cases are numbered, and the text has more words than any of their IDs."""
        return self._numbered and len(case_key(text).split()) > self._most_words

    def _is_place(self, text: str) -> bool:
        if not (self._row_per_case and self._numbered) or _CITED_NUMBER.fullmatch(loose_key(text)):
            return False
        return not _has_digit(text) or self._is_wordy(text)

    def _is_nobody(self, name: str) -> bool:
        # Among pairs, 0 can be the index case itself.
        return is_nobody(name, zero=self._row_per_case)

    def _is_survey_code(self, text: str) -> bool:
        """-9, or 999 where no case's number comes near that."""
        if not (self._row_per_case and _SURVEY_CODE.fullmatch(key := case_key(text))):
            return False
        return not 0 < int(key) <= 2 * self._highest

    @cached_property
    def _highest(self) -> int:
        return max((int(n) for key in self._exact for n in _NUMBER.findall(key)), default=0)


def _has_digit(name: str) -> bool:
    return any(map(str.isdigit, name))


def _cited_key(name: str) -> str:
    """One key for "c1" and "C1", and one for "001", "P1", "Case 1" and "#1"."""
    key = loose_key(plain_number(name))
    number = _CITED_NUMBER.fullmatch(key)
    return number[1] if number and not name.startswith("-") else key or name
