"""A PNG file's samples as they are stored. libpng sees the header and the pixel data, and nothing else."""

import logging
import threading
import zlib
from collections.abc import Callable, Iterator

import imagecodecs

from ...utilities.planes import Array
from .chunks import GREY, HEADER, PALETTE, SAMPLES, SIGNATURE, Chunk, Header, chunk
from .contents import Contents

# Of Adam7's passes: the first column and row, and the steps between columns and between rows.
_PASSES = ((0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2))
_PIECE = 1 << 20
_MOST_SURPLUS = 1 << 26
_CUT_SHORT = "its pixel data is missing or cut short"


class _Remarks(logging.Handler):
    """Counts what libpng remarks on in each thread. Without a handler, Python would print it."""

    counts = threading.local()

    def emit(self, record: logging.LogRecord) -> None:
        self.counts.seen = self.seen + 1

    @property
    def seen(self) -> int:
        return getattr(self.counts, "seen", 0)


_remarks = _Remarks()
logging.getLogger("imagecodecs").addHandler(_remarks)


def decode(contents: Contents, warn: Callable[[str], None]) -> Array:
    """Indices are decoded as grey, because libpng would paint black those that are beyond the palette."""
    if b"CgBI" not in contents.first and not contents.may_lack_pixels:
        seen = _remarks.seen
        try:
            pixels = _by_libpng(contents.header, _with_joined_tail(contents.pixels))
            if _remarks.seen == seen:
                return pixels
            del pixels
        except imagecodecs.PngError:
            pass
    # Something is unusual, and only inflating the data here tells whether every pixel is there.
    stream = zlib.compressobj(0)
    stored = [chunk(b"IDAT", stream.compress(piece)) for piece in _inflated(contents, warn)]
    try:
        return _by_libpng(contents.header, [*stored, chunk(b"IDAT", stream.flush())])
    except imagecodecs.PngError as error:
        raise ValueError(f"its pixel data is damaged ({error})") from error


def _by_libpng(header: Header, pixel_chunks: list[bytes | memoryview]) -> Array:
    body = HEADER.pack(*header._replace(kind=GREY if header.kind == PALETTE else header.kind))
    return imagecodecs.png_decode(b"".join([SIGNATURE, chunk(b"IHDR", body), *pixel_chunks, chunk(b"IEND")]))


def _with_joined_tail(found: list[Chunk]) -> list[bytes | memoryview]:
    """libpng notices surplus data only in the chunk where the pixels end."""
    tail = found[-3:]
    if len(tail) == 1 or sum(len(each.whole) for each in tail) > _PIECE:
        return [each.whole for each in found]
    return [*(each.whole for each in found[:-3]), chunk(b"IDAT", b"".join(each.body for each in tail))]


def _filtered_size(header: Header) -> int:
    size = 0
    for left, top, across, down in _PASSES if header.interlace else ((0, 0, 1, 1),):
        if columns := len(range(left, header.width, across)):
            size += len(range(top, header.height, down)) * (1 + (columns * SAMPLES[header.kind] * header.bits + 7) // 8)
    return size


def _inflated(contents: Contents, warn: Callable[[str], None]) -> Iterator[bytes]:
    """The filtered rows, in pieces. Raises ValueError if any are missing or fail their checksum."""
    data, missing = memoryview(b"".join(each.body for each in contents.pixels)), _filtered_size(contents.header)
    # Apple leaves out zlib's header and checksum. Others may state too small a window in that header.
    is_apple = b"CgBI" in contents.first
    stream, start, checksum = zlib.decompressobj(-zlib.MAX_WBITS), 0 if is_apple else 2, 1
    while not stream.eof and missing > -_MOST_SURPLUS:
        fed = stream.unconsumed_tail or data[start : start + _PIECE]
        start += 0 if stream.unconsumed_tail else len(fed)
        try:
            piece = stream.decompress(fed, _PIECE)
        except zlib.error as error:
            raise ValueError("its pixel data is damaged") from error
        if not (fed or piece):
            break
        yield piece[: max(missing, 0)]
        missing, checksum = missing - len(piece), zlib.adler32(piece, checksum)
    rest = stream.unused_data + data[start:] if stream.eof else b""
    is_proved = rest[:4] == checksum.to_bytes(4)
    if missing > 0 or (contents.may_lack_pixels and not stream.eof):
        raise ValueError(_CUT_SHORT)
    if not (is_apple or is_proved):
        if len(rest) >= 4:
            raise ValueError("its pixel data is damaged (wrong checksum)")
        warn("its pixel data lacks its checksum; every pixel is there")
    if missing or len(rest) > 4:
        warn("surplus data after its pixels is ignored")
