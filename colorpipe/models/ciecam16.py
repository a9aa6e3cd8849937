"""CIECAM16 (CIE 248:2022)."""

from collections.abc import Callable

import numpy as np

from ..utilities.planes import Array, at_least, mirrored, positive_power, power
from .base import Model
from .ciecam import RatioChromaCiecam
from .conditions import Conditions

# Outside these cone signals the compression goes on as straight lines.
Q_LOWER, Q_UPPER = 0.0026, 1.5


class Ciecam16(RatioChromaCiecam):
    raise_to = staticmethod(positive_power)  # the hyperbola never sees a zero

    def __init__(self, conditions: Conditions) -> None:
        super().__init__(conditions)
        self._conditions = conditions
        self._lower, self._upper = (float(value) for value in self.hyperbola(np.array([Q_LOWER, Q_UPPER])))
        self._lower_slope = self._lower / Q_LOWER
        self._upper_slope = self.exponent * self._upper * (1 - self._upper / self.ceiling) / Q_UPPER

    def with_smooth_shadows(self) -> Model:
        return _CurvedToBlack(self._conditions)

    def compress(self, cones: Array) -> Array:
        return _continued(self.hyperbola, cones, (Q_LOWER, Q_UPPER), (self._lower_slope, self._upper_slope))

    def expand(self, compressed: Array) -> Array:
        slopes = 1 / self._lower_slope, 1 / self._upper_slope
        return _continued(self.hyperbola_inverse, compressed, (self._lower, self._upper), slopes)


class _CurvedToBlack(Ciecam16):
    """The lower straight line meets the curve at an angle, and each cone crosses that point at its own level, so a dark
    ramp's chroma swells and shrinks again there. This keeps the curve, as CAM16 does, below that point."""

    raise_to = staticmethod(power)

    def compress(self, cones: Array) -> Array:
        return mirrored(self.hyperbola, cones.clip(-np.inf, Q_UPPER)) + at_least(cones - Q_UPPER, 0) * self._upper_slope

    def expand(self, compressed: Array) -> Array:
        curved = mirrored(self.hyperbola_inverse, compressed.clip(-np.inf, self._upper))
        return curved + at_least(compressed - self._upper, 0) / self._upper_slope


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
