"""IPTC's data sets (IIM 4.2)."""

from collections.abc import Callable

_TAG, _LONG_FORM = 0x1C, 0x8000
_FORMALITIES = (b"\1\0", b"\1\x5a", b"\2\0")  # versions and the character set, which Photoshop writes even alone
_PREVIEW = (b"\2\xc8", b"\2\xc9", b"\2\xca")


def corrected_iptc(block: bytes, warn: Callable[[str], None]) -> bytes | None:
    """The data sets that are whole, without padding or a preview; None if they say nothing."""
    kept, place, is_damaged = [], 0, False
    block_end = len(block.rstrip(b"\0"))
    while 0 <= place < block_end:
        start, size = place + 5, int.from_bytes(block[place + 3 : place + 5])
        if size & _LONG_FORM:
            count = min(size - _LONG_FORM, 8)
            start, size = start + count, int.from_bytes(block[start : start + count])
        if block[place] == _TAG and start + size <= len(block):
            kept.append(block[place : start + size])
            place = start + size
        else:
            is_damaged |= block[place] != 0
            place = block.find(b"\x1c\2", place + 1)
    if is_damaged:
        warn("part of its IPTC is damaged and is dropped")
    kept = [each for each in kept if each[1:3] not in _PREVIEW]
    return b"".join(kept) if any(each[1:3] not in _FORMALITIES for each in kept) else None
