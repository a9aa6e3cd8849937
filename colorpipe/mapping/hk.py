"""Make up in lightness what a colour seems to lose with its chroma (the Helmholtz-Kohlrausch effect)."""

from collections.abc import Callable

import numpy as np

from ..colorimetry.cie import make_real
from ..devices.light import Light
from ..models.base import Appearance
from ..utilities.planes import TINY, Array, column, smooth_step
from .hk_formulas import Formula

# The formulas were fitted from a lightness of 30 up. Below, they would turn shadow noise into specks.
FADE_FROM, FADE_TO = 10.0, 30.0
# A lighter colour has less room for chroma, so making up all of a loss loses more, and ends at white.
# One step, which never exceeds this, stops well short of that.
LARGEST_STEP = 6.0
TOP_FADE = 30.0  # this far below the peak's lightness the step begins to shrink: there is little left to step into
SHOULDER = 0.9  # of the peak's lightness: greys above it are eased in, not clipped


def _fade(lightness: Array) -> Array:
    return smooth_step(lightness, FADE_FROM, FADE_TO)


class Compensation:
    def __init__(self, formula: Formula, strength: float, light: Light, white: Array) -> None:
        self._formula, self._scale, self._strength = formula, formula.scale, strength
        self._light, self._white = light, white
        self._top = float(self._scale.forward(white[:, None] * light.top[1]).J[0])

    def _luminance(self, lightness: Array) -> Array:
        zero = np.zeros_like(lightness)
        return self._scale.inverse(Appearance(lightness, zero, zero, zero))[1]

    def to_gray(self, xyz: Array) -> Array:
        """The grey that looks as light as the colour."""
        white = column(self._white, xyz)
        colour, plain = self._scale.forward(xyz), self._scale.forward(white * np.maximum(xyz[1], 0)).J
        wanted = plain + self._strength * _fade(colour.J) * (self._formula.apparent(colour) - plain)
        knee = np.maximum(plain, SHOULDER * self._top)
        room, above = np.maximum(self._top - knee, 0), np.maximum(wanted - knee, 0)
        return white * self._luminance(wanted - above + room * above / (room + above + TINY))

    def around(self, gamut_map: Callable[[Array], Array], xyz: Array) -> Array:
        """Gamut-map, see what was lost, and map a colour that is lighter by that much instead."""
        mapped = gamut_map(xyz)
        # A CLUT's round trip is too rough to tell a small loss from none.
        shown = mapped if self._light.device.is_clut else self._light.clip(mapped)
        before, after = self._scale.forward(make_real(xyz)), self._scale.forward(make_real(shown))
        loss = np.maximum(self._formula.apparent(before) - self._formula.apparent(after), 0)
        room = np.clip((self._top - before.J) / TOP_FADE, 0, 1)
        step = self._strength * _fade(before.J) * room * LARGEST_STEP * np.tanh(loss / LARGEST_STEP)
        return gamut_map(xyz * ((self._luminance(before.J + step) + TINY) / (self._luminance(before.J) + TINY)))
