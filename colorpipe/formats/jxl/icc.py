"""The ICC profile in a codestream: commands that predict it, and the bytes that they miss (ISO/IEC 18181-1, E.4)."""

import string
import struct

from ..boxes import Cursor
from .bits import DAMAGED, BitReader, BitWriter
from .entropy import Stream, write_stream

LARGEST_PROFILE = 1 << 24
_BEST_RATIO = 256  # of compression; libjxl takes a better one for damage too
_HEADER_SIZE, _CONTEXTS = 128, 41
_USUAL_HEADER = bytes(8) + b"\4\0\0\0mntrRGB XYZ " + bytes(12) + b"acsp" + bytes(28)
_USUAL_HEADER += struct.pack(">3I", 0xF6D6, 0x10000, 0xD32D) + bytes(48)  # D50
_PLATFORMS = {b"A": b"APPL", b"M": b"MSFT", b"SG": b"SGI ", b"SU": b"SUNW"}

_OTHER_TAG, _THREE_CURVES, _THREE_PRIMARIES, _HAS_OFFSET, _HAS_SIZE = 1, 2, 3, 64, 128
_TAG_NAMES = b"rTRC rXYZ cprt wtpt bkpt rXYZ gXYZ bXYZ kXYZ rTRC gTRC bTRC kTRC chad desc chrm dmnd dmdd lumi"
_TAGS = dict(enumerate(_TAG_NAMES.split(), _THREE_CURVES))
_XYZ_TAGS = (b"rXYZ", b"gXYZ", b"bXYZ", b"kXYZ", b"wtpt", b"bkpt", b"lumi")
_INSERT, _PREDICT, _XYZ = 1, 4, 10
_INSERTED_WIDTHS = {_INSERT: 1, 2: 2, 3: 4}
_TYPES = dict(enumerate((b"XYZ ", b"desc", b"text", b"mluc", b"para", b"curv", b"sf32", b"gbd "), 16))
_WEIGHTS = ((1, 0, 0), (2, -1, 0), (3, -3, 1))  # of the three values before, by the order of the prediction


def _kinds(*groups: bytes | range) -> list[int]:
    """For each byte, the first group that has it."""
    groups = (string.ascii_letters.encode(), b"0123456789.,", *groups, range(256))
    return [next(kind for kind, group in enumerate(groups) if byte in group) for byte in range(256)]


_LAST_KINDS = _kinds(b"\0", b"\1", range(16), range(241, 255), b"\xff")
_EARLIER_KINDS = _kinds(range(16), range(241, 256))


def read_packed_profile(bits: BitReader) -> bytes:
    size = bits.long_number()
    if size > LARGEST_PROFILE:
        raise ValueError(f"its ICC profile is damaged, or above the limit of {LARGEST_PROFILE >> 20} MB")
    start, stream, packed, last, earlier = bits.position, Stream(bits, _CONTEXTS), bytearray(), 0, 0
    for index in range(size):
        context = 1 + _LAST_KINDS[last] + 8 * _EARLIER_KINDS[earlier] if index > _HEADER_SIZE else 0
        earlier, last = last, stream.read(context) & 255
        packed.append(last)
        if not index & 0xFFFF and 8 * index > _BEST_RATIO * (bits.position - start):
            raise ValueError(DAMAGED)
    stream.finish()
    return bytes(packed)


def write_profile(bits: BitWriter, profile: bytes) -> None:
    size, rest = len(profile), profile[_HEADER_SIZE:]
    commands = _packed_number(0) + bytes([_INSERT]) + _packed_number(len(rest))  # no tags are predicted
    header = bytes(profile[index] - _predicted_header(profile[:index], size) & 255 for index in range(_HEADER_SIZE))
    packed = _packed_number(size) + _packed_number(len(commands)) + commands + header + rest
    bits.long_number(len(packed))
    write_stream(bits, packed)


