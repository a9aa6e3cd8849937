"""Writes JPEG."""

import struct
from collections.abc import Iterable, Iterator
from typing import BinaryIO

import imagecodecs
import numpy as np

from ...devices.icc.write import icc_of
from ...utilities.planes import Array
from ..bands import join_bands
from ..metadata import photoshop
from ..metadata.exif import exif_with_resolution, exif_within
from ..picture import Output
from .extended_xmp import xmp_segments
from .icc import split_icc
from .markers import APP0, APP1, APP13, COMMENT, EXIF, JFIF, PHOTOSHOP, START
from .segments import LARGEST_BODY, pack_segment

DEFAULT_QUALITY = 92
_FULL_CHROMA_QUALITY = 90


def write(file: BinaryIO, output: Output, bands: Iterable[Array]) -> None:
    header = b"".join([START, *metadata_segments(output)])
    pixels, quality = join_bands(bands, output.height), output.quality or DEFAULT_QUALITY
    file.writelines([header, coded_segments(pixels, quality, output.subsampling, progressive=output.progressive)])


def coded_segments(
    pixels: Array, quality: int, subsampling: str | None = None, *, progressive: bool = False
) -> memoryview:
    """A JPEG stream from its tables to its end, for metadata segments to go before."""
    subsampling = subsampling or ("420" if pixels.shape[2] == 3 and quality < _FULL_CHROMA_QUALITY else "444")
    stream = (_encode_progressive if progressive else _encode)(pixels, quality, subsampling)
    start = len(START)
    if stream[start + 1] == APP0:  # libjpeg's own JFIF segment
        start += 2 + int.from_bytes(stream[start + 2 : start + 4])
    return memoryview(stream)[start:]


def _encode_progressive(pixels: Array, quality: int, subsampling: str) -> bytes | bytearray:
    from .progressive import encode_progressive  # loads Pillow

    return encode_progressive(pixels, quality, subsampling)


def _encode(pixels: Array, quality: int, subsampling: str) -> bytes | bytearray:
    if pixels.shape[2] == 1:
        return imagecodecs.jpeg8_encode(pixels[..., 0], quality)
    if pixels.shape[2] == 4:
        # libjpeg adds Adobe's marker, under which inks are stored inverted.
        np.invert(pixels, out=pixels)
        return imagecodecs.jpeg8_encode(pixels, quality, colorspace="CMYK", outcolorspace="CMYK", subsampling="444")
    return imagecodecs.jpeg8_encode(pixels, quality, subsampling=subsampling)


def metadata_segments(output: Output) -> Iterator[bytes]:
    metadata, has_jfif = output.metadata, output.device.channels != 4  # JFIF is for grey and YCbCr only
    if has_jfif:
        x, y = (min(max(round(value), 1), 65535) for value in metadata.resolution or (1, 1))
        yield pack_segment(APP0, JFIF + struct.pack(">3B2H2x", 1, 2, bool(metadata.resolution), x, y))
    if exif := exif_with_resolution(metadata) if metadata.exif or not has_jfif else None:
        yield pack_segment(APP1, EXIF + b"\0" + exif_within(exif, LARGEST_BODY - len(EXIF) - 1, output.warn))
    try:
        yield from xmp_segments(metadata.xmp) if metadata.xmp else ()
    except ValueError as error:
        output.warn(f"the XMP is dropped: {error}")
    yield from split_icc(icc_of(output.device))
    yield from _spread(APP13, PHOTOSHOP, photoshop.with_iptc(metadata.photoshop, metadata.iptc))
    yield from _spread(COMMENT, b"", metadata.text.get("Comment", "").encode(errors="replace"))


def _spread(marker: int, prefix: bytes, content: bytes) -> list[bytes]:
    step = LARGEST_BODY - len(prefix)
    return [pack_segment(marker, prefix + content[start : start + step]) for start in range(0, len(content), step)]
