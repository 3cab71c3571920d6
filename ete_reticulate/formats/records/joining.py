"""Join the rows of a table to the nodes that they name."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from ...model.errors import InputError, listed, warn
from ...model.values import header_key, natural_key
from ..tables.grid import Grid
from ..tables.table import Table, column_key


def no_match(grids: list[Grid], names: Iterable[str], advice: str = "") -> InputError:
    grid = grids[0]
    if len(grid.rows) < 2:
        return InputError(f"{grid.name}: The table has no rows below its header. Export it again.")
    return InputError(
        f"{grid.name}: No column holds names from the tree. The tree has names such as "
        f"{listed(map(repr, filter(None, names)), 3) or 'none'}, and {grid.unit} {grid.lines[-1]} "
        f"has {listed(map(repr, grid.rows[-1]), 3)}. "
        + (advice or "Spell the names as the tree does.")
    )


def _known_spellings(titles: Sequence[str], values: list[dict[str, Any]]) -> dict[str, str]:
    """So that "Region" in a table and "region" in node data are one trait."""
    own = set(titles)
    present = dict.fromkeys(title for known in values for title in known)
    others = {header_key(str(title)): title for title in present if title not in own}
    return {t: others.get(header_key(t), t) for t in titles if t not in present}


def merge_rows(
    table: Table, key: int, nodes: list[list[int]], values: list[dict[str, Any]]
) -> None:
    """Rows that repeat a name give tied states, which is how PastML writes them."""
    merged: dict[int, dict[str, Any]] = defaultdict(dict)
    conflicts = []
    rows = [row for row, found in enumerate(nodes) if found]
    for row, traits in zip(rows, table.traits(skip=(key,), rows=rows), strict=True):
        for node in nodes[row]:
            known = merged[node]
            for title, value in traits.items():
                earlier = known.setdefault(title, value)
                states = earlier if isinstance(earlier, tuple) else (earlier,)
                if value not in states:
                    known[title] = tuple(sorted((*states, value), key=natural_key))
                    conflicts.append((row, title))
    spelled = _known_spellings(table.header, values)
    for node, known in merged.items():
        values[node].update({spelled.get(title, title): value for title, value in known.items()})
    if conflicts and column_key(table.header[key]) != "node":
        row, title = conflicts[0]
        repeated = dict.fromkeys(table.grid.rows[row][key] for row, _ in conflicts)
        warn(
            f"{table.grid.place(row)}: {table.grid.rows[row][key]!r} has an earlier row with "
            f"another {title!r}. Both values are kept, as a tie. Keep one row for each of: "
            f"{listed(repeated, 5)}."
        )
