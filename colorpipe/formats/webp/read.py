"""Reads WebP (RFC 9649)."""

from collections.abc import Iterator
from typing import BinaryIO

import imagecodecs

from ...utilities.planes import Array
from ..bands import split_bands
from ..metadata.exif import apply_exif_space, attach_exif, orientation_of, resolution_of
from ..orientation import upright, upright_pair
from ..picture import Alpha, Picture, Request
from ..tagging import apply_icc

_ALPHA_FLAG, _ANIMATION_FLAG = 0x10, 0x02
_MOST_CHUNKS = 1 << 20
_SIDE_MASK = (1 << 14) - 1


def read(file: BinaryIO, request: Request) -> Picture:
    data = file.read()
    found: dict[bytes, memoryview] = {}
    frames = 0
    for name, body in _chunks(data):
        found.setdefault(name, body)
        frames += name == b"ANMF"
    width, height, has_alpha = _header(found)
    request.check_size(width, height)
    page = 1 if request.page is None else request.page
    if not 1 <= page <= max(frames, 1):
        raise ValueError(f"it has no page {page}: there are {max(frames, 1)}")

    def bands() -> Iterator[Array]:
        pixels = imagecodecs.webp_decode(data, index=page - 1, hasalpha=has_alpha)
        yield from split_bands(upright(pixels, picture.orientation))

    picture = Picture("WebP", width, height, 3, "8", bands, Alpha.STRAIGHT if has_alpha else Alpha.NONE)
    if b"ICCP" in found:
        apply_icc(picture, bytes(found[b"ICCP"]))
    if b"EXIF" in found:
        root = attach_exif(picture, bytes(found[b"EXIF"]))
        apply_exif_space(picture, root)
        picture.orientation = orientation_of(root)
        picture.width, picture.height = upright_pair((width, height), picture.orientation)
        if resolution := resolution_of(root):
            picture.metadata.resolution = upright_pair(resolution, picture.orientation)
    picture.metadata.xmp = bytes(found.get(b"XMP ", b"")) or None
    if frames > 1 and request.page is None:
        picture.warnings.append(f"it is an animation of {frames} frames; only the first is read")
    return picture


def _little(data: bytes | memoryview) -> int:
    return int.from_bytes(data, "little")


def _chunks(data: bytes) -> Iterator[tuple[bytes, memoryview]]:
    start, end = 12, 8 + _little(data[4:8])
    for _ in range(_MOST_CHUNKS):
        if start + 8 > end:
            return
        size = _little(data[start + 4 : start + 8])
        if not start + 8 + size <= end <= len(data):
            raise ValueError("it is damaged or cut short")
        yield data[start : start + 4], memoryview(data)[start + 8 : start + 8 + size]
        start += 8 + size + size % 2
    raise ValueError("it has too many chunks")


def _header(found: dict[bytes, memoryview]) -> tuple[int, int, bool]:
    """Width, height and whether there is alpha."""
    extended = found.get(b"VP8X", memoryview(b""))
    flags, canvas = _little(extended[:1]), (_little(extended[4:7]) + 1, _little(extended[7:10]) + 1)
    if flags & _ANIMATION_FLAG and b"ANMF" in found:
        # Where the first frame does not cover the canvas, the canvas is transparent.
        frame = found[b"ANMF"]
        is_covered = (_little(frame[6:9]) + 1, _little(frame[9:12]) + 1) == canvas
        return *canvas, bool(flags & _ALPHA_FLAG) or not is_covered
    if b"VP8L" in found:
        fields = _little(found[b"VP8L"][1:5])
        size, has_alpha = ((fields & _SIDE_MASK) + 1, (fields >> 14 & _SIDE_MASK) + 1), bool(fields >> 28 & 1)
    elif b"VP8 " in found:
        fields = _little(found[b"VP8 "][6:10])
        size, has_alpha = (fields & _SIDE_MASK, fields >> 16 & _SIDE_MASK), b"ALPH" in found
    else:
        raise ValueError("it has no pixel data")
    if extended and size != canvas:
        raise ValueError("its pixels do not match its header")
    return *size, has_alpha or bool(flags & _ALPHA_FLAG)
