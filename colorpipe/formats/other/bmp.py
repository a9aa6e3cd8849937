"""What Pillow passes over in a BMP: its colour space, and channels of unusual widths or places."""

import struct
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from ...colorimetry.cie import D65_XY, xyz_to_xy
from ...devices.base import Device
from ...devices.curves import SRGB, Curve, Gamma
from ...devices.matrix import MatrixDevice, primaries_matrix, rows_of
from ...devices.named import BT709, DEVICES, recognise
from ...utilities.planes import Array
from ..bands import split_bands
from ..common.header import CUT_SHORT, bytes_at, check_page, set_resolution
from ..picture import DEPTH_TYPES, Alpha, Picture, Request
from ..tagging import apply_icc, apply_tag, reject_tag

_FILE_HEADER, _V3, _V4, _V5 = 14, 56, 108, 124
_PLAIN, _MASKS, _MASKS_WITH_ALPHA = 0, 3, 6
_BGR = (0xFF0000, 0xFF00, 0xFF)
_PILLOWS_MASKS = ((0xF800, 0x7E0, 0x1F, 0), (0x7C00, 0x3E0, 0x1F, 0), (0, 0, 0, 0))
_ORIGIN = "colour space"


def _header(file: BinaryIO) -> tuple[int, bytes]:
    """Its stated size, and as many bytes as the longest header has."""
    header = bytes_at(file, _FILE_HEADER, _V5).ljust(_V5, b"\0")
    return int.from_bytes(header[:4], "little"), header


def read_masked(file: BinaryIO, request: Request) -> Picture | None:
    """A BMP whose channels are given by masks; None for any other, and for plain 16-bit ones, which Pillow reads."""
    size, header = _header(file)
    width, height, bits, compression, x, y = struct.unpack_from("<ii2xHI4xii", header, 4)
    *masks, alpha_mask = struct.unpack_from("<4I", header, 40)
    alpha_mask *= size >= _V3 or compression == _MASKS_WITH_ALPHA
    if size not in (40, 52, _V3, _V4, _V5) or bits not in (16, 32):
        return None
    if compression == _PLAIN and bits == 32 and alpha_mask == 0xFF000000:
        masks = list(_BGR)
    elif compression not in (_MASKS, _MASKS_WITH_ALPHA) or (*masks, alpha_mask) in _PILLOWS_MASKS:
        return None
    request.check_size(width, abs(height))
    check_page(request)
    stride, start = (width * bits + 31) // 32 * 4, int.from_bytes(bytes_at(file, 10, 4), "little")
    data = bytes_at(file, start, stride * abs(height))
    if len(data) < stride * (abs(height) - 1) + width * bits // 8:
        raise ValueError(CUT_SHORT)
    if any(mask >> bits for mask in masks) or not all(masks):
        raise ValueError("the masks of its channels are damaged")
    words = np.ndarray((abs(height), width), f"<u{bits // 8}", data, strides=(stride, bits // 8))
    # Programs that do not use the alpha that they declare leave it zero.
    if not alpha_mask >> bits and (words & alpha_mask).any():
        masks.append(alpha_mask)
    depth = "8" if max(mask.bit_count() for mask in masks) <= 8 else "16"

    def channel(band: Array, mask: int) -> Array:
        shift, top = (mask & -mask).bit_length() - 1, 2 ** int(depth) - 1
        samples = (band & mask) >> shift
        return (samples if mask >> shift == top else np.rint(samples * (top / (mask >> shift)))).astype(
            DEPTH_TYPES[depth]
        )

    def bands() -> Iterator[Array]:
        for band in split_bands(words if height < 0 else words[::-1]):
            yield np.concatenate([channel(band, mask) for mask in masks], axis=2)

    alpha = Alpha.STRAIGHT if len(masks) == 4 else Alpha.NONE
    picture = Picture("BMP", width, abs(height), 3, depth, bands, alpha)
    set_resolution(picture, x * 0.0254, y * 0.0254)
    describe(picture, file)
    return picture


def describe(picture: Picture, file: BinaryIO) -> None:
    size, header = _header(file)
    _mention_fourth_byte(picture, file, size, header)
    if size not in (_V4, _V5):
        return
    kind = header[56:60][::-1]
    if kind == b"MBED" and size == _V5:
        offset, length = struct.unpack_from("<II", header, 112)
        apply_icc(picture, bytes_at(file, _FILE_HEADER + offset, length))
    elif kind == b"LINK":
        reject_tag(picture, "ICC profile", "it is only linked; give that file with --assume")
    elif kind in (b"sRGB", b"Win "):
        apply_tag(picture, _ORIGIN, "sRGB", lambda: DEVICES["srgb"])
    elif kind == bytes(4) and any(header[60:_V4]):
        apply_tag(picture, _ORIGIN, "endpoints and gamma", lambda: _calibrated(header))


def _mention_fourth_byte(picture: Picture, file: BinaryIO, size: int, header: bytes) -> None:
    if size < 40 or picture.alpha is not Alpha.NONE or struct.unpack_from("<HI", header, 14) != (32, _PLAIN):
        return
    start = int.from_bytes(bytes_at(file, 10, 4), "little")
    spare = np.frombuffer(bytes_at(file, start, 4 * picture.width * picture.height), np.uint8)[3::4]
    if spare.size and spare.min() != spare.max():
        picture.warnings.append("its fourth channel is dropped: it may be transparency, but the header declares none")


def _curve(fixed: int) -> Curve:
    """Some programs store the exponent that decodes, and some its inverse."""
    if not fixed:
        return SRGB
    if not 0.1 <= (gamma := fixed / 65536) <= 10:
        raise ValueError(f"its gamma of {gamma:g} cannot be right")
    return Gamma(round(max(gamma, 1 / gamma), 3))


def _calibrated(header: bytes) -> Device:
    endpoints = np.array(struct.unpack_from("<9i", header, 60)).reshape(3, 3) / 2**30
    red, green, blue = map(_curve, struct.unpack_from("<3I", header, 96))
    primaries, white = BT709, D65_XY
    if endpoints.any():
        if not endpoints.sum(axis=1).min() > 0:
            raise ValueError("its endpoints are not colours")
        primaries = (xyz_to_xy(endpoints[0]), xyz_to_xy(endpoints[1]), xyz_to_xy(endpoints[2]))
        # They should be XYZ, which add up to white. Most programs write x, y and z, which say nothing of it.
        if not np.allclose(endpoints.sum(axis=1), 1, atol=0.01):
            white = xyz_to_xy(endpoints.sum(axis=0))
    rows = rows_of(primaries_matrix(primaries, white))
    return recognise(MatrixDevice("the BMP's calibrated RGB", rows, white, (red, green, blue)))
