"""Reads JPEG."""

import struct
from collections.abc import Iterator
from typing import BinaryIO

from ...utilities.planes import Array
from ...utilities.samples import full_range
from ..bands import split_bands
from ..metadata.exif import apply_exif_space, attach_exif, orientation_of, resolution_of
from ..orientation import upright, upright_pair
from ..picture import Picture, Request
from ..tagging import apply_icc, reject_tag
from .decode import decode_jpeg
from .gain_map import attach_gain_map
from .segments import (
    ADOBE,
    APP0,
    APP1,
    APP2,
    APP13,
    APP14,
    EXIF,
    EXTENDED_XMP,
    ICC,
    JFIF,
    XMP,
    Segment,
    frame_of,
    join_icc,
    payloads,
    read_segments,
)


def read(file: BinaryIO, request: Request) -> Picture:
    data = file.read()
    segments = read_segments(data)
    frame = frame_of(segments)
    request.check_size(frame.width, frame.height)
    if frame.components not in (1, 3, 4) or not 2 <= frame.bits <= 16:
        raise ValueError(f"JPEG with {frame.components} channels of {frame.bits} bits is not supported")
    if request.page not in (None, 1):
        raise ValueError(f"it has no page {request.page}, only 1")
    is_inverted = frame.components == 4 and bool(payloads(segments, APP14, ADOBE))

    def bands() -> Iterator[Array]:
        for stored in split_bands(upright(decode_jpeg(segments), picture.orientation)):
            band = full_range(stored, frame.bits)
            yield ~band if is_inverted else band

    picture = Picture("JPEG", frame.width, frame.height, frame.components, "8" if frame.bits <= 8 else "16", bands)
    blocks = payloads(segments, APP1, EXIF)
    exif = attach_exif(picture, blocks[0][1:]) if blocks else {}
    picture.orientation = orientation_of(exif)
    picture.width, picture.height = upright_pair((frame.width, frame.height), picture.orientation)
    if parts := payloads(segments, APP2, ICC):
        try:
            apply_icc(picture, join_icc(parts))
        except ValueError as error:
            reject_tag(picture, "ICC profile", str(error))
    apply_exif_space(picture, exif)
    if resolution := resolution_of(exif) or _jfif_resolution(segments):
        picture.metadata.resolution = upright_pair(resolution, picture.orientation)
    picture.metadata.xmp = next((packet.rstrip(b"\0") for packet in payloads(segments, APP1, XMP)), None)
    if payloads(segments, APP1, EXTENDED_XMP):
        picture.metadata.left_behind.append("extended XMP")
    if any(b"8BIM\x04\x04" in block and b"\x1c\x02" in block for block in payloads(segments, APP13, b"Photoshop")):
        picture.metadata.left_behind.append("IPTC block")
    attach_gain_map(picture, data, segments, request)
    return picture


def _jfif_resolution(segments: list[Segment]) -> tuple[float, float] | None:
    for header in payloads(segments, APP0, JFIF):
        unit, x, y = struct.unpack_from(">2xBHH", header.ljust(7, b"\0"))
        if unit in (1, 2) and x and y:
            scale = 1.0 if unit == 1 else 2.54
            return x * scale, y * scale
    return None
