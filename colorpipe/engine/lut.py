"""The fast path: the pipeline baked into a LUT.

The LUT checks itself when it is baked. Pixels in a cell where it is not faithful, pixels outside its range, and greys
take the exact path instead.
"""

from dataclasses import dataclass

import numpy as np

from ..pipeline import Steps
from ..utilities.planes import Array
from ..utilities.samples import quantise
from ..utilities.simplex import interpolate
from .exact import ExactKernel, GreyKernel
from .interpolator import Interpolator, positions_by_code
from .lattice import Shaper, error_between, evaluate, random_positions, sample

CELL_BITS = 6
CELLS = 1 << CELL_BITS
# What a LUT must meet on random colours, in dE00: the promise of 0.5 and 1.0, with room for those not tried.
USUAL_ERROR, WORST_ERROR = 0.4, 0.75
_TRIALS = 1 << 15
# A node's bend is how far it lies from the middle of its neighbours, in dE00: two to four times the error beside it.
# Cells that touch a node with more than this are left to the exact path; the first limit that passes is used.
_BEND_LIMITS = (1.6, 1.0, 0.6, 0.35)
_SLIGHT_BEND = 0.003  # in code values; too little to need measuring
_MOST_EXACT_CELLS = 0.6
_BLOCK = 1 << 17


@dataclass(frozen=True)
class BakedLut:
    shaper: Shaper
    nodes: Array
    exact_cells: Array | None  # flat, a flag a cell


def _cells_along(positions: Array) -> Array:
    return (positions * (CELLS - 1e-4)).astype(np.uint8)


def _flat_index(cells: Array) -> Array:
    wide = cells.astype(np.uint16)
    return ((wide[:, 0] << CELL_BITS) | wide[:, 1]).astype(np.intp) << CELL_BITS | wide[:, 2]


def _bends(steps: Steps, nodes: Array) -> Array:
    """The largest bend at any corner of each cell, along the axes and the diagonal."""
    planes = np.ascontiguousarray(np.moveaxis(nodes, -1, 0))
    bends = np.zeros(nodes.shape[:3], np.float32)
    for axes in ((0,), (1,), (2,), (0, 1, 2)):
        before, here, after = (
            tuple(part if axis in axes else slice(None) for axis in range(3))
            for part in (slice(0, -2), slice(1, -1), slice(2, None))
        )
        middle, node = (planes[:, *before] + planes[:, *after]) / 2, planes[:, *here]
        bent = np.abs(middle - node).max(axis=0) > _SLIGHT_BEND
        bends[here][bent] = np.maximum(bends[here][bent], error_between(steps, middle[:, bent], node[:, bent]))
    for _ in range(3):
        bends = np.maximum(bends[1:], bends[:-1]).transpose(1, 2, 0)
    return bends.ravel()


def bake(steps: Steps, threads: int) -> BakedLut | None:
    """A LUT that has passed its check, or None if the exact path is the better one."""
    shaper = Shaper.suited_to(steps.plan)
    nodes = sample(steps, shaper, CELLS + 1, threads)
    trials = random_positions(_TRIALS)
    trials[:, ::2] = shaper.position(trials[:, ::2] * (shaper.top or 1)).clip(0, 1)  # half are even in code values
    errors = error_between(steps, interpolate(nodes, trials), evaluate(steps, shaper.code(trials), 1))
    bends, cells = _bends(steps, nodes), _flat_index(_cells_along(trials.T))
    for limit in _BEND_LIMITS:
        exact_cells = bends > limit
        left = np.where(exact_cells[cells], 0, errors)
        if exact_cells.mean() > _MOST_EXACT_CELLS:
            break
        if left.max() <= WORST_ERROR and np.mean(left > USUAL_ERROR) <= 0.001:
            return BakedLut(shaper, nodes, exact_cells if exact_cells.any() else None)
    return None


