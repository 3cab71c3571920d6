"""Draw a tree with one column for each value of a trait."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Integral
from typing import Any

import numpy as np

from ..layouts.columns.layout import VARIANTS, draw_columns
from ..layouts.columns.states import States, assign_states, in_order
from ..layouts.columns.traits import Trait, given_trait, named_trait
from ..model.errors import InputError, counted, listed, require_choice, warn
from ..model.geometry.columns import ColumnDrawing, CrossingKinds
from ..model.network import Annotations
from ..model.times import node_times
from ..model.values import value_text
from ..render.appearance import Appearance
from ..render.scene import Scene
from .sources import Source, open_source
from .tree_layout import TreeLayout


@dataclass(frozen=True)
class NodeView:
    """What a function given as `by` sees of a node that belongs to no host library."""

    name: str
    is_leaf: bool
    annotations: Annotations


class ColumnLayout(TreeLayout):
    """A tree in columns. `optimal` covers all that was free, the order of the columns included."""

    _drawing: ColumnDrawing

    @property
    def columns(self) -> list[str]:
        """The columns' names, from left to right or from top to bottom."""
        return list(self._drawing.columns)

    @property
    def cases(self) -> dict[str, int]:
        """The tips in each column. In a table of who infected whom, every node counts."""
        return dict(zip(self._drawing.columns, self._drawing.cases, strict=True))

    @property
    def inferred(self) -> int:
        """How many nodes got their column by parsimony."""
        return int(self._drawing.inferred.sum())

    @property
    def crossing_kinds(self) -> CrossingKinds:
        """The crossings as `inter_column`, `intra_subtree` and `intra_column`."""
        return self._drawing.kinds

    @property
    def crossing_kinds_before(self) -> CrossingKinds:
        return self._drawing.kinds_before

    @property
    def optimal_for_order(self) -> bool:
        """Whether the crossings are proven to be the fewest with the columns in this order."""
        return self.crossings == self._drawing.order_bound

    @property
    def leaf_order(self) -> list[str]:
        """The leaves' names by position. They are grouped by column, and so not by clade."""
        return self._drawing.leaf_order

    def to_dict(self) -> dict[str, Any]:
        from ..formats.layout_json.columns import to_document

        return to_document(self._drawing)

    def _scene(self, appearance: Appearance) -> Scene:
        from ..render.columns.figure import column_scene

        return column_scene(self._drawing, appearance)

    def _subject(self) -> str:
        drawing = self._drawing
        cases = counted(sum(drawing.cases), "case" if drawing.network.inner_cases else "tip")
        links = counted(int(drawing.is_transmission.sum()), "transmission")
        return f"{cases} in {counted(len(drawing.columns), 'column')}, with {links}"

    def _summary(self) -> str:
        lines = [super()._summary()]
        if self.optimal_for_order and not self.optimal:
            lines.append(
                "Proven optimal for this order of the columns, the best that a search found."
            )
        kinds = zip(
            CrossingKinds._fields, self.crossing_kinds, self.crossing_kinds_before, strict=True
        )
        counts = [
            f"{kind.replace('_', '-')} {now:,} ({before:,} before)" for kind, now, before in kinds
        ]
        return "\n".join([*lines, f"Crossings: {', '.join(counts)}."])


