"""Between a device's code values and the light that lossy frames hold: linear sRGB, with 1 at the intensity target."""

import math

import numpy as np

from ...colorimetry.cie import bradford
from ...devices.base import Device
from ...devices.curves import HLG, LINEAR, PQ, PQ_LUMINANCE
from ...devices.named import RGB_DEVICES
from ...utilities.planes import TINY, Array, transform
from ...utilities.samples import to_float

_SRGB = RGB_DEVICES["linear-srgb"]


def _system_gamma(intensity: float) -> float:
    # libjxl keeps to BT.2100's extended formula at every peak. A device does not, so its own OOTF is left out here.
    return 1.2 * 1.111 ** math.log2(intensity / 1000)


def _to_xyz_matrix(device: Device, intensity: float) -> Array:
    scale = intensity / PQ_LUMINANCE if device.curve == PQ else 1
    return bradford(_SRGB.white_xyz, device.white_xyz) @ _SRGB.matrix * scale


def to_light(samples: Array, device: Device, intensity: float) -> Array:
    """Planes of light, as many as the device has channels, from its planes of stored samples."""
    if device.curve == HLG:
        xyz = device.with_curve(LINEAR).to_xyz(HLG.decode(to_float(samples)))
        xyz *= np.maximum(xyz[1], TINY) ** (_system_gamma(intensity) - 1)
    else:
        xyz = device.integers_to_xyz(samples) if samples.dtype.kind == "u" else device.to_xyz(to_float(samples))
    return transform(np.linalg.inv(_to_xyz_matrix(device, intensity)), xyz)[: device.channels]


def from_light(light: Array, device: Device, intensity: float, limit: float | None) -> Array:
    """Planes of code values, from one plane of light or three."""
    xyz = transform(_to_xyz_matrix(device, intensity), np.repeat(light, 3 // len(light), axis=0))
    if device.curve != HLG:
        return device.from_xyz(xyz, limit)
    xyz *= np.maximum(xyz[1], TINY) ** (1 / _system_gamma(intensity) - 1)
    return HLG.encode(device.with_curve(LINEAR).from_xyz(xyz, limit))
