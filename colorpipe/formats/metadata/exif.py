"""What EXIF says about a picture, and EXIF corrected for new pixels."""

import re
from collections.abc import Callable

from ...devices.named import DEVICES
from ..orientation import upright_pair
from ..picture import Metadata, Picture
from ..tagging import apply_tag
from .ifd import (
    EXIF_IFD,
    GPS_IFD,
    ICC_PROFILE,
    INTEROP_IFD,
    LONG,
    MAKER_NOTE,
    RATIONAL,
    SHORT,
    Directory,
    Entry,
    child,
    numbers,
    pack_block,
    parse_block,
)
from .naming import listed, tag_name
from .turning import upright_point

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
# Exposure, date, comment, camera and lens: EXIF has them in its own directory, TIFF/EP and raw converters in the first.
_STRAY_TAGS = frozenset({33434, 33437, 34850, 34855, 36867, 36868, *range(37377, 37387), 37510, *range(42032, 42038)})
_SUBJECT_TAGS = (37396, 41492)  # a centre in pixels, and then perhaps a diameter, or a width and height
_FOCAL_PLANE_RESOLUTIONS = (41486, 41487)  # pixels to a unit of the sensor, from which programs work out its size
_TIFF_HEADER = re.compile(rb"II\*\0|MM\0\*")
_LONGEST_PREFIX, _ENTRY_BYTES = 16, 12


def orientation_of(root: Directory) -> int:
    value = numbers(root, ORIENTATION)[:1]
    return int(value[0]) if value and value[0] in range(1, 9) else 1


def resolution_of(root: Directory) -> tuple[float, float] | None:
    """Pixels per inch, as stored."""
    scale = {2.0: 1.0, 3.0: 2.54}.get((numbers(root, RESOLUTION_UNIT) or [2])[0], 0)
    x, y = ((numbers(root, tag) or [0])[0] * scale for tag in (X_RESOLUTION, Y_RESOLUTION))
    return (x, y) if 0 < x < 1e7 and 0 < y < 1e7 else None


def tiff_start(block: bytes) -> int | None:
    """Where the TIFF header is: writers put "Exif" before it once, twice, misspelt or not at all."""
    return match.start() if (match := _TIFF_HEADER.search(block, 0, _LONGEST_PREFIX + 4)) else None


def warn_of_damaged_tags(picture: Picture, damaged: list[str]) -> None:
    if damaged:
        picture.warnings.append(f"part of its EXIF is damaged and is ignored: {listed(damaged)}")


def attach_exif(picture: Picture, block: bytes) -> Directory:
    """Keep a block as the picture's EXIF and return its tags. Those that are damaged are left out, with a warning."""
    block = block[tiff_start(block) :]
    damaged: list[str] = []
    try:
        root, _ = parse_block(block, damaged)
    except ValueError as error:
        picture.warnings.append(f"its EXIF, with any orientation in it, is ignored: {error}")
        return {}
    warn_of_damaged_tags(picture, damaged)
    picture.metadata.exif = block
    return root


def merge_exif(picture: Picture, block: bytes) -> Directory:
    """Add the tags of a further block that the picture's EXIF lacks, and return them all."""
    root, layout = parse_block(picture.metadata.exif or b"")
    damaged: list[str] = []
    try:
        root = _filled(root, parse_block(block[tiff_start(block) :], damaged)[0])
    except ValueError as error:
        picture.warnings.append(f"a further EXIF block is ignored: {error}")
        return root
    picture.warnings.append("it has more than one EXIF block; where they differ, the first is used")
    warn_of_damaged_tags(picture, damaged)
    picture.metadata.exif = pack_block(root, layout.order)
    return root


def _filled(first: Directory, second: Directory) -> Directory:
    shared = {tag: _filled(entry, child(second, tag)) for tag, entry in first.items() if isinstance(entry, dict)}
    return second | first | shared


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


