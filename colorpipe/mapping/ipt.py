"""IPT (Ebner and Fairchild, 1998): the space with straight hue lines in which colours are moved."""

import numpy as np

from ..colorimetry.cie import D65, bradford
from ..utilities.planes import TINY, Array, at_least, power, signed_power, transform

_CONES = np.array([[0.4002, 0.7075, -0.0807], [-0.2280, 1.1500, 0.0612], [0.0, 0.0, 0.9184]])
_AXES = np.array([[0.4, 0.4, 0.2], [4.4550, -4.8510, 0.3960], [0.8056, 0.3572, -1.1628]])
_AXES_INVERSE = np.linalg.inv(_AXES)
EXPONENT = 0.43


class Ipt:
    """IPT about a neutral axis of one's choice: `white` is (1, 0, 0)."""

    def __init__(self, white: Array, *, floor: float = 0, softness: float = 0) -> None:
        """Two ways to keep cone signals from zero, where the power's slope is infinite.

        Those under `floor` times the largest are eased, which has no inverse; or `softness` of their mean is mixed in.
        """
        self._floor = floor
        mixing = (1 - softness) * np.eye(3) + softness / 3
        self._to_cones = mixing @ (_CONES / (_CONES @ D65)[:, None]) @ bradford(white, D65)
        self._from_cones = np.linalg.inv(self._to_cones)

    def cones(self, xyz: Array) -> Array:
        return transform(self._to_cones, xyz)

    def forward(self, xyz: Array) -> Array:
        cones = self.cones(xyz)
        if self._floor:
            floor = self._floor * at_least(cones.max(axis=0), 0)
            cones = np.where(cones < floor, floor * floor / (2 * floor - np.minimum(cones, floor) + TINY), cones)
        return transform(_AXES, power(cones, EXPONENT))

    def inverse(self, ipt: Array) -> Array:
        return transform(self._from_cones, signed_power(transform(_AXES_INVERSE, ipt), 1 / EXPONENT))
