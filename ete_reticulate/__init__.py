"""Draw evolution that is not a tree, with the fewest crossings.

>>> import ete_reticulate as er
>>> layout = er.layout_network(er.parse("(((A,#H1),B),(C,(D)#H1));"))
>>> layout.crossings_before, layout.crossings, layout.optimal
(2, 0, True)
"""

from importlib import import_module
from pkgutil import extend_path
from typing import TYPE_CHECKING, Any

# Started in a checkout, Python finds this folder first, and `adapters` is not inside it.
__path__ = extend_path(__path__, __name__)
__version__ = "0.2.0"

if TYPE_CHECKING:
    from .api.classes import Classification, classify
    from .api.clusters import clusters, pyramid_order, regular_network
    from .api.columns import ColumnLayout, layout_columns
    from .api.dagmaps import DagmapLayout, layout_dagmap
    from .api.layout import Layout
    from .api.loading import load_layout
    from .api.networks import NetworkLayout, layout_network
    from .api.planar import PlanarLayout, layout_planar
    from .api.reading import parse, read, read_all
    from .api.reordering import reorder
    from .api.tree_layout import TreeLayout
    from .model.errors import InputError, InputWarning
    from .model.events import Reticulation
    from .model.network import Edge, Network
    from .render.appearance import Appearance

__all__ = [
    "Appearance",
    "Classification",
    "ColumnLayout",
    "DagmapLayout",
    "Edge",
    "InputError",
    "InputWarning",
    "Layout",
    "Network",
    "NetworkLayout",
    "PlanarLayout",
    "Reticulation",
    "TreeLayout",
    "classify",
    "clusters",
    "layout_columns",
    "layout_dagmap",
    "layout_network",
    "layout_planar",
    "load_layout",
    "parse",
    "pyramid_order",
    "read",
    "read_all",
    "regular_network",
    "reorder",
]

# A module loads when one of its names is first used, so that a small job starts quickly.
_HOMES = {
    "api.classes": ("Classification", "classify"),
    "api.clusters": ("clusters", "pyramid_order", "regular_network"),
    "api.columns": ("ColumnLayout", "layout_columns"),
    "api.dagmaps": ("DagmapLayout", "layout_dagmap"),
    "api.layout": ("Layout",),
    "api.loading": ("load_layout",),
    "api.networks": ("NetworkLayout", "layout_network"),
    "api.planar": ("PlanarLayout", "layout_planar"),
    "api.reading": ("parse", "read", "read_all"),
    "api.reordering": ("reorder",),
    "api.tree_layout": ("TreeLayout",),
    "model.errors": ("InputError", "InputWarning"),
    "model.events": ("Reticulation",),
    "model.network": ("Edge", "Network"),
    "render.appearance": ("Appearance",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
