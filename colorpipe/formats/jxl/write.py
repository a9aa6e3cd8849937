"""Writes JPEG XL."""

import math
from collections.abc import Iterable
from typing import BinaryIO

from ...devices.curves import HLG
from ...devices.icc.write import icc_of
from ...utilities.planes import Array
from ..bands import join_bands
from ..picture import Alpha, Output
from .colour_encoding import encoding_of
from .container import EXIF, XMP, file_parts
from .encode import LOSSLESS, encode_frames
from .header import ALPHA, FLOAT, HALF, Depth, ExtraChannel, Header
from .write_header import fits_16_bit_buffers, new_header

_DEFAULT_QUALITY = 90


def write(file: BinaryIO, output: Output, bands: Iterable[Array]) -> None:
    device, quality = output.device, output.quality or _DEFAULT_QUALITY
    header = _header(output, quality)
    profile = icc_of(device) if header.encoding.is_profile else b""
    frames = encode_frames(join_bands(bands, output.height), header, output, quality)
    exif = output.metadata.exif and bytes(4) + output.metadata.exif  # after the offset of the TIFF header
    boxes = {name: body for name, body in ((EXIF, exif), (XMP, output.metadata.xmp)) if body}
    for part in file_parts(new_header(header, profile), frames, boxes, _level(header, profile)):
        file.write(part)


def _header(output: Output, quality: int) -> Header:
    depth = {"half": HALF, "float": FLOAT}.get(output.depth) or Depth(int(output.depth))
    header = Header(output.width, output.height, depth, encoding=encoding_of(output.device))
    # Lossy files are smaller as XYB, but not every decoder takes XYB back to a space that needs a profile.
    header.is_xyb = quality < LOSSLESS and not header.encoding.is_profile
    if output.alpha is not Alpha.NONE:
        header.extra_channels = (ExtraChannel(ALPHA, depth, output.alpha is Alpha.PREMULTIPLIED),)
    if output.device.is_hdr:
        # HLG is relative to its display, whose peak sets the OOTF. The field is a half, and must be above 0.
        peak = output.display_peak if output.device.curve == HLG else output.peak
        header.intensity_target = _cut_to_half(min(max(peak, 1), 65504))
    return header


def _cut_to_half(value: float) -> float:
    fraction, exponent = math.frexp(value)
    return math.ldexp(math.floor(math.ldexp(fraction, 11)), exponent - 11)


def _level(header: Header, profile: bytes) -> int:
    """What a decoder must be able to do (ISO/IEC 18181-1, annex M)."""
    is_small = max(header.width, header.height) <= 1 << 18 and header.width * header.height <= 1 << 28
    return 5 if is_small and len(profile) <= 1 << 22 and fits_16_bit_buffers(header) else 10
