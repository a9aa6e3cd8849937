"""JPEG XL's entropy-coded streams of numbers (ISO/IEC 18181-1, annex C). The ICC profile is kept in one."""

from typing import NamedTuple

from .ans import PRECISION, read_slots, small_number
from .bits import DAMAGED, BitReader, BitWriter, Ways
from .prefix_code import LONGEST, read_prefix_code, write_plain_bytes

_FIRST_COPY_TOKEN: Ways = ((224, 0), (512, 0), (4096, 0), (8, 15))
_SHORTEST_COPY: Ways = ((3, 0), (4, 0), (5, 2), (9, 8))
_WINDOW = 1 << 20
_FINAL_STATE = 0x130000


class _Split(NamedTuple):
    """Numbers below 2 ** exponent are tokens. Of a larger one, the token has the length and some high and low bits."""

    exponent: int
    high: int = 0
    low: int = 0

    def number(self, token: int, bits: BitReader) -> int:
        exponent, high, low = self
        if token < 1 << exponent:
            return token
        count = exponent - high - low + (token - (1 << exponent) >> high + low)
        if count > 32:
            raise ValueError(DAMAGED)
        top = 1 << high | token >> low & ~(-1 << high)
        return (top << count | bits.take(count)) << low | token & ~(-1 << low)


def _read_split(bits: BitReader, alphabet_bits: int) -> _Split:
    exponent = bits.take(alphabet_bits.bit_length())
    if exponent == alphabet_bits:
        return _Split(exponent)
    high = bits.take(exponent.bit_length())
    low = bits.take((exponent - high).bit_length())
    if high + low > exponent:
        raise ValueError(DAMAGED)
    return _Split(exponent, high, low)


def _read_clusters(bits: BitReader, contexts: int) -> list[int]:
    """For each context, which distribution it uses."""
    if contexts == 1:
        return [0]
    if bits.flag():
        width = bits.take(2)
        return [bits.take(width) for _ in range(contexts)]
    moves_to_front, stream = bits.flag(), Stream(bits, 1, may_copy=contexts > 2)
    clusters = [stream.read(0) for _ in range(contexts)]
    stream.finish()
    if max(clusters) >= contexts:
        raise ValueError(DAMAGED)
    if moves_to_front:
        recent = list(range(contexts))
        for context, place in enumerate(clusters):
            recent.insert(0, recent.pop(place))
            clusters[context] = recent[0]
    return clusters


class Stream:
    def __init__(self, bits: BitReader, contexts: int, *, may_copy: bool = True) -> None:
        self._bits, self._first_copy_token = bits, 1 << LONGEST
        self._numbers: list[int] = []
        self._left_to_copy = self._distance = 0
        if copies := bits.flag():
            if not may_copy:
                raise ValueError(DAMAGED)
            self._first_copy_token, self._shortest_copy = bits.number(_FIRST_COPY_TOKEN), bits.number(_SHORTEST_COPY)
            self._copy_split = _read_split(bits, 8)
        self._clusters = _read_clusters(bits, contexts + copies)  # distances have a context of their own
        clusters, is_prefix = range(max(self._clusters) + 1), bits.flag()
        alphabet_bits = LONGEST if is_prefix else 5 + bits.take(2)
        self._splits = [_read_split(bits, alphabet_bits) for _ in clusters]
        alphabets = [small_number(bits, 4) + 1 for _ in clusters if is_prefix]
        if max(alphabets, default=0) > 1 << LONGEST:
            raise ValueError(DAMAGED)
        self._codes = [read_prefix_code(bits, alphabet) for alphabet in alphabets]
        self._slots = [read_slots(bits, alphabet_bits) for _ in clusters if not is_prefix]
        self._state = _FINAL_STATE if is_prefix else bits.take(32)

    def _token(self, cluster: int) -> int:
        if self._codes:
            return self._codes[cluster].read(self._bits)
        token, frequency, offset = self._slots[cluster][self._state & ~(-1 << PRECISION)]
        state = frequency * (self._state >> PRECISION) + offset
        self._state = state if state >> 16 else state << 16 | self._bits.take(16)
        return token

    def read(self, context: int) -> int:
        numbers, bits = self._numbers, self._bits
        if not self._left_to_copy:
            cluster = self._clusters[context]
            token = self._token(cluster)
            if token < self._first_copy_token:
                numbers.append(self._splits[cluster].number(token, bits))
                return numbers[-1]
            self._left_to_copy = self._copy_split.number(token - self._first_copy_token, bits) + self._shortest_copy
            cluster = self._clusters[-1]
            self._distance = min(self._splits[cluster].number(self._token(cluster), bits) + 1, len(numbers), _WINDOW)
        self._left_to_copy -= 1
        numbers.append(numbers[-self._distance] if self._distance else 0)
        return numbers[-1]

    def finish(self) -> None:
        if self._state != _FINAL_STATE:
            raise ValueError(DAMAGED)


def write_stream(bits: BitWriter, data: bytes) -> None:
    """A stream with several contexts that holds the bytes uncompressed."""
    bits.flag(False)  # no copies
    bits.put(1, 3)  # one cluster
    bits.flag(True)  # a prefix code
    bits.put(LONGEST, 4)  # every number is a token
    for value, count in ((1, 1), (7, 4), (127, 7)):  # the largest is 2 ** 7 + 127
        bits.put(value, count)
    write_plain_bytes(bits, data)
