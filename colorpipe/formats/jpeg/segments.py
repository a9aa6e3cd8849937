"""The marker segments that a JPEG file is made of."""

import re
import struct
from dataclasses import dataclass

START, END = b"\xff\xd8", b"\xff\xd9"
SCAN, APP0, APP1, APP2, APP13, APP14 = 0xDA, 0xE0, 0xE1, 0xE2, 0xED, 0xEE
FRAMES = frozenset(range(0xC0, 0xD0)) - {0xC4, 0xC8, 0xCC}
JFIF, EXIF, ICC, ADOBE = b"JFIF\0", b"Exif\0", b"ICC_PROFILE\0", b"Adobe"
XMP, EXTENDED_XMP = b"http://ns.adobe.com/xap/1.0/\0", b"http://ns.adobe.com/xmp/extension/\0"
LARGEST_BODY = 65533

# Neither a stuffed zero, nor a restart, nor a fill byte.
_MARKER = re.compile(rb"\xff[^\x00\x01\xd0-\xd7\xff]")


@dataclass(frozen=True)
class Segment:
    marker: int
    offset: int  # of the body in the file
    body: bytes
    coded: memoryview  # the entropy-coded data that follows a scan's header


@dataclass(frozen=True)
class Frame:
    marker: int
    bits: int
    height: int
    width: int
    components: int


def pack_segment(marker: int, body: bytes) -> bytes:
    return struct.pack(">BBH", 0xFF, marker, len(body) + 2) + body


def read_segments(data: bytes) -> list[Segment]:
    """The segments of the first picture; what follows its end is ignored. Raises ValueError if it has no end."""
    if not data.startswith(START):
        raise ValueError("its JPEG data has no start marker")
    segments, view, match = [], memoryview(data), _MARKER.search(data, len(START))
    while match and match[0] != END:
        marker, start = match[0][1], match.end() + 2
        length = int.from_bytes(data[start - 2 : start])
        if match[0] == START or (length < 2 and start <= len(data)):
            raise ValueError("its JPEG markers are damaged")
        end = start + length - 2
        match = _MARKER.search(data, max(start, end))
        coded = view[end : match.start() if match and marker == SCAN else end]
        segments.append(Segment(marker, start, data[start:end], coded))
    if not match:
        raise ValueError("its JPEG data is cut short")
    return segments


def payloads(segments: list[Segment], marker: int, prefix: bytes) -> list[bytes]:
    """What follows the prefix, in each segment of this marker that has it."""
    return [each.body[len(prefix) :] for each in segments if each.marker == marker and each.body.startswith(prefix)]


def frame_of(segments: list[Segment]) -> Frame:
    frames = [segment for segment in segments if segment.marker in FRAMES]
    if len(frames) != 1 or len(frames[0].body) < 6 or not any(segment.marker == SCAN for segment in segments):
        raise ValueError("its JPEG frame is missing or damaged")
    return Frame(frames[0].marker, *struct.unpack_from(">BHHB", frames[0].body))


def join_icc(parts: list[bytes]) -> bytes:
    """A profile from its numbered parts. Raises ValueError if one is missing."""
    if len(parts) > 1 and sorted(part[:1] for part in parts) != [bytes([n + 1]) for n in range(min(len(parts), 255))]:
        raise ValueError("its segments are missing or repeated")
    return b"".join(part[2:] for part in sorted(parts))


def split_icc(profile: bytes) -> list[bytes]:
    """The segments that hold a profile. Raises ValueError if 255 are too few."""
    size = LARGEST_BODY - len(ICC) - 2
    parts = [profile[start : start + size] for start in range(0, len(profile), size)]
    if len(parts) > 255:
        raise ValueError("the ICC profile is too large for a JPEG file; write TIFF instead")
    return [pack_segment(APP2, ICC + bytes([number, len(parts)]) + part) for number, part in enumerate(parts, 1)]
