"""Writes AVIF. libavif codes the pixels; the container is then built again, with the tags that it would not take."""

import math
import struct
from collections.abc import Iterable
from typing import BinaryIO

import imagecodecs
import numpy as np

from ...devices.icc.write import icc_of
from ...devices.named import as_rgb, to_cicp
from ...utilities.planes import Array
from ..bands import join_bands
from ..boxes import boxes
from ..metadata.exif import exif_with_resolution
from ..picture import Output
from .colour import UNTAGGED
from .container import Container, Item, Property, parse
from .extras import XMP_TYPE
from .packing import pack

_QUALITY, _LOSSLESS, _SPEED = 80, 100, 8
_IDENTITY_MATRIX, _BT601_MATRIX, _BT2020_MATRIX = 0, 6, 9
_BT2020_PRIMARIES, _BT709_TRANSFER = 9, 1


def write(file: BinaryIO, output: Output, bands: Iterable[Array]) -> None:
    cicp = to_cicp(as_rgb(output.device))
    matrix = _BT2020_MATRIX if cicp and cicp[0] == _BT2020_PRIMARIES else _BT601_MATRIX
    # Players disagree on what the BT.709 transfer looks like; a profile settles it, and the codes then say nothing.
    if cicp is None or cicp[1] == _BT709_TRANSFER:
        cicp = UNTAGGED
    encoded = _encode(output, bands, *cicp, matrix)
    container = parse(encoded)
    properties = container.items[container.primary].properties
    if cicp == UNTAGGED:
        properties.append(Property(b"colr", b"prof" + icc_of(output.device)))
    if output.device.is_hdr:
        level = min(math.ceil(round(output.max_cll, 1)), 0xFFFF)
        properties.append(Property(b"clli", struct.pack(">HH", level, 0)))
    if output.device.channels == 1 and output.quality not in (None, _LOSSLESS):
        output.warn("the quality is ignored: grey AVIF is always written without loss")
    if exif := exif_with_resolution(output.metadata):
        _attach(container, Item(b"Exif"), bytes(4) + exif)  # after the offset of the TIFF header
    if output.metadata.xmp:
        _attach(container, Item(b"mime", XMP_TYPE), output.metadata.xmp)
    file.writelines(pack(bytes(dict(boxes(memoryview(encoded)))[b"ftyp"]), container))


def _encode(output: Output, bands: Iterable[Array], primaries: int, transfer: int, matrix: int) -> bytes:
    bits, quality, is_grey = int(output.depth), output.quality or _QUALITY, output.device.channels == 1
    encoded = imagecodecs.avif_encode(
        join_bands((_reduced(band, bits) for band in bands), output.height),
        quality,
        speed=_SPEED,
        bitspersample=bits,
        pixelformat="yuv400" if is_grey else f"yuv{output.subsampling or '444'}",
        primaries=primaries,
        transfer=transfer,
        matrix=_IDENTITY_MATRIX if quality == _LOSSLESS and not is_grey else matrix,
        numthreads=max(2, output.threads),  # libaom gives the same bytes for any number of threads but one
    )
    return bytes(encoded)


def _reduced(band: Array, bits: int) -> Array:
    return band if bits == 8 else ((band.astype(np.uint32) * (2**bits - 1) + 32767) // 65535).astype(np.uint16)


def _attach(container: Container, item: Item, data: bytes) -> None:
    item.extents, item.references = [memoryview(data)], {b"cdsc": [container.primary]}
    container.items[max(container.items) + 1] = item
