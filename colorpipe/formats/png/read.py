"""Reads PNG (third edition), and Apple's CgBI. Palette, transparency and tags are applied here, not by libpng."""

import struct
from collections.abc import Callable, Iterator
from typing import BinaryIO

import numpy as np

from ...utilities.planes import Array
from ...utilities.samples import from_narrow_range
from ..bands import split_bands
from ..common.header import once_each, set_exif
from ..orientation import upright, upright_pair
from ..picture import Alpha, Picture, Request
from .chunks import GREY, GREY_ALPHA, INCH, PALETTE, RGB, RGB_ALPHA
from .colour import read_colour
from .contents import Contents
from .pixels import decode
from .text import Texts

_BEST_DEFLATE_RATIO = 1032

Warn = Callable[[str], None]


def read(file: BinaryIO, request: Request) -> Picture:
    contents = Contents(file.read())
    width, height, bits, kind, *_ = contents.header
    request.check_size(width, height)
    if request.page not in (None, 1):
        raise ValueError(f"page {request.page} cannot be read: only the first picture of a PNG can")
    if width * height * bits > 8 * _BEST_DEFLATE_RATIO * sum(len(each.whole) for each in contents.pixels):
        raise ValueError("its pixel data is missing or cut short")

    def bands() -> Iterator[Array]:
        for band in split_bands(upright(decode(contents, warn), picture.orientation)):
            if is_apple and kind in (RGB, RGB_ALPHA):
                band = band.take([2, 1, 0, 3][: band.shape[2]], axis=2)
            if palette is not None:
                band = _look_up(band[..., 0] // _step(bits), palette)
            if key is not None:
                opaque = (band != key).any(axis=2, keepdims=True)
                band = np.concatenate([band, opaque.astype(band.dtype) * np.iinfo(band.dtype).max], axis=2)
            yield from_narrow_range(band, picture.channels, 8 * band.itemsize) if is_narrow else band

    picture = Picture("PNG", width, height, 1 if kind in (GREY, GREY_ALPHA) else 3, "16" if bits == 16 else "8", bands)
    warn = once_each(picture.warnings)
    texts, is_apple = Texts(contents.texts), b"CgBI" in contents.first
    picture.warnings += dict.fromkeys(contents.warnings + texts.warnings)
    palette = _palette(contents, warn) if kind == PALETTE else None
    key = _transparent_colour(contents, warn) if kind != PALETTE else None
    if kind in (GREY_ALPHA, RGB_ALPHA):
        picture.alpha = Alpha.PREMULTIPLIED if is_apple else Alpha.STRAIGHT
    elif key is not None or (kind == PALETTE and b"tRNS" in contents.first):
        picture.alpha = Alpha.STRAIGHT
    read_colour(picture, contents, texts)
    _read_metadata(picture, contents, texts)
    picture.tags.has_super_whites = is_narrow = contents.first.get(b"cICP", b"")[2:] == b"\0\0"
    if request.page is None:
        _announce_animation(contents, warn)
    return picture


def _announce_animation(contents: Contents, warn: Warn) -> None:
    frames = int.from_bytes(contents.first.get(b"acTL", b"")[:4])
    if frames and not contents.still_is_frame:
        count = "1 frame" if frames == 1 else f"{frames} frames"
        warn(f"it is an animation of {count}; only its still picture is read, which is not a frame of it")
    elif frames > 1:
        warn(f"it is an animation of {frames} frames; only the first is read")


def _step(bits: int) -> int:
    """What libpng multiplies samples of fewer than 8 bits by."""
    return 255 // (2**bits - 1) if bits < 8 else 1


def _palette(contents: Contents, warn: Warn) -> Array:
    body, alphas = contents.first.get(b"PLTE", b""), contents.first.get(b"tRNS")
    if not (count := min(len(body) // 3, 2**contents.header.bits)):
        raise ValueError("its palette is missing or damaged")
    if len(body) != 3 * count:
        warn(f"its palette (PLTE chunk) has a wrong length; its first {count} colours are used")
    colours = np.frombuffer(body, np.uint8, 3 * count).reshape(-1, 3)
    if alphas is None:
        return colours
    if len(alphas) > len(body) // 3:
        warn("its tRNS chunk is longer than its palette; the surplus is ignored")
    return np.column_stack([colours, np.frombuffer(alphas.ljust(count, b"\xff"), "u1", count)])


def _look_up(indices: Array, palette: Array) -> Array:
    if indices.max() >= len(palette):
        raise ValueError("a pixel lies beyond the end of its palette")
    return palette.take(indices, axis=0)


def _transparent_colour(contents: Contents, warn: Warn) -> Array | None:
    body, kind, bits = contents.first.get(b"tRNS"), contents.header.kind, contents.header.bits
    if body is None:
        return None
    if kind not in (GREY, RGB):
        warn("its tRNS chunk is ignored: the picture has alpha of its own")
        return None
    if len(body) != (2 if kind == GREY else 6):
        warn("its tRNS chunk, with its transparency, is ignored: it has a wrong length")
        return None
    return (np.frombuffer(body, ">u2") & (2**bits - 1)) * _step(bits)


def _read_metadata(picture: Picture, contents: Contents, texts: Texts) -> None:
    metadata, blocks = picture.metadata, texts.blocks
    for exif in (contents.first.get(b"eXIf"), blocks.get("EXIF")):
        if exif is not None and metadata.exif is None:
            set_exif(picture, exif)
    if len(density := contents.first.get(b"pHYs", bytes(9))) != 9:
        picture.warnings.append("its pHYs chunk, with its resolution, is ignored: it has a wrong length")
    else:
        x, y, unit = struct.unpack(">IIB", density)
        if unit == 1 and x and y:
            metadata.resolution = upright_pair((_per_inch(x), _per_inch(y)), picture.orientation)
    metadata.xmp, metadata.iptc, metadata.photoshop = map(blocks.get, ("XMP", "IPTC", "Photoshop block"))
    # ImageMagick repeats each EXIF tag as a text.
    metadata.text = {key: text for key, text in texts.plain.items() if not (metadata.exif and key.startswith("exif:"))}
    metadata.left_behind += [
        "C2PA record (content credentials)" if name == "caBX" else f"{name} chunk" for name in contents.unknown
    ]


def _per_inch(per_metre: int) -> float:
    """300 pixels per inch are stored as 11811 per metre, and should come back as 300."""
    whole = round(per_metre * INCH)
    return float(whole) if round(whole / INCH) == per_metre else per_metre * INCH
