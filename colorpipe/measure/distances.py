"""Distances between two sets of planes. Where a formula is not symmetric, the first is the standard."""

import numpy as np

from ..utilities.planes import Array, at_least
from .ciede2000 import ciede2000

__all__ = ["cie94", "ciede2000", "cmc", "euclidean"]


def euclidean(first: Array, second: Array) -> Array:
    return np.sqrt(np.square(first - second).sum(axis=0))


def _chroma(lab: Array) -> Array:
    return np.sqrt(lab[1] * lab[1] + lab[2] * lab[2])


def _weighted(first: Array, second: Array, S_L: Array | float, S_C: Array, S_H: Array) -> Array:
    dL, da, db = first - second
    dC = _chroma(first) - _chroma(second)
    dH_squared = at_least(da * da + db * db - dC * dC, 0)
    return np.sqrt((dL / S_L) ** 2 + (dC / S_C) ** 2 + dH_squared / (S_H * S_H))


def cie94(first: Array, second: Array) -> Array:
    """With the weights for graphic arts."""
    C = _chroma(first)
    return _weighted(first, second, 1.0, 1 + 0.045 * C, 1 + 0.015 * C)


def cmc(first: Array, second: Array) -> Array:
    """CMC(l:c) at 2:1, the ratio for acceptability."""
    L, C = at_least(first[0], 0), _chroma(first)
    h = np.degrees(np.arctan2(first[2], first[1]))
    is_cool = (h >= 164) | (h <= 345 - 360)
    T = np.where(
        is_cool, 0.56 + np.abs(0.2 * np.cos(np.radians(h + 168))), 0.36 + np.abs(0.4 * np.cos(np.radians(h + 35)))
    )
    fourth = np.square(np.square(C.clip(0, 1e5)))  # F is 1 long before float32 would overflow
    F = np.sqrt(fourth / (fourth + 1900))
    S_L = np.where(L < 16, 0.511, 0.040975 * L / (1 + 0.01765 * L))
    S_C = 0.0638 * C / (1 + 0.0131 * C) + 0.638
    return _weighted(first, second, 2 * S_L, S_C, S_C * (F * T + 1 - F))
