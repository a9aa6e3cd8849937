"""What a PNG file says of its colour."""

import struct

from ...colorimetry.cie import D65_XY
from ...devices.base import Device
from ...devices.curves import SRGB, Curve, Gamma
from ...devices.named import BT709, DEVICES
from ..picture import Picture
from ..tagging import apply_cicp, apply_icc, apply_tag, chromaticity_device, reject_tag
from .chunks import LUMINANCE_UNITS, inflate
from .contents import Contents
from .text import Texts

_SCALE = 100_000  # of gAMA and cHRM


def read_colour(picture: Picture, contents: Contents, texts: Texts) -> None:
    found = contents.first
    for chunk, reason in contents.lost_colour.items():
        reject_tag(picture, "ICC profile (iCCP chunk)" if chunk == b"iCCP" else f"{chunk.decode()} chunk", reason)
    if texts.icc_fault:
        reject_tag(picture, "ICC profile in a text chunk", texts.icc_fault)
    if (cicp := found.get(b"cICP")) is not None:
        if len(cicp) != 4 or cicp[2] or cicp[3] > 1:
            reject_tag(picture, "cICP", "it is damaged, or not for RGB")
        elif cicp[:2] != b"\2\2":  # both unspecified
            apply_cicp(picture, cicp[0], cicp[1], "cICP")
    if b"iCCP" in found:
        try:
            apply_icc(picture, inflate(found[b"iCCP"].partition(b"\0")[2][1:]), must_fit=b"sRGB" in found)
        except ValueError as error:
            reject_tag(picture, "ICC profile", str(error))
    if b"sRGB" in found:
        apply_tag(picture, "sRGB chunk", "sRGB chunk", lambda: DEVICES["srgb"])
    if profile := texts.blocks.get("ICC profile"):
        apply_icc(picture, profile)
    if names := " and ".join(name.decode() for name in (b"cHRM", b"gAMA") if name in found):
        apply_tag(picture, names, names, lambda: _described_device(found, names))
    for name, start in ((b"cLLI", 0), (b"cLLi", 0), (b"mDCV", 16), (b"mDCv", 16)):  # drafts ended in lower case
        if len(found.get(name, b"")) == start + 8 and (peak := int.from_bytes(found[name][start : start + 4])):
            picture.tags.found.append(f"{name.decode()} {peak / LUMINANCE_UNITS:g} cd/m²")
            picture.tags.peak = picture.tags.peak or peak / LUMINANCE_UNITS


def _described_device(found: dict[bytes, bytes], name: str) -> Device:
    """The device of cHRM and gAMA; sRGB stands in for the one that is absent."""
    curve: Curve = SRGB
    if b"gAMA" in found:
        exponent = int.from_bytes(found[b"gAMA"])
        if len(found[b"gAMA"]) != 4 or not _SCALE / 10 <= exponent <= _SCALE * 10:
            raise ValueError("the gamma cannot be right")
        curve = Gamma(round(_SCALE / exponent, 4))
    if b"cHRM" not in found:
        return chromaticity_device(name, BT709, D65_XY, curve)
    if len(found[b"cHRM"]) != 32:
        raise ValueError("it is damaged")
    white, red, green, blue = ((x / _SCALE, y / _SCALE) for x, y in struct.iter_unpack(">II", found[b"cHRM"]))
    return chromaticity_device(name, (red, green, blue), white, curve)
