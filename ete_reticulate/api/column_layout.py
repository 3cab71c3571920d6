"""A finished layout of a tree in columns."""

from collections.abc import Iterable, Sequence
from typing import Any

from ..model.geometry.columns import ColumnDrawing, CrossingKinds
from ..model.transmissions import FIELDS, Transmission, in_time_order, transmissions
from ..render.appearance import Appearance
from ..render.scene import Scene
from .transmission_reports import subject, table_rows
from .tree_layout import TreeLayout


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
    def transmissions(self) -> list[Transmission]:
        """One dict for each branch between two known values, from the earliest.

        `from` and `to` are the values, and `source` and `target` the names of the branch's ends.
        The jump was between `earliest` and `latest`, which are decimal years on a calendar.
        `cases` counts those that it leads to within the strip. `probability` is the product of
        the input's probabilities for the two values and for the link. What the input does not
        give is None.

        >>> import ete_reticulate as er
        >>> tree = er.parse("(A[&host=bat]:3,(B[&host=pig]:2,C[&host=pig]:1):1)[&host=bat];")
        >>> (row,) = er.layout_columns(tree, "host").transmissions
        >>> row["from"], row["to"], row["earliest"], row["latest"], row["cases"]
        ('bat', 'pig', 0.0, 1.0, 2)
        """
        return in_time_order(transmissions(self._drawing))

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
        """The same for the input's own order."""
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

    def _table(self) -> tuple[Sequence[str], Iterable[Sequence[object]]]:
        return FIELDS, table_rows(self._drawing)

    def _subject(self) -> str:
        return subject(self._drawing)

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


def drawing_of(layout: ColumnLayout) -> ColumnDrawing:
    return layout._drawing