def corrected_exif(
    exif: bytes,
    *,
    width: int,
    height: int,
    is_srgb: bool,
    orientation: int | None = None,
    warn: Callable[[str], None] = lambda message: None,
) -> bytes | None:
    """EXIF that is true of the converted, upright picture; None if it has no tags. Raises ValueError if damaged.

    `orientation` is what turned the picture, where that was not the block's own tag.
    """
    found, layout = parse_block(exif)
    if not found:
        return None
    root = {tag: entry for tag, entry in found.items() if tag in _KEPT_TAGS}
    if orientation_of(found) > 4 and X_RESOLUTION in root and Y_RESOLUTION in root:
        root[X_RESOLUTION], root[Y_RESOLUTION] = root[Y_RESOLUTION], root[X_RESOLUTION]
    root[ORIENTATION] = Entry.of(SHORT, [1])
    root[EXIF_IFD] = {
        **{tag: entry for tag, entry in found.items() if tag in _STRAY_TAGS},
        **{tag: entry for tag, entry in child(root, EXIF_IFD).items() if tag not in _STALE_EXIF_TAGS},
        **_upright_subject(child(root, EXIF_IFD), (width, height), orientation or orientation_of(found)),
        _COLOR_SPACE: Entry.of(SHORT, [_SRGB if is_srgb else _UNCALIBRATED]),
        _PIXEL_WIDTH: Entry.of(LONG, [width]),
        _PIXEL_HEIGHT: Entry.of(LONG, [height]),
    }
    block = pack_block(root, layout.order)
    if MAKER_NOTE in child(found, EXIF_IFD) and MAKER_NOTE not in child(root, EXIF_IFD):
        warn("its maker note is dropped: it cannot be moved safely")
    return block


def _upright_subject(exif: Directory, size: tuple[int, int], orientation: int) -> Directory:
    turned: Directory = {}
    for tag in _SUBJECT_TAGS if orientation != 1 else ():
        values = numbers(exif, tag)
        if 2 <= len(values) <= 4 and all(0 <= value <= 0xFFFF for value in values):
            centre = upright_point((values[0], values[1]), orientation, size)
            extent = upright_pair((values[2], values[3]), orientation) if len(values) == 4 else values[2:]
            turned[tag] = Entry.of(SHORT, [min(max(value, 0), 0xFFFF) for value in (*centre, *extent)])
    return turned


def scaled_exif(exif: bytes, size: tuple[int, int], factors: tuple[float, float]) -> bytes:
    """Corrected EXIF, for the picture of this size, whose width and height were multiplied by the factors."""
    root, layout = parse_block(exif)
    tags = child(root, EXIF_IFD)
    for tag in _SUBJECT_TAGS:
        values = numbers(tags, tag)
        if tags.pop(tag, None) and 2 <= len(values) <= 4 and all(0 <= value <= 0xFFFF for value in values):
            tags[tag] = Entry.of(SHORT, [min(value, 0xFFFF) for value in scaled_subject(values, factors)])
    for tag, factor in zip(_FOCAL_PLANE_RESOLUTIONS, factors, strict=True):
        if (values := numbers(tags, tag)) and 0 < values[0] * factor < 1e9:
            tags[tag] = Entry.of(RATIONAL, [values[0] * factor])
    tags |= {_PIXEL_WIDTH: Entry.of(LONG, [size[0]]), _PIXEL_HEIGHT: Entry.of(LONG, [size[1]])}
    return pack_block(root, layout.order)


def scaled_subject(values: list[float], factors: tuple[float, float]) -> list[int]:
    """A centre, which stays inside the picture, and an extent, which does not vanish."""
    centre = [int((value + 0.5) * factor) for value, factor in zip(values, factors, strict=False)]
    return centre + [max(1, round(value * factor)) for value, factor in zip(values[2:], factors, strict=False)]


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


def exif_within(exif: bytes, limit: int, warn: Callable[[str], None]) -> bytes:
    """The block, without its largest tags if it has more bytes than the limit."""
    if len(exif) <= limit:
        return exif
    root, layout = parse_block(exif)
    directories = {0: root, EXIF_IFD: child(root, EXIF_IFD), GPS_IFD: child(root, GPS_IFD)}
    # A maker note that must stay in its place also costs the room before it.
    costs = [
        (len(entry.data) + entry.offset, parent, tag)
        for parent, directory in directories.items()
        for tag, entry in directory.items()
        if isinstance(entry, Entry)
    ]
    costs.sort()
    dropped = []
    while costs and (excess := len(exif) - limit) > 0:
        while costs and excess > 0:
            cost, parent, tag = costs.pop()
            directories[parent].pop(tag, None)
            dropped.append(tag_name(tag, parent))
            excess -= cost + _ENTRY_BYTES
        exif = pack_block(root, layout.order)
    warn(f"part of its EXIF is dropped, since the whole is too large for the format: {listed(dropped)}")
    return exif
