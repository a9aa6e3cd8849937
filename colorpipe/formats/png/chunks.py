"""The chunks that a PNG file is made of."""

import re
import struct
import zlib
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

SIGNATURE = b"\x89PNG\r\n\x1a\n"
HEADER = struct.Struct(">IIBBBBB")
LUMINANCE_UNITS = 10_000  # to one cd/m², in cLLI and mDCV
INCH = 0.0254
MOST_INFLATED = 1 << 25
GREY, RGB, PALETTE, GREY_ALPHA, RGB_ALPHA = 0, 2, 3, 4, 6
SAMPLES = {GREY: 1, RGB: 3, PALETTE: 1, GREY_ALPHA: 2, RGB_ALPHA: 4}
COLOUR_CHUNKS = (b"cICP", b"iCCP", b"sRGB", b"cHRM", b"gAMA")
TEXT_CHUNKS = (b"tEXt", b"zTXt", b"iTXt")
_NAMES = (b"IHDR", b"PLTE", b"IDAT", b"IEND", b"tRNS", b"eXIf", b"pHYs", b"cLLI", b"mDCV", *COLOUR_CHUNKS, *TEXT_CHUNKS)
_KNOWN_NAME = re.compile(b"|".join(_NAMES))
_MOST_TRIES = 64


class Header(NamedTuple):
    width: int
    height: int
    bits: int
    kind: int
    compression: int
    filtering: int
    interlace: int


class Chunk(NamedTuple):
    name: bytes
    whole: memoryview  # with its length, name and checksum
    is_sound: bool = True

    @property
    def body(self) -> memoryview:
        return self.whole[8 : min(_end_of(self.whole, 0) - 4, len(self.whole))]

    @property
    def label(self) -> str:
        return f"its {self.name.decode()} chunk" if len(self.name) == 4 and self.name.isalpha() else "one of its chunks"


def chunk(name: bytes, body: bytes = b"") -> bytes:
    return b"".join([struct.pack(">I", len(body)), name, body, struct.pack(">I", zlib.crc32(body, zlib.crc32(name)))])


def chunks(data: bytes) -> Iterator[Chunk]:
    """Each chunk up to IEND or the file's end. A damaged one reaches to the next that is sound."""
    if not data.startswith(SIGNATURE):
        raise ValueError("its PNG signature is damaged")
    view, start, failures = memoryview(data), len(SIGNATURE), 0
    while start < len(data):
        end, is_sound = _end_of(view, start), _is_sound(view, start)
        if not is_sound:
            failures += 1
            # Its length may be what is wrong.
            places = (end, *(name.start() - 4 for name in islice(_KNOWN_NAME.finditer(data, start + 8), _MOST_TRIES)))
            end = next((place for place in places if _is_sound(view, place)), len(data))
        if failures > _MOST_TRIES:
            raise ValueError("too many of its chunks are damaged")
        whole = view[start:end]
        name = bytes(whole[4:8]) if is_sound else _true_name(whole)
        yield Chunk(name, whole, is_sound)
        if name == b"IEND":
            return
        start = end


def _end_of(view: memoryview, start: int) -> int:
    return start + 12 + int.from_bytes(view[start : start + 4])


def _is_sound(view: memoryview, start: int) -> bool:
    end = _end_of(view, start)
    if end > len(view) or not bytes(view[start + 4 : start + 8]).isalpha():
        return False
    return zlib.crc32(view[start + 4 : end - 4]) == int.from_bytes(view[end - 4 : end])


def _true_name(whole: memoryview) -> bytes:
    """Where the name is what was damaged, the checksum still tells it."""
    stated, body, checksum = bytes(whole[4:8]), whole[8:-4], int.from_bytes(whole[-4:])
    if stated in _NAMES:
        return stated
    return next((name for name in _NAMES if zlib.crc32(body, zlib.crc32(name)) == checksum), stated)


def inflate(data: bytes, most: int = MOST_INFLATED) -> bytes:
    """Compressed metadata, up to a size that no honest file needs."""
    stream = zlib.decompressobj()
    try:
        content = stream.decompress(data, most)
    except zlib.error as error:
        raise ValueError("its compressed data is damaged") from error
    if not stream.eof:
        raise ValueError("it is too large" if len(content) == most else "it is cut short")
    return content
