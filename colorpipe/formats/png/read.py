"""Reads PNG (third edition). libpng sees only the samples; palette, transparency and tags are applied here."""

import logging
import struct
from collections.abc import Iterator
from typing import BinaryIO

import imagecodecs
import numpy as np

from ...colorimetry.cie import D65_XY
from ...devices.base import Device
from ...devices.curves import SRGB, Curve, Gamma
from ...devices.named import BT709, DEVICES
from ...utilities.planes import Array
from ...utilities.samples import widen_range
from ..bands import split_bands
from ..metadata.exif import attach_exif, orientation_of
from ..orientation import upright, upright_pair
from ..picture import Alpha, Picture, Request
from ..tagging import apply_cicp, apply_icc, apply_tag, chromaticity_device, reject_tag
from .chunks import HEADER, INCH, LUMINANCE_UNITS, SIGNATURE, XMP_KEYWORD, chunk, chunks, inflate

# Without a handler, Python prints libpng's remarks.
logging.getLogger("imagecodecs").addHandler(logging.NullHandler())

_GREY, _RGB, _PALETTE, _GREY_ALPHA, _RGB_ALPHA = 0, 2, 3, 4, 6
_BITS = {_GREY: (1, 2, 4, 8, 16), _RGB: (8, 16), _PALETTE: (1, 2, 4, 8), _GREY_ALPHA: (8, 16), _RGB_ALPHA: (8, 16)}
_SCALE = 100_000  # of gAMA and cHRM
_BEST_DEFLATE_RATIO = 1032

Chunks = dict[bytes, bytes]


