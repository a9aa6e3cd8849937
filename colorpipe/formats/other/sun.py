"""The Sun rasters that Pillow misreads, rewritten as ones that it reads rightly."""

import io
import re
import struct
from typing import BinaryIO

import numpy as np

from ..common.header import CUT_SHORT, bytes_at
from ..picture import Request

MAGIC = b"\x59\xa6\x6a\x95"
_HEADER = struct.Struct(">4s7I")
_PLAIN, _RUNS = 1, 2
_RUN = re.compile(rb"\x80(?:\0|(.)(.))", re.DOTALL)


def _expanded(data: bytes, size: int) -> bytes:
    expanded, place = bytearray(), 0
    for run in _RUN.finditer(data):
        expanded += data[place : run.start()] + (run[2] * (run[1][0] + 1) if run[1] else b"\x80")
        place = run.end()
        if len(expanded) >= size:
            break
    return bytes(expanded) + data[place:]


def mended(file: BinaryIO, request: Request) -> BinaryIO:
    """Pillow forgets that run-length rows are padded too, and has a 32-bit pixel's spare byte last, not first."""
    if len(head := bytes_at(file, 0, _HEADER.size)) < _HEADER.size:
        return file
    _, width, height, bits, _, kind, palette_kind, palette_bytes = _HEADER.unpack(head)
    request.check_size(width, height)
    row_bytes, start = (width * bits + 7) // 8, _HEADER.size + palette_bytes
    if bits > 32 or (bits != 32 and not (kind == _RUNS and row_bytes % 2)):
        return file
    data, size = bytes_at(file, start), (row_bytes + row_bytes % 2) * height
    if kind == _RUNS:
        data, kind = _expanded(data, size), _PLAIN
        if len(data) == row_bytes * height != size:  # its writer forgot as well
            return file
    if bits == 32:
        if len(data) < size:
            raise ValueError(CUT_SHORT)
        data = np.roll(np.frombuffer(data, np.uint8, size).reshape(-1, 4), -1, axis=1).tobytes()
    head = _HEADER.pack(MAGIC, width, height, bits, size, kind, palette_kind, palette_bytes)
    return io.BytesIO(head + bytes_at(file, _HEADER.size, palette_bytes) + data)