class _ExactCells:
    """Finds the pixels that lie in flagged cells."""

    def __init__(self, flags: Array, shaper: Shaper) -> None:
        self._flags = flags
        types = map(np.dtype, (np.uint8, np.uint16))
        self._cells_by_code = {dtype: _cells_along(positions_by_code(shaper, dtype)) for dtype in types}
        # Flagged cells often huddle together, and then a look at one channel rules out nearly every pixel.
        flagged = np.argwhere(flags.reshape(CELLS, CELLS, CELLS))
        self._channel = int(np.ptp(flagged, axis=0).argmin())
        self._first, self._last = int(flagged[:, self._channel].min()), int(flagged[:, self._channel].max())

    def _cells(self, inputs: Array) -> Array:
        return self._cells_by_code[inputs.dtype].take(inputs) if inputs.dtype.kind == "u" else _cells_along(inputs)

    def find(self, inputs: Array) -> Array:
        if inputs.dtype.kind != "u" or self._last - self._first > CELLS // 3:
            return np.flatnonzero(self._flags.take(_flat_index(self._cells(inputs))))
        low, high = self._cells_by_code[inputs.dtype].searchsorted(np.array([self._first, self._last + 1], np.uint8))
        near = np.flatnonzero(inputs[:, self._channel] - inputs.dtype.type(low) < int(high - low))  # wraps below `low`
        return near[self._flags.take(_flat_index(self._cells(inputs.take(near, axis=0))))]


class LutKernel:
    def __init__(self, steps: Steps, lut: BakedLut) -> None:
        self._lut, self._channels = lut, steps.plan.destination.device.channels
        self._exact, self._greys = ExactKernel(steps), GreyKernel(steps)
        self._interpolator = Interpolator(lut.nodes, lut.shaper)
        self._exact_cells = None if lut.exact_cells is None else _ExactCells(lut.exact_cells, lut.shaper)

    def __call__(self, pixels: Array, depth: str) -> Array:
        result = np.empty((len(pixels), self._channels), quantise(np.zeros(1), depth).dtype)
        needs_exact = np.zeros(len(pixels), bool)
        for start in range(0, len(pixels), _BLOCK):
            block = slice(start, start + _BLOCK)
            self._look_up(np.ascontiguousarray(pixels[block]), depth, result[block], needs_exact[block])
        # Gathered over the whole band, since the exact path is slow to start on a few pixels.
        if len(rest := np.flatnonzero(needs_exact)):
            result[rest] = self._exact(pixels.take(rest, axis=0), depth)
        return result

    def _positions(self, code: Array, needs_exact: Array) -> Array:
        top = self._lut.shaper.top or 1.0
        if not (code.min() >= 0 and code.max() <= top):
            outside = ~((code >= 0) & (code <= top))
            needs_exact |= outside[:, 0] | outside[:, 1] | outside[:, 2]
            code = np.where(outside, np.float32(0), code)
        return self._lut.shaper.position(code)

    def _look_up(self, pixels: Array, depth: str, out: Array, needs_exact: Array) -> None:
        is_integer = pixels.dtype.kind == "u"
        pixels = pixels if is_integer else pixels.astype(np.float32, copy=False)
        inputs = pixels if is_integer else self._positions(pixels, needs_exact)
        if depth in ("8", "16", "float"):
            self._interpolator(inputs, out)
        else:
            floats = np.empty(out.shape, np.float32)
            self._interpolator(inputs, floats)
            out[:] = quantise(floats, depth)
        if self._exact_cells:
            needs_exact[self._exact_cells.find(inputs)] = True
        # One contiguous comparison of each sample with the next is faster than two strided ones.
        samples = pixels.ravel()
        same = samples[:-1] == samples[1:]
        greys = np.flatnonzero((same[:-1] & same[1:])[::3])
        needs_exact[greys] = not is_integer
        if is_integer and len(greys):
            out[greys] = self._greys(samples[3 * greys, None], depth)
