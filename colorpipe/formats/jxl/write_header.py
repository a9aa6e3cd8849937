"""Writes an image header: a new one, or a file's own with two fields changed."""

from dataclasses import replace

from .bits import ENUM, BitWriter
from .colour_encoding import ColourEncoding, write_encoding
from .header import (
    ALPHA,
    EXTRA_CHANNELS,
    FLOAT_BITS,
    INTEGER_BITS,
    RATIOS,
    SIDE,
    SIGNATURE,
    USUAL_INTENSITY,
    Depth,
    ExtraChannel,
    Header,
)
from .icc import write_profile


def fits_16_bit_buffers(header: Header) -> bool:
    return (header.is_xyb or header.depth.bits <= 12) and (not header.alpha or header.alpha.depth.bits <= 12)


def new_header(header: Header, profile: bytes = b"") -> bytes:
    """For an upright still picture with no extra channel but alpha."""
    bits = BitWriter()
    bits.copy(SIGNATURE, 0, 8 * len(SIGNATURE))
    _write_size(bits, header.width, header.height)
    if not bits.flag(header == Header(header.width, header.height)):
        _write_metadata(bits, header)
    bits.flag(True)  # the usual transforms
    if header.encoding.is_profile:
        write_profile(bits, profile)
    return bits.to_bytes()


def relabelled(codestream: bytes, header: Header, depth: Depth, encoding: ColourEncoding) -> bytes:
    """The same frames under another depth and colour encoding, and without a profile."""
    if (depth, encoding) == (header.depth, header.encoding):
        return codestream
    bits = BitWriter()
    if header.depth_span and header.encoding_span:
        bits.copy(codestream, 0, header.depth_span[0])
        _write_depth(bits, depth)
        if encoding == header.encoding:
            bits.copy(codestream, header.depth_span[1], header.fields_end)  # with its gamma unrounded
        else:
            bits.copy(codestream, header.depth_span[1], header.encoding_span[0])
            write_encoding(bits, encoding)
            bits.copy(codestream, header.encoding_span[1], header.fields_end)
    else:
        bits.copy(codestream, 0, header.metadata_end - 1)
        bits.flag(False)  # no longer the defaults
        _write_metadata(bits, replace(header, depth=depth, encoding=encoding))
        bits.copy(codestream, header.metadata_end, header.fields_end)
    return bits.to_bytes() + memoryview(codestream)[header.frames_start // 8 :]


def _write_size(bits: BitWriter, width: int, height: int) -> None:
    def side(size: int) -> None:
        if in_eighths:
            bits.put(size // 8 - 1, 5)
        else:
            bits.number(size, SIDE)

    ratio = next((code for code, (across, down) in enumerate(RATIOS, 1) if height * across // down == width), 0)
    in_eighths = bits.flag(all(size <= 256 and size % 8 == 0 for size in ((height,) if ratio else (height, width))))
    side(height)
    bits.put(ratio, 3)
    if not ratio:
        side(width)


def _write_depth(bits: BitWriter, depth: Depth) -> None:
    if bits.flag(depth.exponent_bits > 0):
        bits.number(depth.bits, FLOAT_BITS)
        bits.put(depth.exponent_bits - 1, 4)
    else:
        bits.number(depth.bits, INTEGER_BITS)


def _write_metadata(bits: BitWriter, header: Header) -> None:
    if has_intensity := bits.flag(header.intensity_target != USUAL_INTENSITY):
        bits.put(0, 3 + 3)  # upright; no size to show it at, no preview, no animation
    _write_depth(bits, header.depth)
    bits.flag(fits_16_bit_buffers(header))
    bits.number(len(header.extra_channels), EXTRA_CHANNELS)
    if (alpha := header.alpha) and not bits.flag(alpha == ExtraChannel()):
        bits.number(ALPHA, ENUM)
        _write_depth(bits, alpha.depth)
        bits.put(0, 2 + 2)  # at full size; no name
        bits.flag(alpha.is_premultiplied)
    bits.flag(header.is_xyb)
    write_encoding(bits, header.encoding)
    if has_intensity:
        bits.flag(False)  # not the defaults
        bits.half(header.intensity_target)
        bits.put(0, 16 + 1 + 16)  # no hints for tone mapping
    bits.put(0, 2)  # no extensions
