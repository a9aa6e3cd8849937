"""The headers and chunk tables of an EXR file ("OpenEXR File Layout")."""

import io
import struct
from dataclasses import dataclass
from typing import Any, BinaryIO

MAGIC, VERSION = b"v/1\x01", 2
UINT, HALF, FLOAT = 0, 1, 2
CHANNEL = struct.Struct("<i4xii")  # type, and sampling in x and y
XMP, EXIF = "xmp", "exifBase64"  # string attributes
_TILED, _LONG_NAMES, _DEEP, _MULTI_PART = 0x200, 0x400, 0x800, 0x1000
_LONGEST_NAME = 255
_CUT_SHORT, _DAMAGED = "it is cut short or incomplete", "its header is damaged"

Attributes = dict[str, tuple[str, bytes]]  # the type and value of each name


@dataclass(frozen=True)
class Part:
    attributes: Attributes
    is_tiled: bool
    is_deep: bool

    def value(self, name: str) -> bytes:
        return self.attributes.get(name, ("", b""))[1]

    def numbers(self, name: str, layout: str) -> tuple[Any, ...]:
        """Raises ValueError unless the attribute is there, with the size of the struct layout."""
        if len(self.value(name)) != struct.calcsize(f"<{layout}"):
            raise ValueError(f"its {name} attribute is missing or damaged")
        return struct.unpack(f"<{layout}", self.value(name))

    def channels(self) -> dict[str, tuple[int, int, int]]:
        stream, found = io.BytesIO(self.value("channels")), {}
        while name := _name(stream):
            found[name] = CHANNEL.unpack(_take(stream, CHANNEL.size))
        return found


@dataclass(frozen=True)
class Layout:
    parts: list[Part]
    is_multi_part: bool
    offsets: list[int]  # of the chunks of all parts


def _take(file: BinaryIO, size: int) -> bytes:
    if len(data := file.read(size)) != size:
        raise ValueError(_CUT_SHORT)
    return data


def _name(file: BinaryIO) -> str:
    name = b""
    while (letter := _take(file, 1)) != b"\0":
        name += letter
        if len(name) > _LONGEST_NAME:
            raise ValueError(_DAMAGED)
    return name.decode("latin-1")


def _integer(file: BinaryIO, size: int) -> int:
    return int.from_bytes(_take(file, size), "little")


def _attributes(file: BinaryIO, end: int) -> Attributes:
    found: Attributes = {}
    while name := _name(file):
        kind, size = _name(file), _integer(file, 4)
        if size > end:
            raise ValueError(_CUT_SHORT)
        found.setdefault(name, (kind, _take(file, size)))
    return found


def read_layout(file: BinaryIO) -> Layout:
    """Raises ValueError if the file is damaged, or ends before its last chunk does."""
    end = file.seek(0, io.SEEK_END)
    file.seek(len(MAGIC))
    flags = _integer(file, 4)
    parts: list[Part] = []
    if flags & ~(_TILED | _LONG_NAMES | _DEEP | _MULTI_PART) != VERSION:
        raise ValueError("its version of EXR is not supported")
    is_multi_part = bool(flags & _MULTI_PART)
    while (is_multi_part or not parts) and (attributes := _attributes(file, end)):
        kind = attributes.get("type", ("", b""))[1]
        parts.append(Part(attributes, kind == b"tiledimage" or bool(flags & _TILED), kind.startswith(b"deep")))
    if not parts:
        raise ValueError(_DAMAGED)
    # The tables end where the first chunk begins.
    offsets, first, at = [], end + 1, file.tell()
    while at + 8 <= first:
        offsets.append(_integer(file, 8))
        first, at = min(first, offsets[-1]), at + 8
    if not offsets or first < at or max(offsets) >= end:
        raise ValueError(_CUT_SHORT)
    file.seek(max(offsets))
    index = _integer(file, 4) if is_multi_part else 0
    if index >= len(parts):
        raise ValueError(_DAMAGED)
    _take(file, 16 if parts[index].is_tiled else 4)
    if not parts[index].is_deep and _integer(file, 4) + file.tell() > end:
        raise ValueError(_CUT_SHORT)
    return Layout(parts, is_multi_part, offsets)


def pack_header(attributes: Attributes, flags: int = 0) -> bytes:
    """All that comes before the chunk table in a file of one part."""
    packed = (
        f"{name}\0{kind}\0".encode("latin-1") + struct.pack("<I", len(value)) + value
        for name, (kind, value) in sorted(attributes.items())
    )
    return MAGIC + struct.pack("<I", VERSION | flags) + b"".join(packed) + b"\0"


def single_part(file: BinaryIO, layout: Layout, index: int) -> BinaryIO:
    """A file that shows one part alone."""
    file.seek(0)
    if not layout.is_multi_part:
        return file
    part, counts = layout.parts[index], [each.numbers("chunkCount", "I")[0] for each in layout.parts]
    if sum(counts) > len(layout.offsets):
        raise ValueError(_DAMAGED)
    # The chunks stay where they are, and the new table points past their part numbers.
    table = [offset + 4 for offset in layout.offsets[sum(counts[:index]) :][: counts[index]]]
    alone = io.BytesIO(file.read())
    alone.write(pack_header(part.attributes, _LONG_NAMES | _TILED * part.is_tiled))
    alone.write(struct.pack(f"<{len(table)}Q", *table))
    alone.seek(0)
    return alone
