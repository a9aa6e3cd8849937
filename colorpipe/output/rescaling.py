"""Metadata that speaks in pixels, for a picture that has been resized."""

import re
import struct
from collections.abc import Callable, Sequence
from dataclasses import replace

from ..formats.metadata import xmp
from ..formats.metadata.exif import scaled_exif
from ..formats.metadata.iptc import pack_data_sets, read_data_sets
from ..formats.metadata.naming import listed
from ..formats.metadata.photoshop import scaled_resources
from ..formats.metadata.xmp_scaling import Factors, scale_lengths
from ..formats.picture import Metadata

_IPTC_SIZES = ((3, 20), (3, 30))
_BOX = struct.Struct("<4i")
# Texts and EXR attributes in which programs repeat such EXIF and XMP, and the ASC's framing, which is in pixels too.
_IN_PIXELS = re.compile(
    r"pixel[xy]dimension|image(width|height|length)$|subject(area|location)|focalplane[xy]res|^gpano:.*pixels"
    r"|framingdecisionlist",
    re.IGNORECASE,
)


def rescaled(metadata: Metadata, old: tuple[int, int], new: tuple[int, int], warn: Callable[[str], None]) -> Metadata:
    """Takes metadata that is true of the upright picture at its old size. The resolution stays."""
    factors = new[0] / old[0], new[1] / old[1]
    if stale := [name for name in (*metadata.text, *metadata.attributes) if _IN_PIXELS.search(name)]:
        warn(f"what is not true of the new size is dropped: {listed(stale)}")
    origin = metadata.windows[0][:2] if metadata.windows else (0, 0)
    attributes = {name: value for name, value in metadata.attributes.items() if name not in stale}
    for name, (kind, value) in attributes.items():
        if kind == "box2i":  # such as originalDataWindow
            attributes[name] = kind, _BOX.pack(*_scaled_window(_BOX.unpack(value), origin, factors))
    windows = [_scaled_window(window, origin, factors) for window in metadata.windows or ()]
    return replace(
        metadata,
        exif=metadata.exif and scaled_exif(metadata.exif, new, factors),
        xmp=xmp.edited(metadata.xmp, lambda rdf: scale_lengths(rdf, factors), warn),
        iptc=pack_data_sets([each for each in read_data_sets(metadata.iptc or b"") if each.key not in _IPTC_SIZES]),
        photoshop=scaled_resources(metadata.photoshop or b"", factors, warn),
        text={keyword: text for keyword, text in metadata.text.items() if keyword not in stale},
        attributes=attributes,
        windows=(windows[0], windows[1]) if windows else None,
    )


def _scaled_window(window: Sequence[int], origin: Sequence[int], factors: Factors) -> tuple[int, ...]:
    """Edges are measured from the data window's corner, so that it comes out at exactly the new size."""

    def edge(place: int, axis: int) -> int:
        scaled = round(origin[axis] * factors[axis]) + round((place - origin[axis]) * factors[axis])
        return min(max(scaled, -(2**31)), 2**31 - 1)

    left, top = edge(window[0], 0), edge(window[1], 1)
    return left, top, max(left, edge(window[2] + 1, 0) - 1), max(top, edge(window[3] + 1, 1) - 1)
