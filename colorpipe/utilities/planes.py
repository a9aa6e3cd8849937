"""Arithmetic on planes: arrays of shape (channels, N), float32 or float64."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]

TILE = 1 << 15  # values at a time: the working planes stay in the processor's cache
# Keeps quotients finite at black and at grey; its square is still a normal float32.
TINY = 1e-18


def transform(matrix: Array, planes: Array) -> Array:
    """Multiply by a matrix without widening float32."""
    return matrix.astype(planes.dtype, copy=False) @ planes


def column(vector: ArrayLike, like: Array) -> Array:
    """A vector shaped and typed to broadcast over planes."""
    return np.asarray(vector, dtype=like.dtype).reshape(-1, 1)


def at_least(values: Array, floor: float) -> Array:
    return values.clip(floor, np.inf)  # several times faster than np.maximum with a number


def smooth_step(values: Array, start: float, end: float) -> Array:
    """From 0 at the start to 1 at the end, level at both."""
    x = ((values - start) / (end - start)).clip(0, 1)
    return x * x * (3 - 2 * x)


def positive_power(values: Array, exponent: float) -> Array:
    """For values above zero. In float32 it takes little over half the time of `**`."""
    if values.dtype != np.float32:
        return values**exponent
    result = np.log2(values)
    result *= exponent
    return np.exp2(result, out=result)


def power(values: Array, exponent: float) -> Array:
    """For any values; those below zero count as zero."""
    if values.dtype != np.float32:
        return at_least(values, 0) ** exponent
    # Zeros and denormals take a slow path, so lift them out of it and take the lift off afterwards.
    floor = np.full(1, 2 ** (-100 / max(exponent, 1)), np.float32)
    result = positive_power(at_least(values, floor[0]), exponent)
    result -= positive_power(floor, exponent)[0]
    return result


def mirrored(function: Callable[[Array], Array], values: Array) -> Array:
    """A function of magnitudes, with the signs put back."""
    if not values.size or values.min() >= 0:
        return function(values)
    return np.copysign(function(np.abs(values)), values)


def signed_power(values: Array, exponent: float) -> Array:
    return mirrored(lambda magnitudes: power(magnitudes, exponent), values)


def polar(a: Array, b: Array) -> tuple[Array, Array, Array]:
    """Length, cosine and sine. Grey has a length of zero and no direction."""
    length = np.sqrt(a * a + b * b)
    inverse = 1 / (length + TINY)
    return length, a * inverse, b * inverse
