"""The coordinates in which corrections are stored: level, hue and saturation about the neutral axis."""

import math
from typing import NamedTuple

import numpy as np

from ...devices.light import Light
from ...utilities.planes import TINY, Array, at_least, polar
from ..ipt import EXPONENT, Ipt

LEVELS, HUES, RINGS = 21, 90, 20
_TOP_LEVEL = 1.25  # a vivid colour of the peak's luminance has a higher I than white
_FIRST_LEVEL = 0.02  # black itself has no hue
# With this much of their mean mixed in, no cone signal is near zero, where IPT's power is infinitely steep.
_SOFTNESS = 0.2


class Place(NamedTuple):
    """Colours in the cylinder. `row` and `column` count nodes of level and of hue."""

    ipt: Array
    intensity: Array
    saturation: Array
    cos_h: Array
    sin_h: Array
    row: Array
    column: Array

    @property
    def chroma(self) -> Array:
        return self.saturation * self.intensity

    def take(self, indices: Array) -> "Place":
        return Place(*(values.take(indices, axis=-1) for values in self))


class Cylinder:
    """Hue and saturation do not change with exposure, so a coarse lattice serves shadows as well as highlights."""

    def __init__(self, light: Light, white: Array) -> None:
        """`white` is the brightest neutral that the device shows."""
        self.white = white
        self.space = Ipt(white, softness=_SOFTNESS)
        self._black = float(self.space.forward(light.black[:, None])[0, 0])

    def place(self, xyz: Array) -> Place:
        ipt = self.space.forward(xyz)
        intensity = at_least(ipt[0], TINY)
        chroma, cos_h, sin_h = polar(ipt[1], ipt[2])
        row = (intensity - self._black) * ((LEVELS - 1) / _TOP_LEVEL / (1 - self._black))
        column = (np.arctan2(ipt[2], ipt[1]) + math.pi) * (HUES / math.tau)
        return Place(ipt, intensity, chroma / intensity, cos_h, sin_h, row.clip(0, LEVELS - 1), column)

    def dimmed(self, xyz: Array) -> Array:
        """Colours above the cylinder, brought down to its top."""
        top = self._black + _TOP_LEVEL * (1 - self._black)
        return xyz * (top / at_least(self.space.forward(xyz)[0], top)) ** (1 / EXPONENT)

    def nodes(self, widest: float) -> tuple[Array, Array, Array]:
        """The intensity, chroma and hue angle of every node, each of the shape (LEVELS, HUES, RINGS)."""
        levels = self._black + np.linspace(0, _TOP_LEVEL, LEVELS).clip(_FIRST_LEVEL) * (1 - self._black)
        axes = levels, np.linspace(-math.pi, math.pi, HUES, endpoint=False), np.linspace(0, widest, RINGS)
        intensity, angle, saturation = np.meshgrid(*(axis.astype(np.float32) for axis in axes), indexing="ij")
        return intensity, intensity * saturation, angle

    def xyz(self, intensity: Array, chroma: Array, angle: Array) -> Array:
        return self.space.inverse(np.stack([intensity, chroma * np.cos(angle), chroma * np.sin(angle)]).reshape(3, -1))
