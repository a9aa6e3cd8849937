"""JPEG XR's tags. Its pixels are decoded in another process, which is slow to start and cannot harm this one."""

import imagecodecs
import numpy as np

from colorpipe.formats import open_picture
from colorpipe.formats.picture import Request


def seeds():
    return [bytes(imagecodecs.jpegxr_encode(np.ones((16, 16, n), kind))) for n, kind in ((3, "u1"), (4, "f2"))]


def read(data):
    with open_picture(data, Request(max_pixels=100_000)):
        pass
