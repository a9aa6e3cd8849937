"""PNG."""

from ..format import Format

PNG = Format(
    "PNG",
    rb"\x89PNG",
    ("png",),
    f"{__name__}.read",
    f"{__name__}.write",
    depths=("8", "16"),
    compressions=("fast", "best", "none"),
    has_progressive=True,
    has_resolution=True,
    carries=("iptc", "text"),
    is_streamed=True,
)
