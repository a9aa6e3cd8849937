"""A raised black as BT.1886 and BT.2100's HLG define it: by lifting the signal, and not by adding light."""

import numpy as np

from ..utilities.planes import Array, column
from .base import Device, cube_surface
from .curves import BT1886, HLG, Curve


def lifts_signal(device: Device) -> bool:
    return device.curve in (BT1886, HLG)


class Lifted(Device):
    """Its XYZ is what it gives above its black, with white at 1. `Light` adds the black, as for any device."""

    def __init__(self, device: Device, black: float) -> None:
        """`black` is a share of the peak."""
        self.name, self.white, self.icc, self.channels = device.name, device.white, device.icc, device.channels
        self._device, self._black = device, black
        self._floor = device.white_xyz * black
        # Both standards' formulas come to this: the signal that the plain curve needs for the black.
        self._lift = float(device.from_xyz(self._floor[:, None])[0, 0])

    @property
    def curve(self) -> Curve | None:
        return self._device.curve

    def to_xyz(self, code: Array) -> Array:
        xyz = self._device.to_xyz(self._lift + (1 - self._lift) * code)
        return (xyz - column(self._floor, xyz)) / (1 - self._black)

    def from_xyz(self, xyz: Array, limit: float | None = None) -> Array:
        signal = self._device.from_xyz(xyz * (1 - self._black) + column(self._floor, xyz), limit)
        code = (signal - self._lift) / (1 - self._lift)
        return code if limit is None else np.maximum(code, 0)

    @property
    def black_xyz(self) -> Array:
        return np.zeros(3)

    def surface(self, steps: int, stops: float = 0) -> Array:
        assert self.curve
        return self.to_xyz(self.curve.encode(cube_surface(steps, stops)[: self.channels]))
