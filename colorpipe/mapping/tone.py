"""Fit the source's range of luminance to the destination's: white, highlights, then black."""

import numpy as np

from ..devices.curves import PQ_LUMINANCE
from ..devices.light import Light
from ..utilities.planes import TINY, Array, at_least, column, power
from .ipt import EXPONENT, Ipt

# The share of the narrower range that stays untouched. It leaves mid-grey alone and keeps diffuse white above 62%.
KNEE = 0.25
# Colours compressed by more than this factor fade toward white, and are half faded this much further on.
# An expansion by the default amount stays below the first, so that it can be undone.
BLEACH_FROM, BLEACH_HALF = 2.25, 6.0
# The contrast that shadows give up just above a raised black.
TOE_LOSS = 1 / 3
_NEGLIGIBLE = 1e-6


def largest_luminance(light: Light, white: Array) -> float:
    """How bright the device can show the chromaticity of `white`."""
    top = float(light.top[1])
    if light.device.channels == 1 or np.allclose(white * top, light.top, rtol=1e-4):
        return top
    low, high = 0.05 * top, top
    for _ in range(4):
        levels = np.linspace(low, high, 33)
        fitting = np.flatnonzero(light.fits(white[:, None] * levels, tightly=True))
        if not len(fitting):
            return top  # no amount of dimming helps; it is the gamut mapping's job
        low, high = levels[fitting[-1]], levels[min(fitting[-1] + 1, 32)]
    return float(low)


class Tone:
    """Planned from where the source's black, diffuse white and peak land after the match."""

    def __init__(
        self,
        light: Light,
        black: Array,
        white: Array,
        peak: float,
        *,
        white_level: float,  # the share of `white` that the source itself reaches
        expand: float,  # the share of spare stops to use
        lowers_black: bool,  # to the destination's, where that is darker
        only_black: bool = False,
    ) -> None:
        self._neutral = white / white[1]
        fitting = max(peak, white_level) if only_black else largest_luminance(light, self._neutral)
        # A white that the device lacks costs luminance: dim everything, so that it is not clipped.
        self._gain = fitting / white_level if fitting < white_level - _NEGLIGIBLE else 1.0
        self._from = peak * self._gain
        self._to = fitting if self._from > fitting else self._from * (fitting / self._from) ** expand
        self._bends = abs(self._to / self._from - 1) > _NEGLIGIBLE
        self._black = black * self._gain
        self._lift = light.black - self._black
        self._moves_black = self._lift[1] > _NEGLIGIBLE / 10 or (lowers_black and self._lift[1] < -_NEGLIGIBLE / 10)
        self._ipt = Ipt(self._neutral)

    @staticmethod
    def has_room(peak: float, luminance: float) -> bool:
        """Whether a destination is an HDR display. Past PQ's range it is a scene, with no peak to aim at."""
        return luminance < peak <= PQ_LUMINANCE

    @property
    def is_identity(self) -> bool:
        return self._gain == 1 and not self._bends and not self._moves_black

    @property
    def peak(self) -> float:
        return self._to

    @property
    def gain(self) -> float:
        """Below 1 where everything is dimmed, so that the adopted white fits."""
        return self._gain

    @property
    def bent_peak(self) -> float | None:
        """The luminance that goes to `peak`, if that moves it."""
        return self._from if self._bends else None

    @property
    def black_shift(self) -> float:
        return float(self._lift[1]) if self._moves_black else 0.0

    def __call__(self, xyz: Array) -> Array:
        if self._gain != 1:
            xyz = xyz * self._gain
        if self._bends:
            xyz = self._highlights(xyz)
        return self._shadows(xyz) if self._moves_black else xyz

    def _highlights(self, xyz: Array) -> Array:
        """A hyperbola that leaves the knee with a slope of 1. Swapping its ends gives its inverse."""
        knee = KNEE * min(self._from, self._to)
        bend = 1 / (self._to - knee) - 1 / (self._from - knee)
        Y = at_least(xyz[1], knee)
        above = Y.clip(0, self._from) - knee
        gain = (knee + above / (1 + bend * above)) / Y
        xyz = xyz * gain
        return self._bleach(xyz, gain) if self._from > self._to else xyz

    def _bleach(self, xyz: Array, gain: Array) -> Array:
        bright = np.flatnonzero(gain < 1 / BLEACH_FROM)
        if len(bright):
            excess = ((1 / (gain[bright] + TINY) - BLEACH_FROM) / BLEACH_HALF) ** 2
            colours = xyz.take(bright, axis=1)
            kept = 1 / (1 + excess)
            ipt = self._ipt.forward(colours) * kept
            ipt[0] += (1 - kept) * power(colours[1], EXPONENT)
            xyz[:, bright] = self._ipt.inverse(ipt)
        return xyz

    def _shadows(self, xyz: Array) -> Array:
        """Move black to the destination's, by an amount that fades out fast enough to leave mid-tones matched."""
        span = self._to - float(self._black[1])
        lift = float(self._lift[1]) / span
        fade = max(1.0, TOE_LOSS / abs(lift))
        height = np.clip((xyz[1] - float(self._black[1])) / span, 0, 1)
        weight = (1 - height) ** fade
        # Chroma shrinks as contrast does, so that dark colours keep their saturation above the new black.
        grey = column(self._black, xyz) + column(self._neutral * self._to - self._black, xyz) * height
        return xyz + weight * (column(self._lift, xyz) - fade * lift * (xyz - grey))
