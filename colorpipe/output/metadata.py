"""What an output carries over from its input, and what it records of its own."""

from collections.abc import Callable
from dataclasses import replace

from ..devices.named import DEVICES
from ..formats.format import Format
from ..formats.metadata import xmp
from ..formats.metadata.exif import corrected_exif
from ..formats.picture import Metadata, Picture
from ..profile import Profile
from ..profile.recorded import record


def output_metadata(
    picture: Picture, destination: Profile, peak: float, entry: Format, *, strip: bool, warn: Callable[[str], None]
) -> Metadata:
    """The viewing conditions stay even when stripping: like colour tags, they say what the pixels mean."""
    found = Metadata(windows=picture.metadata.windows) if strip else picture.metadata
    for kind in found.left_behind:
        warn(f"its {kind} is not carried over")
    exif = packet = None
    try:
        if found.exif:
            is_srgb = destination.device == DEVICES["srgb"] or entry.has_gain_map
            exif = corrected_exif(found.exif, width=picture.width, height=picture.height, is_srgb=is_srgb)
    except ValueError as error:
        warn(f"its EXIF is dropped: {error}")
    try:
        packet = xmp.corrected(found.xmp) if found.xmp else None
        if packet and len(packet) > entry.largest_xmp:
            raise ValueError(f"it is too large for {entry.name}")
    except ValueError as error:
        packet = None
        warn(f"its XMP is dropped: {error}")
    packet = xmp.with_properties(packet, "colorpipe", xmp.COLORPIPE, record(destination, peak))
    return replace(found, exif=exif, xmp=packet)
