"""The fields of a JPEG XL codestream, which fills each byte from its lowest bit."""

import struct

# The four ways to store a number, of which two bits choose one: a base, and how many bits are added to it.
Ways = tuple[tuple[int, int], tuple[int, int], tuple[int, int], tuple[int, int]]

DAMAGED, CUT_SHORT = "its JPEG XL data is damaged", "it is cut short or damaged"
ENUM: Ways = ((0, 0), (1, 0), (2, 4), (18, 6))
_NAME_LENGTH: Ways = ((0, 0), (0, 4), (16, 5), (48, 10))


class BitReader:
    def __init__(self, data: bytes, position: int = 0) -> None:
        self.data, self.position, self.end = data, position, 8 * len(data)

    def peek(self, count: int) -> int:
        """The next bits; zeros past the end."""
        start = self.position
        return int.from_bytes(self.data[start >> 3 : (start + count + 7) >> 3], "little") >> (start & 7) & ~(
            -1 << count
        )

    def skip(self, count: int) -> None:
        self.position += count
        if self.position > self.end:
            raise ValueError(CUT_SHORT)

    def take(self, count: int) -> int:
        value = self.peek(count)
        self.skip(count)
        return value

    def flag(self) -> bool:
        return bool(self.take(1))

    def number(self, ways: Ways) -> int:
        base, count = ways[self.take(2)]
        return base + self.take(count)

    def signed(self, ways: Ways) -> int:
        packed = self.number(ways)
        return ~(packed >> 1) if packed & 1 else packed >> 1

    def long_number(self) -> int:
        way = self.take(2)
        if way < 3:
            return (0, 1, 17)[way] + self.take(4 * way)
        value, shift = self.take(12), 12
        while shift < 64 and self.flag():
            value |= self.take(min(8, 64 - shift)) << shift
            shift += 8
        return value

    def half(self) -> float:
        return struct.unpack("<e", self.take(16).to_bytes(2, "little"))[0]

    def skip_halves(self, count: int) -> None:
        self.skip(16 * count)

    def skip_name(self) -> None:
        self.skip(8 * self.number(_NAME_LENGTH))

    def skip_extensions(self) -> None:
        self.skip(sum(self.long_number() for _ in range(self.long_number().bit_count())))

    def skip_to_byte(self) -> None:
        self.skip(-self.position % 8)


class BitWriter:
    def __init__(self) -> None:
        self._value = self._count = 0

    def put(self, value: int, count: int = 1) -> None:
        self._value |= value << self._count
        self._count += count

    def flag(self, value: bool) -> bool:
        self.put(value)
        return value

    def number(self, value: int, ways: Ways) -> None:
        count, way = min((count, way) for way, (base, count) in enumerate(ways) if 0 <= value - base < 1 << count)
        self.put(way, 2)
        self.put(value - ways[way][0], count)

    def signed(self, value: int, ways: Ways) -> None:
        self.number(2 * value if value >= 0 else -2 * value - 1, ways)

    def long_number(self, value: int) -> None:
        """For values below 2 ** 60."""
        self.put(3, 2)
        self.put(value & 0xFFF, 12)
        value >>= 12
        while self.flag(value > 0):
            self.put(value & 0xFF, 8)
            value >>= 8

    def half(self, value: float) -> None:
        self.put(int.from_bytes(struct.pack("<e", value), "little"), 16)

    def copy(self, data: bytes, start: int, stop: int) -> None:
        self.put(BitReader(data, start).take(stop - start), stop - start)

    def to_bytes(self) -> bytes:
        return self._value.to_bytes((self._count + 7) // 8, "little")
