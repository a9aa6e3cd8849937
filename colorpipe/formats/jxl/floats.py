"""Floats of sizes that imagecodecs does not know. It codes a float32's bits without loss, so they travel in those."""

import numpy as np

from ...utilities.planes import Array
from .header import Depth


def _scale(depth: Depth) -> np.float32:
    """The power of two by which the biases of the exponents differ."""
    return np.float32(2.0 ** (128 - 2 ** (depth.exponent_bits - 1)))


def _unused_fraction_bits(depth: Depth) -> int:
    return 24 - depth.bits + depth.exponent_bits


def narrowed(samples: Array, depth: Depth) -> Array:
    """float32s whose lowest bits are the samples at that depth."""
    largest = ((1 << depth.exponent_bits) - 1 << 23) - 1  # short of infinity
    magnitudes = np.minimum((np.abs(samples) / _scale(depth)).view(np.uint32), largest) >> _unused_fraction_bits(depth)
    return (magnitudes | samples.view(np.uint32) >> 31 << depth.bits - 1).view(np.float32)


def widen(samples: Array, depth: Depth) -> None:
    """The reverse, in place. Samples that use more bits came from a lossy frame, and are floats already."""
    patterns = samples.view(np.uint32)
    if int(patterns.max()) >> depth.bits:
        return
    is_negative = patterns >> depth.bits - 1 > 0
    patterns &= (1 << depth.bits - 1) - 1
    patterns <<= _unused_fraction_bits(depth)
    samples *= _scale(depth)
    samples[is_negative] *= -1
