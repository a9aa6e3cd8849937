"""Image resources: a Photoshop document's metadata, and what it says about its channels."""

import re
import struct
from typing import NamedTuple

from ..common.header import set_exif, set_resolution
from ..picture import Picture

ICC_PROFILE, TRANSPARENT_INDEX, CHANNEL_IDS, VERSION_INFO = 1039, 1047, 1053, 1057
_RESOLUTION, _IPTC, _EXIF, _XMP = 1005, 1028, 1058, 1060
_NAMES, _OLD_DISPLAY, _UNICODE_NAMES, _DISPLAY = 1006, 1007, 1045, 1077
_SIGNATURE = re.compile(rb"8BIM|MeSa|PHUT|AgHg|DCSR")
_SPOT = 2


class Resources(NamedTuple):
    bodies: dict[int, bytes]
    blocks: bytes  # all that are sound, but for those that Metadata and Tags have a place for
    is_damaged: bool


def parse_resources(data: bytes) -> Resources:
    """A damaged block costs that block alone."""
    bodies: dict[int, bytes] = {}
    blocks, place, is_damaged = [], 0, False
    while found := _SIGNATURE.search(data, place):
        start = found.start()
        is_damaged |= bool(data[place:start].strip(b"\0"))
        body = start + 12 + int.from_bytes(data[start + 6 : start + 7]) // 2 * 2  # after a name padded to even
        end = body + int.from_bytes(data[body - 4 : body])
        if end > len(data):
            place, is_damaged = found.end(), True
            continue
        number, place = int.from_bytes(data[start + 4 : start + 6]), end
        if found[0] == b"8BIM":
            bodies.setdefault(number, data[body:end])
            if number not in (ICC_PROFILE, _EXIF, _XMP):
                blocks.append(data[start:end] + bytes((end - body) % 2))
    return Resources(bodies, b"".join(blocks), is_damaged or bool(data[place:].strip(b"\0")))


def attach_metadata(picture: Picture, resources: Resources) -> None:
    bodies = resources.bodies
    if resources.is_damaged:
        picture.warnings.append("a damaged image resource is ignored, with any profile or metadata in it")
    if exif := bodies.get(_EXIF):
        set_exif(picture, exif)
    if len(resolution := bodies.get(_RESOLUTION, b"")) >= 12:
        x, y = struct.unpack_from(">I4xI", resolution)  # per inch, whatever unit they are shown in
        set_resolution(picture, x / 65536, y / 65536)
    picture.metadata.xmp = bodies.get(_XMP) or None
    picture.metadata.iptc = bodies.get(_IPTC) or None
    picture.metadata.photoshop = resources.blocks or None


def _names(data: bytes, count: int, *, word: int, unit: int, encoding: str) -> list[str]:
    names: list[str] = []
    place = 0
    while place < len(data) and len(names) < count:
        start = place + word
        place = start + unit * int.from_bytes(data[place:start])
        names.append(data[start:place].decode(encoding, "replace").rstrip("\0")[:60])
    return names


def describe_channels(bodies: dict[int, bytes], extras: int, dropped: int) -> list[str]:
    """The last `dropped` of the channels that follow the colours, in a few words each; none if they have no names."""
    names = _names(bodies.get(_UNICODE_NAMES, b""), extras, word=4, unit=2, encoding="utf-16-be")
    names = names or _names(bodies.get(_NAMES, b""), extras, word=1, unit=1, encoding="mac-roman")
    kinds = bodies.get(_DISPLAY, b"")[16::13] or bodies.get(_OLD_DISPLAY, b"")[12::14]
    # Counted from the end, since not every program lists the transparency.
    kinds = kinds.rjust(dropped, b"\0")[-dropped:]
    if len(names) < dropped:
        return []
    pairs = zip(kinds, names[-dropped:], strict=True)
    return [f"{'spot colour' if kind == _SPOT else 'saved selection'} {name!r}" for kind, name in pairs]
