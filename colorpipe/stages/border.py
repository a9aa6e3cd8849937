"""A picture's black border, bars or mask. One that was compressed or scanned is only nearly black."""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..utilities.planes import TINY, Array
from .survey import Survey, quantiles

_BLOCKS, _LEAST_BLOCK = 64, 5  # along a side, and in samples
_DEPTH = 6  # stops below the median of the rest, where a border lies
_EVEN, _GAP = 0.5, 1.5  # its blocks are within these stops of each other, and few lie within those above
_LEAST_SHARE, _FEW = 0.04, 0.2
_NOISE = 1.5  # stops above its mean


def _block_sums(plane: Array, side: int) -> Array:
    for axis in (0, 1):
        plane = np.add.reduceat(plane, np.arange(0, plane.shape[axis], side), axis)
    return plane


def without_border(survey: Survey) -> Survey:
    """A border is the darkest part, and it is even and apart, whereas a scene's dark parts shade into the rest."""
    side = max(round(math.sqrt(survey.stops.size) / _BLOCKS), _LEAST_BLOCK)
    counts = _block_sums(survey.weights, side)
    means = _block_sums(survey.stops * survey.weights, side) / (counts + TINY)
    level = float(quantiles(means, counts, _LEAST_SHARE))
    is_border = (np.abs(means - level) < _EVEN) & (counts > 0)
    size, near = counts[is_border].sum(), counts[~is_border & (np.abs(means - level) < _GAP)].sum()
    rest = counts * ~is_border
    if not rest.any() or level > quantiles(means, rest, 0.5) - _DEPTH or near > _FEW * size:
        return survey
    # Blocks that straddle its edge, or hold a subtitle, lie beside those that are all border.
    beside = np.asarray(sliding_window_view(np.pad(is_border, 2), (5, 5)).any(axis=(2, 3)))
    rows, columns = (np.arange(length) // side for length in survey.stops.shape)
    return Survey(survey.stops, survey.weights * ~(beside[rows[:, None], columns] & (survey.stops < level + _NOISE)))
