"""CIECAM16 (CIE 248:2022)."""

import numpy as np

from ..colorimetry import Array
from ..conditions import Conditions
from .ciecam import RatioChromaCiecam

# Outside these cone signals the compression goes on as straight lines.
Q_LOWER, Q_UPPER = 0.0026, 1.5


class Ciecam16(RatioChromaCiecam):
    def __init__(self, conditions: Conditions) -> None:
        super().__init__(conditions)
        self._lower, self._upper = (float(value) for value in self.hyperbola(np.array([Q_LOWER, Q_UPPER])))
        self._lower_slope = self._lower / Q_LOWER
        self._upper_slope = self.exponent * self._upper * (1 - self._upper / self.ceiling) / Q_UPPER

    def compress(self, cones: Array) -> Array:
        inner = np.clip(cones, Q_LOWER, Q_UPPER)
        beyond = cones - inner
        # The lower line is the steeper, so the smaller product picks the right line on either side.
        return self.hyperbola(inner) + np.minimum(beyond * self._lower_slope, beyond * self._upper_slope)

    def expand(self, compressed: Array) -> Array:
        inner = np.clip(compressed, self._lower, self._upper)
        beyond = compressed - inner
        return self.hyperbola_inverse(inner) + np.maximum(beyond / self._lower_slope, beyond / self._upper_slope)
