"""The chunks of a WebP file, in spite of wrong sizes and missing padding."""

import re
from collections.abc import Callable, Iterable

PIXELS = (b"VP8X", b"ANIM", b"ANMF", b"ALPH", b"VP8 ", b"VP8L")  # all that the decoder needs
METADATA = {b"ICCP": "ICC profile", b"EXIF": "EXIF", b"XMP ": "XMP", b"C2PA": "C2PA"}

# Each chunk of pixels with what it must start with, so that text which names one is not taken for it.
_KNOWN = re.compile(
    rb"(?:ICCP|EXIF|XMP |C2PA|ALPH|ANMF)...[\0-\x08]|VP8X\n\0\0\0|ANIM\x06\0\0\0|VP8L....\x2f|VP8 .{7}\x9d\x01\x2a",
    re.DOTALL,
)
_NAME = re.compile(rb"[\w ]{4}")
_MOST_CHUNKS = 1 << 20

Chunk = tuple[bytes, memoryview]


def little(data: bytes | memoryview) -> int:
    return int.from_bytes(data, "little")


def read_chunks(data: bytes, warn: Callable[[str], None]) -> list[Chunk]:
    """Raises ValueError if a chunk of pixels is cut short."""
    chunks: list[Chunk] = []
    place, stated_end = 12, 8 + little(data[4:8])
    while place + 8 <= len(data) and (_is_chunk(data, place, stated_end) or not chunks):
        if len(chunks) == _MOST_CHUNKS:
            raise ValueError("it has too many chunks")
        name, start = data[place : place + 4], place + 8
        end = start + little(data[place + 4 : start])
        if name in PIXELS and end > len(data):
            raise ValueError("it is damaged or cut short")
        place = end + (end - start) % 2
        if place != stated_end and place != len(data) and not _is_chunk(data, place, stated_end):
            end, place = _recover(data, name, start, end, warn)
        chunks.append((name, memoryview(data)[start:end]))
    if place != stated_end or stated_end > len(data):
        warn("its header states a wrong size, or its end is cut off")
    elif data[place:].strip(b"\0"):
        warn(f"the {len(data) - place:,} bytes after its end are ignored")
    return chunks


def _is_chunk(data: bytes, place: int, stated_end: int) -> bool:
    if _KNOWN.match(data, place):
        return True
    end = place + 8 + little(data[place + 4 : place + 8])
    is_named = data[place : place + 4] in (*PIXELS, *METADATA) and place < stated_end
    return is_named or (bool(_NAME.match(data, place)) and end <= min(stated_end, len(data)))


def _recover(data: bytes, name: bytes, start: int, end: int, warn: Callable[[str], None]) -> tuple[int, int]:
    """Where a chunk that no other follows really ends, and where the next one starts."""
    if (end - start) % 2 and (end == len(data) or _is_chunk(data, end, len(data))):
        warn("a chunk lacks its padding")
        return end, end
    following = _KNOWN.search(data, end if name in PIXELS else start)
    if name in PIXELS:
        if following:
            warn("it has spare bytes between its chunks, which are ignored")
        return end, following.start() if following else end + (end - start) % 2
    stop = following.start() if following else len(data)
    warn(f"its {METADATA.get(name, 'private')} chunk is cut short or states a wrong size")
    return stop, stop


def pack_file(chunks: Iterable[Chunk]) -> bytes:
    parts = [
        part for name, body in chunks for part in (name, len(body).to_bytes(4, "little"), body, bytes(len(body) % 2))
    ]
    return b"".join([b"RIFF", (4 + sum(map(len, parts))).to_bytes(4, "little"), b"WEBP", *parts])
