"""Old-style JPEG (TIFF 6.0, section 22) as ordinary JPEG streams.

Writers put the whole stream in one place; or its header there and the coded data in strips; or a stream in each strip;
or bare tables in tags.
"""

import re
import struct
from itertools import count

from tifffile import TiffPage

from ..jpeg.segments import pack_segment
from ..metadata.ifd import Directory, numbers
from .places import Places

_STREAM, _STREAM_BYTES, _RESTART_INTERVAL, _Q_TABLES, _DC_TABLES, _AC_TABLES = 513, 514, 515, 519, 520, 521
_PROCESS, _SUBSAMPLING = 512, 530
OLD_JPEG_TAGS = {_PROCESS, _STREAM, _STREAM_BYTES, _RESTART_INTERVAL, _Q_TABLES, _DC_TABLES, _AC_TABLES, _SUBSAMPLING}
_START, _END = b"\xff\xd8", b"\xff\xd9"
_BASELINE, _HUFFMAN, _SCAN, _QUANTISATION, _RESTARTS = 0xC0, 0xC4, 0xDA, 0xDB, 0xDD
_FRAMES = {0xC0, 0xC1, 0xC2, 0xC3, 0xC9, 0xCA}
_MARKER = re.compile(rb"\xff+([\xc0-\xcf\xd8\xda-\xfe])")
_RESTART = re.compile(rb"\xff[\xd0-\xd7]")
_OUTER_MARKERS = re.compile(rb"\A\xff[\xd0-\xd7]|\xff[\xd0-\xd7]\0?\Z")
_MOST_HEADER = 1 << 20

Segments = list[tuple[int, bytes]]  # markers and their bodies


def _split(data: bytes) -> tuple[Segments, bytes]:
    """The segments at the start, up to the first scan's header, and what follows them."""
    segments: Segments = []
    start = 0
    while (match := _MARKER.match(data, start)) and not (segments and segments[-1][0] == _SCAN):
        start = match.end()
        if match[1] != _START[1:]:
            size = max(int.from_bytes(data[start : start + 2]), 2)
            segments.append((match[1][0], data[start + 2 : start + size]))
            start += size
    return segments, data[start:]


def _frame_size(segments: Segments) -> tuple[int, int]:
    body = next((body for marker, body in segments if marker in _FRAMES), b"")
    return int.from_bytes(body[3:5]), int.from_bytes(body[1:3])


def _stream(segments: Segments, coded: bytes) -> bytes:
    packed = (pack_segment(marker, body) for marker, body in segments)
    return b"".join([_START, *packed, coded.partition(_END)[0], _END])


class OldJpeg:
    def __init__(self, page: TiffPage, tags: Directory, places: Places) -> None:
        self._page, self._tags, self._places = page, tags, places
        start, size = (int((numbers(tags, tag) or [0])[0]) for tag in (_STREAM, _STREAM_BYTES))
        self._header = _split(places.read(start, _MOST_HEADER))[0] if 0 < start < places.end else []
        self._whole: tuple[int, int] | None = None
        width, height = _frame_size(self._header)
        if width >= page.imagewidth and height >= page.imagelength and not page.is_tiled:
            # The strips may be any cuts through the stream, or point nowhere.
            if not size and places.starts[:1] == (start,):
                size = places.end - start
            if size and len(_split(places.read(start, min(size, _MOST_HEADER)))[1]) > len(_END):
                self._whole = start, size

    @property
    def is_whole(self) -> bool:
        return self._whole is not None

    def whole(self) -> tuple[bytes, int]:
        """The one stream that holds the picture, and its width."""
        assert self._whole
        start, size = self._whole
        data = self._places.read(start, size)
        if _END not in _split(data)[1]:  # the stated size is too small, or the end marker is missing
            last = max(range(len(self._places.starts)), key=self._places.starts.__getitem__)
            if start <= self._places.starts[last] < self._places.end:
                end = self._places.starts[last] + (self._places.stated(last) or self._places.room(last))
                data = self._places.read(start, max(size, end - start))
        return _stream(*_split(data)), _frame_size(self._header)[0]

    def segment(self, data: bytes, width: int, rows: int) -> bytes:
        """The stream of one strip or tile. Each starts its predictions anew, as after a restart marker."""
        own, coded = _split(data)
        markers = {marker for marker, _ in own}
        if data.startswith(_START) and {_QUANTISATION, _SCAN} <= markers:
            if not self._header or _frame_size(own)[1] > rows:
                self._header = own  # the later strips may have none
            if 0 < _frame_size(own)[1] <= max(rows, self._page.rowsperstrip, self._page.tilelength):
                return _stream(own, coded)
        is_replaced = markers & {_SCAN, _RESTARTS} | (_FRAMES if markers & _FRAMES else set())
        segments = [each for each in self._header if each[0] not in is_replaced] + own
        markers = {marker for marker, _ in segments}
        segments += [each for each in self._from_tags(markers) if each[0] not in markers]
        size = struct.pack(">HH", rows, width)
        segments = [(marker, body[:1] + size + body[5:] if marker in _FRAMES else body) for marker, body in segments]
        numbering = count()
        coded = _RESTART.sub(lambda _: bytes([0xFF, 0xD0 + next(numbering) % 8]), _OUTER_MARKERS.sub(b"", coded))
        return _stream(sorted(segments, key=lambda each: each[0] == _SCAN), coded)

    def _from_tags(self, present: set[int]) -> Segments:
        components = range(self._page.samplesperpixel)
        segments: Segments = []
        if interval := int((numbers(self._tags, _RESTART_INTERVAL) or [0])[0]):
            segments.append((_RESTARTS, struct.pack(">H", interval)))
        if _QUANTISATION not in present:
            segments += [(_QUANTISATION, bytes([n]) + self._table(_Q_TABLES, n)) for n in components]
        if _HUFFMAN not in present:
            for kind, tag in ((0x00, _DC_TABLES), (0x10, _AC_TABLES)):
                segments += [(_HUFFMAN, bytes([kind + n]) + self._table(tag, n)) for n in components]
        frame = next((body for marker, body in self._header if marker in _FRAMES), None)
        if not present & _FRAMES:
            if numbers(self._tags, _PROCESS) not in ([], [1]):
                raise ValueError("lossless old-style JPEG is not supported")
            wide, high = map(int, numbers(self._tags, _SUBSAMPLING) or (2, 2)) if len(components) == 3 else (1, 1)
            fields = [(n + 1, 0x11 if n else wide << 4 | high, n) for n in components]
            segments.append((_BASELINE, bytes([8, 0, 0, 0, 0, len(components)]) + b"".join(map(bytes, fields))))
        names = frame[6::3] if frame else bytes(n + 1 for n in components)
        tables = [min(n, 1) if _HUFFMAN in present else n for n in range(len(names))]
        selectors = b"".join(bytes([name, 0x11 * table]) for name, table in zip(names, tables, strict=True))
        return [*segments, (_SCAN, bytes([len(names)]) + selectors + b"\0\x3f\0")]

    def _table(self, tag: int, component: int) -> bytes:
        """A component without a table of its own shares the one before."""
        if not (starts := [int(start) for start in numbers(self._tags, tag)[: component + 1] if start > 0]):
            raise ValueError("its old-style JPEG data has no tables")
        return self._places.read(starts[-1], 64 if tag == _Q_TABLES else 16 + sum(self._places.read(starts[-1], 16)))
