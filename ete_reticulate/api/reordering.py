"""Untangle a tree in place, as `ladderize` sorts one."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Never

from ..layouts.columns.layout import Variant
from ..model.calendar import LastDate, TimeUnit
from ..model.errors import InputError, did_you_mean
from ..model.geometry.columns import JumpTime
from ..model.geometry.trees import NetworkStyle
from ..model.values import Links
from .columns import layout_columns
from .networks import BaseTree, NetworkTime, layout_network
from .reading import Outgroup
from .tree_layout import TreeLayout


def reorder(
    tree: Any,
    reticulations: Any = None,
    *,
    by: str | Mapping[Any, object] | Callable[[Any], object] | None = None,
    time: NetworkTime = "auto",
    time_limit: float | None = 10,
    metadata: object = None,
    outgroup: Outgroup | None = None,
    encoding: str | None = None,
    last_date: LastDate | None = None,
    time_unit: TimeUnit | None = None,
    style: NetworkStyle = "snake",
    first: Any = None,
    last: Any = None,
    keep: Any = (),
    min_gamma: float | None = None,
    min_support: float | None = None,
    base: BaseTree = "gamma",
    variant: Variant = "v2",
    order: str | Sequence[object] = "auto",
    date: str | None = None,
    separator: str | None = None,
    max_columns: int | None = None,
    min_cases: int = 0,
    labels: bool | None = None,
    links: Links | None = None,
    jump_time: JumpTime = "start",
    unlinked: bool = True,
    **unknown: Never,
) -> TreeLayout:
    """Put a tree's children in the order with the fewest crossings, and return the layout.

    Without `by`, this is `layout_network` and then `apply()`. With `by`, it is the same for
    `layout_columns`. Only the order of children changes.

    Parameters
    ----------
    tree : a tree or graph of ETE, DendroPy, Biopython or networkx
        It is reordered in place. A Network or a path is only laid out.
    reticulations : list, mapping, path or DataFrame, optional
        Edges to add: (donor, recipient), (donor, recipient, gamma) or Reticulation, or a table.
    by : str, mapping or function, optional
        The trait that gives each node its column: a trait's name, "field:N" for a field of the
        tip names, a mapping from names or nodes to values, or a function of a node.
    time : {"auto", "lengths", "cladogram", "free"}
        "auto" uses dates or branch lengths if all are there. "lengths" fills gaps in the lengths.
        "free" lets leaves end early, and needs `style="free"`.
    time_limit : float or None
        After this many seconds the search returns its best order and a lower bound.
    metadata : path, DataFrame or a list of them, optional
        Traits to add to the layout. The tree does not get them.
    outgroup : str or list of str, optional
        A tip, or the tips of a clade, to root a file or a Network on. A library's tree is never
        rerooted: use the library's own method first.
    encoding : str, optional
        The encoding of the files' text.
    last_date : str, float or datetime.date, optional
        The date of the latest tip, which sets the calendar.
    time_unit : {"years", "days"}, optional
        The unit of the branch lengths.
    style : {"snake", "ear", "horizontal", "mixed", "free"}
        Without `by`: how edges are routed. "free" counts every crossing in the picture.
    first : clade, optional
        Without `by`: what goes at the top. A clade is a node, its name, or a tuple of names that
        stands for their common ancestor.
    last : clade, optional
        Without `by`: what goes at the bottom.
    keep : list of clades
        Without `by`: clades whose leaves stay in their order.
    min_gamma : float, optional
        Without `by`: hide the edges with a smaller gamma.
    min_support : float, optional
        Without `by`: hide the edges with less support.
    base : {"gamma", "tree-based"}
        Without `by`: the base tree follows the largest gammas, or has no ghost tips.
    variant : {"v1", "v2", "v3"}
        With `by`: in "v1" a transmission crosses nothing in the column that it enters. In "v2"
        the subtrees of a column lie side by side, and in "v3" they may interleave.
    order : "auto", "sorted" or a list of the values
        With `by`: the order of the columns. "auto" has the fewest crossings.
    date : str, optional
        With `by`: the trait that holds dates.
    separator : str, optional
        With `by`: what splits the tip names into fields.
    max_columns : int, optional
        With `by`: merge the rarest values into "other", to leave this many columns.
    min_cases : int
        With `by`: merge the values with fewer cases into "other".
    labels : bool, optional
        With `by`: whether each tip has its own row. By default small trees do.
    links : pair of str, optional
        With `by`: the titles of the infector's and the infected's columns in a table.
    jump_time : {"start", "middle", "end"}
        With `by`: where on its branch an arrow stands, if the input gives no time for the jump.
    unlinked : bool
        With `by`: False leaves out the cases that have no link.
    **unknown
        Any other keyword is refused, with a list of the choices.

    Returns
    -------
    NetworkLayout or ColumnLayout
        The drawing in the new order, with its crossings.

    Examples
    --------
    >>> import ete_reticulate as er
    >>> from ete3 import Tree
    >>> tree = Tree("((A,B),(C,D));")
    >>> er.reorder(tree, reticulations=[("A", "D")]).crossings
    0
    >>> tree.get_leaf_names()
    ['C', 'D', 'A', 'B']
    """
    arguments = dict(locals())
    if by is not None and reticulations is not None:
        raise InputError("Columns cannot show reticulations. Give either by= or reticulations=.")
    lay_out: Callable[..., TreeLayout] = layout_network if by is None else layout_columns
    layout = lay_out(tree, **_keywords_for(lay_out, arguments, unknown))
    layout.apply()
    return layout


def _keywords_for(
    lay_out: Callable[..., TreeLayout], arguments: Mapping[str, Any], unknown: Mapping[str, Any]
) -> dict[str, Any]:
    """Those that the layout function takes. Any other must have its default."""
    ours, theirs = inspect.signature(reorder).parameters, inspect.signature(lay_out).parameters
    usable = [name for name in ours if name in theirs]
    choices = f"Use one of: {', '.join(usable)}."
    for name in unknown:
        hint = did_you_mean(name, list(ours)[:-1])
        raise InputError(f"reorder(): Unknown keyword {name!r}. {hint}{choices}")
    for name, parameter in ours.items():
        if name in usable or parameter.default is parameter.empty:
            continue
        value = arguments[name]
        if type(value) is not type(parameter.default) or value != parameter.default:
            kind = "columns, and needs by=" if arguments["by"] is None else "networks, without by="
            raise InputError(f"reorder(): {name}= is for {kind}. {choices}")
    return {name: arguments[name] for name in usable}
