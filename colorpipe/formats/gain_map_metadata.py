"""The three ways to describe a gain map: ISO 21496-1's bytes, Adobe's XMP and Apple's. Faults raise ValueError."""

import math
import struct

import numpy as np

from ..utilities.planes import Array
from .gain_map import ADOBE, APPLE, ISO, GainMap, Recovery
from .metadata import xmp
from .metadata.apple import noted_headroom
from .picture import Metadata, Picture

MULTICHANNEL, BASE_COLOURS, _COMMON_DENOMINATOR = 0x80, 0x40, 0x08  # the last is from a draft that libultrahdr follows
DEFAULT_OFFSET = 1 / 64
APPLE_KIND = b"urn:com:apple:photo:2020:aux:hdrgainmap"
LATER_VERSION, UNSUPPORTED = "its metadata is of a later version", "it is of a kind that is not supported"
_DAMAGED = "its metadata is damaged"
_HEADER = struct.Struct(">HHB")


def from_iso(body: bytes, *, may_be_padded: bool = False) -> Recovery:
    if any(body[:2]):
        raise ValueError(LATER_VERSION)
    if len(body) < _HEADER.size:
        raise ValueError(_DAMAGED)
    _, writer_version, flags = _HEADER.unpack_from(body)
    kinds, is_common = "II" + "iiIii" * (3 if flags & MULTICHANNEL else 1), flags & _COMMON_DENOMINATOR
    layout = struct.Struct(">I" + kinds if is_common else ">" + "I".join(kinds) + "I")
    spare = len(body) - _HEADER.size - layout.size
    if spare < 0 or (spare and not (writer_version or may_be_padded)):  # a later writer may add fields
        raise ValueError(_DAMAGED)
    words = np.array(layout.unpack_from(body, _HEADER.size), float)
    numerators, denominators = (words[1:], words[:1]) if is_common else (words[::2], words[1::2])
    if not denominators.all():
        raise ValueError(_DAMAGED)
    values = numerators / denominators
    base, alternate = values[:2].tolist()
    if base == alternate:
        raise ValueError("its metadata gives both pictures the same headroom")
    least, most, gamma, base_offset, alternate_offset = values[2:].reshape(-1, 5).T
    return Recovery(ISO, least, most, gamma, base_offset, alternate_offset, base, alternate, bool(flags & BASE_COLOURS))


def _numbers(found: dict[str, list[str]], name: str, default: float) -> Array:
    try:
        return np.array([float(text) for text in found.get(name, [default])])
    except ValueError:
        raise ValueError(f"its {name} is not a number") from None


def from_adobe(packet: bytes) -> Recovery | None:
    """None if the map's XMP has none of Adobe's properties."""
    if not (found := xmp.properties(packet, xmp.GAIN_MAP)):
        return None
    least, most = _numbers(found, "GainMapMin", 0), _numbers(found, "GainMapMax", np.nan)
    sdr, hdr = (_numbers(found, name, DEFAULT_OFFSET) for name in ("OffsetSDR", "OffsetHDR"))
    gamma, headroom = _numbers(found, "Gamma", 1), max(float(_numbers(found, "HDRCapacityMax", most.max())[0]), 0.0)
    if found.get("BaseRenditionIsHDR", [""])[0].lower() == "true":
        return Recovery(ADOBE, least, most, gamma, hdr, sdr, headroom, 0.0)
    return Recovery(ADOBE, least, most, gamma, sdr, hdr, 0.0, headroom)


def from_apple(packet: bytes, metadata: Metadata) -> Recovery:
    """Newer maps state their headroom in their XMP; for older ones it is in the photograph's maker note."""
    found, name = xmp.properties(packet, xmp.APPLE_GAIN_MAP), "HDRGainMapHeadroom"
    if name in found:
        if not (ratio := float(_numbers(found, name, 1)[0])) >= 1:
            raise ValueError("its metadata is out of range")
        stops = math.log2(ratio)
    elif (noted := noted_headroom(metadata.exif)) is not None:
        stops = noted
    else:
        raise ValueError("neither its XMP nor an Apple maker note gives its headroom")
    zero = np.zeros(1)
    return Recovery(APPLE, zero, zero, zero + 1, zero, zero, 0.0, stops)


def accept_gain_map(picture: Picture, gain_map: GainMap) -> None:
    recovery, alternate = gain_map.recovery, gain_map.alternate
    if picture.channels == 4:
        raise ValueError(UNSUPPORTED)
    if recovery.has_hdr_base and recovery.alternate_headroom and (alternate is None or alternate.is_hdr):
        raise ValueError("it leads to a second HDR picture, not to an SDR one")
    base = "HDR" if recovery.has_hdr_base else "SDR"
    picture.tags.found.append(f"gain map of {recovery.headroom:.2g} stops ({recovery.kind}, {base} base)")
    picture.gain_map, picture.tags.has_gain_map = gain_map, True


def unused(picture: Picture, reason: object) -> str:
    """The warning for a gain map that cannot be applied."""
    is_hdr = picture.tags.device and picture.tags.device.is_hdr
    return f"its gain map is not used, only the {'HDR' if is_hdr else 'SDR'} picture: {reason}"


def reject_gain_map(picture: Picture, reason: object) -> None:
    picture.tags.found.append("gain map (unusable)")
    picture.warnings.append(unused(picture, reason))
    picture.tags.has_gain_map = True