def unpack_profile(packed: bytes) -> bytes:
    """Raises ValueError if it is damaged."""
    data, profile = Cursor(memoryview(packed)), bytearray()
    size = _number(data)
    commands = Cursor(data.take(_number(data)))
    for missed in data.take(min(size, _HEADER_SIZE)):
        profile.append(missed + _predicted_header(bytes(profile), size) & 255)
    if commands.rest and (count := _number(commands)):
        profile += _tag_list(count - 1, commands, data)
    while commands.rest:
        command = commands.number(1)
        if command in _INSERTED_WIDTHS:
            profile += _interleaved(data.take(_number(commands)), _INSERTED_WIDTHS[command])
        elif command == _PREDICT:
            _add_predicted(profile, commands, data)
        elif command == _XYZ:
            profile += b"XYZ " + bytes(4) + data.take(12)
        elif command in _TYPES:
            profile += _TYPES[command] + bytes(4)
        else:
            raise ValueError("it is damaged")
    if len(profile) != size:
        raise ValueError("it is damaged")
    return bytes(profile)


def _number(cursor: Cursor) -> int:
    value = 0
    for shift in range(0, 63, 7):
        byte = cursor.number(1)
        value |= (byte & 127) << shift
        if byte < 128:
            break
    return value & 0xFFFFFFFF


def _packed_number(value: int) -> bytes:
    return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + _packed_number(value >> 7)


def _predicted_header(before: bytes, size: int) -> int:
    """The header's next byte."""
    index = len(before)
    if index < 4:
        return size.to_bytes(4)[index]
    if 40 < index < 44:
        return next((name[index - 40] for start, name in _PLATFORMS.items() if before.startswith(start, 40)), 0)
    return before[index - 76] if 80 <= index < 84 else _USUAL_HEADER[index]  # the creator is often the CMM's maker


def _tag_list(count: int, commands: Cursor, data: Cursor) -> bytes:
    entries, offset, size = [count.to_bytes(4)], _HEADER_SIZE + 12 * count, 0
    while commands.rest and (code := (command := commands.number(1)) & 63):
        name = bytes(data.take(4)) if code == _OTHER_TAG else _TAGS.get(code)
        offset = _number(commands) if command & _HAS_OFFSET else offset + size
        size = _number(commands) if command & _HAS_SIZE else 20 if name in _XYZ_TAGS else size
        if name is None or offset + 2 * size >> 32:
            raise ValueError("it is damaged")
        entries.append(struct.pack(">4sII", name, offset, size))
        if code in (_THREE_CURVES, _THREE_PRIMARIES):
            step = size if code == _THREE_PRIMARIES else 0
            entries.append(struct.pack(">4sII", b"g" + name[1:], offset + step, size))
            entries.append(struct.pack(">4sII", b"b" + name[1:], offset + 2 * step, size))
    return b"".join(entries)


def _interleaved(planes: memoryview, width: int) -> bytes:
    """Values of `width` bytes, from all their first bytes, then all their second ones, and so on."""
    data, count = bytes(planes), -(-len(planes) // width)
    return data if width == 1 else b"".join(data[start::count] for start in range(count))


def _add_predicted(profile: bytearray, commands: Cursor, data: Cursor) -> None:
    flags = commands.number(1)
    width, order = (flags & 3) + 1, flags >> 2 & 3
    stride = _number(commands) if flags & 16 else width
    if width == 3 or order == 3 or stride < width or 4 * stride >= len(profile):
        raise ValueError("it is damaged")
    missed, weights = _interleaved(data.take(_number(commands)), width), _WEIGHTS[order]
    for start in range(0, len(missed), width):
        guess, at = 0, len(profile)
        for weight in weights[: order + 1]:
            at -= stride
            guess += weight * int.from_bytes(profile[at : at + width])
        pairs = zip((guess % 256**width).to_bytes(width), missed[start : start + width], strict=False)
        profile.extend([guessed + error & 255 for guessed, error in pairs])
