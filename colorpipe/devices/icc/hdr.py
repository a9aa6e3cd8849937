"""PQ and HLG in ICC profiles, whose curves cannot hold them and only stand in for them."""

import re

import numpy as np

from ...colorimetry.cie import D65_XY
from ...utilities.planes import Array
from ..curves import HLG, PQ, PQ_LUMINANCE, Curve, Sampled
from ..matrix import MatrixDevice
from ..named import BT709, BT2020, CICP_CURVES, CICP_PRIMARIES, P3

_REFERENCE_WHITE = 203.0  # ITU-R BT.2408
_CODES = np.linspace(0, 1, 65)
_SAME_SHAPE = 0.003
_NAMES: dict[Curve, str] = {PQ: r"pq|peq|(st|smpte)?2084|2100pq|2020pq", HLG: r"hlg|2100hlg|2020hlg"}


def stand_in(curve: Curve, codes: Array) -> Array:
    """What we write for programs that ignore the cicp tag: reference white is the profile's white."""
    light = curve.decode(codes) * PQ_LUMINANCE if curve == PQ else curve.decode(codes) ** 1.2 * 1000
    return np.clip(light / _REFERENCE_WHITE, 0, 1)


def _has_shape(own: Curve, curve: Curve) -> bool:
    shapes = curve.decode(_CODES), stand_in(curve, _CODES)
    return any(np.abs(own.decode(_CODES) - shape).max() < _SAME_SHAPE for shape in shapes)


def _has_word(name: str, words: str) -> bool:
    return bool(re.search(rf"(?<![a-z0-9])(rec|bt)?({words})(?![a-z0-9])", name.lower()))


def hdr_curve(cicp: bytes, name: str, own: Curve | None) -> Curve | None:
    """PQ or HLG, by the cicp tag, else by the profile's `own` curve or its name. `own` is None for a CLUT."""
    if (coded := CICP_CURVES.get(cicp[1]) if len(cicp) > 1 else None) is not None:
        return coded if coded in _NAMES else None
    for curve, words in _NAMES.items():
        if isinstance(own, Sampled) and _has_shape(own, curve):
            return curve
        # Two letters alone may be a monitor's model or a person's initials.
        is_standard = re.search(r"2100|2020|2084|p3|hdr|_rel_", name.lower())
        if is_standard and _has_word(name, words) and not _has_word(name, "sdr|linear"):
            return curve
    return None


def hdr_device(cicp: bytes, name: str, curve: Curve, colorants: MatrixDevice | None) -> MatrixDevice:
    """The primaries are the cicp tag's, else the profile's own, else those that it is named for."""
    if cicp[:1] and cicp[0] in CICP_PRIMARIES:
        return MatrixDevice.from_primaries(f"CICP {cicp[0]}/{cicp[1]}", *CICP_PRIMARIES[cicp[0]], curve)
    if colorants:
        return MatrixDevice(name, colorants.rows, colorants.white, (curve, curve, curve))
    primaries = P3 if "p3" in name.lower() else BT709 if re.search("709|srg", name.lower()) else BT2020
    return MatrixDevice.from_primaries(name, primaries, D65_XY, curve)
