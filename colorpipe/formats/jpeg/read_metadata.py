"""The metadata in a JPEG's segments."""

import re
import struct

from ...utilities.text import utf8_or_latin1
from ..metadata import photoshop
from ..metadata.exif import attach_exif, merge_exif, tiff_start
from ..metadata.ifd import Directory
from ..metadata.xmp_parts import merged
from ..metadata.xmp_pointers import CREDENTIALS
from ..picture import Picture
from .extended_xmp import join_extension
from .markers import APP0, APP1, APP11, APP13, COMMENT, EXIF, JFIF, PHOTOSHOP, XMP
from .segments import LARGEST_BODY, Segment, payloads

# What encoders say of themselves or of their coding would be false of another file.
_ENCODERS_NOTE = re.compile(
    rb"Lavc\d|CS=ITU601|CREATOR: gd-jpeg|Intel\(R\) (IPP )?JPEG|LEAD Technologies|AppleMark|File written by Adobe Photo"
)
_BINARY = re.compile(rb"[\0-\x08\x0e-\x1a]")
# Some writers end the name with a space, or leave it out.
_XMP_START = re.compile(re.escape(XMP[:-1]) + rb"[\0 ]?|(?=<\?xpacket|<x:xmpmeta)")


def read_exif(picture: Picture, segments: list[Segment]) -> Directory:
    blocks: list[list[bytes]] = []
    for body in dict.fromkeys(payloads(segments, APP1, b"", with_spare=True)):
        if tiff_start(body) is not None or (body.startswith(EXIF) and not blocks):
            blocks.append([body])
        elif body.startswith(EXIF):  # a block that is too large for one segment goes on in the next
            blocks[-1].append(body[len(EXIF) + 1 :])
    root: Directory = {}
    for parts in blocks[:8]:
        block = b"".join(parts)
        root = merge_exif(picture, block) if root else attach_exif(picture, block)
    return root


def jfif_resolution(segments: list[Segment]) -> tuple[float, float] | None:
    for header in payloads(segments, APP0, JFIF):
        unit, x, y = struct.unpack_from(">2xBHH", header.ljust(7, b"\0"))
        if unit in (1, 2) and x and y:
            scale = 1.0 if unit == 1 else 2.54
            return x * scale, y * scale
    return None


def read_descriptions(picture: Picture, segments: list[Segment]) -> None:
    """All that says nothing of the pixels."""
    metadata = picture.metadata
    _read_xmp(picture, segments)
    _read_comments(picture, segments)
    if blocks := payloads(segments, APP13, PHOTOSHOP):
        blocks[-1] = payloads(segments, APP13, PHOTOSHOP, with_spare=True)[-1]
        metadata.photoshop = b"".join(blocks)
        metadata.iptc = photoshop.iptc_in(metadata.photoshop)
    if boxes := payloads(segments, APP11, b"JP"):
        metadata.left_behind.append(CREDENTIALS if any(b"c2pa" in box for box in boxes) else "JUMBF data")
    if payloads(segments, APP1, b"FLIR\0"):
        metadata.left_behind.append("thermal data")


def _read_xmp(picture: Picture, segments: list[Segment]) -> None:
    bodies = payloads(segments, APP1, b"", with_spare=True)
    packets = list(
        dict.fromkeys(body[start.end() :].rstrip(b"\0") for body in bodies if (start := _XMP_START.match(body)))
    )
    try:
        if extension := join_extension(segments, packets):
            packets.append(extension)
    except ValueError as error:
        picture.warnings.append(f"its extended XMP is ignored: {error}")
    picture.metadata.xmp = merged(packets, picture.warnings.append) if len(packets) > 1 else next(iter(packets), None)


def _read_comments(picture: Picture, segments: list[Segment]) -> None:
    bodies = [body for body in payloads(segments, COMMENT, b"") if not _ENCODERS_NOTE.match(body)]
    texts = [body for body in bodies if not _BINARY.search(body.rstrip(b"\0"))]
    if len(texts) < len(bodies):
        picture.metadata.left_behind.append("binary comment")
    # A comment that fills its segment goes on in the next.
    joined = b"".join(text if len(text) == LARGEST_BODY else text.rstrip(b"\0") + b"\n" for text in texts)
    comment = utf8_or_latin1(joined)
    if comment.strip():
        picture.metadata.text["Comment"] = comment.replace("\0", "").removesuffix("\n")
