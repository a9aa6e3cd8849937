"""What an HEVC stream says about colour: its VUI and SEI messages (ITU-T H.265, 7.3.2.2 and annexes D and E)."""

import contextlib
from collections.abc import Iterator
from itertools import islice

from ..boxes import Cursor
from .stream import Bits, Signal, Stream

_SEQUENCE_PARAMETERS, _PREFIX_SEI = 33, 39
_MASTERING, _CONTENT_LIGHT, _PREFERRED_TRANSFER = 137, 144, 147
_MOST_UNITS, _MOST_MESSAGES, _LONGEST_UNIT = 64, 64, 1 << 14
_EXTENDED_ASPECT = 255


def hevc_stream(configuration: bytes, data: bytes) -> Stream:
    """From an hvcC box and the item's data. What cannot be parsed says nothing; the decoder judges the pixels."""
    stream = Stream()
    with contextlib.suppress(ValueError):
        for unit in islice(_units(configuration, data), _MOST_UNITS):
            kind, layer = divmod(Cursor(unit).number(2) >> 3, 64)
            body = bytes(unit[2:_LONGEST_UNIT]).replace(b"\0\0\3", b"\0\0")
            with contextlib.suppress(ValueError):
                if kind == _SEQUENCE_PARAMETERS and not layer:
                    stream.signal = _signal(Bits(body, "HEVC"))
                elif kind == _PREFIX_SEI:
                    _read_messages(stream, Cursor(memoryview(body)))
    return stream


def _units(configuration: bytes, data: bytes) -> Iterator[memoryview]:
    cursor = Cursor(memoryview(configuration))
    length_size = (cursor.take(22)[-1] & 3) + 1
    for _ in range(cursor.number(1)):
        for _ in range(cursor.number(3) & 0xFFFF):
            yield cursor.take(cursor.number(2))
    cursor = Cursor(memoryview(data))
    while cursor.rest:
        yield cursor.take(cursor.number(length_size))


def _read_messages(stream: Stream, cursor: Cursor) -> None:
    def number() -> int:
        total = 0
        while (byte := cursor.number(1)) == 255:
            total += byte
        return total + byte

    for _ in range(_MOST_MESSAGES):
        kind, body = number(), cursor.take(number())
        if kind == _PREFERRED_TRANSFER and body:
            stream.preferred_transfer = body[0]
        elif kind == _CONTENT_LIGHT:
            stream.content_peak = int.from_bytes(body[:2])
        elif kind == _MASTERING:
            stream.mastering_peak = mastering_peak(body)


def mastering_peak(body: bytes | memoryview) -> float:
    """In cd/m², from the message or the mdcv box, which are alike."""
    return int.from_bytes(body[16:20]) / 10_000


def _skip_numbers(read: Bits, count: int) -> None:
    for _ in range(count):
        read.golomb()


def _signal(read: Bits) -> Signal:
    _set, sub_layers, _is_nested = read(4), read(3), read()
    read(96)  # profile, tier and level
    present = [(read(), read()) for _ in range(8 if sub_layers else 0)][:sub_layers]
    read(sum(88 * has_profile + 8 * has_level for has_profile, has_level in present))
    read.golomb()
    read(read.golomb() == 3)  # 4:4:4 may have separate planes
    _skip_numbers(read, 2)  # size
    _skip_numbers(read, 4 * read() + 2)  # window, depths
    order_bits = read.golomb(12) + 4
    _skip_numbers(read, 3 * (sub_layers * read() + 1) + 6)  # buffers, sizes of blocks
    if read() and read():
        _skip_scaling_lists(read)
    read(2)
    if read():  # PCM
        read(8)
        _skip_numbers(read, 2)
        read()
    _skip_reference_sets(read)
    if read():  # long-term references
        read(read.golomb(32) * (order_bits + 1))
    read(2)
    return _usability(read) if read() else Signal()


def _skip_scaling_lists(read: Bits) -> None:
    for numbers, lists in ((16, 6), (64, 6), (65, 6), (65, 2)):
        for _ in range(lists):
            _skip_numbers(read, numbers if read() else 1)


def _skip_reference_sets(read: Bits) -> None:
    pictures = 0
    for index in range(read.golomb(64)):
        if index and read():  # predicted from the set before
            read()
            read.golomb()
            pictures = sum(read() or read() for _ in range(pictures + 1))
        else:
            pictures = read.golomb(16) + read.golomb(16)
            for _ in range(pictures):
                read.golomb()
                read()


def _usability(read: Bits) -> Signal:
    if read() and read(8) == _EXTENDED_ASPECT:
        read(32)
    read(read())  # overscan
    if not read():
        return Signal()
    _format, is_full_range = read(3), bool(read())
    return Signal(read(8), read(8), read(8), is_full_range) if read() else Signal(is_full_range=is_full_range)
