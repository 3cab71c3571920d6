"""The tags of hybrids, and what else must be said at a hybrid for its base edge to be found."""

import re
from collections.abc import Sequence
from itertools import count

from ...model.network import Network

_PLAIN_TAG = re.compile(r"[\w.-]+").fullmatch
# All that PhyloNet takes. It tells hybrids apart by the number.
_PORTABLE_TAG = re.compile(r"(?:H|R|LGT)([1-9][0-9]{0,8})").fullmatch


def hybrid_tags(network: Network, *, portable: bool = False) -> dict[int, str]:
    """A different tag for each hybrid: its own where it has one, and if asked, one for PhyloNet."""
    hybrids = network.hybrids.tolist()
    owners: dict[str, int] = {}
    for node in hybrids:
        if match := (_PORTABLE_TAG if portable else _PLAIN_TAG)(network.tags[node]):
            owners.setdefault(f"H{match[1]}" if portable else match[0], node)
    tags = {node: network.tags[node] for node in owners.values()}
    unused = (f"H{k}" for k in count(1) if f"H{k}" not in owners)
    return {node: tags.get(node) or next(unused) for node in hybrids}


def is_outweighed(own: float | None, others: Sequence[float | None]) -> bool:
    """Whether the gammas alone could put another edge in the base tree."""
    given = [gamma for gamma in [own, *others] if gamma is not None]
    share = (1 - sum(given)) / max(1, len(others) + 1 - len(given))
    return any((share if g is None else g) > (share if own is None else own) for g in others)


def is_implied(own: float | None, others: Sequence[float | None]) -> bool:
    """Whether the base edge's gamma is just what a reader works out from the one other edge."""
    return len(others) == 1 and others[0] is not None and own == round(1 - others[0], 15)
