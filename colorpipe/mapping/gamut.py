"""Bring colours into a device's gamut along lines of constant IPT hue.

A colour moves along a ray toward the device's own neutral axis, as far as a smooth envelope of the gamut. The real
boundary is no good to aim at: beside blue it folds, so the nearest crossing jumps and constant hue washes blue out.
There the ray stops short, and the device's own clipping, which cannot jump, goes the rest of the way. That spends some
hue beside the corners and keeps their chroma.

Lightness is a power of luminance and not IPT's I, along which greens would darken as they lose chroma.
"""

import math
from typing import NamedTuple

import numpy as np

from ..devices.light import Light
from ..utilities.planes import TINY, Array, at_least, column, polar, power
from .hue_grid import HueGrid, blur, limit_hue_slope, spread, upper_envelope
from .ipt import EXPONENT, Ipt

GRID = (65, 180)  # levels of lightness, and hues
# The rays, the envelope and the slack were tuned together against the measures of benchmarks/mapping.py.
# Rays meet behind the neutral axis, at a lightness and at the reciprocal of a chroma.
RAYS = 0.372, 1.34
ENVELOPE_FALL = 0.033  # per degree of hue; a boundary that falls faster counts as a fold
TOP_FALL, TOP_POWER = 0.13, 8.5  # what is added to that at white, and how soon
# The share of a colour's way that is left to clipping: everywhere, more by the depth of a fold, and at most.
SLACK, FOLD_SLACK, LARGEST_SLACK = 0.011, 7.3, 0.785
# They converge fully at hues whose cusp lies this far below white, and less at lighter ones, down to a share.
FULL_ROOM, LEAST_ROOM = 0.18, 0.34
# Inks are purest far darker than lights are, so for them rays must aim lower, or bright colours wash out.
INK_RAYS = 0.25, 2.5
# IPT's hue swings as the S cone's signal nears zero, and would call P3's red an orange; measured from a raised black,
# pure dark lights even go below zero. So signals under this share of luminance are eased. Inks and sRGB stay above it.
CONE_FLOOR = 0.05
# Rays rise from black, and would turn shadow noise of absurd saturation into specks.
LARGEST_LIFT = 1.25
# Between samples the true boundary may stand a little further out, and colours that fit must not move.
MARGIN = 1.002
# Compression begins at no less than this share of the boundary's chroma, which spares muted colours.
LOWEST_KNEE = 0.72
LARGEST_OVERFLOW = 2.5
# The share of the compressed zone that is a straight line, so that gradations survive to its end.
STRAIGHT_SHARE = 0.4
_HUE_STEPS = 8192
SURFACE_STEPS, SOURCE_STEPS = 128, 48


class _Rays(NamedTuple):
    anchor: Array  # the lightness at which the ray meets the neutral axis
    turn: Array  # hue, from 0 to 1
    convergence: Array
    lightness: Array
    chroma: Array
    P: Array
    T: Array

    @property
    def taper(self) -> Array:
        """A gamut narrows to points at black and white. Dividing chroma by this leaves a value that does not."""
        return self.anchor * (1 - self.anchor)

    def reach(self, width: Array) -> Array:
        """Chroma as a share of the boundary's."""
        boundary = HueGrid(width)(self.anchor, self.turn)[0] * self.taper
        return self.chroma / (boundary + 1e-4 * self.anchor + 1e-6)


def _width(surface: _Rays, gap: int) -> Array:
    widths = np.where(surface.taper > 1e-4, surface.chroma / (surface.taper + TINY), 0)
    width = upper_envelope(surface.anchor, surface.turn, widths, GRID, gap)
    # The end rows hold few samples, or none.
    width[0], width[-1] = np.maximum(width[0], width[1]), np.maximum(width[-1], width[-2])
    return np.maximum(width, 0.05)


def _lowest_cone(light: Light, surface: Array) -> float:
    """CONE_FLOOR, or less for a device whose own colours go lower."""
    lit = surface[:, surface[1] > 0]
    return float(np.clip((lit[2] / lit[1]).min() / light.white[2], 0, CONE_FLOOR))


def _room_above_cusp(surface: _Rays) -> Array:
    """By hue, from 0 to 1: how much chroma a too bright colour can gain by darkening. Yellow can gain none."""
    hues = GRID[1]
    nodes, weights = np.rint(surface.turn * hues).astype(np.intp) % hues, surface.chroma.astype(float) ** 16
    totals = np.bincount(nodes, weights, hues)
    known = np.flatnonzero(totals)
    cusps = np.interp(
        np.arange(hues), known, np.bincount(nodes, weights * surface.lightness, hues)[known] / totals[known]
    )
    room = blur(np.clip((1 - cusps[None]) / FULL_ROOM, LEAST_ROOM, 1), 30)[0]
    return np.interp(np.linspace(0, hues, _HUE_STEPS + 1), np.arange(hues), room, period=hues)


