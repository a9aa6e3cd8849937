"""PNG files."""

import zlib

import imagecodecs
from png_checksums import with_right_checksums
from png_files import END, header, png_of, raw_profile, rows, text
from tiff_files import resource, tiff_of


def seeds():
    profile, exif = bytes(imagecodecs.cms_profile("srgb")), tiff_of(b"", {274: (3, [6]), 271: (2, b"Maker\0")})
    extras = [
        [(b"iCCP", b"name\0\0" + zlib.compress(profile)), (b"eXIf", exif), (b"pHYs", b"\0\0\1\0" * 2 + b"\1")],
        [(b"cICP", b"\x09\x12\0\0"), (b"cLLI", b"\0\x98\x96\x80" * 2), (b"tRNS", bytes(6)), (b"acTL", b"\0\0\0\2" * 2)],
        [(b"gAMA", b"\0\0\xb1\x8f"), (b"cHRM", b"\0\0\x7a\x26" * 8), text(b"Title", b"words", b"iTXt", True)],
        [raw_profile(b"icc", profile), text(b"XML:com.adobe.xmp", b"<x/>", b"zTXt")],
        [raw_profile(b"exif", exif), raw_profile(b"8bim", resource(1028, b"\x1c\2\x50\0\3Ann"))],
    ]
    return [
        *(png_of(header(2, 2), *extra, rows(b"abcdef", b"ghijkl"), END) for extra in extras),
        png_of(header(4, 1, 2, 3), (b"PLTE", b"abc" * 4), (b"tRNS", b"x"), rows(b"\x1b")),
        png_of(header(2, 1, 16, 4, 1), rows(b"abcd", b"efgh", b"more"), END, b"trailer"),
        png_of((b"CgBI", bytes(4)), header(kind=6), (b"IDAT", zlib.compress(b"\0abcd", 0, -15)), END),
    ]


def repair(data):
    """Those of an odd length stay as they are, to reach what mends damage."""
    return data if len(data) % 2 else with_right_checksums(data)
