"""What an output carries over from its input, and what it records of its own."""

from collections.abc import Callable
from dataclasses import replace

from ..devices.named import DEVICES
from ..formats.format import Format
from ..formats.metadata import photoshop, xmp
from ..formats.metadata.exif import corrected_exif
from ..formats.metadata.iptc import corrected_iptc
from ..formats.metadata.naming import listed
from ..formats.picture import Metadata, Picture
from ..profile import Profile
from ..profile.recorded import record

Warn = Callable[[str], None]
# What programs note of every file that they write. A new file has lost nothing by not repeating it.
_HOUSEKEEPING = {"capdate", "utcoffset", "software", "exif:imagehistory"}


def output_metadata(
    picture: Picture, destination: Profile, peak: float, entry: Format, *, strip: bool, warn: Warn
) -> Metadata:
    """The viewing conditions stay even when stripping: like colour tags, they say what the pixels mean."""
    if strip:
        picture = replace(picture, metadata=Metadata(windows=picture.metadata.windows))
    left_behind = list(picture.metadata.left_behind)
    is_srgb = destination.device == DEVICES["srgb"] or entry.has_gain_map
    exif = _exif(picture, is_srgb, warn)
    packet = _xmp(picture, record(destination, peak), entry, left_behind, warn)
    for kind in dict.fromkeys(left_behind):
        warn(f"its {kind} is not carried over")
    return replace(_carried(picture, entry, warn), exif=exif, xmp=packet)


def _exif(picture: Picture, is_srgb: bool, warn: Warn) -> bytes | None:
    if not (block := picture.metadata.exif):
        return None
    try:
        return corrected_exif(
            block,
            width=picture.width,
            height=picture.height,
            is_srgb=is_srgb,
            orientation=picture.orientation,
            warn=warn,
        )
    except ValueError as error:
        warn(f"its EXIF is dropped: {error}")
        return None


def _xmp(picture: Picture, conditions: dict[str, str], entry: Format, left_behind: list[str], warn: Warn) -> bytes:
    if (found := picture.metadata.xmp) and found.strip(b"\0 \t\r\n"):
        lost: list[str] = []
        try:
            packet = xmp.corrected(found, picture.orientation, left_behind, lost)
            if len(packet) > entry.largest_xmp:
                raise ValueError(f"it is too large for {entry.name}")
            if lost:
                warn(f"part of its XMP is damaged and is dropped: {listed(lost)}")
            return xmp.with_properties(packet, "colorpipe", xmp.COLORPIPE, conditions)
        except ValueError as error:
            warn(f"its XMP is dropped: {error}")
    return xmp.with_properties(None, "colorpipe", xmp.COLORPIPE, conditions)


def _carried(picture: Picture, entry: Format, warn: Warn) -> Metadata:
    """The metadata, with those kinds that only some formats hold corrected or cleared."""
    found, size = picture.metadata, (picture.width, picture.height)
    resources, kinds = photoshop.corrected_resources(found.photoshop or b"", size, picture.orientation, warn)
    iptc = found.iptc or photoshop.iptc_in(found.photoshop or b"")
    if iptc and iptc.startswith((b"8BIM", b"Photoshop")):  # as ImageMagick stores it
        iptc = photoshop.iptc_in(iptc)
    found = replace(found, photoshop=resources, iptc=corrected_iptc(iptc or b"", warn))
    names = {
        "iptc": "IPTC block",
        "photoshop": f"Photoshop data ({listed(kinds)})",
        "text": "comment" if list(found.text) == ["Comment"] else f"text ({listed(found.text)})",
        "attributes": f"EXR header ({listed(found.attributes)})",
    }
    dropped = [field for field in names if getattr(found, field) and field not in entry.carries]
    for field in dropped:
        content = getattr(found, field)
        if not (isinstance(content, dict) and set(map(str.lower, content)) <= _HOUSEKEEPING):
            warn(f"its {names[field]} is not carried over to {entry.name}")
    return replace(found, **{field: getattr(Metadata(), field) for field in dropped})
