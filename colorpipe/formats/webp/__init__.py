"""WebP."""

from ..format import Format

WEBP = Format(
    "WebP",
    rb"RIFF....WEBP",
    ("webp",),
    f"{__name__}.read",
    f"{__name__}.write",
    has_quality=True,
    largest_side=16383,
)
