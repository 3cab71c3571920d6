"""Which cases a cell of infectors names."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from ...model.names import name_key
from ...model.values import header_key, is_missing, loose_key
from ..tables.table import plain_number

_NOBODY = {
    *("none", "index", "indexcase", "imported", "import", "external", "origin", "seed"),
    *("community", "travel", "unknownsource"),
}
_NOBODY_CODES = re.compile(r"-1|NA-\d+")  # The second is nosoi's.
_ALTERNATIVES = re.compile(r"[;,|]| or ")
_LOOSE_ALTERNATIVES = re.compile(r"[/+&,;| ]+|_ ")
_CITED_NUMBER = re.compile(r"(?:p|case|patient|no)?0*(\d+)")


def case_key(cell: str) -> str:
    return name_key(plain_number(cell))


class InfectorCells:
    """Reads a cell of infectors, given the cases that have a row."""

    def __init__(self, cases: Iterable[str], row_per_case: bool) -> None:
        self._row_per_case = row_per_case
        self._exact = {case_key(case): case for case in cases if not is_missing(case)}
        self._numbered = all(map(_has_digit, self._exact))
        self.respelled: dict[str, None] = {}
        self.places: dict[str, None] = {}
        """Words such as "Wuhan" among numbered cases."""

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
            elif self._row_per_case and self._numbered and not _has_digit(part):
                self.places[part] = None
            else:
                names.append(part)
        return names

    def _parts(self, cell: str) -> list[str]:
        if self._is_nobody(cell):
            return [cell]
        loose = _LOOSE_ALTERNATIVES.split(cell)
        if all(map(self.case, loose)) and not self.case(cell):
            return loose
        parts = [part.strip(" ()[]{}'\"") for part in _ALTERNATIVES.split(cell)]
        return parts if any(map(self.case, parts)) else [cell]

    def _is_nobody(self, name: str) -> bool:
        key = case_key(name)
        # Among pairs, 0 can be the index case itself.
        is_code = _NOBODY_CODES.fullmatch(key) is not None or (key == "0" and self._row_per_case)
        return is_code or is_missing(name) or header_key(name) in _NOBODY


def _has_digit(name: str) -> bool:
    return any(map(str.isdigit, name))


def _cited_key(name: str) -> str:
    """One key for "c1" and "C1", and one for "001", "P1", "Case 1" and "#1"."""
    key = loose_key(plain_number(name))
    number = _CITED_NUMBER.fullmatch(key)
    return number[1] if number and not name.startswith("-") else key or name
