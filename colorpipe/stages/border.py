"""A picture's black border. One that was compressed or scanned is only nearly black, and so counts as light."""

import numpy as np

from ..utilities.planes import Array
from .survey import Survey

_BRIGHT, _DEPTH = 0.95, 6  # a border lies so many stops below that quantile
_STRETCHES = 4  # of a line, which are alike within a stop
_STRAIGHT = 0.25  # the share of a line that must step up at once, where a border ends


def _between_bars(lines: Array, dark: float) -> slice:
    """Bars are even, lie on both sides and end in a straight edge, as a dark part of the scene does not."""
    stretches = [part.max() for line in lines[[0, -1]] for part in np.array_split(line, _STRETCHES) if len(part)]
    if max(stretches) > min(dark, min(stretches) + 1):
        return slice(None)
    lit_shares = (lines > max(stretches) + 1).mean(axis=1)
    first, last = np.flatnonzero(lit_shares)[[0, -1]]
    return slice(first, last + 1) if max(lit_shares[first], lit_shares[last]) > _STRAIGHT else slice(None)


def without_border(survey: Survey) -> Survey:
    stops, dark = np.where(survey.weights > 0, survey.stops, -np.inf), float(survey.quantiles(_BRIGHT)) - _DEPTH
    frame = _between_bars(stops, dark), _between_bars(stops.T, dark)
    return Survey(survey.stops[frame], survey.weights[frame])
