"""A smooth function of lightness and hue, made from scattered samples of a gamut's surface."""

import numpy as np

from ..utilities.planes import Array


def spread(values: Array, pick: np.ufunc) -> Array:
    """Each node's largest or smallest neighbour. Hue, the second axis, wraps."""
    padded = np.concatenate([values[:1], values, values[-1:]])
    values = pick(pick(padded[:-2], padded[2:]), values)
    return pick(pick(np.roll(values, 1, axis=1), np.roll(values, -1, axis=1)), values)


def upper_envelope(level: Array, turn: Array, samples: Array, shape: tuple[int, int], gap: int) -> Array:
    """The largest sample near each node. Gaps of up to 2 `gap` nodes are closed without raising slopes."""
    levels, hues = shape
    nodes = np.rint(level * (levels - 1)).astype(np.intp) * hues + np.rint(turn * hues).astype(np.intp) % hues
    values = np.zeros(levels * hues, samples.dtype)
    np.maximum.at(values, nodes, samples)
    values = values.reshape(shape)
    for pick in [np.maximum] * gap + [np.minimum] * gap:
        values = spread(values, pick)
    return values


def limit_hue_slope(values: Array, fall_per_degree: Array | float) -> Array:
    """Raise nodes until the values nowhere fall faster than this along hue."""
    hues = values.shape[1]
    for step in (1, 2, 4, 8, 16, 32):
        neighbours = np.maximum(np.roll(values, step, axis=1), np.roll(values, -step, axis=1))
        values = np.maximum(values, neighbours * (1 - fall_per_degree) ** (step * 360 / hues))
    return values


def blur(values: Array, passes: int) -> Array:
    for _ in range(passes):
        padded = np.concatenate([values[:1], values, values[-1:]])
        values = (padded[:-2] + 2 * values + padded[2:]) / 4
        values = (np.roll(values, 1, axis=1) + 2 * values + np.roll(values, -1, axis=1)) / 4
    return values


class HueGrid:
    """Bilinear interpolation of several layers, at a level and a turn of hue that both run from 0 to 1."""

    def __init__(self, *layers: Array) -> None:
        self._levels, self._hues = layers[0].shape
        self._cells = []
        for layer in layers:
            # One more row and two more columns spare the look-up any test for the ends.
            nodes = np.concatenate([layer, layer[:, :2]], axis=1)
            nodes = np.concatenate([nodes, nodes[-1:]])
            along_hue = np.diff(nodes, axis=1)
            terms = [nodes[:-1, :-1], along_hue[:-1], np.diff(nodes, axis=0)[:, :-1], np.diff(along_hue, axis=0)]
            self._cells.append(np.stack(terms).reshape(4, -1).astype(np.float32))

    def __call__(self, level: Array, turn: Array) -> list[Array]:
        row, column = level * (self._levels - 1), turn * self._hues
        row_start, column_start = np.floor(row), np.floor(column)
        cell = (row_start * (self._hues + 1) + column_start).astype(np.intp)
        up, along = row - row_start, column - column_start
        corners = ([term.take(cell, mode="wrap") for term in cells] for cells in self._cells)
        return [base + along * by_hue + up * (by_level + along * twist) for base, by_hue, by_level, twist in corners]
