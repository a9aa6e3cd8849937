"""Samples of any depth, brought to the full range of the types that bands have."""

import numpy as np

from ..colorimetry import Array


def full_range(samples: Array, bits: int) -> Array:
    """Integers of `bits` bits as uint8 (up to 8 bits) or uint16. Signed ones lose their negative half."""
    target = np.dtype(np.uint8 if bits <= 8 else np.uint16)
    if samples.dtype == target and bits == 8 * target.itemsize:
        return samples
    largest, top = 2 ** (bits - (samples.dtype.kind == "i")) - 1, 256**target.itemsize - 1
    return np.rint(samples * (top / largest)).clip(0, top).astype(target)


def widen_range(band: Array, channels: int, bits: int) -> Array:
    """Narrow range (ITU-T H.273) to full range at the same depth. Alpha is always full range."""
    wide, unit, top = band.copy(), 1 << (bits - 8), (1 << bits) - 1
    wide[..., :channels] = np.rint((band[..., :channels] - np.float32(16 * unit)) * (top / (219 * unit))).clip(0, top)
    return wide
