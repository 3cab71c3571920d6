"""How a layout should look. Each option is defined here, and nowhere else.

The command's flags, `help()` and the checks of a value all come from this table.
"""

from collections.abc import Mapping
from functools import cache
from typing import Annotated, Any, Literal, NamedTuple, TypedDict, get_args, get_type_hints

Orientation = Literal["right", "left", "down", "up", "circular"]
AxisChoice = Literal["auto", "age", "none"]
FigureKind = Literal["network", "planar", "columns", "dagmap", "overlay"]
ValueForm = Literal["switch", "choice", "number", "text", "key", "names", "colors", "clades"]

SMALLEST_TEXT = 5.0
"""In points. Journals print nothing smaller."""

_NETWORKS: tuple[FigureKind, ...] = ("network", "planar")
_TREES: tuple[FigureKind, ...] = (*_NETWORKS, "columns")
_PAGES: tuple[FigureKind, ...] = (*_TREES, "dagmap")
_TIMED: tuple[FigureKind, ...] = ("network", "columns")
_EDGES: tuple[FigureKind, ...] = (*_NETWORKS, "overlay")


class Option(NamedTuple):
    form: ValueForm
    meaning: str
    kinds: tuple[FigureKind, ...] = _PAGES
    metavar: str | None = None
    choices: tuple[str, ...] = ()
    bounds: tuple[float, float] = (0.0, 0.0)
    """The least and the most that a number may be."""
    unit: str = ""
    default: object = None
    """Any kind of figure takes this value, as it asks for nothing."""
    idle_in: tuple[FigureKind, ...] = ()
    """The kinds that take the option, to no effect, so that one set of options serves all."""


def _millimetres(meaning: str) -> Option:
    return Option("number", meaning, metavar="MM", bounds=(20, 5000), unit="millimetres")


class Appearance(TypedDict, total=False):
    """The keywords that set how a figure looks, for `save`, `plot` and `tree_style`.

    `help(Layout.save)` explains each. This is the type of a dict of them, for several figures.

    >>> import ete_reticulate as er
    >>> journal: er.Appearance = {"width": 89, "font_size": 7, "italic": True}
    """

    width: Annotated[
        float | None, _millimetres("The width in millimetres. The figure is laid out again for it.")
    ]
    height: Annotated[float | None, _millimetres("The height in millimetres.")]
    orientation: Annotated[
        Orientation,
        Option(
            "choice",
            "The way that time runs. The default is right.",
            choices=get_args(Orientation),
            idle_in=("overlay",),
        ),
    ]
    title: Annotated[str | None, Option("text", "Text above the figure.", metavar="TEXT")]
    legend: Annotated[
        bool | None, Option("switch", "Show the legend, as by default.", (*_PAGES, "overlay"))
    ]
    font: Annotated[
        str | None, Option("text", "The font's family. The default is Arial.", metavar="FAMILY")
    ]
    font_size: Annotated[
        float | None,
        Option(
            "number",
            "The size of the names in points. Other text follows it.",
            metavar="PT",
            bounds=(SMALLEST_TEXT, 72),
            unit="points",
        ),
    ]
    dpi: Annotated[
        float | None,
        Option(
            "number",
            "A PNG's resolution. The default is 300.",
            metavar="N",
            bounds=(10, 4800),
            unit="dots per inch",
        ),
    ]
    labels: Annotated[
        bool | None,
        Option(
            "switch",
            "Name the tips. By default they are named where there is room.",
            idle_in=("overlay",),
        ),
    ]
    italic: Annotated[
        bool | None, Option("switch", "Set tip names in italics, with spaces for underscores.")
    ]
    tip_label: Annotated[
        str | Mapping[str, str] | None,
        Option(
            "names",
            "What to show in place of the tips' names: a trait, or a new text for each name.",
            metavar="TRAIT|NAME=TEXT,...",
        ),
    ]
    node_color: Annotated[
        str | None,
        Option("key", "A trait to colour the nodes by.", metavar="TRAIT", idle_in=("overlay",)),
    ]
    branch_label: Annotated[
        str | None,
        Option(
            "key",
            "What to write on the branches: support, length, gamma, name or a trait.",
            _TREES,
            "KEY",
        ),
    ]
    branch_color: Annotated[
        str | None,
        Option(
            "key",
            "A trait to colour the branches by. Values that are colours are used as they are.",
            _TREES,
            "TRAIT",
        ),
    ]
    edge_label: Annotated[
        str | None,
        Option(
            "key",
            "What to write on reticulation edges: gamma (the default), an annotation, or none.",
            _EDGES,
            "KEY",
            default="gamma",
        ),
    ]
    edge_color: Annotated[
        str | None,
        Option("key", "Colour reticulation edges by gamma or an annotation.", _EDGES, "KEY"),
    ]
    edge_width: Annotated[
        str | None,
        Option("key", "Widen reticulation edges by gamma or an annotation.", _EDGES, "KEY"),
    ]
    colors: Annotated[
        Mapping[Any, str] | None,
        Option(
            "colors",
            "The colour of each value, for strips, nodes, branches, edges and shaded clades.",
            (*_PAGES, "overlay"),
            "VALUE=COLOR,...",
        ),
    ]
    highlight: Annotated[
        Mapping[str, Any] | None,
        Option(
            "clades",
            "Clades to shade, each under a label. Several names stand for their common ancestor.",
            _TREES,
            "LABEL=A,B",
        ),
    ]
    axis: Annotated[
        AxisChoice,
        Option(
            "choice",
            "The time axis: as the input has it, as age back from the latest tip, or left out.",
            _TIMED,
            choices=get_args(AxisChoice),
            default="auto",
        ),
    ]
    axis_label: Annotated[str | None, Option("text", "The time axis's title.", _TIMED, "TEXT")]
    to_scale: Annotated[
        bool | None,
        Option(
            "switch",
            "Keep the time axis even. By default, times that are too crowded are stretched.",
            _TIMED,
            idle_in=("planar", "dagmap", "overlay"),
        ),
    ]


@cache
def options(kind: FigureKind | None = None) -> dict[str, Option]:
    """The options that have an effect on a kind of figure, or all of them."""
    hints = get_type_hints(Appearance, include_extras=True)
    every: dict[str, Option] = {name: hint.__metadata__[0] for name, hint in hints.items()}
    return {name: each for name, each in every.items() if kind is None or kind in each.kinds}


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def spellings(name: str) -> str:
    """An option as a message names it, for users of Python and of the command alike."""
    return f"{name}= ({flag(name)})"
