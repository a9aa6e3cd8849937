"""The metadata boxes of a JPEG XL container (ISO/IEC 18181-2)."""

from collections.abc import Iterator

import imagecodecs

EXIF, XMP = b"Exif", b"xml "
GAIN_MAP = b"jhgm"
_COMPRESSED = b"brob"
_LARGEST_METADATA = 1 << 24


def boxes(data: bytes) -> Iterator[tuple[bytes, memoryview]]:
    """The name and body of each box; a bare codestream has none."""
    start = len(data) if data.startswith(b"\xff\x0a") else 0
    while start < len(data):
        size, name, header = int.from_bytes(data[start : start + 4]), data[start + 4 : start + 8], 8
        if size == 1:
            size, header = int.from_bytes(data[start + 8 : start + 16]), 16
        elif size == 0:
            size = len(data) - start
        if not header <= size <= len(data) - start:
            raise ValueError("it is cut short, or one of its boxes is damaged")
        yield name, memoryview(data)[start + header : start + size]
        start += size


def find_box(data: bytes, wanted: bytes) -> bytes | None:
    """The body of the first box of a name, decompressed. Raises ValueError if it is damaged."""
    for name, body in boxes(data):
        if name == wanted:
            return bytes(body)
        if name == _COMPRESSED and body[:4] == wanted:
            try:
                plain = imagecodecs.brotli_decode(bytes(body[4:]), out=_LARGEST_METADATA)
            except (RuntimeError, IndexError) as error:
                raise ValueError("it is damaged or too large") from error
            if not 0 < len(plain) < _LARGEST_METADATA:
                raise ValueError("it is damaged or too large")
            return bytes(plain)
    return None
