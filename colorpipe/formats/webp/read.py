"""Reads WebP (RFC 9649)."""

from collections.abc import Iterator
from typing import BinaryIO

import imagecodecs

from ...utilities.planes import Array
from ..bands import split_bands
from ..common.header import check_page, set_orientation
from ..metadata.exif import apply_exif_space, attach_exif, orientation_of, resolution_of
from ..metadata.xmp_pointers import CREDENTIALS
from ..orientation import upright, upright_pair
from ..picture import Alpha, Picture, Request
from ..tagging import apply_icc
from .chunks import Chunk, little, pack_file, read_chunks

_ALPHA_FLAG, _ANIMATION_FLAG = 0x10, 0x02
_FLAGS = {
    b"ICCP": (0x20, "ICC profile"),
    b"ALPH": (_ALPHA_FLAG, "transparency"),
    b"EXIF": (0x08, "EXIF"),
    b"XMP ": (0x04, "XMP"),
    b"ANMF": (_ANIMATION_FLAG, "animation"),
}
_SIDE_MASK = (1 << 14) - 1


def read(file: BinaryIO, request: Request) -> Picture:
    faults: list[str] = []
    chunks = read_chunks(file.read(), faults.append)
    found: dict[bytes, memoryview] = {}
    frames = 0
    for name, body in chunks:
        found.setdefault(name, body)
        frames += name == b"ANMF"
    width, height, has_alpha = _header(found)
    request.check_size(width, height)
    check_page(request, max(frames, 1))
    page = request.page or 1

    def bands() -> Iterator[Array]:
        pixels = imagecodecs.webp_decode(_bare_file(chunks, found, has_alpha), index=page - 1, hasalpha=has_alpha)
        yield from split_bands(upright(pixels, picture.orientation))

    picture = Picture("WebP", width, height, 3, "8", bands, Alpha.STRAIGHT if has_alpha else Alpha.NONE)
    picture.warnings += dict.fromkeys([*faults, *_disagreements(found)])
    if b"C2PA" in found:
        picture.metadata.left_behind.append(CREDENTIALS)
    if b"ICCP" in found:
        apply_icc(picture, bytes(found[b"ICCP"]))
    if b"EXIF" in found:
        root = attach_exif(picture, bytes(found[b"EXIF"]))
        apply_exif_space(picture, root)
        set_orientation(picture, orientation_of(root))
        if resolution := resolution_of(root):
            picture.metadata.resolution = upright_pair(resolution, picture.orientation)
    picture.metadata.xmp = bytes(found.get(b"XMP ", b"")) or None
    if frames > 1 and request.page is None:
        picture.warnings.append(f"it is an animation of {frames} frames; only the first is read")
    return picture


def _bare_file(chunks: list[Chunk], found: dict[bytes, memoryview], has_alpha: bool) -> bytes:
    """The pixels alone, under a header that agrees with them: libwebp refuses a file for faults in the rest."""
    if b"ANMF" in found:
        kept = [(b"ANIM", found.get(b"ANIM", memoryview(bytes(6)))), *(each for each in chunks if each[0] == b"ANMF")]
    else:
        names = (b"VP8L",) if b"VP8L" in found else (b"ALPH", b"VP8 ")
        kept = [(name, found[name]) for name in names if name in found]
    if b"VP8X" in found:
        flags = _ALPHA_FLAG * has_alpha | _ANIMATION_FLAG * (b"ANMF" in found)
        kept.insert(0, (b"VP8X", memoryview(bytes([flags, 0, 0, 0]) + found[b"VP8X"][4:10])))
    elif len(kept) > 1:
        raise ValueError("its header is missing")
    return pack_file(kept)


def _disagreements(found: dict[bytes, memoryview]) -> Iterator[str]:
    flags = little(found.get(b"VP8X", b"")[:1])
    for name, (flag, kind) in _FLAGS.items():
        if name in found and not flags & flag:
            yield f"its header does not announce its {kind}, which is read all the same"
        elif flags & flag and name not in found and (name != b"ALPH" or b"VP8 " in found):
            yield f"its header announces {kind} data, but it has none"


def _header(found: dict[bytes, memoryview]) -> tuple[int, int, bool]:
    """Width, height and whether there is alpha."""
    extended = found.get(b"VP8X", memoryview(b""))
    flags, canvas = little(extended[:1]), (little(extended[4:7]) + 1, little(extended[7:10]) + 1)
    if b"ANMF" in found:
        # Where the first frame does not cover the canvas, the canvas is transparent.
        frame = found[b"ANMF"]
        is_covered = (little(frame[6:9]) + 1, little(frame[9:12]) + 1) == canvas
        return *canvas, bool(flags & _ALPHA_FLAG) or not is_covered
    if b"VP8L" in found:
        fields = little(found[b"VP8L"][1:5])
        size, has_alpha = ((fields & _SIDE_MASK) + 1, (fields >> 14 & _SIDE_MASK) + 1), bool(fields >> 28 & 1)
    elif b"VP8 " in found:
        fields = little(found[b"VP8 "][6:10])
        size, has_alpha = (fields & _SIDE_MASK, fields >> 16 & _SIDE_MASK), b"ALPH" in found
    else:
        raise ValueError("it has no pixel data")
    if extended and size != canvas:
        raise ValueError("its pixels do not match its header")
    return *size, has_alpha or bool(flags & _ALPHA_FLAG)
