"""An ICC profile in JPEG's numbered segments (ICC.1, annex B)."""

from collections.abc import Callable
from itertools import accumulate

from .markers import APP2, ICC
from .segments import LARGEST_BODY, Segment, pack_segment, payloads

_PADDING = 4


def join_icc(segments: list[Segment], warn: Callable[[str], None] = lambda message: None) -> bytes | None:
    """The profile, if there is one. Raises ValueError if a part of it is missing."""
    if not (stated := payloads(segments, APP2, ICC)):
        return None
    for found in (stated, payloads(segments, APP2, ICC, with_spare=True)):
        parts = list(dict.fromkeys(found))
        numbers = sorted(int.from_bytes(part[:1]) for part in parts)
        is_numbered = len(parts) == 1 or numbers == list(range(1, len(parts) + 1))
        is_distinct = len(set(numbers)) == len(parts)
        pieces = [part[2:] for part in (sorted(parts) if is_distinct else parts)]
        profile = b"".join(pieces)
        size = int.from_bytes(profile[:4])
        if is_numbered and len(profile) >= size:
            if len(parts) < len(found):
                warn("its ICC profile has repeated segments, which are read once")
            return profile
        # Where the numbers are no guide, the size in the profile's header shows whether the parts add up.
        if profile[36:40] == b"acsp" and any(0 <= end - size < _PADDING for end in accumulate(map(len, pieces))):
            has_more = len(profile) - size >= _PADDING
            warn("it has several ICC profiles; the first is used" if has_more else "its ICC segments are misnumbered")
            return profile[:size]
    if len(stated) == 1 and stated[0][1:2] <= b"\1":
        return stated[0][2:]  # the profile's reader says what is wrong with it
    raise ValueError("some of its segments are missing")


def split_icc(profile: bytes) -> list[bytes]:
    """The segments that hold a profile. Raises ValueError if 255 are too few."""
    size = LARGEST_BODY - len(ICC) - 2
    parts = [profile[start : start + size] for start in range(0, len(profile), size)]
    if len(parts) > 255:
        raise ValueError("the ICC profile is too large for a JPEG file; write TIFF instead")
    return [pack_segment(APP2, ICC + bytes([number, len(parts)]) + part) for number, part in enumerate(parts, 1)]
