"""JPEG 2000's boxes and markers."""

import struct

import numpy as np
from jpeg2000_files import cdef, codestream, colr, jp2, palette

from colorpipe.formats.boxes import box


def seeds():
    codes = np.arange(256, dtype=np.uint8).reshape(8, 8, 4) // 64
    grey, rgb, four = (codestream(codes[..., :samples].copy()) for samples in (1, 3, 4))
    resolution = box(b"res ", box(b"resc", struct.pack(">4H2b", 1, 1, 1, 1, 3, 3)))
    return [
        rgb,
        rgb[:45] + b"\7\2\2\7\2\2" + rgb[51:],
        codestream(codes.astype("u2"), 12, reversible=False),
        jp2(grey, colr(16), palette(codes[0, :4, :3])),
        jp2(four, colr(18), cdef((0, 3), (0, 2), (0, 1), (2, 0)), resolution),
        jp2(four, colr(12), after=box(b"uuid", b"JpgTiffExif->JP2II*\0\x08\0\0\0\0\0\0\0\0\0")),
        jp2(rgb, colr(14, struct.pack(">6I", 100, 0, 170, 128, 200, 96) + b"CT\x13\x88")),
        jp2(rgb, box(b"colr", struct.pack(">B2x3HB", 5, 9, 16, 9, 0)), colr(1)),
    ]
