"""The one way in for tables: text, workbooks, JSON, data frames and mappings all become grids."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ...model.errors import InputError
from ..text.json_text import looks_like_json, parse_json
from ..text.sources import as_text, display_name, is_frame, is_text_source, open_bytes
from .delimited import read_delimited
from .grid import Grid
from .workbook import is_workbook, read_workbook


def read_grids(source: Any, name: str = "") -> list[Grid]:
    """The grids that hold anything. Only a workbook has more than one."""
    if is_text_source(source):
        name = name or display_name(source)
        grids = _file_grids(source, name)
    else:
        name = name or "the table"
        grids = [_object_grid(source, name)]
    if not any(grid.rows for grid in grids):
        raise InputError(f"{name}: The table is empty. Export it again, with a header and rows.")
    return [grid for grid in grids if grid.rows]


def _file_grids(source: Any, name: str) -> list[Grid]:
    with open_bytes(source) as stream:
        if is_workbook(stream.read(4)):
            return read_workbook(stream, name)
        text = as_text(stream, name)
        is_json = looks_like_json(text.read(4096))
        text.seek(0)
        if is_json:
            return [_json_grid(parse_json(text.read(), name), name)]
        return [read_delimited(text, name)]


def _json_grid(document: Any, name: str) -> Grid:
    if isinstance(document, list):
        return _records_grid(document, name)
    if "tree" in document and "meta" in document:
        raise InputError(f"{name}: This is an Auspice tree, not a table. Give it as the tree.")
    if "nodes" in document or "branches" in document:
        return _node_data_grid(document, name)
    return _mapping_grid(document, name)


def _node_data_grid(document: Mapping[str, Any], name: str) -> Grid:
    """What augur's refine, traits and clades write: {"nodes": {name: {key: value}}}."""
    nodes = document.get("nodes", {})
    if not isinstance(nodes, dict) or not all(isinstance(v, dict) for v in nodes.values()):
        raise InputError(
            f'{name}: This is not augur node data, where "nodes" maps each name to its values. '
            "Give node data or a table."
        )
    return _mapping_grid({node: _node_traits(values) for node, values in nodes.items()}, name)


def _node_traits(values: Mapping[str, Any]) -> dict[str, Any]:
    """Of a trait's confidences, that of the node's own value is kept, under BEAST's name."""
    traits = {}
    for key, value in values.items():
        if key != "sequence" and not key.endswith(("_confidence", "_entropy")):
            traits[key] = value
            confidence = values.get(f"{key}_confidence")
            if isinstance(confidence, dict) and isinstance(value, str) and value in confidence:
                traits[f"{key}.prob"] = confidence[value]
    return traits


def _object_grid(source: Any, name: str) -> Grid:
    if hasattr(type(source), "to_frame"):
        source = source.to_frame()
    if is_frame(source):
        return _frame_grid(source, name)
    if isinstance(source, Mapping):
        return _mapping_grid(source, name)
    if isinstance(source, list | tuple):
        return _records_grid(source, name)
    raise InputError(
        f"Expected a table, but got a {type(source).__name__}. "
        "Give a path, an open file or a DataFrame."
    )


def _frame_grid(frame: Any, name: str) -> Grid:
    header = [column[-1] if isinstance(column, tuple) else column for column in frame.columns]
    if hasattr(type(frame), "iter_rows"):
        return _headed(name, header, frame.iter_rows())
    rows = frame.itertuples(index=False, name=None)
    index = frame.index
    if index.names == [None] and type(index).__name__ == "RangeIndex":
        return _headed(name, header, rows)
    keys = index if index.nlevels > 1 else zip(index)
    index_names = [None if level in header else level for level in index.names]
    return _headed(
        name, [*index_names, *header], ((*key, *row) for key, row in zip(keys, rows, strict=True))
    )


def _mapping_grid(mapping: Mapping[Any, Any], name: str) -> Grid:
    """{name: {column: value}}, or {column: [values]}."""
    values = list(mapping.values())
    if all(isinstance(value, Mapping) for value in values):
        header, rows = _tabulated(values)
        named = ([key, *row] for key, row in zip(mapping, rows, strict=True))
        return _headed(name, ["name" if "name" not in header else "", *header], named)
    if all(isinstance(value, list | tuple) and len(value) == len(values[0]) for value in values):
        return _headed(name, list(mapping), (map(_flat, row) for row in zip(*values, strict=True)))
    raise InputError(
        f"{name}: This is not a table. Map each name to its values, as in "
        '{"A": {"region": "Asia"}}, or each column to a list of one length.'
    )


def _records_grid(records: Sequence[Any], name: str) -> Grid:
    if not all(isinstance(record, Mapping) for record in records):
        raise InputError(f"{name}: This is not a table. Each item must map columns to values.")
    return _headed(name, *_tabulated(records))


def _tabulated(records: Sequence[Mapping[Any, Any]]) -> tuple[list[Any], Iterable[Any]]:
    header = list({key: None for record in records for key in record})
    return header, ([_flat(record.get(key)) for key in header] for record in records)


def _flat(value: object) -> object:
    """A list of plain values becomes "(A,B)". Deeper structures have no place in a cell."""
    if isinstance(value, list | tuple):
        plain = value and not any(isinstance(item, list | tuple | Mapping) for item in value)
        return f"({','.join(map(str, value))})" if plain else None
    return None if isinstance(value, Mapping) else value


def _headed(name: str, header: Sequence[object], rows: Iterable[Iterable[object]]) -> Grid:
    grid = Grid(name, has_header=True).fill([(0, header)])
    return grid.fill(enumerate(map(tuple, rows), 1)) if grid.rows else grid
