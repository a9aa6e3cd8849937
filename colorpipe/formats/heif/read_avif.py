"""Reads AVIF. libavif gives the stored samples; the container's tags and geometry are applied here."""

from collections.abc import Iterator
from typing import BinaryIO

import imagecodecs
import numpy as np

from ...utilities.planes import Array
from ..picture import Alpha, Picture, Request
from .av1_header import SequenceHeader, av1_stream, sequence_header
from .container import Container, Item
from .geometry import shown_size, stored_size, transformed
from .primary import Primary, alpha_items, coded_items
from .reading import read_with


def read(file: BinaryIO, request: Request) -> Picture:
    return read_with(_open, file, request)


def _open(container: Container, request: Request) -> tuple[Picture, Primary]:
    item, alphas = container.items[container.primary], alpha_items(container)
    tiles = coded_items(container, item, request)
    header = _checked_header(tiles, request)
    for each in alphas:
        _checked_header(coded_items(container, each, request), request)
    stream = av1_stream(tiles[0].find(b"av1C") or b"", tiles[0].data)
    primary = Primary(container, tiles[0], stream, is_grey=header.is_grey)

    def decode(*, as_full_range: bool) -> Array:
        alone = primary.alone(b"avif", with_geometry=False, as_full_range=as_full_range)
        pixels = imagecodecs.avif_decode(alone, index=0)
        if pixels.shape[1::-1] != stored_size(item):
            raise ValueError("its pixels do not match its header")
        return np.atleast_3d(transformed(pixels, item))

    def bands() -> Iterator[Array]:
        return primary.bands(decode(as_full_range=False), header.bits, lambda: decode(as_full_range=True))

    # Otherwise libavif undoes premultiplication.
    is_multiplied = primary.has_super_whites and b"prem" in item.references
    alpha = Alpha.NONE if not alphas else Alpha.PREMULTIPLIED if is_multiplied else Alpha.STRAIGHT
    picture = Picture("AVIF", *shown_size(item), 1 if header.is_grey else 3, str(header.bits), bands, alpha)
    return picture, primary


def _checked_header(tiles: list[Item], request: Request) -> SequenceHeader:
    """The first tile's header. The decoder allocates what the headers say, whatever the container does."""
    if any(tile.kind != b"av01" for tile in tiles):
        raise ValueError("it is not coded as AV1")
    headers = [sequence_header(tile.data) for tile in tiles]
    for header in headers:
        request.check_size(header.width, header.height)
    # Tiles overhang the picture by less than one tile each way.
    if sum(header.width * header.height for header in headers) > 4 * request.max_pixels:
        raise ValueError("its tiles are above the limit on pixels; --max-pixels raises it")
    return headers[0]
