"""XMP that is too large for one segment (XMP specification, part 3)."""

import hashlib
import struct

from ..metadata import xmp
from ..metadata.xmp_parts import divided
from .markers import APP1, EXTENDED_XMP, XMP
from .segments import LARGEST_BODY, Segment, pack_segment, payloads

_HEADER = struct.Struct(">32sII")  # the digest of the whole, its size, and this part's place in it
_LARGEST_PACKET = LARGEST_BODY - len(XMP)
_POINTER_BYTES = 256


def join_extension(segments: list[Segment], packets: list[bytes]) -> bytes | None:
    """The extension that one of the packets names, if the file has any. Raises ValueError if it cannot be had."""
    bodies = [body for body in payloads(segments, APP1, EXTENDED_XMP) if len(body) > _HEADER.size]
    if not bodies:
        return None
    parts = sorted({(_HEADER.unpack_from(body), body[_HEADER.size :]) for body in bodies})
    digests, text = list(dict.fromkeys(header[0] for header, _ in parts))[:16], b"".join(packets)
    named = next((digest for digest in digests if digest in text), None)
    if named is None:
        raise ValueError("it belongs to no packet in the file")
    whole, stated = bytearray(), 0
    for (digest, size, place), content in parts:
        if digest == named and place == len(whole):
            whole += content
            stated = size
    if not 0 < stated <= len(whole):
        raise ValueError("some of its segments are missing")
    return bytes(whole[:stated])


def xmp_segments(packet: bytes) -> list[bytes]:
    """Raises ValueError if a large packet cannot be divided."""
    if len(packet) <= _LARGEST_PACKET:
        return [pack_segment(APP1, XMP + packet)]
    standard, extension = divided(packet, _LARGEST_PACKET - _POINTER_BYTES)
    digest = hashlib.md5(extension, usedforsecurity=False).hexdigest().upper()
    standard = xmp.with_properties(standard, "xmpNote", xmp.NOTE, {"HasExtendedXMP": digest})
    if len(standard) > _LARGEST_PACKET:
        raise ValueError("it does not fit a JPEG segment")
    step = LARGEST_BODY - len(EXTENDED_XMP) - _HEADER.size
    return [pack_segment(APP1, XMP + standard)] + [
        pack_segment(APP1, EXTENDED_XMP + _HEADER.pack(digest.encode(), len(extension), at) + extension[at : at + step])
        for at in range(0, len(extension), step)
    ]
