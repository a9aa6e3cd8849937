"""Reads JPEG 2000."""

from collections.abc import Iterator
from dataclasses import replace
from typing import BinaryIO

import numpy as np

from ...utilities.planes import Array
from ...utilities.samples import full_range, quantise, to_float
from ..bands import BAND_PIXELS
from ..common.header import check_page, dropped_channels, set_comments
from ..common.spaces import as_signal, ycc_as_rgb
from ..orientation import upright
from ..picture import Picture, Request
from .channels import Channels, channels_of
from .codestream import parse_codestream
from .container import attach_metadata, parse_container
from .decode import Decoder
from .space import Space, spaces_of


def read(file: BinaryIO, request: Request) -> Picture:
    container = parse_container(file.read())
    pages, warnings = len(container.codestreams), container.warnings
    check_page(request, pages)
    if pages > 1 and request.page is None:
        warnings.append(f"it has {pages} codestreams; only the first is read, and --page picks another")
    stream = parse_codestream(container.codestreams[(request.page or 1) - 1])
    request.check_size(stream.width, stream.height)
    coded, has_end = stream.without_end()
    if not has_end:
        warnings.append("its end marker is missing, but all of its pixels are there")
    space, *fallbacks = spaces_of(container.bodies(b"colr"), stream)
    decoder = Decoder(stream, is_sycc=space.is_sycc)
    channels = channels_of(container, decoder.bits, space.colours)
    if decoder.undoes_sycc or len(channels.colours) != 3:
        space = replace(space, matrix=0)
    if decoder.is_reduced:
        warnings.append("its subsampled components are read at 8 bits, though they have more")
    if channels.dropped:
        warnings.append(dropped_channels(channels.dropped))
    if container.first(b"opct")[:1] == b"\2":
        warnings.append("its transparent key colour is read as opaque")
    deepest = max(channel.bits for channel in (*channels.colours, channels.opacity) if channel)
    depth = "8" if deepest <= 8 else "16"

    def bands() -> Iterator[Array]:
        planes = [upright(plane, picture.orientation) for plane in decoder.decode(coded)]
        rows = max(1, BAND_PIXELS // picture.width)
        for top in range(0, picture.height, rows):
            yield np.ascontiguousarray(_band([plane[top : top + rows] for plane in planes], channels, space, depth))

    picture = Picture("JPEG 2000", stream.width, stream.height, len(channels.colours), depth, bands, channels.alpha)
    picture.warnings, picture.tags.has_super_whites = warnings, space.is_narrow
    space.tag(picture)
    for fallback in fallbacks:
        if fallback.lab is None:  # whose device is for converted samples
            fallback.tag(picture)
    attach_metadata(picture, container)
    set_comments(picture, stream.comments)
    return picture


def _widened(samples: Array, bits: int, depth: str) -> Array:
    if bits <= 8 and depth == "16":
        return quantise(samples / (2**bits - 1), depth)
    return full_range(samples, bits)


def _colour(planes: list[Array], bits: list[int], space: Space, depth: str) -> Array:
    if space.lab is not None:
        return space.lab_as_xyz(planes, bits)
    if space.is_sycc and bits == [8, 8, 8] and depth == "8":
        from PIL import Image  # several times as fast

        return np.asarray(Image.merge("YCbCr", [Image.fromarray(full_range(p, 8)) for p in planes]).convert("RGB"))
    if space.matrix or space.is_narrow:
        codes = np.stack([plane * 2.0 ** (bits[0] - own) for plane, own in zip(planes, bits, strict=True)], axis=2)
        if not space.matrix:
            return as_signal(codes, bits[0], is_narrow=True).clip(min=0)
        rgb = ycc_as_rgb(codes, bits[0], space.matrix, is_narrow=space.is_narrow)
        return rgb.clip(min=0) if space.is_narrow else quantise(rgb, depth)
    colour = np.stack([_widened(plane, own, depth) for plane, own in zip(planes, bits, strict=True)], axis=2)
    return ~colour if space.is_inverted else colour


def _band(planes: list[Array], channels: Channels, space: Space, depth: str) -> Array:
    samples, bits = [each.samples(planes) for each in channels.colours], [each.bits for each in channels.colours]
    colour = _colour(samples, bits, space, depth)
    if channels.opacity is None:
        return colour
    alpha = _widened(channels.opacity.samples(planes), channels.opacity.bits, depth)
    return np.dstack([colour, to_float(alpha) if colour.dtype.kind == "f" else alpha])
