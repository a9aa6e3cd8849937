"""One part of an EXR file as a file of its own, for OpenEXR to decode."""

import io
import struct
from typing import Any, BinaryIO

from .header import DEFAULTS, pack_header
from .layout import Layout

_DECODING = ("compression", "dataWindow", "lineOrder")


class _SinglePart(io.RawIOBase):
    """A new header and list of offsets, and then the whole of the old file.

    The header has only what decoding needs, since OpenEXR refuses a file for any attribute that it dislikes.
    """

    def __init__(self, file: BinaryIO, layout: Layout, index: int) -> None:
        part, offsets = layout.parts[index], layout.offsets[index]
        needed = {name: part.attributes[name] for name in _DECODING + ("tiles",) * part.is_tiled if part.value(name)}
        # The library takes names as UTF-8. Encoding each byte afresh keeps their order, whatever they were written in.
        channels = (name.encode() + b"\0" + fields for name, fields in part.channel_fields().items())
        needed["channels"] = ("chlist", b"".join(channels) + b"\0")
        header = pack_header(DEFAULTS | needed | {"displayWindow": needed["dataWindow"]})
        shift = len(header) + 8 * len(offsets) + 4 * layout.is_multi_part  # past each chunk's part number
        self._head = header + struct.pack(f"<{len(offsets)}Q", *(offset + shift for offset in offsets))
        self._file, self._at, self._size = file, 0, len(self._head) + file.seek(0, io.SEEK_END)

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._at

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._at = offset + (0, self._at, self._size)[whence]
        return self._at

    def readinto(self, buffer: Any) -> int:
        if data := self._head[self._at : self._at + len(buffer)]:
            buffer[: len(data)] = data
            count = len(data)
        else:
            self._file.seek(self._at - len(self._head))
            count = self._file.readinto(buffer)  # type: ignore[attr-defined]
        self._at += count
        return count


def single_part(file: BinaryIO, layout: Layout, index: int) -> BinaryIO:
    """Buffered, since OpenEXR reads a header byte by byte."""
    return io.BufferedReader(_SinglePart(file, layout, index))
