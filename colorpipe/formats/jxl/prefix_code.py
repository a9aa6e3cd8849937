"""Prefix codes, which JPEG XL stores as Brotli does (RFC 7932, section 3)."""

from .bits import DAMAGED, BitReader, BitWriter

LONGEST = 15
_LENGTH_ORDER = (1, 2, 3, 4, 0, 5, 17, 6, 16, 7, 8, 9, 10, 11, 12, 13, 14, 15)
_REPEAT = 16  # the last length that was not 0; 17 repeats 0
_REVERSED_BYTES = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))


class PrefixCode:
    def __init__(self, lengths: dict[int, int]) -> None:
        """From the length of each symbol that is used. A lone symbol takes no bits."""
        if len(lengths) == 1:
            lengths = dict.fromkeys(lengths, 0)
        if sum(1 << LONGEST >> length for length in lengths.values()) != 1 << LONGEST:
            raise ValueError(DAMAGED)
        self._width = width = max(lengths.values())
        self._by_bits, code = [(0, 0)] * (1 << width), 0
        for length, symbol in sorted((length, symbol) for symbol, length in lengths.items()):
            share = 1 << width - length
            self._by_bits[int(f"{code:0{width}b}"[::-1], 2) :: 1 << length] = [(symbol, length)] * share
            code += share

    def read(self, bits: BitReader) -> int:
        symbol, length = self._by_bits[bits.peek(self._width)]
        bits.skip(length)
        return symbol


_LENGTH_OF_LENGTH = PrefixCode({0: 2, 1: 4, 2: 3, 3: 2, 4: 2, 5: 4})


def read_prefix_code(bits: BitReader, alphabet: int) -> PrefixCode:
    if alphabet == 1:
        return PrefixCode({0: 0})
    skipped = bits.take(2)
    if skipped != 1:
        return PrefixCode(_lengths(bits, _length_code(bits, skipped), alphabet))
    symbols = [bits.take((alphabet - 1).bit_length()) for _ in range(bits.take(2) + 1)]
    shapes = ((0,), (1, 1), (1, 2, 2), (2, 2, 2, 2), (1, 2, 3, 3))
    return PrefixCode(dict(zip(symbols, shapes[len(symbols) - 1 + (len(symbols) == 4 and bits.flag())], strict=True)))


def _length_code(bits: BitReader, skipped: int) -> PrefixCode:
    lengths, room = {}, 32
    for symbol in _LENGTH_ORDER[skipped:]:
        if room > 0 and (length := _LENGTH_OF_LENGTH.read(bits)):
            lengths[symbol] = length
            room -= 32 >> length
    return PrefixCode(lengths)


def _lengths(bits: BitReader, code: PrefixCode, alphabet: int) -> dict[int, int]:
    lengths: dict[int, int] = {}
    symbol, room, last_length, last_token, run = 0, 1 << LONGEST, 8, 0, 0
    while symbol < alphabet and room > 0:
        token = code.read(bits)
        if token < _REPEAT:
            length, count, last_length = token, 1, token or last_length
        else:
            # Repeats in a row are the digits of one run.
            length, extra = (last_length, 2) if token == _REPEAT else (0, 3)
            before = run if token == last_token else 0
            run = (before and (before - 2) << extra) + 3 + bits.take(extra)
            count = run - before
        if symbol + count > alphabet:
            raise ValueError(DAMAGED)
        if length:
            lengths |= dict.fromkeys(range(symbol, symbol + count), length)
            room -= count << LONGEST - length
        symbol, last_token = symbol + count, token
    return lengths


def write_plain_bytes(bits: BitWriter, data: bytes) -> None:
    """The code that gives each of 256 symbols eight bits, and then the data in it."""
    bits.put(0, 2)
    for length in _LENGTH_ORDER:
        bits.put(length == 8, 2)
    bits.put(int.from_bytes(data.translate(_REVERSED_BYTES), "little"), 8 * len(data))
