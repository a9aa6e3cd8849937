"""What a HEIF file holds beside its primary picture: metadata to carry, and things to name as left behind."""

import re
import zlib

from ..metadata.exif import attach_exif, resolution_of
from ..orientation import upright_pair
from ..picture import Picture, Request
from .container import Container, Item

XMP_TYPE = b"application/rdf+xml"
ALPHA_KINDS = (b"urn:mpeg:mpegB:cicp:systems:auxiliary:alpha", b"urn:mpeg:hevc:2015:auxid:1")
_AUXILIARIES = {rb"depth|disparity|auxid:2": "depth map", rb"matte": "portrait matte", rb"": "auxiliary picture"}
_PICTURE_KINDS = (b"av01", b"hvc1", b"grid", b"iden", b"iovl")
_LARGEST_XMP = 1 << 24


def auxiliary_kind(item: Item) -> bytes:
    return (item.find(b"auxC") or b"")[4:].partition(b"\0")[0]


def is_gain_map(item: Item) -> bool:
    return b"hdrgainmap" in auxiliary_kind(item)


def read_extras(picture: Picture, container: Container, request: Request) -> None:
    _read_metadata(picture, container)
    items, left_behind = container.items, picture.metadata.left_behind
    if container.has_tracks and request.page is None:
        picture.warnings.append("it is an animation; only the first frame is read")
    kinds = [auxiliary_kind(item) for item in items.values() if b"auxl" in item.references and not is_gain_map(item)]
    others = [kind for kind in kinds if kind not in ALPHA_KINDS]
    left_behind += dict.fromkeys(
        next(name for words, name in _AUXILIARIES.items() if re.search(words, kind)) for kind in others
    )
    if container.has_video:
        left_behind.append("motion-photo video")
    if (aspect := items[container.primary].find(b"pasp")) and aspect[:4] != aspect[4:]:
        left_behind.append("pixel aspect ratio")
    if (count := _picture_count(container)) > 1 and request.page is None:
        picture.warnings.append(f"it holds {count} pictures; only the primary one is read")


def _picture_count(container: Container) -> int:
    inputs = {number for item in container.items.values() for number in item.references.get(b"dimg", ())}
    return 1 + sum(
        item.kind in _PICTURE_KINDS and not (item.is_hidden or item.references.keys() & {b"thmb", b"auxl"})
        for number, item in container.items.items()
        if number != container.primary and number not in inputs
    )


def _read_metadata(picture: Picture, container: Container) -> None:
    metadata = picture.metadata
    # Some writers leave out the reference that says which picture is described.
    unattached = [item for item in container.items.values() if not item.references]
    for item in container.referring(b"cdsc", container.primary) + unattached:
        name = "XMP" if item.content_type == XMP_TYPE else {b"Exif": "EXIF", b"iptc": "IPTC"}.get(item.kind)
        try:
            if name == "EXIF" and not metadata.exif:
                _read_exif(picture, item.data)
            elif name == "XMP" and not metadata.xmp:
                metadata.xmp = expanded(item).rstrip(b"\0")
            elif name == "IPTC" and not metadata.iptc:
                metadata.iptc = item.data
        except ValueError as error:
            picture.warnings.append(f"its {name} is ignored: {error}")


def _read_exif(picture: Picture, data: bytes) -> None:
    if not data:
        return
    # The offset of the TIFF header comes first, and writers get it wrong or leave it out.
    start, headers = 4 + int.from_bytes(data[:4]), re.compile(rb"II\*\0|MM\0\*")
    if found := headers.match(data, min(start, len(data))) or headers.search(data, 0, 32):
        start = found.start()
    # Its orientation is only a copy of what irot and imir say.
    if resolution := resolution_of(attach_exif(picture, data[start:])):
        picture.metadata.resolution = upright_pair(resolution, picture.orientation)


def expanded(item: Item) -> bytes:
    if not item.content_encoding:
        return item.data
    for window in (zlib.MAX_WBITS + 32, -zlib.MAX_WBITS):  # "deflate" is written with zlib's header and without
        inflater = zlib.decompressobj(window)
        try:
            data = inflater.decompress(item.data, _LARGEST_XMP)
        except zlib.error:
            continue
        if inflater.eof:
            return data
    raise ValueError("it is damaged, too large, or compressed in a way that is not supported")
