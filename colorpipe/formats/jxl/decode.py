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
from .header import FLOAT, HALF, Depth, Header
from .light import from_light
from .write_header import relabelled

_WHOLE_TYPES = {"8": Depth(8), "16": Depth(16), "half": HALF, "float": FLOAT}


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
        pixels = _decode(codestream, header, _WHOLE_TYPES[depth], header.encoding)
    elif has_integers:
        pixels = _code_values(codestream, header, depth, plain)
    else:
        pixels = _decode(codestream, header, _WHOLE_TYPES[depth], plain)
    if header.is_xyb and header.alpha and pixels.dtype.kind == "f":
        pixels[..., -1][np.signbit(pixels[..., -1])] = 0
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


def _code_values(codestream: bytes, header: Header, depth: str, encoding: ColourEncoding) -> Array:
    """From frames of integers, which mean something only at their own depth."""
    stored, channels = header.depth, encoding.channels
    if stored.exponent_bits and stored not in (HALF, FLOAT):
        pixels = _decode(codestream, header, FLOAT, encoding)
        _widen_floats(pixels[..., :channels], stored)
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


def _widen_floats(samples: Array, depth: Depth) -> None:
    """Lossless floats of a rare size that were decoded as float32 have their own bits still. Lossy ones are right."""
    patterns = samples.view(np.uint32)
    if int(patterns.max()) >> depth.bits:
        return
    is_negative = patterns >> depth.bits - 1 > 0
    patterns &= (1 << depth.bits - 1) - 1
    patterns <<= 24 - depth.bits + depth.exponent_bits
    samples *= np.float32(2.0 ** (128 - 2 ** (depth.exponent_bits - 1)))  # the difference of the exponents' biases
    samples[is_negative] *= -1


def _from_light(band: Array, device: Device, intensity: float, depth: str) -> Array:
    """The code values that a lossy file was made from."""
    samples, channels, is_integer = band.reshape(-1, band.shape[2]).copy(), device.channels, depth.isdigit()
    samples[:, :channels] = from_light(samples[:, :channels].T, device, intensity, 1.0 if is_integer else None).T
    return quantise(np.nan_to_num(samples) if is_integer else samples, depth).reshape(band.shape)
