"""Radiance pictures."""

_RUNS = b"\2\2\0\x08\x88\x80\x08" + bytes(range(8)) + b"\x84\x40\x84\x20\x88\x81"


def seeds():
    return [
        b"#?RADIANCE\nPRIMARIES=.64 .33 .3 .6 .15 .06 .3127 .329\nGAMMA=1\nPIXASPECT=1\n\n-Y 2 +X 8\n" + _RUNS * 2,
        b"#?RGBE\nFORMAT=32-bit_rle_xyze\n\n+X 1 -Y 8\n\x80\x40\x20\x82\1\1\1\6\x09\x09\x09\0",
    ]