def layout_columns(
    source: object,
    by: str | Mapping[Any, object] | Callable[[Any], object] = "region",
    metadata: object = None,
    variant: str = "v2",
    order: str | Sequence[object] = "auto",
    time_limit: float | None = 10,
    *,
    time: str = "auto",
    date: str | None = None,
    separator: str | None = None,
    max_columns: int | None = None,
    min_cases: int = 0,
    labels: bool | None = None,
) -> ColumnLayout:
    """Give each value of a trait a column, with the fewest crossings. The source is not changed.

    `by` is a trait's name, "field:N" for a field of the tip names (split at `separator`), a mapping
    from names or nodes to values, or a function of a node. Inner nodes without a value get one by
    parsimony, and tips go in the column "unknown". `metadata` adds traits from tables or augur
    node data, and `date` names the trait that holds dates.

    `variant` is "v1" (a transmission crosses nothing in the column it enters), "v2" (subtrees do
    not interleave) or "v3" (they may). `order` is "auto", "sorted" or a list of the values.
    `max_columns` and `min_cases` merge rare values into "other". With `labels` each tip has its own
    row, and without, subtrees share space. By default small trees have labels.

    After `time_limit` seconds the search returns its best drawing and a lower bound.

    See Klawitter and Zink, "Tree Drawings with Columns".

    >>> import ete_reticulate as er
    >>> tree = er.parse("((A:3,B:2):1,(C:1,D:2):2);")
    >>> layout = er.layout_columns(tree, {"A": "north", "B": "south", "C": "north", "D": "north"})
    >>> layout.cases, layout.inferred
    ({'north': 3, 'south': 1}, 3)
    >>> layout.crossings_before, layout.crossings, layout.optimal
    (1, 0, True)
    """
    from ..formats.records.metadata import with_metadata

    variant = variant.lower() if isinstance(variant, str) else variant
    require_choice("variant", variant, VARIANTS)
    _require_count("max_columns", max_columns, 2)
    _require_count("min_cases", min_cases, 0)
    opened = open_source(source)
    opened = replace(opened, network=with_metadata(opened.network, metadata, date=date))
    network, trait = opened.network, _trait(opened, by, separator)
    if network.edges:
        edges = counted(len(network.edges), "reticulation edge")
        warn(network.located(f"Columns show the base tree alone, without its {edges}."))
    states = assign_states(network, trait, max_columns=max_columns, min_cases=min_cases or 0)
    times = node_times(network, time)
    drawing = draw_columns(
        network,
        times,
        _ordered(states, order),
        variant=variant,
        free_order=isinstance(order, str) and order == "auto",
        time_limit=time_limit,
        labels=labels,
    )
    return ColumnLayout(drawing, opened.reading, (*network.notes, *times.notes, *states.notes))


def _require_count(option: str, value: object, least: int) -> None:
    if value is not None and not (isinstance(value, Integral) and int(value) >= least):
        spellings = f"{option}= (--{option.replace('_', '-')})"
        raise InputError(f"{spellings} is {value!r}. Give a whole number, {least} or more.")


def _ordered(states: States, order: object) -> States:
    if isinstance(order, str):
        if order in ("auto", "sorted"):
            return states
        return in_order(states, _split_order(order, states.names))
    if not isinstance(order, Iterable) or isinstance(order, set | frozenset):
        raise InputError(f"Unknown order {order!r}. Use 'auto', 'sorted' or a list of the values.")
    return in_order(states, [value_text(name) for name in order])


def _split_order(text: str, names: Sequence[str]) -> list[str]:
    """Split at commas, except at those within a column's name."""
    parts, result = text.split(","), []
    while parts:
        whole = (n for n in range(len(parts), 1, -1) if ",".join(parts[:n]).strip() in names)
        length = next(whole, 1)
        result.append(",".join(parts[:length]).strip())
        del parts[:length]
    return [name for name in result if name]


def _trait(source: Source, by: Any, separator: str | None) -> Trait:
    if isinstance(by, str):
        return named_trait(source.network, by, separator)
    if hasattr(by, "items"):
        # A pandas Series is no Mapping, but has items and a name.
        name = str(getattr(by, "name", None) or "group")
        return given_trait(source.network, name, _mapped_values(source, by.items()))
    if callable(by):
        return given_trait(source.network, "group", _computed_values(source, by))
    raise InputError(f"by= is {by!r}. Give a trait's name, a mapping or a function.")


def _mapped_values(source: Source, items: Iterable[tuple[object, object]]) -> list[object]:
    values: list[object] = [None] * len(source.network)
    index, unmatched = source.names(), []
    for key, value in items:
        nodes = (
            index.find(str(key)) if isinstance(key, str | Integral) else [index.node(key, "by=")]
        )
        unmatched += [] if nodes else [repr(key)]
        for node in nodes:
            values[node] = value
    if unmatched:
        problem = f"{counted(len(unmatched), 'name')} in by= matched no node: {listed(unmatched)}."
        if all(value is None for value in values):
            raise InputError(f"{problem} The tips are named {listed(source.network.leaf_names)}.")
        warn(problem)
    return values


def _computed_values(source: Source, function: Callable[[Any], object]) -> list[object]:
    network, reading = source.network, source.reading
    values: list[object] = [None] * len(network)
    for node in np.flatnonzero(network.origin >= 0).tolist():
        is_leaf = bool(network.is_leaf[node])
        try:
            values[node] = function(
                reading.nodes[network.origin[node]]
                if reading
                else NodeView(network.names[node], is_leaf, network.annotations[node])
            )
        except (AttributeError, LookupError, TypeError) as error:
            # A function written for tips often finds nothing to read on an inner node.
            if is_leaf:
                raise InputError(
                    f"The function in by= failed at {network.describe(node)}: {error!r}. "
                    "Let it return None for a tip that has no value."
                ) from error
    return values
