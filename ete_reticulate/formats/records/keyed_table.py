"""Find the column of a table that names a tree's nodes, and the header above it."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

from ...model.errors import warn
from ...model.values import is_missing, to_number
from ..contacts.titles import ROW_CASE, names_a_graph
from ..tables.grid import Grid, filled
from ..tables.headers import HEADER_ROWS, table_under
from ..tables.table import Table, column_key
from ..text.dates import is_date

_KEY_TITLES = {
    *ROW_CASE,
    *("strain", "node", "taxon", "taxa", "tip", "label", "tiplabel", "sample", "virus"),
    *("accession", "isolate", "seqname", "sequence", "species", "traits"),
} - {"host", "hostid", "infected"}
_SAMPLE_ROWS = 200


def keyed_table(
    grids: Sequence[Grid], is_name: Callable[[str], bool], *, quiet: bool = False
) -> tuple[Table, int] | None:
    """The table and the column that hold the most names. None if no cell is a name."""
    best: tuple[tuple[bool, int], Grid, int] | None = None
    for grid in grids:
        if found := _key_column(grid, is_name):
            matches, column = found
            # A workbook may hold the contacts beside the line list.
            is_graph = any(names_a_graph({*map(column_key, row)}) for row in grid.rows[:5])
            if best is None or (not is_graph, matches) > best[0]:
                best = (not is_graph, matches), grid, column
    if best is None:
        return None
    _, grid, column = best
    if grid.has_header:
        return table_under(grid, 0), column
    first = next(i for i, row in enumerate(grid.rows) if _is_data(row, column, is_name))
    header = _header_row(grid, column, first)
    if header is None and not quiet:
        warn(
            f"{grid.name}: The table seems to have no header, so its columns are called "
            "'column 1', 'column 2' and so on. Add a header to name them."
        )
    untitled = header is not None and not is_key_title(grid.rows[header][0])
    return table_under(grid, header, row_names=column == 0 and untitled), column


def is_key_title(cell: str) -> bool:
    key = column_key(cell)
    return not _KEY_TITLES.isdisjoint((key, key.removesuffix("id"), key.removesuffix("name")))


def _key_column(grid: Grid, is_name: Callable[[str], bool]) -> tuple[int, int] | None:
    """How many names the best column holds, and its number."""
    cells: dict[int, set[str]] = defaultdict(set)
    for row in grid.rows[grid.has_header :]:
        for column, cell in enumerate(row):
            cells[column].add(cell)
    matches = {column: sum(map(is_name, distinct)) for column, distinct in cells.items()}
    most = max(matches.values(), default=0)
    if not most:
        return None
    titled = {
        column
        for row in grid.rows[: 1 if grid.has_header else HEADER_ROWS]
        for column, cell in enumerate(row)
        if is_key_title(cell)
    }
    # Where cases are numbered, row numbers match by chance. A usual title settles a close call.
    column = max(matches, key=lambda c: (c in titled and matches[c] >= 0.8 * most, matches[c]))
    return matches[column], column


def _is_data(row: list[str], column: int, is_name: Callable[[str], bool]) -> bool:
    return column < len(row) and is_name(row[column])


def _header_row(grid: Grid, key: int, first: int) -> int | None:
    """Above the first row with a name there may be titles, the header, and rows of other names."""
    rows = grid.rows
    below = rows[first : first + _SAMPLE_ROWS]
    width = max(map(filled, below))
    seen = Counter(
        (column, cell) for row in rows[: first + _SAMPLE_ROWS] for column, cell in enumerate(row)
    )

    def is_titled(row: list[str]) -> bool:
        """The row has a usual title over the names, or is repeated below as a header may be."""
        return (key < len(row) and is_key_title(row[key])) or row in below

    def values(row: list[str]) -> int:
        """How many of the row's cells look like data."""
        return sum(
            seen[column, cell] > 1
            or is_missing(cell)
            or is_date(cell)
            or to_number(cell) is not None
            for column, cell in enumerate(row)
            if cell and column != key
        )

    def merit(index: int) -> tuple[bool, bool, int, bool]:
        row = rows[index]
        is_full = filled(row) >= width - 1 and not row[0].startswith("# ")
        is_wordy = 3 * values(row) < filled(row)
        after_gap = index > 0 and grid.lines[index] - grid.lines[index - 1] > 1
        traits = filled(row) - filled(row[key : key + 1])
        return is_titled(row) and filled(row) >= width, is_full and is_wordy, traits, after_gap

    if not first:
        return 0 if is_key_title(rows[0][key]) and len(rows) > 1 else None
    best = max(range(min(first, HEADER_ROWS)), key=merit)
    is_data = 0 < values(rows[best]) >= filled(rows[best]) - 1 and not is_titled(rows[best])
    return None if is_data else best
