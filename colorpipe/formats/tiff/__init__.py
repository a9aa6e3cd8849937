"""TIFF and BigTIFF."""

from ..format import Format
from ..picture import Alpha

TIFF = Format(
    "TIFF",
    rb"II[*+]\0|MM\0[*+]",
    ("tif", "tiff"),
    f"{__name__}.read",
    f"{__name__}.write",
    depths=("8", "16", "half", "float"),
    channels=(1, 3, 4),
    alphas=(Alpha.STRAIGHT, Alpha.PREMULTIPLIED),
    compressions=("none", "deflate", "lzw", "zstd", "packbits"),
    has_resolution=True,
    carries=("iptc", "photoshop"),
    is_streamed=True,
)
