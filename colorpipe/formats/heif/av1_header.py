"""What an AV1 sequence header says about size and colour (AV1 specification, section 5.5)."""

from dataclasses import dataclass

from ..boxes import Cursor

_SEQUENCE_HEADER, _MOST_UNITS_BEFORE = 1, 64


@dataclass(frozen=True)
class SequenceHeader:
    width: int
    height: int
    bits: int
    is_grey: bool
    primaries: int
    transfer: int


class _Bits:
    def __init__(self, data: memoryview) -> None:
        self._value, self._left = int.from_bytes(data), 8 * len(data)

    def __call__(self, count: int = 1) -> int:
        self._left -= count
        if self._left < 0:
            raise ValueError("its AV1 header is damaged")
        return self._value >> self._left & ((1 << count) - 1)


def sequence_header(data: bytes) -> SequenceHeader:
    cursor = Cursor(memoryview(data))
    for _ in range(_MOST_UNITS_BEFORE):
        flags = cursor.number(1)
        cursor.take(flags >> 2 & 1)  # the extension
        body = cursor.take(_leb128(cursor) if flags & 2 else len(cursor.rest))
        if flags >> 3 & 15 == _SEQUENCE_HEADER:
            return _parse(_Bits(body[:1024]))
    raise ValueError("its AV1 header is missing")


def _leb128(cursor: Cursor) -> int:
    value = 0
    for shift in range(0, 56, 7):
        more, part = divmod(cursor.number(1), 128)
        value |= part << shift
        if not more:
            break
    return value


def _parse(read: _Bits) -> SequenceHeader:
    profile, _is_still, is_reduced = read(3), read(), read()
    if is_reduced:
        read(5)  # level
    else:
        _skip_operating_points(read)
    width_bits, height_bits = read(4) + 1, read(4) + 1
    width, height = read(width_bits) + 1, read(height_bits) + 1
    if not is_reduced and read():
        read(7)  # lengths of frame numbers
    read(3)  # intra tools
    if not is_reduced:
        _skip_inter_tools(read)
    read(3)  # filters
    bits = (12 if profile == 2 and read() else 10) if read() else 8
    is_grey = profile != 1 and bool(read())
    cicp = (read(8), read(8), read(8)) if read() else (2, 2, 2)
    return SequenceHeader(width, height, bits, is_grey, cicp[0], cicp[1])


def _skip_operating_points(read: _Bits) -> None:
    delay_bits = 0
    if read():  # timing
        read(64)
        if read():  # ticks per picture, in a code of variable length
            zeros = 0
            while not read():
                zeros += 1
            read(zeros if zeros < 32 else 0)
        if read():  # decoder model
            delay_bits = read(5) + 1
            read(42)
    has_display_delay = read()
    for _ in range(read(5) + 1):
        read(12)
        if read(5) > 7:  # high levels have a tier
            read()
        if delay_bits and read():
            read(2 * delay_bits + 1)
        if has_display_delay and read():
            read(4)


def _skip_inter_tools(read: _Bits) -> None:
    read(4)
    has_order_hint = read()
    read(2 * has_order_hint)
    has_screen_tools = read() or read()
    if has_screen_tools and not read():
        read()
    read(3 * has_order_hint)
