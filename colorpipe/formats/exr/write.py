"""Writes OpenEXR as scan lines. Bands are compressed on their own, so that threads can share the work."""

import base64
import io
import struct
from collections.abc import Iterable
from itertools import accumulate, pairwise
from typing import BinaryIO

import imagecodecs
import numpy as np
import OpenEXR

from ...devices.base import Device
from ...devices.matrix import MatrixDevice
from ...devices.named import BT709
from ...utilities.planes import Array
from ...utilities.threads import map_in_order
from ..bands import BAND_PIXELS, regroup
from ..picture import Alpha, Output
from .header import CHANNEL, DEFAULTS, EXIF, FLOAT, HALF, XMP, Attributes, pack_header
from .layout import read_layout

_COMPRESSIONS = {"none": 0, "rle": 1, "zips": 2, "zip": 3, "piz": 4, "dwaa": 8}
_ZIP_ROWS, _TALLEST_CHUNK = 16, 32
_ZIP_LEVEL = 1


def write(file: BinaryIO, output: Output, bands: Iterable[Array]) -> None:
    compression = output.compression or "zip"
    names = ("Y" if output.device.channels == 1 else "RGB") + "A" * (output.alpha is not Alpha.NONE)
    windows = _windows(output)
    rows = max(1, BAND_PIXELS // output.width // _TALLEST_CHUNK) * _TALLEST_CHUNK

    def encode(job: tuple[int, Array]) -> list[bytes]:
        number, band = job
        left, top = windows[0][0], windows[0][1] + number * rows
        if compression != "zip":
            return _library_chunks(band, names, left, top, compression)
        lines = band.transpose(0, 2, 1)[:, np.argsort(list(names))]
        return [_zip_chunk(lines[row : row + _ZIP_ROWS], top + row) for row in range(0, len(band), _ZIP_ROWS)]

    # The table of offsets comes first, and the file may be a pipe.
    jobs = enumerate(regroup(bands, rows))
    chunks = [chunk for encoded in map_in_order(encode, jobs, output.threads) for chunk in encoded]
    header = pack_header(_attributes(output, names, windows, compression))
    offsets = accumulate(map(len, chunks[:-1]), initial=len(header) + 8 * len(chunks))
    file.write(header + struct.pack(f"<{len(chunks)}Q", *offsets))
    for chunk in chunks:
        file.write(chunk)


def _zip_chunk(lines: Array, top: int) -> bytes:
    """Even bytes, then odd bytes, as differences, deflated; or the plain bytes, if that gains nothing."""
    plain = np.ascontiguousarray(lines, lines.dtype.newbyteorder("<")).reshape(-1).view(np.uint8)
    split = np.concatenate([plain[::2], plain[1::2]])
    split[1:] = np.diff(split) + np.uint8(128)
    packed = imagecodecs.deflate_encode(split.tobytes(), _ZIP_LEVEL)
    body = bytes(packed) if len(packed) < len(plain) else plain.tobytes()
    return struct.pack("<ii", top, len(body)) + body


def _library_chunks(band: Array, names: str, left: int, top: int, compression: str) -> list[bytes]:
    """The chunks of a file that OpenEXR makes of this band alone."""
    corners = np.array([[left, top], [left + band.shape[1] - 1, top + len(band) - 1]], np.int32)
    header = {"compression": OpenEXR.Compression(_COMPRESSIONS[compression]), "dataWindow": tuple(corners)}
    stream = io.BytesIO()
    OpenEXR.File(header, {name: band[..., index].copy() for index, name in enumerate(names)}).write(stream)
    data = stream.getvalue()
    return [data[start:end] for start, end in pairwise([*read_layout(stream).offsets[0], len(data)])]


def _windows(output: Output) -> tuple[tuple[int, ...], tuple[int, ...]]:
    whole = (0, 0, output.width - 1, output.height - 1)
    data, display = output.metadata.windows or (whole, whole)
    return (data, display) if (data[2] - data[0], data[3] - data[1]) == whole[2:] else (whole, whole)


def _chromaticities(device: Device) -> list[float]:
    if not isinstance(device, MatrixDevice):
        return [*np.ravel(BT709), *device.white]
    # EXR's white is the colour of equal signals, which for XYZ is not the device's white.
    equal = device.matrix.sum(axis=1)
    return [*device.primaries.ravel(), *(equal[:2] / equal.sum())]


def _attributes(output: Output, names: str, windows: tuple[tuple[int, ...], ...], compression: str) -> Attributes:
    def number(value: float) -> tuple[str, bytes]:
        return "float", struct.pack("<f", value)

    channel, metadata = CHANNEL.pack(HALF if output.depth == "half" else FLOAT, 1, 1), output.metadata
    attributes = {
        **DEFAULTS,
        **metadata.attributes,
        "channels": ("chlist", b"".join(name.encode() + b"\0" + channel for name in sorted(names)) + b"\0"),
        "chromaticities": ("chromaticities", struct.pack("<8f", *_chromaticities(output.device))),
        "compression": ("compression", bytes([_COMPRESSIONS[compression]])),
        "dataWindow": ("box2i", struct.pack("<4i", *windows[0])),
        "displayWindow": ("box2i", struct.pack("<4i", *windows[1])),
        "whiteLuminance": number(output.luminance),
    }
    if metadata.resolution:
        x, y = metadata.resolution
        aspect = metadata.attributes.get("pixelAspectRatio") or number(min(max(y / x, 1e-5), 1e5))
        attributes |= {"xDensity": number(x), "pixelAspectRatio": aspect}
    if metadata.xmp:
        attributes[XMP] = ("string", metadata.xmp)
    if metadata.exif:
        attributes[EXIF] = ("string", base64.b64encode(metadata.exif))
    return attributes
