"""Reads PBM, PGM, PPM and PAM, and PFM and PHM, which hold floats. Pillow reads only some, and colour at 8 bits."""

import re
from collections.abc import Iterator
from typing import BinaryIO, NamedTuple

import numpy as np

from ...utilities.planes import Array
from ..bands import split_bands
from ..common.header import CUT_SHORT, bytes_at, check_page, dropped_channels, set_comments
from ..picture import Alpha, Picture, Request

SIGNATURE = re.compile(rb"P[1-7FfHh][\s#]")
_LONGEST_HEADER = 1 << 16
_FIELD = re.compile(rb"(?:\s|#[^\r\n]*+)*+([^\s#]{1,40})")
_COMMENT = re.compile(rb"#([^\r\n]*)")
_TUPLES = {b"BLACKANDWHITE": 1, b"GRAYSCALE": 1, b"RGB": 3, b"CMYK": 4}
_FLOATS = {b"F": "float", b"f": "float", b"H": "half", b"h": "half"}
_DAMAGED = "its header is damaged or cut short"


class _Header(NamedTuple):
    kind: bytes  # what follows the P
    width: int
    height: int
    samples: int
    channels: int
    has_alpha: bool
    largest: float  # for floats, the scale, which is negative for little-endian ones
    end: int

    @property
    def stored_type(self) -> np.dtype[np.generic]:
        if self.kind in _FLOATS:
            return np.dtype(("<" if self.largest < 0 else ">") + ("f4" if _FLOATS[self.kind] == "float" else "f2"))
        return np.dtype(">u2" if self.largest > 255 else "u1")

    @property
    def row_bytes(self) -> int:
        return (self.width + 7) // 8 if self.kind == b"4" else self.width * self.samples * self.stored_type.itemsize


def _pam_header(head: bytes) -> _Header:
    end = head.index(b"\n", head.index(b"\nENDHDR") + 1) + 1
    fields = {words[0]: words[1] for line in head[:end].splitlines() if len(words := line.split()) > 1}
    width, height, samples, largest = (int(fields[name]) for name in (b"WIDTH", b"HEIGHT", b"DEPTH", b"MAXVAL"))
    name = fields.get(b"TUPLTYPE", b"")
    channels = _TUPLES.get(name.removesuffix(b"_ALPHA"), 0) if name else 3 if samples >= 3 else 1
    has_alpha = samples > channels and (name.endswith(b"_ALPHA") or (not name and samples == channels + 1))
    return _Header(b"7", width, height, samples, channels, has_alpha, largest, end)


def _header(head: bytes) -> _Header:
    kind, fields, end = head[1:2], [], 2
    if kind == b"7":
        return _pam_header(head)
    for _ in range(2 if kind in b"14" else 3):
        if not (found := _FIELD.match(head, end)):
            raise ValueError(_DAMAGED)
        fields.append(found[1])
        end = found.end()
    if comment := _COMMENT.match(head, end):
        end = comment.end()
    samples, largest = (
        3 if kind in b"36FH" else 1,
        1 if kind in b"14" else (float if kind in _FLOATS else int)(fields[2]),
    )
    return _Header(kind, int(fields[0]), int(fields[1]), samples, samples, False, largest, end + 1)


def read(file: BinaryIO, request: Request) -> Picture:
    head = bytes_at(file, 0, _LONGEST_HEADER)
    try:
        header = _header(head)
    except (ValueError, KeyError) as error:
        raise ValueError(_DAMAGED) from error
    request.check_size(header.width, header.height)
    check_page(request)
    if not 1 <= header.channels <= header.samples:
        raise ValueError("its TUPLTYPE and DEPTH do not give grey, RGB or CMYK")
    if not (abs(header.largest) > 0 if header.kind in _FLOATS else 0 < header.largest < 65536):
        raise ValueError(_DAMAGED)
    kept, start, size = header.channels + header.has_alpha, header.end, header.row_bytes * header.height
    warnings = [dropped_channels(header.samples - kept)] if header.samples > kept else []
    if header.kind not in b"123":
        # A header written as text on Windows ends in two characters, where the standard has one.
        if head[start - 1 : start + 1] == b"\r\n" and b"\r\n" in head[: start - 1] and bytes_at(file, start + size, 1):
            start += 1
        if SIGNATURE.match(bytes_at(file, start + size, 3)):
            warnings.append("it holds several pictures; only the first is read")

    def bands() -> Iterator[Array]:
        pixels = _plain(bytes_at(file, start), header) if header.kind in b"123" else _raw(file, start, header)
        return (_scaled(band, header) for band in split_bands(pixels[..., :kept]))

    name = {b"7": "PAM", **dict.fromkeys((b"F", b"f"), "PFM"), **dict.fromkeys((b"H", b"h"), "PHM")}.get(header.kind)
    depth = _FLOATS.get(header.kind, "16" if header.largest > 255 else "8")
    alpha = Alpha.STRAIGHT if header.has_alpha else Alpha.NONE
    picture = Picture(name or "PNM", header.width, header.height, header.channels, depth, bands, alpha)
    picture.warnings, picture.tags.is_linear = warnings, header.kind in _FLOATS
    set_comments(picture, _COMMENT.findall(head[: header.end]))
    return picture


def _plain(data: bytes, header: _Header) -> Array:
    count, text = header.width * header.height * header.samples, _COMMENT.sub(b"", data)
    words = re.findall(rb"\S", text) if header.kind == b"1" else text.split()
    if len(words) < count:
        raise ValueError(CUT_SHORT)
    try:
        return np.array([int(word) for word in words[:count]], np.uint16).reshape(header.height, header.width, -1)
    except (ValueError, OverflowError) as error:
        raise ValueError("its pixel data is damaged") from error


def _raw(file: BinaryIO, start: int, header: _Header) -> Array:
    size = header.row_bytes * header.height
    if len(data := bytes_at(file, start, size)) < size:
        raise ValueError(CUT_SHORT)
    rows = np.frombuffer(data, header.stored_type).reshape(header.height, -1)
    if header.kind == b"4":
        rows = np.unpackbits(rows.view(np.uint8), axis=1, count=header.width)
    return rows.reshape(header.height, header.width, -1)[:: -1 if header.kind in _FLOATS else 1]


def _scaled(band: Array, header: _Header) -> Array:
    """A float file's scale is in no stated unit, so it is left out, as other programs do."""
    native = header.stored_type.newbyteorder("=")
    if header.kind in _FLOATS:
        return band.astype(native)
    largest, top = int(header.largest), 256**native.itemsize - 1
    if band.max() > largest:
        raise ValueError("a sample is beyond the range that its header gives")
    if largest == top:
        return band.astype(native)
    codes = np.arange(largest + 1)
    levels = np.rint(codes / largest * top) if top == 255 else (codes * top + largest // 2) // largest
    return levels.astype(native)[:: -1 if header.kind in b"14" else 1].take(band)  # in a PBM, 1 is black
