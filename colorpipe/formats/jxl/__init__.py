"""JPEG XL."""

from ..format import Format

JPEG_XL = Format(
    "JPEG XL",
    rb"\xff\x0a|\0\0\0\x0cJXL ",
    ("jxl",),
    f"{__name__}.read",
    f"{__name__}.write",
    depths=("8", "10", "12", "16", "half", "float"),
    has_quality=True,
    largest_side=2**30,
)
