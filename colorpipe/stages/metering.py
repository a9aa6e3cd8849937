"""--exposure auto: the stops that bring a picture to a usual level."""

import math

import numpy as np

from ..options import MOST_STOPS
from ..utilities.planes import Array
from .survey import Survey

# The mean is taken behind a curve that levels off at both ends, where neither a sun nor a black corner can pull it.
_GAMMA, _MEAN_LEVEL = 2.2, 0.47
_SHARES = np.linspace(0.0025, 0.9975, 200)
# A mean alone burns out a candle's table and turns a white room grey. So the light parts are raised, and the bright
# ones lowered, some of the way to these stops from white.
_LIGHT_SHARES, _LEAST_LIGHT = np.linspace(0.8, 0.92, 9), -0.7
_BRIGHT_SHARES, _MOST_BRIGHT = np.linspace(0.93, 0.97, 9), 2.5
_RAISE, _LOWER = 0.6, 0.4
_UNCLIPPED_SHARE = 0.99


def _for_the_mean(stops: Array) -> float:
    low, high = -float(stops.max()) - 4, -float(stops.min())
    while high - low > 1e-4:
        middle = (low + high) / 2
        level = np.mean((1 + np.exp2(-stops - middle)) ** (-1 / _GAMMA))
        low, high = (middle, high) if level < _MEAN_LEVEL else (low, middle)
    return low


def metered(survey: Survey, ceiling: float) -> float:
    """To a hundredth of a stop, so that the printed figure gives the same picture.

    Light above `ceiling`, in units of diffuse white, would be cut off. A picture that ends at white is never dimmed.
    """
    if survey.is_empty:
        return 0.0
    stops = _for_the_mean(survey.quantiles(_SHARES))
    light, bright = (float(survey.quantiles(shares).mean()) + stops for shares in (_LIGHT_SHARES, _BRIGHT_SHARES))
    stops += _RAISE * max(_LEAST_LIGHT - light, 0) - _LOWER * max(bright - _MOST_BRIGHT, 0)
    stops = min(stops, math.log2(ceiling) - float(survey.quantiles(_UNCLIPPED_SHARE)))
    return round(min(max(stops, 0 if ceiling <= 1 else -MOST_STOPS), MOST_STOPS), 2) + 0.0
