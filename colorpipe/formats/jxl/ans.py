"""The distributions of JPEG XL's asymmetric numeral system (ISO/IEC 18181-1, annex C)."""

from .bits import DAMAGED, BitReader

PRECISION = 12
_TOTAL = 1 << PRECISION
_REPEAT = 13
# The bit length of a frequency, by its code in the order of reading.
_MAGNITUDES = {"000": 10, "001": 6, "010": 7, "011": 9, "101": 8, "1001": 4, "1100": 3, "1101": 1, "1110": 5}
_MAGNITUDES |= {"1111": 2, "10001": 0, "100001": 11, "1000000": 12, "1000001": _REPEAT}

Slot = tuple[int, int, int]  # a symbol, its frequency, and which of the symbol's slots this is


def read_slots(bits: BitReader, alphabet_bits: int) -> list[Slot]:
    """What each value of the state's lowest twelve bits stands for."""
    frequencies, alphabet = _frequencies(bits), 1 << alphabet_bits
    if len(frequencies) > alphabet or sum(frequencies) != _TOTAL:
        raise ValueError(DAMAGED)
    if _TOTAL in frequencies:
        only = frequencies.index(_TOTAL)
        return [(only, _TOTAL, offset) for offset in range(_TOTAL)]
    # The alias method: each symbol has a bucket, which a more frequent one fills up.
    frequencies += [0] * (alphabet - len(frequencies))
    size, kept = _TOTAL // alphabet, frequencies.copy()
    over = [symbol for symbol in range(alphabet) if kept[symbol] > size]
    under = [symbol for symbol in range(alphabet) if kept[symbol] < size]
    guests: list[list[Slot]] = [[] for _ in kept]
    while over:
        giver, taker = over.pop(), under.pop()
        start = kept[giver] - (size - kept[taker])
        guests[taker] = [(giver, frequencies[giver], offset) for offset in range(start, kept[giver])]
        kept[giver] = start
        if start != size:
            (over if start > size else under).append(giver)
    slots: list[Slot] = []
    for symbol, frequency in enumerate(frequencies):
        slots += [(symbol, frequency, offset) for offset in range(kept[symbol])] + guests[symbol]
    return slots


def small_number(bits: BitReader, length_bits: int = 3) -> int:
    if not bits.flag():
        return 0
    length = bits.take(length_bits)
    return (1 << length) + bits.take(length)


def _frequencies(bits: BitReader) -> list[int]:
    if bits.flag():
        symbols = [small_number(bits) for _ in range(bits.take(1) + 1)]
        first = bits.take(PRECISION) if len(symbols) == 2 else _TOTAL
        shares = dict(zip(symbols, (first, _TOTAL - first), strict=False))
        return [shares.get(symbol, 0) for symbol in range(max(symbols) + 1)]
    if bits.flag():
        count = small_number(bits) + 1
        return [_TOTAL // count + (symbol < _TOTAL % count) for symbol in range(count)]
    return _listed_frequencies(bits)


def _magnitude(bits: BitReader) -> int:
    code = ""
    while code not in _MAGNITUDES:
        code += str(bits.take(1))
    return _MAGNITUDES[code]


def _listed_frequencies(bits: BitReader) -> list[int]:
    length = next((length for length in range(3) if not bits.flag()), 3)
    shift, count = (1 << length) + bits.take(length) - 1, small_number(bits) + 3
    magnitudes: list[int] = []
    while len(magnitudes) < count:
        magnitude = _magnitude(bits)
        magnitudes += [magnitude] * (small_number(bits) + 4 if magnitude == _REPEAT else 1)
    # The first of the largest is left out: it is what remains of the total.
    omitted = max(range(count), key=lambda symbol: magnitudes[symbol] % _REPEAT)
    frequencies: list[int] = []
    for symbol, magnitude in enumerate(magnitudes[:count]):
        if magnitude == _REPEAT:
            frequencies.append(frequencies[-1] if frequencies else 0)
        elif symbol == omitted or not magnitude:
            frequencies.append(0)
        else:
            power = magnitude - 1
            stored = min(max(shift - (PRECISION - power) // 2, 0), power)
            frequencies.append((1 << power) + (bits.take(stored) << power - stored))
    frequencies[omitted] = max(_TOTAL - sum(frequencies), 1)
    return frequencies
