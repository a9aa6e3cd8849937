"""Photoshop documents."""

import numpy as np
from psd_files import BITMAP, CMYK, INDEXED, LAB, psd, resource

from colorpipe.devices.icc.write import icc_of
from colorpipe.devices.named import DEVICES


def seeds():
    codes = np.arange(60, dtype=np.uint8).reshape(3, 4, 5) * 4
    blocks = resource(1006, b"\1A\1B") + resource(1077, bytes(30)) + resource(1005, b"\0H\0\0" * 4)
    blocks += resource(1039, icc_of(DEVICES["adobe-rgb"])) + resource(1057, b"\0\0\0\1\1")
    return [
        *(psd(codes.astype(kind), compression=n, layers=-1) for kind in ("u1", "u2", "f4") for n in range(4)),
        psd(codes.astype("f4"), large=True, layers=1, resources=blocks),
        psd(codes, LAB, layers=-1, resources=resource(1045, b"\0\0\0\1\0A")),
        psd(codes, CMYK, resources=resource(1053, bytes(4))),
        psd(codes[..., :1], INDEXED, palette=bytes(768), resources=resource(1047, bytes(2))),
        psd(codes[..., :1] > 99, BITMAP),
    ]
