"""--exposure auto: the stops that bring a picture to a usual level."""

import math

import numpy as np

from ..options import MOST_STOPS
from ..utilities.planes import TINY, Array
from .border import without_border
from .grid import Grid
from .survey import LIGHT_PARTS, Survey

# The mean is taken behind a curve that levels off at both ends, where neither a sun nor a black corner can pull it.
_GAMMA, _MEAN_LEVEL = 2.2, 0.47
# A mean alone turns a white room grey and burns out a window. So the light parts are raised, and the bright
# ones lowered, some of the way to these stops from white.
_LIGHT_SHARES, _LEAST_LIGHT, _RAISE = np.linspace(0.8, 0.92, 9), -0.7, 0.6
_BRIGHT_SHARES, _MOST_BRIGHT, _LOWER = np.linspace(0.93, 0.97, 9), 2.5, 0.4
# Nor should the dark about a candle count as much as the candle. Places with outlines are the subject, which may be
# only so many stops brighter than it would be made alone.
_PLAIN_WEIGHT, _SUBJECT_EXCESS = 0.05, 0.6
_MOST_LOWERED = 2.5
_SUN_HEIGHT = 8.5  # stops above the light parts, from which a pixel is a source of light and not a lit thing
_UNCLIPPED_SHARE = 0.99


def _for_the_mean(levels: Array, counts: Array) -> float:
    low, high = -float(levels[-1]) - 4, -float(levels[0])
    while high - low > 1e-4:
        middle = (low + high) / 2
        level = np.average((1 + np.exp2(-levels - middle)) ** (-1 / _GAMMA), weights=counts)
        low, high = (middle, high) if level < _MEAN_LEVEL else (low, middle)
    return low


def _subject(grid: Grid) -> Array:
    """The histogram, with each place weighed by how much it differs from those beside it, up to a stop."""
    counts = grid.values.sum(axis=2)
    means = np.where(counts > 0, grid.values @ grid.levels / (counts + TINY), np.nan)
    steepness = np.nan_to_num(np.hypot(*np.gradient(means))).clip(0, 1)
    return np.tensordot(_PLAIN_WEIGHT + steepness**2, grid.values)


def _without_suns(survey: Survey) -> Survey:
    return Survey(survey.stops, survey.weights * (survey.stops < survey.quantiles(LIGHT_PARTS) + _SUN_HEIGHT))


def metered(survey: Survey, ceiling: float) -> float:
    """To a hundredth of a stop, so that the printed figure gives the same picture.

    Light above `ceiling`, in units of diffuse white, would be cut off. A picture that ends at white is never dimmed.
    """
    if survey.is_empty:
        return 0.0
    survey = _without_suns(without_border(survey))
    grid = Grid.counting(survey)
    stops = _for_the_mean(grid.levels, grid.values.sum(axis=(0, 1)))
    too_bright = stops - _for_the_mean(grid.levels, _subject(grid)) - _SUBJECT_EXCESS
    light, bright = (float(survey.quantiles(shares).mean()) + stops for shares in (_LIGHT_SHARES, _BRIGHT_SHARES))
    stops += _RAISE * max(_LEAST_LIGHT - light, 0)
    stops -= min(max(_LOWER * (bright - _MOST_BRIGHT), too_bright, 0), _MOST_LOWERED)
    stops = min(stops, math.log2(ceiling) - float(survey.quantiles(_UNCLIPPED_SHARE)))
    return round(min(max(stops, 0 if ceiling <= 1 else -MOST_STOPS), MOST_STOPS), 2) + 0.0  # never -0
