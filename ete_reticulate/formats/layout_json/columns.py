"""The Layout JSON of a tree in columns."""

from typing import get_args

import numpy as np

from ...model.arrays import floats
from ...model.errors import require_choice
from ...model.geometry.columns import ColumnDrawing, CrossingKinds, JumpTime
from .document import Document, coordinates, indices, require
from .trees import tree_document, tree_fields


def to_document(drawing: ColumnDrawing) -> Document:
    document = tree_document(drawing)
    extras = zip(
        drawing.column.tolist(), drawing.inferred.tolist(), drawing.row.tolist(), strict=True
    )
    for node, (column, inferred, row) in zip(document["nodes"], extras, strict=True):
        node.update(column=drawing.columns[column], inferred=inferred, row=row)
    for node in np.flatnonzero(~np.isnan(drawing.probability)).tolist():
        document["nodes"][node]["probability"] = float(drawing.probability[node])
    for node in np.flatnonzero(drawing.is_helper).tolist():
        document["nodes"][node]["helper"] = True
    return {
        **document,
        "leaf_order": drawing.leaf_order,
        "reticulations": [],
        "trait": drawing.trait,
        "columns": list(drawing.columns),
        "cases": list(drawing.cases),
        "own_rows": drawing.own_rows,
        "jump_time": drawing.jump_time,
        "colors": dict(drawing.colors),
        "crossing_kinds": drawing.kinds._asdict(),
        "crossing_kinds_before": drawing.kinds_before._asdict(),
        "lower_bound_for_order": drawing.order_bound,
        "optimal_for_order": drawing.order_bound == drawing.score.crossings,
    }


def from_document(document: Document) -> ColumnDrawing:
    fields, nodes = tree_fields(document), document["nodes"]
    require(np.array_equal(fields["node"], range(len(nodes))), "the nodes do not match the network")
    columns = tuple(map(str, document["columns"]))
    index = {name: number for number, name in enumerate(columns)}
    column = indices([index.get(node["column"]) for node in nodes], len(columns))
    require(len(np.unique(column)) == len(columns), "a column has no node")
    jump_time = document.get("jump_time", "start")
    require_choice("jump time", jump_time, get_args(JumpTime))
    is_helper, tree = np.array([bool(node.get("helper")) for node in nodes]), fields["tree"]
    on_branch = (tree.child_count == 1) & (tree.parent >= 0) & ~is_helper[tree.parent]
    require(bool(on_branch[is_helper].all()), "a helper is not on a branch")
    return ColumnDrawing(
        **fields,
        trait=str(document["trait"]),
        columns=columns,
        column=column,
        inferred=np.array([bool(node["inferred"]) for node in nodes]),
        probability=floats([float(node.get("probability", "nan")) for node in nodes]),
        is_helper=is_helper,
        jump_time=jump_time,
        colors={name: str(color) for name, color in dict(document.get("colors", {})).items()},
        own_rows=bool(document["own_rows"]),
        row=coordinates([float(node["row"]) for node in nodes]),
        kinds=_kinds(document["crossing_kinds"]),
        kinds_before=_kinds(document["crossing_kinds_before"]),
        order_bound=int(document["lower_bound_for_order"]),
    )


def _kinds(stored: Document) -> CrossingKinds:
    return CrossingKinds(*(int(stored[kind]) for kind in CrossingKinds._fields))
