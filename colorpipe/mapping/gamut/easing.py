"""The second correction: colours near the boundary give up some chroma, so that those beyond keep their gradations."""

import numpy as np

from ...utilities.planes import Array, at_least
from .cylinder import Place
from .grid import Grid, blur, upper_envelope

# Easing begins at no less than this share of the boundary's saturation, which spares muted colours.
LOWEST_KNEE = 0.72
# The share of the eased zone that is a straight line, so that gradations survive to its end.
STRAIGHT_SHARE = 0.5
# Of a source that reaches further than this many times the boundary, the rest is clipped.
LARGEST_OVERFLOW = 2.5
_SLIGHT = 1e-6


class Easing:
    """By level and hue. Where the source's gamut reaches no further than the destination's, nothing moves."""

    def __init__(self, surface: Place, mapped: Array) -> None:
        """The source's boundary, and the IPT that it is brought to."""
        boundary = upper_envelope(surface, np.hypot(*mapped[1:]) / surface.intensity) + 1e-3
        reach = upper_envelope(surface, surface.saturation) + 1e-3
        overflow, boundary = blur((reach / boundary).clip(1, LARGEST_OVERFLOW), passes=4), blur(boundary)
        self._zone = Grid(boundary, overflow)
        self._start = Grid(boundary * np.maximum(2 - overflow, LOWEST_KNEE))

    def touches(self, place: Place) -> Array:
        return place.saturation > self._start(place.row, place.column)[0]

    def __call__(self, place: Place) -> Array:
        """The share of its mapped chroma that a colour keeps: 1 at the knee, and again at the source's boundary."""
        boundary, overflow = self._zone(place.row, place.column)
        knee, reach = at_least(2 - overflow, LOWEST_KNEE), place.saturation / boundary
        room, span = 1 - knee + _SLIGHT, overflow - knee + _SLIGHT
        x = ((reach - knee) / span).clip(0, 1)
        bend = at_least(span / room - 1, 0) / (1 - STRAIGHT_SHARE)  # so that it leaves the knee with a slope of 1
        eased = knee + room * (STRAIGHT_SHARE * x + (1 - STRAIGHT_SHARE) * x * (1 + bend) / (1 + bend * x))
        return (eased / np.maximum(reach.clip(0, 1), knee)).clip(0, 1)
