"""The crop, rotation and mirroring of a HEIF item, applied in the order of its properties."""

import struct
from fractions import Fraction
from math import floor

import numpy as np

from ...utilities.planes import Array
from ..orientation import upright
from .container import Item, Property

GEOMETRY = (b"clap", b"irot", b"imir")


def geometry_of(item: Item) -> list[Property]:
    return [one for one in item.properties if one.name in GEOMETRY]


def stored_size(item: Item) -> tuple[int, int]:
    body = item.find(b"ispe") or b""
    if len(body) < 12:
        raise ValueError("its size is missing")
    return int.from_bytes(body[4:8]), int.from_bytes(body[8:12])


def shown_size(item: Item) -> tuple[int, int]:
    height, width = transformed(np.broadcast_to(np.uint8(0), stored_size(item)[::-1]), item).shape
    return width, height


def orientation_of_item(item: Item) -> int:
    """The EXIF orientation that does what the item's rotation and mirroring do."""
    probe = np.arange(4).reshape(2, 2)
    turned = transformed(probe, item, crop=False)
    return next(number for number in range(1, 9) if np.array_equal(upright(probe, number), turned))


def transformed(pixels: Array, item: Item, *, crop: bool = True) -> Array:
    """A view of the stored pixels as they are to be shown."""
    for one in item.properties:
        if one.name == b"irot":
            pixels = np.rot90(pixels, int.from_bytes(one.body[:1]) & 3)
        elif one.name == b"imir":
            pixels = np.flip(pixels, int.from_bytes(one.body[:1]) & 1)
        elif one.name == b"clap" and crop:
            pixels = _cropped(pixels, one.body)
    return pixels


def _cropped(pixels: Array, body: bytes) -> Array:
    try:
        width, height, right, down = (Fraction(*pair) for pair in struct.iter_unpack(">iI", body))
    except (struct.error, ValueError, ZeroDivisionError):
        raise ValueError("its crop is damaged") from None
    return pixels[_span(len(pixels), height, down), _span(pixels.shape[1], width, right)]


def _span(whole: int, size: Fraction, shift: Fraction) -> slice:
    start, count = floor(shift + (whole - size) / 2), floor(size + Fraction(1, 2))
    if start < 0 or count < 1 or start + count > whole:
        raise ValueError("its crop lies outside the picture")
    return slice(start, start + count)
