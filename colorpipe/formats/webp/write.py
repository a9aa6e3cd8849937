"""Writes WebP, through Pillow."""

from collections.abc import Iterable
from typing import BinaryIO

from PIL import Image

from ...devices.icc.write import icc_of
from ...devices.named import as_rgb
from ...utilities.planes import Array
from ..bands import join_bands
from ..metadata.exif import exif_with_resolution
from ..picture import Output

_QUALITY, _LOSSLESS = 90, 100
_LOSSLESS_EFFORT = 25  # more takes much longer and gains little


def write(file: BinaryIO, output: Output, bands: Iterable[Array]) -> None:
    if output.device.channels == 1:  # WebP has no grey
        bands = (band[..., [0, 0, 0, 1][: output.samples + 2]] for band in bands)
    is_lossless = output.quality == _LOSSLESS
    Image.fromarray(join_bands(bands, output.height)).save(
        file,
        "WEBP",
        lossless=is_lossless,
        exact=is_lossless,  # keeps the colour of transparent pixels
        quality=_LOSSLESS_EFFORT if is_lossless else output.quality or _QUALITY,
        icc_profile=icc_of(as_rgb(output.device)),
        exif=exif_with_resolution(output.metadata) or b"",
        xmp=output.metadata.xmp or b"",
    )
