"""What AVIF and HEIC share: the primary picture's parts, colour tags and metadata."""

import struct

from ...devices.named import CICP_UNSPECIFIED
from ..metadata.exif import attach_exif, resolution_of
from ..orientation import upright_pair
from ..picture import Picture, Request
from ..tagging import apply_cicp, apply_icc
from .container import Container, Item
from .geometry import orientation_of_item, stored_size

XMP_TYPE = b"application/rdf+xml"
UNTAGGED = (CICP_UNSPECIFIED, CICP_UNSPECIFIED)
_ALPHA_KINDS = (b"urn:mpeg:mpegB:cicp:systems:auxiliary:alpha", b"urn:mpeg:hevc:2015:auxid:1")
_DERIVED_KINDS = (b"grid", b"iden", b"iovl")
_DEEPEST_DERIVATION, _MOST_TILES = 4, 1 << 16
_MASTERING_UNITS = 10_000


def coded_items(container: Container, item: Item, request: Request) -> list[Item]:
    """The item itself, or the tiles that it is made of. Every size on the way is checked against the limit."""
    level = [item]
    for _ in range(_DEEPEST_DERIVATION):
        for part in level:
            request.check_size(*stored_size(part))
            if part.kind == b"grid":
                grid, size = part.data, 4 if part.data[1:2] == b"\1" else 2
                request.check_size(int.from_bytes(grid[4 : 4 + size]), int.from_bytes(grid[4 + size : 4 + 2 * size]))
        if level[0].kind not in _DERIVED_KINDS:
            return level
        numbers = dict.fromkeys(number for part in level for number in part.references.get(b"dimg", ()))
        if not 0 < len(numbers) <= _MOST_TILES or not numbers.keys() <= container.items.keys():
            break
        level = [container.items[number] for number in numbers]
    raise ValueError("its tiles are missing or damaged")


def alpha_items(container: Container) -> list[Item]:
    """The primary picture's alpha, which a grid may have tile by tile."""
    owners = {container.primary, *container.items[container.primary].references.get(b"dimg", ())}
    return [
        item
        for item in container.items.values()
        if owners.intersection(item.references.get(b"auxl", ())) and _auxiliary_kind(item) in _ALPHA_KINDS
    ]


def _auxiliary_kind(item: Item) -> bytes:
    return (item.find(b"auxC") or b"")[4:].partition(b"\0")[0]


def _find(items: list[Item], name: bytes, start: bytes | tuple[bytes, ...] = b"") -> bytes:
    return next((body for item in items if (body := item.find(name, start))), b"")


def code_points(items: list[Item]) -> tuple[int, int, bool] | None:
    """Primaries, transfer and whether the range is full, from the first of these items that says."""
    body = _find(items, b"colr", b"nclx")
    if not body:
        return None
    if len(body) < 11:
        raise ValueError("its colour box is damaged")
    primaries, transfer, _matrix, flags = struct.unpack_from(">HHHB", body, 4)
    return primaries, transfer, flags >= 0x80


def describe(picture: Picture, container: Container, tile: Item, cicp: tuple[int, int], request: Request) -> None:
    """Give the picture its tags, metadata and warnings."""
    primary = container.items[container.primary]
    if request.page not in (None, 1):
        raise ValueError(f"page {request.page} cannot be read: only the primary picture can")
    if profile := _find([primary, tile], b"colr", (b"prof", b"rICC")):
        apply_icc(picture, profile[4:])
    if cicp != UNTAGGED:
        apply_cicp(picture, *cicp)
    content = int.from_bytes(_find([primary, tile], b"clli")[:2])
    mastering = int.from_bytes(_find([primary, tile], b"mdcv")[16:20]) / _MASTERING_UNITS
    for name, peak in (("clli", content), ("mdcv", mastering)):
        if peak:
            picture.tags.found.append(f"{name} {peak:g} cd/m²")
            picture.tags.peak = picture.tags.peak or float(peak)
    picture.orientation = orientation_of_item(primary)
    _read_metadata(picture, container)
    if container.has_tracks and request.page is None:
        picture.warnings.append("it is an animation; only the first frame is read")
    if any(item.kind == b"tmap" or b"hdrgainmap" in _auxiliary_kind(item) for item in container.items.values()):
        picture.warnings.append("its gain map is not applied; only the base picture is read")


def _read_metadata(picture: Picture, container: Container) -> None:
    described = container.referring(b"cdsc", container.primary)
    if exif := next((item.data for item in described if item.kind == b"Exif"), None):
        # Its orientation is only a copy of what irot and imir say.
        root = attach_exif(picture, exif[4 + int.from_bytes(exif[:4]) :])
        if resolution := resolution_of(root):
            picture.metadata.resolution = upright_pair(resolution, picture.orientation)
    picture.metadata.xmp = next((item.data.rstrip(b"\0") for item in described if item.content_type == XMP_TYPE), None)
