"""The devices that have names, and their ITU-T H.273 (CICP) code points."""

from dataclasses import replace

import numpy as np

from ..colorimetry.cie import D50_XY, D65_XY, Chromaticity, bradford
from ..colorimetry.whites import WHITES
from .base import Device
from .curves import CURVES, HLG, LINEAR, PQ, SRGB, Curve, Gamma
from .matrix import GrayDevice, MatrixDevice, Primaries, rows_of

BT709: Primaries = ((0.64, 0.33), (0.30, 0.60), (0.15, 0.06))
BT2020: Primaries = ((0.708, 0.292), (0.170, 0.797), (0.131, 0.046))
P3: Primaries = ((0.680, 0.320), (0.265, 0.690), (0.150, 0.060))
ADOBE: Primaries = ((0.64, 0.33), (0.21, 0.71), (0.15, 0.06))
ROMM: Primaries = ((0.7347, 0.2653), (0.1596, 0.8404), (0.0366, 0.0001))
AP0: Primaries = ((0.7347, 0.2653), (0.0, 1.0), (0.0001, -0.0770))
AP1: Primaries = ((0.713, 0.293), (0.165, 0.830), (0.128, 0.044))
SMPTE_C: Primaries = ((0.630, 0.340), (0.310, 0.595), (0.155, 0.070))

_RGB: dict[str, tuple[Primaries, Chromaticity, Curve]] = {
    "srgb": (BT709, D65_XY, SRGB),
    "gamma22": (BT709, D65_XY, CURVES["gamma22"]),
    "display-p3": (P3, D65_XY, SRGB),
    "adobe-rgb": (ADOBE, D65_XY, CURVES["adobe-rgb"]),
    "prophoto": (ROMM, D50_XY, CURVES["prophoto"]),
    "rec709": (BT709, D65_XY, CURVES["bt1886"]),
    "rec2020": (BT2020, D65_XY, CURVES["bt1886"]),
    "dci-p3": (P3, WHITES["DCI"], Gamma(2.6)),
    "rec2100-pq": (BT2020, D65_XY, PQ),
    "rec2100-hlg": (BT2020, D65_XY, HLG),
    "linear-srgb": (BT709, D65_XY, LINEAR),
    "linear-rec2020": (BT2020, D65_XY, LINEAR),
    "acescg": (AP1, WHITES["D60"], LINEAR),
    "aces2065": (AP0, WHITES["D60"], LINEAR),
}
RGB_DEVICES = {name: MatrixDevice.from_primaries(name, *parts) for name, parts in _RGB.items()}
XYZ = MatrixDevice("xyz", rows_of(np.eye(3)), D65_XY, (LINEAR, LINEAR, LINEAR), is_absolute=True)
RELATIVE_XYZ = replace(XYZ, is_absolute=False)  # for colours that are given relative to white, as CIELAB's are
# Radiance and LogLuv take equal X, Y and Z for white.
EQUAL_ENERGY_XYZ = replace(RELATIVE_XYZ, name="xyz with white E", white=WHITES["E"])
# SMPTE ST 428-1: the largest code value is 52.37 cd/m², and white is 48.
_CINEMA_ROWS = rows_of(np.eye(3) * 52.37 / 48)
CINEMA_XYZ = MatrixDevice("dcdm-xyz", _CINEMA_ROWS, WHITES["DCI"], (Gamma(2.6),) * 3)
GRAY = GrayDevice("gray", SRGB)
DEVICES: dict[str, Device] = {**RGB_DEVICES, "xyz": XYZ, "gray": GRAY}
PRIMARIES = {name: parts[0] for name, parts in _RGB.items()} | {"bt709": BT709, "bt2020": BT2020, "p3": P3}

