"""JPEG's markers, and finding the next true one after spare bytes or a wrong length."""

import re

START, END = b"\xff\xd8", b"\xff\xd9"
HUFFMAN, SCAN, QUANTISATION, LINES, RESTARTS, COMMENT = 0xC4, 0xDA, 0xDB, 0xDC, 0xDD, 0xFE
APP0, APP1, APP2, APP11, APP13, APP14 = 0xE0, 0xE1, 0xE2, 0xEB, 0xED, 0xEE
FRAMES = frozenset(range(0xC0, 0xD0)) - {0xC4, 0xC8, 0xCC}
SEQUENTIAL, PROGRESSIVE, LOSSLESS = (0xC0, 0xC1), (0xC2, 0xCA), (0xC3, 0xCB)
JFIF, EXIF, ICC, ADOBE, PHOTOSHOP, MPF = b"JFIF\0", b"Exif\0", b"ICC_PROFILE\0", b"Adobe", b"Photoshop 3.0\0", b"MPF\0"
XMP, EXTENDED_XMP = b"http://ns.adobe.com/xap/1.0/\0", b"http://ns.adobe.com/xmp/extension/\0"

# Neither a stuffed zero, nor a restart, nor a fill byte.
ANY_MARKER = re.compile(rb"\xff[^\x00\x01\xd0-\xd7\xff]")
# A marker that has a length, after any fill bytes.
SEGMENT_START = re.compile(rb"\xff+([\xc0-\xcf\xda-\xfe])")
_METADATA_START = re.compile(rb"\xff[\xe0-\xef\xfe]")
_PREFIXES = (JFIF, EXIF, ICC, ADOBE, PHOTOSHOP, MPF, XMP, EXTENDED_XMP)
_LONGEST_CHAIN, _NEAR = 8, 256


def segment_end(data: bytes, place: int) -> int:
    """Where the segment whose marker is at this place says that it ends."""
    return place + 2 + int.from_bytes(data[place + 2 : place + 4])


def is_plausible(data: bytes, place: int) -> bool:
    """Whether a segment starts here, and not two bytes that only look like a marker."""
    for _ in range(_LONGEST_CHAIN):
        end = segment_end(data, place)
        size, head = end - place - 4, data[place + 4 : place + 44]
        if not 0 <= size <= len(data) - place - 4 or data[place] != 0xFF:
            return False
        marker = data[place + 1]
        if marker < APP0:
            return size > 0 and _fits(marker, size, head)
        if head.startswith(_PREFIXES):
            return True
        place = end
    return False


def _fits(marker: int, size: int, head: bytes) -> bool:
    if marker in FRAMES:
        return size > 6 and size == 6 + 3 * head[5] and 2 <= head[0] <= 16
    if marker == HUFFMAN:
        return not head[0] & 0xEC and 17 < 17 + sum(head[1:17]) <= size <= 8 * 273
    if marker == QUANTISATION:
        return not head[0] & 0xEC and 1 <= size % 64 <= min(4, size // 64) and size <= 4 * 129
    if marker == SCAN:
        return 1 <= head[0] <= 4 and size == 4 + 2 * head[0]
    return marker in (LINES, RESTARTS) and size == 2


def find_segment(data: bytes, start: int, stated_end: int) -> int | None:
    """The place of the first true segment from `start`, given that none stands where the one before said it ends."""
    place = start
    while match := ANY_MARKER.search(data, place):
        place = match.start()
        if match[0] == START and is_plausible(data, place + 2):  # a thumbnail, whose segments are not the picture's
            place = data.find(END, place)
            if place < 0:
                return None
        elif is_plausible(data, place):
            # Metadata of an unknown kind, with spare bytes on both sides, is known only by fitting the gap.
            between = _METADATA_START.finditer(data, stated_end, min(place, stated_end + _NEAR))
            return next(
                (each.start() for each in between if each.end() < segment_end(data, each.start()) <= place), place
            )
        place += 2
    return None
