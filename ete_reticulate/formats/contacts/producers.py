"""Tables whose titles mean something only to the program that wrote them."""

from collections.abc import Sequence
from dataclasses import replace

from ...model.errors import InputError, counted, warn
from ...model.values import is_missing, to_number, value_text
from ..tables.grid import Grid
from ..tables.headers import find_table
from ..tables.table import Table, column_key
from .infectors import case_key
from .link_table import LinkTable
from .scopes import with_scoped_ids

_EPIMODEL = {"at": "time", "sus": "infectee", "inf": "infector"}
_TTREE = {"v1": "infection_time", "v2": "sampling_time", "v3": "infector"}
_EPIWORLD = {"date", "source", "target", "sourceexposuredate"}
_OUTBREAKER = {"from", "to", "time", "support", "generations"}
_PHYLOSCANNER = {"host1", "host2", "ancestry"}
_DIRECTED = {"trans", "multitrans"}
_BECAME_CASE = ("wascase", "becamecase")
_FALSE = {"false", "f", "no", "n", "0"}

BY_ROW = "Case i is row i of that table. Give the line list a column id with those numbers."
_BY_NAM = (
    "TransPhylo knows a case by its number: case i is row i of the ttree's nam. Give the line "
    "list a column id with those numbers, in R with cases$id <- match(cases$name, ttree$nam)."
)
_BY_INPUT = (
    "outbreaker2 knows a case by its number: case i is row i of the data that it was given. "
    "Give the line list a column id with those numbers."
)


def producer_table(grids: Sequence[Grid]) -> Table | None:
    """EpiModel's or TransPhylo's table, with titles that say what the columns are."""
    if table := find_table(grids, set(_EPIMODEL).issubset):
        return _with_infector_times(_renamed(table, _EPIMODEL))
    if table := find_table(grids, set(_TTREE).issubset):
        _refuse_phylogeny(table)
        # R calls any matrix's columns V1, V2 and V3.
        if are_row_numbers(table.cells(table.find(("v3",)))):
            return _renamed(table, _TTREE)
    return None


def with_habits(found: LinkTable, *, renamed: bool) -> LinkTable:
    """Add what is known of the table's producer. `renamed`: it came from `producer_table`."""
    found = with_scoped_ids(_without_uninfected(found))
    keys = set(map(column_key, found.table.header))
    _doubt_marked_undirected(found.table)
    if keys >= _PHYLOSCANNER:
        _doubt_undirected(found.table)
    if (renamed and found.subject == "pair") or keys >= _EPIWORLD:
        return replace(found, is_log=True)
    if renamed or keys >= _OUTBREAKER:
        return replace(found, numbering=_BY_NAM if renamed else _BY_INPUT)
    return found


def are_row_numbers(cells: list[str]) -> bool:
    """Whether each cell cites another row, counted from 1, or is an index case's 0 or gap."""
    cited = ["0" if is_missing(cell) else case_key(cell) for cell in cells]
    rows = [str(row) for row in range(len(cells) + 1)]
    return {"0"} < set(cited) <= set(rows) and all(map(str.__ne__, cited, rows[1:]))


def _renamed(table: Table, titles: dict[str, str]) -> Table:
    return replace(table, header=tuple(titles.get(column_key(t), t) for t in table.header))


def _with_infector_times(table: Table) -> Table:
    """infDur is how long the infector has been infected. Nothing else dates the first cases."""
    time, duration = table.find(("time",)), table.find(("infdur",))
    if time is None or duration is None:
        return table
    rows = []
    for row, *cells in zip(table.grid.rows, table.cells(time), table.cells(duration), strict=True):
        now, since = map(to_number, cells)
        start = "" if now is None or since is None else value_text(now - since)
        rows.append([start, *row])
    titles = ["infectee_time" if title == "time" else title for title in table.header]
    return Table(replace(table.grid, rows=rows), ("infector_time", *titles))


def _refuse_phylogeny(table: Table) -> None:
    """In a ctree or a ptree, V2 and V3 are a node's children: every row but the root, once."""
    children = [case_key(cell) for key in ("v2", "v3") for cell in table.cells(table.find((key,)))]
    cited = [child for child in children if child != "0"]
    rows = {str(row + 1) for row in range(len(table.grid.rows))}
    if len(cited) == len(set(cited)) == len(rows) - 1 > 0 and set(cited) < rows:
        raise InputError(
            f"{table.name}: This is TransPhylo's ctree or ptree, whose rows are the nodes of a "
            "phylogeny and not cases. Write who infected whom instead, in R with "
            'write.csv(extractTTree(ctree)$ttree, "ttree.csv").'
        )


def _without_uninfected(found: LinkTable) -> LinkTable:
    """simulist's contacts have a row for everyone who was traced, and say who became a case."""
    table, grid = found.table, found.table.grid
    if (column := table.find(_BECAME_CASE)) is None:
        return found
    kept = [row for row, cell in enumerate(table.cells(column)) if cell.casefold() not in _FALSE]
    if not 0 < len(kept) < len(grid.rows):
        return found
    warn(
        f"{table.name}: Left out {counted(len(grid.rows) - len(kept), 'contact')} who did not "
        f"become a case, by the column {table.header[column]!r}. To draw them, rename that column."
    )
    grid = replace(grid, rows=[grid.rows[r] for r in kept], lines=[grid.lines[r] for r in kept])
    return replace(found, table=Table(grid, table.header))


def _doubt_marked_undirected(table: Table) -> None:
    """A list of genetic links has a source and a target, but often no direction."""
    cells = table.cells(table.find(("directed",)))
    if undirected := sum(cell.casefold() in _FALSE for cell in cells):
        warn(
            f"{table.name}: The column 'directed' gives no direction for "
            f"{counted(undirected, 'row')}. Each is still drawn as a link from its source to its "
            "target. Remove such rows to draw transmissions alone."
        )


def _doubt_undirected(table: Table) -> None:
    kinds = map(column_key, table.cells(table.find(("ancestry",))))
    if undirected := sum(kind not in _DIRECTED for kind in kinds):
        warn(
            f"{table.name}: phyloscanner gives a direction only where the ancestry is trans or "
            f"multiTrans, and not for {counted(undirected, 'row')} here. Each is still drawn as a "
            "link. Remove such rows to draw transmissions alone."
        )
