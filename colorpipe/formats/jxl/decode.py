"""The first frame's pixels. imagecodecs gives what the header names, so the header is made to name what is wanted."""

from collections.abc import Iterator
from dataclasses import replace

import imagecodecs
import numpy as np

from ...colorimetry.cie import D65_XY
from ...devices.base import Device
from ...devices.curves import LINEAR
from ...devices.named import DEVICES
from ...utilities.planes import Array
from ...utilities.samples import full_range, quantise, to_float
from ..bands import split_bands
from ..orientation import upright
from .bits import CUT_SHORT, DAMAGED
from .colour_encoding import CAMERA_709, GREY, RGB, ColourEncoding
from .floats import widen
from .header import FLOAT, HALF, Depth, Header
from .light import from_light
from .write_header import relabelled

_WHOLE_TYPES = {"8": Depth(8), "16": Depth(16), "half": HALF, "float": FLOAT}
_BAYER = np.array([[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]], np.float32)
_DITHER = np.vstack([4 * _BAYER + 0.5, 4 * _BAYER + 3.5]) / 64


def decode_bands(
    codestream: bytes, header: Header, depth: str, device: Device | None, *, has_integers: bool
) -> Iterator[Array]:
    """Upright bands of code values. `device` is the one that the header describes, if it is usable."""
    depth = depth if depth in _WHOLE_TYPES else "16"
    plain = ColourEncoding(GREY if header.encoding.channels == 1 else RGB)
    is_light = header.is_xyb and (device is None or not _is_reached_by_libjxl(header.encoding))
    if is_light:
        pixels = _decode(codestream, header, FLOAT, replace(plain, curve=LINEAR))
    elif header.is_xyb:
        pixels = _decode_lossy(codestream, header, depth, header.encoding)
    elif has_integers:
        pixels = _code_values(codestream, header, depth, plain)
    else:
        pixels = _decode_lossy(codestream, header, depth, plain)
    if header.is_xyb and header.alpha and pixels.dtype.kind == "f":
        pixels[..., -1][pixels[..., -1] < np.finfo(np.float32).tiny] = 0  # see how `encode` stores 0
    device = device or DEVICES["gray" if plain.channels == 1 else "srgb"]
    for band in split_bands(upright(pixels, header.orientation)):
        yield _from_light(band, device, header.intensity_target, depth) if is_light else band


def _is_reached_by_libjxl(encoding: ColourEncoding) -> bool:
    """Whether it takes lossy frames to this space, and every release of it in the same way."""
    is_tinted_grey = encoding.space == GREY and encoding.white != D65_XY
    return not (encoding.is_profile or is_tinted_grey or encoding.curve == CAMERA_709)


def _decode(codestream: bytes, header: Header, depth: Depth, encoding: ColourEncoding) -> Array:
    """(rows, width, samples) as stored: colour and alpha, with spot colours laid on."""
    try:
        pixels = imagecodecs.jpegxl_decode(relabelled(codestream, header, depth, encoding), 0, keeporientation=True)
    except RuntimeError as error:
        raise ValueError(CUT_SHORT if "NEED_MORE_INPUT" in str(error) else DAMAGED) from error
    if encoding.channels == 1 and header.extra_channels and not header.alpha:
        pixels = pixels[0]  # of planes
    return pixels.reshape(header.height, header.width, -1)


def _decode_lossy(codestream: bytes, header: Header, depth: str, encoding: ColourEncoding) -> Array:
    if depth != "8" or imagecodecs.jpegxl_version().startswith("libjxl 0.11."):
        return _decode(codestream, header, _WHOLE_TYPES[depth], encoding)
    # libjxl dithers to 8 bits, and has changed its pattern since 0.11. A file must not change with the library.
    words = _decode(codestream, header, _WHOLE_TYPES["16"], encoding)
    pixels, period = np.empty(words.shape, np.uint8), len(_DITHER)
    noise = np.stack([np.resize(row, header.width) for row in _DITHER])[..., None]
    for top in range(0, header.height, period):
        rows = to_float(words[top : top + period])
        pixels[top : top + period] = quantise(rows, "8", noise[: len(rows)])
    return pixels


def _code_values(codestream: bytes, header: Header, depth: str, encoding: ColourEncoding) -> Array:
    """From frames of integers, which mean something only at their own depth."""
    stored, channels = header.depth, encoding.channels
    if stored.exponent_bits and stored not in (HALF, FLOAT):
        pixels = _decode(codestream, header, FLOAT, encoding)
        widen(pixels[..., :channels], stored)
        return pixels
    pixels = _decode(codestream, header, stored, encoding)
    if pixels.dtype.kind == "f":
        return pixels if stored.exponent_bits else quantise(pixels, depth)
    pixels = full_range(pixels, stored.bits)
    if header.alpha and header.alpha.depth.bits > stored.bits:
        # Alpha comes rounded to the colour's depth, so a finer one takes a second decoding.
        pixels = pixels if pixels.itemsize * 8 == int(depth) else quantise(to_float(pixels), depth)
        pixels[..., -1] = _decode(codestream, header, _WHOLE_TYPES[depth], encoding)[..., -1]
    return pixels


def _from_light(band: Array, device: Device, intensity: float, depth: str) -> Array:
    """The code values that a lossy file was made from."""
    samples, channels, is_integer = band.reshape(-1, band.shape[2]).copy(), device.channels, depth.isdigit()
    samples[:, :channels] = from_light(samples[:, :channels].T, device, intensity, 1.0 if is_integer else None).T
    return quantise(np.nan_to_num(samples) if is_integer else samples, depth).reshape(band.shape)
