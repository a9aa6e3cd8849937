"""Writes TIFF strip by strip: the header, the pixels, and last the directory."""

import io
from collections.abc import Callable, Iterable
from typing import BinaryIO

import imagecodecs
import numpy as np

from ...devices.icc.write import icc_of
from ...utilities.planes import Array
from ...utilities.threads import map_in_order
from ..bands import regroup
from ..metadata.exif import DESCRIPTIVE_TAGS, ORIENTATION, resolution_tags
from ..metadata.ifd import BYTE, ICC_PROFILE, LONG, LONG8, SHORT, UNDEFINED, XMP, Directory, Entry, Layout, parse_block
from ..picture import DEPTH_TYPES, Alpha, Output
from .photoshop import IPTC, PHOTOSHOP

_WIDTH, _HEIGHT, _BITS, _COMPRESSION, _PHOTOMETRIC, _OFFSETS, _SAMPLES = 256, 257, 258, 259, 262, 273, 277
_ROWS_PER_STRIP, _BYTE_COUNTS, _PLANAR, _PREDICTOR, _EXTRA_SAMPLES, _SAMPLE_FORMAT = 278, 279, 284, 317, 338, 339
_PHOTOMETRICS = {1: 1, 3: 2, 4: 5}  # by channels
_CODES = {"none": 1, "lzw": 5, "deflate": 8, "packbits": 32773, "zstd": 50000}
# The compressions that take a predictor.
_ENCODERS: dict[str, Callable[[bytes], bytes | bytearray]] = {
    "lzw": lambda data: imagecodecs.lzw_encode(data),
    "deflate": lambda data: imagecodecs.deflate_encode(data, 4),
    "zstd": lambda data: imagecodecs.zstd_encode(data, 3),
}
_STRIP_BYTES = 1 << 18
_CLASSIC_BYTES = 2**32 - 2**26  # with room for the tags
_WORST_GROWTH = {"none": 1.0, "lzw": 1.5}


def write(file: BinaryIO, output: Output, bands: Iterable[Array]) -> None:
    if not file.seekable():  # the header is written last
        buffer = io.BytesIO()
        write(buffer, output, bands)
        file.write(buffer.getbuffer())
        return
    compression, dtype = output.compression or "none", np.dtype(DEPTH_TYPES[output.depth])
    row_bytes = output.width * output.samples * dtype.itemsize
    rows = min(output.height, max(1, _STRIP_BYTES // row_bytes))
    layout = Layout("<" if np.little_endian else ">", needs_bigtiff(row_bytes * output.height, compression))
    tags = _metadata_tags(output) | _pixel_tags(output, compression, rows)
    origin, preamble = file.tell(), layout.preamble(tags)
    file.write(preamble)
    if compression == "none":
        total = sum(file.write(np.ascontiguousarray(band).data) for band in bands)
        sizes = [min(rows * row_bytes, total - start) for start in range(0, total, rows * row_bytes)]
    else:
        strips = map_in_order(lambda strip: _compress(strip, compression), regroup(bands, rows), output.threads)
        sizes = [file.write(strip) for strip in strips]
    *offsets, end = np.cumsum([len(preamble), *sizes]).tolist()
    kind = LONG8 if layout.big else LONG
    tags |= {_OFFSETS: Entry.of(kind, offsets), _BYTE_COUNTS: Entry.of(kind, sizes)}
    file.write(bytes(end % 2) + layout.pack(tags, end + end % 2))
    finish = file.tell()
    file.seek(origin)
    file.write(layout.header(end + end % 2))
    file.seek(finish)


def needs_bigtiff(pixel_bytes: int, compression: str) -> bool:
    """Decided before the pixels are seen, so it allows for noise, which compression makes larger."""
    return pixel_bytes * _WORST_GROWTH.get(compression, 1.02) > _CLASSIC_BYTES


def _compress(strip: Array, compression: str) -> bytes | bytearray:
    strip = np.ascontiguousarray(strip)
    if compression == "packbits":
        return imagecodecs.packbits_encode(strip.reshape(len(strip), -1).view(np.uint8), axis=-1)
    if strip.dtype.kind == "f":
        differences = imagecodecs.floatpred_encode(strip, axis=-2)
    else:
        differences = strip.copy()
        differences[:, 1:] -= strip[:, :-1]
    return _ENCODERS[compression](differences.tobytes())


def _pixel_tags(output: Output, compression: str, rows: int) -> Directory:
    dtype = np.dtype(DEPTH_TYPES[output.depth])
    shorts = {
        _BITS: [8 * dtype.itemsize] * output.samples,
        _COMPRESSION: [_CODES[compression]],
        _PHOTOMETRIC: [_PHOTOMETRICS[output.device.channels]],
        ORIENTATION: [1],
        _SAMPLES: [output.samples],
        _PLANAR: [1],
        _SAMPLE_FORMAT: [3 if dtype.kind == "f" else 1] * output.samples,
    }
    if compression in _ENCODERS:
        shorts[_PREDICTOR] = [3 if dtype.kind == "f" else 2]
    if output.alpha is not Alpha.NONE:
        shorts[_EXTRA_SAMPLES] = [1 if output.alpha is Alpha.PREMULTIPLIED else 2]
    return {
        **{tag: Entry.of(SHORT, values) for tag, values in shorts.items()},
        _WIDTH: Entry.of(LONG, [output.width]),
        _HEIGHT: Entry.of(LONG, [output.height]),
        _ROWS_PER_STRIP: Entry.of(LONG, [rows]),
        ICC_PROFILE: Entry(UNDEFINED, icc_of(output.device)),
    }


def _metadata_tags(output: Output) -> Directory:
    metadata = output.metadata
    exif = parse_block(metadata.exif)[0] if metadata.exif else {}
    tags = {tag: entry for tag, entry in exif.items() if tag in DESCRIPTIVE_TAGS and entry}
    tags |= resolution_tags(metadata.resolution)  # baseline TIFF requires them
    if metadata.xmp:
        tags[XMP] = Entry(BYTE, metadata.xmp)
    if metadata.iptc:
        tags[IPTC] = Entry(UNDEFINED, metadata.iptc)
    if metadata.photoshop:
        tags[PHOTOSHOP] = Entry(BYTE, metadata.photoshop)
    return tags
