"""Bring colours into a device's gamut along lines of constant IPT hue.

A colour moves along a ray toward the device's own neutral axis, as far as a smooth envelope of the gamut. The real
boundary is no good to aim at: near blue and yellow it folds, so the nearest crossing jumps. Where the envelope stands
clear of the gamut, the device's own clipping goes the rest of the way. That spends a few degrees of hue beside the
corners, and keeps their chroma.
"""

import math
from typing import NamedTuple

import numpy as np

from ..colorimetry import TINY, Array
from ..devices.light import Light
from .hue_grid import HueGrid, blur, limit_hue_slope, upper_envelope
from .ipt import Ipt

GRID = (65, 180)  # levels of lightness, and hues
# Rays meet behind the neutral axis, at this lightness and 1 / CONVERGENCE of chroma.
FOCUS, CONVERGENCE = 0.4, 0.3
ENVELOPE_FALL = 0.012  # per degree of hue
# Compression begins at no less than this share of the boundary's chroma, which spares muted colours.
LOWEST_KNEE = 0.72
LARGEST_OVERFLOW = 2.5
# The share of the compressed zone that is a straight line, so that gradations survive to its end.
STRAIGHT_SHARE = 0.4
SURFACE_STEPS, SOURCE_STEPS = 96, 48


class _Rays(NamedTuple):
    anchor: Array  # the lightness at which the ray meets the neutral axis
    turn: Array  # hue, from 0 to 1
    chroma: Array
    ipt: Array

    @property
    def taper(self) -> Array:
        """A gamut narrows to points at black and white. Dividing chroma by this leaves a value that does not."""
        return self.anchor * (1 - self.anchor)


class GamutMap:
    def __init__(self, light: Light, source_surface: Array, *, compress: bool) -> None:
        """`source_surface` is the XYZ of the source's boundary after the match and the tone mapping."""
        self._space = Ipt(light.top, light.black)
        width = self._envelope(light)
        source = self._rays(source_surface)
        boundary = HueGrid(width)(source.anchor, source.turn)[0] * source.taper
        reach = np.minimum(source.chroma / (boundary + 1e-4 * source.anchor + 1e-6), LARGEST_OVERFLOW)
        self.source_overflows = bool(reach.max() > 1)
        self._eases = compress and self.source_overflows
        overflow = blur(np.maximum(upper_envelope(source.anchor, source.turn, reach, GRID, gap=3), 1), 4)
        self._grid = HueGrid(width, overflow) if self._eases else HueGrid(width)

    def _rays(self, xyz: Array) -> _Rays:
        ipt = self._space.forward(xyz)
        lightness, P, T = ipt
        chroma = np.sqrt(P * P + T * T)
        anchor = np.minimum(FOCUS + (lightness - FOCUS) / (1 + CONVERGENCE * chroma), 1)
        return _Rays(np.maximum(anchor, 0), np.arctan2(T, P) * (0.5 / math.pi) + 0.5, chroma, ipt)

    def _envelope(self, light: Light) -> Array:
        surface = self._rays(light.surface(SURFACE_STEPS))
        widths = np.where(surface.taper > 1e-4, surface.chroma / (surface.taper + TINY), 0)
        is_sampled_evenly = light.device.channels == 3
        width = upper_envelope(surface.anchor, surface.turn, widths, GRID, gap=1 if is_sampled_evenly else 3)
        # The end rows hold few samples, or none.
        width[0], width[-1] = np.maximum(width[0], width[1]), np.maximum(width[-1], width[-2])
        return limit_hue_slope(np.maximum(width, 0.05), ENVELOPE_FALL) * 1.004

    def __call__(self, xyz: Array) -> Array:
        rays = self._rays(xyz)
        width, *layers = self._grid(rays.anchor, rays.turn)
        boundary = width * rays.taper
        start = boundary * np.maximum(2 - layers[0], LOWEST_KNEE) if self._eases else boundary
        moving = np.flatnonzero(rays.chroma > start)
        if not len(moving):
            return xyz
        before, after = rays.chroma[moving], boundary[moving]
        if self._eases:
            after = _ease(before, start[moving], after, after * layers[0][moving])
        anchor = rays.anchor[moving]
        ipt = rays.ipt.take(moving, axis=1) * (after / before)
        ipt[0] = anchor + CONVERGENCE * after * (anchor - FOCUS)
        mapped = xyz.copy()
        for plane, values in zip(mapped, self._space.inverse(ipt), strict=True):
            plane[moving] = values
        return mapped


def _ease(chroma: Array, start: Array, boundary: Array, source_boundary: Array) -> Array:
    """Take start..source_boundary to start..boundary, leaving `start` with a slope of 1."""
    room, span = np.maximum(boundary - start, 0) + TINY, np.maximum(source_boundary - start, 0) + TINY
    x = np.minimum((chroma - start) / span, 1)
    bend = np.maximum(span / room - 1, 0) / (1 - STRAIGHT_SHARE)
    return start + room * (STRAIGHT_SHARE * x + (1 - STRAIGHT_SHARE) * x * (1 + bend) / (1 + bend * x))
