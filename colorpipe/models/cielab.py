"""CIELAB (CIE 15) as an appearance model: XYZ is divided by the white's, and the surround is ignored."""

from ..colorimetry.cie import lab_to_xyz, xyz_to_lab
from ..utilities.planes import Array
from .base import Appearance, Model
from .conditions import Conditions


class Cielab(Model):
    def __init__(self, conditions: Conditions) -> None:
        D = 1.0 if conditions.adaptation is None else conditions.adaptation
        self._white = 1 / (D / conditions.white_xyz + 1 - D)

    def forward(self, xyz: Array) -> Appearance:
        return Appearance.from_opponents(*xyz_to_lab(xyz, self._white))

    def inverse(self, appearance: Appearance) -> Array:
        return lab_to_xyz(appearance.opponents(), self._white)