CICP_PRIMARIES: dict[int, tuple[Primaries, Chromaticity]] = {
    1: (BT709, D65_XY),
    4: (((0.67, 0.33), (0.21, 0.71), (0.14, 0.08)), (0.310, 0.316)),
    5: (((0.64, 0.33), (0.29, 0.60), (0.15, 0.06)), D65_XY),
    6: (SMPTE_C, D65_XY),
    7: (SMPTE_C, D65_XY),
    8: (((0.681, 0.319), (0.243, 0.692), (0.145, 0.049)), (0.310, 0.316)),
    9: (BT2020, D65_XY),
    11: (P3, WHITES["DCI"]),
    12: (P3, D65_XY),
    22: (((0.630, 0.340), (0.295, 0.605), (0.155, 0.077)), D65_XY),
}
# 1, 6, 7, 11, 12, 14 and 15 name a camera's curve; what such video looks like is defined by BT.1886.
CICP_CURVES: dict[int, Curve] = {
    **dict.fromkeys((1, 6, 7, 11, 12, 14, 15), CURVES["bt1886"]),
    4: CURVES["gamma22"],
    5: Gamma(2.8),
    8: LINEAR,
    13: SRGB,
    16: PQ,
    18: HLG,
}
CICP_UNSPECIFIED = 2
_CICP_XYZ = {(10, 8): EQUAL_ENERGY_XYZ, (10, 17): CINEMA_XYZ}

# The many ICC profiles of one standard differ by their rounding; these are well under an 8-bit step.
_SAME_MATRIX, _SAME_WHITE, _SAME_CODE = 4e-4, 5e-4, 0.4 / 255
_CODES = np.linspace(0, 1, 256)


def _same_curve(curve: Curve, known: Curve) -> bool:
    if curve == known or PQ in (curve, known) or HLG in (curve, known):
        return curve == known
    return bool(np.abs(known.encode(curve.decode(_CODES)) - _CODES).max() < _SAME_CODE)


def _straightened(curve: Curve) -> Curve:
    """A straight line given as samples or parameters is linear light, which goes on above 1."""
    return LINEAR if _same_curve(curve, LINEAR) else curve


def recognise(device: Device) -> Device:
    """The named device that this one is a rounded copy of, or else the device itself."""
    if isinstance(device, GrayDevice):
        device = replace(device, transfer=_straightened(device.transfer))
        return replace(GRAY, icc=device.icc) if _same_curve(device.transfer, SRGB) else device
    if not isinstance(device, MatrixDevice):
        return device
    red, green, blue = map(_straightened, device.curves)
    device = replace(device, curves=(red, green, blue))
    for known in (*RGB_DEVICES.values(), XYZ):
        # Old profiles give D50 as every display's white, so their real white is not known.
        if not any(np.allclose(device.white, white, rtol=0, atol=_SAME_WHITE) for white in (known.white, D50_XY)):
            continue
        matrix = bradford(device.white_xyz, known.white_xyz) @ device.matrix
        if np.abs(matrix - known.matrix).max() < _SAME_MATRIX and all(
            _same_curve(curve, known.curves[0]) for curve in device.curves
        ):
            return replace(known, icc=device.icc)
    return device


def from_cicp(primaries: int, transfer: int) -> Device:
    """The device of two code points; unspecified ones mean sRGB's. Raises ValueError for others."""
    primaries = 1 if primaries == CICP_UNSPECIFIED else primaries
    transfer = 13 if transfer == CICP_UNSPECIFIED else transfer
    if (primaries, transfer) in _CICP_XYZ:
        return _CICP_XYZ[primaries, transfer]
    if primaries not in CICP_PRIMARIES or transfer not in CICP_CURVES:
        raise ValueError(f"CICP primaries {primaries} with transfer {transfer} are not supported")
    name = f"CICP {primaries}/{transfer}"
    return recognise(MatrixDevice.from_primaries(name, *CICP_PRIMARIES[primaries], CICP_CURVES[transfer]))


def cicp_transfer(device: Device) -> int | None:
    return next((code for code, curve in CICP_CURVES.items() if curve == device.curve), None)


def to_cicp(device: Device) -> tuple[int, int] | None:
    """The code points of primaries and transfer, if the device has them."""
    if not isinstance(device, MatrixDevice):
        return None
    transfer = cicp_transfer(device)
    for code, (primaries, white) in CICP_PRIMARIES.items():
        if transfer and np.allclose([*device.primaries, device.white], [*primaries, white], rtol=0, atol=_SAME_WHITE):
            return code, transfer
    return None


def as_rgb(device: Device) -> Device:
    """For a grey device, the RGB one that shows the same grey where its three channels are equal."""
    if isinstance(device, GrayDevice):
        return MatrixDevice.from_primaries(f"{device.name} as RGB", BT709, device.white, device.transfer)
    return device
