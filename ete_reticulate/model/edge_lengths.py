"""Whether a drawing to scale is true to the lengths of the reticulation edges."""

import numpy as np

from .arrays import floats
from .errors import counted, warn
from .network import Network
from .times import Times

# Fractions of the tree's height. Programs that fit each length alone often miss by a half.
_WORTH_A_NOTE, _WORTH_A_WARNING = 0.1, 0.75


def check_edge_lengths(network: Network, times: Times) -> tuple[str, ...]:
    """The base tree alone sets the times, so an edge can span more or less than its length.

    Returns a note where that shows, and warns where the length cannot be meant.
    """
    if times.scale != "lengths":
        return ()
    stated = floats([edge.length for edge in network.edges])
    span = times.time[network.edge_targets] - times.time[network.edge_sources]
    miss = np.nan_to_num(np.abs(span - stated)) / (np.ptp(times.time) or 1.0)
    count = int((miss > _WORTH_A_NOTE).sum())
    if not count:
        return ()
    worst = int(miss.argmax())
    edge = network.edges[worst]
    message = (
        f"{counted(count, 'reticulation edge is', 'reticulation edges are')} not to scale, as "
        f"paths to a hybrid differ in length. The edge from {network.describe(edge.source)} to "
        f"{network.describe(edge.target)} has length {stated[worst]:.4g}, but spans "
        f"{span[worst]:.4g} in the base tree."
    )
    if miss[worst] <= _WORTH_A_WARNING:
        return (message,)
    warn(network.located(f"{message} Check it, or give time='cladogram' (--time cladogram)."))
    return ()
