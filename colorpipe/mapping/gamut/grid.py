"""Values on the cylinder's nodes: smoothed, and read between them. Hue, the second axis, wraps."""

import itertools

import numpy as np

from ...utilities.planes import TINY, Array
from .cylinder import HUES, LEVELS, Place


def neighbours(values: Array, axis: int) -> tuple[Array, Array]:
    mode, steps = "wrap" if axis == 1 else "clip", np.arange(values.shape[axis])
    return values.take(steps - 1, axis, mode=mode), values.take(steps + 1, axis, mode=mode)  # type: ignore[call-overload]


def blur(values: Array, shares: tuple[float, ...] = (0.25, 0.25), passes: int = 1) -> Array:
    """`shares` is what each neighbour gives, along each axis."""
    for axis, share in list(enumerate(shares)) * passes:
        before, after = neighbours(values, axis)
        values = values + share * (before + after - 2 * values)
    return values


def nearest_hue(columns: Array) -> Array:
    return np.rint(columns).astype(np.intp) % HUES


def upper_envelope(place: Place, samples: Array) -> Array:
    """By level and hue, the largest sample near each node. Gaps of two nodes are closed without raising slopes."""
    nodes = np.rint(place.row).astype(np.intp) * HUES + nearest_hue(place.column)
    values: Array = np.zeros(LEVELS * HUES, samples.dtype)
    np.maximum.at(values, nodes, samples)
    values = values.reshape(LEVELS, HUES)
    for pick, axis in itertools.product((np.maximum, np.minimum), (0, 1)):
        values = pick(values, pick(*neighbours(values, axis)))
    return values


def at_cusps(columns: Array, chroma: Array, values: Array) -> Array:
    """By hue, the value at the purest colours. Its shape is (1, HUES)."""
    nodes = nearest_hue(columns).ravel()
    weights = (chroma.ravel() / (chroma.max() + TINY)).astype(float) ** 8
    total, weight = (np.bincount(nodes, each, HUES)[None] for each in (weights * values.ravel(), weights))
    return blur((total + TINY**2) / (weight + TINY**2), passes=2).astype(np.float32)


class Grid:
    """Linear interpolation of several layers, by level and hue, or by level, hue and ring."""

    def __init__(self, *layers: Array) -> None:
        # One more node along each axis, and two for hue, spare the look-up any test for the ends.
        nodes = np.stack(layers).astype(np.float32)
        nodes = np.concatenate([nodes, nodes[:, :, :2]], axis=2)
        nodes = np.pad(nodes, [(0, axis not in (0, 2)) for axis in range(nodes.ndim)], "edge")
        self._strides = [stride // nodes.itemsize for stride in nodes[0].strides]
        self._layers = nodes.reshape(len(layers), -1)

    def __call__(self, *positions: Array) -> Array:
        starts = [np.floor(position) for position in positions]
        shares = [position - start for position, start in zip(positions, starts, strict=True)]
        cells = sum(start * stride for start, stride in zip(starts, self._strides, strict=True))
        return self._between(np.asarray(cells).astype(np.intp), shares, 0)

    def _between(self, cells: Array, shares: list[Array], axis: int) -> Array:
        if axis == len(shares):
            return self._layers.take(cells, axis=1, mode="wrap")
        low, high = (self._between(cells + step, shares, axis + 1) for step in (0, self._strides[axis]))
        return low + (high - low) * shares[axis]
