"""A table whose two columns of links have been found."""

import re
import shlex
from dataclasses import dataclass
from typing import Literal

from ...model.values import title_words
from ..tables.table import Table, column_key

LINKS = "links= (--links INFECTOR,INFECTED)"
_ID_ENDING = re.compile(r"(?<=.)(?:case)?(?:id)?$")

RowSubject = Literal["pair", "infected", "infector"]
"""What a row stands for: one link, a case with its infectors, or a case with those it infected."""


@dataclass(frozen=True)
class LinkTable:
    table: Table
    tail: int
    """The column of infectors or parents."""
    head: int
    subject: RowSubject = "pair"
    guessed: bool = False
    """Neither the titles nor the user said that these columns are links, or which way they run."""
    is_log: bool = False
    """A simulator wrote one row for each infection, so no two rows are rivals."""
    numbering: str = ""
    """Where the cases are known only by number, advice on how to join a line list to them."""

    @property
    def titles(self) -> tuple[str, str]:
        return self.table.header[self.tail], self.table.header[self.head]

    @property
    def keys(self) -> set[str]:
        return set(map(column_key, self.titles))

    def side_words(self) -> list[list[str]]:
        """What tells the two titles apart: "source" and "target" in source_id and target_id."""
        titles = [title_words(title) for title in self.titles]
        ignored = {"id", "case"} | set(titles[0]) & set(titles[1])
        sides = [[word for word in words if word not in ignored] or words for words in titles]
        return [[_ID_ENDING.sub("", word) for word in words] for words in sides]


def links_flag(tail: str, head: str) -> str:
    """The option for two titles, ready to be copied into a shell."""
    return f"links= (--links {shlex.quote(f'{tail},{head}')})"
