"""The items of a HEIF file (ISO/IEC 23008-12), which is the container of both AVIF and HEIC."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field

from ..boxes import Cursor, box, boxes

_MOST_ENTRIES = 1 << 16
_IN_FILE, _IN_IDAT = 0, 1  # construction methods


@dataclass(frozen=True)
class Property:
    name: bytes
    body: bytes
    is_essential: bool = False


@dataclass
class Item:
    kind: bytes
    content_type: bytes = b""
    properties: list[Property] = field(default_factory=list)
    references: dict[bytes, list[int]] = field(default_factory=dict)  # to other items, by the kind of reference
    extents: list[memoryview] = field(default_factory=list)

    @property
    def data(self) -> bytes:
        return b"".join(self.extents)

    def find(self, name: bytes, start: bytes | tuple[bytes, ...] = b"") -> bytes | None:
        """The body of its first property with this name, and this beginning."""
        return next((one.body for one in self.properties if one.name == name and one.body.startswith(start)), None)


@dataclass
class Container:
    items: dict[int, Item]
    primary: int
    has_tracks: bool = False

    def referring(self, kind: bytes, target: int) -> list[Item]:
        return [item for item in self.items.values() if target in item.references.get(kind, ())]


def _top_level(data: memoryview) -> dict[bytes, memoryview]:
    found: dict[bytes, memoryview] = {}
    try:
        for name, body in boxes(data):
            found.setdefault(name, body)
    except ValueError:
        # Phones append trailers that are not boxes. A cut that matters shows in the items' extents.
        if b"meta" not in found:
            raise
    return found


def parse(data: bytes) -> Container:
    top = _top_level(memoryview(data))
    meta = dict(boxes(top.get(b"meta", memoryview(b""))[4:]))
    if not {b"pitm", b"iinf", b"iloc", b"iprp"} <= meta.keys():
        raise ValueError("it has no still picture")
    items = dict(_items(meta[b"iinf"]))
    _locate(items, Cursor(meta[b"iloc"]), {_IN_FILE: memoryview(data), _IN_IDAT: meta.get(b"idat", memoryview(b""))})
    _associate(items, meta[b"iprp"])
    if b"iref" in meta:
        _link(items, Cursor(meta[b"iref"]))
    cursor = Cursor(meta[b"pitm"])
    primary = cursor.number(4 if cursor.version_and_flags()[0] else 2)
    if primary not in items:
        raise ValueError("its primary picture is missing")
    return Container(items, primary, b"moov" in top)


def _items(body: memoryview) -> Iterator[tuple[int, Item]]:
    cursor = Cursor(body)
    cursor.take(4 if cursor.version_and_flags()[0] else 2)
    for name, entry in boxes(cursor.rest):
        fields = Cursor(entry)
        if name == b"infe" and (version := fields.version_and_flags()[0]) >= 2:
            number, _protection, kind = fields.number(2 if version == 2 else 4), fields.take(2), fields.take(4)
            _name, content_type, *_ = (bytes(fields.rest) + b"\0").split(b"\0", 2)
            yield number, Item(bytes(kind), content_type)


def _locate(items: dict[int, Item], cursor: Cursor, sources: dict[int, memoryview]) -> None:
    version, _ = cursor.version_and_flags()
    (offset_size, length_size), (base_size, index_size) = divmod(cursor.number(1), 16), divmod(cursor.number(1), 16)
    number_size = 4 if version == 2 else 2
    # Extents may overlap, so a small file could otherwise describe any amount of data.
    extents_left, bytes_left = 4 * _MOST_ENTRIES, 4 * len(sources[_IN_FILE]) + (1 << 24)
    for _ in range(cursor.number(number_size)):
        item = items.get(cursor.number(number_size), Item(b""))
        source = sources.get(cursor.number(2) & 15 if version else _IN_FILE)
        is_elsewhere, base = cursor.number(2), cursor.number(base_size)
        for _ in range(cursor.number(2)):
            cursor.take(index_size if version else 0)
            start, length = base + cursor.number(offset_size), cursor.number(length_size)
            if source is not None and not is_elsewhere:
                length = length or max(len(source) - start, 0)
                item.extents.append(Cursor(source[start:]).take(length))
            extents_left, bytes_left = extents_left - 1, bytes_left - length
            if min(extents_left, bytes_left) < 0:
                raise ValueError("its table of contents is damaged")


def _associate(items: dict[int, Item], body: memoryview) -> None:
    known = [(name, bytes(content)) for name, content in boxes(dict(boxes(body)).get(b"ipco", memoryview(b"")))]
    for cursor in (Cursor(content) for name, content in boxes(body) if name == b"ipma"):
        version, flags = cursor.version_and_flags()
        size = 1 + (flags & 1)
        for _ in range(cursor.number(4)):
            item = items.get(cursor.number(4 if version else 2), Item(b""))
            for _ in range(cursor.number(1)):
                is_essential, index = divmod(cursor.number(size), 1 << (8 * size - 1))
                if index > len(known) or len(item.properties) > 255:
                    raise ValueError("its list of properties is damaged")
                if index:
                    item.properties.append(Property(*known[index - 1], bool(is_essential)))


def _link(items: dict[int, Item], cursor: Cursor) -> None:
    size = 4 if cursor.version_and_flags()[0] else 2
    for kind, body in boxes(cursor.rest):
        fields = Cursor(body)
        item = items.get(fields.number(size), Item(b""))
        item.references.setdefault(kind, []).extend(fields.number(size) for _ in range(fields.number(2)))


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
    locations, entries, references, properties, associations = [], [], [], [], []
    for number, item in container.items.items():
        locations.append(struct.pack(">HHHII", number, 0, 1, *places[number]))
        content_type = item.content_type + b"\0" if item.kind == b"mime" else b""
        entries.append(box(b"infe", struct.pack(">B3xHH4sx", 2, number, 0, item.kind), content_type))
        for kind, targets in item.references.items():
            references.append(box(kind, struct.pack(f">HH{len(targets)}H", number, len(targets), *targets)))
        indices = bytearray()
        for one in item.properties:
            properties.append(box(one.name, one.body))
            indices.append(one.is_essential << 7 | len(properties))
        if indices:
            associations.append(struct.pack(">HB", number, len(indices)) + indices)
    return box(
        b"meta",
        plain,
        box(b"hdlr", plain, bytes(4), b"pict", bytes(13)),
        box(b"pitm", plain, container.primary.to_bytes(2)),
        box(b"iloc", plain, b"\x44\0", count, *locations),
        box(b"iinf", plain, count, *entries),
        box(b"iref", plain, *references) if references else b"",
        box(b"iprp", box(b"ipco", *properties), box(b"ipma", plain, len(associations).to_bytes(4), *associations)),
    )
