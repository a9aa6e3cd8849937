"""What a DPX file's transfer and colorimetric fields say (SMPTE ST 268-1 table 5, and ST 268-2)."""

from ...colorimetry.whites import WHITES
from ...devices.base import Device
from ...devices.curves import CURVES, HLG, LINEAR, PQ, SRGB, Curve, Gamma
from ...devices.named import AP0, CICP_PRIMARIES, P3
from ..picture import Picture
from ..tagging import apply_tag, chromaticity_device
from .header import Element, Header

_LINEAR = 2
_LOGS = {1: "printing density", 3: "logarithmic", 13: "ADX printing density"}
_NOT_YCBCR = {15: "constant luminance", 18: "ICtCp", 20: "ICtCp"}
_VIDEO = CURVES["bt1886"]  # the fields name a camera's curve, and this is what such video looks like
# Each curve with the colorimetry that goes with it.
_TRANSFERS: dict[int, tuple[Curve, int]] = {
    **{code: (_VIDEO, code) for code in range(5, 11)},
    **dict.fromkeys((14, 15), (_VIDEO, 14)),
    **dict.fromkeys((17, 18), (PQ, 14)),
    **dict.fromkeys((19, 20), (HLG, 14)),
    _LINEAR: (LINEAR, 6),
    16: (_VIDEO, 6),
    21: (Gamma(2.6), 16),
    22: (SRGB, 6),
}
_CICP_CODES = {5: 1, 6: 1, 7: 5, 8: 6, 9: 6, 10: 5, 14: 9, 15: 12, 16: 11}
_COLORIMETRIES = {code: CICP_PRIMARIES[cicp] for code, cicp in _CICP_CODES.items()}
_COLORIMETRIES |= {17: (P3, WHITES["D60"]), 18: (AP0, WHITES["D60"])}


def is_narrow(element: Element) -> bool:
    """Y'CbCr is narrow unless its reference codes say otherwise, and RGB or grey only if they say so."""
    unit = 2 ** (element.bits - 8)
    if "U" in element.layout:
        return (element.black, element.white) != (0, 2**element.bits - 1)
    return (element.black, element.white) == (16 * unit, 235 * unit) and element.transfer not in _LOGS


def luma_matrix(element: Element, height: int) -> int:
    """As ITU-T H.273 numbers them. Where the file does not say, its height tells HD from SD."""
    if element.transfer in _NOT_YCBCR or element.bits > 16:
        raise ValueError(f"DPX in {_NOT_YCBCR.get(element.transfer, 'floating-point YCbCr')} is not supported")
    usual = _TRANSFERS.get(element.transfer, (None, 6 if height > 576 else 7))[1]
    code = element.colorimetry if element.colorimetry in _CICP_CODES else usual
    return 9 if code == 14 else 5 if 7 <= code <= 10 else 1


def apply_fields(picture: Picture, header: Header, element: Element) -> None:
    transfer, colorimetry, is_float = element.transfer, element.colorimetry, element.bits > 16
    if transfer not in _TRANSFERS and colorimetry in _LOGS:
        transfer = colorimetry
    if transfer in _LOGS:
        picture.tags.found.append(f"{_LOGS[transfer]} (unusable)")
        picture.warnings.append(
            f"its samples are log ({_LOGS[transfer]}) and are read as untagged, which looks flat; "
            "grade it first, or name its encoding with --assume, such as ocio:ADX10 or 'ocio:ARRI LogC4'"
        )
        return
    if transfer == _LINEAR and not is_float:
        if header.creator.startswith(b"Lavc"):  # FFmpeg calls every picture linear
            return
        picture.warnings.append(
            "its header says linear and it is read so, but many programs write that for video; "
            "if it looks pale, use --assume rec709 or --assume srgb"
        )
    if transfer not in _TRANSFERS and colorimetry not in _COLORIMETRIES:
        picture.tags.is_linear = is_float
        return
    curve, usual = _TRANSFERS.get(transfer, (LINEAR if is_float else _VIDEO, 6))
    primaries, white = _COLORIMETRIES.get(colorimetry, _COLORIMETRIES[usual])
    description = f"DPX transfer {transfer}, colorimetry {colorimetry}"

    def device() -> Device:
        return chromaticity_device(description, primaries, white, curve)

    apply_tag(picture, "header", description, device)
