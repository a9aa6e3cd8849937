"""A HEIF file from its items."""

import itertools
import struct
from collections.abc import Iterator

from ..boxes import box
from .container import Container


def pack(file_type: bytes, container: Container) -> Iterator[bytes]:
    """A whole file, given the body of its ftyp box."""
    head = box(b"ftyp", file_type)
    # Metadata and alpha come before the colour, so that a reader of a stream has them in time.
    contents = {number: item.data for number, item in reversed(container.items.items())}
    offset, places = len(head) + len(_meta(container, dict.fromkeys(contents, (0, 0)))) + 8, {}
    for number, data in contents.items():
        places[number], offset = (offset, len(data)), offset + len(data)
    if offset >= 1 << 32:
        raise ValueError("the file would be larger than 4 GB")
    yield head + _meta(container, places) + struct.pack(">I4s", 8 + sum(map(len, contents.values())), b"mdat")
    yield from contents.values()


def _meta(container: Container, places: dict[int, tuple[int, int]]) -> bytes:
    plain, count = bytes(4), len(container.items).to_bytes(2)  # version 0 and no flags
    locations, entries, references, associations = [], [], [], []
    # Tiles share their properties. More than 127 need indices of two bytes.
    used = [(one.name, one.body) for item in container.items.values() for one in item.properties]
    known = list(dict.fromkeys(used)) if len(used) > 127 else used
    if max(len(known), *container.items) >= 1 << 15:
        raise ValueError("it has too many items")
    size, next_index = 1 if len(known) <= 127 else 2, itertools.count(1)
    shared = {key: index for index, key in enumerate(known, 1)} if known is not used else {}
    for number, item in container.items.items():
        locations.append(struct.pack(">HHHII", number, 0, 1, *places[number]))
        content_type = item.content_type + b"\0" if item.kind == b"mime" else b""
        entries.append(box(b"infe", struct.pack(">B3xHH4sx", 2, number, 0, item.kind), content_type))
        for kind, targets in item.references.items():
            references.append(box(kind, struct.pack(f">HH{len(targets)}H", number, len(targets), *targets)))
        indices = bytearray()
        for one in item.properties:
            index = shared.get((one.name, one.body)) or next(next_index)
            indices += (one.is_essential << (8 * size - 1) | index).to_bytes(size)
        if indices:
            associations.append(struct.pack(">HB", number, len(item.properties)) + indices)
    return box(
        b"meta",
        plain,
        box(b"hdlr", plain, bytes(4), b"pict", bytes(13)),
        box(b"pitm", plain, container.primary.to_bytes(2)),
        box(b"iloc", plain, b"\x44\0", count, *locations),
        box(b"iinf", plain, count, *entries),
        box(b"iref", plain, *references) if references else b"",
        box(
            b"iprp",
            box(b"ipco", *(box(*one) for one in known)),
            box(b"ipma", (size - 1).to_bytes(4), len(associations).to_bytes(4), *associations),
        ),
    )
