"""CIEDE2000 (CIE 142), following the notes of Sharma, Wu and Dalal (2005)."""

import math

import numpy as np

from ..utilities.planes import Array


def _chroma_weight(chroma: Array) -> Array:
    seventh = (chroma.clip(0, 1e5) / 25) ** 7  # the weight is 1 long before float32 would overflow
    return np.sqrt(seventh / (seventh + 1))


def ciede2000(first: Array, second: Array) -> Array:
    """The difference between two sets of CIELAB planes."""
    (L1, a1, b1), (L2, a2, b2) = first, second
    stretch = 1.5 - 0.5 * _chroma_weight((np.sqrt(a1 * a1 + b1 * b1) + np.sqrt(a2 * a2 + b2 * b2)) / 2)
    a1, a2 = a1 * stretch, a2 * stretch
    C1, C2 = np.sqrt(a1 * a1 + b1 * b1), np.sqrt(a2 * a2 + b2 * b2)
    h1, h2 = np.arctan2(b1, a1), np.arctan2(b2, a2)
    h1, h2 = h1 + (h1 < 0) * h1.dtype.type(math.tau), h2 + (h2 < 0) * h2.dtype.type(math.tau)
    # Where either chroma is zero so is the hue difference, and then the mean hue has no effect.
    wraps = np.abs(h2 - h1) > math.pi + 1e-12
    turn = np.where(wraps, h2 - h1 - np.copysign(math.tau, h2 - h1), h2 - h1)
    h = (h1 + h2) / 2
    h = np.where(wraps, h - np.copysign(math.pi, h - math.pi), h)
    C, L_squared = (C1 + C2) / 2, ((L1 + L2) / 2 - 50) ** 2
    T = (
        1
        - 0.17 * np.cos(h - math.radians(30))
        + 0.24 * np.cos(2 * h)
        + 0.32 * np.cos(3 * h + math.radians(6))
        - 0.20 * np.cos(4 * h - math.radians(63))
    )
    lightness = (L2 - L1) / (1 + 0.015 * L_squared / np.sqrt(20 + L_squared))
    chroma = (C2 - C1) / (1 + 0.045 * C)
    hue = 2 * np.sqrt(C1 * C2) * np.sin(turn / 2) / (1 + 0.015 * C * T)
    nearness_to_blue = np.exp(-np.minimum(((h - math.radians(275)) / math.radians(25)) ** 2, 50))
    rotation = -2 * _chroma_weight(C) * np.sin(math.radians(60) * nearness_to_blue)
    return np.sqrt(np.maximum(lightness * lightness + chroma * chroma + hue * hue + rotation * chroma * hue, 0))
