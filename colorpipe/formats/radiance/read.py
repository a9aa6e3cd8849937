"""Reads Radiance pictures (.hdr): RGBE and XYZE."""

import math
import re
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from ...devices.base import Device
from ...devices.curves import LINEAR
from ...devices.named import EQUAL_ENERGY_XYZ
from ...utilities.planes import Array
from ..bands import split_bands
from ..orientation import upright, upright_pair
from ..picture import Picture, Request
from ..tagging import apply_tag, chromaticity_device

_RESOLUTION = rb"([-+][XY])[ \t]+(\d{1,10})[ \t]+([-+][XY])[ \t]+(\d{1,10})[ \t\r]*\n"
_ORIENTATIONS = {b"-Y+X": 1, b"-Y-X": 2, b"+Y-X": 3, b"+Y+X": 4, b"+X-Y": 5, b"-X-Y": 6, b"-X+Y": 7, b"+X+Y": 8}
_RGBE, _XYZE = b"32-bit_rle_rgbe", b"32-bit_rle_xyze"
_LONGEST_HEADER = 1 << 20
_CUT_SHORT, _DAMAGED = "its pixel data is cut short", "its pixel data is damaged"
_TRAILER = "the bytes after its pixels are ignored"
# What a step of the mantissa is worth under each exponent; an exponent of 0 is black.
_STEPS = np.append(0, np.ldexp(1.0, np.arange(1, 256) - 136)).astype(np.float32)


def read(file: BinaryIO, request: Request) -> Picture:
    head = file.read(_LONGEST_HEADER)
    # One empty line should end the header. Writers also leave it out, or put others in the middle.
    size = re.search(rb"\n\r?\n *" + _RESOLUTION, head) or re.search(rb"\n" + _RESOLUTION, head)
    if not size or size[1] + size[3] not in _ORIENTATIONS:
        raise ValueError("its header is damaged or cut short")
    orientation, rows, columns = _ORIENTATIONS[size[1] + size[3]], int(size[2]), int(size[4])
    width, height = upright_pair((columns, rows), orientation)
    request.check_size(width, height)
    if request.page not in (None, 1):
        raise ValueError(f"page {request.page} cannot be read: a Radiance file has one picture")
    lines = (line.partition(b"=") for line in head[: size.start()].splitlines())
    # Indented lines are the headers of the pictures that this one was made from, and so match no name.
    variables = {name.rstrip().upper(): value.strip() for name, _, value in lines}
    if (kind := variables.get(b"FORMAT", _RGBE).lower()) not in (_RGBE, _XYZE):
        raise ValueError("its FORMAT is neither RGBE nor XYZE")

    def bands() -> Iterator[Array]:
        file.seek(size.end())
        pixels, has_trailer = _unpack(file.read(), rows, columns)
        if has_trailer and _TRAILER not in picture.warnings:
            picture.warnings.append(_TRAILER)
        # EXPOSURE and COLORCORR are already in the pixels. They are left there, as they are how the picture was meant
        # to be seen. Nor is half a step added, as Radiance does: most writers' 1.0 would not come back as 1.0.
        for band in split_bands(upright(pixels, orientation)):
            yield band[..., :3] * _STEPS[band[..., 3:]]

    picture = Picture("Radiance", width, height, 3, "float", bands, orientation=orientation)
    primaries = variables.get(b"PRIMARIES", b"")
    if kind == _XYZE:
        apply_tag(picture, "FORMAT", "XYZE", lambda: EQUAL_ENERGY_XYZ)
    elif primaries.strip(b"0. "):  # Photoshop writes zeros for none
        apply_tag(picture, "PRIMARIES", "PRIMARIES", lambda: _device(primaries))
    if gamma := _unless_one(variables.get(b"GAMMA", b"")):
        picture.warnings.append(f"its GAMMA of {gamma:g} is ignored, as Radiance is linear; --assume gives it a curve")
    if _unless_one(variables.get(b"PIXASPECT", b"")):
        picture.metadata.left_behind.append("pixel aspect ratio")
    return picture


def _unless_one(text: bytes) -> float:
    """A factor that changes something, or else 0."""
    try:
        return float(text) if abs(float(text) - 1) > 0.01 else 0
    except ValueError:
        return 0


def _device(text: bytes) -> Device:
    try:
        values = [float(word) for word in text.split()]
    except ValueError:
        values = []
    if len(values) != 8 or not all(math.isfinite(value) and abs(value) < 100 for value in values):
        raise ValueError("it is not eight chromaticity coordinates")
    red, green, blue, white = zip(values[::2], values[1::2], strict=True)
    if (red, green, blue) == ((1, 0), (0, 1), (0, 0)):
        return EQUAL_ENERGY_XYZ
    return chromaticity_device("PRIMARIES", (red, green, blue), white, LINEAR)


def _unpack(data: bytes, rows: int, columns: int) -> tuple[Array, bool]:
    """The four bytes of every pixel, and whether anything follows them."""
    pixels, at = bytearray(), 0
    for _ in range(rows):
        start = data[at : at + 4]
        if 8 <= columns < 1 << 15 and len(start) == 4 and start[:2] == b"\2\2" and start[2] < 128:
            if int.from_bytes(start[2:]) != columns:
                raise ValueError(_DAMAGED)
            line, at = _planar_line(data, at + 4, columns)
        else:
            line, at = _interleaved_line(data, at, columns)
        pixels += line
    return np.frombuffer(pixels, np.uint8).reshape(rows, columns, 4), bool(data[at:].strip())


def _planar_line(data: bytes, at: int, columns: int) -> tuple[bytes, int]:
    """A line whose four components are run-length coded one after another, and where the next begins."""
    planes = bytearray()
    while len(planes) < 4 * columns:
        if at >= len(data):
            raise ValueError(_CUT_SHORT)
        count = data[at]
        if count > 128:
            planes += data[at + 1 : at + 2] * (count - 128)
            at += 2
        else:
            planes += data[at + 1 : at + 1 + count]
            at += 1 + count
    if len(planes) > 4 * columns or at > len(data):
        raise ValueError(_DAMAGED)
    return np.frombuffer(planes, np.uint8).reshape(4, columns).T.tobytes(), at


def _interleaved_line(data: bytes, at: int, columns: int) -> tuple[bytes, int]:
    """A line of whole pixels, where (1, 1, 1, n) repeats the one before, and where the next begins."""
    plain = data[at : at + 4 * columns]
    if len(plain) == 4 * columns and b"\1\1\1" not in plain:
        return plain, at + len(plain)
    line, shift = bytearray(), 0
    while len(line) < 4 * columns:
        pixel, at = data[at : at + 4], at + 4
        if len(pixel) < 4:
            raise ValueError(_CUT_SHORT)
        if pixel[:3] != b"\1\1\1":
            line += pixel
            shift = 0
        elif not line or shift > 24 or pixel[3] << shift > columns - len(line) // 4:
            raise ValueError(_DAMAGED)
        else:
            line += line[-4:] * (pixel[3] << shift)
            shift += 8
    return bytes(line), at
