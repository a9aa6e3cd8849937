"""Writes JPEG."""

import struct
from collections.abc import Iterable, Iterator
from typing import BinaryIO

import imagecodecs
import numpy as np

from ...devices.icc.write import icc_of
from ...utilities.planes import Array
from ..bands import join_bands
from ..metadata.exif import exif_with_resolution
from ..picture import Output
from .segments import APP0, APP1, EXIF, JFIF, LARGEST_BODY, START, XMP, pack_segment, split_icc

DEFAULT_QUALITY = 92
_FULL_CHROMA_QUALITY = 90


def write(file: BinaryIO, output: Output, bands: Iterable[Array]) -> None:
    header = b"".join([START, *metadata_segments(output)])
    file.writelines([header, coded_segments(join_bands(bands, output.height), output.quality or DEFAULT_QUALITY)])


def coded_segments(pixels: Array, quality: int) -> memoryview:
    """A JPEG stream from its tables to its end, for metadata segments to go before."""
    stream = _encode(pixels, quality)
    start = len(START)
    if stream[start + 1] == APP0:  # libjpeg's own JFIF segment
        start += 2 + int.from_bytes(stream[start + 2 : start + 4])
    return memoryview(stream)[start:]


def _encode(pixels: Array, quality: int) -> bytes | bytearray:
    if pixels.shape[2] == 1:
        return imagecodecs.jpeg8_encode(pixels[..., 0], quality)
    if pixels.shape[2] == 4:
        # libjpeg adds Adobe's marker, under which inks are stored inverted.
        np.invert(pixels, out=pixels)
        return imagecodecs.jpeg8_encode(pixels, quality, colorspace="CMYK", outcolorspace="CMYK", subsampling="444")
    return imagecodecs.jpeg8_encode(pixels, quality, subsampling="444" if quality >= _FULL_CHROMA_QUALITY else "420")


def metadata_segments(output: Output) -> Iterator[bytes]:
    metadata, has_jfif = output.metadata, output.device.channels != 4  # JFIF is for grey and YCbCr only
    if has_jfif:
        x, y = (min(max(round(value), 1), 65535) for value in metadata.resolution or (1, 1))
        yield pack_segment(APP0, JFIF + struct.pack(">3B2H2x", 1, 2, bool(metadata.resolution), x, y))
    exif = exif_with_resolution(metadata) if metadata.exif or not has_jfif else None
    for name, prefix, content in (("EXIF", EXIF + b"\0", exif), ("XMP", XMP, metadata.xmp)):
        if content and len(prefix) + len(content) > LARGEST_BODY:
            output.warn(f"the {name} is dropped: its {len(content):,} bytes do not fit a JPEG segment")
        elif content:
            yield pack_segment(APP1, prefix + content)
    yield from split_icc(icc_of(output.device))
