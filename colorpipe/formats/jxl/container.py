"""The boxes of a JPEG XL container (ISO/IEC 18181-2)."""

import re
from dataclasses import dataclass, field

import imagecodecs

from ..boxes import box
from .bits import CUT_SHORT
from .header import SIGNATURE

EXIF, XMP, GAIN_MAP, JUMBF, JPEG_DATA = b"Exif", b"xml ", b"jhgm", b"jumb", b"jbrd"
_WHOLE, _PART, _COMPRESSED = b"jxlc", b"jxlp", b"brob"
_LAST_PART = 1 << 31
_LABELS = {EXIF: "EXIF", XMP: "XMP", GAIN_MAP: "gain map", JUMBF: "JUMBF metadata"}
_CODESTREAM_BOX = re.compile(rb"jxlc\xff\x0a|jxlp[\0\x80]\0|(?<=\0\0\0\x01)jxl[cp]")
_NAME = re.compile(rb"[ -~]{4}")
_LARGEST_METADATA, _MOST_BOXES = 1 << 24, 1 << 16
TRAILER = "the bytes after its end are ignored"


@dataclass
class Container:
    codestream: bytes
    boxes: list[tuple[bytes, memoryview]] = field(default_factory=list)  # the others
    warnings: list[str] = field(default_factory=list)

    def has(self, wanted: bytes) -> bool:
        return any(_inner_name(name, body) == wanted for name, body in self.boxes)

    def body(self, wanted: bytes) -> bytes | None:
        """That of the first box of a name, decompressed. A damaged one adds a warning."""
        for name, body in self.boxes:
            if name == wanted:
                return bytes(body)
            if _inner_name(name, body) == wanted:
                if plain := _decompressed(body[4:]):
                    return plain
                self.warnings.append(f"its {_LABELS.get(wanted, 'metadata')} is ignored: it is damaged or too large")
        return None


def _inner_name(name: bytes, body: memoryview) -> bytes:
    return bytes(body[:4]) if name == _COMPRESSED else name


def _decompressed(body: memoryview) -> bytes | None:
    try:
        plain = imagecodecs.brotli_decode(bytes(body), out=_LARGEST_METADATA)
    except (RuntimeError, IndexError, ValueError):
        return None
    return bytes(plain) if len(plain) < _LARGEST_METADATA else None


def _box_at(data: bytes, position: int) -> tuple[bytes, int, int]:
    """Its name, and where its body starts and claims to end."""
    size, name = int.from_bytes(data[position : position + 4]), data[position + 4 : position + 8]
    if size == 1:
        return name, position + 16, position + int.from_bytes(data[position + 8 : position + 16])
    return name, position + 8, position + size if size else len(data)


def read_container(data: bytes) -> Container:
    """Gets past damaged boxes. Whether the codestream is whole shows only when it is read."""
    if data.startswith(SIGNATURE):
        return Container(data)
    container, view = Container(b""), memoryview(data)
    parts: dict[int, memoryview] = {}
    position = count = 0  # of parts, once the last has come
    starts: list[int] = []  # of the bodies of the boxes since the last part
    for _ in range(_MOST_BOXES):
        name, start, end = _box_at(data, position)
        is_whole, body = 0 < count <= len(parts), view[start:end]
        if name in (_WHOLE, _PART) and start <= end and not is_whole:
            index = int.from_bytes(body[:4]) if name == _PART else _LAST_PART
            parts[index % _LAST_PART] = body[4:] if name == _PART else body
            count = index - _LAST_PART + 1 if index >= _LAST_PART else count
            position, starts = min(end, len(data)), []
            if end > len(data):
                container.warnings.append("the length that it gives for its pixels is wrong")
        elif _NAME.fullmatch(name) and start <= end <= len(data):
            container.boxes.append((name, body))
            position = end
            starts.append(start)
        elif is_whole:
            if position < len(data):
                container.warnings.append(_damage(name, body, TRAILER))
            break
        elif found := _CODESTREAM_BOX.search(data, starts[0] + 4 if starts else position + 5):
            if found.start() - 4 < position:  # an earlier box is too long, and has swallowed it
                for _ in range(sum(start > found.start() for start in starts) + 1):
                    name, body = container.boxes.pop()
            container.warnings.append(_damage(name, body, "a damaged box is ignored, with any metadata in it"))
            position, starts = found.start() - 4, []
        elif parts:
            container.warnings.append("the last part of its pixels is not marked as such")
            break
        else:
            raise ValueError(CUT_SHORT)
    else:
        raise ValueError("it has too many boxes")
    container.codestream = b"".join(parts[index] for index in sorted(parts))
    return container


def _damage(name: bytes, body: memoryview, otherwise: str) -> str:
    label = _LABELS.get(_inner_name(name, body))
    return f"its {label} is ignored: it is damaged or cut short" if label else otherwise


def file_parts(header: bytes, frames: memoryview, boxes: dict[bytes, bytes], level: int) -> list[bytes | memoryview]:
    """The pieces of a file, in order: a bare codestream where nothing needs a box."""
    if not boxes and level == 5:
        return [header, frames]
    start = [box(b"JXL ", b"\r\n\x87\n"), box(b"ftyp", b"jxl \0\0\0\0jxl ")]
    if level != 5:
        start.append(box(b"jxll", bytes([level])))
    if not boxes:
        return [*start, _opening(_WHOLE, len(header) + len(frames)), header, frames]
    # With the header first, a viewer knows the picture's size before the metadata has come.
    start += [box(_PART, bytes(4), header), *(box(name, body) for name, body in boxes.items())]
    return [*start, _opening(_PART, 4 + len(frames)), (_LAST_PART + 1).to_bytes(4), frames]


def _opening(name: bytes, size: int) -> bytes:
    return (size + 8).to_bytes(4) + name if size + 8 < 1 << 32 else (1).to_bytes(4) + name + (size + 16).to_bytes(8)
