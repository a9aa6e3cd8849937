"""Writes PNG, band by band. Each band is deflated on its own, so that threads can share the work."""

import io
import struct
import zlib
from collections.abc import Iterable, Iterator
from typing import BinaryIO

import imagecodecs
import numpy as np

from ...devices.icc.write import icc_of
from ...devices.matrix import MatrixDevice
from ...devices.named import DEVICES, as_rgb, to_cicp
from ...utilities.planes import Array
from ...utilities.threads import map_in_order
from ..bands import join_bands, regroup
from ..picture import Output
from .chunks import HEADER, INCH, LUMINANCE_UNITS, SIGNATURE, chunk
from .text import text_chunks

_KINDS = {1: 0, 2: 4, 3: 2, 4: 6}  # colour type by samples
_NONE, _UP = 0, 2  # filter types
# In filtered photographs, looking for matches other than runs costs most of the time and gains little.
_DEFLATE = {"fast": (1, zlib.Z_RLE), "best": (7, zlib.Z_FILTERED), "none": (0, zlib.Z_DEFAULT_STRATEGY)}
_ZLIB_HEADER, _LAST_BLOCK = b"\x78\x01", b"\x03\x00"
_BLOCK_BYTES = 1 << 20
_CHROMATICITY_UNITS = 50_000
# Each pass's first column and row, and its steps across and down.
_ADAM7 = ((0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2))


def write(file: BinaryIO, output: Output, bands: Iterable[Array]) -> None:
    sample_bytes, compression = 1 if output.depth == "8" else 2, output.compression or "fast"
    header = HEADER.pack(
        output.width, output.height, 8 * sample_bytes, _KINDS[output.samples], 0, 0, output.progressive
    )
    file.write(b"".join([SIGNATURE, chunk(b"IHDR", header), *_colour_chunks(output), *_metadata_chunks(output)]))
    light_level_place = file.tell()
    file.write(_light_level(output))
    level, strategy = _DEFLATE[compression]

    def encode(job: tuple[int, tuple[Array | None, Array]]) -> tuple[Array, bytes]:
        number, (above, band) = job
        lines = _filter(_bytes_of(band), above, output.samples * sample_bytes, compression)
        stream = zlib.compressobj(level, zlib.DEFLATED, -zlib.MAX_WBITS, 9, strategy)
        start = b"" if number else _ZLIB_HEADER
        return lines, chunk(b"IDAT", start + stream.compress(lines.data) + stream.flush(zlib.Z_SYNC_FLUSH))

    rows = max(1, _BLOCK_BYTES // (output.width * output.samples * sample_bytes))
    passes = _interlaced(join_bands(bands, output.height)) if output.progressive else [bands]
    jobs = (job for each in passes for job in _with_row_above(regroup(each, rows)))
    checksum = 1
    for lines, encoded in map_in_order(encode, enumerate(jobs), output.threads):
        checksum = imagecodecs.deflate_adler32(lines.tobytes(), checksum)
        file.write(encoded)
    file.write(chunk(b"IDAT", _LAST_BLOCK + struct.pack(">I", checksum)) + chunk(b"IEND"))
    if light_level := _light_level(output):  # it stands before the pixels, and is known only after them
        file.seek(light_level_place)
        file.write(light_level)
        file.seek(0, io.SEEK_END)


def _interlaced(pixels: Array) -> list[Iterable[Array]]:
    """Each pass is a picture of its own. An empty one has no rows, and so no filter bytes."""
    passes = (pixels[top::down, left::across] for left, top, across, down in _ADAM7)
    return [[each] for each in passes if each.size]


def _bytes_of(band: Array) -> Array:
    return np.ascontiguousarray(band, band.dtype.newbyteorder(">")).reshape(len(band), -1).view(np.uint8)


def _with_row_above(bands: Iterable[Array]) -> Iterator[tuple[Array | None, Array]]:
    above = None
    for band in bands:
        yield above, band
        above = _bytes_of(band[-1:])


def _filter(rows: Array, above: Array | None, pixel_bytes: int, compression: str) -> Array:
    """Each row's filter type and then its filtered bytes."""
    lines = np.empty((len(rows), rows.shape[1] + 1), np.uint8)
    above = np.zeros_like(rows[:1]) if above is None else above
    if compression == "none":
        lines[:, 0], lines[:, 1:] = _NONE, rows
    elif compression == "fast":
        lines[:, 0], lines[:1, 1:] = _UP, rows[:1] - above
        np.subtract(rows[1:], rows[:-1], out=lines[1:, 1:])
    else:
        # The specification's advice: for each row, the filter with the least sum of absolute differences.
        filtered = np.stack([rows - guess.astype(np.uint8) for guess in _predictions(rows, above, pixel_bytes)])
        best = np.minimum(filtered, -filtered).sum(axis=2).argmin(axis=0)
        lines[:, 0], lines[:, 1:] = best, filtered[best, np.arange(len(rows))]
    return lines


def _predictions(rows: Array, above: Array, pixel_bytes: int) -> list[Array]:
    """What each of the five filters expects every byte to be."""
    padded = np.pad(np.concatenate([above, rows]), ((0, 0), (pixel_bytes, 0))).astype(np.int16)
    left, up, corner = padded[1:, :-pixel_bytes], padded[:-1, pixel_bytes:], padded[:-1, :-pixel_bytes]
    to_left, to_up, to_corner = abs(up - corner), abs(left - corner), abs(left + up - 2 * corner)
    paeth = np.where(to_left <= np.minimum(to_up, to_corner), left, np.where(to_up <= to_corner, up, corner))
    return [np.zeros_like(rows), left, up, (left + up) >> 1, paeth]


def _luminance(value: float) -> int:
    return min(round(value * LUMINANCE_UNITS), 2**31 - 1)


def _colour_chunks(output: Output) -> Iterator[bytes]:
    device = output.device
    display = as_rgb(device)
    cicp = to_cicp(display) if device.is_hdr else None
    if cicp and isinstance(display, MatrixDevice):
        yield chunk(b"cICP", bytes([*cicp, 0, 1]))
        corners = np.rint(np.append(display.primaries, display.white) * _CHROMATICITY_UNITS).astype(">u2")
        yield chunk(b"mDCV", corners.tobytes() + struct.pack(">II", _luminance(output.display_peak), 1))
    elif device in (DEVICES["srgb"], DEVICES["gray"]) and device.icc is None:
        yield chunk(b"sRGB", b"\0")
    else:
        yield chunk(b"iCCP", b"ICC profile\0\0" + zlib.compress(icc_of(device)))
        if device.is_hdr:
            output.warn(
                f"PNG has no code for the primaries of {device.name}, so viewers will not show it as HDR; "
                "they do with the primaries bt2020, p3 or bt709"
            )


def _light_level(output: Output) -> bytes:
    return chunk(b"cLLI", struct.pack(">II", _luminance(output.max_cll), 0)) if output.device.is_hdr else b""


def _metadata_chunks(output: Output) -> Iterator[bytes]:
    metadata = output.metadata
    if metadata.resolution:
        x, y = (min(max(round(value / INCH), 1), 2**31 - 1) for value in metadata.resolution)
        yield chunk(b"pHYs", struct.pack(">IIB", x, y, 1))
    if metadata.exif:
        yield chunk(b"eXIf", metadata.exif)
    yield from text_chunks(metadata)