def read(file: BinaryIO, request: Request) -> Picture:
    found, pixel_chunks = _sort_chunks(file.read())
    width, height, bits, kind, compression, filtering, interlace = HEADER.unpack(found[b"IHDR"])
    if bits not in _BITS.get(kind, ()) or compression or filtering or interlace > 1:
        raise ValueError("its header is damaged")
    request.check_size(width, height)
    if request.page not in (None, 1):
        raise ValueError(f"page {request.page} cannot be read: only the first picture of a PNG can")
    if width * height * bits > 8 * _BEST_DEFLATE_RATIO * sum(map(len, pixel_chunks)):
        raise ValueError("its pixel data is missing or cut short")
    palette = _palette(found) if kind == _PALETTE else None
    key = _transparent_colour(found, kind, bits)
    has_alpha = kind in (_GREY_ALPHA, _RGB_ALPHA) or key is not None or (kind == _PALETTE and b"tRNS" in found)

    def bands() -> Iterator[Array]:
        # Indices are decoded as grey, because libpng would paint black those that are beyond the palette.
        header = HEADER.pack(width, height, bits, _GREY if kind == _PALETTE else kind, 0, 0, interlace)
        plain = b"".join([SIGNATURE, chunk(b"IHDR", header), *pixel_chunks, chunk(b"IEND")])
        pixels = imagecodecs.png_decode(plain)
        del plain
        for band in split_bands(upright(pixels, picture.orientation)):
            if palette is not None:
                band = _look_up(band[..., 0] // _step(bits), palette)
            if key is not None:
                opaque = (band != key).any(axis=2, keepdims=True)
                band = np.concatenate([band, opaque.astype(band.dtype) * np.iinfo(band.dtype).max], axis=2)
            yield widen_range(band, picture.channels, 8 * band.itemsize) if is_narrow else band

    channels, alpha = 1 if kind in (_GREY, _GREY_ALPHA) else 3, Alpha.STRAIGHT if has_alpha else Alpha.NONE
    picture = Picture("PNG", width, height, channels, "16" if bits == 16 else "8", bands, alpha)
    _read_colour(picture, found)
    _read_metadata(picture, found)
    is_narrow = found.get(b"cICP", b"")[2:] == b"\0\0"
    if request.page is None and (frames := int.from_bytes(found.get(b"acTL", b"")[:4])) > 1:
        picture.warnings.append(f"it is an animation of {frames} frames; only the first is read")
    return picture


def _sort_chunks(data: bytes) -> tuple[Chunks, list[memoryview]]:
    """The first body of each name, and the IDAT chunks whole."""
    found: Chunks = {}
    pixel_chunks = []
    for name, whole in chunks(data):
        body = whole[8:-4]
        if not found and (name != b"IHDR" or len(body) != HEADER.size):
            raise ValueError("its header is damaged")
        if name == b"IDAT":
            pixel_chunks.append(whole)
        elif name[:1].isupper() and name not in (b"IHDR", b"PLTE"):
            raise ValueError(f"its {name.decode()} chunk is not supported")
        elif name != b"iTXt" or body[: len(XMP_KEYWORD)] == XMP_KEYWORD:
            found.setdefault(name, bytes(body))
    if not pixel_chunks:
        raise ValueError("it has no pixel data")
    return found, pixel_chunks


def _step(bits: int) -> int:
    """What libpng multiplies samples of fewer than 8 bits by."""
    return 255 // (2**bits - 1) if bits < 8 else 1


def _palette(found: Chunks) -> Array:
    body = found.get(b"PLTE", b"")
    if not body or len(body) % 3:
        raise ValueError("its palette is missing or damaged")
    colours = np.frombuffer(body, np.uint8).reshape(-1, 3)
    if b"tRNS" not in found:
        return colours
    return np.column_stack([colours, np.frombuffer(found[b"tRNS"].ljust(len(colours), b"\xff"), "u1", len(colours))])


def _look_up(indices: Array, palette: Array) -> Array:
    if indices.max() >= len(palette):
        raise ValueError("a pixel lies beyond the end of its palette")
    return palette.take(indices, axis=0)


def _transparent_colour(found: Chunks, kind: int, bits: int) -> Array | None:
    if b"tRNS" not in found or kind not in (_GREY, _RGB):
        return None
    if len(found[b"tRNS"]) != (2 if kind == _GREY else 6):
        raise ValueError("its tRNS chunk is damaged")
    return (np.frombuffer(found[b"tRNS"], ">u2") & (2**bits - 1)) * _step(bits)


def _read_colour(picture: Picture, found: Chunks) -> None:
    if (cicp := found.get(b"cICP")) is not None:
        if len(cicp) != 4 or cicp[2] or cicp[3] > 1:
            reject_tag(picture, "cICP", "it is damaged, or not for RGB")
        elif cicp[:2] != b"\2\2":  # both unspecified
            apply_cicp(picture, cicp[0], cicp[1], "cICP")
    if b"iCCP" in found:
        try:
            apply_icc(picture, inflate(found[b"iCCP"].partition(b"\0")[2][1:]))
        except ValueError as error:
            reject_tag(picture, "ICC profile", str(error))
    if b"sRGB" in found:
        apply_tag(picture, "sRGB chunk", "sRGB chunk", lambda: DEVICES["srgb"])
    if names := " and ".join(name.decode() for name in (b"cHRM", b"gAMA") if name in found):
        apply_tag(picture, names, names, lambda: _described_device(found, names))
    for name, start in ((b"cLLI", 0), (b"cLLi", 0), (b"mDCV", 16), (b"mDCv", 16)):  # drafts ended in lower case
        if len(found.get(name, b"")) == start + 8 and (peak := int.from_bytes(found[name][start : start + 4])):
            picture.tags.found.append(f"{name.decode()} {peak / LUMINANCE_UNITS:g} cd/m²")
            picture.tags.peak = picture.tags.peak or peak / LUMINANCE_UNITS


def _described_device(found: Chunks, name: str) -> Device:
    """The device of cHRM and gAMA; sRGB stands in for the one that is absent."""
    curve: Curve = SRGB
    if b"gAMA" in found:
        exponent = int.from_bytes(found[b"gAMA"])
        if len(found[b"gAMA"]) != 4 or not _SCALE / 10 <= exponent <= _SCALE * 10:
            raise ValueError("the gamma cannot be right")
        curve = Gamma(round(_SCALE / exponent, 4))
    if b"cHRM" not in found:
        return chromaticity_device(name, BT709, D65_XY, curve)
    if len(found[b"cHRM"]) != 32:
        raise ValueError("it is damaged")
    white, red, green, blue = ((x / _SCALE, y / _SCALE) for x, y in struct.iter_unpack(">II", found[b"cHRM"]))
    return chromaticity_device(name, (red, green, blue), white, curve)


def _read_metadata(picture: Picture, found: Chunks) -> None:
    if b"eXIf" in found:
        picture.orientation = orientation_of(attach_exif(picture, found[b"eXIf"]))
        picture.width, picture.height = upright_pair((picture.width, picture.height), picture.orientation)
    if len(found.get(b"pHYs", b"")) == 9:
        x, y, unit = struct.unpack(">IIB", found[b"pHYs"])
        if unit == 1 and x and y:
            picture.metadata.resolution = upright_pair((_per_inch(x), _per_inch(y)), picture.orientation)
    if body := found.get(b"iTXt", b"")[len(XMP_KEYWORD) :]:
        text = body[2:].split(b"\0", 2)[-1]  # after the language and the translated keyword
        try:
            picture.metadata.xmp = inflate(text) if body[0] else text
        except ValueError as error:
            picture.warnings.append(f"its XMP is ignored: {error}")


def _per_inch(per_metre: int) -> float:
    """300 pixels per inch are stored as 11811 per metre, and should come back as 300."""
    whole = round(per_metre * INCH)
    return float(whole) if round(whole / INCH) == per_metre else per_metre * INCH
