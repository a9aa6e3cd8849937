"""The spatial filters of S-CIELAB, with the constants and sampling of Zhang and Wandell's reference code."""

import math

import numpy as np
from scipy import fft

from ..colorimetry.cie import D65, bradford
from ..utilities.planes import Array, transform

_OPPONENTS = np.array(
    [[0.2787336, 0.7218031, -0.1065520], [-0.4487736, 0.2898056, 0.0771569], [0.0859513, -0.5899859, 0.5011089]]
)
# For light-dark, red-green and blue-yellow: each Gaussian's weight, and its width at half height in degrees.
_GAUSSIANS = (
    ((1.00327, 0.05), (0.114416, 0.225), (-0.117686, 7.0)),
    ((0.616725, 0.0685), (0.383275, 0.826)),
    ((0.567885, 0.0920), (0.432115, 0.6451)),
)
_LEAST_SAMPLES_PER_DEGREE = 224


def _gaussian(width: float, ppd: float) -> Array:
    """One degree of taps. The narrowest are finer than a pixel, so they are drawn on a finer grid and averaged."""
    fineness = math.ceil(_LEAST_SAMPLES_PER_DEGREE / ppd)
    reach = math.ceil(ppd * fineness / 2) - 1
    fine = np.arange(-reach, reach + 1)
    bell = 0.5 ** ((2 * fine / (width * ppd * fineness - 1)) ** 2)
    pixels = np.arange(-(reach // fineness), reach // fineness + 1)
    taps = (1 - np.abs(fine / fineness - pixels[:, None])).clip(0) @ bell
    return taps / taps.sum()


class EyeBlur:
    """Filters images of XYZ, shaped (3, rows, width), that are seen at `ppd` pixels per degree."""

    def __init__(self, ppd: float, white: Array = D65) -> None:
        self._to_opponents = _OPPONENTS @ bradford(white, D65)
        self._channels = [[(weight, _gaussian(width, ppd)) for weight, width in channel] for channel in _GAUSSIANS]
        self.reach = len(self._channels[0][0][1]) // 2  # pixels on each side

    def __call__(self, xyz: Array, above: int = 0, below: int = 0) -> Array:
        """`above` and `below` count rows that are only there as neighbours. The image's own edges are mirrored."""
        reach, rows, width = self.reach, xyz.shape[1] - above - below, xyz.shape[2]
        tall, wide = (fft.next_fast_len(side + 2 * reach, real=True) for side in (rows, width))
        opponents = transform(self._to_opponents, xyz.reshape(3, -1)).reshape(xyz.shape)
        blurred = np.empty((3, rows, width), xyz.dtype)
        for plane, result, channel in zip(opponents, blurred, self._channels, strict=True):
            padded = np.pad(plane, ((reach - above, reach - below), (reach, reach)), "symmetric")
            # In float32, the rounding of one bright highlight would spread over the whole strip.
            spectrum = fft.rfft2(padded.astype(np.float64), (tall, wide))
            down = np.stack([weight * fft.fft(taps, tall) for weight, taps in channel], axis=1)
            spectrum *= down @ np.stack([fft.rfft(taps, wide) for _, taps in channel])
            result[:] = fft.irfft2(spectrum, (tall, wide), overwrite_x=True)[2 * reach :, 2 * reach :][:rows, :width]
        return transform(np.linalg.inv(self._to_opponents), blurred.reshape(3, -1)).reshape(blurred.shape)
