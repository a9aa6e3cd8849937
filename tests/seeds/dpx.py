"""DPX files."""

import numpy as np
from dpx_files import dpx


def seeds():
    codes = np.arange(48).reshape(3, 4, 4)
    return [
        *(dpx(codes, bits, descriptor=51, packing=packing) for bits in (8, 10, 12, 16, 32) for packing in (0, 1)),
        dpx(codes[..., :2], order="<", descriptor=100, fields=(6, 6), orientation=5),
        dpx(codes[..., :1], descriptor=6, fields=(17, 14), levels=(64, 940)),
    ]
