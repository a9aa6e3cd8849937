"""The boxes around a codestream (ITU-T T.800 annex I, and T.801 annex M)."""

import contextlib
import struct
from dataclasses import dataclass, field

from ..boxes import boxes
from ..common.header import set_exif, set_resolution
from ..picture import Picture
from .codestream import START, parse_codestream

_UUIDS = {
    b"JpgTiffExif->JP2": "EXIF",
    bytes.fromhex("0537cdab9d0c4431a72afa561f2a113e"): "EXIF",  # Photoshop's
    bytes.fromhex("be7acfcb97a942e89c71999491e3afac"): "XMP",
    bytes.fromhex("33c7a4d2b81d4723a0baf1a3e097ad38"): "IPTC",
    bytes.fromhex("09a14e97c0b442e0bebf36df6f0ce36f"): "IPTC",
    bytes.fromhex("2c4c0100850440b9a03e562148d6dfeb"): "Photoshop",
    bytes.fromhex("b14bf8bd083d4b43a5ae8cd7d5a6ce03"): "GeoJP2 georeferencing",
}
_OTHER_METADATA = {b"xml ": "XML box", b"asoc": "labelled XML", b"jp2i": "rights box", b"jumb": "JUMBF box"}
_SUPERBOXES = (b"jp2h", b"res ", b"jpch", b"jplh", b"cgrp")
_INCH = 0.0254


@dataclass
class Container:
    codestreams: list[memoryview] = field(default_factory=list)
    others: list[tuple[bytes, bytes]] = field(default_factory=list)  # each box's name and body, at whatever depth
    warnings: list[str] = field(default_factory=list)

    def bodies(self, name: bytes) -> list[bytes]:
        return [body for found, body in self.others if found == name]

    def first(self, name: bytes) -> bytes:
        return next(iter(self.bodies(name)), b"")


def _collect(container: Container, data: memoryview, depth: int = 0) -> None:
    try:
        for name, body in boxes(data):
            if name == b"jp2c":
                container.codestreams.append(body)
            elif name in _SUPERBOXES and depth < 2:
                _collect(container, body, depth + 1)
            else:
                container.others.append((name, bytes(body)))
    except ValueError:
        container.warnings = ["one of its boxes is damaged; any colour tags or metadata from there on are ignored"]


def _is_whole(codestream: memoryview) -> bool:
    with contextlib.suppress(ValueError):
        return bool(parse_codestream(codestream).without_end())
    return False


def parse_container(data: bytes) -> Container:
    if data.startswith(START):
        return Container([memoryview(data)])
    container = Container()
    _collect(container, memoryview(data))
    if not container.codestreams or (len(container.codestreams) == 1 and not _is_whole(container.codestreams[0])):
        # A codestream says where it ends, so it outlives a wrong length in its own box or an earlier one.
        if (name := data.find(b"jp2c")) < 0 or (start := data.find(START, name)) < 0:
            raise ValueError("it has no codestream: it is damaged or cut short")
        container.codestreams = [memoryview(data)[start:]]
        container.warnings = container.warnings or ["the length of its codestream's box is wrong, and is ignored"]
    return container


def attach_metadata(picture: Picture, container: Container) -> None:
    metadata, found = picture.metadata, dict[str, bytes]()
    for name, body in container.others:
        if name == b"uuid":
            found.setdefault(_UUIDS.get(body[:16], "private UUID box"), body[16:])
        elif name == b"xml " and b"<x:xmpmeta" in body[:200]:
            found.setdefault("XMP", body)
        elif name in _OTHER_METADATA:
            found[_OTHER_METADATA[name]] = body
    if exif := found.pop("EXIF", None):
        set_exif(picture, exif)
    metadata.xmp, metadata.iptc, metadata.photoshop = (found.pop(kind, None) for kind in ("XMP", "IPTC", "Photoshop"))
    metadata.left_behind += found
    for body in (container.first(b"resd"), container.first(b"resc")):  # as displayed; as captured, which wins
        if len(body) >= 10:
            y, y_divisor, x, x_divisor, y_power, x_power = struct.unpack_from(">4H2b", body)
            if x_divisor and y_divisor:
                set_resolution(picture, x / x_divisor * 10.0**x_power * _INCH, y / y_divisor * 10.0**y_power * _INCH)
