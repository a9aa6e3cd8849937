"""EXIF values that are typed as plain bytes, yet hold words in the block's byte order (CIPA DC-008)."""

_TEXTS = (27, 28, 37510)  # GPS processing method and area, user comment
_OECF, _FREQUENCY_RESPONSE, _CFA_PATTERN, _DEVICE_SETTINGS, _EXPOSURE_TIMES = 34856, 41484, 41730, 41995, 42082
_UNICODE = b"UNICODE\0"
_SUMMARY_BYTES = 56  # seven rationals


def _swapped(data: bytes, size: int) -> bytes:
    whole = len(data) - len(data) % size
    swapped = bytearray(data)
    for index in range(size):
        swapped[index:whole:size] = data[size - 1 - index : whole : size]
    return bytes(swapped)


def _cells(data: bytes, order: str) -> int:
    """Columns times rows, which a grid starts with."""
    columns, rows = (int.from_bytes(data[at : at + 2], "little" if order == "<" else "big") for at in (0, 2))
    return columns * rows


def in_order(tag: int, data: bytes, order: str) -> bytes:
    """A value from a block of the other byte order, in this one. Some writers had it in this one all along."""
    if tag in _TEXTS and data.startswith(_UNICODE):
        text = data[len(_UNICODE) :]
        low, high = (text[::2], text[1::2]) if order == "<" else (text[1::2], text[::2])
        is_latin = high.count(0) - low.count(0) > len(text.rstrip(b"\0")) // 4
        return data if is_latin else _UNICODE + _swapped(text, 2)
    if tag == _CFA_PATTERN:
        return data if _cells(data, order) == len(data) - 4 else _swapped(data[:4], 2) + data[4:]
    if tag in (_OECF, _FREQUENCY_RESPONSE):  # the grid's size, the names of its columns, and its rationals
        start = len(data) - 8 * _cells(_swapped(data[:4], 2), order)
        return _swapped(data[:4], 2) + data[4:start] + _swapped(data[start:], 4) if start >= 4 else data
    if tag == _DEVICE_SETTINGS:
        return _swapped(data, 2)
    if tag == _EXPOSURE_TIMES:
        summary, counts, times = data[:_SUMMARY_BYTES], data[_SUMMARY_BYTES:][:4], data[_SUMMARY_BYTES + 4 :]
        return _swapped(summary, 4) + _swapped(counts, 2) + _swapped(times, 4)
    return data
