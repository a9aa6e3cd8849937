"""Reads AVIF. libavif gives the stored samples; the container's tags and geometry are applied here."""

from collections.abc import Iterator
from typing import BinaryIO

import imagecodecs

from ...utilities.planes import Array
from ...utilities.samples import full_range
from ..bands import split_bands
from ..picture import Alpha, Picture, Request
from .av1_header import SequenceHeader, sequence_header
from .container import Item, parse
from .geometry import shown_size, stored_size, transformed
from .primary import alpha_items, code_points, coded_items, describe


def read(file: BinaryIO, request: Request) -> Picture:
    data = file.read()
    container = parse(data)
    primary, alphas = container.items[container.primary], alpha_items(container)
    tiles = coded_items(container, primary, request)
    header = _checked_header(tiles, request)
    for item in alphas:
        _checked_header(coded_items(container, item, request), request)
    primaries, transfer, _ = code_points([primary, tiles[0]]) or (header.primaries, header.transfer, True)

    def bands() -> Iterator[Array]:
        # With this major brand, libavif decodes the primary item even if there is a track.
        pixels = imagecodecs.avif_decode(data[:8] + b"avif" + data[12:] if container.has_tracks else data, index=0)
        if pixels.shape[1::-1] != stored_size(primary):
            raise ValueError("its pixels do not match its header")
        for band in split_bands(transformed(pixels, primary)):
            yield full_range(band, header.bits)

    alpha = Alpha.STRAIGHT if alphas else Alpha.NONE  # libavif undoes premultiplication
    picture = Picture("AVIF", *shown_size(primary), 1 if header.is_grey else 3, str(header.bits), bands, alpha)
    describe(picture, container, tiles[0], (primaries, transfer), request)
    return picture


def _checked_header(tiles: list[Item], request: Request) -> SequenceHeader:
    """The first tile's header. The decoder allocates what the headers say, whatever the container does."""
    if any(tile.kind != b"av01" for tile in tiles):
        raise ValueError("its primary picture is not coded as AV1")
    headers = [sequence_header(tile.data) for tile in tiles]
    for header in headers:
        request.check_size(header.width, header.height)
    # Tiles overhang the picture by less than one tile each way.
    if sum(header.width * header.height for header in headers) > 4 * request.max_pixels:
        raise ValueError("its tiles are above the limit on pixels; --max-pixels raises it")
    return headers[0]
