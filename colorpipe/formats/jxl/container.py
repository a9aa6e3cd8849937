"""The metadata boxes of a JPEG XL container (ISO/IEC 18181-2)."""

from collections.abc import Iterator

import imagecodecs

from ..boxes import boxes

EXIF, XMP = b"Exif", b"xml "
GAIN_MAP = b"jhgm"
_COMPRESSED = b"brob"
_LARGEST_METADATA = 1 << 24


def boxes_of(data: bytes) -> Iterator[tuple[bytes, memoryview]]:
    """A bare codestream has none."""
    return boxes(memoryview(b"" if data.startswith(b"\xff\x0a") else data))


def find_box(data: bytes, wanted: bytes) -> bytes | None:
    """The body of the first box of a name, decompressed. Raises ValueError if it is damaged."""
    for name, body in boxes_of(data):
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
