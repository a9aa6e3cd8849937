"""The frames of a picture. imagecodecs puts a header of its own before them, which is left out."""

import contextlib
from typing import Any

import imagecodecs
import numpy as np

from ...utilities.planes import Array
from ...utilities.samples import quantise, to_float
from ..bands import join_bands, split_bands
from ..picture import Output
from .colour_encoding import GREY, ColourEncoding
from .container import read_container
from .floats import narrowed
from .header import FLOAT, USUAL_INTENSITY, Depth, Header, read_header
from .light import to_light

LOSSLESS = 100
_EFFORT = 3  # of 10
_PALETTE_EFFORT = 5  # the least at which a large picture gains from using few of its values
_LARGEST_JPEG_SIDE = 65500
_TILE_PIXELS = 1 << 15  # few enough for the cache


def encode_frames(pixels: Array, header: Header, output: Output, quality: int) -> memoryview:
    """May change the header's depth from one float to another."""
    try:
        file = (_as_xyb if header.is_xyb else _as_code_values)(pixels, header, output, quality)
    except RuntimeError as error:
        raise OSError("the JPEG XL encoder cannot store these pixels") from error
    codestream = read_container(file).codestream
    theirs = read_header(codestream)
    if _layout(theirs) != _layout(header):
        raise OSError("the JPEG XL encoder has not stored these pixels as it was asked to")
    return memoryview(codestream)[theirs.frames_start // 8 :]


def _layout(header: Header) -> tuple[int, ...]:
    """What two headers must share for the frames of one to be read under the other."""
    channels = header.encoding.channels, len(header.extra_channels)
    return header.width, header.height, *channels, header.is_xyb, header.is_animation


def _encode(pixels: Array, output: Output, effort: int = _EFFORT, **options: Any) -> bytes:
    options |= {"planar": False, "effort": effort, "numthreads": output.threads}
    pixels = pixels[..., 0] if output.samples == 1 else pixels  # or its rows would be taken for frames
    return bytes(imagecodecs.jpegxl_encode(pixels, **options))


def _at_own_depth(samples: Array, header: Header) -> Array:
    """10 and 12 bits, which travel spread over 16, as the integers that they are."""
    if header.depth.bits not in (10, 12):
        return samples
    largest = 2**header.depth.bits - 1
    return np.rint(np.linspace(0, largest, 1 << 16)).astype(np.uint16)[samples]


def _as_code_values(pixels: Array, header: Header, output: Output, quality: int) -> bytes:
    """imagecodecs codes these with loss only by way of a JPEG, whose blocks JPEG XL takes over.

    What a JPEG cannot hold is coded without loss: integers with alpha after rounding to bytes, the rest as it is.
    """
    colour, is_float, effort = pixels[..., : output.device.channels], pixels.dtype.kind == "f", _EFFORT
    fits_bytes = quality < LOSSLESS and not output.device.is_linear
    fits_bytes = fits_bytes and (not is_float or 0 <= colour.min() <= colour.max() <= 1)
    if fits_bytes and not header.alpha and max(header.width, header.height) <= _LARGEST_JPEG_SIDE:
        jpeg = imagecodecs.jpeg8_encode(_as_bytes(colour), quality, subsampling="444")
        return bytes(imagecodecs.jpegxl_encode_jpeg(jpeg, usecontainer=False, numthreads=output.threads))
    if header.depth == FLOAT:
        return _as_whole_floats(pixels, header, output)
    if fits_bytes and pixels.dtype == np.uint16:
        colour[...], effort = _as_bytes(colour) * np.uint16(257), _PALETTE_EFFORT
    return _encode(_at_own_depth(pixels, header), output, effort, lossless=True, bitspersample=header.depth.bits)


def _as_whole_floats(pixels: Array, header: Header, output: Output) -> bytes:
    """libjxl 0.13 refuses neighbours whose bits, as integers, differ by 2 ** 31, as they can where the sign changes."""

    def at(depth: Depth) -> bytes:
        header.depth, samples, channels = depth, pixels.copy(), output.device.channels
        samples[..., :channels] = narrowed(pixels[..., :channels], depth)
        return _encode(samples, output, lossless=True)

    for effort in (_EFFORT, _EFFORT + 1):
        with contextlib.suppress(RuntimeError):
            return _encode(pixels, output, effort, lossless=True)
    with contextlib.suppress(RuntimeError):
        return at(Depth(31, 7))  # exact from 1e-18 to 1e18
    output.warn("the JPEG XL encoder drops the last bit of these floats; TIFF and EXR keep it")
    return at(Depth(30, 7))


def _as_bytes(pixels: Array) -> Array:
    if pixels.dtype == np.uint8:
        return pixels
    return join_bands((quantise(to_float(band), "8") for band in split_bands(pixels)), len(pixels))


def _as_xyb(pixels: Array, header: Header, output: Output, quality: int) -> bytes:
    """The encoder takes bytes for sRGB and floats for its linear light. XYB is the same from any space."""
    channels, intensity = output.device.channels, header.intensity_target
    is_srgb = header.encoding in (ColourEncoding(), ColourEncoding(GREY))
    if is_srgb and pixels.dtype == np.uint8 and (not header.alpha or pixels[..., -1].all()):
        return _encode(pixels, output, level=quality)
    samples, scale = pixels.reshape(-1, output.samples), intensity / USUAL_INTENSITY  # the encoder assumes the usual
    light = np.empty(samples.shape, np.float32)
    for start in range(0, len(samples), _TILE_PIXELS):
        tile, target = samples[start : start + _TILE_PIXELS], light[start : start + _TILE_PIXELS]
        target[:, :channels] = to_light(tile[:, :channels].T, output.device, intensity).T * scale
        if header.alpha:
            target.view(np.int32)[:, -1] = _stored_alpha(tile[:, -1], header)
    return _encode(light.reshape(pixels.shape), output, level=quality)


def _stored_alpha(alpha: Array, header: Header) -> Array:
    """The integers that a frame holds for alpha at the header's depth. Given as float32, any bits are stored unchanged.

    Where alpha is 0 the encoder smears the colour, which would glow in a premultiplied picture, and imagecodecs has no
    switch for that. So 0 is stored as -1, which decoders clip as they do lossy alpha, or as the nearest other float.
    """
    if alpha.dtype.kind == "u":
        stored, for_zero = _at_own_depth(alpha, header), -1
    elif alpha.dtype == np.float16:
        stored, for_zero = alpha.view(np.uint16), 1 << 15
    else:
        stored, for_zero = alpha.view(np.int32), 1
    return np.where(alpha == 0, np.int32(for_zero), stored)
