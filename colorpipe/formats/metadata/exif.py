"""What EXIF says about a picture, and EXIF corrected for new pixels."""

from ...devices.named import DEVICES
from ..picture import Metadata, Picture
from ..tagging import apply_tag
from .ifd import (
    EXIF_IFD,
    GPS_IFD,
    ICC_PROFILE,
    INTEROP_IFD,
    LONG,
    RATIONAL,
    SHORT,
    Directory,
    Entry,
    child,
    numbers,
    pack_block,
    parse_block,
)

ORIENTATION, X_RESOLUTION, Y_RESOLUTION, RESOLUTION_UNIT = 274, 282, 283, 296
_COLOR_SPACE, _PIXEL_WIDTH, _PIXEL_HEIGHT, _INTEROP_INDEX = 40961, 40962, 40963, 1
_SRGB, _ADOBE_RGB, _UNCALIBRATED = 1, 2, 0xFFFF

# Tags of a first directory that describe the photograph, and not how its pixels are stored: document name,
# description, make, model, page name, software, date, artist, computer, ratings, copyright and Windows' texts.
DESCRIPTIVE_TAGS = frozenset(
    {269, 270, 271, 272, 285, 305, 306, 315, 316, 18246, 18249, 33432, *range(40091, 40096), EXIF_IFD, GPS_IFD}
)
GEOMETRY_TAGS = frozenset({ORIENTATION, X_RESOLUTION, Y_RESOLUTION, RESOLUTION_UNIT})
_YCBCR_POSITIONING = 531  # required of a JPEG's EXIF
_KEPT_TAGS = DESCRIPTIVE_TAGS | GEOMETRY_TAGS | {_YCBCR_POSITIONING}
_STALE_EXIF_TAGS = (INTEROP_IFD, ICC_PROFILE, 37122, 42240)  # and compressed bits per pixel, gamma


def orientation_of(root: Directory) -> int:
    value = numbers(root, ORIENTATION)[:1]
    return int(value[0]) if value and value[0] in range(1, 9) else 1


def resolution_of(root: Directory) -> tuple[float, float] | None:
    """Pixels per inch, as stored."""
    scale = {2.0: 1.0, 3.0: 2.54}.get((numbers(root, RESOLUTION_UNIT) or [2])[0], 0)
    x, y = ((numbers(root, tag) or [0])[0] * scale for tag in (X_RESOLUTION, Y_RESOLUTION))
    return (x, y) if 0 < x < 1e7 and 0 < y < 1e7 else None


def attach_exif(picture: Picture, block: bytes) -> Directory:
    """Keep a block as the picture's EXIF and return its tags; a damaged one gives a warning and no tags."""
    block = block.removeprefix(b"Exif\0\0")
    try:
        root, _ = parse_block(block)
    except ValueError as error:
        picture.warnings.append(f"its EXIF, with any orientation in it, is ignored: {error}")
        return {}
    picture.metadata.exif = block
    return root


def apply_exif_space(picture: Picture, root: Directory) -> None:
    """Offer the colour space that a camera names in EXIF (DCF 2.0)."""
    exif = child(root, EXIF_IFD)
    space, index = numbers(exif, _COLOR_SPACE), child(exif, INTEROP_IFD).get(_INTEROP_INDEX)
    is_option_file = isinstance(index, Entry) and index.data.startswith(b"R03")
    if picture.channels == 4:
        return
    if space == [_ADOBE_RGB] or (space == [_UNCALIBRATED] and is_option_file):
        apply_tag(picture, "EXIF", "EXIF Adobe RGB", lambda: DEVICES["adobe-rgb"])
    elif space == [_SRGB]:
        apply_tag(picture, "EXIF", "EXIF sRGB", lambda: DEVICES["srgb"])


def corrected_exif(exif: bytes, *, width: int, height: int, is_srgb: bool) -> bytes | None:
    """EXIF that is true of the converted, upright picture; None if it has no tags. Raises ValueError if damaged."""
    found, layout = parse_block(exif)
    if not found:
        return None
    root = {tag: entry for tag, entry in found.items() if tag in _KEPT_TAGS}
    if orientation_of(found) > 4 and X_RESOLUTION in root and Y_RESOLUTION in root:
        root[X_RESOLUTION], root[Y_RESOLUTION] = root[Y_RESOLUTION], root[X_RESOLUTION]
    root[ORIENTATION] = Entry.of(SHORT, [1])
    root[EXIF_IFD] = {
        **{tag: entry for tag, entry in child(root, EXIF_IFD).items() if tag not in _STALE_EXIF_TAGS},
        _COLOR_SPACE: Entry.of(SHORT, [_SRGB if is_srgb else _UNCALIBRATED]),
        _PIXEL_WIDTH: Entry.of(LONG, [width]),
        _PIXEL_HEIGHT: Entry.of(LONG, [height]),
    }
    return pack_block(root, layout.order)


def resolution_tags(resolution: tuple[float, float] | None) -> Directory:
    """Without a resolution, unit 1 says that the two are only an aspect ratio."""
    x, y = (Entry.of(RATIONAL, [value]) for value in resolution or (1, 1))
    return {X_RESOLUTION: x, Y_RESOLUTION: y, RESOLUTION_UNIT: Entry.of(SHORT, [2 if resolution else 1])}


def exif_with_resolution(metadata: Metadata) -> bytes | None:
    """For formats that have no other place for it, and because programs believe EXIF's before any other."""
    if not metadata.resolution:
        return metadata.exif
    root, layout = parse_block(metadata.exif or pack_block({ORIENTATION: Entry.of(SHORT, [1])}, "<"))
    return pack_block(root | resolution_tags(metadata.resolution), layout.order)
