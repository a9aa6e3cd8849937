"""Reads HEIC through pi-heif, an optional extra. libheif crops, rotates and mirrors the pixels itself."""

import io
import sys
from collections.abc import Iterator
from typing import Any, BinaryIO

import numpy as np

from ...utilities.planes import Array
from ...utilities.samples import widen_range
from ..picture import Alpha, Picture, Request
from .container import Container
from .hevc_header import hevc_stream
from .primary import Primary, alpha_items, coded_items
from .reading import read_with

_CHROMA_FORMAT = 16  # its place in an hvcC box


def _decoder() -> Any:
    try:
        import pi_heif
    except ImportError:
        raise ValueError(
            f'reading HEIC needs the extra "heic": run `{sys.executable} -m pip install pi-heif`'
        ) from None
    return pi_heif


def read(file: BinaryIO, request: Request) -> Picture:
    _decoder()  # its absence comes before any fault in the file
    return read_with(_open, file, request)


def _open(container: Container, request: Request) -> tuple[Picture, Primary]:
    tile = coded_items(container, container.items[container.primary], request)[0]
    for item in alpha_items(container):
        coded_items(container, item, request)
    if tile.kind != b"hvc1":
        raise ValueError("it is not coded as HEVC")
    configuration = tile.find(b"hvcC") or b""
    is_grey = len(configuration) > _CHROMA_FORMAT and not configuration[_CHROMA_FORMAT] & 3
    primary = Primary(container, tile, hevc_stream(configuration, tile.data), is_grey=is_grey)

    def opened(*, as_full_range: bool) -> Any:
        alone = io.BytesIO(primary.alone(b"heic", with_geometry=True, as_full_range=as_full_range))
        images = _decoder().open_heif(alone, convert_hdr_to_8bit=False, hdr_to_16bit=False)
        return images[images.primary_index]

    # libheif refuses a stream that is much larger than the container says, so that needs no check here.
    image = opened(as_full_range=False)
    width, height = image.size
    request.check_size(width, height)
    bits, channels = image.info["bit_depth"], 3 if image.mode.startswith("RGB") else 1
    if bits not in (8, 10, 12):
        raise ValueError(f"HEIC of {bits} bits is not supported")

    def codes() -> Array:
        again = opened(as_full_range=True)
        return np.atleast_3d(np.array(again))  # a copy: the pixels are freed with the image, even under a view

    def bands() -> Iterator[Array]:
        pixels = np.atleast_3d(np.asarray(image))
        # libheif widens a narrow range only on the way from YCbCr, and gives grey with alpha as RGBA.
        if is_grey and primary.signal.is_full_range is False:
            pixels = widen_range(pixels, channels, bits)
        return primary.bands(pixels, bits, codes)

    alpha = Alpha.PREMULTIPLIED if image.premultiplied_alpha else Alpha.STRAIGHT if image.has_alpha else Alpha.NONE
    picture = Picture("HEIC", width, height, channels, str(bits), bands, alpha)
    return picture, primary
