"""--tone local: how many stops to brighten each pixel by, so that large areas fit the tone curve and keep their detail.

A pixel's detail is how far it stands from its neighbours, counting only those of a like luminance: the unnormalised
bilateral filter of Aubry et al. 2014. The rest is the base, which is compressed. Luminances are in stops from white.
"""

import math
from dataclasses import replace

import numpy as np

from ..devices.curves import SRGB
from ..pipeline import Steps
from ..profile.record import conditions_of
from ..utilities.planes import TINY, Array, column
from .grid import Grid
from .survey import Survey, quantiles

_NOTICEABLE, _VISIBLE_BLACK = 0.5, 0.002  # a loss of stops at the top, and of a share of white at the bottom
_SPREADS = (0.015, 0.06)  # of the picture's size
# Differences count in full up to about these sizes. Then they fade, slowly enough that no gradient is turned round,
# and from _EDGE on they count for nothing, so that such an edge has no halo.
_DETAIL, _TEXTURE, _EDGE = 1.2, 0.45, 5.4
_ENDS = (0.01, 0.993)  # the shares of the picture at which the base's range is taken
# The base is left alone between the knees, and aimed at the ends. They are for an SDR destination.
_DARK_END, _DARK_KNEE, _BRIGHT_KNEE, _BRIGHT_END = -5.1, -3.3, -1.5, 1.3
_KNEE_WIDTH = 0.6
_LEAST_DARK_SLOPE, _LEAST_BRIGHT_SLOPE = 0.4, 0.35
_MOST_LIFT = 4.0  # more would show only noise
_MOST_RESTORED = 1.5  # times the texture, where the tone curve flattens it
_CRISPNESS = 0.5  # likewise everywhere, in a picture that loses its brightness: dimmer light shows less contrast
_NOISE = (-6.0, -4.0)  # it fades in between these, since texture in deep shadow is mostly noise
# Of the mean level of luminance. Bright colours that are dimmed stop fading to white, so their channels fall further.
_MOST_RISE, _MOST_FALL = 15 / 255, 12 / 255


class _Curve:
    """What the pipeline does to greys."""

    def __init__(self, steps: Steps) -> None:
        plan, self._stops = steps.plan, np.arange(-24, 20, 0.125)
        greys = np.outer(conditions_of(plan.source).white_xyz, np.exp2(self._stops))
        matched = steps.match(greys + column(plan.source_light.black, greys))
        toned = steps.map_tone(matched)[1]
        self._levels = SRGB.encode(toned.clip(0, 1))
        self.headroom = float(np.interp(plan.destination_light.top[1], matched[1], self._stops))
        self.compresses = bool(plan.tone and plan.source_peak > 2 ** (self.headroom + _NOTICEABLE))
        self.ceiling = math.log2(plan.source_peak) if plan.tone else min(math.log2(plan.source_peak), self.headroom)
        before, after = (np.gradient(np.log(np.maximum(side, TINY))) for side in (matched[1], toned))
        self._slopes = np.maximum(after, 0) / np.maximum(before, TINY)

    def level(self, stops: Array) -> Array:
        return np.interp(stops, self._stops, self._levels)

    def flattening(self, stops: Array) -> Array:
        """By how much contrast would have to grow to come through the tone mapping unchanged."""
        lost = np.where(self._stops > -10, 1 / np.maximum(self._slopes, 0.01) - 1, 0).clip(0, _MOST_RESTORED)
        return np.interp(np.minimum(stops, self.ceiling - 0.25), self._stops, lost).astype(np.float32)


def is_needed(steps: Steps) -> bool:
    """Whether the destination has less range than the source, or the exposure takes light past the source's peak."""
    plan = steps.plan.first
    overflows = plan.source_peak > 2 ** (_Curve(steps.first).headroom + _NOTICEABLE)
    loses_black = plan.destination_light.black[1] > plan.source_light.black[1] + _VISIBLE_BLACK
    return bool(overflows or loses_black or (plan.gain > 1 and not plan.source.device.is_open_ended))


def _counted(levels: Array, size: float) -> Array:
    """What a neighbour at each level adds to the detail of a pixel at each."""
    difference = levels - levels[:, None]
    fading = size * np.maximum(_EDGE - np.abs(difference), 0) / (_EDGE - 1.5 * size)
    return np.clip(size * np.tanh(difference / size), -fading, fading)


def _beyond(stops: Array) -> Array:
    return _KNEE_WIDTH * np.logaddexp(0, stops / _KNEE_WIDTH)


def _slope(knee: float, aim: float, end: float, least: float) -> float:
    return max((aim - knee) / (end - knee), least) if (end - aim) * (aim - knee) > 0 else 1.0


def _base_gain(base: Array, sample: Array, weights: Array, curve: _Curve) -> Array:
    """A dark or bright picture takes the knees with it, so that it stays dark or bright."""
    dark, lower, upper, bright = quantiles(sample, weights, [_ENDS[0], 0.25, 0.75, _ENDS[1]]).tolist()
    down = min(-curve.headroom, upper - _DARK_KNEE)
    up = max(min(curve.headroom, curve.ceiling - _BRIGHT_END), lower - _BRIGHT_KNEE)
    dark_slope = _slope(_DARK_KNEE + down, _DARK_END + down, dark, _LEAST_DARK_SLOPE)
    bright_slope = _slope(_BRIGHT_KNEE + up, _BRIGHT_END + up, bright, _LEAST_BRIGHT_SLOPE)
    lift = _MOST_LIFT * np.tanh((1 - dark_slope) * _beyond(_DARK_KNEE + down - base) / _MOST_LIFT)
    return lift - (1 - bright_slope) * _beyond(base - _BRIGHT_KNEE - up)


def _strength(survey: Survey, gains: Array, curve: _Curve) -> float:
    """The share of the gains that keeps the picture's mood."""
    stops, gains, weights = (plane.ravel()[::7] for plane in (survey.stops, gains, survey.weights))
    strengths = np.linspace(0, 1, 5)
    means = np.array([curve.level(stops + share * gains) @ weights for share in strengths]) / (weights.sum() + TINY)
    used = np.maximum((means - means[0]) / _MOST_RISE, (means[0] - means) / _MOST_FALL)
    return float(np.interp(1, np.maximum.accumulate(used), strengths))


def local_gains(survey: Survey, steps: Steps) -> Grid:
    """Stops of gain, by place and by luminance before the exposure."""
    if survey.is_empty:
        return Grid(np.zeros((2, 2, 2), np.float32), 0)
    exposure = float(steps.plan.first.options.exposure)
    survey, curve = survey.exposed(exposure), _Curve(steps.first)
    grid, height = Grid.counting(survey), len(survey.stops)
    neighbours = sum(grid.shares_around(spread) / len(_SPREADS) for spread in _SPREADS)
    base = grid.levels - neighbours @ _counted(grid.levels, _DETAIL)
    gains = _base_gain(base, replace(grid, values=base).at(survey.stops, 0, height), survey.weights, curve)
    texture = neighbours @ _counted(grid.levels, _TEXTURE)
    landing = base + gains
    crispness = _CRISPNESS * curve.compresses * np.clip((landing - _NOISE[0]) / (_NOISE[1] - _NOISE[0]), 0, 1)
    gains += texture * (curve.flattening(landing) + crispness)
    gains *= _strength(survey, replace(grid, values=gains).at(survey.stops, 0, height), curve)
    return Grid(gains.astype(np.float32, copy=False), grid.lowest - exposure)
