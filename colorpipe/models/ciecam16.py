"""CIECAM16 (CIE 248:2022)."""

import numpy as np

from ..colorimetry import Array, at_least, positive_power
from ..conditions import Conditions
from .ciecam import RatioChromaCiecam

# Outside these cone signals the compression goes on as straight lines.
Q_LOWER, Q_UPPER = 0.0026, 1.5


class Ciecam16(RatioChromaCiecam):
    raise_to = staticmethod(positive_power)  # the hyperbola never sees a zero

    def __init__(self, conditions: Conditions) -> None:
        super().__init__(conditions)
        self._lower, self._upper = (float(value) for value in self.hyperbola(np.array([Q_LOWER, Q_UPPER])))
        self._lower_slope = self._lower / Q_LOWER
        self._upper_slope = self.exponent * self._upper * (1 - self._upper / self.ceiling) / Q_UPPER

    def compress(self, cones: Array) -> Array:
        inner = np.clip(cones, Q_LOWER, Q_UPPER)
        return _continued(self.hyperbola(inner), cones, inner, self._lower_slope, self._upper_slope)

    def expand(self, compressed: Array) -> Array:
        inner = np.clip(compressed, self._lower, self._upper)
        return _continued(
            self.hyperbola_inverse(inner), compressed, inner, 1 / self._lower_slope, 1 / self._upper_slope
        )


def _continued(curve: Array, values: Array, inner: Array, lower_slope: float, upper_slope: float) -> Array:
    """Add the straight lines to the curve, in place, wherever the values lie beyond its inner part."""
    beyond = np.subtract(values, inner, out=inner)
    if beyond.size and beyond.max() > 0:
        above = at_least(beyond, 0)
        beyond -= above
        curve += above * upper_slope
    beyond *= lower_slope
    curve += beyond
    return curve
