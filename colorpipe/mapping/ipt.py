"""IPT (Ebner and Fairchild, 1998): the space with straight hue lines in which colours are moved."""

import numpy as np

from ..colorimetry import D65, Array, bradford, column, signed_power, transform

_CONES = np.array([[0.4002, 0.7075, -0.0807], [-0.2280, 1.1500, 0.0612], [0.0, 0.0, 0.9184]])
_AXES = np.array([[0.4, 0.4, 0.2], [4.4550, -4.8510, 0.3960], [0.8056, 0.3572, -1.1628]])
_AXES_INVERSE = np.linalg.inv(_AXES)
EXPONENT = 0.43


class Ipt:
    """IPT about a neutral axis of one's choice: `black` is (0, 0, 0) and `white` is (1, 0, 0)."""

    def __init__(self, white: Array, black: Array | None = None) -> None:
        self._black = np.zeros(3) if black is None else black
        self._to_cones = (_CONES / (_CONES @ D65)[:, None]) @ bradford(white - self._black, D65)
        self._from_cones = np.linalg.inv(self._to_cones)

    def forward(self, xyz: Array) -> Array:
        above_black = xyz - column(self._black, xyz) if self._black.any() else xyz
        return transform(_AXES, np.maximum(transform(self._to_cones, above_black), 0) ** EXPONENT)

    def inverse(self, ipt: Array) -> Array:
        xyz = transform(self._from_cones, signed_power(transform(_AXES_INVERSE, ipt), 1 / EXPONENT))
        return xyz + column(self._black, xyz) if self._black.any() else xyz
