"""The two columns that the user names with links= (--links)."""

from collections.abc import Sequence

from ...model.errors import InputError, listed
from ...model.values import Links, header_key, is_missing, title_words
from ..tables.grid import Grid
from ..tables.headers import HEADER_ROWS, table_under, widest_row
from ..tables.table import Table, column_key
from .link_table import LINKS, LinkTable, RowSubject
from .producers import with_habits
from .titles import HEAD, ROW_CASE


def named_columns(grids: Sequence[Grid], links: Links) -> LinkTable:
    """The table that has both titles."""
    pairs = _pairs(links)
    for grid in grids:
        for index in (*range(1 if grid.has_header else min(HEADER_ROWS, len(grid.rows))), None):
            cells = _numbered_titles(grid) if index is None else grid.rows[index]
            for pair in pairs:
                if all(_column(cells, title) is not None for title in pair):
                    return _columns_of(table_under(grid, index), pair)
    grid = grids[0]
    header = grid.rows[widest_row(grid)]
    if grid.rows[0][0].upper().startswith(("(", "[&", "#NEXUS", "<")):
        raise InputError(
            f"{grid.name}: This seems to be a tree, and {LINKS} is for a table of who infected "
            "whom. Leave it out."
        )
    absent = [repr(title) for title in pairs[0] if _column(header, title) is None]
    raise InputError(
        f"{grid.name}: No column is called {' or '.join(absent)}. For {LINKS}, choose two of: "
        f"{listed(filter(None, header), 30)}."
    )


def _pairs(links: object) -> list[tuple[str, str]]:
    """Each way to cut the text in two, since a title may hold a comma."""
    pairs = []
    if isinstance(links, str):
        pairs = [(links[:at], links[at + 1 :]) for at, mark in enumerate(links) if mark == ","]
    elif isinstance(links, Sequence) and len(links) == 2:
        pairs = [(links[0], links[1])]
    pairs = [pair for pair in pairs if all(isinstance(t, str) and t.strip() for t in pair)]
    if not pairs:
        raise InputError(
            f"{LINKS} is {links!r}. Give the titles of two columns: the infector's, then the "
            "infected's."
        )
    return [(tail.strip(), head.strip()) for tail, head in pairs]


def _numbered_titles(grid: Grid) -> list[str]:
    """What the columns are called if the table has no header."""
    width = 0 if grid.has_header else max(map(len, grid.rows))
    return [f"column {number}" for number in range(1, width + 1)]


def _column(titles: Sequence[str], wanted: str) -> int | None:
    if wanted in titles:
        return titles.index(wanted)
    keys = [header_key(title) for title in titles]
    return keys.index(key) if (key := header_key(wanted)) and key in keys else None


def _columns_of(table: Table, pair: tuple[str, str]) -> LinkTable:
    tail, head = (_column(table.header, title) for title in pair)
    if tail is None or head is None or tail == head:
        raise InputError(f"{table.name}: {LINKS} must name two different columns, not {pair}.")
    return with_habits(LinkTable(table, tail, head, _subject(table, tail, head)), renamed=False)


def _subject(table: Table, tail: int, head: int) -> RowSubject:
    """A line list has one column in which each case stands once, and one that has gaps."""
    titles = table.header[tail], table.header[head]
    tail_key, head_key = map(column_key, titles)
    if head_key in ROW_CASE:
        return "infected"
    is_full = [not any(map(is_missing, table.cells(column))) for column in (tail, head)]
    is_once = [len(set(table.cells(column))) == len(table.grid.rows) for column in (tail, head)]
    # Titles such as source_uuid and target_uuid are the two ends of a pair.
    is_twin = set(title_words(titles[0])) & set(title_words(titles[1])) - {"id", "case"}
    if (head_key in HEAD and tail_key not in ROW_CASE) or is_twin:
        return "pair"
    if is_once[0] and is_full[0] and (tail_key in ROW_CASE or not is_full[1]):
        return "infector"
    return "infected" if is_once[1] and is_full[1] and not is_full[0] else "pair"
