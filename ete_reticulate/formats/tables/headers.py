"""Tell a grid's header and its data from the titles, comments and totals around them."""

import re
from collections.abc import Callable, Sequence
from statistics import median_low

from ...model.errors import InputError
from ...model.values import is_missing, to_number
from ..text.dates import is_date
from .grid import Grid, filled
from .table import Table, column_key

HEADER_ROWS = 60
"""How far down a header is looked for."""

_UNIT = re.compile(r"[(\[][^,;+&| ]*[)\]]|<\w+>|-")
_MICROREACT = re.compile(r"__autocolou?r$")
_TOTAL = re.compile(r"(?:grand )?totals?:?|sum", re.IGNORECASE)


def find_table(grids: Sequence[Grid], is_header: Callable[[set[str]], bool]) -> Table | None:
    """The first table that has a row whose column keys pass the test."""
    for grid in grids:
        for index, row in enumerate(grid.rows[: 1 if grid.has_header else HEADER_ROWS]):
            if not is_header(set(map(column_key, row))):
                continue
            if not _is_remark(grid, index) and not _is_below_header(grid, index):
                return table_under(grid, index)
    return None


def widest_row(grid: Grid) -> int:
    """The first row that is as wide as those below it, which a title is not."""
    rows = grid.rows[: 1 if grid.has_header else HEADER_ROWS]
    usual = median_low(map(filled, rows))
    wide = (i for i, row in enumerate(rows) if filled(row) >= usual and not _is_comment(row))
    return next(wide, 0)


def table_under(grid: Grid, index: int | None, *, row_names: bool = False) -> Table:
    """The table whose header is the given row. `row_names`: the first cells are known as names."""
    titles = [] if index is None else list(grid.rows[index])
    kept = _data_rows(grid, titles, 0 if index is None else index + 1)
    rows = [grid.rows[row] for row in kept]
    if grid.separator == ",":
        rows = [_with_whole_clades(row) if "(" in "".join(row) else row for row in rows]
    body = Grid(grid.name, rows, [grid.lines[row] for row in kept], grid.unit, grid.separator)
    if titles and grid.separator:
        titles = _fitted(titles, body, row_names)
    titles += [""] * (max(map(len, rows), default=0) - len(titles))
    return Table(body, _distinct_titles(titles))


def _is_remark(grid: Grid, index: int) -> bool:
    """In text split at spaces, a title such as "Edges from A to B" can pass for a header."""
    return grid.separator == " " and len(grid.rows[index]) > max(
        map(len, grid.rows[index + 1 : index + HEADER_ROWS]), default=len(grid.rows[index])
    )


def _is_below_header(grid: Grid, index: int) -> bool:
    """Whether a row is data that happens to hold titles, such as hosts named donor and recipient.

    Then many of its cells are numbers or turn up again, and a full row above has none of those.
    """
    rows = grid.rows[: index + HEADER_ROWS]

    def values(row: list[str]) -> int:
        elsewhere = {cell for other in rows if other != row for cell in other}
        return sum(
            cell in elsewhere or to_number(cell) is not None or is_date(cell)
            for cell in row
            if cell
        )

    width = filled(rows[index])
    return 3 * values(rows[index]) >= width and any(
        filled(row) >= width and not values(row) for row in rows[:index]
    )


def _data_rows(grid: Grid, titles: list[str], start: int) -> list[int]:
    """Leaves out comments, a repeated header, and a row of units or of totals."""
    rows = grid.rows
    if grid.has_header:
        return list(range(start, len(rows)))
    kept = [i for i in range(start, len(rows)) if rows[i] != titles and not _is_comment(rows[i])]
    if len(kept) > 1 and _TOTAL.fullmatch(next(filter(None, rows[kept[-1]]))):
        kept.pop()
    if len(kept) > 1 and all(map(_UNIT.fullmatch, filter(None, rows[kept[0]]))):
        del kept[0]
    return kept


def _is_comment(row: list[str]) -> bool:
    if not row[0].startswith(("#", "//")) or is_missing(row[0]):
        return False
    return filled(row) == 1 or row[0] == "#" or row[0].startswith(("# ", "//", "#q2:"))


def _with_whole_clades(row: list[str]) -> list[str]:
    """Put (C,D) together again where it was typed without quotes."""
    cells: list[list[str]] = []
    depth = 0
    for cell in row:
        if not depth:
            cells.append([])
        cells[-1].append(cell)
        if depth or cell.startswith("("):
            depth = max(0, depth + cell.count("(") - cell.count(")"))
    return row if depth else [",".join(parts) for parts in cells]


def _fitted(titles: list[str], body: Grid, row_names: bool) -> list[str]:
    """The titles of delimited text, checked against the length of its rows."""
    titles = [titles[0].lstrip("# "), *titles[1:]]
    if body.separator == " " and not titles[0]:
        del titles[0]
    long = [i for i, row in enumerate(body.rows) if any(row[len(titles) :])]
    if long and all(len(row) == len(titles) + 1 for row in body.rows):
        first = [row[0] for row in body.rows]
        numbered = len(first) > 1 and first == [str(row + 1) for row in range(len(first))]
        # Commas and spaces also turn up inside values, so there the first cells must show it.
        cited = not {cell for row in body.rows for cell in row[1:]}.isdisjoint(first)
        certain = numbered or row_names or body.separator not in ", " or (cited and len(first) > 2)
        if certain and len(set(first)) == len(first):
            return ["", *titles]  # R's write.table gives the row names no title.
    for row in long[:1]:
        raise InputError(
            f"{body.place(row)}: The row has {len(body.rows[row])} cells, but the header has "
            f"{len(titles)}. Put quotes around any value that holds {body.separator!r}."
        )
    return titles


def _distinct_titles(titles: list[str]) -> tuple[str, ...]:
    result: dict[str, None] = {}
    for number, title in enumerate(titles, 1):
        title = _MICROREACT.sub("", title) or f"column {number}"
        while title in result:
            title = f"{title} (column {number})"
        result[title] = None
    return tuple(result)
