"""The chunks that a PNG file is made of."""

import struct
import zlib
from collections.abc import Iterator

SIGNATURE = b"\x89PNG\r\n\x1a\n"
XMP_KEYWORD = b"XML:com.adobe.xmp\0"
HEADER = struct.Struct(">IIBBBBB")
LUMINANCE_UNITS = 10_000  # to one cd/m², in cLLI and mDCV
INCH = 0.0254
_MOST_INFLATED = 1 << 25


def chunk(name: bytes, body: bytes = b"") -> bytes:
    return b"".join([struct.pack(">I", len(body)), name, body, struct.pack(">I", zlib.crc32(body, zlib.crc32(name)))])


def chunks(data: bytes) -> Iterator[tuple[bytes, memoryview]]:
    """The name and the whole of each chunk before IEND; its body is [8:-4]. Raises ValueError if one is damaged."""
    if not data.startswith(SIGNATURE):
        raise ValueError("its PNG signature is damaged")
    view, start = memoryview(data), len(SIGNATURE)
    while True:
        end = start + 12 + int.from_bytes(view[start : start + 4])
        if end > len(data):
            raise ValueError("the file is cut short")
        name = data[start + 4 : start + 8]
        if not name.isalpha():
            raise ValueError("one of its chunks is damaged")
        if zlib.crc32(view[start + 4 : end - 4]) != int.from_bytes(view[end - 4 : end]):
            raise ValueError(f"its {name.decode()} chunk is damaged (wrong checksum)")
        if name == b"IEND":
            return
        yield name, view[start:end]
        start = end


def inflate(data: bytes) -> bytes:
    """Compressed metadata, up to a size that no honest file needs."""
    stream = zlib.decompressobj()
    try:
        content = stream.decompress(data, _MOST_INFLATED)
    except zlib.error as error:
        raise ValueError("its compressed data is damaged") from error
    if not stream.eof:
        raise ValueError("it is too large" if len(content) == _MOST_INFLATED else "it is cut short")
    return content
