"""Steps over Huffman-coded blocks without decoding them, to learn the bit at which they end (ITU-T T.81, F to H).

No decoder tells that. This is slow, and is used only on files of which libjpeg has complained.
"""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

Codes = list[tuple[int, int] | None]  # by the next 16 bits: the length of the code that they start with, and its symbol
BlockCodes = tuple[Codes, Codes | None]  # DC and AC; a lossless sample or a progressive DC scan has only the first


class LostError(ValueError):
    """The bits are not what an encoder writes."""


def definitions(body: bytes) -> Iterator[tuple[int, bytes]]:
    """The slot and the content of each set of codes in a DHT segment."""
    while len(body) > 16:
        size = 17 + sum(body[1:17])
        yield body[0], body[1:size]
        body = body[size:]


@lru_cache(maxsize=8)
def codes_of(definition: bytes) -> Codes:
    codes: Codes = []
    lengths = (length for length, count in enumerate(definition[:16], 1) for _ in range(count))
    for length, symbol in zip(lengths, definition[16:], strict=False):
        codes += [(length, symbol)] * (1 << 16 - length)
        if len(codes) > 1 << 16:
            raise LostError
    return codes + [None] * ((1 << 16) - len(codes))


class Bits:
    """One restart interval, without its stuffed zeros. Reading past its end raises LostError."""

    def __init__(self, data: bytes) -> None:
        padded = np.frombuffer(data + b"\xff\xff\xff", np.uint8).astype(np.uint32)
        self._windows = (padded[:-2] << 16 | padded[1:-1] << 8 | padded[2:]).data
        self.place, self.size = 0, 8 * len(data)
        self.empty_blocks = 0  # what is left of an end-of-band run

    def _peek(self) -> int:
        if self.place > self.size:
            raise LostError
        return self._windows[self.place >> 3] >> (8 - (self.place & 7)) & 0xFFFF

    def _take(self, count: int) -> int:
        value = self._peek() >> 16 - count
        self.place += count
        return value

    def _symbol(self, codes: Codes) -> int:
        if (code := codes[self._peek()]) is None:
            raise LostError
        self.place += code[0]
        return code[1]

    def is_at_padding(self) -> bool:
        """Whether the rest of this byte is ones, with which an encoder ends."""
        count = -self.place % 8
        return self._peek() >> 16 - count == (1 << count) - 1

    def skip_blocks(self, blocks: list[BlockCodes]) -> None:
        for dc_codes, ac_codes in blocks:
            size = self._symbol(dc_codes)
            self.place += size & 15
            if ac_codes:
                self._skip_sequential(ac_codes)

    def _skip_sequential(self, codes: Codes) -> None:
        """The 63 AC coefficients. Most of the time goes here, so it calls nothing."""
        windows, place, size, index = self._windows, self.place, self.size, 1
        while index < 64:
            if place > size or (code := codes[windows[place >> 3] >> (8 - (place & 7)) & 0xFFFF]) is None:
                raise LostError
            length, symbol = code
            place += length + (symbol & 15)
            if not symbol:
                break
            index += (symbol >> 4) + 1
        if index > 64:
            raise LostError
        self.place = place

    def skip_band(self, codes: Codes, first: int, last: int, known: int, *, is_refinement: bool) -> int:
        """A progressive band. `known` has a bit for each coefficient that is not zero, and is returned with more."""
        index, corrected = first, known if is_refinement else 0
        while index <= last and not self.empty_blocks:
            zeros, size = divmod(self._symbol(codes), 16)
            if not size and zeros < 15:
                self.empty_blocks = (1 << zeros) + self._take(zeros)
                break
            self.place += size
            while (is_known := corrected >> index & 1) or zeros:
                self.place += is_known
                zeros -= 1 - is_known
                index += 1
            if index > last:
                raise LostError
            known |= bool(size) << index
            index += 1
        if self.empty_blocks:
            self.empty_blocks -= 1
            self.place += ((corrected & (2 << last) - 1) >> index).bit_count()
        return known
