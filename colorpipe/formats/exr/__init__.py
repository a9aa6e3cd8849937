"""OpenEXR."""

from ..format import Format
from ..picture import Alpha

EXR = Format(
    "EXR",
    rb"v/1\x01",
    ("exr",),
    f"{__name__}.read",
    f"{__name__}.write",
    depths=("half", "float"),
    alphas=(Alpha.PREMULTIPLIED,),
    compressions=("zip", "piz", "zips", "rle", "dwaa", "none"),
    has_layers=True,
    has_resolution=True,
    carries=("attributes",),
    has_windows=True,
    is_linear=True,
)
