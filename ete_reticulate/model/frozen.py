"""Dicts and arrays that refuse changes, so that networks can share them."""

from collections.abc import Callable, Mapping
from dataclasses import fields
from functools import cached_property, wraps
from typing import Any, NoReturn, TypeVar

from numpy.typing import NDArray

_Array = TypeVar("_Array", bound=NDArray[Any])


class FrozenDict(dict[str, Any]):
    """Unlike a MappingProxyType, it can be pickled, and `json` can write it."""

    __slots__ = ()

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError(
            "A network's annotations cannot be changed. Add traits with metadata=, "
            "or take a copy with dict(annotations)."
        )

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return FrozenDict, (dict(self),)


EMPTY = FrozenDict()


def frozen(mapping: Mapping[str, Any]) -> FrozenDict:
    """A copy, unless the mapping is frozen already."""
    if isinstance(mapping, FrozenDict):
        return mapping
    return FrozenDict(mapping) if mapping else EMPTY


def all_frozen(mappings: tuple[Mapping[str, Any], ...]) -> tuple[Mapping[str, Any], ...]:
    """Mappings that were one object stay one: a million nodes may share a few."""
    if set(map(type, mappings)) <= {FrozenDict}:
        return tuple(mappings)
    distinct = dict(zip(map(id, mappings), mappings, strict=True))
    copies = {key: frozen(mapping) for key, mapping in distinct.items()}
    return tuple(map(copies.__getitem__, map(id, mappings)))


def cached_array(compute: Callable[[Any], _Array]) -> cached_property[_Array]:
    """A cached property whose array is read-only."""

    @wraps(compute)
    def read_only(owner: Any) -> _Array:
        array = compute(owner)
        array.setflags(write=False)
        return array

    return cached_property(read_only)


def reduce_to_fields(instance: Any) -> tuple[Any, ...]:
    """A dataclass's `__reduce__` that runs `__post_init__` again: unpickled arrays are writable."""
    return type(instance), tuple(getattr(instance, field.name) for field in fields(instance))
