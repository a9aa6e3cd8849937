"""What a TIFF page carries beside its pixels and colour."""

import numpy as np
from tifffile import TIFF

from ..metadata.exif import DESCRIPTIVE_TAGS, GEOMETRY_TAGS, resolution_of
from ..metadata.ifd import EXIF_IFD, GPS_IFD, MAKER_NOTE, XMP, Entry, child, pack_block
from ..orientation import upright_pair
from ..picture import Picture
from .directories import PageTags
from .photoshop import IPTC, LAYERS, PHOTOSHOP

METADATA_TAGS = {*DESCRIPTIVE_TAGS, *GEOMETRY_TAGS, XMP, IPTC, PHOTOSHOP}
BLOCK_NAMES = {XMP: "XMP", IPTC: "IPTC", PHOTOSHOP: "Photoshop block", EXIF_IFD: "EXIF", GPS_IFD: "GPS position"}
_DESCRIPTION = 270
# Descriptions in which programs record the layout of the pixels; they would be false of another file.
_LAYOUT_DESCRIPTIONS = (b'{"shape"', b"shape=", b"ImageJ=", b"<?xml")
_NOT_CARRIED = {"GeoTIFF position": {33550, 33922, 34264, 34735}, "GDAL metadata": {42112}}
_FIRST_PRIVATE, _MOST_NAMED = 32768, 3
_WORD_BYTES = {3: 2, 4: 4, 8: 2, 9: 4}  # by the type of a tag


def _as_in_file(page: PageTags, tag: int, start: bytes) -> bytes | None:
    """Bytes that are declared to be words. Some programs swap them with the file's byte order, and some do not."""
    entry = page.values.get(tag)
    if not isinstance(entry, Entry) or not entry.data.strip(b"\0"):
        return None
    swapped = np.frombuffer(entry.data, f"u{_WORD_BYTES.get(entry.kind, 1)}").byteswap().tobytes()
    stored, other = (entry.data, swapped) if page.layout.order == "<" else (swapped, entry.data)
    return other if other.startswith(start) and not stored.startswith(start) else stored


def read_metadata(picture: Picture, page: PageTags) -> None:
    tags = page.values
    picture.metadata.iptc = _as_in_file(page, IPTC, b"\x1c")
    picture.metadata.photoshop = _as_in_file(page, PHOTOSHOP, b"8BIM")
    if LAYERS in page.listed:
        picture.metadata.left_behind.append("stack of Photoshop layers")
    picture.metadata.left_behind += [name for name, marks in _NOT_CARRIED.items() if marks & page.listed]
    if private := sorted(tag for tag in page.listed if tag >= _FIRST_PRIVATE and tag not in TIFF.TAGS):
        picture.metadata.left_behind += [f"private tag {tag}" for tag in private[:_MOST_NAMED]]
    if resolution := resolution_of(tags):
        picture.metadata.resolution = upright_pair(resolution, picture.orientation)
    picture.metadata.xmp = (_as_in_file(page, XMP, b"<") or b"").rstrip(b"\0") or None
    exif = {tag: entry for tag, entry in tags.items() if tag in DESCRIPTIVE_TAGS}
    if isinstance(text := exif.get(_DESCRIPTION), Entry) and text.data.startswith(_LAYOUT_DESCRIPTIONS):
        del exif[_DESCRIPTION]
        if text.data.startswith(b"<?xml"):
            picture.metadata.left_behind.append("XML description")
    if exif:
        exif |= {tag: entry for tag, entry in tags.items() if tag in GEOMETRY_TAGS}
        had_note = MAKER_NOTE in child(exif, EXIF_IFD)
        picture.metadata.exif = pack_block(exif, page.layout.order)
        if had_note and MAKER_NOTE not in child(exif, EXIF_IFD):
            picture.warnings.append("its maker note is dropped: it cannot be moved safely")
