"""A device's code values as quantities that add up as its light does, and back. Pixels are (N, samples)."""

from typing import Protocol

import numpy as np

from ..colorimetry.cie import xyz_to_lab
from ..devices.base import Device
from ..devices.curves import HLG, Curve
from ..devices.light import BRIGHTEST
from ..devices.matrix import GrayDevice, MatrixDevice, light_by_code
from ..utilities.planes import TILE, Array
from ..utilities.samples import to_float, to_planes

_ROUNDS = 6
_NEAR_ENOUGH = 0.3  # dE76
_PROBE = 0.02  # of a channel's range, for slopes
_DAMPING = 2.0  # in squared dE76; it keeps a step short where no channel leads to the colour


class Mixing(Protocol):
    def to_linear(self, code: Array) -> Array: ...

    def from_linear(self, linear: Array) -> Array: ...


def finite(code: Array, largest: float = BRIGHTEST) -> Array:
    """As float32, and as the pipeline reads it. One NaN would otherwise spread to its neighbours."""
    code = to_float(code)
    if not (code.min() >= -largest and code.max() <= largest):
        code = np.nan_to_num(code, nan=0.0, neginf=0.0).clip(-largest, largest)
    return code


class CurveMixing:
    def __init__(self, curve: Curve, largest: float) -> None:
        self._curve, self._largest = curve, largest

    def to_linear(self, code: Array) -> Array:
        if code.dtype.kind == "u":
            return light_by_code(self._curve, np.iinfo(code.dtype).max).take(code, mode="wrap")
        return self._curve.decode(finite(code, self._largest))

    def from_linear(self, linear: Array) -> Array:
        return self._curve.encode(linear)


class _ByXyz:
    def __init__(self, device: Device) -> None:
        self._device = device

    def _planes(self, code: Array) -> Array:
        return to_planes(finite(code, 16), self._device.channels)

    def to_linear(self, code: Array) -> Array:
        return self._device.to_xyz(self._planes(code)).T

    def from_linear(self, linear: Array) -> Array:
        return self._device.from_xyz(np.ascontiguousarray(linear.T)).T


class _BySearch(_ByXyz):
    """For inks and CLUTs, which may have no inverse, or one that would separate black text into four inks.

    The code values are mixed too, then moved until they give the mixed light. An absent or solid ink stays so.
    """

    def to_linear(self, code: Array) -> Array:
        planes = self._planes(code)
        return np.vstack([self._device.to_xyz(planes), planes]).T

    def _lab(self, code: Array) -> Array:
        return xyz_to_lab(self._device.to_xyz(code), self._device.white_xyz)

    def _step(self, code: Array, lab: Array, wanted: Array, freedom: Array) -> Array:
        """Gauss-Newton, with the least move, weighed by each channel's freedom."""
        probes = np.where(code > 0.5, -_PROBE, _PROBE).astype(np.float32)
        units = np.eye(len(code), dtype=np.float32)[..., None]
        slopes = np.transpose([(self._lab(code + unit * d) - lab) / d for unit, d in zip(units, probes, strict=True)])
        weighted = slopes * freedom.T[:, None]
        normal = weighted @ slopes.transpose(0, 2, 1) + _DAMPING * np.eye(3)
        return np.einsum("nci,nc->in", weighted, np.linalg.solve(normal, (wanted - lab).T[..., None])[..., 0])

    def _search(self, xyz: Array, code: Array) -> Array:
        wanted, lab = xyz_to_lab(xyz, self._device.white_xyz), self._lab(code)
        freedom, stride = code * (1 - code), np.ones(code.shape[1])
        for _ in range(_ROUNDS):
            misses = np.linalg.norm(lab - wanted, axis=0)
            if not len(far := np.flatnonzero(misses > _NEAR_ENOUGH)):
                break
            step = self._step(code[:, far], lab[:, far], wanted[:, far], freedom[:, far])
            trial = (code[:, far] + stride[far] * step).clip(0, 1).astype(np.float32)
            reached = self._lab(trial)
            better = np.linalg.norm(reached - wanted[:, far], axis=0) < misses[far]
            code[:, far[better]], lab[:, far[better]] = trial[:, better], reached[:, better]
            stride[far] = np.where(better, 1, stride[far] / 2)
        return code

    def from_linear(self, linear: Array) -> Array:
        tiles = (np.ascontiguousarray(linear[start : start + TILE].T) for start in range(0, len(linear), TILE))
        return np.hstack([self._search(tile[:3], tile[3:].clip(0, 1)) for tile in tiles]).T


def mixing_of(device: Device, channels: int) -> tuple[Mixing, int]:
    """For pixels of so many channels, and how many they have afterwards: grey may stand for an RGB device."""
    if isinstance(device, (MatrixDevice, GrayDevice)) and device.curve and device.curve != HLG:
        return CurveMixing(device.curve, BRIGHTEST if device.is_linear else 16), channels
    return (_BySearch if device.is_clut or device.channels == 4 else _ByXyz)(device), device.channels
