"""Before a channel is clipped: colours far brighter than the purest of their hue pale toward white.

A clipped channel would hide any further light, and a bright red would stay the same red over several stops.
"""

import numpy as np

from ...utilities.planes import Array, smooth_step
from .cylinder import HUES, Cylinder, Place
from .grid import Grid, at_cusps, blur, nearest_hue, neighbours

# Paling begins, and is complete, at these multiples of the intensity of the purest colour.
FROM, TO = 1.05, 1.45
MARGIN = 1.03  # beyond all that the device shows


def _reach(place: Place, cusp: Array, purest: Array) -> Array:
    """From the grey at the cusp's intensity: 1 on the line between the cusp and white."""
    return place.chroma / purest + (place.intensity - cusp) / (1 - cusp)


class Glare:
    def __init__(self, cylinder: Cylinder, boundary: Array) -> None:
        """`boundary` is the XYZ of the device's."""
        self._cylinder, place = cylinder, cylinder.place(boundary)
        cusp, purest = (at_cusps(place.column, place.chroma, values) for values in (place.intensity, place.chroma))
        cusp, purest = blur(cusp.clip(0.01, 0.95), passes=4), blur(purest + 1e-3, passes=4)
        reach = _reach(place, *Grid(cusp, purest)(np.zeros_like(place.row), place.column))
        furthest: Array = np.ones((1, HUES), np.float32)
        np.maximum.at(furthest[0], nearest_hue(place.column), reach)
        for _ in range(2):
            furthest = np.maximum(furthest, np.maximum(*neighbours(furthest, 1)))
        self._by_hue = Grid(cusp, purest, blur(furthest, passes=2) * MARGIN)
        self._from = FROM * np.minimum(cusp, np.roll(cusp, -1))[0]

    def __call__(self, place: Place, is_outside: Array) -> tuple[Array, Array]:
        """The indices of the colours that pale, and their new XYZ."""
        bright = np.flatnonzero(
            is_outside & (place.intensity > self._from.take(place.column.astype(np.intp), mode="wrap"))
        )
        place = place.take(bright)
        cusp, purest, furthest = self._by_hue(np.zeros_like(place.row), place.column)
        pull = smooth_step(place.intensity / cusp, FROM, TO) * (
            1 - furthest / np.maximum(_reach(place, cusp, purest), furthest)
        )
        ipt = place.ipt * (1 - pull)
        ipt[0] += pull * cusp
        return bright, self._cylinder.space.inverse(ipt)
