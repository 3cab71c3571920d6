"""Open a saved Layout JSON again."""

import json
from collections.abc import Mapping
from typing import Any, get_args

from ..formats.layout_json import columns, dagmap, planar, trees
from ..formats.layout_json.document import FORMAT, VERSION, Document
from ..formats.text.encodings import stated_encoding
from ..formats.text.sources import TextSource, display_name, read_text
from ..model.errors import InputError
from ..model.geometry.trees import NetworkStyle
from .columns import ColumnLayout
from .dagmaps import DagmapLayout
from .layout import Layout
from .networks import NetworkLayout
from .planar import PlanarLayout


def load_layout(source: TextSource | Mapping[str, Any], *, encoding: str | None = None) -> Layout:
    """Open a saved layout. Nothing is solved again.

    Parameters
    ----------
    source : path, open file or dict
        A Layout JSON, as `save` wrote it or as `to_dict` gave it.
    encoding : str, optional
        The file's encoding, if another program has changed it from UTF-8.

    Returns
    -------
    Layout
        Of the class that was saved.

    Examples
    --------
    >>> import ete_reticulate as er
    >>> saved = er.layout_network(er.parse("(((A,#H1),B),(C,(D)#H1));")).to_dict()
    >>> er.load_layout(saved).to_dict() == saved
    True
    """
    if isinstance(source, Mapping):
        name, document = "The layout", dict(source)
    else:
        with stated_encoding(encoding):
            name, document = display_name(source), _parsed(source)
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(
            f"{name}: This is not a Layout JSON. To read a tree or a network, use er.read."
        )
    if document.get("version") != VERSION:
        raise InputError(
            f"{name}: This Layout JSON has version {document.get('version')!r}, and this release "
            f"reads version {VERSION}. Upgrade ete-reticulate."
        )
    try:
        return _layout(document)
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
        fault = f"the key {error} is missing" if isinstance(error, KeyError) else str(error)
        raise InputError(
            f"{name}: This Layout JSON is damaged: {fault.rstrip('.')}. Save the layout again."
        ) from None


def _parsed(source: TextSource) -> Any:
    try:
        return json.loads(read_text(source))
    except json.JSONDecodeError as error:
        where = f", line {error.lineno}, column {error.colno}"
    except RecursionError:
        where = ""
    raise InputError(
        f"{display_name(source)}{where}: This is not a whole Layout JSON. "
        "Give a file that layout.save('a.json') or -o a.json wrote."
    )


def _layout(document: Document) -> Layout:
    style = document["style"]
    if style in get_args(NetworkStyle):
        return NetworkLayout(trees.from_document(document))
    if style == "planar":
        return PlanarLayout(planar.from_document(document))
    if style == "dagmap":
        return DagmapLayout(dagmap.from_document(document))
    if style in ("v1", "v2", "v3"):
        return ColumnLayout(columns.from_document(document))
    raise ValueError(f"there is no style {style!r}")
