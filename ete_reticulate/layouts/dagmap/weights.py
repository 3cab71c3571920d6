"""How large each leaf is, and which part of a hybrid each parent gets."""

import numpy as np

from ...model.arrays import FloatArray, floats
from ...model.errors import InputError, counted, listed, warn
from ...model.geometry.dagmap import HybridLinks
from ...model.network import Network
from ...model.values import to_number

# Every region needs some area to be a polygon, and a hybrid must overlap each parent.
SMALLEST_AREA = 1e-6
SMALLEST_FRACTION = 1e-4


def leaf_areas(network: Network, trait: str | None) -> FloatArray:
    """An area for each node: 1 on average for the leaves, and 0 for all others."""
    areas = network.is_leaf.astype(np.float64)
    if trait is None:
        return areas
    leaves = np.flatnonzero(network.is_leaf)
    numbers = [to_number(network.annotations[leaf].get(trait)) for leaf in leaves.tolist()]
    values = np.array(numbers, dtype=np.float64)
    if bad := leaves[~(values >= 0)].tolist():
        raise InputError(
            network.located(
                f"An area must be a number of 0 or more, and {trait!r} is not one at "
                f"{counted(len(bad), 'tip')}: {listed(_with_value(network, v, trait) for v in bad)}"
                ". Give every tip a value, or leave out area= (--area)."
            )
        )
    if not values.any():
        raise InputError(
            network.located(f"{trait!r} is 0 at every tip. Give area= (--area) another trait.")
        )
    values = values / values.max()  # The sum of the values themselves could overflow.
    values /= values.mean()
    if tiny := leaves[values < SMALLEST_AREA].tolist():
        warn(
            network.located(
                f"{trait!r} is zero or nearly so at {listed(map(network.describe, tiny))}. "
                "Such a tip is drawn as a hairline."
            )
        )
    areas[leaves] = np.maximum(values, SMALLEST_AREA)
    return areas


def link_fractions(links: HybridLinks) -> FloatArray:
    """Each hybrid's fractions add up to 1. Links without gamma share what the others leave."""

    def by_hybrid(values: FloatArray) -> FloatArray:
        return floats(np.bincount(links.hybrid, values)[links.hybrid])

    missing, given = np.isnan(links.gamma), np.nan_to_num(links.gamma)
    rest = (1 - by_hybrid(given)) / np.maximum(1, by_hybrid(floats(missing)))
    fractions = np.maximum(np.where(missing, rest, given), SMALLEST_FRACTION)
    return fractions / by_hybrid(fractions)


def _with_value(network: Network, leaf: int, trait: str) -> str:
    value = network.annotations[leaf].get(trait)
    return f"{network.describe(leaf)} ({'no value' if value is None else repr(value)})"
