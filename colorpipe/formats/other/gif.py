"""The extensions of a GIF that hold its profile and metadata."""

import io
from collections.abc import Iterator
from typing import BinaryIO

from ..common.header import bytes_at, set_comments
from ..picture import Picture
from ..tagging import apply_icc

_ICC, _XMP = b"\xff\x0bICCRGBG1012", b"\xff\x0bXMP DataXMP"
_COMMENT = b"\xfe"
_XMP_TRAILER = b"\x01\xff\xfe\xfd"  # a ramp that leads a reader of sub-blocks to the end, wherever it lands


def _sub_blocks(stream: BinaryIO) -> bytes:
    return b"".join(iter(lambda: stream.read(int.from_bytes(stream.read(1))), b""))


def _palette_bytes(flags: bytes) -> int:
    return 6 << (flags[0] & 7) if flags and flags[0] & 0x80 else 0


def _extensions(data: bytes) -> Iterator[bytes]:
    """Each from its label to its last sub-block."""
    stream = io.BytesIO(data)
    stream.seek(13 + _palette_bytes(data[10:11]))
    while (introducer := stream.read(1)) not in (b"", b";"):
        start = stream.tell()
        if introducer == b",":
            stream.seek(start + 10 + _palette_bytes(data[start + 8 : start + 9]))
            _sub_blocks(stream)
        elif introducer == b"!":
            stream.read(1)
            _sub_blocks(stream)
            yield data[start : stream.tell()]


def describe(picture: Picture, file: BinaryIO) -> None:
    comments = []
    for body in _extensions(bytes_at(file, 0)):
        if body.startswith(_ICC) and not picture.tags.found:
            apply_icc(picture, _sub_blocks(io.BytesIO(body[len(_ICC) :])))
        elif body.startswith(_XMP):
            picture.metadata.xmp = body[len(_XMP) :].partition(_XMP_TRAILER)[0]
        elif body.startswith(_COMMENT):
            comments.append(_sub_blocks(io.BytesIO(body[1:])))
    set_comments(picture, comments)
