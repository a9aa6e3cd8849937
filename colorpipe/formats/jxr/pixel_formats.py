"""JPEG XR's pixel formats (ITU-T T.832, table A.6), each of which has a GUID."""

from typing import NamedTuple
from uuid import UUID

from ..picture import Alpha


class PixelFormat(NamedTuple):
    channels: int
    depth: str  # of the decoded samples; fixed point and shared exponents become floats
    alpha: Alpha = Alpha.NONE
    decoded_as: bytes | None = None  # one that is coded alike, where imagecodecs does not know this one
    bits: tuple[int, ...] = ()  # of channels narrower than a byte, whose low bits the decoder leaves zero


def _guid(last: int) -> bytes:
    return UUID(f"6fddc324-4e03-4bfe-b185-3d77768dc9{last:02x}").bytes_le


SHARED_EXPONENT = _guid(0x3D)
_PLAIN_FLOAT = UUID("e3fed78f-e8db-4acf-84c1-e97f6136b327").bytes_le
_NUMBERED = {
    (0x05, 0x08): PixelFormat(1, "8"),
    (0x0B,): PixelFormat(1, "16"),
    (0x3E,): PixelFormat(1, "half"),
    (0x11, 0x13, 0x3F): PixelFormat(1, "float"),
    (0x09,): PixelFormat(3, "8", bits=(5, 5, 5)),
    (0x0A,): PixelFormat(3, "8", bits=(5, 6, 5)),
    (0x0C, 0x0D, 0x20): PixelFormat(3, "8"),
    (0x0E,): PixelFormat(3, "8", decoded_as=_guid(0x0C)),
    (0x14, 0x15, 0x26): PixelFormat(3, "16"),
    (0x3B,): PixelFormat(3, "half"),
    (0x42,): PixelFormat(3, "half", decoded_as=_guid(0x3B)),
    (0x12, 0x18, 0x3D): PixelFormat(3, "float"),
    (0x1B,): PixelFormat(3, "float", decoded_as=_PLAIN_FLOAT),
    (0x40,): PixelFormat(3, "float", decoded_as=_guid(0x12)),
    (0x41,): PixelFormat(3, "float", decoded_as=_guid(0x18)),
    (0x0F, 0x2E): PixelFormat(3, "8", Alpha.STRAIGHT),
    (0x10,): PixelFormat(3, "8", Alpha.PREMULTIPLIED, _guid(0x0F)),
    (0x16, 0x34): PixelFormat(3, "16", Alpha.STRAIGHT),
    (0x17,): PixelFormat(3, "16", Alpha.PREMULTIPLIED, _guid(0x16)),
    (0x3A,): PixelFormat(3, "half", Alpha.STRAIGHT),
    (0x19, 0x1D, 0x1E): PixelFormat(3, "float", Alpha.STRAIGHT),
    (0x1A,): PixelFormat(3, "float", Alpha.PREMULTIPLIED, _guid(0x19)),
    (0x1C,): PixelFormat(4, "8"),
    (0x1F,): PixelFormat(4, "16"),
    (0x2C,): PixelFormat(4, "8", Alpha.STRAIGHT),
    (0x2D,): PixelFormat(4, "16", Alpha.STRAIGHT),
}
PIXEL_FORMATS = {_guid(last): entry for lasts, entry in _NUMBERED.items() for last in lasts} | {
    UUID("d98c6b95-3efe-47d6-bb25-eb1748ab0cf1").bytes_le: PixelFormat(3, "8", decoded_as=_guid(0x0D)),
    UUID("f5c7ad2d-6a8d-43dd-a7a8-a29935261ae9").bytes_le: PixelFormat(3, "8", Alpha.STRAIGHT),
    UUID("3cc4a650-a527-4d37-a916-3142c7ebedba").bytes_le: PixelFormat(3, "8", Alpha.PREMULTIPLIED, _guid(0x0F)),
    _PLAIN_FLOAT: PixelFormat(3, "float"),
}
