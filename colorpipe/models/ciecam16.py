"""CIECAM16 (CIE 248:2022)."""

from collections.abc import Callable

import numpy as np

from ..utilities.planes import Array, at_least, positive_power
from .ciecam import RatioChromaCiecam
from .conditions import Conditions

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
        return _continued(self.hyperbola, cones, (Q_LOWER, Q_UPPER), (self._lower_slope, self._upper_slope))

    def expand(self, compressed: Array) -> Array:
        slopes = 1 / self._lower_slope, 1 / self._upper_slope
        return _continued(self.hyperbola_inverse, compressed, (self._lower, self._upper), slopes)


def _continued(
    curve: Callable[[Array], Array], values: Array, ends: tuple[float, float], slopes: tuple[float, float]
) -> Array:
    """The curve between its ends, and straight lines beyond. Summed so that zero gives exactly zero."""
    result = curve(values.clip(*ends))
    result -= curve(np.full(1, ends[0], values.dtype))[0]
    result += values.clip(-np.inf, ends[0]) * slopes[0]
    if values.size and values.max() > ends[1]:
        result += at_least(values - ends[1], 0) * slopes[1]
    return result
