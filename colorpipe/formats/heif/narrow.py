"""What lies above 100% in narrow range, which the decoders clip.

Told that the range is full, they keep it: their RGB is then luma plus colour differences in the file's own code
values, and only the two scales of ITU-T H.273 are left to apply.
"""

import numpy as np

from ...devices.curves import HLG
from ...devices.matrix import primaries_matrix
from ...devices.named import CICP_CURVES, CICP_PRIMARIES
from ...utilities.planes import Array
from ..common.spaces import LUMA_WEIGHTS
from .stream import Signal

_IDENTITY, _FROM_PRIMARIES = 0, 12
# The shares of red and blue in luma. Decoders take BT.601's where the matrix is unspecified.
_SHARES = LUMA_WEIGHTS | {2: LUMA_WEIGHTS[6], 4: (0.30, 0.11), 7: (0.212, 0.087)}


def has_super_whites(signal: Signal) -> bool:
    """Only HLG shows them: PQ ends at 100%, and so does an SDR display."""
    return signal.is_full_range is False and CICP_CURVES.get(signal.transfer) == HLG


def luma_weights(signal: Signal) -> Array | None:
    """Luma for each of R, G and B as a matrix, or None where it is no weighted sum of them."""
    if signal.matrix == _IDENTITY:
        return np.eye(3)
    if signal.matrix == _FROM_PRIMARIES and signal.primaries in CICP_PRIMARIES:
        return np.tile(primaries_matrix(*CICP_PRIMARIES[signal.primaries])[1], (3, 1))
    if signal.matrix not in _SHARES:
        return None
    red, blue = _SHARES[signal.matrix]
    return np.tile([red, 1 - red - blue, blue], (3, 1))


def widened(band: Array, weights: Array, bits: int) -> Array:
    """Floats with black at 0 and 100% at 1. Alpha is always full range."""
    unit, channels, wide = 1 << (bits - 8), len(weights), band.astype(np.float32)
    scales = (weights / 219 + (np.eye(channels) - weights) / 224) / unit
    wide[..., :channels] = np.maximum((wide[..., :channels] - 16 * unit) @ scales.T.astype(np.float32), 0)
    wide[..., channels:] /= (1 << bits) - 1
    return wide


def is_above_white(band: Array, weights: Array, bits: int) -> bool:
    """By more than the rounding of luma, of colour differences and of their sum."""
    return bool(widened(band, weights, bits)[..., : len(weights)].max() > 1 + 2 / (219 << (bits - 8)))
