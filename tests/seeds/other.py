"""Netpbm's formats, BMP, TGA, GIF and Sun raster."""

import io

import numpy as np
from other_files import bmp, sun, tga
from PIL import Image


def seeds():
    codes, gif = np.arange(48, dtype=np.uint8).reshape(3, 4, 4), io.BytesIO()
    Image.fromarray(codes[..., 0]).save(gif, "GIF", comment="Hello")
    return [
        *(b"P1 2 1\n10", b"P3 1 1 999 # a\n1 2 3", b"P4 3 1\n\xa0", b"P6 1 1 999\n\0a\0b\0c", b"Pf 1 1 -1\nabcd"),
        b"P7\nWIDTH 1\nHEIGHT 1\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\nabcd",
        bmp(codes.view("<u4")[..., 0], endpoints=(0.6, 0.3, 0, 0.3, 0.6, 0.1, 0.1, 0.1, 0.9), gamma=2.2),
        bmp(codes.view("<u2")[..., 0], (0xF00, 0xF0, 0xF, 0xF000), space=b"MBED"),
        tga(codes, alpha_type=4, gamma=(22, 10)),
        tga(codes, 0),
        sun(codes),
        gif.getvalue(),
    ]