def _envelope(surface: _Rays) -> tuple[Array, Array]:
    """The width to aim at, and the share of the way that is left to clipping."""
    width = _width(surface, gap=1)
    # Near white, yellow stands far out. Left to clipping there, every bright orange and green would turn yellow.
    nearness_to_white = np.linspace(0, 1, GRID[0])[:, None] ** TOP_POWER
    envelope = limit_hue_slope(width, ENVELOPE_FALL + TOP_FALL * nearness_to_white)
    slack = blur(np.minimum(SLACK + FOLD_SLACK * blur(envelope / width - 1, 3), LARGEST_SLACK), 2)
    envelope = np.maximum(blur(envelope, 2), width)
    # Interpolation cuts the tops of ridges; raise them again.
    poking = np.maximum(upper_envelope(surface.anchor, surface.turn, surface.reach(envelope), GRID, gap=0), 1)
    return envelope * spread(poking, np.maximum) * MARGIN, slack * (1 - nearness_to_white)


def _printer_envelope(surface: _Rays) -> tuple[Array, Array]:
    """A printer's surface is measured and sampled unevenly, so its envelope needs far more smoothing."""
    width = limit_hue_slope(_width(surface, gap=3), ENVELOPE_FALL / 2)
    return blur(spread(width, np.maximum), 12), np.full_like(width, SLACK)


class GamutMap:
    def __init__(self, light: Light, source_surface: Array, *, compress: bool) -> None:
        """`source_surface` is the XYZ of the source's boundary after the match and the tone mapping."""
        self._black, self._span = light.black, float(light.top[1] - light.black[1])
        colours = light.surface(SURFACE_STEPS)
        self._space = Ipt(light.top - light.black, CONE_FLOOR if self._black.any() else _lowest_cone(light, colours))
        self._focus, convergence = INK_RAYS if light.device.is_printer else RAYS
        self._convergence = np.zeros(_HUE_STEPS + 1, np.float32)
        self._convergence += convergence * _room_above_cusp(self._rays(colours))
        surface = self._rays(colours)
        envelope, slack = (_printer_envelope if light.device.is_printer else _envelope)(surface)
        source = self._rays(source_surface)
        reach = np.minimum(source.reach(envelope), LARGEST_OVERFLOW)
        self.source_overflows = bool(reach.max() > 1)
        self._eases = compress and self.source_overflows
        overflow = blur(np.maximum(upper_envelope(source.anchor, source.turn, reach, GRID, gap=3), 1), 4)
        self._start = HueGrid(envelope * np.maximum(2 - overflow, LOWEST_KNEE) if self._eases else envelope)
        self._target = HueGrid(envelope, slack, overflow) if self._eases else HueGrid(envelope, slack)

    def _rays(self, xyz: Array) -> _Rays:
        if self._black.any():
            xyz = xyz - column(self._black, xyz)
        intensity, P, T = self._space.forward(xyz)
        lightness = power(xyz[1] / self._span, EXPONENT)
        chroma = np.sqrt(P * P + T * T) * lightness / (intensity + TINY)
        turn = np.arctan2(T, P) * (0.5 / math.pi) + 0.5
        convergence = self._convergence.take((turn * _HUE_STEPS).astype(np.intp), mode="clip")
        anchor = self._focus + (lightness - self._focus) / (1 + convergence * chroma)
        return _Rays(anchor.clip(0, 1), turn, convergence, lightness, chroma, P, T)

    def __call__(self, xyz: Array) -> Array:
        rays = self._rays(xyz)
        start = self._start(rays.anchor, rays.turn)[0] * rays.taper
        moving = np.flatnonzero(rays.chroma > start)
        if not len(moving):
            return xyz
        rays = _Rays(*(values.take(moving) for values in rays))
        anchor, before = rays.anchor, rays.chroma
        width, slack, *overflow = self._target(anchor, rays.turn)
        after = width * rays.taper
        if self._eases:
            after = _ease(before, start.take(moving), after, after * overflow[0])
        after = after + slack * (before - after)
        lightness = at_least(anchor + rays.convergence * after * (anchor - self._focus), 0)
        _, cos_h, sin_h = polar(rays.P, rays.T)
        saturation = after / (lightness + TINY)
        colours = self._space.inverse(np.stack([np.ones_like(after), saturation * cos_h, saturation * sin_h]))
        lightness = np.minimum(lightness, LARGEST_LIFT * rays.lightness)
        colours *= self._span * power(lightness, 1 / EXPONENT) / at_least(colours[1], 1e-3)
        mapped = xyz.copy()
        for plane, values, black in zip(mapped, colours, self._black.tolist(), strict=True):
            plane[moving] = values + black
        return mapped


def _ease(chroma: Array, start: Array, boundary: Array, source_boundary: Array) -> Array:
    """Take start..source_boundary to start..boundary, leaving `start` with a slope of 1."""
    room, span = at_least(boundary - start, 0) + TINY, at_least(source_boundary - start, 0) + TINY
    x = ((chroma - start) / span).clip(0, 1)
    bend = at_least(span / room - 1, 0) / (1 - STRAIGHT_SHARE)
    return start + room * (STRAIGHT_SHARE * x + (1 - STRAIGHT_SHARE) * x * (1 + bend) / (1 + bend * x))
