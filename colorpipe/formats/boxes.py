"""The boxes of the ISO base media format, which HEIF, JPEG XL and JPEG 2000 files are made of."""

import struct
from collections.abc import Iterator

_MOST_BOXES = 1 << 16


class Cursor:
    """Big-endian fields, one after another."""

    def __init__(self, data: memoryview) -> None:
        self.rest = data

    def take(self, size: int) -> memoryview:
        if not 0 <= size <= len(self.rest):
            raise ValueError("it is damaged or cut short")
        taken, self.rest = self.rest[:size], self.rest[size:]
        return taken

    def number(self, size: int) -> int:
        return int.from_bytes(self.take(size))

    def version_and_flags(self) -> tuple[int, int]:
        return self.number(1), self.number(3)


def boxes(data: memoryview) -> Iterator[tuple[bytes, memoryview]]:
    """The name and body of each box. Raises ValueError on reaching one that runs past the end."""
    cursor = Cursor(data)
    for _ in range(_MOST_BOXES):
        if len(cursor.rest) < 8:
            return
        size, name = cursor.number(4), bytes(cursor.take(4))
        yield name, cursor.take(cursor.number(8) - 16 if size == 1 else size - 8 if size else len(cursor.rest))
    raise ValueError("it has too many boxes")


def box(name: bytes, *parts: bytes) -> bytes:
    return b"".join([struct.pack(">I4s", 8 + sum(map(len, parts)), name), *parts])
