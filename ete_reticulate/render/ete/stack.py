"""ETE keeps what it is drawing in local variables. Reading them changes nothing in ETE."""

import inspect
from collections.abc import Callable
from typing import Any


def variables_of(function: Callable[..., Any]) -> dict[str, Any] | None:
    """The local variables of the innermost running call of a function."""
    frame = inspect.currentframe()
    while frame is not None and frame.f_code is not function.__code__:
        frame = frame.f_back
    return None if frame is None else dict(frame.f_locals)
