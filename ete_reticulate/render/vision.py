"""How different two colours look, to readers with and without colour blindness."""

from collections.abc import Sequence

import numpy as np

from ..model.arrays import FloatArray, floats

DISTINCT = 8.0
"""Colours this far apart are easy to tell apart. The closest two of Okabe and Ito's are."""

# Each acts on linear red, green and blue. After full vision come protanopia, deuteranopia and
# tritanopia (Machado, Oliveira and Fernandes 2009, at severity 1).
_EYES = np.array(
    [
        [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
        [[0.1523, 1.0526, -0.2049], [0.1145, 0.7863, 0.0992], [-0.0039, -0.0481, 1.0520]],
        [[0.3673, 0.8606, -0.2280], [0.2801, 0.6725, 0.0474], [-0.0118, 0.0429, 0.9689]],
        [[1.2555, -0.0767, -0.1788], [-0.0784, 0.9308, 0.1476], [0.0047, 0.6914, 0.3039]],
    ]
)
# The two steps to Oklab (Ottosson 2020), a space in which equal distances look equal.
_TO_CONES = np.array([[0.4122, 0.5363, 0.0514], [0.2119, 0.6807, 0.1074], [0.0883, 0.2817, 0.6300]])
_TO_OKLAB = np.array(
    [[0.2105, 0.7936, -0.0041], [1.9780, -2.4286, 0.4506], [0.0259, 0.7828, -0.8087]]
)


def differences(first: Sequence[str], second: Sequence[str]) -> FloatArray:
    """For each pair of #rrggbb colours, how far apart the reader sees them who sees least of it.

    Black and white are 100 apart.
    """
    steps = _as_seen(first)[:, :, np.newaxis] - _as_seen(second)[:, np.newaxis]
    return floats(100 * np.linalg.norm(steps, axis=-1).min(axis=0))


def _as_seen(colors: Sequence[str]) -> FloatArray:
    """Oklab coordinates, by kind of eye and by colour."""
    srgb = np.array([list(bytes.fromhex(color[1:])) for color in colors]) / 255
    linear = np.where(srgb <= 0.04045, srgb / 12.92, ((srgb + 0.055) / 1.055) ** 2.4)
    seen = np.clip(linear @ _EYES.transpose(0, 2, 1), 0, 1)
    return floats(np.cbrt(seen @ _TO_CONES.T) @ _TO_OKLAB.T)
