"""TIFF files."""

import zlib

import numpy as np
from tiff_files import old_jpeg_forms, one_strip, rationals, resource, tiff, without


def seeds():
    pixels = np.arange(20 * 16 * 3, dtype=np.uint8).reshape(20, 16, 3)
    small, narrow = pixels[:3, :4], {532: rationals(16, 235, 128, 240, 128, 240)}
    blocks = {34377: (1, resource(1006, b"\3One")), 33723: (4, b"\x1c\2\x50\0\3Ann"), 700: (1, b"<xmp/>"), 338: 2}
    return [
        *old_jpeg_forms(pixels)[1].values(),
        *(tiff(small, compression=name, rowsperstrip=2) for name in (None, "lzw", "packbits", "jpeg")),
        tiff(small, compression="zlib", tile=(16, 16), bigtiff=True, byteorder=">"),
        tiff(np.stack([small, small])),
        without(tiff(small, rowsperstrip=2), 262, 277, 278),
        one_strip(bytes(16), 1, 1, 4, 32, 8, {339: 3, 338: 1}),
        one_strip(b"abc", 1, 1, 3, 8, 10, {433: rationals(0, 100, 0, 9, 0, 9)}),
        one_strip(b"abcdef", 2, 2, 3, 8, 6, narrow),
        one_strip(
            b"abc", 1, 1, 3, 8, 2, {532: rationals(*[16, 235] * 3), 319: rationals(0.6, 0.3, 0.3, 0.6, 0.2, 0.1)}
        ),
        one_strip(b"abcd", 1, 1, 4, 8, 2, blocks, ">"),
        one_strip(b"abcde", 1, 1, 5, 8, 5, {332: 2, 333: (2, b"c\0m\0y\0k\0Gold\0"), 336: (3, [9, 200])}),
        one_strip(zlib.compress(bytes(9)), 1, 1, 3, 24, 2, {339: 3, 259: 8, 317: 3}),
        one_strip(bytes([1, 62, 1, 0, 1, 86, 1, 194]), 1, 1, 3, 16, 32845, {259: 34676, 37439: (12, [179])}),
        one_strip(b"\x80", 2, 1, 1, 1, 3, {320: (3, [0, 9] * 3)}),
    ]
