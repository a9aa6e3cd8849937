"""Finds the gain map of a JPEG: Ultra HDR (Adobe's XMP and ISO 21496-1), and Apple's variant."""

import struct
from dataclasses import replace
from functools import partial

from ...devices.icc.read import read_icc
from ...devices.matrix import MatrixDevice
from ...utilities.planes import Array
from ...utilities.samples import full_range
from ..gain_map import GainMap, Recovery
from ..gain_map_metadata import (
    APPLE_KIND,
    UNSUPPORTED,
    accept_gain_map,
    from_adobe,
    from_apple,
    from_iso,
    reject_gain_map,
)
from ..metadata import xmp
from ..metadata.apple import noted_headroom
from ..orientation import upright
from ..picture import Picture, Request
from .decode import adobe_transform, coded_data, decode_jpeg, is_named_rgb
from .further_pictures import further_pictures
from .icc import join_icc
from .markers import APP1, APP2, HUFFMAN, XMP
from .segments import Segment, frame_of, payloads, read_segments

ISO = b"urn:iso:std:iso:ts:21496:-1\0"
_MOST_IMAGES, _BASELINE = 8, 0xC0


def _is_apples(packet: bytes) -> bool:
    return APPLE_KIND in packet or xmp.APPLE_GAIN_MAP.encode() in packet


def is_gain_map(segments: list[Segment]) -> bool:
    packet = b"".join(payloads(segments, APP1, XMP))
    return bool(payloads(segments, APP2, ISO)) or xmp.GAIN_MAP.encode() in packet or _is_apples(packet)


def _recovery(picture: Picture, segments: list[Segment]) -> Recovery | None:
    """None if these segments are not a gain map's."""
    packet = next(iter(payloads(segments, APP1, XMP)), b"")
    if iso := payloads(segments, APP2, ISO):
        return from_iso(iso[0], may_be_padded=True)
    return from_adobe(packet) or (from_apple(packet, picture.metadata) if _is_apples(packet) else None)


def _find(picture: Picture, data: bytes, segments: list[Segment]) -> tuple[list[Segment], Recovery] | None:
    is_promised = xmp.GAIN_MAP.encode() in (picture.metadata.xmp or b"") or bool(payloads(segments, APP2, ISO))
    for further in further_pictures(segments)[: _MOST_IMAGES - 1]:
        try:
            map_segments = read_segments(data[further.start : further.end])
        except ValueError:
            # Editors often cut off a camera's preview. An iPhone announces its map only by this entry.
            is_promised |= not further.is_thumbnail and noted_headroom(picture.metadata.exif) is not None
            continue
        if recovery := _recovery(picture, map_segments):
            return map_segments, recovery
    if is_promised:
        raise ValueError("the file announces one, but it is missing or cut short")
    return None


def _alternate(segments: list[Segment], recovery: Recovery) -> MatrixDevice | None:
    """The map's profile stands for the other picture, but only where the map is applied in its colours."""
    if recovery.uses_base_colours or (profile := join_icc(segments)) is None:
        return None
    if not isinstance(device := read_icc(profile), MatrixDevice):
        raise ValueError(UNSUPPORTED)
    return device


def _gain_map(picture: Picture, segments: list[Segment], recovery: Recovery, request: Request) -> GainMap:
    frame = frame_of(segments)
    request.check_size(frame.width, frame.height)
    if frame.components not in (1, 3) or not 2 <= frame.bits <= 16:
        raise ValueError(UNSUPPORTED)
    if segments[-1].lacks_end:
        decode_jpeg(segments)  # one that is cut short must not cost the base

    def decode() -> Array:
        return upright(full_range(decode_jpeg(segments), frame.bits), picture.orientation)

    return GainMap(recovery, decode, _alternate(segments, recovery))


def _can_be_copied(picture: Picture, segments: list[Segment]) -> bool:
    """Whether any decoder shows its coded data right under our own header."""
    frame = frame_of(segments)
    is_plain = (frame.marker, frame.bits, frame.components) == (_BASELINE, 8, 3) and not segments[-1].lacks_end
    is_ycbcr = adobe_transform(segments) != 0 and not is_named_rgb(segments)
    return is_plain and is_ycbcr and picture.orientation == 1 and any(each.marker == HUFFMAN for each in segments)


def attach_gain_map(picture: Picture, data: bytes, segments: list[Segment], request: Request) -> None:
    try:
        if found := _find(picture, data, segments):
            coded = partial(coded_data, segments) if _can_be_copied(picture, segments) else None
            accept_gain_map(picture, replace(_gain_map(picture, *found, request), coded_base=coded))
    except (ValueError, struct.error) as error:
        reject_gain_map(picture, error)
