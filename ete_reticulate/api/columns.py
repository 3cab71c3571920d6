"""Draw a tree with one column for each value of a trait."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from numbers import Integral
from typing import Any, Literal, cast, get_args

import numpy as np

from ..formats.text.sources import is_frame, is_text_source
from ..layouts.columns.layout import Variant, draw_columns
from ..layouts.columns.problem import ColumnProblem, pose_columns, with_arrows_at
from ..model.arrays import IntArray
from ..model.calendar import LastDate, TimeUnit
from ..model.edits.hiding import Hiding
from ..model.errors import InputError, require_choice, warn
from ..model.geometry.columns import JumpTime
from ..model.network import Network
from ..model.times import TimeMode
from ..model.values import Links, value_text
from .column_layout import ColumnLayout as ColumnLayout
from .column_traits import trait_of
from .reading import Outgroup
from .sources import Source, open_source


def layout_columns(
    source: object,
    by: str | Mapping[Any, object] | Callable[[Any], object] = "region",
    metadata: object = None,
    variant: Variant = "v2",
    order: Literal["auto", "sorted"] | Sequence[object] = "auto",
    time_limit: float | None = 10,
    *,
    time: TimeMode = "auto",
    date: str | None = None,
    separator: str | None = None,
    max_columns: int | None = None,
    min_cases: int = 0,
    labels: bool | None = None,
    outgroup: Outgroup | None = None,
    last_date: LastDate | None = None,
    time_unit: TimeUnit | None = None,
    links: Links | None = None,
    jump_time: JumpTime = "start",
    unlinked: bool = True,
    encoding: str | None = None,
) -> ColumnLayout:
    """Give each value of a trait a column, with the fewest crossings. The source is not changed.

    See Klawitter and Zink, "Tree Drawings with Columns".

    Parameters
    ----------
    source : path, Network, DataFrame or a host library's tree
        A tree, or a table of who infected whom.
    by : str, mapping or function
        A trait's name, "field:N" for a field of the tip names, a mapping from names or nodes to
        values, or a function of a node. Inner nodes without a value get one by parsimony, and tips
        go in the column "unknown".
    metadata : path, DataFrame or a list of them, optional
        Traits to add: tables, a line list, or augur node data.
    variant : {"v1", "v2", "v3"}
        In "v1" a transmission crosses nothing in the column that it enters. In "v2" the subtrees
        of a column lie side by side, and in "v3" they may interleave.
    order : "auto", "sorted" or a list of the values
        The order of the columns. "auto" has the fewest crossings.
    time_limit : float or None
        After this many seconds the search returns its best drawing and a lower bound.
    time : {"auto", "lengths", "cladogram"}
        "auto" uses dates or branch lengths if all are there. "lengths" fills gaps in the lengths.
    date : str, optional
        The trait that holds dates.
    separator : str, optional
        What splits the tip names into fields.
    max_columns : int, optional
        Merge the rarest values into "other", to leave this many columns.
    min_cases : int
        Merge the values with fewer cases into "other".
    labels : bool, optional
        Whether each tip has its own row. If not, subtrees share space. By default small trees do.
    outgroup : str or list of str, optional
        A tip, or the tips of a clade, to root the tree on.
    last_date : str, float or datetime.date, optional
        The date of the latest tip, which sets the calendar.
    time_unit : {"years", "days"}, optional
        The unit of the branch lengths.
    links : pair of str, optional
        The titles of the infector's and the infected's columns in a table.
    jump_time : {"start", "middle", "end"}
        Where on its branch an arrow stands, if the input gives no time for the jump.
    unlinked : bool
        False leaves out the cases that have no link.
    encoding : str, optional
        The encoding of the files' text.

    Returns
    -------
    ColumnLayout
        The drawing, with its counts and its table of `transmissions`.

    Examples
    --------
    >>> import ete_reticulate as er
    >>> tree = er.parse("((A:3,B:2):1,(C:1,D:2):2);")
    >>> layout = er.layout_columns(tree, {"A": "north", "B": "south", "C": "north", "D": "north"})
    >>> layout.cases, layout.inferred
    ({'north': 3, 'south': 1}, 3)
    >>> layout.crossings_before, layout.crossings, layout.optimal
    (1, 0, True)
    """
    variant = cast(Variant, variant.lower()) if isinstance(variant, str) else variant
    require_choice("variant", variant, get_args(Variant))
    require_choice("jump_time", jump_time, get_args(JumpTime))
    if labels is not None:
        _require_switch("labels", labels)
    host = None
    if outgroup is not None and _is_host(source):
        host = open_source(source)
        source, by = _with_trait(host, by, separator)
    opened = open_source(
        source,
        metadata=metadata,
        date=date,
        outgroup=outgroup,
        links=links,
        last_date=last_date,
        time_unit=time_unit,
        encoding=encoding,
        cases=True,
    )
    problem = column_problem(
        opened,
        by,
        order=order,
        time=time,
        separator=separator,
        max_columns=max_columns,
        min_cases=min_cases,
        unlinked=unlinked,
    )
    drawing, drawn = draw_columns(
        with_arrows_at(problem, jump_time),
        variant=variant,
        free_order=isinstance(order, str) and order == "auto",
        time_limit=time_limit,
        labels=None if labels is None else bool(labels),
    )
    is_edited = problem.tree.network is not opened.network or bool(drawing.is_helper.any())
    whole = _in_drawn_order(opened.network, drawn) if is_edited else None
    rerooted = host is not None and opened.network.tree is not host.network.tree
    reading = host.reading if host and not rerooted else opened.reading
    return ColumnLayout(drawing, reading, problem.notes, whole=whole, rerooted=rerooted)


def column_problem(
    source: Source,
    by: object,
    *,
    order: object,
    time: TimeMode,
    separator: str | None,
    max_columns: int | None,
    min_cases: int,
    unlinked: bool,
) -> ColumnProblem:
    """All of `layout_columns` that the transmissions depend on."""
    _require_count("max_columns", max_columns, 2)
    _require_count("min_cases", min_cases, 0)
    _require_switch("unlinked", unlinked)
    if source.network.last_date is not None and time in ("lengths", "cladogram"):
        warn(f"time= (--time) is {time!r}, so the calendar of last_date= (--last-date) is unused.")
    problem = pose_columns(
        source.network,
        trait_of(source, by, separator),
        time=time,
        order=_checked_order(order),
        max_columns=max_columns,
        min_cases=min_cases or 0,
        unlinked=unlinked,
    )
    if time == "auto" and source.network.inner_cases and problem.tree.scale == "cladogram":
        advice = "For a time axis, name the column of the cases' dates with date= (--date)."
        return replace(problem, notes=(*problem.notes, advice))
    return problem


def _is_host(source: object) -> bool:
    return not (isinstance(source, Network) or is_text_source(source) or is_frame(source))


def _with_trait(host: Source, by: Any, separator: str | None) -> tuple[Network, str]:
    """A rerooted tree no longer has the host's nodes, so `by` must see them beforehand."""
    if isinstance(by, str):
        return host.network, by
    trait = trait_of(host, by, separator)
    annotations = tuple(
        {**own, trait.name: tied[0] if tied else None}
        for own, tied in zip(host.network.annotations, trait.states, strict=True)
    )
    return replace(host.network, annotations=annotations), trait.name


def _in_drawn_order(whole: Network, drawn: IntArray) -> Network:
    """The input with its children in the drawn order. Those that are not drawn stay in place."""
    drawn = drawn[drawn >= 0]
    kept = np.sort(drawn)
    return Hiding(whole, whole, kept).whole_in_order(np.searchsorted(kept, drawn))


def _require_count(option: str, value: object, least: int) -> None:
    if value is not None and not (isinstance(value, Integral) and int(value) >= least):
        spellings = f"{option}= (--{option.replace('_', '-')})"
        raise InputError(f"{spellings} is {value!r}. Give a whole number, {least} or more.")


def _require_switch(option: str, value: object) -> None:
    if not (isinstance(value, Integral | np.bool_) and value in (True, False)):
        raise InputError(f"{option}= is {value!r}. Give True or False.")


def _checked_order(order: object) -> str | list[str]:
    if isinstance(order, str):
        return order
    if not isinstance(order, Iterable) or isinstance(order, set | frozenset):
        raise InputError(f"Unknown order {order!r}. Use 'auto', 'sorted' or a list of the values.")
    return [value_text(name) for name in order]
