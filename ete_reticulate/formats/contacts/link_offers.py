"""What to tell a user whose table has no known titles for its links."""

from collections.abc import Iterator

from ...model.errors import InputError, listed
from ...model.values import is_missing, title_words
from ..tables.grid import Grid
from ..tables.table import Table
from .infectors import case_key
from .link_table import LINKS, links_flag

_INFECTOR_WORDS = {"source", "from", "index", "primary", "infector", "donor"}
_INFECTED_WORDS = {"target", "to", "secondary", "infectee", "recipient"}
_MOST_OFFERS = 3
_MOST_COMPARED = 200  # Columns. Each is compared with each other.


def no_links(grid: Grid, table: Table, first: list[str]) -> InputError:
    """`first` is the row that was taken for the titles."""
    if _is_matrix(grid):
        return InputError(
            f"{grid.name}: This is a matrix with a row and a column for each case. Give a row for "
            "each pair instead, under the titles infector, infectee and probability. In R, "
            "as.data.frame(as.table(matrix)) makes the rows."
        )
    pairs = list(_paired_ids(table)) or list(_citing_columns(table))
    offers = " or ".join(links_flag(*pair) for pair in pairs[:_MOST_OFFERS])
    return InputError(
        f"{grid.name}: This table holds no tree under the titles from and to, or infector and id. "
        f"Its first row has: {listed(filter(None, first), 12)}. If two columns say who infected "
        f"whom, name them with {offers or LINKS}. If it is metadata or a line "
        "list, give the tree or the contacts first, and this as metadata= (--metadata)."
    )


def _is_matrix(grid: Grid) -> bool:
    names = [row[0] for row in grid.rows[1:]]
    return len(names) > 1 and grid.rows[0][-len(names) :] == names


def _paired_ids(table: Table) -> Iterator[tuple[str, str]]:
    """Titles that differ only in their side, such as source_visualid and target_visualid."""

    def side(words: set[str]) -> dict[tuple[str, ...], str]:
        titles = {title: title_words(title) for title in table.header}
        return {
            tuple(word for word in own if word not in words): title
            for title, own in titles.items()
            if words.intersection(own) and any(word.endswith("id") for word in own)
        }

    tails, heads = side(_INFECTOR_WORDS), side(_INFECTED_WORDS)
    return ((title, heads[rest]) for rest, title in tails.items() if rest in heads)


def _citing_columns(table: Table) -> Iterator[tuple[str, str]]:
    """In any language: a column with gaps, whose values stand once each in another column."""
    titles = enumerate(table.header[:_MOST_COMPARED])
    cells = {title: list(map(case_key, table.cells(column))) for column, title in titles}
    distinct = {title: set(column) for title, column in cells.items()}
    ids = [title for title, column in cells.items() if len(distinct[title]) == len(column)]
    for tail, values in distinct.items():
        cited = {value for value in values if not is_missing(value)}
        for head in ids if 0 < len(cited) < len(values) else ():
            if cited <= distinct[head] and all(map(str.__ne__, cells[tail], cells[head])):
                yield tail, head
