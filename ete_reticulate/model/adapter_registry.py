"""Find the adapter for a host object. Each loads only when it is needed."""

from functools import cache
from typing import Any

from .adapter import Adapter
from .errors import InputError

_GROUP = "ete_reticulate.adapters"
_HOSTS = "ETE, DendroPy, Biopython, networkx or tskit"


@cache
def _registered() -> dict[str, Any]:
    from importlib.metadata import entry_points

    return {entry.name: entry for entry in entry_points(group=_GROUP)}


def adapter_named(module: str) -> Adapter:
    """The adapter for a host library, by the name of its top-level module."""
    if module not in _registered():
        raise InputError(
            f"No adapter is registered for {module}. "
            "Install ete-reticulate with pip, which registers its adapters."
        )
    adapter: Adapter = _registered()[module].load()()
    return adapter


def adapter_for(host: object) -> Adapter:
    for kind in type(host).__mro__:
        module = kind.__module__.partition(".")[0]
        if module in _registered():
            return adapter_named(module)
    name, module = type(host).__name__, type(host).__module__.partition(".")[0]
    if module == "builtins":
        raise InputError(
            f"Cannot draw an object of type {name}. Give a file's name, a network from er.read or "
            f"er.parse, or one tree or graph of {_HOSTS}."
        )
    raise InputError(
        f"Cannot draw an object of type {name} from the module {module}, for which there is no "
        "adapter. Write it as Newick and give er.parse(text), or turn it into an object of "
        f"{_HOSTS}. A package can add an adapter, as {module!r} in the entry points {_GROUP!r}."
    )
