"""Gain-map JPEG: Ultra HDR (Adobe's XMP and ISO 21496-1), and Apple's variant."""

import struct

import numpy as np

from ...devices.icc.read import read_icc
from ...devices.matrix import MatrixDevice
from ...utilities.planes import Array
from ..gain_map import GainMap, Recovery
from ..metadata import xmp
from ..orientation import upright
from ..picture import Picture, Request
from .decode import decode_jpeg
from .further_pictures import further_pictures
from .icc import join_icc
from .markers import APP1, APP2, XMP
from .segments import Segment, frame_of, payloads, read_segments

ISO = b"urn:iso:std:iso:ts:21496:-1\0"
MULTICHANNEL, BASE_COLOURS, _COMMON_DENOMINATOR = 0x80, 0x40, 0x08
DEFAULT_OFFSET = 1 / 64
_APPLE = b"urn:com:apple:photo:2020:aux:hdrgainmap"
_MOST_IMAGES = 8


def _from_iso(body: bytes) -> Recovery:
    version, _, flags = struct.unpack_from(">HHB", body)
    if version:
        raise ValueError("its metadata is of a later version")
    count = 2 + 5 * (3 if flags & MULTICHANNEL else 1)
    if flags & _COMMON_DENOMINATOR:
        words = np.array(struct.unpack_from(f">I{count}i", body, 5), float)
        numerators, denominators = words[1:], words[:1]
    else:
        words = np.array(struct.unpack_from(">" + "iI" * count, body, 5), float)
        numerators, denominators = words[::2], words[1::2]
    if not denominators.all():
        raise ValueError("its metadata is damaged")
    values = numerators / denominators
    if values[0] > values[1]:
        raise ValueError("its base picture is the HDR one")
    least, most, gamma, sdr_offset, hdr_offset = values[2:].reshape(-1, 5).T
    kind = "base" if flags & BASE_COLOURS else "alternate"
    return Recovery(least, most, gamma, sdr_offset, hdr_offset, float(values[1]), kind)


def _from_xmp(found: dict[str, list[str]]) -> Recovery:
    if found.get("BaseRenditionIsHDR", [""])[0].lower() == "true":
        raise ValueError("its base picture is the HDR one")

    def numbers(name: str, default: float) -> Array:
        return np.array([float(text) for text in found.get(name, [default])])

    most = numbers("GainMapMax", np.nan)
    offsets = numbers("OffsetSDR", DEFAULT_OFFSET), numbers("OffsetHDR", DEFAULT_OFFSET)
    headroom = float(numbers("HDRCapacityMax", most.max())[0])
    return Recovery(numbers("GainMapMin", 0), most, numbers("Gamma", 1), *offsets, headroom)


def _recovery(segments: list[Segment]) -> Recovery | None:
    """None if this picture is not a gain map."""
    packet = next(iter(payloads(segments, APP1, XMP)), b"")
    if iso := payloads(segments, APP2, ISO):
        return _from_iso(iso[0])
    if found := xmp.properties(packet, xmp.GAIN_MAP):
        return _from_xmp(found)
    if _APPLE not in packet:
        return None
    headroom = xmp.properties(packet, xmp.APPLE_GAIN_MAP).get("HDRGainMapHeadroom")
    if not headroom or not float(headroom[0]) >= 1:
        raise ValueError("it is of Apple's older kind, which does not state its headroom")
    zero = np.zeros(1)
    return Recovery(zero, zero, zero + 1, zero, zero, float(np.log2(float(headroom[0]))), "apple")


def is_gain_map(segments: list[Segment]) -> bool:
    packet = b"".join(payloads(segments, APP1, XMP))
    return bool(payloads(segments, APP2, ISO)) or xmp.GAIN_MAP.encode() in packet or _APPLE in packet


def _find(data: bytes, segments: list[Segment], is_promised: bool) -> tuple[list[Segment], Recovery] | None:
    for further in further_pictures(segments)[: _MOST_IMAGES - 1]:
        try:
            map_segments = read_segments(data[further.start : further.end])
        except ValueError:
            continue  # cameras' previews are often cut off by editors
        if recovery := _recovery(map_segments):
            return map_segments, recovery
    if is_promised:
        raise ValueError("the file announces one, but it is missing or cut short")
    return None


def attach_gain_map(picture: Picture, data: bytes, segments: list[Segment], request: Request) -> None:
    is_promised = xmp.GAIN_MAP.encode() in (picture.metadata.xmp or b"") or bool(payloads(segments, APP2, ISO))
    try:
        found = _find(data, segments, is_promised)
        if found is None:
            return
        map_segments, recovery = found
        frame, colours = frame_of(map_segments), None
        request.check_size(frame.width, frame.height)
        if map_segments[-1].lacks_end:
            decode_jpeg(map_segments)  # one that is cut short must not cost the SDR picture
        if recovery.kind == "alternate" and (profile := join_icc(map_segments)) is not None:
            colours = read_icc(profile)
        is_usable = picture.channels == 3 and picture.depth == "8" and frame.bits == 8 and frame.components in (1, 3)
        if not (is_usable and isinstance(colours, MatrixDevice | None)):
            raise ValueError("it is of a kind that is not supported")
    except (ValueError, struct.error) as error:
        picture.warnings.append(f"its gain map is not used, only the SDR picture: {error}")
    else:
        picture.tags.found.append(f"gain map of {recovery.headroom:.2g} stops")
        picture.gain_map = GainMap(recovery, lambda: upright(decode_jpeg(map_segments), picture.orientation), colours)
    picture.tags.has_gain_map = True
