"""Reads HEIC through pi-heif, an optional extra. libheif crops, rotates and mirrors the pixels itself."""

import io
import sys
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from ...utilities.planes import Array
from ...utilities.samples import full_range, widen_range
from ..bands import split_bands
from ..picture import Alpha, Picture, Request
from .container import parse
from .primary import UNTAGGED, alpha_items, code_points, coded_items, describe


def read(file: BinaryIO, request: Request) -> Picture:
    try:
        import pi_heif
    except ImportError:
        raise ValueError(
            f'reading HEIC needs the extra "heic": run `{sys.executable} -m pip install pi-heif`'
        ) from None
    data = file.read()
    container = parse(data)
    primary = container.items[container.primary]
    tile = coded_items(container, primary, request)[0]
    for item in alpha_items(container):
        coded_items(container, item, request)
    if tile.kind != b"hvc1":
        raise ValueError("its primary picture is not coded as HEVC")
    primaries, transfer, is_full_range = code_points([primary, tile]) or (*UNTAGGED, True)
    # libheif refuses a stream that is much larger than the container says, so that needs no check here.
    images = pi_heif.open_heif(io.BytesIO(data), convert_hdr_to_8bit=False, hdr_to_16bit=False)
    image = images[images.primary_index]
    width, height = image.size
    request.check_size(width, height)
    bits, channels = image.info["bit_depth"], 3 if image.mode.startswith("RGB") else 1
    if bits not in (8, 10, 12):
        raise ValueError(f"HEIC of {bits} bits is not supported")

    def bands() -> Iterator[Array]:
        for band in split_bands(np.asarray(image)):
            # libheif widens a narrow range only on the way to RGB.
            yield full_range(widen_range(band, 1, bits) if channels == 1 and not is_full_range else band, bits)

    alpha = Alpha.PREMULTIPLIED if image.premultiplied_alpha else Alpha.STRAIGHT if image.has_alpha else Alpha.NONE
    picture = Picture("HEIC", width, height, channels, str(bits), bands, alpha)
    describe(picture, container, tile, (primaries, transfer), request)
    if len(images) > 1 and request.page is None:
        picture.warnings.append(f"it holds {len(images)} pictures; only the primary one is read")
    return picture
