"""The device's clip and its two corrections, on the colours that need them."""

import numpy as np

from ...devices.light import Light
from ...utilities.planes import Array
from ..tone import largest_luminance
from .cylinder import Cylinder, Place
from .easing import Easing
from .glare import Glare
from .hue import HueCorrection

SOURCE_STEPS = 48


class GamutMap:
    def __init__(self, light: Light, neutral: Array, source_surface: Array, *, eases: bool) -> None:
        """The XYZ of the source's neutral and of its boundary are those after the match and the tone mapping."""
        self._light, self._cylinder = light, Cylinder(light, neutral * largest_luminance(light, neutral))
        self._glare = None if light.device.is_clut else Glare(self._cylinder, light.surface(SOURCE_STEPS))
        _, surface, clipped = self._prepared(source_surface)
        self._hue = HueCorrection(light, self._cylinder, surface)
        self._easing = Easing(surface, self._hue(surface, clipped)) if eases else None

    def _prepared(self, xyz: Array) -> tuple[Array, Place, Array | None]:
        """Which colours may be outside, their places, and what an additive device's clip makes of them."""
        if self._glare is None:
            return np.ones(xyz.shape[1], bool), self._cylinder.place(self._cylinder.dimmed(xyz)), None
        clipped = self._light.clip(xyz)
        is_outside = (clipped != xyz).any(axis=0)
        place = self._cylinder.place(xyz)
        bright, paled = self._glare(place, is_outside)
        if len(bright):
            for whole, part in zip(
                (clipped, *place), (self._light.clip(paled), *self._cylinder.place(paled)), strict=True
            ):
                whole[..., bright] = part
        return is_outside, place, clipped

    def __call__(self, xyz: Array) -> Array:
        moves, place, clipped = self._prepared(xyz)
        moving = np.flatnonzero(moves | self._easing.touches(place) if self._easing else moves)
        if not len(moving):
            return xyz
        place = place.take(moving)
        ipt = self._hue(place, None if clipped is None else clipped.take(moving, axis=1))
        if self._easing:
            ipt[1:] *= self._easing(place)
        mapped = xyz.copy()
        for plane, values in zip(mapped, self._cylinder.space.inverse(ipt), strict=True):
            plane[moving] = values
        return mapped
