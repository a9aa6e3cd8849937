"""Reads JPEG XR (ITU-T T.832), whose tags are laid out as TIFF's are."""

import io
import struct
from collections.abc import Iterator
from functools import cache
from typing import BinaryIO

import numpy as np

from ...utilities.planes import Array
from ..bands import split_bands
from ..common.header import CUT_SHORT, bytes_at, check_page, set_orientation, set_resolution
from ..metadata.exif import DESCRIPTIVE_TAGS, apply_exif_space
from ..metadata.ifd import ICC_PROFILE, XMP, Directory, Layout, data_of, numbers, pack_block
from ..orientation import upright
from ..picture import Alpha, Picture, Request
from ..tagging import apply_icc, apply_tag
from . import scrgb
from .decode import ALPHA_BYTES, ALPHA_START, IMAGE_BYTES, IMAGE_START, PIXEL_FORMAT, TRANSFORMATION, decode
from .pixel_formats import PIXEL_FORMATS, SHARED_EXPONENT

_IPTC, _PHOTOSHOP, _X_RESOLUTION, _Y_RESOLUTION = 33723, 34377, 0xBC82, 0xBC83
_ORIENTATIONS = dict(enumerate((1, 4, 2, 3, 6, 7, 5, 8)))  # as EXIF numbers them


def _number(tags: Directory, tag: int) -> int:
    values = numbers(tags, tag)
    return int(values[0]) if values and 0 <= values[0] < 2**32 else 0


def _codestream(file: BinaryIO, start: int, size: int) -> bytes:
    """jxrlib would make up the pixels of a file that is cut short."""
    data = bytes_at(file, start, size or None)
    if len(data) < size != file.seek(0, io.SEEK_END):  # jxrlib gives the whole file's size as alpha's
        raise ValueError(CUT_SHORT)
    if not data.startswith(b"WMPHOTO\0") or len(data) < 20:
        raise ValueError("its pixel data is missing or damaged")
    return data


def _size(codestream: bytes) -> tuple[int, int]:
    right, bottom = struct.unpack_from(">HH" if codestream[10] & 0x80 else ">II", codestream, 12)
    return right + 1, bottom + 1


def read(file: BinaryIO, request: Request) -> Picture:
    first = int.from_bytes(bytes_at(file, 4, 4), "little")
    tags = Layout().read(file, first, range(PIXEL_FORMAT, ALPHA_BYTES + 1))
    image = _codestream(file, _number(tags, IMAGE_START), _number(tags, IMAGE_BYTES))
    width, height = _size(image)
    request.check_size(width, height)
    check_page(request)
    guid = data_of(tags, PIXEL_FORMAT)
    if not (kind := PIXEL_FORMATS.get(guid)):
        raise ValueError("its pixel format is not one of JPEG XR's grey, RGB or CMYK ones")
    alpha, alpha_start = b"", _number(tags, ALPHA_START)
    if kind.alpha is not Alpha.NONE and alpha_start:
        alpha = _codestream(file, alpha_start, _number(tags, ALPHA_BYTES))
        if _size(alpha) != (width, height):
            raise ValueError("its alpha is damaged")
    is_scrgb = kind.depth in ("half", "float")

    @cache
    def pixels() -> Array:
        decoded = decode(kind.decoded_as or guid, width, height, image, alpha)
        if is_scrgb and kind.alpha is not Alpha.NONE and not decoded[..., -1].any():  # a game need not draw alpha
            picture.warnings.append("its alpha is 0 everywhere, and is ignored")
            decoded[..., -1] = 1
        return decoded

    def bands() -> Iterator[Array]:
        for band in split_bands(upright(pixels(), picture.orientation)):
            if is_scrgb:
                yield scrgb.as_pq(
                    scrgb.without_exponent(band) if guid == SHARED_EXPONENT else band, kind.channels, kind.alpha
                )
            elif kind.bits:
                yield band | band >> np.array(kind.bits, np.uint8)
            else:
                yield (band != 0) * np.uint8(255) if band.dtype == bool else band

    picture = Picture("JPEG XR", width, height, kind.channels, kind.depth, bands, kind.alpha)
    if is_scrgb:
        picture.depth, picture.alpha = "16", Alpha.NONE if kind.alpha is Alpha.NONE else Alpha.STRAIGHT
    set_orientation(picture, _ORIENTATIONS.get(_number(tags, TRANSFORMATION), 1))
    set_resolution(picture, *((numbers(tags, tag) or [0])[0] for tag in (_X_RESOLUTION, _Y_RESOLUTION)))
    _read_metadata(picture, file, first, is_scrgb)
    return picture


def _read_metadata(picture: Picture, file: BinaryIO, first: int, is_scrgb: bool) -> None:
    tags: Directory = {}
    kinds = {"ICC profile": {ICC_PROFILE}, "XMP": {XMP}, "IPTC": {_IPTC}, "Photoshop block": {_PHOTOSHOP}}
    for name, wanted in (*kinds.items(), ("EXIF", DESCRIPTIVE_TAGS)):
        try:
            tags |= Layout().read(file, first, wanted)
        except ValueError as error:
            picture.warnings.append(f"its {name} is ignored: {error}")
    if is_scrgb:
        apply_tag(picture, "pixel format", "scRGB", lambda: scrgb.DEVICE)
    if profile := data_of(tags, ICC_PROFILE):
        apply_icc(picture, profile)
    apply_exif_space(picture, tags)
    metadata = picture.metadata
    metadata.xmp, metadata.iptc, metadata.photoshop = (data_of(tags, tag) or None for tag in (XMP, _IPTC, _PHOTOSHOP))
    if exif := {tag: entry for tag, entry in tags.items() if tag in DESCRIPTIVE_TAGS}:
        metadata.exif = pack_block(exif, "<")
